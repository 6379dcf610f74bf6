"""Work that would freeze the window: its progress, its Cancel button and its errors."""

from collections.abc import Callable
from threading import Thread
from typing import Any, Generic, TypeVar

from PySide6.QtCore import QObject, Qt, QTimer
from PySide6.QtWidgets import QProgressDialog, QWidget

from edt_engine.errors import EdtError
from edt_engine.progress import Progress
from edt_engine.project import Project
from edt_gui import plain
from edt_gui.translation import error_text, tr

T = TypeVar("T")

_POLL_MS = 15
_PATIENCE_MS = 400  # work that is over sooner shows no dialog


class Cancelled(BaseException):
    """Raised in the work by its `progress`. It is no Exception, so that no handler there swallows it."""


class Task(QObject, Generic[T]):
    """Runs `work(progress)` in a thread, then `done(result)` in the window's, unless it was cancelled.

    The work must touch no widget and not the window's Project: `in_project` gives it its own.
    With a `title`, a dialog shows the progress. An EdtError goes to `failed`, or else into a message.
    """

    def __init__(
        self,
        parent: QWidget,
        work: Callable[[Progress], T],
        done: Callable[[T], object],
        *,
        title: str = "",
        failed: Callable[[EdtError], object] | None = None,
    ) -> None:
        super().__init__(parent)
        self._done = done
        self._failed = failed or (lambda error: plain.warn(parent, error_text(error)))
        self.running = True  # until the result is handed over
        self._cancelled = False
        self.share = 0.0
        self._results: list[T] = []
        self._error: Exception | None = None
        self._dialog = self._make_dialog(parent, title) if title else None
        self._thread = Thread(target=self._run, args=(work,), daemon=True)
        self._thread.start()
        self._timer = QTimer(self, interval=_POLL_MS)
        self._timer.timeout.connect(self._poll)
        self._timer.start()

    def cancel(self) -> None:
        """The work ends at its next report of progress."""
        self._cancelled = True

    def stop(self) -> None:
        """Cancel, and wait until the work has let go of its files."""
        self.cancel()
        self._thread.join()

    def _make_dialog(self, parent: QWidget, title: str) -> QProgressDialog:
        dialog = QProgressDialog("", tr("Cancel"), 0, 0, parent)
        dialog.setLabel(plain.label(title))
        dialog.setWindowTitle(tr("EDT Workbench"))
        dialog.setWindowModality(Qt.WindowModality.WindowModal)
        dialog.setMinimumDuration(_PATIENCE_MS)
        dialog.setValue(0)
        dialog.canceled.connect(self.cancel)
        return dialog

    def _run(self, work: Callable[[Progress], T]) -> None:
        try:
            self._results.append(work(self._report))
        except Cancelled:
            pass
        except Exception as error:
            self._error = error

    def _report(self, share: float, step: str) -> None:
        if self._cancelled:
            raise Cancelled
        self.share = share

    def _poll(self) -> None:
        if self._thread.is_alive():
            if self._dialog is not None and self.share and not self._cancelled:
                self._dialog.setMaximum(100)
                self._dialog.setValue(min(int(self.share * 100), 99))
            return
        self._timer.stop()
        self.running = False
        self.deleteLater()
        if self._dialog is not None:
            self._dialog.reset()
            self._dialog.deleteLater()
        if self._cancelled:
            return
        if isinstance(self._error, EdtError):
            self._failed(self._error)
        elif self._error is not None:
            raise self._error
        else:
            self._done(self._results[0])


class LatestTask:
    """For a widget that shows one answer: asking anew cancels the question before."""

    def __init__(self, widget: QWidget) -> None:
        self._widget = widget
        self._task: Task[Any] | None = None

    @property
    def busy(self) -> bool:
        return self._task is not None and self._task.running

    @property
    def share(self) -> float:
        return self._task.share if self._task else 0.0

    def run(
        self,
        work: Callable[[Progress], T],
        done: Callable[[T], object],
        failed: Callable[[EdtError], object] | None = None,
    ) -> None:
        self.cancel()
        self._task = Task(self._widget, work, done, failed=failed)

    def cancel(self) -> None:
        if self._task is not None:
            self._task.cancel()
        self._task = None

    def stop(self) -> None:
        """Cancel, and wait until all the widget's work has let go of its files."""
        self.cancel()
        for task in self._widget.findChildren(Task):
            task.stop()


def in_project(project: Project, work: Callable[[Project, Progress], T]) -> Callable[[Progress], T]:
    """Work for a Task, with a connection of its own to the project."""

    def run(progress: Progress) -> T:
        with project.reopen() as own:
            return work(own, progress)

    return run
