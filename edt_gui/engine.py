"""Keeps the engine's process going for a window: retraining when asked, annotating when needed."""

import logging
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QTimer, Signal

from edt_engine.project import Annotated, Job, JobError
from edt_engine.project.background import Task
from edt_gui import plain
from edt_gui.translation import error_text, tr

if TYPE_CHECKING:
    from edt_gui.workspace import Workspace

_POLL_MS = 100


class Engine(QObject):
    progressed = Signal()  # a job began, moved on or ended
    retrained = Signal(object)  # Annotated

    def __init__(self, workspace: "Workspace") -> None:
        super().__init__(workspace)
        self._workspace = workspace
        self.job: Job | None = None
        self.new_rules: frozenset[str] = frozenset()  # the ids of those that the last retraining added
        # The model that was stopped or failed: starting it again unasked would be a loop.
        self._given_up: str | None = None
        self._timer = QTimer(self, interval=_POLL_MS)
        self._timer.timeout.connect(self._poll)

    @property
    def retraining(self) -> bool:
        return self.job is not None and self.job.task == "retrain"

    def retrain(self) -> None:
        self._start("retrain")

    def annotate_if_needed(self) -> None:
        """Annotate, the open document first, if the current model has not seen that one."""
        project, sheet = self._workspace.project, self._workspace.sheet
        idle = self.job is None and self._given_up != project.models.stamp
        if idle and sheet is not None and project.is_outdated(sheet):
            self._start("annotate")

    def document_opened(self) -> None:
        """A long run over other documents makes way for the one that is waited for."""
        project, sheet = self._workspace.project, self._workspace.sheet
        if self.job and not self.retraining and self.job.share and sheet and project.is_outdated(sheet):
            self.stop()
        self._given_up = None
        self.annotate_if_needed()

    def cancel(self) -> None:
        if self.job is not None:
            self.stop()
            self._give_up()
            self._workspace.say(tr("Stopped. Your annotations are unchanged."))

    def stop(self) -> None:
        if self.job is not None:
            self.job.cancel()
            self._forget_job()

    def _start(self, task: Task) -> None:
        self.stop()
        sheet = self._workspace.sheet
        self._given_up = None
        self.job = Job(self._workspace.project, task, [sheet.id] if sheet else [])
        self._timer.start()
        self.progressed.emit()

    def _forget_job(self) -> None:
        self.job = None
        self._timer.stop()
        self.progressed.emit()

    def _give_up(self) -> None:
        self._given_up = self._workspace.project.models.stamp
        self._workspace.refresh()

    def _poll(self) -> None:
        job = self.job
        assert job is not None
        share = job.share
        try:
            result = job.poll()
        except JobError as error:
            logging.getLogger(__name__).error("%s\n%s", error, error.details)
            self._forget_job()
            self._give_up()
            plain.warn(self._workspace.window, error_text(error), error.details)
            return
        if result is None:
            sheet = self._workspace.sheet
            if job.share != share and sheet and self._workspace.project.is_outdated(sheet):
                self._workspace.refresh()
            self.progressed.emit()
            return
        self._workspace.refresh()
        self._forget_job()
        if job.task == "retrain":
            self.new_rules = frozenset(result.new_rules)
            self._workspace.say(_summary(result))
            self.retrained.emit(result)
        self.annotate_if_needed()


def _summary(result: Annotated) -> str:
    if not result.taught_by:
        return tr("There is nothing to learn from yet. Correct or accept something first.")
    return tr(
        "Retrained: {rules}, {suggestions} in {documents}",
        rules=tr("{n} new rule|{n} new rules", n=len(result.new_rules)),
        suggestions=tr("{n} suggestion changed|{n} suggestions changed", n=result.suggestions_changed),
        documents=tr("{n} document|{n} documents", n=len(result.changed)),
    )
