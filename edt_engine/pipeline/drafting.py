"""From a document to the draft that stages start from, and the decisions that have the last word."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import pairwise

from edt_engine.document import Document, Layer, Mention, Review, Span, SpanSet, Token, trim
from edt_engine.document.records import mention_from_record
from edt_engine.errors import InputError
from edt_engine.languages import Language
from edt_engine.pipeline.streams import WORDS
from edt_engine.pipeline.unwrapping import Unwrapped
from edt_engine.stages import Draft, Gold, with_tags
from edt_engine.stages.names import RELATED

_SURROGATE = re.compile("[\ud800-\udfff]")


def start_draft(unwrapped: Unwrapped, language: Language) -> Draft:
    """The language's own words, and the streams that the document brings."""
    text, sentences = unwrapped.document.text, unwrapped.document.sentences or ()
    tokens = language.words(text, sentences)
    normal = _SURROGATE.sub("\ufffd", language.normalise(text))
    streams = {name: unwrapped.streams(mentions) for name, mentions in _streams(unwrapped.source).items()}
    if theirs := streams.pop(WORDS, None):
        tokens = _brought_words(text, theirs, tokens)
    cache = {RELATED: unwrapped.source.extra[RELATED]} if RELATED in unwrapped.source.extra else {}
    return Draft(text, normal, language, sentences, tokens, tokens, streams=streams, cache=cache)


def _brought_words(text: str, theirs: Sequence[Mention], own: Sequence[Token]) -> list[Token]:
    """Another segmenter's words. The language's own fill the gaps, and give the tags that are missing."""
    covered = SpanSet(word.span for word in theirs)
    edges = {edge for word in own for edge in word[:2] if not covered.covers(edge - 1, edge + 1)}
    edges.update(edge for word in theirs for edge in word.span)
    spans = (trim(text, *span) for span in pairwise(sorted(edges)))
    tags = {word.span: word.type for word in theirs}
    words = with_tags((Token(start, end) for start, end in spans if start < end), own)
    return [Token(start, end, tags.get((start, end)) or pos) for start, end, pos in words]


def _streams(document: Document) -> dict[str, Sequence[Mention]]:
    streams = document.extra.get("streams") or {}
    if not isinstance(streams, dict) or not all(isinstance(records, list) for records in streams.values()):
        raise InputError(
            '"streams" of {document} must map each name to a list of mentions.', document=document.id
        )
    return {
        name: in_order(mention_from_record(record, len(document.text)) for record in records)
        for name, records in streams.items()
    }


def in_order(mentions: Iterable[Mention]) -> Sequence[Mention]:
    """In reading order, with distinct keys."""
    return Document("", "", mentions=list(mentions)).mentions or ()


def sentences_around(sentences: Sequence[Span], tokens: Sequence[Token]) -> list[Span]:
    """The sentences, joined where a token lies across two."""
    inside = {offset for start, end, _ in tokens for offset in range(start + 1, end)}
    joined: list[Span] = []
    for start, end in sentences:
        if joined and start in inside:
            start = joined.pop()[0]
        joined.append((start, end))
    return joined


def decided_words(draft: Draft, document: Document, review: Review) -> Sequence[Token]:
    """The draft's tokens, cut and joined as a person did. Their tags are still the engine's."""
    reviewed = SpanSet(span for layer in (Layer.WORDS, Layer.POS) for span in review.reviewed.get(layer, ()))
    settled = [token for token in document.tokens or () if reviewed.covers(token.start, token.end)]
    if not settled and not review.boundaries and not review.pos:
        return draft.tokens
    edges = {edge for token in draft.tokens for edge in token[:2]}
    whole = [*review.pos, *(token[:2] for token in settled)]
    for start, end in whole:
        edges.difference_update(range(start, end))
    edges.update(edge for span in whole for edge in span)
    edges.update(offset for offset, cut in review.boundaries.items() if cut)
    edges.difference_update(offset for offset, cut in review.boundaries.items() if not cut)
    spans = (trim(draft.text, *span) for span in pairwise(sorted(edges)))
    return with_tags((Token(start, end) for start, end in spans if start < end), draft.tokens)


def decided_tags(tokens: Sequence[Token], document: Document, review: Review) -> Sequence[Token]:
    tags = {token[:2]: token.pos for token in document.tokens or () if review.covers(Layer.POS, *token[:2])}
    tags.update(review.pos)
    return [token._replace(pos=tags.get(token[:2], token.pos)) for token in tokens] if tags else tokens


def decided_mentions(document: Document, review: Review) -> list[Mention]:
    """Those that annotating again must keep."""
    return [m for m in document.mentions or () if not m.suggested or m.key in review.linked]


def allowed(
    suggestions: Iterable[Mention], decided: Sequence[Mention], review: Review, *, nested: bool
) -> list[Mention]:
    """The suggestions that go against no decision."""
    closed = review.rejected | {mention.span for mention in decided}
    taken = SpanSet(() if nested else (mention.span for mention in decided))
    reviewed = review.reviewed.get(Layer.MENTIONS) or SpanSet()
    return [
        mention
        for mention in suggestions
        if mention.span not in closed
        and not taken.overlaps(*mention.span)
        and not reviewed.overlaps(*mention.span)
    ]


def lay_decisions(draft: Draft, gold: Gold, *, nested: bool) -> None:
    """Put the decided mentions, without their entities, in the place of the suggestions that they settle."""
    decided = decided_mentions(gold.document, gold.review)
    others = allowed(draft.mentions, decided, gold.review, nested=nested)
    draft.mentions = in_order([*(replace(mention, entity=None) for mention in decided), *others])


def flattened(mentions: Sequence[Mention]) -> Sequence[Mention]:
    """Of mentions that overlap, the most confident stays, or else the longest."""
    if all(one.end <= other.start for one, other in pairwise(mentions)):
        return mentions
    kept = []
    covered: set[int] = set()
    for mention in sorted(mentions, key=lambda m: (-(m.confidence or 0), m.start - m.end)):
        if covered.isdisjoint(range(*mention.span)):
            covered.update(range(*mention.span))
            kept.append(mention)
    return in_order(kept)
