"""Starts the window."""

import gc
import signal
import sys
from pathlib import Path

from PySide6.QtCore import QEvent, QObject, QTimer
from PySide6.QtGui import QFileOpenEvent
from PySide6.QtWidgets import QApplication

from edt_gui.crashes import reporting_to
from edt_gui.textview.typeface import CHINESE_FAMILIES
from edt_gui.window import USUAL_SIZE, MainWindow


def application() -> QApplication:
    """The one that runs already, or a new one."""
    app = QApplication.instance()
    app = app if isinstance(app, QApplication) else QApplication(["edt"])
    app.setApplicationName("EDT Workbench")
    app.setDesktopFileName("edt-workbench")
    # The one style that follows a palette on every system.
    app.setStyle("Fusion")
    font = app.font()
    usual = ["Noto Sans"] if font.family() == "Sans Serif" else []
    font.setFamilies(list(dict.fromkeys([*usual, *font.families(), *CHINESE_FAMILIES])))
    font.setPointSizeF(max(font.pointSizeF(), 10))
    app.setFont(font)
    # A long document is many small objects. Sweeping a few at a time is not felt, and sweeping all is rare.
    gc.set_threshold(10_000, 5, 1000)
    # The window gives up the interpreter at every call into SQLite, and must get it back from a thread soon.
    sys.setswitchinterval(0.0005)
    return app


class _Finder(QObject):
    """macOS names a double-clicked file in an event, not on the command line."""

    def __init__(self, window: MainWindow) -> None:
        super().__init__(window)
        self._window = window

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        return isinstance(event, QFileOpenEvent) and self._window.open_project(event.file())


def run(project: str | None = None, *, sample: bool = False, annotator: str | None = None) -> int:
    """Without a project, the window opens the one that was open last."""
    app = application()
    window = MainWindow(annotator)
    if sys.platform == "darwin":
        app.installEventFilter(_Finder(window))

    def begin() -> None:
        last = window.preferences.get("last", "")
        if project is not None:
            window.open_project(project)
        elif sample:
            window.open_sample()
        elif last and Path(last).is_file():
            window.open_project(last)

    # Every edit is stored already, so Ctrl+C in the terminal may simply end the program.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    with reporting_to(window):
        if not window.preferences.get("geometry", "") and window.height() < USUAL_SIZE.height():
            window.showMaximized()  # a laptop has no room to spare
        else:
            window.show()
        QTimer.singleShot(0, window, begin)
        return app.exec()
