"""Draws on a generator a few milliseconds at a time, so that it may use the window's own Project."""

import time
from collections.abc import Callable, Iterator
from typing import Generic, TypeVar

from PySide6.QtCore import QObject, QTimer

from edt_engine.errors import EdtError

T = TypeVar("T")

_SLICE_SECONDS = 0.010
_DELIVERY_SECONDS = 0.1  # painting after every slice would take as long as the work


class Feed(QObject, Generic[T]):
    """`receive` gets the items as they come, and `ended` the error that ended it, if one did."""

    def __init__(
        self,
        parent: QObject,
        receive: Callable[[list[T]], object],
        ended: Callable[[EdtError | None], object],
    ) -> None:
        super().__init__(parent)
        self._receive = receive
        self._ended = ended
        self._batches: Iterator[list[T]] = iter(())
        self._items: list[T] = []
        self._due = 0.0
        self._timer = QTimer(self)
        self._timer.timeout.connect(self._draw)

    @property
    def running(self) -> bool:
        return self._timer.isActive()

    def start(self, batches: Iterator[list[T]]) -> None:
        self._batches, self._items, self._due = batches, [], 0.0
        self._timer.start()

    def stop(self) -> None:
        self._timer.stop()
        self._batches = iter(())

    def _draw(self) -> None:
        error = None
        deadline = time.perf_counter() + _SLICE_SECONDS
        try:
            for batch in self._batches:
                self._items += batch
                if (now := time.perf_counter()) > deadline:
                    if self._items and now > self._due:
                        self._due = now + _DELIVERY_SECONDS
                        self._deliver()
                    return
        except EdtError as caught:
            error = caught
        self._deliver()
        self.stop()
        self._ended(error)

    def _deliver(self) -> None:
        items, self._items = self._items, []
        self._receive(items)
