"""Stretches of text."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator

Span = tuple[int, int]


def trim(text: str, start: int, end: int) -> Span:
    """The span without white space at its edges."""
    while start < end and text[start].isspace():
        start += 1
    while start < end and text[end - 1].isspace():
        end -= 1
    return start, end


class SpanSet:
    """The text that some spans cover between them."""

    def __init__(self, spans: Iterable[Span] = ()) -> None:
        self._starts: list[int] = []
        self._ends: list[int] = []
        for start, end in sorted(spans):
            if self._ends and start <= self._ends[-1]:
                self._ends[-1] = max(self._ends[-1], end)
            elif start < end:
                self._starts.append(start)
                self._ends.append(end)

    def covers(self, start: int, end: int) -> bool:
        index = bisect_right(self._starts, start) - 1
        return index >= 0 and end <= self._ends[index]

    def overlaps(self, start: int, end: int) -> bool:
        index = bisect_right(self._ends, start)
        return index < len(self._starts) and self._starts[index] < end

    def difference(self, other: "SpanSet") -> "SpanSet":
        pieces = []
        for start, end in self:
            index = bisect_right(other._ends, start)
            while index < len(other._starts) and other._starts[index] < end:
                pieces.append((start, other._starts[index]))
                start = other._ends[index]
                index += 1
            pieces.append((start, end))
        return SpanSet(piece for piece in pieces if piece[0] < piece[1])

    def __iter__(self) -> Iterator[Span]:
        return zip(self._starts, self._ends, strict=True)

    def __bool__(self) -> bool:
        return bool(self._starts)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, SpanSet) and list(self) == list(other)

    def __hash__(self) -> int:
        return hash(tuple(self))

    def __repr__(self) -> str:
        return f"SpanSet({list(self)})"
