"""An exception that nothing expected goes to a log file and into a dialog, and the window lives on."""

import logging
import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from logging.handlers import RotatingFileHandler
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QMessageBox, QWidget

from edt_engine.errors import EdtError
from edt_gui import plain
from edt_gui.preferences import user_folder
from edt_gui.translation import error_text, tr

_log = logging.getLogger("edt_gui")


def log_path() -> Path:
    return user_folder() / "edt.log"


@contextmanager
def reporting_to(window: QWidget) -> Iterator[None]:
    seen: set[str] = set()

    def show(text: str, details: str) -> None:
        if not any(box.isVisible() and box.text() == text for box in window.findChildren(QMessageBox)):
            plain.warn(window, text, details)

    def report(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        details = "".join(traceback.format_exception(kind, error, trace))
        if isinstance(error, EdtError):
            text = error_text(error)
        elif details in seen:
            return  # a fault in painting would come again with every dialog about it
        else:
            text = tr(
                "Something went wrong. Your finished edits are saved.\n\nThe details are in {path}",
                path=log_path(),
            )
        seen.add(details)
        _log.error("%s", details)
        # Later, because no dialog may open in the middle of painting.
        QTimer.singleShot(0, window, lambda: show(text, details))

    handler: logging.Handler = logging.StreamHandler()
    with suppress(OSError):
        log_path().parent.mkdir(parents=True, exist_ok=True)
        handler = RotatingFileHandler(log_path(), maxBytes=1_000_000, backupCount=1, encoding="utf-8")
    handler.setFormatter(logging.Formatter("%(asctime)s %(message)s"))
    _log.addHandler(handler)
    usual, sys.excepthook = sys.excepthook, report
    try:
        yield
    finally:
        sys.excepthook = usual
        _log.removeHandler(handler)
        handler.close()
