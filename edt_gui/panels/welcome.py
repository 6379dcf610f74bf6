"""What the window shows while no project is open."""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QModelIndex, QRect, Qt
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QVBoxLayout, QWidget

from edt_gui import plain
from edt_gui.panels.row_list import RIGHT, RowList, write
from edt_gui.theme import Theme
from edt_gui.translation import tr

if TYPE_CHECKING:
    from edt_gui.window import MainWindow


class RecentList(RowList[str]):
    def words(self, row: str) -> str:
        return row

    def paint_row(self, painter: QPainter, rect: QRect, row: str, theme: Theme) -> None:
        taken = write(painter, rect, Path(row).stem, theme.accent)
        write(
            painter, rect.adjusted(taken + 24, 0, 0, 0), row.removesuffix(Path(row).name), theme.muted, RIGHT
        )


class WelcomePage(QWidget):
    def __init__(self, window: "MainWindow") -> None:
        super().__init__()
        self._window = window
        self.setObjectName("welcome")
        self.setAttribute(Qt.WidgetAttribute.WA_StyledBackground)
        icon = plain.label()
        icon.setPixmap(window.windowIcon().pixmap(72, 72))
        self.buttons: dict[str, QPushButton] = {}
        buttons = QHBoxLayout()
        for id in ("open-sample", "new-project", "open-project"):
            button = self.buttons[id] = QPushButton(tr(window.commands.actions[id].title))
            button.clicked.connect(partial(self._run, id))
            buttons.addWidget(button)
        self.buttons["open-sample"].setProperty("role", "first")
        self.recent = RecentList(tr("Recent projects"), lines=1.3)
        self.recent.set_rows(window.recent_projects())
        self.recent.setCursor(Qt.CursorShape.PointingHandCursor)
        self.recent.clicked.connect(self._open)
        self.recent.activated.connect(self._open)

        column = QWidget()
        column.setMaximumWidth(560)
        layout = QVBoxLayout(column)
        layout.setSpacing(10)
        layout.addStretch(2)
        layout.addWidget(icon)
        layout.addWidget(plain.label(tr("EDT Workbench"), "title"))
        motto = tr("Correct words, mentions and chains. The engine learns readable rules from every fix.")
        layout.addWidget(plain.label(motto, "muted", wrap=True))
        layout.addSpacing(12)
        layout.addLayout(buttons)
        layout.addSpacing(20)
        layout.addWidget(plain.label(tr("Recent projects") if self.recent.rows else "", "heading"))
        layout.addWidget(self.recent, 3)
        QHBoxLayout(self).addWidget(column)

    def _run(self, id: str, checked: bool = False) -> None:
        self._window.commands.trigger(id)

    def _open(self, index: QModelIndex) -> None:
        if self.isVisible():
            self._window.open_project(self.recent.rows[index.row()])
