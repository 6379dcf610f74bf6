"""Starts the window."""

import signal
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from edt_gui.crashes import reporting_to
from edt_gui.textview.typeface import CHINESE_FAMILIES
from edt_gui.window import MainWindow


def application() -> QApplication:
    """The one that runs already, or a new one."""
    app = QApplication.instance()
    app = app if isinstance(app, QApplication) else QApplication(["edt"])
    app.setApplicationName("EDT Workbench")
    # The one style that follows a palette on every system.
    app.setStyle("Fusion")
    font = app.font()
    usual = ["Noto Sans"] if font.family() == "Sans Serif" else []
    font.setFamilies(list(dict.fromkeys([*usual, *font.families(), *CHINESE_FAMILIES])))
    font.setPointSizeF(max(font.pointSizeF(), 10))
    app.setFont(font)
    return app


def run(project: str | None = None, *, sample: bool = False, annotator: str | None = None) -> int:
    """Without a project, the window opens the one that was open last."""
    app = application()
    window = MainWindow(annotator)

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
        window.show()
        QTimer.singleShot(0, window, begin)
        return app.exec()
