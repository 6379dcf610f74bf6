"""The places where a rule acts, listed as they are found."""

from collections import Counter, deque
from collections.abc import Callable, Iterator
from itertools import islice

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QVBoxLayout, QWidget

from edt_engine.errors import EdtError
from edt_engine.pipeline.replay import Kind
from edt_engine.progress import Progress
from edt_engine.project import Project
from edt_engine.project.rule_effects import Case, Verdict
from edt_engine.project.search import Hit
from edt_engine.stages.rule_stage import YES
from edt_gui import plain
from edt_gui.row_table import Column, RowModel, RowTable
from edt_gui.rule_words import quoted, short_tag
from edt_gui.tasks import LatestTask, in_project
from edt_gui.translation import error_text, later, tr
from edt_gui.workspace import Workspace

_MOST = 5_000
_POLL_MS = 150
_VERDICTS = {
    Verdict.FIXED: later("right"),
    Verdict.BROKE: later("wrong"),
    Verdict.NEITHER: later("wrong either way"),
    Verdict.OPEN: later("not reviewed"),
}


def _change(case: Case) -> str:
    (kind, _, _), old, new = case.change
    if kind is Kind.LINK:
        wording = later("linked to “{words}”") if new == YES else later("unlinked from “{words}”")
        return tr(wording, words=quoted(case.antecedent))
    if kind is Kind.MENTION:
        return short_tag(new) if old == new else f"{short_tag(old)} → {short_tag(new)}"
    return f"{old} → {new}" if kind is Kind.POS else tr("cut") if new == YES else tr("joined")


def _visible(hit: Hit) -> Hit:
    """A place between two characters is shown as a bar."""
    at = len(hit.before)
    return hit if hit.words else Hit(hit.document, at, at + 1, f"{hit.before}|{hit.after}")


class CaseList(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._task = LatestTask(self)
        self._arrived: deque[Case] = deque()
        self.status = plain.label("", "muted")
        self.status.setMinimumWidth(1)
        self.status.setIndent(4)
        columns: list[Column[Case]] = [
            Column(tr("Context"), lambda case: _visible(case.hit)),
            Column(tr("Change"), _change, 24),
            Column(tr("Verdict"), lambda case: tr(_VERDICTS[case.verdict]), 13),
        ]
        self.table = RowTable(tr("Cases"), RowModel(columns, muted=lambda case: case.verdict is Verdict.OPEN))
        self.table.horizontalHeader().hide()
        self.table.setMinimumHeight(3 * self.table.verticalHeader().defaultSectionSize())
        self.table.visited.connect(self._visit)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(2)
        layout.addWidget(self.status)
        layout.addWidget(self.table)
        self._timer = QTimer(self, interval=_POLL_MS)
        self._timer.timeout.connect(self._take)

    def search(self, cases: Callable[[Project, Progress], Iterator[Case]]) -> None:
        self.clear(tr("Trying it on the project…"))
        arrived = self._arrived

        def work(project: Project, progress: Progress) -> None:
            for case in islice(cases(project, progress), _MOST):
                arrived.append(case)

        self._task.run(in_project(self._workspace.project, work), self._finish, failed=self._fail)
        self._timer.start()

    def clear(self, status: str = "") -> None:
        self._timer.stop()
        self._task.cancel()
        self._arrived = deque()
        self.table.rows.reset()
        self.status.setText(status)

    def stop(self) -> None:
        """Wait until the search has let go of the project."""
        self._task.stop()

    def _take(self, ending: str = " …") -> None:
        self.table.rows.extend([self._arrived.popleft() for _ in range(len(self._arrived))])
        if cases := self.table.rows.rows:
            counts = Counter(case.verdict for case in cases)
            summary = tr(
                "{n} case: {right} right, {wrong} wrong, {open} not reviewed|"
                "{n} cases: {right} right, {wrong} wrong, {open} not reviewed",
                n=len(cases),
                right=counts[Verdict.FIXED],
                wrong=counts[Verdict.BROKE] + counts[Verdict.NEITHER],
                open=counts[Verdict.OPEN],
            )
            self.status.setText(summary + ending)

    def _finish(self, _: None) -> None:
        self._timer.stop()
        self.status.setText(tr("It changes nothing in this project."))
        full = len(self.table.rows.rows) + len(self._arrived) == _MOST
        self._take(" " + tr("(only the first are listed)") if full else "")

    def _fail(self, error: EdtError) -> None:
        self.clear(error_text(error))

    def _visit(self) -> None:
        if case := self.table.current:
            self._workspace.go_to(case.hit.document, case.hit.span)
