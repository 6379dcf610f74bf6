"""Finds every occurrence of many strings in a text, also where they overlap."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import cached_property

import numpy as np

from edt_engine.document import Span, SpanSet

Place = tuple[int, int, str]

_FEW = 12  # strings, which are quickest looked for one by one
_CHARACTERS_PER_SPAN = 40  # with more spans than that, arrays over the whole text are quicker than steps


class Spotter:
    def __init__(self, strings: Collection[str]) -> None:
        self._strings = frozenset(strings)
        self._pairs = {string[at : at + 2] for string in strings for at in range(len(string) - 1)}
        self._lengths: dict[str, set[int]] = defaultdict(set)  # by their first two characters
        for string in strings:
            if len(string) > 1:
                self._lengths[string[:2]].add(len(string))

    def may_be_in(self, text: str) -> bool:
        return len(self._strings) > _FEW or any(map(text.__contains__, self._strings))

    def may_cross(self, text: str, offset: int) -> bool:
        """False if no occurrence has characters on both sides of the offset."""
        return offset > 0 and text[offset - 1 : offset + 1] in self._pairs

    def places(self, text: str, near: Sequence[Span] | None = None) -> list[Place]:
        """Those that overlap one of the spans, or all. One may come twice."""
        if len(self._strings) <= _FEW:
            spans = [(0, len(text))] if near is None else near
            return [
                place for string in self._strings if string in text for place in _find(string, text, spans)
            ]
        if near is not None and len(near) * _CHARACTERS_PER_SPAN <= len(text):
            return [place for span in near for place in self.overlapping(text, *span)]
        singles, pairs = self._tables
        codes = _codes(text)
        candidates = singles.take(codes)
        candidates[:-1] |= pairs.take(_hashed(codes))
        places = self._starting_at(text, candidates.nonzero()[0].tolist())
        if near is None:
            return places
        covered = SpanSet(near)
        return [place for place in places if covered.overlaps(place[0], place[1])]

    def overlapping(self, text: str, start: int, end: int) -> list[Place]:
        first = start
        while self.may_cross(text, first):
            first -= 1
        places = self._starting_at(text, range(first, end))
        return places if first == start else [place for place in places if place[1] > start]

    def _starting_at(self, text: str, offsets: Iterable[int]) -> list[Place]:
        strings, lengths, places = self._strings, self._lengths, []
        for at in offsets:
            if text[at] in strings:
                places.append((at, at + 1, text[at]))
            for length in lengths.get(text[at : at + 2], ()):
                if (string := text[at : at + length]) in strings and len(string) == length:
                    places.append((at, at + length, string))
        return places

    @cached_property
    def _tables(self) -> np.ndarray:
        """By code, whether a character may be one of the strings, and whether a pair may begin one."""
        tables = np.zeros((2, 2**16), dtype=bool)
        tables[0, _codes("".join(string for string in self._strings if len(string) == 1))] = True
        tables[1, _hashed(_codes("".join(self._lengths)))[::2]] = True
        return tables


def _find(string: str, text: str, near: Sequence[Span]) -> Iterator[Place]:
    for start, end in near:
        at = max(start - len(string), -1)
        while (at := text.find(string, at + 1, end + len(string) - 1)) >= 0:
            yield at, at + len(string), string


def _codes(text: str) -> np.ndarray:
    """The lower 16 bits of each character."""
    return np.frombuffer(text.encode("utf-32-le"), dtype="<u2")[::2]


def _hashed(codes: np.ndarray) -> np.ndarray:
    """16 bits for each character with the next."""
    pairs: np.ndarray = codes[:-1] * np.uint16(40503) + codes[1:]
    return pairs
