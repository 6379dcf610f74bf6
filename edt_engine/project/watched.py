"""Lets a long edit be cancelled, though edits report no progress themselves."""

from collections.abc import Iterable, Iterator
from typing import TypeVar

from edt_engine.progress import Progress

T = TypeVar("T")


class Watched(list[T]):
    """Calls `progress`, which may raise, for each item. It cannot know the share that is done."""

    def __init__(self, items: Iterable[T], progress: Progress) -> None:
        super().__init__(items)
        self._progress = progress

    def __iter__(self) -> Iterator[T]:
        for item in super().__iter__():
            self._progress(0.0, "Storing")
            yield item
