"""A list that paints its own rows, and costs the same with ten thousand of them as with ten."""

from collections.abc import Hashable, Sequence
from typing import Any, Generic, TypeVar

from PySide6.QtCore import QAbstractListModel, QModelIndex, QPoint, QRect, Qt
from PySide6.QtGui import QColor, QFont, QFontMetrics, QPainter, QPaintEvent, QPixmap
from PySide6.QtWidgets import QHeaderView, QTableView

from edt_gui import plain
from edt_gui.row_table import ROOT, Index
from edt_gui.textview.graphemes import in_pieces
from edt_gui.theme import Theme, theme_of

T = TypeVar("T")

LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter | Qt.AlignmentFlag.AlignAbsolute
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter | Qt.AlignmentFlag.AlignAbsolute


class RowList(QTableView, Generic[T]):
    """A table, because Qt's list and tree views ask the model about every row whenever one is added."""

    def __init__(self, name: str, lines: float = 1.0) -> None:
        super().__init__()
        self.rows: Sequence[T] = []
        self._model = _Model(self)
        self.setModel(self._model)
        self._pictures: dict[Hashable, QPixmap] = {}
        self.setAccessibleName(name)
        self.setProperty("flat", True)
        self.setShowGrid(False)
        self.setTabKeyNavigation(False)
        self.setSelectionMode(QTableView.SelectionMode.NoSelection)
        # A click leaves the keys with the text.
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.horizontalHeader().hide()
        self.horizontalHeader().setStretchLastSection(True)
        self.verticalHeader().hide()
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setDefaultSectionSize(round(self.fontMetrics().height() * lines) + 8)

    def words(self, row: T) -> str:
        """For screen readers and the tooltip."""
        raise NotImplementedError

    def paint_row(self, painter: QPainter, rect: QRect, row: T, theme: Theme) -> None:
        raise NotImplementedError

    def look_of(self, row: T) -> Hashable | None:
        """All that a row's picture depends on, if that picture is worth keeping for the next painting."""
        return None

    def is_marked(self, number: int) -> bool:
        return self.selectionModel().isRowSelected(number)

    def set_rows(self, rows: Sequence[T]) -> None:
        """The scroll position stays."""
        self._model.replace(rows)

    def row_at(self, point: QPoint) -> T | None:
        number = self.rowAt(point.y()) if self.viewport().rect().contains(point) else -1
        return self.rows[number] if number >= 0 else None

    def index_of(self, number: int) -> QModelIndex:
        return self._model.index(number)

    def paintEvent(self, event: QPaintEvent) -> None:
        theme, width = theme_of(self), self.viewport().width()
        height, ratio = self.verticalHeader().defaultSectionSize(), self.devicePixelRatioF()
        focused = self.currentIndex().row() if self.hasFocus() else -1
        first, last = max(self.rowAt(0), 0), self.rowAt(self.viewport().height())
        top = self.rowViewportPosition(first)
        kept, self._pictures = self._pictures, {}
        with QPainter(self.viewport()) as painter:
            for number in range(first, len(self.rows) if last < 0 else last + 1):
                row, state = self.rows[number], (self.is_marked(number), number == focused)
                look = self.look_of(row)
                key = (look, state, theme.dark, width, ratio)
                picture = None if look is None else kept.get(key)
                if picture is None:
                    picture = self._picture(row, QRect(0, 0, width, height), theme, *state)
                self._pictures[key] = picture
                painter.drawPixmap(0, top + (number - first) * height, picture)

    def _picture(self, row: T, rect: QRect, theme: Theme, marked: bool, focused: bool) -> QPixmap:
        picture = QPixmap(rect.size() * self.devicePixelRatioF())
        picture.setDevicePixelRatio(self.devicePixelRatioF())
        picture.fill(self.palette().base().color())
        with QPainter(picture) as painter:
            painter.setFont(self.font())
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            if marked or focused:
                painter.setPen(QColor(theme.accent) if focused else Qt.GlobalColor.transparent)
                painter.setBrush(QColor(theme.selection) if marked else Qt.GlobalColor.transparent)
                painter.drawRoundedRect(rect.adjusted(5, 1, -5, -1), 5, 5)
            self.paint_row(painter, rect.adjusted(13, 1, -13, -1), row, theme)
        return picture


def write(
    painter: QPainter, rect: QRect, text: str, colour: QColor | str, align: Qt.AlignmentFlag = LEFT
) -> int:
    """Shortened to fit. Gives the width that it took."""
    shown = painter.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, rect.width())
    painter.setPen(QColor(colour))
    return painter.drawText(rect, align | Qt.TextFlag.TextSingleLine, shown).width()


def write_in_context(
    painter: QPainter, rect: QRect, words: tuple[str, str, str], ink: QColor, theme: Theme, backwards: bool
) -> None:
    """A mention in bold between its neighbours. `backwards` is for text that runs from right to left."""
    words = in_pieces(*words)
    plain_font, bold = painter.font(), QFont(painter.font())
    bold.setBold(True)
    metrics = painter.fontMetrics()
    own = QFontMetrics(bold).elidedText(words[1], Qt.TextElideMode.ElideRight, rect.width())
    spare = rect.width() - QFontMetrics(bold).horizontalAdvance(own)
    room = max(spare * 2 // 5, spare - metrics.horizontalAdvance(words[2]) - 2)
    before = metrics.elidedText(words[0], Qt.TextElideMode.ElideLeft, room)
    after = metrics.elidedText(
        words[2], Qt.TextElideMode.ElideRight, spare - metrics.horizontalAdvance(before)
    )
    painter.setLayoutDirection(
        Qt.LayoutDirection.RightToLeft if backwards else Qt.LayoutDirection.LeftToRight
    )
    rest = QRect(rect)
    for text, font, colour in (
        (before, plain_font, theme.muted),
        (own, bold, ink),
        (after, plain_font, theme.muted),
    ):
        painter.setFont(font)
        painter.setPen(QColor(colour))
        flags = Qt.TextFlag.TextSingleLine | Qt.TextFlag.TextIncludeTrailingSpaces
        painter.drawText(rest, (RIGHT if backwards else LEFT) | flags, text)
        width = painter.fontMetrics().horizontalAdvance(text)
        rest.adjust(0 if backwards else width, 0, -width if backwards else 0, 0)
    painter.setLayoutDirection(Qt.LayoutDirection.LeftToRight)


class _Model(QAbstractListModel):
    def __init__(self, view: RowList[Any]) -> None:
        super().__init__(view)
        self._view = view

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self._view.rows)

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> str | None:
        if index.isValid() and role in (Qt.ItemDataRole.DisplayRole, Qt.ItemDataRole.AccessibleTextRole):
            return self._view.words(self._view.rows[index.row()])
        if index.isValid() and role == Qt.ItemDataRole.ToolTipRole:
            return plain.tooltip(self._view.words(self._view.rows[index.row()]))
        return None

    def replace(self, rows: Sequence[Any]) -> None:
        view, old = self._view, self._view.rows
        if len(rows) > len(old):
            self.beginInsertRows(ROOT, len(old), len(rows) - 1)
            view.rows = [*old, *rows[len(old) :]]
            self.endInsertRows()
        elif len(rows) < len(old):
            self.beginRemoveRows(ROOT, len(rows), len(old) - 1)
            view.rows = old[: len(rows)]
            self.endRemoveRows()
        view.rows = rows
        if rows:
            self.dataChanged.emit(self.index(0), self.index(len(rows) - 1))
