"""The queue of spots and documents most worth a look, and of reviewed annotations that may be slips."""

import time
from typing import Any

from PySide6.QtWidgets import QStackedWidget

from edt_engine.errors import EdtError
from edt_engine.pipeline.hesitations import About
from edt_engine.project import Outcome
from edt_engine.project.doubts import (
    Doubt,
    DoubtfulDocument,
    doubtful_documents,
    doubts_in,
    project_doubts,
    queue,
)
from edt_engine.project.search import Hit
from edt_engine.project.slips import Slip, find_slips
from edt_engine.stages.labels import NO_MENTION, tag_of
from edt_gui import plain
from edt_gui.controls import Choice, button, row
from edt_gui.panels.lazy import LazyPanel
from edt_gui.row_table import Column, RowModel, RowTable
from edt_gui.rule_words import quoted, short_tag
from edt_gui.tasks import LatestTask, Task, in_project
from edt_gui.translation import error_text, later, tr
from edt_gui.workspace import Workspace

_PATIENCE = 20  # the whole project is read again unasked only after this many times as long as that took
_LISTED = 1_000
_FAULTS = {
    About.MENTION: later("{tag} may be wrong"),
    About.EDGES: later("It may be “{words}” instead"),
    About.MISSED: later("{tag} may be missing"),
    About.LINK: later("The link to “{words}” may be wrong"),
    About.UNLINKED: later("A link to “{words}” may be missing"),
}


def _fault(doubt: Doubt) -> str:
    return tr(_FAULTS[doubt.about], tag=doubt.tag and short_tag(doubt.tag), words=quoted(doubt.other))


def _slip(slip: Slip) -> str:
    return tr(
        "{decided}; expected {expected}", decided=short_tag(slip.decided), expected=short_tag(slip.expected)
    )


def _errors(document: DoubtfulDocument) -> str:
    wording = later("about {errors} errors at {spots} spots; {density} in 1,000 characters")
    return tr(wording, errors=round(document.errors), spots=document.spots, density=round(document.density))


