"""Reads a document from elsewhere as the facts that a project keeps."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import pairwise

from edt_engine.document import Document, Layer, Review, Span, SpanSet, trim
from edt_engine.languages import get_language
from edt_engine.store import Change, Decisions, Fact, SetRow


def decisions_in(document: Document) -> Decisions:
    review = document.review or Review()
    mentions = document.mentions or ()
    decisions = Decisions(
        mentions={m.key: replace(m, entity=None, trace=()) for m in mentions if not m.suggested},
        memberships={m.key: m.entity for m in mentions if m.entity and review.link_decided(m)},
        rejections=dict.fromkeys(review.rejected, True),
        word_boundaries=dict(review.boundaries),
        pos_tags=dict(review.pos),
        reviews={layer: spans for layer, spans in review.reviewed.items() if spans},
    )
    # In a chained document, a mention without an entity is one that stands alone.
    for mention in decisions.mentions.values():
        if mention.key not in decisions.memberships and review.covers(Layer.CHAINS, *mention.span):
            decisions.memberships[mention.key] = "e{}_{}_{}".format(*mention.key)
    for key, other in review.refused:
        decisions.refusals[key] = decisions.refusals.get(key, frozenset()) | {other}
    decided = set(decisions.memberships.values())
    decisions.entities = {id: info for id, info in document.entity_info.items() if id in decided}
    for token in document.tokens or ():
        if review.covers(Layer.WORDS, token.start, token.end):
            decisions.word_boundaries.update({token.start: True, token.end: True})
        if token.pos and review.covers(Layer.POS, token.start, token.end):
            decisions.pos_tags[token.start, token.end] = token.pos
    return decisions


def review_fields(owner: SetRow, document: Document) -> list[Change]:
    review = document.review or Review()
    marks = review.reviewed.get(Layer.MENTIONS)
    if not marks:
        return []
    values = {
        "finished": review.finished,
        "coverage": [sorted(review.coverage.types), sorted(review.coverage.levels)],
        "progress": sum(end - start for start, end in marks) / len(document.text),
    }
    return [Change(Fact.SET, owner.id, key, getattr(owner, key), value) for key, value in values.items()]


def open_part(document: Document) -> Document | None:
    """What a gold document holds beyond decisions, to show as suggestions until the engine has run."""
    review = document.review or Review()
    mentions = document.mentions or ()
    has_open_mentions = any(m.suggested or (m.entity and not review.link_decided(m)) for m in mentions)
    has_open_words = document.tokens and not review.covers(Layer.POS, 0, len(document.text))
    if not has_open_mentions:
        return Document("", document.text, tokens=document.tokens) if has_open_words else None
    # Decided mentions lie among the suggestions as if accepted, or they would displace those they overlap.
    proposed = [replace(mention, suggested=True) for mention in mentions]
    return Document("", document.text, None, document.tokens, proposed, entity_info=document.entity_info)


def collide(old: Decisions, changes: Iterable[Change]) -> bool:
    """Whether they would alter the words or the mentions, where something is already decided about those."""
    new = Decisions()
    for change in changes:
        new.of(change.fact)[change.key] = change.new
    return (_on_words(old) and _on_words(new)) or (_on_mentions(old) and _on_mentions(new))


def _on_words(decisions: Decisions) -> bool:
    return bool(decisions.word_boundaries or decisions.pos_tags or Layer.WORDS in decisions.reviews)


def _on_mentions(decisions: Decisions) -> bool:
    facts = (decisions.mentions, decisions.rejections, decisions.memberships, decisions.refusals)
    marked = Layer.MENTIONS in decisions.reviews or Layer.CHAINS in decisions.reviews
    return any(facts) or bool(decisions.entities) or marked


def sentences_of(document: Document, language: str) -> list[Span]:
    """The document's own, or else cut here, but never through one of its words or mentions."""
    text = document.text
    if document.sentences:
        # Text between them, such as a heading, becomes a sentence of its own.
        starts = [edge for span in document.sentences for edge in span]
    else:
        marked = [*(token[:2] for token in document.tokens or ()), *(m.span for m in document.mentions or ())]
        inner = SpanSet((start + 1, end) for start, end in marked)
        starts = [s for s, _ in get_language(language).sentences(text) if not inner.covers(s, s + 1)]
    pieces = (trim(text, *piece) for piece in pairwise([0, *starts, len(text)]))
    return [(start, end) for start, end in pieces if start < end]
