"""Short ways to build the rows of controls that panels and dialogs are made of."""

from collections.abc import Callable, Iterable
from typing import Any

from PySide6.QtGui import QShortcut
from PySide6.QtWidgets import QComboBox, QDialog, QDialogButtonBox, QHBoxLayout, QPushButton, QWidget

from edt_gui import plain
from edt_gui.translation import tr


class Choice(QComboBox):
    """Its values stay Python objects, which Qt's item data would convert."""

    def __init__(self, name: str, options: Iterable[tuple[str, Any]] = (), width: int = 0) -> None:
        """With a `width`, in characters, a long wording does not widen the window."""
        super().__init__()
        self.values: list[Any] = []
        self.setAccessibleName(name)
        self.setToolTip(plain.tooltip(name))
        self.setMaxVisibleItems(20)
        policy = QComboBox.SizeAdjustPolicy
        self.setSizeAdjustPolicy(
            policy.AdjustToMinimumContentsLengthWithIcon if width else policy.AdjustToContents
        )
        self.setMinimumContentsLength(width)
        self.offer(options)

    @property
    def value(self) -> Any:
        return self.values[self.currentIndex()] if self.values else None

    def offer(self, options: Iterable[tuple[str, Any]]) -> None:
        """Replace the options, silently. The chosen value stays if it is among them."""
        pairs = [(plain.one_line(text), value) for text, value in options]
        if pairs == [(self.itemText(row), value) for row, value in enumerate(self.values)]:
            return
        chosen = self.value
        self.blockSignals(True)
        self.clear()
        self.values = [value for _, value in pairs]
        self.addItems([text for text, _ in pairs])
        self.choose(chosen)
        self.blockSignals(False)

    def choose(self, value: Any) -> None:
        if value in self.values:
            self.setCurrentIndex(self.values.index(value))

    def showPopup(self) -> None:
        self.view().setMinimumWidth(self.view().sizeHintForColumn(0) + 30)
        super().showPopup()


def button(text: str, pressed: Callable[[], object]) -> QPushButton:
    """Enter in a dialog stays with its main button."""
    widget = QPushButton(plain.menu_text(text))
    widget.setAutoDefault(False)
    widget.clicked.connect(pressed)
    return widget


def row(*widgets: QWidget | None) -> QHBoxLayout:
    """None is the gap that takes the spare room."""
    layout = QHBoxLayout()
    for widget in widgets:
        if widget is None:
            layout.addStretch()
        else:
            layout.addWidget(widget)
    return layout


class Buttons(QDialogButtonBox):
    """A verb that goes ahead, and Cancel."""

    def __init__(self, dialog: QDialog, verb: str) -> None:
        super().__init__()
        self.go = self.addButton(verb, QDialogButtonBox.ButtonRole.AcceptRole)
        self.go.setDefault(True)
        self.addButton(tr("Cancel"), QDialogButtonBox.ButtonRole.RejectRole).setAutoDefault(False)
        # For a field of several lines, which takes Enter itself.
        QShortcut("Ctrl+Return", self).activated.connect(self.go.click)
        self.accepted.connect(dialog.accept)
        self.rejected.connect(dialog.reject)
