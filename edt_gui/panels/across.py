"""The entities of the whole project, each with its chains in the documents."""

import time
from collections.abc import Callable
from typing import TypeVar

from PySide6.QtCore import QItemSelection, QItemSelectionModel, QTimer
from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QHBoxLayout, QLineEdit, QProgressBar, QSizePolicy

from edt_engine.errors import EdtError
from edt_engine.project import Outcome, across
from edt_engine.project.across import Chain, Decision, Group
from edt_gui import plain
from edt_gui.controls import Choice, button, row
from edt_gui.panels.lazy import LazyPanel
from edt_gui.row_table import Column, RowModel, RowTable
from edt_gui.tasks import LatestTask, Task, in_project
from edt_gui.translation import error_text, later, tr
from edt_gui.workspace import Workspace

T = TypeVar("T")

_QUICK_SECONDS = 1.0  # a scan that takes longer is not repeated after every edit in the text
_FEW_CHAINS = 20  # more are stored in the background
_VIEWS: dict[str, Callable[[Group], object]] = {
    later("Shared"): lambda group: group.documents > 1 or group.id,
    later("To confirm"): lambda group: group.suggested,
    later("Confirmed"): lambda group: group.id,
    later("All names"): lambda group: True,
}


def _state(group: Group) -> str:
    if group.id is None:
        return tr("Suggested") if group.suggested else ""
    return tr("{n} to confirm", n=group.suggested) if group.suggested else tr("Confirmed")


def _selected(table: RowTable[T]) -> list[T]:
    rows = sorted(index.row() for index in table.selectionModel().selectedRows())
    return [table.rows.rows[number] for number in rows]


def _select(table: RowTable[T], rows: list[int]) -> None:
    selection, flags = QItemSelection(), QItemSelectionModel.SelectionFlag
    for number in rows:
        selection.select(table.rows.index(number, 0), table.rows.index(number, 0))
    table.selectionModel().select(selection, flags.ClearAndSelect | flags.Rows)


