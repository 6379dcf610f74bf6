"""The widget that shows the open document and takes its keys and clicks."""

from PySide6.QtCore import QEvent, QPoint, QPointF, QRect, QRectF, Qt, QTimer, Signal
from PySide6.QtGui import (
    QColor,
    QContextMenuEvent,
    QHelpEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPen,
    QResizeEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QScrollBar, QToolTip, QWidget

from edt_engine.project import Outcome
from edt_gui import plain
from edt_gui.textview import caret, tips
from edt_gui.textview.flow import Flow
from edt_gui.textview.labels import described
from edt_gui.textview.mouse import Gesture, Mouse
from edt_gui.textview.scene import Scene
from edt_gui.textview.strip import ChainStrip
from edt_gui.textview.typeface import Typeface
from edt_gui.textview.viewport import Place, Viewport
from edt_gui.theme import theme_of
from edt_gui.translation import tr
from edt_gui.workspace import Workspace

_ZOOMS = (0.7, 0.8, 0.9, 1.0, 1.1, 1.25, 1.5, 1.75, 2.0, 2.5)
_WHEEL_NOTCH = 120
_PIXELS_A_NOTCH = 90
_AUTO_SCROLL_MS = 30
Key = Qt.Key


class TextView(QWidget):
    """It takes no input method, so that letter keys are commands even while Pinyin is on.

    `scroll_bar` and `strip` belong beside it.
    """

    menu_wanted = Signal(QPoint)  # where on the screen

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self.viewport: Viewport | None = None  # None while no document is open
        self.scroll_bar = QScrollBar()
        self.scroll_bar.setRange(0, 0)
        self.strip = ChainStrip(workspace)
        zoom = workspace.preferences.get("zoom", 1.0)
        self.zoom = zoom if zoom in _ZOOMS else 1.0
        self.bookmark = Place()  # to come back to after a look elsewhere
        self._faces: dict[tuple[str, float], Typeface] = {}
        self._places: dict[int, Place] = {}  # where each document was left
        self._pointed: str | None = None
        self._column: tuple[int, float] | None = None  # a caret, and the x that Up and Down aim for from it
        self._mouse = Mouse(self, workspace)
        self._auto_scroll = QTimer(self, interval=_AUTO_SCROLL_MS)

        self.setAccessibleName(tr("Text"))
        self.scroll_bar.setAccessibleName(tr("Place in the text"))
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAttribute(Qt.WidgetAttribute.WA_InputMethodEnabled, False)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setMouseTracking(True)
        self.setMinimumSize(280, 140)
        self._auto_scroll.timeout.connect(self._scroll_under_drag)
        self.scroll_bar.valueChanged.connect(self._follow_scroll_bar)
        workspace.document_changed.connect(self._open)
        workspace.changed.connect(self._follow_edit)
        workspace.look_changed.connect(self._set_anew)
        workspace.selection_changed.connect(self._follow_selection)
        workspace.reveal_wanted.connect(self._reveal)

    # What others ask of it

    @property
    def place(self) -> Place:
        return self.viewport.place if self.viewport else Place()

    @property
    def right_to_left(self) -> bool:
        return self.viewport is not None and self.viewport.flow.face.right_to_left

    @property
    def spaced(self) -> bool:
        return self.viewport is not None and self.viewport.flow.face.spaced

    def move_to(self, place: Place) -> None:
        if self.viewport is not None:
            self.viewport.move_to(place)
            self._moved()

    def show_offset(self, offset: int) -> None:
        if self.viewport is not None:
            self.viewport.reveal(offset)
            self._moved()

    def keep_caret_in_sight(self) -> None:
        """Without the margin that moving about keeps, so that nothing slides from under the pointer."""
        if not self.rect().contains(self.caret_rect()):
            self._reveal()

    def show_span(self, start: int, end: int) -> None:
        if self.viewport is not None:
            self.viewport.reveal_all(start, end)
            self._moved()

    def scroll_by(self, pixels: int) -> None:
        if self.viewport is not None:
            self.viewport.scroll(pixels)
            self._moved()

    def change_zoom(self, steps: int) -> None:
        """No steps go back to the normal size."""
        index = min(max(_ZOOMS.index(self.zoom) + steps, 0), len(_ZOOMS) - 1)
        self.zoom = _ZOOMS[index] if steps else 1.0
        self._workspace.preferences.set("zoom", self.zoom)
        self._set_anew()

    def point_at(self, entity: str | None) -> None:
        self._pointed = entity
        self.update()

    def caret_rect(self, offset: int | None = None) -> QRect:
        """Where the caret is, or would be at an offset. Empty if that is off screen."""
        offset = self._workspace.selection.caret if offset is None else offset
        if self.viewport is not None:
            last = len(self.viewport.flow.sheet.text)
            for row, y in self.viewport.rows:
                if row.start <= offset < row.end or offset == row.end == last:
                    height = self.viewport.flow.face.text_height
                    return QRect(round(row.x_of(offset)) - 1, y + row.text_top, 2, height)
        return QRect()

    # Following the workspace

    def _flow(self) -> Flow:
        sheet, mode = self._workspace.open_sheet, self._workspace.mode
        key = (sheet.language, self.zoom)
        if key not in self._faces:
            self._faces[key] = Typeface(*key)
        flow = self.viewport and self.viewport.flow
        wanted = (sheet, self._faces[key], self.width(), mode)
        if not flow or (flow.sheet, flow.face, flow.width, flow.mode) != wanted:
            flow = Flow(*wanted)
        flow.set_marks(self._workspace.marks())
        return flow

    def _open(self) -> None:
        sheet = self._workspace.sheet
        self._mouse.drag = None
        if self.viewport is not None:
            self._places[self.viewport.flow.sheet.row.id] = self.place
        if sheet is None:
            self.viewport = None
        else:
            self.viewport = Viewport(self._flow(), self.height(), self._places.get(sheet.row.id, Place()))
        self._moved()

    def _set_anew(self) -> None:
        if self.viewport is not None and self.viewport.flow.sheet is self._workspace.sheet:
            place = self.viewport.steady_place(self._workspace.selection.caret)
            self.viewport = Viewport(self._flow(), self.height(), place)
            self._moved()
            self.strip.update()

    def _follow_edit(self, outcome: Outcome) -> None:
        if self._workspace.sheet is not None and outcome.touches(self._workspace.sheet):
            self._set_anew()

    def _follow_selection(self) -> None:
        sheet, mention = self._workspace.sheet, self._workspace.mention
        spoken = f"{sheet.text_of(mention)}: {described(sheet.scheme, mention)}" if sheet and mention else ""
        self.setAccessibleDescription(spoken)
        self.update()
        self.strip.update()

    def _reveal(self) -> None:
        self.show_offset(self._workspace.selection.caret)

    def _moved(self) -> None:
        """The scroll bar counts characters, since the height of the whole text is never worked out."""
        bar, viewport = self.scroll_bar, self.viewport
        self.update()
        if bar.isSliderDown():
            return
        bar.blockSignals(True)
        if viewport is None or (viewport.at_start and viewport.at_end):
            bar.setRange(0, 0)
        else:
            start, end = viewport.span
            value = 0 if viewport.at_start else max(start, 1)
            bar.setRange(0, value if viewport.at_end else value + max(len(viewport.flow.sheet.text) - end, 1))
            bar.setPageStep(end - start)
            bar.setSingleStep(viewport.rows[0][0].end - start)
            bar.setValue(value)
        bar.blockSignals(False)

    def _follow_scroll_bar(self, value: int) -> None:
        if self.viewport is not None:
            offset = len(self.viewport.flow.sheet.text) if value == self.scroll_bar.maximum() else value
            self.viewport.move_to(Place(offset, 0) if value else Place(), keep_full=True)
            self._moved()

    # Painting

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._set_anew()

    def paintEvent(self, event: QPaintEvent) -> None:
        theme, drag = theme_of(self), self._mouse.drag
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(theme.paper))
            if self.viewport is None:
                painter.setPen(QColor(theme.muted))
                words = tr(
                    "This project has no documents yet.\nDrop files here, paste a text, or choose Import."
                )
                painter.drawText(QRectF(self.rect()), Qt.AlignmentFlag.AlignCenter, words)
                return
            Scene(self._workspace, self.viewport, theme, self._pointed).paint(
                painter, self.devicePixelRatioF()
            )
            if drag is not None and drag.gesture is Gesture.LINK:
                start = self.caret_rect()
                painter.setPen(QPen(QColor(theme.accent), 2))
                painter.setBrush(QColor(theme.accent if drag.target else theme.paper))
                painter.drawLine(drag.origin if start.isEmpty() else QPointF(start.center()), drag.point)
                painter.drawEllipse(drag.point, 4, 4)
            elif not self._workspace.selection.mentions:
                painter.fillRect(self.caret_rect(), QColor(theme.text if self.hasFocus() else theme.line))

    # Keys

    def keyPressEvent(self, event: QKeyEvent) -> None:
        target = self._caret_after(event, self.viewport.flow) if self.viewport else None
        if target is None:
            super().keyPressEvent(event)
        else:
            selecting = event.modifiers() & Qt.KeyboardModifier.ShiftModifier
            self._workspace.select_text(self._workspace.selection.anchor if selecting else target, target)

    def _caret_after(self, event: QKeyEvent, flow: Flow) -> int | None:
        key, selection = event.key(), self._workspace.selection
        control = bool(event.modifiers() & Qt.KeyboardModifier.ControlModifier)
        shift = bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier)
        if key in (Key.Key_Left, Key.Key_Right):
            direction = 1 if (key == Key.Key_Right) != flow.face.right_to_left else -1
            if selection.has_text and not shift and not control:
                return selection.span[direction > 0]
            return caret.sideways(flow.sheet, selection.caret, direction, by_word=control, selecting=shift)
        if key in (Key.Key_Home, Key.Key_End):
            return caret.to_edge(flow, selection.caret, key, of_document=control)
        page = self.height() * 3 // 4
        rises: dict[int, int] = {
            Key.Key_Up: -1,
            Key.Key_Down: 1,
            Key.Key_PageUp: -page,
            Key.Key_PageDown: page,
        }
        if key not in rises:
            return None
        if self._column is None or self._column[0] != selection.caret:
            self._column = selection.caret, flow.row_at(selection.caret).x_of(selection.caret)
        if abs(rises[key]) > 1:
            self.scroll_by(rises[key])
        target = caret.vertically(flow, selection.caret, self._column[1], rises[key])
        self._column = target, self._column[1]
        return target

    # The mouse

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self.viewport is not None and event.button() == Qt.MouseButton.LeftButton:
            self._mouse.press(self.viewport, event.position(), event.modifiers())

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self.viewport is None:
            return
        if self._mouse.drag is None:
            self.setCursor(self._mouse.shape(self.viewport, event.position()))
        else:
            self._mouse.move(self.viewport, event.position())
            if not self._auto_scroll.isActive():
                self._auto_scroll.start()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self.viewport is not None and event.button() == Qt.MouseButton.LeftButton:
            self._mouse.release(self.viewport)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if self.viewport is None or event.button() != Qt.MouseButton.LeftButton:
            return
        hit = self.viewport.hit(event.position())
        if hit.on_label:
            self._workspace.bench.commands.trigger("edit-mention")
        elif not hit.in_gutter:
            piece = next((p for p in hit.row.pieces if event.position().x() < p.right), hit.row.pieces[-1])
            if word := self.viewport.flow.sheet.word_at(piece.start):
                self._workspace.select_text(word.start, word.end, reveal=False)

    def cancel_drag(self) -> bool:
        """Gives whether there was one."""
        drag = self._mouse.drag
        if drag is not None:
            self._mouse.cancel()
            self._workspace.select(drag.before, reveal=False)
        return drag is not None

    def _scroll_under_drag(self) -> None:
        drag = self._mouse.drag
        if drag is None or self.viewport is None:
            self._auto_scroll.stop()
        elif 0 <= drag.point.x() <= self.width() and not 0 <= drag.point.y() <= self.height():
            self.scroll_by(round(drag.point.y() - (self.height() if drag.point.y() > 0 else 0)))
            self._mouse.move(self.viewport, drag.point)

    def wheelEvent(self, event: QWheelEvent) -> None:
        turn = event.angleDelta().y()
        if not event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self.scroll_by(-(event.pixelDelta().y() or round(turn * _PIXELS_A_NOTCH / _WHEEL_NOTCH)))
        elif turn:
            self.change_zoom(1 if turn > 0 else -1)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        if self.viewport is not None and event.reason() == QContextMenuEvent.Reason.Mouse:
            self._mouse.point_for_menu(self.viewport, QPointF(event.pos()))
            self.menu_wanted.emit(event.globalPos())
        elif self.viewport is not None:
            self.menu_wanted.emit(self.mapToGlobal(self.caret_rect().bottomLeft()))

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            QToolTip.showText(event.globalPos(), plain.tooltip(self.tip_at(QPointF(event.pos()))), self)
            return True
        return super().event(event)

    def tip_at(self, point: QPointF) -> str:
        return (
            tips.tip_at(self.viewport, point, self._workspace.project.settings.terms) if self.viewport else ""
        )
