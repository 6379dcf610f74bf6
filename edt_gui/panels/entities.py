"""The entities of the open document, and under them the mentions of the selected one in their context.

They are two lists, so that a chain of hundreds pushes no entity out of sight or from under the pointer.
"""

from collections.abc import Callable, Hashable, Iterable
from typing import Any, TypeVar

from PySide6.QtCore import QPoint, QRect, Qt
from PySide6.QtGui import QContextMenuEvent, QKeyEvent, QMouseEvent, QPainter
from PySide6.QtWidgets import QApplication, QSplitter, QVBoxLayout, QWidget

from edt_engine.document import Mention, MentionKey
from edt_engine.project import Outcome
from edt_gui import plain
from edt_gui.actions.chains import link
from edt_gui.panels.entity_rows import Summary, paint_entity, searchable, summarise
from edt_gui.panels.list_header import ListHeader
from edt_gui.panels.row_list import RowList, write, write_in_context
from edt_gui.textview.labels import in_context, mention_colour
from edt_gui.theme import Theme
from edt_gui.translation import later, tr
from edt_gui.workspace import Mode, Workspace

T = TypeVar("T")

SINGLES = ""  # the row that opens and closes the entities with one mention
_WEIGHT = 2**32  # more than the length of any text
_FEW = 12  # with no more entities than this, none is folded away
_ORDERS = {
    "size": later("Most mentions first"),
    "place": later("In the order of the text"),
    "name": later("By name"),
    "type": later("By type"),
}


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
        ids = [
            "link",
            "unlink",
            "merge-chains",
            "split-chain",
            "rename-entity",
            "retype-chain",
            "select-chain",
        ]
        self._workspace.bench.commands.show_menu(event.globalPos(), [*ids, "delete-chain", "only-chain"])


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


def _rank(keys: set[MentionKey]) -> int:
    """Where a chain begins, less _WEIGHT for every mention: numbers sort much faster than pairs."""
    return min(keys)[0] - len(keys) * _WEIGHT


