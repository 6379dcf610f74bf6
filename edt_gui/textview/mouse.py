"""What pressing, dragging and letting go mean in the text.

A drag selects characters. It links instead if it starts on a label, leaves the selected mention, or takes
a mention into another sentence. It resizes if it starts on a handle of the selected mention.
"""

from dataclasses import dataclass
from enum import Enum, auto
from typing import TYPE_CHECKING

from PySide6.QtCore import QPointF, Qt
from PySide6.QtWidgets import QApplication

from edt_engine.document import MentionKey
from edt_engine.project import edits
from edt_gui.actions.chains import link
from edt_gui.actions.review import toggle_sentence
from edt_gui.textview import caret
from edt_gui.textview.scene import handles
from edt_gui.textview.viewport import Hit, Viewport
from edt_gui.workspace import Mode, Selection, Workspace

if TYPE_CHECKING:
    from edt_gui.textview.view import TextView

_GRIP = 5  # pixels on either side of a handle


class Gesture(Enum):
    CLICK = auto()
    SELECT = auto()
    LINK = auto()
    RESIZE = auto()
    SLIDE = auto()  # a word boundary


@dataclass
class Drag:
    gesture: Gesture
    origin: QPointF
    point: QPointF
    hit: Hit
    before: Selection
    mention: MentionKey | None = None
    fixed: int = 0  # the offset that stays while the other end moves
    target: str | None = None  # the entity that letting go would link to


