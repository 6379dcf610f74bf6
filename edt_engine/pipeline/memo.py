"""What one training has worked out, for the next on much the same documents."""

from collections.abc import Callable, Hashable
from typing import Any, TypeVar, cast

T = TypeVar("T")


class Memo:
    def __init__(self) -> None:
        self._earlier: dict[Hashable, tuple[Any, Any]] = {}
        self._used: dict[Hashable, tuple[Any, Any]] = {}

    def get(self, key: Hashable, inputs: tuple[Any, ...], work: Callable[[], T]) -> T:
        """The value under `key` if it was made from equal inputs, or else what `work` gives."""
        entry = self._used.get(key) or self._earlier.pop(key, None)
        if entry is None or entry[0] != inputs:
            entry = inputs, work()
        self._used[key] = entry
        return cast(T, entry[1])

    def forget_unused(self) -> None:
        """Keep only what was asked for since the last call."""
        self._earlier, self._used = self._used, {}


class Forgetful(Memo):
    """For a single training, which should hold no more than it needs."""

    def get(self, key: Hashable, inputs: tuple[Any, ...], work: Callable[[], T]) -> T:
        return work()