class EntitiesPanel(QSplitter):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(Qt.Orientation.Vertical, handleWidth=1, childrenCollapsible=False)
        self._workspace = workspace
        self.marked: set[str | None] = set()  # the entities of the selected mentions
        self.pointed: str | None = None
        self.singles = 0
        self.singles_shown = False
        self._ranks: dict[str, int] = {}
        self._summaries: dict[str, Summary] = {}
        self._listed: str | None = None  # the entity whose mentions the lower list has
        self.header = ListHeader(workspace, tr("Entities"), "entity-order", _ORDERS)
        self.list = EntityList(self, workspace, tr("Entities"))
        self.chain = ChainList(self, workspace, tr("Mentions of the selected entity"))
        self._chain_title = plain.label(tr("Mentions"), "heading")
        self._chain_title.setContentsMargins(13, 8, 4, 2)
        self.setFocusProxy(self.list)
        for parts in ((self.header, self.list), (self._chain_title, self.chain)):
            half = QWidget()
            layout = QVBoxLayout(half)
            layout.setContentsMargins(0, 0, 0, 0)
            layout.setSpacing(2)
            for part in parts:
                layout.addWidget(part)
            self.addWidget(half)

        self.header.changed.connect(self._arrange)
        self.header.entered.connect(self._choose_first)
        workspace.document_changed.connect(self._reload)
        workspace.changed.connect(self._follow)
        workspace.selection_changed.connect(self._follow_selection)
        workspace.look_changed.connect(self._repaint)

    def begin_filter(self) -> None:
        self.header.begin_filter()

    def summary(self, entity: str) -> Summary:
        if entity not in self._summaries:
            self._summaries[entity] = summarise(self._workspace.open_sheet, entity)
        return self._summaries[entity]

    def entity_at(self, point: QPoint) -> str | None:
        """`point` is on the screen."""
        return self.list.row_at(self.list.viewport().mapFromGlobal(point)) or None

    def point_at(self, entity: str | None) -> None:
        if entity != self.pointed:
            self.pointed = entity
            self._repaint()

    def toggle_singles(self) -> None:
        self.singles_shown = not self.singles_shown
        self._arrange()

    def _repaint(self) -> None:
        self.list.viewport().update()
        self.chain.viewport().update()

    def _reload(self) -> None:
        self.list.set_rows([])
        self.singles_shown = False
        self._update_all()

    def _update_all(self) -> None:
        chains = self._workspace.sheet.overlay.chains if self._workspace.sheet else {}
        self._ranks = {entity: _rank(keys) for entity, keys in chains.items()}
        self._summaries.clear()
        self._listed = SINGLES
        self._arrange()
        self._mark()

    def _follow(self, outcome: Outcome) -> None:
        sheet = self._workspace.sheet
        if sheet in outcome.reloaded:
            self._update_all()
        elif sheet is not None and outcome.entities.get(sheet):
            self._update(outcome.entities[sheet])

    def _update(self, entities: Iterable[str]) -> None:
        chains = self._workspace.open_sheet.overlay.chains
        moved = self.header.order in ("name", "type") or bool(self.header.wanted)
        for entity in entities:
            self._summaries.pop(entity, None)
            former = self._ranks.get(entity)
            if keys := chains.get(entity):
                self._ranks[entity] = _rank(keys)
            else:
                self._ranks.pop(entity, None)
            moved |= self._ranks.get(entity) != former
            if entity == self._listed:
                self._listed = SINGLES
        if moved:
            self._arrange()
        self._mark()

    def _arrange(self) -> None:
        ranks, wanted = self._ranks, self.header.wanted
        sort_keys: dict[str, Callable[[str], Any]] = {
            "size": ranks.__getitem__,
            "place": lambda entity: ranks[entity] % _WEIGHT,
            "name": lambda entity: (self.summary(entity).name.casefold(), ranks[entity]),
            "type": lambda entity: (self.summary(entity).types, ranks[entity]),
        }
        key = sort_keys[self.header.order]
        if wanted or len(ranks) <= _FEW:
            self.list.set_rows(sorted((e for e in ranks if not wanted or self._matches(e, wanted)), key=key))
            return
        rows = sorted([entity for entity, rank in ranks.items() if rank < -_WEIGHT], key=key)
        self.singles = len(ranks) - len(rows)
        # Where there are only names and no chains, folding would leave the list empty.
        self.singles_shown |= not rows
        rows += [SINGLES] * bool(rows and self.singles)
        if self.singles_shown:
            rows += sorted([entity for entity, rank in ranks.items() if rank >= -_WEIGHT], key=key)
        self.list.set_rows(rows)

    def _matches(self, entity: str, wanted: str) -> bool:
        return wanted in searchable(self._workspace.open_sheet, entity)

    def _mark(self) -> None:
        mention = self._workspace.mention
        self.marked = {each.entity for each in self._workspace.mentions}
        entity = mention.entity if mention else None
        if entity != self._listed:
            self._listed = entity
            keys = self._workspace.open_sheet.overlay.chains[entity] if entity else ()
            self.chain.set_rows(sorted(keys, key=lambda key: (key[0], -key[1], key[2])))
        self._repaint()

    def _follow_selection(self) -> None:
        self._mark()
        if mention := self._workspace.mention:
            self.chain.setCurrentIndex(self.chain.index_of(self.chain.rows.index(mention.key)))
            if mention.entity in self.list.rows:
                # A press may begin a drag, whose target must stay where it was seen.
                self.list.setAutoScroll(not QApplication.mouseButtons() & Qt.MouseButton.LeftButton)
                self.list.setCurrentIndex(self.list.index_of(self.list.rows.index(mention.entity)))
                self.list.setAutoScroll(True)

    def _choose_first(self) -> None:
        if self.list.rows:
            self.list.choose(0)
