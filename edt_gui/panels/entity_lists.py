"""The list of entities and the list of one entity's mentions: their rows, clicks and drags."""

from collections.abc import Hashable
from typing import TYPE_CHECKING, TypeVar

from PySide6.QtCore import QPoint, QRect, Qt
from PySide6.QtGui import QContextMenuEvent, QKeyEvent, QMouseEvent, QPainter
from PySide6.QtWidgets import QApplication

from edt_engine.document import Mention, MentionKey
from edt_gui.actions.chains import link
from edt_gui.panels.entity_rows import paint_entity
from edt_gui.panels.row_list import RowList, write, write_in_context
from edt_gui.textview.labels import in_context, mention_colour
from edt_gui.theme import Theme
from edt_gui.translation import tr
from edt_gui.workspace import Mode, Workspace

if TYPE_CHECKING:
    from edt_gui.panels.entities import EntitiesPanel

T = TypeVar("T")

SINGLES = ""  # the row that opens and closes the entities with one mention


class _MentionPicker(RowList[T]):
    """A list whose rows select mentions, and can be dragged onto an entity."""

    def __init__(self, panel: "EntitiesPanel", workspace: Workspace, name: str) -> None:
        super().__init__(name)
        self._panel = panel
        self._workspace = workspace
        self._pressed: tuple[QPoint, int] | None = None
        self._dragging = False
        self._anchor = 0  # where a range begins

    def key_of(self, row: T) -> MentionKey | None:
        raise NotImplementedError

    def drop(self, target: str) -> None:
        raise NotImplementedError

    def _colour(self, mention: Mention) -> str:
        return mention_colour(
            self._workspace.open_sheet, mention, by_chain=self._workspace.mode is Mode.CHAINS
        )

    def choose(self, number: int, modifiers: Qt.KeyboardModifier = Qt.KeyboardModifier.NoModifier) -> None:
        workspace, key = self._workspace, self.key_of(self.rows[number])
        if key is None:
            return
        if workspace.mode is Mode.WORDS:
            workspace.set_mode(Mode.MENTIONS)
        if modifiers & Qt.KeyboardModifier.ShiftModifier:
            step = 1 if number >= self._anchor else -1
            numbers = range(min(self._anchor, len(self.rows) - 1), number + step, step)
            workspace.select_mentions(filter(None, (self.key_of(self.rows[n]) for n in numbers)))
            return
        self._anchor = number
        kept = workspace.selection.mentions if modifiers & Qt.KeyboardModifier.ControlModifier else ()
        workspace.select_mentions([k for k in kept if k != key] if key in kept else [*kept, key])

    def mousePressEvent(self, event: QMouseEvent) -> None:
        number = self.rowAt(event.position().toPoint().y())
        if number < 0:
            return
        self._pressed = None if event.modifiers() else (event.position().toPoint(), number)
        # Several selected rows stay selected, for dragging them or for their menu.
        if event.modifiers() or not self.is_marked(number):
            self.choose(number, event.modifiers())
            self._pressed = self._pressed and (self._pressed[0], -1)
        self._workspace.focus_text()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._pressed and event.buttons() & Qt.MouseButton.LeftButton:
            moved = (event.position().toPoint() - self._pressed[0]).manhattanLength()
            self._dragging |= moved >= QApplication.startDragDistance()
        if self._dragging:
            self.setCursor(Qt.CursorShape.DragLinkCursor)
            self._workspace.bench.point_at(self._panel.entity_at(event.globalPosition().toPoint()))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        pressed, dragged = self._pressed, self._dragging
        self._pressed, self._dragging = None, False
        self.unsetCursor()
        self._workspace.bench.point_at(None)
        if dragged and (target := self._panel.entity_at(event.globalPosition().toPoint())):
            self.drop(target)
        elif pressed and 0 <= pressed[1] < len(self.rows) and event.button() == Qt.MouseButton.LeftButton:
            self.choose(pressed[1])

    def keyPressEvent(self, event: QKeyEvent) -> None:
        before = self.currentIndex().row()
        super().keyPressEvent(event)
        number = self.currentIndex().row()
        if number != before and number >= 0:
            self.choose(number, event.modifiers() & Qt.KeyboardModifier.ShiftModifier)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        links = ["link", "unlink", "merge-chains", "split-chain"]
        chains = ["rename-entity", "retype-chain", "select-chain", "delete-chain", "only-chain"]
        self._workspace.bench.commands.show_menu(event.globalPos(), links + chains)


