"""Lays a person's word boundaries and POS tags over suggested words."""

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import pairwise

from edt_engine.document import Layer, Span, SpanSet, Token, trim
from edt_engine.store import Change, Decisions, Fact


class Words:
    def __init__(self, text: str, proposed: Sequence[Token], decisions: Decisions) -> None:
        self._text = text
        self._decisions = decisions
        self._proposed = proposed
        self._proposed_pos = {(start, end): pos for start, end, pos in proposed}
        self._proposed_cuts = {offset for span in self._proposed_pos for offset in span}
        self._decided_tags: dict[str, str] | None = None  # by string
        offsets = self._proposed_cuts | decisions.word_boundaries.keys() | {0, len(text)}
        self._cuts = sorted(filter(self.is_cut, offsets))

    def is_cut(self, offset: int) -> bool:
        if offset in (0, len(self._text)):
            return True
        decided = self._decisions.word_boundaries.get(offset)
        if decided is not None:
            return decided
        reviewed = self._decisions.reviews.get(Layer.WORDS)
        return offset in self._proposed_cuts and not (reviewed and reviewed.covers(offset - 1, offset + 1))

    def cuts_in(self, start: int, end: int) -> list[int]:
        """The boundaries inside the span."""
        return self._cuts[bisect_right(self._cuts, start) : bisect_left(self._cuts, end)]

    def between(self, start: int, end: int) -> list[Token]:
        """The words that overlap the span."""
        cuts = self._cuts[max(bisect_right(self._cuts, start) - 1, 0) : bisect_left(self._cuts, end) + 1]
        tags, tagged = self._decisions.pos_tags, self._decisions.reviewed(Layer.POS)
        words = []
        for piece in pairwise(cuts):
            span = trim(self._text, *piece)
            if span[0] < span[1] and span[0] < end and start < span[1]:
                is_open = span not in tags and not tagged.covers(*span)
                words.append(Token(*span, self._suggested_tag(span) if is_open else tags.get(span)))
        return words

    def _suggested_tag(self, span: Span) -> str | None:
        """A word that was cut or joined is tagged like the same string elsewhere, or like its main part."""
        if span in self._proposed_pos:
            return self._proposed_pos[span]
        if self._decided_tags is None:
            self._decided_tags = self._commonest(sorted(self._decisions.pos_tags.items()))
        string = self._text[slice(*span)]
        # The longest, so that no suffix or clitic decides; of equals the last, which is a compound's head.
        parts = reversed(self.proposed_in(*span))
        main = max(parts, key=lambda part: min(part.end, span[1]) - max(part.start, span[0]), default=None)
        return self._decided_tags.get(string) or self._proposed_tags.get(string) or (main and main.pos)

    @cached_property
    def _proposed_tags(self) -> dict[str, str]:
        return self._commonest(self._proposed_pos.items())

    def _commonest(self, tags: Iterable[tuple[Span, str | None]]) -> dict[str, str]:
        counts = Counter((self._text[start:end], tag) for (start, end), tag in tags if tag)
        return dict(pair for pair, _ in reversed(counts.most_common()))

    def proposed_in(self, start: int, end: int) -> list[Token]:
        """The suggested words that overlap the span, whatever was decided there."""
        first = bisect_right(self._proposed, start, key=lambda token: token.end)
        return list(self._proposed[first : bisect_left(self._proposed, (end,))])

    def update(self, changes: Iterable[Change]) -> None:
        """Catch up with changes that the decisions already hold."""
        for fact, _, key, old, new in changes:
            if fact is Fact.BOUNDARY:
                self._recheck(key, key)
            elif fact is Fact.POS:
                self._decided_tags = None
            elif fact is Fact.REVIEW and key == Layer.WORDS:
                old, new = old or SpanSet(), new or SpanSet()
                for span in (*old.difference(new), *new.difference(old)):
                    self._recheck(*span)

    def _recheck(self, first: int, last: int) -> None:
        stale = slice(bisect_left(self._cuts, first), bisect_right(self._cuts, last))
        self._cuts[stale] = filter(self.is_cut, range(first, last + 1))
