"""Finds every occurrence of many strings in a text, also where they overlap."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from functools import cached_property

import numpy as np

from edt_engine.document import Span, SpanSet

Place = tuple[int, int, str]

_FEW = 12  # strings, which are quickest looked for one by one
_SHORT = 1000  # characters, which are quicker to step through than a whole text is with arrays


class Spotter:
    def __init__(self, strings: Collection[str]) -> None:
        self._strings = strings
        self._longest = max(map(len, strings), default=0)
        self._singles = {string for string in strings if len(string) == 1}
        self._by_pair: dict[str, list[str]] = defaultdict(list)  # by their first two characters
        for string in strings:
            if len(string) > 1:
                self._by_pair[string[:2]].append(string)

    def may_be_in(self, text: str) -> bool:
        return len(self._strings) > _FEW or any(map(text.__contains__, self._strings))

    def places(self, text: str, near: Sequence[Span] | None = None) -> list[Place]:
        """Those that overlap one of the spans, or all. One may come twice."""
        if len(self._strings) <= _FEW:
            spans = [(0, len(text))] if near is None else near
            return [
                place for string in self._strings if string in text for place in _find(string, text, spans)
            ]
        if near is not None and len(near) * self._longest < _SHORT:
            return [
                place
                for start, end in near
                for place in self._starting_at(text, range(max(start - self._longest + 1, 0), end))
                if place[1] > start
            ]
        singles, pairs = self._tables
        codes = _codes(text)
        candidates = singles.take(codes)
        candidates[:-1] |= pairs.take(_hashed(codes))
        places = self._starting_at(text, candidates.nonzero()[0].tolist())
        if near is None:
            return places
        covered = SpanSet(near)
        return [place for place in places if covered.overlaps(place[0], place[1])]

    def _starting_at(self, text: str, offsets: Collection[int]) -> list[Place]:
        singles, by_pair = self._singles, self._by_pair
        return [(at, at + 1, text[at]) for at in offsets if text[at] in singles] + [
            (at, at + len(string), string)
            for at in offsets
            if (pair := text[at : at + 2]) in by_pair
            for string in by_pair[pair]
            if text.startswith(string, at)
        ]

    @cached_property
    def _tables(self) -> np.ndarray:
        """By code, whether a character may be one of the strings, and whether a pair may begin one."""
        tables = np.zeros((2, 2**16), dtype=bool)
        tables[0, _codes("".join(self._singles))] = True
        tables[1, _hashed(_codes("".join(self._by_pair)))[::2]] = True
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