class DoubtsPanel(LazyPanel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, delay=200)
        self._doubts: dict[str, list[Doubt]] | None = None
        self._read_again = True  # whether other documents than the edited ones have changed
        self._read_from = self._began = 0.0
        self._task = LatestTask(self)
        self._edited: set[str] = set()
        self._visited: list[Hit] = []  # by Next doubt
        self._waiting = False  # whether that was pressed before there was a queue
        self._searched = False  # for slips

        doubts: list[Column[Doubt]] = [
            Column(tr("Chance"), lambda doubt: f"{doubt.chance:.0%}", 6),
            Column(tr("Context"), lambda doubt: doubt.hit),
            Column(tr("Doubt"), _fault, 32),
            Column(tr("Document"), lambda doubt: doubt.hit.document, 16),
        ]
        documents: list[Column[DoubtfulDocument]] = [
            Column(tr("Document"), lambda document: document.first.hit.document, 36),
            Column(tr("Doubt"), _errors),
        ]
        slips: list[Column[Slip]] = [
            Column(tr("Chance"), lambda slip: f"{slip.confidence:.0%}", 6),
            Column(tr("Context"), lambda slip: slip.hit),
            Column(tr("Doubt"), _slip, 32),
            Column(tr("Document"), lambda slip: slip.hit.document, 16),
        ]
        self.spots = RowTable(tr("Spots"), RowModel(doubts, muted=lambda doubt: doubt.hit in self._visited))
        self.documents = RowTable(tr("Documents"), RowModel(documents))
        self.slips = RowTable(tr("Possible slips"), RowModel(slips))
        tables: list[RowTable[Any]] = [self.spots, self.documents, self.slips]
        self._stack = QStackedWidget()
        for table in tables:
            table.setProperty("flat", True)
            table.horizontalHeader().hide()
            table.visited.connect(self._visit)
            table.entered.connect(workspace.focus_text)
            self._stack.addWidget(table)
        self.view = Choice(tr("Doubts"), [(table.accessibleName(), table) for table in tables])
        self.scope = Choice(tr("Documents"), [(tr("All documents"), False), (tr("This document"), True)])
        self.status = plain.label("", "muted")
        self.status.setMinimumWidth(1)
        self.look = button(tr("Look for slips"), self.look_for_slips)
        top = row(self.view, self.scope, self.status, self.look)
        top.setStretch(2, 1)
        self.column.addLayout(top)
        self.column.addWidget(self._stack)

        self.view.currentIndexChanged.connect(self._list)
        self.scope.currentIndexChanged.connect(self._list)
        workspace.changed.connect(self._follow)
        workspace.document_changed.connect(self.renew_soon)

    def renew(self) -> None:
        project = self.workspace.project
        if self._read_again and not self._task.busy and time.monotonic() >= self._read_from:
            self._read_again, self._began = False, time.monotonic()
            self._task.run(in_project(project, project_doubts), self._take, failed=self._fail)
        if self._doubts is not None:
            names = {info.id for info in project.listing()}
            self._doubts = {name: found for name, found in self._doubts.items() if name in names}
            sheet = self.workspace.sheet
            for name in names & {*self._edited, *([sheet.id] if sheet else [])}:
                self._doubts[name] = doubts_in(project.sheet(name))
            if not self._task.busy:
                self._edited.clear()
        self._list()

    def step(self, by: int) -> None:
        """To the greatest doubt that has not been visited, or back. The other lists are simply walked."""
        self.catch_up()
        if self.view.value is not self.spots:
            self.view.value.step(by)
        elif self._doubts is None:
            self._waiting = by > 0
        elif by < 0:
            del self._visited[max(len(self._visited) - 1, 1) :]
            for hit in self._visited[-1:]:
                self._go_to(hit)
        else:
            seen = set(self._visited)
            if doubt := next((doubt for doubt in self.spots.rows.rows if doubt.hit not in seen), None):
                self._visited.append(doubt.hit)
                self._go_to(doubt.hit)
                self.workspace.remark(f"{_fault(doubt)} ({doubt.chance:.0%})")
            else:
                self._visited.clear()
                self.workspace.say(tr("There are no more doubts."))

    def look_for_slips(self) -> None:
        self.view.choose(self.slips)
        work = in_project(self.workspace.project, find_slips)
        Task(self, work, self._take_slips, title=tr("Training models that have not seen what they judge…"))

    def _take(self, doubts: dict[str, list[Doubt]]) -> None:
        now = time.monotonic()
        took = now - self._began
        self._doubts, self._read_from = doubts, now + (_PATIENCE * took if took > 1 else 0)
        self.renew_now()
        if self._waiting:
            self._waiting = False
            self.step(1)

    def _fail(self, error: EdtError) -> None:
        self._waiting = False
        self.status.setText(error_text(error))

    def _take_slips(self, slips: list[Slip]) -> None:
        self._searched = True
        self.slips.rows.reset(slips)
        self._list()

    def _list(self) -> None:
        table, sheet, doubts = self.view.value, self.workspace.sheet, self._doubts or {}
        self._stack.setCurrentWidget(table)
        self.setFocusProxy(table)
        self.scope.setVisible(table is self.spots)
        self.look.setVisible(table is self.slips)
        if table is self.slips:
            _refill(table, [slip for slip in table.rows.rows if self._stands(slip)])
            count = tr("{n} possible slip|{n} possible slips", n=len(table.rows.rows))
            self.status.setText(
                count if self._searched else tr("Reviewed mentions that a model disagrees with.")
            )
        elif table is self.documents:
            _refill(table, doubtful_documents(self.workspace.project, doubts.values()))
            self.status.setText(tr("Those with the most errors to expect come first."))
        else:
            found = [doubts.get(sheet.id, [])] if sheet and self.scope.value else list(doubts.values())
            _refill(table, queue(found, _LISTED + len(self._visited)))
            count = tr("{n} doubtful spot|{n} doubtful spots", n=sum(map(len, found)))
            self.status.setText(tr("Looking for doubts…") if self._doubts is None else count)

    def _stands(self, slip: Slip) -> bool:
        """One that the annotator has just mended leaves the list."""
        sheet = self.workspace.sheet
        if sheet is None or sheet.id != slip.hit.document:
            return True
        mention = sheet.mention_on(*slip.hit.span)
        decided = tag_of(mention.type, mention.level) if mention and not mention.suggested else NO_MENTION
        return decided == slip.decided

    def _go_to(self, hit: Hit) -> None:
        number = next((n for n, doubt in enumerate(self.spots.rows.rows) if doubt.hit == hit), None)
        if number is not None:
            self.spots.point_at(number)
        self.workspace.go_to(hit.document, hit.span)

    def _visit(self) -> None:
        if current := self.view.value.current:
            hit = (current.first if isinstance(current, DoubtfulDocument) else current).hit
            self.workspace.go_to(hit.document, hit.span)

    def _follow(self, outcome: Outcome) -> None:
        if not outcome.listing:
            self._edited.update(sheet.id for sheet in outcome.entities)
        self._read_again |= outcome.listing
        self.renew_soon()


def _refill(table: RowTable[Any], rows: list[Any]) -> None:
    """The current row stays, or else its place does."""
    if rows != table.rows.rows:
        current, number = table.current, table.row
        table.rows.reset(rows)
        if current is not None:
            table.point_at(rows.index(current) if current in rows else number)