class AcrossPanel(LazyPanel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, delay=400)
        self.groups: list[Group] = []
        self._scanner = across.Scanner()
        self._task = LatestTask(self)
        self._began = self._took = 0.0
        self._overtaken = False  # whether the project changed during the scan
        self._decided = False  # whether the list has yet to show a decision made in it
        self._ticker = QTimer(self, interval=200)

        self.filter = QLineEdit(placeholderText=tr("Filter"), clearButtonEnabled=True)
        self.filter.setAccessibleName(tr("Filter"))
        self.filter.setFixedWidth(110)
        self.view = Choice(tr("Entities"), [(tr(title), test) for title, test in _VIEWS.items()])
        self.status = plain.label("", "muted")
        self.status.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.bar = QProgressBar(textVisible=False)
        self.bar.setAccessibleName(tr("Scanning…"))
        self.bar.setFixedSize(160, 8)
        self.buttons = {
            "scan": button(tr("Scan"), self.renew_now),
            "cancel": button(tr("Cancel"), self._cancel),
            "confirm": button(tr("Confirm"), self._confirm),
            "merge": button(tr("Merge"), self._merge),
            "rename": button(tr("Name…"), self._rename),
            "split": button(tr("Split off"), self._split),
            "unconfirm": button(tr("Unconfirm"), self._unconfirm),
        }
        for name, tip in (
            ("confirm", tr("All the chains of each selected entity are that entity.")),
            ("merge", tr("The selected entities are one. This confirms all their chains.")),
            ("split", tr("The selected chains are another entity. If all are selected, each is its own.")),
            ("unconfirm", tr("Take the id off the selected chains.")),
        ):
            self.buttons[name].setToolTip(plain.tooltip(tip))
        entities: list[Column[Group]] = [
            Column(tr("Entity"), lambda group: group.name),
            Column(tr("Type"), lambda group: group.type or "", 6),
            Column(tr("Docs"), lambda group: str(group.documents), 6),
            Column(tr("State"), _state, 13),
        ]
        chains: list[Column[Chain]] = [
            Column("", lambda chain: "✓" if chain.global_id else "?", 3),
            Column(tr("Document"), lambda chain: chain.document, 18),
            Column(tr("Context"), lambda chain: chain.hit),
        ]
        self.entities = RowTable(tr("Entities"), RowModel(entities))
        self.chains = RowTable(tr("Chains"), RowModel(chains))
        top = row(self.filter, self.view, self.status, self.bar, *self.buttons.values())
        top.setStretchFactor(self.status, 1)
        body = QHBoxLayout()
        for table, stretch in ((self.entities, 2), (self.chains, 3)):
            table.setProperty("flat", True)
            table.setSelectionMode(RowTable.SelectionMode.ExtendedSelection)
            table.setMinimumHeight(8 * table.verticalHeader().defaultSectionSize())
            body.addWidget(table, stretch)
        self.column.addLayout(top)
        self.column.addLayout(body, 1)
        self.setFocusProxy(self.entities)

        self._ticker.timeout.connect(self._show_progress)
        self.filter.textChanged.connect(self._list)
        self.view.currentIndexChanged.connect(self._list)
        self.entities.selectionModel().selectionChanged.connect(self._list_chains)
        self.chains.selectionModel().selectionChanged.connect(self._enable)
        self.entities.entered.connect(self._enter)
        self.chains.visited.connect(self._visit)
        self.chains.entered.connect(workspace.focus_text)
        workspace.changed.connect(self._follow)
        self._set_waiting(False)
        self._enable()

    # Scanning

    def renew(self) -> None:
        self._stop()
        self._began, self._overtaken = time.monotonic(), False
        self._task.run(in_project(self.workspace.project, self._scanner.scan), self._show, failed=self._fail)
        self._ticker.start()
        self.buttons["scan"].hide()
        self._enable()

    def hideEvent(self, event: QHideEvent) -> None:
        self.stale |= self._task.busy
        self._stop()

    def _stop(self) -> None:
        self._task.cancel()
        self._ticker.stop()
        self._set_waiting(False)

    def _cancel(self) -> None:
        self._stop()
        self._took = _QUICK_SECONDS
        self._ask_for_scan(tr("Cancelled"))

    def _fail(self, error: EdtError) -> None:
        self._stop()
        self._ask_for_scan(tr("Out of date"))
        self.workspace.say(error_text(error), refusal=True)

    def _ask_for_scan(self, why: str) -> None:
        self.status.setText(why)
        self.buttons["scan"].show()

    def _show_progress(self) -> None:
        if not self.groups or time.monotonic() - self._began > _QUICK_SECONDS:
            self.status.setText(tr("Scanning…"))
            self.bar.setValue(int(self._task.share * 100))
            self._set_waiting(True)

    def _set_waiting(self, waiting: bool) -> None:
        """The progress takes the place of the buttons, as a small screen has no room for both."""
        for name in self.buttons.keys() - {"scan", "cancel"}:
            self.buttons[name].setVisible(not waiting)
        self.bar.setVisible(waiting)
        self.buttons["cancel"].setVisible(waiting)

    def _follow(self, outcome: Outcome) -> None:
        if outcome.title in across.TITLES:
            self._decided = True
            self._enable()
            self.renew_soon()
        elif self._took < _QUICK_SECONDS or not self.isVisible():
            self.renew_soon()
        elif self._task.busy:
            self._overtaken = True
        else:
            self._ask_for_scan(tr("Out of date"))

    # The lists

    def _show(self, groups: list[Group]) -> None:
        self._took = time.monotonic() - self._began
        self._stop()
        self.groups, self._decided = groups, False
        self._list()
        if self._overtaken:
            self._ask_for_scan(tr("Out of date"))

    def _list(self) -> None:
        """The selection stays with its chains, or else at its row."""
        earlier, at = _selected(self.entities), self.entities.row
        picked = {chain.place for chain in _selected(self.chains)}
        wanted, words = self.view.value, self.filter.text().strip().casefold()
        groups = [group for group in self.groups if wanted(group) and (not words or _holds(group, words))]
        scrolled = self.entities.verticalScrollBar().value()
        self.entities.rows.reset(groups)
        self.entities.verticalScrollBar().setValue(scrolled)
        place = earlier[0].chains[0].place if earlier else None
        self.entities.point_at(next((n for n, g in enumerate(groups) if g.chains[0].place == place), at))
        _select(self.entities, [self.entities.row] if groups else [])
        self._list_chains()
        _select(self.chains, [n for n, chain in enumerate(self.chains.rows.rows) if chain.place in picked])
        count = tr("{n} entity|{n} entities", n=len(groups))
        self.status.setText(count if groups else tr("No entities"))

    def _list_chains(self) -> None:
        groups = _selected(self.entities)
        self.chains.rows.reset([chain for group in groups for chain in group.chains])
        self._enable()

    def _enable(self) -> None:
        groups = [] if self._decided else _selected(self.entities)
        chains = _selected(self.chains) if len(groups) == 1 else []
        for name, enabled in {
            "confirm": any(group.suggested or not group.id for group in groups),
            "merge": len(groups) > 1,
            "rename": len(groups) == 1,
            "split": bool(chains) and len(groups[0].chains) > 1,
            "unconfirm": any(chain.global_id for chain in chains),
        }.items():
            self.buttons[name].setEnabled(enabled)

    def _enter(self) -> None:
        self.chains.setFocus()
        self.chains.point_at(0)
        self._visit()

    def _visit(self) -> None:
        if chain := self.chains.current:
            self.workspace.go_to(chain.document, chain.hit.span)

    # Deciding

    def _confirm(self) -> None:
        self._decide(across.confirm(_selected(self.entities)))

    def _merge(self) -> None:
        self._decide(across.merge(_selected(self.entities), self.groups))

    def _split(self) -> None:
        self._decide(across.split(_selected(self.entities)[0], _selected(self.chains)))

    def _unconfirm(self) -> None:
        self._decide(across.unconfirm(_selected(self.entities)[0], _selected(self.chains)))

    def _rename(self) -> None:
        [group] = _selected(self.entities)
        prompt = tr("Its name in all documents") if group.id else tr("Confirm this entity, and name it")
        plain.ask_text(self, prompt, group.name, lambda name: self._decide(across.rename(group, name)))

    def _decide(self, decision: Decision) -> None:
        workspace = self.workspace

        def stored(_: object) -> None:
            workspace.refresh()
            self._decided = True
            self.renew_now()

        def failed(error: EdtError) -> None:
            workspace.say(error_text(error), refusal=True)
            self.renew_now()

        self.entities.setFocus()
        if len(decision.edits) > _FEW_CHAINS:
            work = in_project(
                workspace.project, lambda own, progress: bool(own.apply(decision.watched(progress)))
            )
            Task(workspace.window, work, stored, title=tr(decision.title), failed=failed)
        else:
            workspace.apply(decision)
            self.renew_now()


def _holds(group: Group, words: str) -> bool:
    if words in group.name.casefold() or words == (group.id or "").casefold():
        return True
    return any(words in chain.name.string.casefold() for chain in group.chains)
