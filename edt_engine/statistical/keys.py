"""Features as 64-bit keys, so that whole columns of them are shifted, joined and looked up as arrays."""

from collections.abc import Iterable, Mapping
from functools import lru_cache
from hashlib import blake2b
from typing import Any

import numpy as np
from numpy.typing import NDArray

Keys = NDArray[np.uint64]
Floats = NDArray[np.float64]
Integers = NDArray[np.intp]
Arrays = dict[str, NDArray[Any]]  # what a model keeps in an .npz file

_GOLDEN = np.uint64(0x9E3779B97F4A7C15)


@lru_cache(maxsize=1 << 16)
def key_of(value: str) -> int:
    """The same in every process, unlike `hash`. The empty string is 0: no feature."""
    if not value:
        return 0
    return int.from_bytes(blake2b(value.encode("utf-8", "surrogatepass"), digest_size=8).digest(), "little")


def keys_of(values: Iterable[str]) -> Keys:
    return np.fromiter(map(key_of, values), np.uint64)


def joined(first: NDArray[Any], *others: NDArray[Any]) -> Keys:
    """The conjunction of columns of keys or of whole numbers. Their order matters."""
    mixed = np.zeros(len(first), np.uint64)
    for column in (first, *others):
        mixed = (mixed + column.astype(np.uint64) + np.uint64(1)) * _GOLDEN
        mixed ^= mixed >> np.uint64(29)
    return mixed


def shifted(column: Keys, offset: int, lengths: Integers) -> Keys:
    """Each position's neighbour at `offset`, in sequences laid end to end. An edge has a key of its own."""
    if offset == 0:
        return column
    ends = np.repeat(np.cumsum(lengths), lengths)
    wanted = np.arange(len(column)) + offset
    inside = (wanted < ends) & (wanted >= ends - np.repeat(lengths, lengths))
    return np.where(inside, column[np.where(inside, wanted, 0)], np.uint64(key_of("\0edge")))


def key_matrix(columns: Mapping[str, Keys]) -> Keys:
    """Positions × columns. Equal values in different columns become different keys; 0 stays 0."""
    return np.stack(
        [
            np.where(column != 0, joined(column ^ np.uint64(key_of(name))), np.uint64(0))
            for name, column in columns.items()
        ],
        axis=1,
    )


def ranges(starts: Integers, lengths: Integers) -> Integers:
    """`arange(start, start + length)` for each pair, end to end."""
    result: Integers = np.repeat(starts - (np.cumsum(lengths) - lengths), lengths) + np.arange(lengths.sum())
    return result
