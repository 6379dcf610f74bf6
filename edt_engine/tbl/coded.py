"""A long sequence of few distinct values, as an array of their numbers."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import chain
from sys import intern
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

T = TypeVar("T", bound=Hashable)


class Coded(Sequence[T]):
    """`values` are distinct, and stand in the order of their first occurrence."""

    def __init__(self, codes: NDArray[np.integer], values: Sequence[T]) -> None:
        self.codes = codes
        self.values = values

    @classmethod
    def of(cls, items: Sequence[T]) -> "Coded[T]":
        if isinstance(items, Coded):
            return items
        numbers = _numbered(items)
        codes = np.fromiter(map(numbers.__getitem__, items), np.min_scalar_type(len(numbers)), len(items))
        return cls(codes, tuple(map(_interned, numbers)))

    @classmethod
    def joined(cls, parts: Iterable[Sequence[T]]) -> "Coded[T]":
        coded = [cls.of(part) for part in parts]
        numbers = _numbered(chain.from_iterable(part.values for part in coded))
        codes = [part.recoded(numbers) for part in coded]
        return cls(np.concatenate(codes) if codes else np.zeros(0, np.int32), tuple(numbers))

    def recoded(self, numbers: dict[T, int]) -> NDArray[np.int32]:
        """The sequence under another numbering of its values."""
        return np.fromiter(map(numbers.__getitem__, self.values), np.int32, len(self.values)).take(self.codes)

    def __len__(self) -> int:
        return len(self.codes)

    def __iter__(self) -> Iterator[T]:
        items: list[T] = np.fromiter(self.values, object, len(self.values)).take(self.codes).tolist()
        return iter(items)

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            return [self.values[code] for code in self.codes[index].tolist()]
        return self.values[self.codes[index]]


def _interned(value: Any) -> Any:
    """Or else every document would keep its own copy of a word."""
    return intern(value) if type(value) is str else value


def _numbered(values: Iterable[T]) -> dict[T, int]:
    distinct = dict.fromkeys(values)
    return dict(zip(distinct, range(len(distinct)), strict=True))
