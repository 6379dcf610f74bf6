"""A card with a filter above a list, for choosing one thing by keyboard.

It is a child of the window, not a popup: on Windows a popup gets no input method.
"""

from typing import Generic, TypeVar

from PySide6.QtCore import QEvent, QModelIndex, QObject, QRect, Qt
from PySide6.QtGui import QFocusEvent, QInputMethodEvent, QKeyEvent
from PySide6.QtWidgets import QApplication, QFrame, QLineEdit, QVBoxLayout, QWidget

from edt_gui.panels.row_list import RowList

T = TypeVar("T")

_ROWS = 9
_FEWEST_ROWS = 3
_STEPS: dict[int, int] = {
    Qt.Key.Key_Up: -1,
    Qt.Key.Key_Down: 1,
    Qt.Key.Key_PageUp: -_ROWS,
    Qt.Key.Key_PageDown: _ROWS,
}


class Chooser(QFrame, Generic[T]):
    def __init__(self, window: QWidget, rows: RowList[T], prompt: str, width: int) -> None:
        super().__init__(window)
        self.setObjectName("card")
        self.setFixedWidth(min(width, window.width() - 16))
        self._window = window
        self._came_from = QApplication.focusWidget()
        self._composing = False
        self._closed = False
        self.list = rows
        self.list.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.list.setSelectionMode(RowList.SelectionMode.SingleSelection)
        self.filter = QLineEdit(placeholderText=prompt)
        self.filter.setAccessibleName(prompt)
        self.column = QVBoxLayout(self)
        self.column.setContentsMargins(6, 8, 6, 6)
        self.column.addWidget(self.filter)
        self.column.addWidget(self.list)
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.setFocusProxy(self.filter)
        self.filter.installEventFilter(self)
        self.filter.textChanged.connect(self.refill)
        self.list.clicked.connect(self._clicked)

    def matching(self, wanted: str) -> list[T]:
        raise NotImplementedError

    def take(self, row: T) -> None:
        """Called once the card has closed."""
        raise NotImplementedError

    def show_at(self, beside: QRect | None) -> None:
        """Under or over a place in the window, or else at its top."""
        self.refill()
        rows = min(max(len(self.list.rows), 1), _ROWS)
        self._show_rows(rows)
        area = self._window.rect()
        x, y = (area.width() - self.width()) // 2, 70
        if beside is not None:
            x, y = beside.left() - 30, beside.bottom() + 22
            # On a small screen the list is shortened, so that the card never hides what it is about.
            while rows > _FEWEST_ROWS and self.height() > max(area.height() - y, beside.top() - 10):
                self._show_rows(rows := rows - 1)
            if y + self.height() > area.height():
                y = beside.top() - self.height() - 10
        self.move(max(min(x, area.width() - self.width() - 8), 0), max(y, 0))
        self.show()
        self.raise_()
        self.filter.setFocus()

    def refill(self) -> None:
        self.list.set_rows(self.matching(self.filter.text().strip().casefold()))
        self._highlight(0)

    def pick(self, number: int) -> None:
        if 0 <= number < len(self.list.rows):
            self.dismiss()
            self.take(self.list.rows[number])

    def dismiss(self) -> None:
        if not self._closed:
            self._closed = True
            if self.filter.hasFocus() and self._came_from is not None:
                self._came_from.setFocus()
            self.hide()
            self.deleteLater()

    def key_pressed(self, event: QKeyEvent) -> bool:
        """Gives whether the key was used."""
        if event.key() in _STEPS:
            self._highlight(self.list.currentIndex().row() + _STEPS[event.key()])
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.pick(self.list.currentIndex().row())
        elif event.key() == Qt.Key.Key_Escape:
            self.dismiss()
        else:
            return event.key() in (Qt.Key.Key_Tab, Qt.Key.Key_Backtab)
        return True

    def typed(self, text: str) -> bool:
        """Gives whether these characters were a command, and are not to go into the filter."""
        return False

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QInputMethodEvent):
            was_composing, self._composing = self._composing, bool(event.preeditString())
            return not was_composing and self.typed(event.commitString())
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress:
            # While a candidate is being composed, Enter, Space and digits belong to the input method.
            return not self._composing and (self.key_pressed(event) or self.typed(event.text()))
        if isinstance(event, QFocusEvent) and event.lostFocus():
            passing = (Qt.FocusReason.ActiveWindowFocusReason, Qt.FocusReason.PopupFocusReason)
            if event.reason() not in passing:
                self.dismiss()
        return False

    def _show_rows(self, rows: int) -> None:
        self.list.setFixedHeight(rows * self.list.verticalHeader().defaultSectionSize() + 2)
        self.adjustSize()

    def _highlight(self, number: int) -> None:
        if self.list.rows:
            self.list.setCurrentIndex(self.list.index_of(min(max(number, 0), len(self.list.rows) - 1)))

    def _clicked(self, index: QModelIndex) -> None:
        self.pick(index.row())
