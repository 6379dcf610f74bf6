"""A read-only table of values, one to a row, which asks for the wording of visible rows only."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, QRect, Qt, Signal
from PySide6.QtGui import QFont, QFontMetrics, QKeyEvent, QPainter
from PySide6.QtWidgets import QHeaderView, QStyle, QStyledItemDelegate, QStyleOptionViewItem, QTableView

from edt_engine.project.search import Hit
from edt_gui import plain
from edt_gui.textview.graphemes import in_pieces
from edt_gui.theme import theme_of

T = TypeVar("T")
Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
ROOT = QModelIndex()
_LONGEST_HIT = 60


@dataclass(frozen=True)
class Column(Generic[T]):
    title: str
    value: Callable[[T], str | Hit]  # a hit is drawn amid its context
    width: int = 0  # in digits; without one, the column shares what is left


class RowModel(QAbstractTableModel, Generic[T]):
    def __init__(self, columns: Sequence[Column[T]], muted: Callable[[T], bool] | None = None) -> None:
        super().__init__()
        self.columns = list(columns)
        self.rows: list[T] = []
        self.muted = muted

    def reset(self, rows: Sequence[T] = ()) -> None:
        self.beginResetModel()
        self.rows = list(rows)
        self.endResetModel()

    def extend(self, rows: Sequence[T]) -> None:
        if rows:
            self.beginInsertRows(ROOT, len(self.rows), len(self.rows) + len(rows) - 1)
            self.rows += rows
            self.endInsertRows()

    def rename(self, column: int, title: str) -> None:
        self.columns[column] = Column(title, self.columns[column].value, self.columns[column].width)
        self.headerDataChanged.emit(Qt.Orientation.Horizontal, column, column)

    def value(self, index: Index) -> str | Hit:
        return self.columns[index.column()].value(self.rows[index.row()])

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.columns)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        wanted = role == Role.DisplayRole and orientation == Qt.Orientation.Horizontal
        return self.columns[section].title if wanted and 0 <= section < len(self.columns) else None

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if not index.isValid() or role not in (Role.DisplayRole, Role.ToolTipRole):
            return None
        value = self.value(index)
        if isinstance(value, Hit):
            value = f"{value.before}[{plain.one_line(value.words, _LONGEST_HIT)}]{value.after}"
        return plain.tooltip(value) if role == Role.ToolTipRole else plain.one_line(value, 300)


class RowTable(QTableView, Generic[T]):
    visited = Signal()  # the user went to a row, by key or by click
    entered = Signal()  # by Enter or a double click

    def __init__(self, name: str, rows: RowModel[T]) -> None:
        super().__init__()
        self.rows = rows
        self._quiet = False
        rows.setParent(self)
        self.setModel(rows)
        self.setItemDelegate(_Delegate(self))
        self.setAccessibleName(name)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.verticalHeader().hide()
        self.verticalHeader().setMinimumSectionSize(1)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        self.setMinimumHeight(5 * self.verticalHeader().defaultSectionSize())
        header = self.horizontalHeader()
        header.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
        header.setHighlightSections(False)
        header.setTextElideMode(Qt.TextElideMode.ElideRight)
        for number, column in enumerate(rows.columns):
            if column.width:
                header.resizeSection(number, self.fontMetrics().horizontalAdvance("0" * column.width))
            else:
                header.setSectionResizeMode(number, QHeaderView.ResizeMode.Stretch)
        self.clicked.connect(self.visited)
        self.doubleClicked.connect(self.entered)

    @property
    def row(self) -> int:
        """The current one, or -1."""
        return self.currentIndex().row()

    @property
    def current(self) -> T | None:
        return self.rows.rows[self.row] if self.row >= 0 else None

    def point_at(self, row: int) -> None:
        """Make the nearest row the current one, without visiting it."""
        if self.rows.rows:
            self._quiet = True
            self.setCurrentIndex(self.rows.index(min(max(row, 0), len(self.rows.rows) - 1), 0))
            self._quiet = False

    def step(self, by: int) -> None:
        """Visit the next row or the one before, round the ends."""
        if self.rows.rows:
            self.point_at((max(self.row, -1 if by > 0 else 0) + by) % len(self.rows.rows))
            self.visited.emit()

    def currentChanged(self, current: Index, previous: Index) -> None:
        super().currentChanged(current, previous)
        if current.isValid() and current.row() != previous.row() and not self._quiet:
            self.visited.emit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and not self.window().isModal():
            self.entered.emit()
        else:
            super().keyPressEvent(event)

    def keyboardSearch(self, search: str) -> None:
        """Qt's would ask every row for its wording, and so load every document."""


class _Delegate(QStyledItemDelegate):
    def __init__(self, table: RowTable[Any]) -> None:
        super().__init__(table)
        self._table = table

    def initStyleOption(self, option: Any, index: Index) -> None:
        super().initStyleOption(option, index)
        rows = self._table.rows
        option.state &= ~QStyle.StateFlag.State_HasFocus
        if isinstance(rows.value(index), Hit):
            option.text = ""
        if rows.muted and rows.muted(rows.rows[index.row()]):
            option.font.setItalic(True)
            option.palette.setColor(option.palette.ColorRole.Text, theme_of(self._table).muted)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        super().paint(painter, option, index)
        hit = self._table.rows.value(index)
        if isinstance(hit, Hit):
            painter.save()
            self._paint_hit(painter, self._table.visualRect(index).adjusted(4, 0, -4, 0), hit)
            painter.restore()

    def _paint_hit(self, painter: QPainter, cell: QRect, hit: Hit) -> None:
        """All hits begin under each other, as in any concordance."""
        theme, font = theme_of(self._table), self._table.font()
        bold = QFont(font)
        bold.setBold(True)
        before, words, after = in_pieces(hit.before, hit.words or "∅", hit.after)
        words = plain.one_line(words, _LONGEST_HIT)
        indent = cell.width() * 2 // 5
        width = min(QFontMetrics(bold).horizontalAdvance(words) + 6, cell.width() - indent)
        letters = hit.before + hit.words + hit.after
        backwards = 3 * sum(map(plain.runs_backwards, letters)) > len(letters)
        direction = Qt.LayoutDirection.RightToLeft if backwards else Qt.LayoutDirection.LeftToRight
        painter.setLayoutDirection(direction)
        elide, align = Qt.TextElideMode, Qt.AlignmentFlag
        for text, left, room, cut, side, stressed in (
            (before, 0, indent, elide.ElideLeft, align.AlignRight, False),
            (words, indent, width, elide.ElideRight, align.AlignHCenter, True),
            (after, indent + width, cell.width() - indent - width, elide.ElideRight, align.AlignLeft, False),
        ):
            place = QStyle.visualRect(
                direction, cell, QRect(cell.left() + left, cell.top(), room, cell.height())
            )
            painter.setFont(bold if stressed else font)
            painter.setPen(theme.accent if stressed else theme.text)
            shown = painter.fontMetrics().elidedText(plain.one_line(text, 200), cut, room)
            painter.drawText(place, side | align.AlignVCenter, shown)
