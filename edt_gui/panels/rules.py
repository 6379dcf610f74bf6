"""The rules that the engine has learned, in words."""

from PySide6.QtCore import QRect
from PySide6.QtGui import QPainter, QShowEvent
from PySide6.QtWidgets import QCheckBox, QHBoxLayout, QVBoxLayout, QWidget

from edt_engine.errors import EdtError
from edt_engine.pipeline import RuleEntry
from edt_engine.project import Annotated, Outcome
from edt_gui import plain
from edt_gui.panels.row_list import RIGHT, RowList, write
from edt_gui.theme import Theme
from edt_gui.translation import error_text, language, tr
from edt_gui.workspace import Workspace


class RuleList(RowList[RuleEntry]):
    new: frozenset[str] = frozenset()

    def words(self, row: RuleEntry) -> str:
        return f"{self._origin(row)} {row.text}\n{tr(row.stage)} · {_record(row)}".lstrip()

    def paint_row(self, painter: QPainter, rect: QRect, row: RuleEntry, theme: Theme) -> None:
        write(painter, rect, self._origin(row), theme.muted if row.inherited else theme.good)
        taken = write(painter, rect, _record(row), theme.muted, RIGHT)
        indent = painter.fontMetrics().horizontalAdvance(tr("starter")) + 12
        write(painter, rect.adjusted(indent, 0, -taken - 12, 0), plain.one_line(row.text, 400), theme.text)

    def _origin(self, row: RuleEntry) -> str:
        return tr("starter") if row.inherited else tr("new") if row.id in self.new else ""


def _record(rule: RuleEntry) -> str:
    return tr("fixed {fixed}, broke {broke}", fixed=rule.fixed, broke=rule.broke)


class RulesPanel(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._count = plain.label(role="muted")
        self._inherited = QCheckBox(tr("Show the starter's rules too"))
        self.list = RuleList(tr("Rules"), lines=0.9)
        top = QHBoxLayout()
        top.setContentsMargins(13, 4, 8, 0)
        top.addWidget(self._count, 1)
        top.addWidget(self._inherited)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(2)
        layout.addLayout(top)
        layout.addWidget(self.list)
        self._inherited.toggled.connect(self._load)
        workspace.changed.connect(self._follow)
        workspace.engine.retrained.connect(self._retrained)

    def showEvent(self, event: QShowEvent) -> None:
        self._load()

    def _follow(self, outcome: Outcome) -> None:
        if outcome.settings and self.isVisible():
            self._load()

    def _retrained(self, result: Annotated) -> None:
        if self.isVisible():
            self._load()

    def _load(self) -> None:
        """The new ones come first; the rest are in the order in which they act."""
        try:
            rules = self._workspace.project.rules(language())
        except EdtError as error:
            self._count.setText(error_text(error))
            return
        self.list.new = new = self._workspace.engine.new_rules
        own = sum(not rule.inherited for rule in rules)
        shown = [rule for rule in rules if self._inherited.isChecked() or not rule.inherited]
        self.list.set_rows(sorted(shown, key=lambda rule: rule.inherited or rule.id not in new))
        self._count.setText(
            tr("{n} rule learned from this project|{n} rules learned from this project", n=own)
            if own
            else tr("No rules yet. Correct some suggestions, then press Retrain.")
        )
