"""Carries annotations along when a stretch of their text is replaced."""

from collections.abc import Iterable
from dataclasses import replace

from rapidfuzz.distance import Postfix, Prefix

from edt_engine.document import Document, Mention, MentionKey, Span, SpanSet, Token, trim
from edt_engine.project.errors import EditError
from edt_engine.project.suggestions import HESITATIONS
from edt_engine.store import Decisions


class Shift:
    """Where offsets go. Inside the mended stretch, they stay with the characters that were retyped alike."""

    def __init__(self, text: str, start: int, end: int, replacement: str) -> None:
        self.old_text = text
        self.text = text[:start] + replacement + text[end:]
        self._start, self._end = start, end
        self._growth = len(replacement) - (end - start)
        old = text[start:end]
        prefix = len(old) if self._growth == 0 else Prefix.similarity(old, replacement)
        suffix = Postfix.similarity(old[prefix:], replacement[prefix:])
        self._changed = (start + prefix, end - suffix)

    def left_edge(self, offset: int) -> int:
        if offset >= self._end or (offset > self._start and offset >= self._changed[1]):
            return offset + self._growth
        return min(offset, self._changed[0])

    def right_edge(self, offset: int) -> int:
        if offset <= self._start or (offset < self._end and offset <= self._changed[0]):
            return offset
        return max(offset, self._changed[1]) + self._growth

    def span(self, span: Span) -> Span | None:
        """None if all of its characters are gone."""
        if span[0] == span[1]:
            return (self.right_edge(span[0]),) * 2
        start, end = trim(self.text, self.left_edge(span[0]), self.right_edge(span[1]))
        return (start, end) if start < end else None

    def key(self, key: MentionKey) -> MentionKey | None:
        span = self.span(key[:2])
        return span and (*span, key[2])

    def mention(self, mention: Mention) -> Mention | None:
        span = self.span(mention.span)
        if span is None:
            return None
        fragments = tuple(SpanSet(filter(None, map(self.span, mention.fragments))))
        extent = mention.extent and self.span(mention.extent)
        return replace(
            mention,
            start=span[0],
            end=span[1],
            extent=extent,
            fragments=fragments if len(fragments) > 1 else (),
        )

    def edge(self, offset: int) -> int:
        """For spans that tile the text: new characters join the piece before them."""
        return offset and self.left_edge(offset)

    def sentences(self, spans: Iterable[Span]) -> list[Span]:
        starts = [self.edge(start) for start, _ in spans][1:]
        pieces = (
            trim(self.text, *piece) for piece in zip([0, *starts], [*starts, len(self.text)], strict=True)
        )
        return [(start, end) for start, end in pieces if start < end]

    def output(self, output: Document) -> Document:
        tokens = output.tokens and [
            Token(*span, token.pos)
            for token in output.tokens
            if (span := trim(self.text, self.left_edge(token.start), self._word_end(token.end)))[0] < span[1]
        ]
        mentions = output.mentions and list(filter(None, map(self.mention, output.mentions)))
        sentences = output.sentences and self.sentences(output.sentences)
        # Their offsets no longer hold, and the next annotation makes them anew.
        extra = {key: value for key, value in output.extra.items() if key != HESITATIONS}
        return replace(
            output,
            text=self.text,
            tokens=tokens,
            mentions=mentions,
            sentences=sentences,
            review=None,
            extra=extra,
        )

    def _word_end(self, offset: int) -> int:
        return min(self.left_edge(offset), self.right_edge(offset))

    def decisions(self, old: Decisions) -> Decisions:
        new = Decisions(entities=old.entities)
        for mention in old.mentions.values():
            moved = self.mention(mention)
            if moved is None or moved.key in new.mentions:
                words = self.old_text[mention.start : mention.end]
                raise EditError("This would take the mention “{words}” away. Delete it first.", words=words)
            new.mentions[moved.key] = moved
        # Decided mentions come last, so that theirs holds where a suggestion lands on the same span.
        for key in sorted(old.memberships, key=lambda key: (key in old.mentions, key)):
            if place := self.key(key):
                new.memberships[place] = old.memberships[key]
        for key, others in sorted(old.refusals.items()):
            if (place := self.key(key)) and (
                kept := frozenset(filter(None, map(self.key, others))) - {place}
            ):
                new.refusals[place] = kept
        new.rejections = dict.fromkeys(filter(None, map(self.span, old.rejections)), True)
        new.pos_tags = {span: tag for at, tag in sorted(old.pos_tags.items()) if (span := self.span(at))}
        new.word_boundaries = self._boundaries(old.word_boundaries)
        new.sentence_breaks = self._boundaries(old.sentence_breaks)
        for layer, spans in old.reviews.items():
            if marks := SpanSet((self.edge(start), self.edge(end)) for start, end in spans):
                new.reviews[layer] = marks
        return new

    def _boundaries(self, boundaries: dict[int, bool]) -> dict[int, bool]:
        # Where two fall together, a cut outweighs a join.
        return {self.left_edge(at): cut for at, cut in sorted(boundaries.items(), key=lambda item: item[1])}
