"""What one training has worked out, for the next on much the same documents."""

from collections.abc import Callable, Collection, Hashable
from typing import Any, TypeVar, cast

T = TypeVar("T")
Key = tuple[Hashable, ...]


class Memo:
    def __init__(self) -> None:
        self._earlier: dict[Key, tuple[Any, Any]] = {}
        self._used: dict[Key, tuple[Any, Any]] = {}

    def get(self, key: Key, inputs: tuple[Any, ...], work: Callable[[], T]) -> T:
        """The value under `key` if it was made from equal inputs, or else what `work` gives."""
        entry = self._used.get(key) or self._earlier.pop(key, None)
        if entry is None or entry[0] != inputs:
            entry = inputs, work()
        self._used[key] = entry
        return cast(T, entry[1])

    def forget_about(self, things: Collection[Hashable]) -> None:
        """Drop the values whose keys hold one of these."""
        gone = set(things)
        for entries in (self._earlier, self._used):
            for key in [key for key in entries if not gone.isdisjoint(key)]:
                del entries[key]

    def forget_unused(self) -> None:
        """Keep only what was asked for since the last call."""
        self._earlier, self._used = self._used, {}


class Forgetful(Memo):
    """For a single training, which should hold no more than it needs."""

    def get(self, key: Key, inputs: tuple[Any, ...], work: Callable[[], T]) -> T:
        return work()
