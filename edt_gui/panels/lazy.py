"""A panel that works only while it can be seen, and never in the moment of an edit."""

from PySide6.QtCore import QTimer
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QVBoxLayout, QWidget

from edt_gui.workspace import Workspace


class LazyPanel(QWidget):
    def __init__(self, workspace: Workspace, delay: int) -> None:
        """`delay` is the milliseconds of quiet after which it catches up."""
        super().__init__()
        self.workspace = workspace
        self.stale = True
        self.column = QVBoxLayout(self)
        self.column.setContentsMargins(8, 4, 8, 0)
        self.column.setSpacing(3)
        self._timer = QTimer(self, singleShot=True, interval=delay)
        self._timer.timeout.connect(self.catch_up)

    def renew(self) -> None:
        raise NotImplementedError

    def renew_soon(self) -> None:
        self.stale = True
        if self.isVisible():
            self._timer.start()

    def renew_now(self) -> None:
        self.stale = True
        self.catch_up()

    def catch_up(self) -> None:
        self._timer.stop()
        if self.stale and self.isVisible():
            self.stale = False
            self.renew()

    def showEvent(self, event: QShowEvent) -> None:
        self.catch_up()