class EntityList(_MentionPicker[str]):
    def words(self, row: str) -> str:
        sheet = self._workspace.open_sheet
        if row == SINGLES:
            return tr("{n} entity with one mention|{n} entities with one mention", n=self._panel.singles)
        if not sheet.chain_size(row):
            return ""
        name, types, _ = self._panel.summary(row)
        return (
            f"{sheet.number(row)} {name}\n{types} {tr('{n} mention|{n} mentions', n=sheet.chain_size(row))}"
        )

    def paint_row(self, painter: QPainter, rect: QRect, row: str, theme: Theme) -> None:
        if row == SINGLES:
            write(
                painter, rect, f"{'▾' if self._panel.singles_shown else '▸'}  {self.words(row)}", theme.muted
            )
        else:
            paint_entity(painter, rect, self._workspace, row, self._panel.summary(row), theme)

    def look_of(self, row: str) -> Hashable:
        if row == SINGLES:
            return self._panel.singles, self._panel.singles_shown
        sheet, (name, types, first) = self._workspace.open_sheet, self._panel.summary(row)
        return name, types, sheet.number(row), sheet.chain_size(row), self._colour(first)

    def is_marked(self, number: int) -> bool:
        return self.rows[number] in self._panel.marked or self.rows[number] == self._panel.pointed

    def key_of(self, row: str) -> MentionKey | None:
        """Its selected mention, or else the one nearest the caret."""
        keys = self._workspace.open_sheet.overlay.chains.get(row, ())
        selection = self._workspace.selection
        return min(
            keys, key=lambda k: (k not in selection.mentions, abs(k[0] - selection.caret), k), default=None
        )

    def choose(self, number: int, modifiers: Qt.KeyboardModifier = Qt.KeyboardModifier.NoModifier) -> None:
        if self.rows[number] == SINGLES:
            self._panel.toggle_singles()
        else:
            super().choose(number, modifiers)

    def drop(self, target: str) -> None:
        if target not in self._panel.marked:
            link(self._workspace, target, with_chains=True)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if self.row_at(event.position().toPoint()):
            self._workspace.bench.commands.trigger("rename-entity")


class ChainList(_MentionPicker[MentionKey]):
    def words(self, row: MentionKey) -> str:
        sheet = self._workspace.sheet
        mention = sheet and sheet.mention(row)
        return "{}[{}]{}".format(*in_context(sheet, mention)) if sheet and mention else ""

    def paint_row(self, painter: QPainter, rect: QRect, row: MentionKey, theme: Theme) -> None:
        sheet = self._workspace.open_sheet
        mention = sheet.overlay.shown[row]
        ink = theme.ink(self._colour(mention))
        taken = write(painter, rect, str(sheet.sentence_at(mention.start) + 1), theme.muted)
        rect = rect.adjusted(max(taken, 15) + 8, 0, 0, 0)
        backwards = self._workspace.bench.text.right_to_left
        write_in_context(painter, rect, in_context(sheet, mention), ink, theme, backwards)

    def look_of(self, row: MentionKey) -> Hashable:
        sheet = self._workspace.open_sheet
        sentence = sheet.sentence_at(row[0])
        return sheet.text, row, sentence, sheet.sentences[sentence], self._colour(sheet.overlay.shown[row])

    def is_marked(self, number: int) -> bool:
        return self.rows[number] in self._workspace.selection.mentions

    def key_of(self, row: MentionKey) -> MentionKey:
        return row

    def drop(self, target: str) -> None:
        link(self._workspace, target, with_chains=False)
