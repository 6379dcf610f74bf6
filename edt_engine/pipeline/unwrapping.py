"""Takes the line breaks out of hard-wrapped words, so that no stage has to know of them."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import accumulate

from edt_engine.document import Document, Mention, MentionKey, Review, Span, SpanSet, Token
from edt_engine.languages import Language


class Unwrapped:
    """`document` is the source with its sentences, and without its wraps. The methods lead back."""

    def __init__(self, source: Document, language: Language) -> None:
        if source.sentences is None:
            source = replace(source, sentences=language.sentences(source.text))
        self.source = self.document = source
        self._wraps = _free_wraps(source, language)
        self._ends = [end for _, end in self._wraps]
        self._dropped = list(accumulate((end - start for start, end in self._wraps), initial=0))
        self._joints = [end - dropped for end, dropped in zip(self._ends, self._dropped[1:], strict=True)]
        if self._wraps:
            self.document = self._unwrapped(source)

    def tokens(self, tokens: Sequence[Token]) -> Sequence[Token]:
        if not self._wraps:
            return tokens
        return [Token(*self.span((start, end)), pos) for start, end, pos in tokens]

    def mentions(self, mentions: Sequence[Mention], kept: Iterable[MentionKey] = ()) -> Sequence[Mention]:
        """`kept` names those that came from the source. They return as they were, but for the entity."""
        if not self._wraps:
            return mentions
        kept = set(kept)
        originals = {self._key(mention.key): mention for mention in self.source.mentions or ()}
        return [
            replace(originals[mention.key], entity=mention.entity)
            if mention.key in kept
            else self._moved(mention, back=True)
            for mention in mentions
        ]

    def key(self, key: MentionKey) -> MentionKey:
        return (*self.span(key[:2]), key[2])

    def span(self, span: Span) -> Span:
        start = span[0] + self._dropped[bisect_right(self._joints, span[0])]
        return start, max(start, span[1] + self._dropped[bisect_left(self._joints, span[1])])

    def draft_span(self, span: Span) -> Span:
        """The other way: from the source to `document`."""
        return self._offset(span[0]), self._offset(span[1])

    def _offset(self, offset: int) -> int:
        passed = bisect_right(self._ends, offset)
        if passed < len(self._wraps):
            offset = min(offset, self._wraps[passed][0])
        return offset - self._dropped[passed]

    def _key(self, key: MentionKey) -> MentionKey:
        return (*self.draft_span(key[:2]), key[2])

    def _moved(self, mention: Mention, *, back: bool = False) -> Mention:
        move = self.span if back else self.draft_span
        start, end = move(mention.span)
        extent = mention.extent and move(mention.extent)
        return replace(
            mention, start=start, end=end, extent=extent, fragments=(*map(move, mention.fragments),)
        )

    def _unwrapped(self, source: Document) -> Document:
        starts = [*(start for start, _ in self._wraps), len(source.text)]
        tokens = source.tokens and [Token(*self.draft_span(token[:2]), token.pos) for token in source.tokens]
        return replace(
            source,
            text="".join(source.text[a:b] for a, b in zip([0, *self._ends], starts, strict=True)),
            sentences=[self.draft_span(sentence) for sentence in source.sentences or ()],
            tokens=tokens,
            mentions=source.mentions and [self._moved(mention) for mention in source.mentions],
            review=source.review and self._review(source.review),
        )

    def _review(self, review: Review) -> Review:
        return replace(
            review,
            reviewed={
                layer: SpanSet(map(self.draft_span, spans)) for layer, spans in review.reviewed.items()
            },
            rejected=frozenset(map(self.draft_span, review.rejected)),
            linked=frozenset(map(self._key, review.linked)),
            refused=frozenset((self._key(one), self._key(other)) for one, other in review.refused),
            boundaries={self._offset(offset): cut for offset, cut in sorted(review.boundaries.items())},
            pos={self.draft_span(span): tag for span, tag in review.pos.items()},
        )

    def streams(self, mentions: Iterable[Mention]) -> list[Mention]:
        """Another tagger's mentions of the source, moved to the unwrapped text."""
        return [self._moved(mention) for mention in mentions]


def _free_wraps(document: Document, language: Language) -> list[Span]:
    """The wraps that no annotation starts or ends in: only those can be put back without a doubt."""
    wraps = [
        wrap for sentence in document.sentences or () for wrap in language.wraps(document.text, sentence)
    ]
    if not wraps:
        return wraps
    spans = [*(m.span for m in document.mentions or ()), *(token[:2] for token in document.tokens or ())]
    starts, ends = {start for start, _ in spans}, {end for _, end in spans}
    return [
        (start, end)
        for start, end in wraps
        if starts.isdisjoint(range(start, end)) and ends.isdisjoint(range(start + 1, end + 1))
    ]
