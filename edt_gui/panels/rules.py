"""The project's rules in words: find one, see its cases, and switch it off, pin, move or edit it."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QLineEdit, QMenu, QPushButton, QSplitter

from edt_engine.errors import EdtError
from edt_engine.pipeline.rulebook import STRING_RULES, Key, Line
from edt_engine.project import Outcome, edits
from edt_engine.project.rule_effects import cases_of, preview
from edt_engine.project.rule_list import RuleRow, list_rules, move
from edt_gui import plain
from edt_gui.actions.explaining import RULE_ACTIONS, write_rule
from edt_gui.controls import Choice, button, row
from edt_gui.panels.cases import CaseList
from edt_gui.panels.lazy import LazyPanel
from edt_gui.row_table import Column, RowModel, RowTable
from edt_gui.rule_words import record
from edt_gui.tasks import LatestTask, in_project
from edt_gui.translation import error_text, language, later, tr
from edt_gui.workspace import Workspace

_SCOPES: dict[str, Callable[[RuleRow], bool]] = {
    later("This project's"): lambda row: not row.inherited or row.off or row.kept,
    later("Without strings"): lambda row: row.line.stage != STRING_RULES and not row.inherited,
    later("Pinned or written"): lambda row: row.kept,
    later("Switched off"): lambda row: row.off,
    later("The starter's"): lambda row: row.inherited,
}


class RulesPanel(LazyPanel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, delay=50)
        self._rules: list[RuleRow] = []
        self._task = LatestTask(self)
        self._wanted: Key | None = None  # the rule to point at when the list is renewed
        self._cased: Key | None = None  # the one whose cases are listed
        self.search = QLineEdit(placeholderText=tr("Search rules"), clearButtonEnabled=True)
        self.search.setAccessibleName(tr("Search rules"))
        self.scope = Choice(tr("Which rules"), [(tr(title), test) for title, test in _SCOPES.items()])
        self.switch = button(tr("Switch off"), self._switch)
        self.pin = button(tr("Pin"), self._pin)
        self.earlier, self.later = (
            button(sign, partial(self._move, by)) for sign, by in (("↑", -1), ("↓", 1))
        )
        for mover, name in ((self.earlier, tr("Act earlier")), (self.later, tr("Act later"))):
            mover.setToolTip(name)
            mover.setAccessibleName(name)
            mover.setFixedWidth(2 * self.fontMetrics().height())
        self.edit = button(tr("Edit…"), self._edit)
        self.with_cases = button(tr("Cases"), self._renew_cases)
        self.with_cases.setCheckable(True)
        buttons = (self.with_cases, self.switch, self.pin, self.earlier, self.later, self.edit, self._more())
        self.column.addLayout(row(self.search, self.scope, *buttons))

        columns: list[Column[RuleRow]] = [
            Column(tr("No."), lambda rule: str(rule.number or ""), 5),
            Column(tr("Rule"), lambda rule: rule.text),
            Column(tr("State"), self._state, 9),
            Column(tr("Record"), record, 18),
        ]
        self.table = RowTable(tr("Rules"), RowModel(columns, muted=lambda rule: rule.off))
        self.table.horizontalHeader().hide()
        self.cases = CaseList(workspace)
        self.cases.hide()
        self.status = plain.label("", "muted", wrap=True)  # the current rule in full
        body = QSplitter(Qt.Orientation.Horizontal, childrenCollapsible=False)
        body.addWidget(self.table)
        body.addWidget(self.cases)
        body.setSizes([400, 600])
        self.column.addWidget(body, 1)
        self.column.addWidget(self.status)
        self.status.setMargin(2)
        for table in (self.table, self.cases.table):
            table.setProperty("flat", True)
        self.setFocusProxy(self.table)

        self.search.textChanged.connect(self._filter)
        self.scope.activated.connect(self._filter)
        self.table.visited.connect(self._visit)
        self.table.entered.connect(self._edit)
        self.cases.table.entered.connect(workspace.focus_text)
        workspace.changed.connect(self._follow)
        workspace.engine.retrained.connect(self.renew_soon)
        self._visit()

    def renew(self) -> None:
        locale = language()
        work = in_project(self.workspace.project, lambda project, _: list_rules(project, locale))
        self._task.run(work, self._show, failed=self._fail)

    def hideEvent(self, event: QHideEvent) -> None:
        self.cases.clear()
        self._cased, self.stale = None, True

    def show_cases(self, line: Line) -> None:
        """Also of a string that was decided too lately to be listed."""
        self.search.clear()
        self.with_cases.setChecked(True)
        self.point_at(line)
        self._list_cases(line)

    def point_at(self, line: Line) -> None:
        self._wanted = line.key
        self.renew_now()

    def _more(self) -> QPushButton:
        more, menu = QPushButton(tr("More")), QMenu(self)
        for action in RULE_ACTIONS:
            menu.addAction(tr(action.title)).triggered.connect(partial(self._run, action.run))
        menu.addSeparator()
        self.try_switch = menu.addAction(tr("Preview switching it off or on"))
        self.try_switch.triggered.connect(self._preview_switch)
        more.setMenu(menu)
        return more

    def _run(self, run: Callable[[Workspace], object], *_: object) -> None:
        run(self.workspace)

    def _state(self, rule: RuleRow) -> str:
        if rule.off:
            return tr("off")
        if rule.kept:
            return tr("written") if rule.line.rule.is_written else tr("pinned")
        if rule.inherited:
            return tr("starter")
        return tr("new") if rule.id in self.workspace.engine.new_rules else ""

    def _follow(self, outcome: Outcome) -> None:
        if outcome.settings:
            self.renew_soon()

    def _fail(self, error: EdtError) -> None:
        self.status.setText(error_text(error))

    def _show(self, rules: list[RuleRow]) -> None:
        self._rules = rules
        wanted = next((rule for rule in rules if rule.line.key == self._wanted), None)
        if wanted and not self.scope.value(wanted):
            self.scope.choose(next(test for test in self.scope.values if test(wanted)))
        self._filter()

    def _filter(self) -> None:
        words, current = self.search.text().casefold().split(), self.table.current
        shown = [r for r in self._rules if self.scope.value(r) and all(w in r.text.casefold() for w in words)]
        key, number = self._wanted or (current and current.line.key), self.table.row
        found = next((n for n, rule in enumerate(shown) if rule.line.key == key), None)
        unlisted = self._wanted is not None and found is None
        self._wanted = None
        if shown != self.table.rows.rows or unlisted:
            self.table.rows.reset(shown)
        if not unlisted:
            self.table.point_at(number if found is None else found)
        none_yet = tr(
            "No rules yet. They are learned from your corrections, or you can write one under More."
        )
        self.status.setText("" if shown else tr("No rule matches.") if self._rules else none_yet)
        self._visit()

    def _visit(self) -> None:
        rule = self.table.current
        if rule:
            self.status.setText(plain.one_line(rule.text, 300))
        for control in (self.switch, self.edit, self.try_switch):
            control.setEnabled(rule is not None)
        self.pin.setEnabled(rule is not None and (rule.kept or not rule.inherited))
        self.earlier.setEnabled(bool(rule and move(self._rules, rule, -1)))
        self.later.setEnabled(bool(rule and move(self._rules, rule, 1)))
        self.switch.setText(tr("Switch on") if rule and rule.off else tr("Switch off"))
        released = tr("Delete") if rule and rule.line.rule.is_written else tr("Unpin")
        self.pin.setText(released if rule and rule.kept else tr("Pin"))
        if rule and rule.line.key != self._cased and self.with_cases.isChecked():
            self._list_cases(rule.line)

    def _renew_cases(self) -> None:
        self.cases.clear()
        self._cased = None
        self._show_pane()
        self._visit()

    def _show_pane(self) -> None:
        self.cases.setVisible(self.with_cases.isChecked())
        self.table.setColumnHidden(3, self.with_cases.isChecked())

    def _list_cases(self, line: Line) -> None:
        self._cased = line.key
        self._show_pane()
        self.cases.search(lambda project, progress: cases_of(project, line, progress))

    def _preview_switch(self) -> None:
        if rule := self.table.current:
            book = self.workspace.project.settings.rulebook.switched(rule.line, on=rule.off)
            self._cased = rule.line.key
            self.with_cases.setChecked(True)
            self._show_pane()
            self.cases.search(lambda project, progress: preview(project, book, progress))

    def _apply(self, edit: edits.Edit | None) -> None:
        if edit is not None and self.workspace.apply(edit):
            self.renew_now()

    def _switch(self) -> None:
        if rule := self.table.current:
            self._apply((edits.SwitchOnRule if rule.off else edits.SwitchOffRule)(rule.line))

    def _pin(self) -> None:
        if rule := self.table.current:
            self._apply((edits.ReleaseRule if rule.kept else edits.PinRule)(rule.line))

    def _move(self, by: int, *_: object) -> None:
        if rule := self.table.current:
            self._apply(move(self._rules, rule, by))

    def _edit(self) -> None:
        if rule := self.table.current:
            write_rule(self.workspace, rule.line)
