"""Finds a command by a few letters of its name, in the interface's language or in English."""

from typing import TYPE_CHECKING, NamedTuple

from PySide6.QtCore import QRect
from PySide6.QtGui import QPainter

from edt_gui.dialogs.chooser import Chooser
from edt_gui.panels.row_list import RIGHT, RowList, write
from edt_gui.theme import Theme
from edt_gui.translation import tr

if TYPE_CHECKING:
    from edt_gui.window import MainWindow


class Entry(NamedTuple):
    id: str
    menu: str
    title: str
    key: str
    enabled: bool


class EntryList(RowList[Entry]):
    def words(self, row: Entry) -> str:
        return f"{row.menu}: {row.title}  {row.key}".rstrip()

    def paint_row(self, painter: QPainter, rect: QRect, row: Entry, theme: Theme) -> None:
        write(painter, rect, row.menu, theme.muted)
        taken = write(painter, rect, row.key, theme.muted, RIGHT)
        write(
            painter,
            rect.adjusted(76, 0, -taken - 8, 0),
            row.title,
            theme.text if row.enabled else theme.muted,
        )


class Palette(Chooser[Entry]):
    def __init__(self, window: "MainWindow") -> None:
        super().__init__(window, EntryList(tr("Commands"), lines=1.2), tr("Type a command"), 520)
        self._commands = commands = window.commands
        self._entries = [
            Entry(id, tr(action.menu.value), tr(action.title), commands.key_of(id), commands.is_enabled(id))
            for id, action in commands.actions.items()
        ]

    def matching(self, wanted: str) -> list[Entry]:
        def matches(entry: Entry) -> bool:
            english = self._commands.actions[entry.id].title
            known = f"{entry.menu} {entry.title} {english} {entry.id} {entry.key}".casefold()
            return all(word in known for word in wanted.split())

        found = filter(matches, self._entries)
        return sorted(found, key=lambda e: (not e.enabled, not e.title.casefold().startswith(wanted)))

    def take(self, row: Entry) -> None:
        self._commands.trigger(row.id)
