"""What the consistency checks found, and the places of each finding."""

import time

from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QCheckBox, QHBoxLayout

from edt_engine.progress import Progress
from edt_engine.project import Outcome, Project
from edt_engine.project.checks import Finding, Place, check_project
from edt_gui import plain
from edt_gui.controls import Choice, button, row
from edt_gui.panels.lazy import LazyPanel
from edt_gui.row_table import Column, RowModel, RowTable
from edt_gui.tasks import LatestTask, in_project
from edt_gui.textview.labels import labelled
from edt_gui.translation import tr
from edt_gui.workspace import Workspace

_QUICK_SECONDS = 1.0  # a check that takes longer is not repeated after every edit


def _message(finding: Finding) -> str:
    return tr(finding.template, **{name: plain.isolated(value) for name, value in finding.values.items()})


class ChecksPanel(LazyPanel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, delay=400)
        self._task = LatestTask(self)
        self._began = self._took = 0.0
        self.scope = Choice(tr("Documents"), [(tr("All documents"), False), (tr("This document"), True)])
        self.suggestions = QCheckBox(tr("Include suggestions"))
        self.status = plain.label("", "muted")
        self.findings: RowTable[Finding] = RowTable(tr("Findings"), RowModel([Column("", _message)]))
        columns: list[Column[Place]] = [
            Column(tr("Document"), lambda place: place.hit.document, 11),
            Column(tr("Context"), lambda place: place.hit),
            Column(tr("Label"), lambda place: labelled(place.mention), 10),
        ]
        self.places = RowTable(tr("Places"), RowModel(columns))
        again = button(tr("Check again"), self.renew_now)
        self.column.addLayout(row(self.scope, self.suggestions, self.status, None, again))
        body = QHBoxLayout()
        for table in (self.findings, self.places):
            table.setProperty("flat", True)
            table.horizontalHeader().hide()
            table.entered.connect(workspace.focus_text)
            body.addWidget(table)
        self.column.addLayout(body)
        self.setFocusProxy(self.findings)

        self.scope.activated.connect(self.renew_now)
        self.suggestions.toggled.connect(self.renew_now)
        self.findings.visited.connect(self._visit_finding)
        self.places.visited.connect(self._visit_place)
        workspace.changed.connect(self._follow)
        workspace.document_changed.connect(self._follow_document)

    def renew(self) -> None:
        sheet, suggestions = self.workspace.sheet, self.suggestions.isChecked()
        documents = [sheet.id] if sheet and self.scope.value else None

        def work(project: Project, progress: Progress) -> list[Finding]:
            return check_project(project, documents, suggestions=suggestions, progress=progress)

        self.status.setText(tr("Checking…"))
        self._began = time.monotonic()
        self._task.run(in_project(self.workspace.project, work), self._show)

    def hideEvent(self, event: QHideEvent) -> None:
        self.stale |= self._task.busy
        self._task.cancel()

    def _show(self, findings: list[Finding]) -> None:
        self._took = time.monotonic() - self._began
        count = tr("{n} finding|{n} findings", n=len(findings))
        self.status.setText(count if findings else tr("Nothing inconsistent was found."))
        if findings != self.findings.rows.rows:
            row = self.findings.row
            self.findings.rows.reset(findings)
            if row >= 0:
                self.findings.point_at(row)
            self._list_places()

    def _list_places(self) -> None:
        finding = self.findings.current
        self.places.rows.reset(finding.places if finding else ())

    def _visit_finding(self) -> None:
        self._list_places()
        self.places.step(1)

    def _visit_place(self) -> None:
        if place := self.places.current:
            self.workspace.go_to(place.hit.document, place.hit.span)

    def _follow(self, outcome: Outcome) -> None:
        if not (outcome.title or outcome.reloaded or self.suggestions.isChecked()):
            return
        if self._took < _QUICK_SECONDS or not self.isVisible():
            self.renew_soon()
        else:
            self.status.setText(tr("The project has changed since this check."))

    def _follow_document(self) -> None:
        if self.scope.value:
            self.renew_soon()
