"""What stands above a list: its title, a box to filter it, and a menu to sort it."""

from collections.abc import Mapping

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QAction, QActionGroup, QKeyEvent
from PySide6.QtWidgets import QHBoxLayout, QLineEdit, QMenu, QToolButton, QWidget

from edt_gui import plain
from edt_gui.translation import tr
from edt_gui.workspace import Workspace


class ListHeader(QWidget):
    """`orders` gives the title of each way to sort. The chosen one is remembered under `preference`."""

    changed = Signal()
    entered = Signal()  # Enter was pressed in the filter

    def __init__(self, workspace: Workspace, title: str, preference: str, orders: Mapping[str, str]) -> None:
        super().__init__()
        self._workspace = workspace
        self._preference = preference
        order = workspace.preferences.get(preference, "")
        self.order = order if order in orders else next(iter(orders))
        self.filter = QLineEdit(placeholderText=tr("filter…"), clearButtonEnabled=True)
        self.filter.setAccessibleName(tr("Filter: {list}", list=title))
        self.filter.setProperty("role", "quiet")
        self.filter.textChanged.connect(self.changed)
        self.filter.installEventFilter(self)

        self.menu = QMenu(self)
        choices = QActionGroup(self)
        for name, words in orders.items():
            choice = QAction(tr(words), choices, checkable=True, checked=name == self.order)
            choice.setData(name)
            self.menu.addAction(choice)
        choices.triggered.connect(self._sort)
        button = QToolButton(autoRaise=True, popupMode=QToolButton.ToolButtonPopupMode.InstantPopup)
        button.setText("⇅")
        button.setMenu(self.menu)
        button.setAccessibleName(tr("Sort"))
        button.setToolTip(plain.tooltip(tr("Sort")))
        button.setProperty("role", "quiet")

        layout = QHBoxLayout(self)
        layout.setContentsMargins(13, 6, 4, 2)
        layout.setSpacing(4)
        for widget in (plain.label(title, "heading"), self.filter, button):
            layout.addWidget(widget)

    @property
    def wanted(self) -> str:
        return self.filter.text().strip().casefold()

    def begin_filter(self) -> None:
        self.filter.setFocus()
        self.filter.selectAll()

    def _sort(self, choice: QAction) -> None:
        self.order = choice.data()
        self._workspace.preferences.set(self._preference, self.order)
        self.changed.emit()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if not isinstance(event, QKeyEvent) or event.type() != QEvent.Type.KeyPress:
            return False
        if event.key() == Qt.Key.Key_Escape:
            self.filter.clear()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.entered.emit()
        else:
            return False
        self._workspace.focus_text()
        return True
