"""Rows of weights, found by feature key in constant time, and the optimiser that learns them."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from edt_engine.statistical.keys import Arrays, Integers

Codes = NDArray[np.uint32]  # features; 0 is none
Singles = NDArray[np.float32]

_MIX, _REMIX, _FOLD, _HALF = np.array([0x9E3779B97F4A7C15, 0xC2B2AE3D27D4EB4F, 31, 32], np.uint64)
_CHUNK = 1 << 15  # look-ups at once: few enough for the processor's cache
_STEPS = 127  # weights are stored in one byte each


def code_matrix(templates: Sequence[Sequence[NDArray[Any]]]) -> Codes:
    """Templates × cases. A template is a few columns of whole numbers, and its feature is their conjunction.

    A template's place in the list is part of its features, so a change of order is a change of model format.
    """
    codes = np.empty((len(templates), len(templates[0][0])), np.uint32)
    mixed = np.empty(codes.shape[1], np.uint64)
    for number, columns in enumerate(templates):
        mixed.fill((number + 1) * 0x2545F4914F6CDD1D % 2**64)
        for column in columns:
            mixed += column.view(np.uint64) if column.itemsize == 8 else column.astype(np.uint64)
            mixed *= _MIX
        mixed ^= mixed >> _FOLD
        mixed *= _REMIX
        mixed >>= _HALF
        codes[number] = mixed
    return codes


class Index:
    """Numbers distinct codes from 1, and gives 0 for any other. A hash table with linear probing."""

    def __init__(self, codes: Codes) -> None:
        self._mask = (1 << (4 * len(codes)).bit_length()) - 1
        # Taken in the order of their home slots, each code gets its home or the slot after the one before.
        homes = (codes & np.uint32(self._mask)).astype(np.intp)
        order, ranks = np.argsort(homes), np.arange(len(codes))
        places = np.maximum.accumulate(homes[order] - ranks) + ranks
        # A code lies beside its number, so that a look-up touches memory once. The last slot stays empty.
        self._slots = np.zeros((max(self._mask, places.max(initial=0)) + 2, 2), np.uint32)
        self._slots[places] = np.stack([codes[order], order + 1], axis=1)

    def find(self, codes: Codes) -> Codes:
        flat = codes.ravel()
        numbers = np.empty_like(flat)
        for start in range(0, len(flat), _CHUNK):
            numbers[start : start + _CHUNK] = self._find(flat[start : start + _CHUNK])
        return numbers.reshape(codes.shape)

    def _find(self, codes: Codes) -> Codes:
        held, numbers = self._slots.take(codes & np.uint32(self._mask), axis=0).T
        waiting = np.flatnonzero((held != codes) & (numbers != 0))
        codes = codes[waiting]
        places = codes.astype(np.intp) & self._mask
        while len(waiting):
            places += 1
            held, further = self._slots.take(places, axis=0).T
            numbers[waiting] = further
            going = (held != codes) & (further != 0)
            waiting, places, codes = waiting[going], places[going], codes[going]
        return np.asarray(numbers)


class FeatureTable:
    """Weights rounded to a byte, so that a model gives the same output before and after it is saved."""

    def __init__(self, codes: Codes, steps: NDArray[np.int8], step: float) -> None:
        if steps.ndim != 2 or codes.shape != steps.shape[:1] or not np.isfinite(step):
            raise ValueError("the weights do not fit together")
        self._codes, self._steps, self._step = codes, steps, step
        self._index = Index(codes)
        self._rows = np.concatenate([np.zeros((1, steps.shape[1]), np.int8), steps])

    @property
    def width(self) -> int:
        return int(self._steps.shape[1])

    def sums(self, codes: Codes) -> Singles:
        """Cases × width, from templates × cases."""
        total = np.zeros((codes.shape[1], self.width), np.int16)
        step = _CHUNK // len(codes)
        for start in range(0, len(total), step):
            rows = self._index.find(codes[:, start : start + step])
            self._rows.take(rows, axis=0).sum(axis=0, dtype=np.int16, out=total[start : start + step])
        return total * np.float32(self._step)

    def parts(self, codes: Codes) -> Singles:
        """Templates × cases × width: what each template adds to the sums."""
        parts: Singles = self._rows[self._index.find(codes)] * np.float32(self._step)
        return parts

    def to_arrays(self, name: str) -> Arrays:
        # The gaps between sorted codes compress, where the codes themselves do not.
        gaps = np.diff(self._codes, prepend=np.uint32(0))
        return {f"{name}_gaps": gaps, f"{name}_steps": self._steps, f"{name}_step": np.array(self._step)}

    @classmethod
    def from_arrays(cls, arrays: Arrays, name: str) -> "FeatureTable":
        codes = np.cumsum(arrays[f"{name}_gaps"], dtype=np.uint32)
        return cls(codes, arrays[f"{name}_steps"].astype(np.int8), float(arrays[f"{name}_step"]))


class Learner:
    """AdaGrad with feature dropout. Dropout makes general features do the work that rare words cannot.

    New text also has words that were never seen. So a feature that `rarity` batches have is hidden in
    half of the steps, and a commoner one less often.
    """

    def __init__(self, codes: Codes, width: int, dropout: float, inertia: float, rarity: float = 0) -> None:
        self.codes = codes
        self.weights = np.zeros((len(codes), width), np.float32)
        self._index = Index(codes)
        self._squares = np.full(len(codes), inertia, np.float32)
        self._random = np.random.default_rng(0)
        self._dropout, self._inertia, self._rarity = dropout, inertia, rarity
        self._batches = np.zeros(len(codes), np.float32)  # that have each feature
        self._noise: Singles = np.zeros(0, np.float32)

    def batch(self, codes: Codes) -> "FeatureBatch":
        batch = FeatureBatch(self, self._index.find(codes).T)
        self._batches[batch.rows] += 1
        return batch

    def restart(self) -> Singles:
        """Forget all that was learned, and give the weights that there were."""
        learned, self.weights = self.weights, np.zeros(self.weights.shape, np.float32)
        self._squares.fill(self._inertia)
        return learned

    def table(self, least: float, scale: float = 1.0) -> FeatureTable:
        """Leaves out the features that have no weight of `least` or more."""
        sizes = np.abs(self.weights).max(axis=1)
        kept, step = sizes >= least, max(float(sizes.max(initial=0)) / _STEPS, least / 2)
        return FeatureTable(
            self.codes[kept], np.rint(self.weights[kept] / step).astype(np.int8), step * scale
        )

    def noise(self, size: int) -> Singles:
        """Zero for a dropped feature. A random stretch of one pool is far cheaper than new draws."""
        if len(self._noise) < 2 * size:
            kept = self._random.random(4 * size, np.float32) >= self._dropout
            self._noise = (kept / (1 - self._dropout)).astype(np.float32)
        start = self._random.integers(size + 1)
        return self._noise[start : start + size]

    def visible(self, rows: Integers) -> Singles:
        """A column with zero for each feature that is hidden from this step."""
        if not self._rarity:
            return np.ones((len(rows), 1), np.float32)
        counts = self._batches[rows]
        seen = self._random.random(len(rows), np.float32) * (counts + self._rarity) < counts
        return seen.astype(np.float32)[:, None]

    def step(self, rows: Integers, weights: Singles, gradient: Singles, rate: float) -> None:
        squares = self._squares[rows] + np.einsum("ij,ij->i", gradient, gradient)
        self._squares[rows] = squares
        gradient *= (rate / np.sqrt(squares))[:, None]
        self.weights[rows] = weights - gradient


class FeatureBatch:
    """Some cases as a sparse matrix over just the features that they have."""

    def __init__(self, learner: Learner, numbers: Codes) -> None:
        self._learner = learner
        known = numbers != 0
        self._offsets = np.append(0, np.cumsum(known.sum(axis=1))).astype(np.int32)
        used = numbers[known] - 1
        present = np.zeros(len(learner.codes), bool)
        present[used] = True
        self.rows = np.flatnonzero(present)
        columns = np.empty(len(present), np.int32)
        columns[self.rows] = np.arange(len(self.rows))
        self._columns = columns[used]

    def sums(self) -> Singles:
        sums: Singles = (
            self._matrix(np.ones(len(self._columns), np.float32)) @ self._learner.weights[self.rows]
        )
        return sums

    def forward(self) -> tuple[Singles, Callable[[Singles, float], None]]:
        """The sums under fresh dropout, and a function that learns from their gradient at a given rate."""
        matrix = self._matrix(self._learner.noise(len(self._columns)))
        weights, visible = self._learner.weights.take(self.rows, axis=0), self._learner.visible(self.rows)

        def teach(gradient: Singles, rate: float) -> None:
            self._learner.step(self.rows, weights, (matrix.T @ gradient) * visible, rate)

        return matrix @ (weights * visible), teach

    def _matrix(self, values: Singles) -> Any:
        from scipy.sparse import csr_array

        return csr_array((values, self._columns, self._offsets), (len(self._offsets) - 1, len(self.rows)))


def frequent(codes: Sequence[Codes], count: int) -> Codes:
    """The codes that occur `count` times or more, in ascending order."""
    kept = []
    # One template at a time, so that a large corpus is never copied whole.
    for template in range(len(codes[0])):
        ordered = np.sort(np.concatenate([part[template] for part in codes]))
        repeated = ordered[count - 1 :]
        repeated = repeated[repeated == ordered[: len(repeated)]]
        kept.append(repeated[np.diff(repeated, prepend=np.uint32(0)) != 0])
    return merged(kept)


def merged(codes: Sequence[Codes]) -> Codes:
    ordered = np.sort(np.concatenate([part.ravel() for part in codes]))
    distinct: Codes = ordered[np.diff(ordered, prepend=np.uint32(0)) != 0]
    return distinct
