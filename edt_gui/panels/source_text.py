"""An editor for text whose faults are told by line."""

from collections.abc import Iterable

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QFontDatabase, QKeyEvent, QTextCursor, QTextFormat
from PySide6.QtWidgets import QPlainTextEdit, QTextEdit

from edt_gui.theme import theme_of


class SourceText(QPlainTextEdit):
    def __init__(self, name: str, placeholder: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setPlaceholderText(placeholder)
        font = self.font()
        font.setFamilies(
            [*QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont).families(), *font.families()]
        )
        self.setFont(font)
        self.setMinimumHeight(8 * self.fontMetrics().height())

    def replace_all(self, text: str) -> None:
        """As one step of the editor's own undo."""
        cursor = self.textCursor()
        cursor.select(QTextCursor.SelectionType.Document)
        cursor.insertText(text)
        self.go_to_line(1)

    def go_to_line(self, line: int) -> None:
        self.setTextCursor(self._cursor_on(line))
        self.centerCursor()

    def tint_lines(self, lines: Iterable[int]) -> None:
        tint = QColor(theme_of(self).bad)
        tint.setAlpha(45)
        selections = []
        for line in set(lines):
            selection = QTextEdit.ExtraSelection()
            selection.cursor = self._cursor_on(line)
            selection.format.setBackground(tint)
            selection.format.setProperty(QTextFormat.Property.FullWidthSelection, True)
            selections.append(selection)
        self.setExtraSelections(selections)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """YAML takes no tabs, and a new line mostly keeps the indentation."""
        if event.key() == Qt.Key.Key_Tab and not event.modifiers():
            self.insertPlainText("  ")
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            before = self.textCursor().block().text()[: self.textCursor().positionInBlock()]
            self.insertPlainText("\n" + " " * (len(before) - len(before.lstrip(" "))))
            self.ensureCursorVisible()
        else:
            super().keyPressEvent(event)

    def _cursor_on(self, line: int) -> QTextCursor:
        return QTextCursor(self.document().findBlockByNumber(min(line, self.blockCount()) - 1))
