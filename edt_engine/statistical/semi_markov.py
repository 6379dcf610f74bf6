"""Marginals over all ways to choose spans that do not overlap."""

from itertools import pairwise

import numpy as np

from edt_engine.statistical.keys import Floats, Integers, ranges


class SpanLattice:
    """Sequences laid end to end, with candidate spans in them. A position in no span weighs 1.

    The forward and the backward pass of every sequence advance together, one position a step,
    so the number of array operations depends only on the longest sequence.
    """

    def __init__(self, lengths: Integers, starts: Integers, ends: Integers) -> None:
        owner = np.repeat(np.arange(len(lengths)), lengths)
        positions = np.arange(len(owner))
        # A sequence has one node more than positions.
        self._from, self._to = starts + owner[starts], ends + owner[starts]
        self._nodes = nodes = len(owner) + len(lengths)
        self._last = (np.cumsum(lengths + 1) - 1)[owner[starts]]
        left = np.concatenate([self._from, positions + owner])
        right = np.concatenate([self._to, positions + owner + 1])
        sources, targets = np.concatenate([left, right + nodes]), np.concatenate([right, left + nodes])
        depth = ranges(np.zeros_like(lengths), lengths + 1)
        steps = np.concatenate([depth, np.repeat(lengths, lengths + 1) - depth])[targets]
        order = np.argsort(steps * 2 * nodes + targets, kind="stable")
        sources, targets, steps = sources[order], targets[order], steps[order]
        self._spans = np.minimum(order % max(len(left), 1), len(starts))
        heads = np.flatnonzero(np.diff(targets, prepend=-1))
        edges = np.append(np.flatnonzero(np.diff(steps, prepend=-1)), len(steps))
        groups = np.searchsorted(heads, edges).tolist()
        self._steps = [
            (slice(start, end), sources[start:end], heads[first:last] - start, targets[heads[first:last]])
            for (start, end), (first, last) in zip(pairwise(edges.tolist()), pairwise(groups), strict=True)
        ]

    def marginals(self, scores: Floats) -> Floats:
        """The probability of each span, from the logarithm of its weight."""
        weights = np.append(scores, 0.0)[self._spans]
        paths = np.zeros(2 * self._nodes)
        for edges, sources, heads, targets in self._steps:
            paths[targets] = np.logaddexp.reduceat(paths[sources] + weights[edges], heads)
        through = paths[self._from] + scores + paths[self._to + self._nodes]
        probabilities: Floats = np.exp(through - paths[self._last])
        return probabilities
