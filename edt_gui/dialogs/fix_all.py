"""The preview of one fix at many spots, with a box to untick for each."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QHideEvent, QShortcut
from PySide6.QtWidgets import QCheckBox, QDialog, QLineEdit, QVBoxLayout

from edt_engine.document import Mention
from edt_engine.errors import EdtError
from edt_engine.project.everywhere import Doubt, Fix, MakeWord, Mark, Reject, Spot, fix_all, preview
from edt_engine.project.search import Hit, Query
from edt_gui import plain
from edt_gui.controls import Buttons, Choice, button, row
from edt_gui.feed import Feed
from edt_gui.row_table import Column, Index, Role, RowModel, RowTable
from edt_gui.tasks import Task, in_project
from edt_gui.textview.labels import labelled
from edt_gui.translation import error_text, later, tr
from edt_gui.workspace import Workspace

MOST_SPOTS = 2_000  # more cannot be looked through, and undoing them would hold up the window
_FEW_DOCUMENTS = 20  # are edited at once, and more in the background
_DOUBTS = {
    None: "",
    Doubt.DECIDED: later("decided otherwise"),
    Doubt.REJECTED: later("rejected here"),
    Doubt.REVIEWED: later("in reviewed text"),
    Doubt.IN_MENTION: later("part of a longer mention"),
    Doubt.IN_WORD: later("part of a longer word"),
}


def described(hit: Hit, mentions: Iterable[Mention]) -> str:
    """What is marked at a hit. A mention with other edges is given with its words."""
    context, origin = hit.before + hit.words + hit.after, hit.start - len(hit.before)
    parts = []
    for mention in mentions:
        words = (
            "" if mention.span == hit.span else context[max(mention.start - origin, 0) : mention.end - origin]
        )
        label = tr("{label}, suggested", label=labelled(mention)) if mention.suggested else labelled(mention)
        parts.append(f"{plain.isolated(words)} {label}".strip())
    return "; ".join(parts)


class _Spots(RowModel[Spot]):
    def __init__(self) -> None:
        super().__init__(
            [
                Column(tr("Document"), lambda spot: spot.hit.document, 20),
                Column(tr("Context"), lambda spot: spot.hit),
                Column(tr("Now"), lambda spot: described(spot.hit, spot.mentions), 24),
                Column(tr("Take care"), lambda spot: tr(_DOUBTS[spot.doubt]), 23),
            ]
        )
        self.overruled: dict[Hit, bool] = {}

    def is_ticked(self, spot: Spot) -> bool:
        return self.overruled.get(spot.hit, spot.doubt is None)

    def ticked(self) -> list[Hit]:
        return [spot.hit for spot in self.rows if self.is_ticked(spot)]

    def tick(self, rows: list[int], ticked: bool) -> None:
        if rows:
            self.overruled.update((self.rows[row].hit, ticked) for row in rows)
            self.dataChanged.emit(self.index(min(rows), 0), self.index(max(rows), 0))

    def flags(self, index: Index) -> Qt.ItemFlag:
        flags = super().flags(index)
        return flags | Qt.ItemFlag.ItemIsUserCheckable if index.column() == 0 else flags

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role == Role.CheckStateRole and index.column() == 0:
            return (
                Qt.CheckState.Checked if self.is_ticked(self.rows[index.row()]) else Qt.CheckState.Unchecked
            )
        return super().data(index, role)

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        if role != Role.CheckStateRole or index.column() != 0:
            return False
        self.tick([index.row()], Qt.CheckState(value) == Qt.CheckState.Checked)
        return True


class FixAllDialog(QDialog):
    def __init__(self, workspace: Workspace, query: Query, fix: Fix) -> None:
        super().__init__(workspace.window)
        self._workspace = workspace
        self._query = query
        self._note = ""
        self.setWindowTitle(tr("Fix all"))
        self.resize(1000, 520)
        self.feed: Feed[Spot] = Feed(self, self._receive, self._ended)
        self.spots = _Spots()
        self.table = RowTable(tr("Spots to fix"), self.spots)
        self.table.setSelectionMode(RowTable.SelectionMode.ExtendedSelection)

        scheme = workspace.project.scheme
        marks = [(tr("Mark as {type}", type=name), Mark(name)) for name in scheme.type_names]
        if not marks or (isinstance(fix, Mark) and fix.type is None):
            marks.append((tr("Mark as a mention"), Mark(None)))
        others = [(tr("Reject the mention"), Reject()), (tr("Make one word"), MakeWord())]
        self.fix = Choice(tr("What to do"), [*marks, *others])
        self.fix.choose(Mark(fix.type) if isinstance(fix, Mark) else type(fix)())
        levels = [(name, name) for name in scheme.level_names]
        self.level = Choice(tr("Level"), [(tr("Keep or guess the level"), None), *levels])
        self.level.choose(fix.level if isinstance(fix, Mark) else None)
        self.tag = QLineEdit(fix.pos or "" if isinstance(fix, MakeWord) else "", placeholderText=tr("POS"))
        self.tag.setAccessibleName(tr("POS"))
        self.tag.setFixedWidth(80)
        self.here = QCheckBox(tr("In this document only"))
        self.status = plain.label("", "muted")
        self.buttons = Buttons(self, tr("Fix all"))

        layout = QVBoxLayout(self)
        sought = plain.label(plain.one_line(query.text, 30), "strong")
        layout.addLayout(row(sought, self.fix, self.level, self.tag, None, self.here))
        layout.addWidget(self.table)
        ticks = button(tr("Tick all"), self._tick_all), button(tr("Untick all"), self._untick_all)
        layout.addLayout(row(*ticks, self.status, None, self.buttons))

        for signal in (self.fix.activated, self.level.activated, self.tag.textEdited, self.here.toggled):
            signal.connect(self._look)
        self.spots.dataChanged.connect(self._count)
        space = QShortcut("Space", self.table, context=Qt.ShortcutContext.WidgetShortcut)
        space.activated.connect(self._toggle_selected)
        self.table.setFocus()
        self._look()

    @property
    def chosen(self) -> Fix:
        fix: Fix = self.fix.value
        if isinstance(fix, Mark):
            return Mark(fix.type, self.level.value)
        return MakeWord(self.tag.text().strip() or None) if isinstance(fix, MakeWord) else fix

    def accept(self) -> None:
        workspace, hits = self._workspace, self.spots.ticked()
        edit, documents = fix_all(hits, self.chosen), len({hit.document for hit in hits})
        super().accept()

        def report(_: object) -> None:
            workspace.refresh()
            spots = tr("{n} spot|{n} spots", n=len(hits))
            places = tr("{n} document|{n} documents", n=documents)
            workspace.say(tr("Fixed {spots} in {documents}", spots=spots, documents=places))

        if documents > _FEW_DOCUMENTS:
            work = in_project(
                workspace.project, lambda own, progress: bool(own.apply(edit.watched(progress)))
            )
            Task(workspace.window, work, report, title=tr("Fix all"))
        elif workspace.apply(edit):
            report(None)

    def hideEvent(self, event: QHideEvent) -> None:
        self.feed.stop()

    def _look(self) -> None:
        fix, sheet = self.chosen, self._workspace.sheet
        self.level.setVisible(isinstance(fix, Mark) and self.level.count() > 1)
        self.tag.setVisible(isinstance(fix, MakeWord))
        query = replace(self._query, document=sheet.id if sheet and self.here.isChecked() else None)
        self.spots.reset()
        self._note = tr("Searching…")
        self.feed.start(preview(self._workspace.project, query, fix))
        self._count()

    def _receive(self, spots: list[Spot]) -> None:
        self.spots.extend(spots[: MOST_SPOTS - len(self.spots.rows)])
        if self.spots.rows and self.table.row < 0:
            self.table.point_at(0)
        if len(self.spots.rows) == MOST_SPOTS:
            self.feed.stop()
            self._note = tr("These are the first {n}. Fix them, then ask again.", n=MOST_SPOTS)
        self._count()

    def _ended(self, error: EdtError | None) -> None:
        hint = tr("Space ticks and unticks.") if self.spots.rows else tr("There is nothing left to change.")
        self._note = error_text(error) if error else hint
        self._count()

    def _count(self) -> None:
        ticked = len(self.spots.ticked())
        count = tr("{ticked} of {all} ticked.", ticked=ticked, all=len(self.spots.rows))
        self.status.setText(f"{count} {self._note}" if self.spots.rows else self._note)
        self.buttons.go.setText(tr("Fix {n} spot|Fix {n} spots", n=ticked))
        self.buttons.go.setEnabled(bool(ticked) and not self.feed.running)

    def _toggle_selected(self) -> None:
        if spot := self.table.current:
            rows = [index.row() for index in self.table.selectionModel().selectedRows()] or [self.table.row]
            self.spots.tick(rows, not self.spots.is_ticked(spot))

    def _tick_all(self) -> None:
        self.spots.tick(list(range(len(self.spots.rows))), True)

    def _untick_all(self) -> None:
        self.spots.tick(list(range(len(self.spots.rows))), False)
