"""The annotator's edits, the newest first: go to the place of one, or back to before it."""

import time

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QHBoxLayout, QVBoxLayout

from edt_engine.errors import EdtError
from edt_engine.project import LogEntry
from edt_engine.project.history import document_of, retrace
from edt_gui.controls import button
from edt_gui.panels.lazy import LazyPanel
from edt_gui.row_table import Column, RowModel, RowTable
from edt_gui.translation import error_text, tr
from edt_gui.workspace import Workspace

_PAGE = 200


def _when(entry: LogEntry) -> str:
    then = time.localtime(entry.time)
    return time.strftime("%H:%M:%S" if then[:3] == time.localtime()[:3] else "%Y-%m-%d %H:%M", then)


def _title(entry: LogEntry) -> str:
    return tr("{title} (undone)", title=tr(entry.title)) if entry.undone else tr(entry.title)


class HistoryPanel(LazyPanel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, delay=150)
        self._limit = _PAGE
        columns: list[Column[LogEntry]] = [
            Column(tr("Edit"), _title, 28),
            Column(tr("Of"), lambda entry: entry.detail),
            Column(tr("Document"), lambda entry: document_of(workspace.project, entry) or "", 22),
            Column(tr("Time"), _when, 16),
        ]
        self.table = RowTable(tr("History"), RowModel(columns, muted=lambda entry: entry.undone))
        self.table.setProperty("flat", True)
        self.table.horizontalHeader().hide()
        self.retrace = button("", self._retrace)
        self.older = button(tr("Show older"), self._show_older)
        buttons = QVBoxLayout()
        buttons.addWidget(self.retrace)
        buttons.addWidget(self.older)
        buttons.addStretch()
        body = QHBoxLayout()
        body.addWidget(self.table)
        body.addLayout(buttons)
        self.column.addLayout(body)
        self.setFocusProxy(self.table)
        self.table.visited.connect(self._visit)
        self.table.entered.connect(workspace.focus_text)
        workspace.changed.connect(self.renew_soon)

    def renew(self) -> None:
        entries, before = self.workspace.project.history(self._limit), self.table.current
        if entries != self.table.rows.rows:
            self.table.rows.reset(entries)
            self.table.point_at(next((n for n, e in enumerate(entries) if before and e.id == before.id), 0))
        self.older.setVisible(len(entries) == self._limit)
        self._name_button()

    def _name_button(self) -> None:
        entry = self.table.current
        self.retrace.setEnabled(entry is not None)
        self.retrace.setText(tr("Redo up to here") if entry and entry.undone else tr("Undo from here on"))

    def _visit(self) -> None:
        self._name_button()
        entry = self.table.current
        if entry and (document := document_of(self.workspace.project, entry)):
            self.workspace.go_to(document)
            sheet, at = self.workspace.open_sheet, entry.position
            if at is not None:
                end = at + len(entry.detail) if sheet.text.startswith(entry.detail, at) else at
                self.workspace.go_to(document, (at, end))

    def _retrace(self) -> None:
        self.catch_up()
        entry = self.table.current
        if entry is None:
            return
        QApplication.setOverrideCursor(Qt.CursorShape.WaitCursor)
        try:
            steps = retrace(self.workspace.project, entry)
            undid, redid = (
                tr("Undid {n} edit|Undid {n} edits", n=steps),
                tr("Redid {n} edit|Redid {n} edits", n=steps),
            )
            self.workspace.say(redid if entry.undone else undid)
        except EdtError as error:
            self.workspace.say(error_text(error), refusal=True)
        finally:
            QApplication.restoreOverrideCursor()
        self.renew_now()

    def _show_older(self) -> None:
        self._limit *= 5
        self.renew_now()
