"""The weights of a linear model: a sparse table of feature keys × labels."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from edt_engine.statistical.keys import Arrays, Floats, Integers, Keys, ranges

# Positions scored at once, which bounds the memory that a long document needs.
_BLOCK = 4096


@dataclass(frozen=True, eq=False)
class Weights:
    """Compressed rows: `keys[i]`, in ascending order, owns the entries `offsets[i]:offsets[i + 1]`."""

    keys: Keys
    offsets: Integers
    labels: Integers
    values: NDArray[np.float32]
    label_count: int

    @classmethod
    def from_entries(cls, keys: Keys, labels: Integers, values: Floats, label_count: int) -> "Weights":
        order = np.lexsort((labels, keys))
        distinct, firsts = np.unique(keys[order], return_index=True)
        offsets = np.append(firsts, len(keys))
        return cls(distinct, offsets, labels[order], values[order].astype(np.float32), label_count)

    def scores(self, features: Keys) -> Floats:
        """Positions × labels, from positions × features. An unknown feature weighs nothing."""
        scores = np.zeros((len(features), self.label_count))
        for start in range(0, len(features) if len(self.keys) else 0, _BLOCK):
            block = features[start : start + _BLOCK]
            rows = np.searchsorted(self.keys, block).clip(max=len(self.keys) - 1)
            positions, columns = np.nonzero(self.keys[rows] == block)
            rows = rows[positions, columns]
            sizes = self.offsets[rows + 1] - self.offsets[rows]
            entries = ranges(self.offsets[rows], sizes)
            cells = np.repeat(positions, sizes) * self.label_count + self.labels[entries]
            sums = np.bincount(cells, self.values[entries], len(block) * self.label_count)
            scores[start : start + _BLOCK] = sums.reshape(len(block), -1)
        return scores

    def to_arrays(self) -> Arrays:
        return {
            "keys": self.keys,
            "sizes": np.diff(self.offsets).astype(np.uint16),
            "labels": self.labels.astype(np.uint16),
            "values": self.values,
            "label_count": np.array(self.label_count),
        }

    @classmethod
    def from_arrays(cls, arrays: Arrays) -> "Weights":
        """Raises ValueError for arrays that do not fit together."""
        keys, labels = arrays["keys"].astype(np.uint64), arrays["labels"].astype(np.intp)
        offsets = np.append(0, np.cumsum(arrays["sizes"], dtype=np.intp))
        values, count = arrays["values"].astype(np.float32), int(arrays["label_count"])
        shapes_fit = keys.shape == (len(offsets) - 1,) and labels.shape == values.shape == (offsets[-1],)
        if not (shapes_fit and np.isfinite(values).all() and ((labels >= 0) & (labels < count)).all()):
            raise ValueError("the weights do not fit together")
        return cls(keys, offsets, labels, values, count)


def numbered(features: Keys) -> tuple[Keys, Integers]:
    """The distinct keys, and `features` as indices into them, with -1 for no feature."""
    keys, inverse = np.unique(features, return_inverse=True)
    kept = keys != 0
    numbers = np.where(kept, np.cumsum(kept) - 1, -1)
    return keys[kept], numbers[inverse].reshape(features.shape)
