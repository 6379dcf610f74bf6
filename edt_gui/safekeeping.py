"""Backs the open project up now and then, and warns of a folder in which it is not safe."""

from pathlib import Path

from PySide6.QtCore import QObject, QTimer

from edt_engine.errors import EdtError
from edt_engine.project import DamagedError, safety
from edt_gui import opening, plain
from edt_gui.tasks import Task
from edt_gui.translation import error_text, tr
from edt_gui.workspace import Workspace

_FIRST_LOOK_MS = 5_000  # once the window is up
_LOOK_MS = 120_000


class Safekeeper(QObject):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._workspace = workspace
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self.back_up_if_due)
        self._timer.start(_FIRST_LOOK_MS)

    def stop(self) -> None:
        self._timer.stop()

    def warn_of_place(self) -> None:
        """In a box the first time, and after that in the status bar."""
        workspace = self._workspace
        if risk := safety.place_risk(workspace.project):
            warned: list[str] = workspace.preferences.get("warned-of", [])
            if workspace.project.location in warned:
                workspace.say(tr(safety.PLACE_WARNINGS[risk]), refusal=True)
            else:
                workspace.preferences.set("warned-of", [*warned, workspace.project.location])
                plain.warn(workspace.window, tr(safety.PLACE_WARNINGS[risk]))

    def back_up_if_due(self) -> None:
        location = self._workspace.project.location
        Task(
            self._workspace.window, lambda _: safety.back_up_if_due(location), self._done, failed=self._failed
        )

    def _done(self, backup: Path | None) -> None:
        self._timer.start(_LOOK_MS)

    def _failed(self, error: EdtError) -> None:
        if isinstance(error, DamagedError):
            opening.report(self._workspace.bench.main_window, error)
        else:
            self._workspace.say(error_text(error), refusal=True)
            self._timer.start(_LOOK_MS)
