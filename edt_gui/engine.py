"""Keeps the engine going for a window: echoes at once, retraining in pauses, annotating when needed."""

import logging
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QTimer, Signal

from edt_engine.project import Annotated, Job, JobError, Outcome, edits
from edt_engine.project.background import Task, Worker
from edt_gui import plain
from edt_gui.arrivals import Arrivals
from edt_gui.translation import error_text, tr

if TYPE_CHECKING:
    from edt_gui.workspace import Workspace

AUTOMATIC = "retrain_automatically"  # a preference
_POLL_MS = 50
_PAUSE_MS = 1500
_RELINKING = {
    edit.title
    for edit in (
        *(edits.LinkMention, edits.UnlinkMentions, edits.RefuseLink),
        *(edits.MoveMentions, edits.MergeEntities, edits.SplitEntity, edits.SplitEntityAt),
    )
}


class Engine(QObject):
    progressed = Signal()  # a job began, moved on or ended
    retrained = Signal(object)  # Annotated

    def __init__(self, workspace: "Workspace") -> None:
        super().__init__(workspace)
        self._workspace = workspace
        self.job: Job | None = None
        self.new_rules: frozenset[str] = frozenset()  # the ids of those that the last retraining added
        self._worker: Worker | None = None
        self.arrivals = Arrivals(workspace)
        # The model that was stopped or failed: starting it again unasked would be a loop.
        self._given_up: str | None = None
        self._failures = 0  # of retraining unasked, in a row
        self._unlearned = False  # whether edits wait for a job to end
        self._neglected = False  # whether annotating the other documents was broken off
        self._hurried: tuple[str, str] | None = None  # the document and stamp that the job was last asked for
        self._timer = QTimer(self, interval=_POLL_MS)
        self._timer.timeout.connect(self._poll)
        self._pause = QTimer(self, interval=_PAUSE_MS, singleShot=True)
        self._pause.timeout.connect(self._learn)
        # The edit is painted first, and its echoes before the next key is read.
        self._echo = QTimer(self, interval=0, singleShot=True)
        self._echo.timeout.connect(workspace.project.editor.echo)
        workspace.project.editor.echoes_at_once = False
        workspace.changed.connect(self._follow)

    @property
    def retraining(self) -> bool:
        """Because the user asked for it."""
        return self.job is not None and self.job.task == "retrain"

    @property
    def automatic(self) -> bool:
        return self._workspace.preferences.get(AUTOMATIC, True)

    def set_automatic(self, automatic: bool) -> None:
        self._workspace.preferences.set(AUTOMATIC, automatic)
        self._failures = 0
        if automatic:
            self._pause.start()
        elif self.job and self.job.task == "learn":
            self.stop()
        self.progressed.emit()

    def retrain(self) -> None:
        self.arrivals.let_go()
        self._pause.stop()
        self._failures, self._unlearned = 0, False
        self._start("retrain")

    def annotate_if_needed(self) -> None:
        """Annotate the open document if the current model has not seen it."""
        project, sheet = self._workspace.project, self._workspace.sheet
        if sheet is None or self.arrivals.fetch() or self._given_up == project.models.stamp:
            return
        if self.job is None and (self._neglected or project.is_outdated(sheet)):
            self._start("annotate")
        elif self.job and project.is_outdated(sheet) and self._hurried != (sheet.id, project.models.stamp):
            self._hurried = sheet.id, project.models.stamp
            self.job.hurry([sheet.id])

    def document_opened(self) -> None:
        self.arrivals.let_go()
        self._given_up = None
        self.annotate_if_needed()

    def cancel(self) -> None:
        if self.job is not None:
            self.stop()
            self._give_up()
            self._workspace.say(tr("Stopped. Your annotations are unchanged."))

    def stop(self) -> None:
        self._pause.stop()
        self._echo.stop()
        if self._worker is not None:
            self._worker.end()
            self._worker = None
        if self.job is not None:
            self._forget_job()

    def _follow(self, outcome: Outcome) -> None:
        if outcome.title == edits.RestoreModel.title:
            self._drop_learning()
        elif outcome.title:
            self._pause.start()
        if outcome.title or outcome.listing:
            self._echo.start()
        if outcome.title in _RELINKING and self._learns():
            self._relink()

    def _drop_learning(self) -> None:
        """What earlier edits called for would replace a model that the user has just chosen."""
        self._pause.stop()
        self._unlearned = False
        if self.job and self.job.task == "learn":
            self.stop()

    def _learns(self) -> bool:
        return self.automatic and self._failures < 2 and self._workspace.project.settings.suggestions

    def _relink(self) -> None:
        """The sheet has regrouped its chains already. The model now weighs their links again."""
        sheet = self._workspace.sheet
        if sheet is not None and self.job is not None:
            self.job.hurry([sheet.id])
        elif sheet is not None:
            self._start("annotate")

    def _learn(self) -> None:
        self._unlearned = self._learns()
        if self._unlearned and (self.job is None or self.job.task == "annotate"):
            self._neglected |= self.job is not None
            self._unlearned = False
            self._start("learn")

    def _start(self, task: Task) -> None:
        project, sheet = self._workspace.project, self._workspace.sheet
        if self._worker is None or not self._worker.alive:
            self._worker = Worker(project)
        self._given_up = None
        self._neglected &= task == "learn"
        self._hurried = (sheet.id, project.models.stamp) if sheet and task == "annotate" else None
        self.job = Job(project, task, [sheet.id] if sheet else [], self._worker)
        self._timer.start()
        self.progressed.emit()

    def _forget_job(self) -> None:
        self.job = None
        self._timer.stop()
        self.progressed.emit()

    def _give_up(self) -> None:
        self._unlearned = self._neglected = False
        self._given_up = self._workspace.project.models.stamp
        self._workspace.refresh()

    def _poll(self) -> None:
        job = self.job
        assert job is not None
        share, stored = job.share, job.stored
        try:
            result = job.poll()
        except JobError as error:
            self._report_failure(job, error)
            return
        if result is not None or job.stored != stored:
            self._workspace.refresh()
        if result is None:
            if job.share != share:
                self.progressed.emit()
            return
        self._forget_job()
        if job.task != "annotate":
            self._report(job, result)
        if self._unlearned and not self._pause.isActive():
            self._learn()
        self.annotate_if_needed()

    def _report(self, job: Job, result: Annotated) -> None:
        self._failures = 0
        if job.task == "retrain" or result.turned_down:
            self._workspace.say(_summary(result), refusal=bool(result.turned_down))
        if job.task == "retrain" or result.taught_by:
            self.new_rules = frozenset(result.new_rules)
            self.retrained.emit(result)

    def _report_failure(self, job: Job, error: JobError) -> None:
        logging.getLogger(__name__).error("%s\n%s", error, error.details)
        self._forget_job()
        self._give_up()
        text = error_text(error)
        if job.task == "learn":
            self._failures += 1
            if self._failures == 1:
                # A dialog would swallow the keys of someone who is typing, and the next try may succeed.
                self._workspace.say(text, refusal=True)
                return
            text += "\n\n" + tr("Automatic retraining is paused until you press Retrain.")
        plain.warn(self._workspace.window, text, error.details)


def _summary(result: Annotated) -> str:
    if result.turned_down:
        new, current = (round(work_left) for work_left in result.turned_down)
        return tr(
            "The new model was not adopted: it leaves {new}% of the work, and the current one {current}%. "
            "See the Models panel.",
            new=new,
            current=current,
        )
    if not result.taught_by:
        return tr("There is nothing to learn from yet. Correct or accept something first.")
    return tr(
        "Retrained: {rules}, {suggestions} in {documents}",
        rules=tr("{n} new rule|{n} new rules", n=len(result.new_rules)),
        suggestions=tr("{n} suggestion changed|{n} suggestions changed", n=result.suggestions_changed),
        documents=tr("{n} document|{n} documents", n=len(result.changed)),
    )
