"""Mentions as brackets on rows of words: what CoNLL-2012 and CorefUD share."""

import re
from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from typing import NamedTuple

from edt_engine.document import Mention, Span, trim
from edt_engine.formats.losses import Feature
from edt_engine.formats.report import shown
from edt_engine.formats.source import Source

_BRACKET = re.compile(r"\|?(\(?)([^()|]+)(\)?)\|?")


class Bracket(NamedTuple):
    label: str
    opens: bool
    closes: bool


def parse_brackets(cell: str, source: Source, line: int) -> Iterator[Bracket]:
    """The brackets in a cell such as `(1|(2)` or `2)1)`, as written."""
    position = 0
    while position < len(cell):
        match = _BRACKET.match(cell, position)
        if not match or not (match[1] or match[3]):
            raise source.error(
                "{cell} is not a row of coreference brackets, such as (1, (2) or 1). Mend the line.",
                line,
                cell=shown(cell),
            )
        yield Bracket(match[2], bool(match[1]), bool(match[3]))
        position = match.end()


def whole_span(mention: Mention) -> Span:
    """The extent, unless there is none or it does not hold the head."""
    extent = mention.extent
    return extent if extent and extent[0] <= mention.start and mention.end <= extent[1] else mention.span


def has_spaced_edge(text: str, spans: Sequence[Span]) -> bool:
    return any(trim(text, *span) != span for span in spans)


class Placed:
    """The mentions that have brackets so far. A closing bracket names only its chain, so they must nest."""

    def __init__(self) -> None:
        self._taken: set[tuple[Span, ...]] = set()
        self._by_chain: dict[Hashable, list[Sequence[Span]]] = defaultdict(list)

    def place(self, parts: Sequence[Span], chain: Hashable, sentence: int) -> Feature | None:
        """Take the ranges of rows of one more mention, or say what stands in the way."""
        rows = tuple(_merged(parts))
        if rows in self._taken:
            return Feature.SAME_SPAN
        start, end = parts[0][0], parts[-1][1]
        for other in self._by_chain[chain, sentence]:
            first, last = other[0][0], other[-1][1]
            nested = (start <= first and last <= end) or (first <= start and end <= last)
            if start < last and first < end and not (nested and len(parts) == len(other) == 1):
                return Feature.CROSSING
        self._taken.add(rows)
        self._by_chain[chain, sentence].append(parts)
        return None


def _merged(parts: Sequence[Span]) -> list[Span]:
    merged = [parts[0]]
    for start, end in parts[1:]:
        if start == merged[-1][1]:
            start = merged.pop()[0]
        merged.append((start, end))
    return merged


class Cells:
    """Collects brackets, and gives each row's in the order that CorefUD demands."""

    def __init__(self) -> None:
        self._parts: list[tuple[Span, str, str]] = []

    def add(self, rows: Span, opening: str, closing: str) -> None:
        self._parts.append((rows, opening, closing))

    def by_row(self) -> dict[int, list[str]]:
        opened: dict[int, list[str]] = defaultdict(list)
        alone: dict[int, list[str]] = defaultdict(list)
        closed: dict[int, list[str]] = defaultdict(list)
        for (start, end), opening, closing in sorted(self._parts, key=lambda p: (p[0][0], -p[0][1])):
            if end - start == 1:
                alone[start].append(f"({opening})")
            else:
                opened[start].append(f"({opening}")
                closed[end - 1].insert(0, f"{closing})")
        return {
            row: closed[row] + opened[row] + alone[row] if opened[row] else alone[row] + closed[row]
            for row in {*opened, *alone, *closed}
        }
