"""The list of documents, with how far each is reviewed."""

import re
from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QItemSelectionModel, QModelIndex, QPoint, QPointF, QRect, QRectF, Qt
from PySide6.QtGui import QColor, QPainter
from PySide6.QtWidgets import QApplication, QVBoxLayout, QWidget

from edt_engine.project import SYSTEM, DocumentInfo, Outcome
from edt_gui import plain
from edt_gui.panels.list_header import ListHeader
from edt_gui.panels.row_list import RowList, write
from edt_gui.textview.scene import paint_tick
from edt_gui.theme import Theme, faded
from edt_gui.translation import later, tr
from edt_gui.workspace import Workspace

_ORDERS = {
    "import": later("In the order of import"),
    "name": later("By name"),
    "progress": later("Least reviewed first"),
    "length": later("Shortest first"),
}
_SORT_KEYS: dict[str, Callable[[DocumentInfo], Any]] = {
    "name": lambda info: _naturally(info.id),
    "progress": lambda info: (info.finished, info.progress),
    "length": lambda info: info.length,
}


class DocumentList(RowList[DocumentInfo]):
    def words(self, row: DocumentInfo) -> str:
        state = tr("finished") if row.finished else tr("{share:.0%} reviewed", share=row.progress)
        lines = [row.id, f"{tr('{n} character|{n} characters', n=row.length)} · {state}"]
        if row.source.startswith(SYSTEM):
            lines.append(tr("Suggestions by “{name}”", name=row.source.removeprefix(SYSTEM)))
        return "\n".join(lines)

    def paint_row(self, painter: QPainter, rect: QRect, row: DocumentInfo, theme: Theme) -> None:
        write(painter, rect.adjusted(0, 1, -18 * row.finished, -10), plain.one_line(row.id), theme.text)
        if row.finished:
            paint_tick(painter, QPointF(rect.right() - 6, rect.center().y() - 3), theme.good)
        bar = QRectF(rect.left(), rect.bottom() - 8, rect.width(), 4)
        painter.setPen(Qt.PenStyle.NoPen)
        for share, colour in ((1.0, faded(theme.muted, 0.25)), (row.progress, QColor(theme.good))):
            painter.setBrush(colour)
            painter.drawRoundedRect(QRectF(bar.x(), bar.y(), bar.width() * share, bar.height()), 2, 2)


class DocumentsPanel(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._all = workspace.project.listing()
        self._places: dict[str, int] = {}  # in `_all`
        self._numbers: dict[str, int] = {}  # in the list as it is shown
        self.header = ListHeader(workspace, tr("Documents"), "document-order", _ORDERS)
        self.header.menu.addSeparator()
        self._hide_finished = self.header.menu.addAction(tr("Hide finished documents"))
        self._hide_finished.setCheckable(True)
        self._only_mine = self.header.menu.addAction(tr("Only those assigned to me"))
        self._only_mine.setCheckable(True)
        self._only_mine.setChecked(any(info.assigned for info in self._all))
        self.list = DocumentList(tr("Documents"), lines=1.75)
        self.list.setSelectionMode(DocumentList.SelectionMode.ExtendedSelection)
        self.list.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self._total = plain.label(role="muted")
        self._total.setContentsMargins(13, 4, 4, 6)
        self.setFocusProxy(self.list)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(2)
        for widget in (self.header, self.list, self._total):
            layout.addWidget(widget)

        self.header.changed.connect(self._arrange)
        self.header.entered.connect(self._open_first)
        self._hide_finished.toggled.connect(self._arrange)
        self._only_mine.toggled.connect(self._arrange)
        self.list.pressed.connect(self._pressed)
        self.list.activated.connect(self._open)
        self.list.customContextMenuRequested.connect(self._show_menu)
        workspace.changed.connect(self._follow)
        workspace.document_changed.connect(self._mark_open)
        self._arrange()

    def begin_filter(self) -> None:
        self.header.begin_filter()

    def chosen(self) -> list[str]:
        return [self.list.rows[index.row()].id for index in self.list.selectedIndexes()]

    def has(self, document: str) -> bool:
        return document in self._places

    def neighbour(self, direction: int, *, unfinished: bool = False) -> str | None:
        """In the list as it is shown. The search for an unfinished one goes round."""
        rows, sheet = self.list.rows, self._workspace.sheet
        here = self._numbers.get(sheet.id, -1) if sheet else -1
        if unfinished:
            return next((r.id for r in (*rows[here + 1 :], *rows[: max(here, 0)]) if not r.finished), None)
        return rows[here + direction].id if 0 <= here + direction < len(rows) else None

    def _follow(self, outcome: Outcome) -> None:
        if outcome.listing:
            listing = self._workspace.project.listing()
            if listing != self._all:
                self._all = listing
                self._arrange()
            return
        for sheet in outcome.entities:
            if (place := self._places.get(sheet.id)) is None:
                continue
            old = self._all[place]
            self._all[place] = new = old._replace(progress=sheet.owner.progress, finished=sheet.finished)
            if new.finished != old.finished:
                self._arrange()
            elif new != old and sheet.id in self._numbers:
                # Not sorted anew: the document that is being worked on keeps its place.
                rows = list(self.list.rows)
                rows[self._numbers[sheet.id]] = new
                self.list.set_rows(rows)

    def _arrange(self) -> None:
        wanted, hide = self.header.wanted, self._hide_finished.isChecked()
        rows = [info for info in self._all if wanted in info.id.casefold() and not (hide and info.finished)]
        if self._only_mine.isChecked():
            rows = [info for info in rows if info.assigned]
        if self.header.order in _SORT_KEYS:
            rows.sort(key=_SORT_KEYS[self.header.order])
        self._places = {info.id: place for place, info in enumerate(self._all)}
        self._numbers = {info.id: number for number, info in enumerate(rows)}
        self.list.set_rows(rows)
        finished = sum(info.finished for info in self._all)
        self._total.setText(tr("{finished} of {count} finished", finished=finished, count=len(self._all)))
        self._mark_open()

    def _mark_open(self) -> None:
        sheet = self._workspace.sheet
        if sheet is not None and sheet.id in self._numbers:
            index = self.list.index_of(self._numbers[sheet.id])
            self.list.selectionModel().setCurrentIndex(
                index, QItemSelectionModel.SelectionFlag.ClearAndSelect
            )
        else:
            self.list.clearSelection()

    def _pressed(self, index: QModelIndex) -> None:
        several = Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.ShiftModifier
        right_click = QApplication.mouseButtons() & Qt.MouseButton.RightButton
        if not QApplication.keyboardModifiers() & several and not (right_click and len(self.chosen()) > 1):
            self._open(index)

    def _open(self, index: QModelIndex) -> None:
        self._workspace.go_to(self.list.rows[index.row()].id)
        self._workspace.focus_text()

    def _open_first(self) -> None:
        if self.list.rows:
            self._open(self.list.index_of(0))

    def _show_menu(self, point: QPoint) -> None:
        ids = ["rename-document", "remove-document", "finish-document", "reopen-document", "use-engine"]
        ids = ["remove-document"] if len(self.chosen()) > 1 else ids
        self._workspace.bench.commands.show_menu(self.list.mapToGlobal(point), [*ids, "import"])


def _naturally(name: str) -> str:
    """So that report-2 comes before report-10."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(12), name.casefold())