class Mouse:
    def __init__(self, view: "TextView", workspace: Workspace) -> None:
        self._view = view
        self._workspace = workspace
        self.drag: Drag | None = None

    def shape(self, viewport: Viewport, point: QPointF) -> Qt.CursorShape:
        hit = viewport.hit(point)
        if self._handle_at(viewport, point) is not None or self._on_word_boundary(viewport, hit, point):
            return Qt.CursorShape.SizeHorCursor
        if hit.on_label or hit.in_gutter:
            return Qt.CursorShape.PointingHandCursor
        return Qt.CursorShape.IBeamCursor

    def press(self, viewport: Viewport, point: QPointF, modifiers: Qt.KeyboardModifier) -> None:
        workspace, hit = self._workspace, viewport.hit(point)
        before = workspace.selection
        keys = _keys(hit)
        drag = Drag(Gesture.CLICK, point, point, hit, before, fixed=hit.offset)
        self.drag = None
        if hit.in_gutter:
            toggle_sentence(workspace, hit.row.start)
        elif keys and modifiers & Qt.KeyboardModifier.ControlModifier:
            others = [key for key in before.mentions if key != keys[0]]
            workspace.select_mentions(
                others if keys[0] in before.mentions else [*others, keys[0]], reveal=False
            )
        elif modifiers & Qt.KeyboardModifier.ShiftModifier:
            drag.gesture, drag.fixed, self.drag = Gesture.SELECT, before.anchor, drag
            workspace.select_text(before.anchor, hit.offset, reveal=False)
        elif (edge := self._handle_at(viewport, point)) is not None:
            drag.mention = key = before.mentions[-1]
            drag.gesture, drag.fixed, self.drag = Gesture.RESIZE, key[0] + key[1] - edge, drag
        else:
            drag.mention = next((key for key in keys if key in before.mentions), keys[0] if keys else None)
            self.drag = drag
            if drag.mention not in before.mentions:
                self._select(viewport, hit, keys[0] if keys else None)

    def move(self, viewport: Viewport, point: QPointF) -> None:
        drag = self.drag
        if drag is None:
            return
        drag.point = point
        near = (point - drag.origin).manhattanLength() < QApplication.startDragDistance() // 2
        if near and drag.gesture is Gesture.CLICK:
            return
        hit = viewport.hit(point)
        if drag.gesture is Gesture.CLICK and self._on_word_boundary(viewport, drag.hit, drag.origin):
            drag.gesture = Gesture.SLIDE
        elif drag.gesture in (Gesture.CLICK, Gesture.SELECT):
            drag.gesture = Gesture.LINK if self._means_link(drag, hit) else Gesture.SELECT
        if drag.gesture is Gesture.LINK:
            assert drag.mention is not None
            moving = drag.before.mentions if drag.mention in drag.before.mentions else [drag.mention]
            self._workspace.select_mentions(sorted(moving, key=lambda k: k == drag.mention), reveal=False)
            drag.target = self._entity_at(hit, point, drag.mention)
            self._workspace.bench.point_at(drag.target)
        elif drag.gesture is Gesture.SLIDE:
            self._workspace.select_text(hit.offset, reveal=False)
        elif not near or drag.gesture is Gesture.SELECT:
            self._workspace.select_text(drag.fixed, hit.offset, reveal=False)

    def release(self, viewport: Viewport) -> None:
        drag, workspace = self.drag, self._workspace
        if drag is None:
            return
        self.cancel()
        document, selection = workspace.open_sheet.id, workspace.selection
        if drag.gesture is Gesture.LINK and drag.target is not None:
            link(workspace, drag.target)
        elif drag.gesture is Gesture.RESIZE and drag.mention and not selection.mentions:
            if not workspace.apply(edits.ResizeMention(document, drag.mention, *selection.span)):
                workspace.select(drag.before, reveal=False)
        elif drag.gesture is Gesture.SLIDE and selection.caret != drag.fixed:
            workspace.apply(edits.SlideBoundary(document, drag.fixed, selection.caret))
        elif drag.gesture is Gesture.CLICK and drag.mention and drag.mention in drag.before.mentions:
            # Another click on the selected mention goes out to the one around it.
            keys = _keys(drag.hit)
            outward = len(drag.before.mentions) == 1
            self._select(viewport, drag.hit, keys[(keys.index(drag.mention) + outward) % len(keys)])
        elif drag.gesture is Gesture.SELECT and not selection.has_text and drag.mention:
            self._select(viewport, drag.hit, drag.mention)

    def cancel(self) -> None:
        self.drag = None
        self._workspace.bench.point_at(None)

    def point_for_menu(self, viewport: Viewport, point: QPointF) -> None:
        """A context menu is about the selection if it is asked for there, else about what was clicked."""
        hit, selection = viewport.hit(point), self._workspace.selection
        keys = _keys(hit)
        on_text = selection.has_text and selection.span[0] <= hit.offset <= selection.span[1]
        if not on_text and set(keys).isdisjoint(selection.mentions):
            self._select(viewport, hit, keys[0] if keys else None)

    def _select(self, viewport: Viewport, hit: Hit, key: MentionKey | None) -> None:
        offset = caret.within(viewport.flow, hit.row, hit.offset)
        if key is not None and (hit.on_label or not key[0] <= offset < key[1]):
            offset = next(box.part.start for box in hit.boxes if box.part.key == key)
        self._workspace.select(Selection(offset, offset, (key,) if key else ()), reveal=False)

    def _means_link(self, drag: Drag, hit: Hit) -> bool:
        if drag.mention is None:
            return False
        if drag.hit.on_label or not self._view.rect().contains(drag.point.toPoint()):
            return drag.hit.on_label or drag.point.x() > self._view.width()
        if drag.mention in drag.before.mentions:
            return drag.mention not in _keys(hit)
        sheet = self._workspace.open_sheet
        return sheet.sentence_at(hit.row.start) != sheet.sentence_at(drag.hit.row.start)

    def _entity_at(self, hit: Hit, point: QPointF, dragged: MentionKey) -> str | None:
        if not self._view.rect().contains(point.toPoint()):
            return self._workspace.bench.entities.entity_at(self._view.mapToGlobal(point.toPoint()))
        keys = _keys(hit)
        mention = self._workspace.open_sheet.mention(keys[0]) if keys and keys[0] != dragged else None
        return mention.entity if mention else None

    def _handle_at(self, viewport: Viewport, point: QPointF) -> int | None:
        mention, reach = self._workspace.mention, viewport.flow.face.text_height / 2
        for offset, handle in handles(viewport, mention) if mention else ():
            if abs(point.x() - handle.x()) <= _GRIP and abs(point.y() - handle.y()) <= reach:
                return offset
        return None

    def _on_word_boundary(self, viewport: Viewport, hit: Hit, point: QPointF) -> bool:
        if viewport.flow.mode is not Mode.WORDS or not hit.row.start < hit.offset < hit.row.end:
            return False
        parted = len(viewport.flow.sheet.tokens(hit.offset - 1, hit.offset + 1)) == 2
        return parted and abs(hit.row.x_of(hit.offset) - point.x()) <= _GRIP - 1


def _keys(hit: Hit) -> list[MentionKey]:
    return [box.part.key for box in hit.boxes if box.part.key is not None]
