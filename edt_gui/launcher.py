"""Where `edt` starts. Qt is imported only if the window is asked for."""

import multiprocessing
import os
import sys

from edt_engine import cli
from edt_engine.errors import EdtError


def main() -> int:
    multiprocessing.freeze_support()
    return cli.main(sys.argv[1:], _open_window)


def _open_window(project: str | None, *, sample: bool, annotator: str | None) -> int:
    # Without a screen Qt would abort the process, with a message about plugins.
    screens = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    if sys.platform == "linux" and not any(os.environ.get(name) for name in screens):
        raise EdtError("There is no screen to open the window on. `edt --help` lists what works without one.")
    try:
        from edt_gui import app
    except ImportError as error:
        raise EdtError(
            f"The window cannot start: {error}. The README lists the libraries that Qt needs."
        ) from error
    return app.run(project, sample=sample, annotator=annotator)
