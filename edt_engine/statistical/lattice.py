"""The best path and the marginals of a chain of states, for many sequences at once.

Sequences lie end to end in one array, with their `lengths` beside it. Scores are logarithms; -inf forbids.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from edt_engine.statistical.keys import Floats, Integers

# Scores this far below the best count as equal, so that no allowed path underflows to nothing.
_FLOOR = -120.0


@dataclass(frozen=True, eq=False)
class Chain:
    """The scores of starting in a state, of moving from one (row) to another (column), and of ending."""

    first: Floats
    moves: Floats
    last: Floats

    def __add__(self, other: "Chain") -> "Chain":
        return Chain(self.first + other.first, self.moves + other.moves, self.last + other.last)


def viterbi(chain: Chain, scores: Floats, lengths: Integers) -> Integers:
    """The state at each position on the best path through its sequence. `scores` is positions × states."""
    # Only allowed moves are tried, which are few once states remember two tags. Every state keeps its
    # move to itself, allowed or not, because `reduceat` cannot take an empty group.
    targets, sources = np.nonzero(np.isfinite(chain.moves.T) | np.eye(len(chain.moves), dtype=bool))
    groups = np.searchsorted(targets, np.arange(len(chain.moves)))
    move_scores = chain.moves[sources, targets]
    steps = list(_steps(lengths))
    best = scores.copy()
    for step, here in enumerate(steps):
        if step == 0:
            best[here] += chain.first
        else:
            candidates = best[here - 1].take(sources, axis=1)
            candidates += move_scores
            best[here] += np.maximum.reduceat(candidates, groups, axis=1)
    path = np.zeros(len(scores), np.intp)
    going_on = 0
    for here in reversed(steps):
        totals = best[here]
        totals[:going_on] += chain.moves.T[path[here[:going_on] + 1]]
        totals[going_on:] += chain.last
        path[here] = totals.argmax(axis=1)
        going_on = len(here)
    return path


def marginals(chain: Chain, scores: Floats, lengths: Integers) -> Floats:
    """The probability of each state at each position, by the forward-backward algorithm."""
    first, moves, last = (_odds(part, part.max()) for part in (chain.first, chain.moves, chain.last))
    odds = _odds(scores, scores.max(axis=1, keepdims=True))
    steps = list(_steps(lengths))
    forward = np.empty_like(odds)
    for step, here in enumerate(steps):
        forward[here] = _normalised(odds[here] * (forward[here - 1] @ moves if step else first))
    backward = np.tile(last, (len(odds), 1))
    for here in reversed(steps[1:]):
        backward[here - 1] = _normalised((odds[here] * backward[here]) @ moves.T)
    return _normalised(forward * backward)


def blocks(lengths: Integers, size: int) -> Iterator[tuple[slice, Integers]]:
    """Runs of whole sequences with about `size` positions each: their positions, and their lengths."""
    start = 0
    for part in np.split(lengths, np.flatnonzero(np.diff(np.cumsum(lengths) // size)) + 1):
        yield slice(start, start := start + int(part.sum())), part


def _steps(lengths: Integers) -> Iterator[Integers]:
    """The first position of every sequence, then the second, and so on; the longest sequence first."""
    order = np.argsort(-lengths, kind="stable")
    starts = (np.cumsum(lengths) - lengths)[order]
    longer = np.searchsorted(-lengths[order], -np.arange(lengths.max(initial=0)))
    for step, count in enumerate(longer):
        yield starts[:count] + step


def _odds(scores: Floats, best: Floats) -> Floats:
    return np.where(np.isfinite(scores), np.exp(np.maximum(scores - best, _FLOOR)), 0.0)


def _normalised(rows: Floats) -> Floats:
    result: Floats = rows / rows.sum(axis=1, keepdims=True)
    return result
