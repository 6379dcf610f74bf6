"""The project's models, the newest first: how each scored, which rules changed, and the way back to it."""

import time
from typing import Any

from PySide6.QtWidgets import QHBoxLayout, QPlainTextEdit, QVBoxLayout

from edt_engine.project import Outcome, edits
from edt_engine.store import ModelRow
from edt_gui import translation
from edt_gui.controls import button
from edt_gui.panels.lazy import LazyPanel
from edt_gui.row_table import Column, RowModel, RowTable
from edt_gui.translation import tr
from edt_gui.workspace import Workspace


class ModelsPanel(LazyPanel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, delay=150)
        self._in_use: int | None = None
        columns: list[Column[ModelRow]] = [
            Column(tr("Model"), self._title),
            Column(tr("Time"), lambda row: time.strftime("%m-%d %H:%M", time.localtime(row.time)), 12),
            Column(tr("Characters"), lambda row: f"{row.summary.get('reviewed', 0):,}", 11),
            Column(tr("Work left"), lambda row: _score(row, "work_left"), 13),
            Column(tr("Mention F"), lambda row: _score(row, "mention_f"), 13),
            Column(tr("Rules"), _rule_counts, 11),
        ]
        self.table = RowTable(tr("Models"), RowModel(columns, muted=_is_turned_down))
        self.table.setProperty("flat", True)
        self.details = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self.details.setAccessibleName(tr("Scores and changed rules"))
        self.restore = button(tr("Restore"), self._restore)
        side = QVBoxLayout()
        side.addWidget(self.details)
        side.addWidget(self.restore)
        body = QHBoxLayout()
        body.addWidget(self.table, 2)
        body.addLayout(side, 1)
        self.column.addLayout(body)
        self.setFocusProxy(self.table)
        self.table.visited.connect(self._describe)
        self.table.entered.connect(self._restore)
        workspace.changed.connect(self._follow)
        workspace.engine.retrained.connect(self.renew_soon)

    def renew(self) -> None:
        project, before = self.workspace.project, self.table.current
        at_top = before is None or before == self.table.rows.rows[0]
        rows = project.models.history()
        self._in_use = project.settings.model
        self.table.rows.reset(rows)
        self.table.point_at(0 if at_top else next((n for n, row in enumerate(rows) if row == before), 0))
        self._describe()

    def _follow(self, outcome: Outcome) -> None:
        if outcome.settings:
            self.renew_soon()

    def _title(self, row: ModelRow) -> str:
        number = row.summary["number"]
        if row.id == self._in_use:
            return tr("{number}, in use", number=number)
        return tr("{number}, not adopted", number=number) if _is_turned_down(row) else str(number)

    def _describe(self) -> None:
        row = self.table.current
        self.restore.setEnabled(row is not None and row.id != self._in_use)
        lines = _account(row.summary) if row else [tr("No model has been trained in this project yet.")]
        self.details.setPlainText("\n".join(lines))

    def _restore(self) -> None:
        row = self.table.current
        if row is not None and self.workspace.apply(edits.RestoreModel(row.id)):
            self.workspace.say(tr("Model {number} is in use again.", number=row.summary["number"]))
            self.renew_now()


def _is_turned_down(row: ModelRow) -> bool:
    return not row.summary.get("adopted", True)


def _score(row: ModelRow, name: str) -> str:
    """The model before it, then this one, on the same text."""
    both = (row.summary.get(key) for key in ("marks_before", "marks"))
    return " → ".join(f"{marks[name]:.1f}" for marks in both if marks) or "–"


def _rule_counts(row: ModelRow) -> str:
    came, went = (row.summary.get(key, {}).get("count", 0) for key in ("came", "went"))
    return f"+{came} −{went}"


def _account(summary: dict[str, Any]) -> list[str]:
    if marks := summary.get("marks"):
        lines = [tr("Scored on {n} reviewed characters that were held out.", n=marks["characters"])]
    else:
        lines = [tr("Not scored: too little text was reviewed to hold any out.")]
    for sign, key in (("+", "came"), ("−", "went")):
        rules = summary.get(key, {})
        texts = rules.get(translation.language(), ())
        lines += [f"{sign} {text}" for text in texts]
        if more := rules.get("count", 0) - len(texts):
            lines.append(f"{sign} {tr('and {n} more', n=more)}")
    return lines
