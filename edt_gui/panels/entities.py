"""The entities of the open document, and under them the mentions of the selected one in their context.

They are two lists, so that a chain of hundreds pushes no entity out of sight or from under the pointer.
"""

from collections.abc import Callable, Iterable
from typing import Any

from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QApplication, QSplitter, QVBoxLayout, QWidget

from edt_engine.document import MentionKey
from edt_engine.project import Outcome
from edt_gui import plain
from edt_gui.panels.entity_lists import SINGLES, ChainList, EntityList
from edt_gui.panels.entity_rows import Summary, searchable, summarise
from edt_gui.panels.list_header import ListHeader
from edt_gui.translation import later, tr
from edt_gui.workspace import Workspace

_WEIGHT = 2**32  # more than the length of any text
_FEW = 12  # with no more entities than this, none is folded away
_ORDERS = {
    "size": later("Most mentions first"),
    "place": later("In the order of the text"),
    "name": later("By name"),
    "type": later("By type"),
}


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
