"""Labelled spans as one tag for each position, and back."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from edt_engine.statistical.keys import Floats, Integers
from edt_engine.statistical.lattice import Chain

OUTSIDE = 0
_BEGIN, _INSIDE, _END = range(3)

Chunk = tuple[int, int, int]  # first position, one past the last, label


@dataclass(frozen=True)
class Tagset:
    """IOB2, or BIOE if `ends`: there the last of two or more positions has a tag of its own."""

    label_count: int
    ends: bool

    @property
    def size(self) -> int:
        return 1 + self.label_count * self._kinds

    @property
    def _kinds(self) -> int:
        return 3 if self.ends else 2

    @cached_property
    def grammar(self) -> Chain:
        """Forbids the sequences of tags that no spans give."""
        label, kind = np.divmod(np.arange(self.size) - 1, self._kinds)
        continues = (label >= 0) & (kind != _BEGIN)
        may_go_on = (label >= 0) & (kind != _END)
        must_go_on = (label >= 0) & (kind == _INSIDE) & self.ends
        allowed = np.where(continues, may_go_on[:, None] & (label[:, None] == label), ~must_go_on[:, None])
        return Chain(*(np.where(part, 0.0, -np.inf) for part in (~continues, allowed, ~must_go_on)))

    def tags(self, chunks: Iterable[Chunk], size: int) -> Integers:
        """The chunks must not overlap."""
        tags = np.full(size, OUTSIDE, np.intp)
        for start, end, label in chunks:
            begin = 1 + label * self._kinds
            tags[start:end] = begin + _INSIDE
            tags[end - 1] = begin + self._kinds - 1
            tags[start] = begin
        return tags

    def chunks(self, tags: Integers) -> list[Chunk]:
        """The tags must obey the grammar."""
        labels, kinds = np.divmod(tags - 1, self._kinds)
        edges = np.append(np.flatnonzero((tags == OUTSIDE) | (kinds == _BEGIN)), len(tags))
        found = tags[edges[:-1]] != OUTSIDE
        starts, ends = edges[:-1][found], edges[1:][found]
        return list(zip(starts.tolist(), ends.tolist(), labels[starts].tolist(), strict=True))

    def confidences(self, chunks: Iterable[Chunk], tags: Integers, marginals: Floats) -> list[float]:
        """The probability of each chunk's least likely tag, or of its stopping there if that is less."""
        own = marginals[np.arange(len(tags)), tags]
        stops = np.append(marginals @ np.isfinite(self.grammar.first), 1.0)
        return [float(min(own[start:end].min(), stops[end], 1.0)) for start, end, _ in chunks]
