"""Draws on a generator a few milliseconds at a time, so that it may use the window's own Project."""

import time
from collections.abc import Callable, Iterator
from typing import Generic, TypeVar

from PySide6.QtCore import QObject, QTimer

from edt_engine.errors import EdtError

T = TypeVar("T")

_SLICE_SECONDS = 0.010


class Feed(QObject, Generic[T]):
    """`receive` gets what each slice brought, and `ended` the error that ended it, if one did."""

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
        self._timer = QTimer(self)
        self._timer.timeout.connect(self._draw)

    @property
    def running(self) -> bool:
        return self._timer.isActive()

    def start(self, batches: Iterator[list[T]]) -> None:
        self._batches = batches
        self._timer.start()

    def stop(self) -> None:
        self._timer.stop()
        self._batches = iter(())

    def _draw(self) -> None:
        items: list[T] = []
        error = None
        deadline = time.perf_counter() + _SLICE_SECONDS
        try:
            for batch in self._batches:
                items += batch
                if time.perf_counter() > deadline:
                    self._receive(items)
                    return
        except EdtError as caught:
            error = caught
        self.stop()
        self._receive(items)
        self._ended(error)
