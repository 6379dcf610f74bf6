"""Paints a screenful: the rows, and over them the selection, the chain's arcs and the gutter."""

from itertools import pairwise

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPen

from edt_engine.document import Mention, MentionKey
from edt_gui.textview.labels import mention_colour
from edt_gui.textview.layout import Box
from edt_gui.textview.painting import RADIUS, Canvas, Look, Stress, row_picture
from edt_gui.textview.pieces import Kind
from edt_gui.textview.viewport import Viewport
from edt_gui.theme import Theme, faded
from edt_gui.translation import tr
from edt_gui.workspace import Mode, Workspace


class Scene:
    """Made for one painting. `pointed` is an entity to stress beside the selected one."""

    def __init__(self, workspace: Workspace, viewport: Viewport, theme: Theme, pointed: str | None) -> None:
        self._workspace = workspace
        self._viewport = viewport
        self._theme = theme
        self._flow = viewport.flow
        self._sheet = viewport.flow.sheet
        self._face = viewport.flow.face
        self._mention = workspace.mention
        self._selected = set(workspace.selection.mentions)
        self._stressed = {pointed, self._mention and self._mention.entity}
        self._dimmed = workspace.only_chain and self._mention is not None
        self._boxes: dict[MentionKey, list[QRectF]] = {}
        for row, y in viewport.rows:
            for box in row.boxes:
                if box.part.key is not None:
                    self._boxes.setdefault(box.part.key, []).append(box.rect.translated(0, y))

    def paint(self, painter: QPainter, pixel_ratio: float) -> None:
        canvas = Canvas(self._flow.width, pixel_ratio, self._dimmed)
        for row, y in self._viewport.rows:
            looks = tuple(map(self._look, row.boxes))
            painter.drawPixmap(0, y, row_picture(row, looks, self._face, self._theme, canvas))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self._paint_gutter(painter)
        for mark in self._flow.marks_touching(*self._viewport.span):
            if not mark.label:
                self._fill(painter, mark.start, mark.end, faded(self._theme.notice, 0.35))
        if self._flow.mode is Mode.WORDS:
            self._underline_mentions(painter)
        elif self._mention is not None:
            self._paint_extent(painter, self._mention)
            self._paint_chain(painter, self._mention)
            self._paint_handles(painter, self._mention)
        self._paint_held(painter)
        if self._workspace.selection.has_text:
            self._fill(painter, *self._workspace.selection.span, faded(self._theme.accent, 0.3))

    def _colour(self, mention: Mention) -> str:
        return mention_colour(self._sheet, mention, by_chain=self._flow.mode is Mode.CHAINS)

    def _look(self, box: Box) -> Look:
        part, sheet = box.part, self._sheet
        if part.kind is Kind.WORD:
            cuts = sheet.decisions.word_boundaries
            return Look(self._theme.muted, suggested=not (cuts.get(part.start) and cuts.get(part.end)))
        mention = part.key and sheet.mention(part.key)
        if not mention:
            return Look(self._theme.bad)
        if mention.key in self._selected:
            stress = Stress.SELECTED
        elif mention.entity in self._stressed:
            stress = Stress.IN_CHAIN
        else:
            stress = Stress.DIMMED if self._dimmed else Stress.PLAIN
        return Look(self._colour(mention), mention.suggested, stress)

    def _rects(self, start: int, end: int) -> list[QRectF]:
        return [
            QRectF(left, y + row.text_top, right - left, self._face.text_height)
            for row, y in self._viewport.rows
            if row.start < end and start < row.end
            for left, right in row.stretches(start, end)
        ]

    def _fill(self, painter: QPainter, start: int, end: int, colour: QColor) -> None:
        for rect in self._rects(start, end):
            painter.fillRect(rect, colour)

    def _paint_gutter(self, painter: QPainter) -> None:
        sheet, face, theme = self._sheet, self._face, self._theme
        current = sheet.sentence_at(self._workspace.selection.caret)
        middle = (face.gutter - 8) / 2
        middle, edge = (
            (self._flow.width - middle, self._flow.width - 3) if face.right_to_left else (middle, 0)
        )
        for row, y in self._viewport.rows:
            sentence = sheet.sentence_at(row.start)
            if sentence == current:
                painter.fillRect(QRectF(edge, y + 6, 3, row.height), QColor(theme.accent))
            if row.start != sheet.block(sentence)[0]:
                continue
            level = y + row.text_top + face.text_height / 2
            if sheet.is_reviewed(sentence, self._workspace.layers[0]):
                paint_tick(painter, QPointF(middle, level), theme.good)
            else:
                number = face.label(str(sentence + 1), bold=sentence == current)
                painter.setPen(QColor(theme.accent if sentence == current else theme.muted))
                number.draw(painter, middle - number.width / 2, level + 4)

    def _underline_mentions(self, painter: QPainter) -> None:
        """While words are edited, mentions are lines above them."""
        for mention in self._sheet.mentions_touching(*self._viewport.span):
            painter.setPen(QPen(self._theme.ink(self._colour(mention)), 2))
            for rect in self._rects(*mention.span):
                painter.drawLine(rect.topLeft() + QPointF(4, -4), rect.topRight() + QPointF(-4, -4))

    def _paint_extent(self, painter: QPainter, mention: Mention) -> None:
        ink = self._theme.ink(self._colour(mention))
        painter.setPen(QPen(ink, 2))
        for rect in self._rects(*mention.extent) if mention.extent else ():
            painter.fillRect(rect, faded(ink, 0.1))
            painter.drawLine(rect.bottomLeft(), rect.bottomRight())
        if mention.fragments and mention.span != (mention.fragments[0][0], mention.fragments[-1][1]):
            for rect in self._rects(*mention.span):
                painter.drawLine(rect.bottomLeft() + QPointF(3, -4), rect.bottomRight() + QPointF(-3, -4))

    def _paint_chain(self, painter: QPainter, mention: Mention) -> None:
        """An arc is dashed while its link is only suggested."""
        keys = self._sheet.overlay.chains[mention.entity or ""]
        shown = sorted(keys & self._boxes.keys())
        ink = self._theme.ink(self._colour(mention))
        for earlier, later in pairwise(shown):
            pen = QPen(faded(ink, 0.65), 1.6)
            if not self._sheet.link_decided(later):
                pen.setDashPattern([4, 2])
            painter.strokePath(self._arc(self._boxes[earlier][-1], self._boxes[later][0]), pen)
        start, _ = self._viewport.span
        above = sum(key[0] < start for key in keys.difference(shown))
        below = len(keys) - len(shown) - above
        if above:
            self._paint_count(painter, "↑ " + tr("{n} more", n=above), 3, ink)
        if below:
            y = self._viewport.height - self._face.lane - 5
            self._paint_count(painter, "↓ " + tr("{n} more", n=below), y, ink)

    def _arc(self, one: QRectF, other: QRectF) -> QPainterPath:
        """It goes sideways only in the room above a row, so that it strikes no words out."""
        end, headroom = QPointF(other.center().x(), other.top()), self._face.headroom
        if one.top() < other.bottom() and other.top() < one.bottom():
            start = QPointF(one.center().x(), one.top())
            rise = QPointF(0, min(10 + abs(end.x() - start.x()) / 12, headroom * 1.25))
            path = QPainterPath(start)
            path.cubicTo(start - rise, end - rise, end)
        else:
            start = QPointF(one.center().x(), one.bottom() + self._face.lane - 1)
            bend = QPointF(start.x(), max(start.y(), end.y() - 1.5 * headroom))
            path = QPainterPath(start)
            path.lineTo(bend)
            path.cubicTo(bend + QPointF(0, headroom), end - QPointF(0, headroom), end)
        return path

    def _paint_count(self, painter: QPainter, text: str, y: float, ink: QColor) -> None:
        label = self._face.label(text)
        x = 6 if self._face.right_to_left else self._flow.width - label.width - 20
        painter.setPen(QPen(faded(ink, 0.5), 1))
        painter.setBrush(QColor(self._theme.paper))
        painter.drawRoundedRect(QRectF(x, y + 0.5, label.width + 14, self._face.lane + 1), 8, 8)
        painter.setPen(ink)
        label.draw(painter, x + 7, y + self._face.lane - 3)

    def _paint_handles(self, painter: QPainter, mention: Mention) -> None:
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(self._theme.ink(self._colour(mention)))
        for _, point in handles(self._viewport, mention):
            painter.drawRoundedRect(QRectF(point.x() - 2, point.y() - 6, 4, 12), 2, 2)

    def _paint_held(self, painter: QPainter) -> None:
        painter.setPen(QPen(QColor(self._theme.text), 2, Qt.PenStyle.DotLine))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        for rect in self._boxes.get(self._workspace.held, ()) if self._workspace.held else ():
            painter.drawRoundedRect(rect.adjusted(-4, -4, 4, 4), RADIUS + 2, RADIUS + 2)


def handles(viewport: Viewport, mention: Mention) -> list[tuple[int, QPointF]]:
    """The offsets of a mention's edges that are on screen, each with the point to drag it by."""
    found = []
    for row, y in viewport.rows if mention.start < mention.end else ():
        for box in row.boxes:
            if box.part.key != mention.key:
                continue
            level = y + row.text_top + viewport.flow.face.text_height / 2
            first = next((piece for piece in row.pieces if piece.x >= box.rect.left()), row.pieces[0])
            offsets = box.part[1::-1] if first.right_to_left else box.part[:2]
            sides = ((box.rect.left(), box.open_left), (box.rect.right(), box.open_right))
            for offset, (x, is_open) in zip(offsets, sides, strict=True):
                if offset in mention.span and not is_open:
                    found.append((offset, QPointF(x, level)))
    return found


def paint_tick(painter: QPainter, centre: QPointF, colour: str) -> None:
    tick = QPainterPath(centre + QPointF(-5, 0))
    tick.lineTo(centre + QPointF(-1.5, 4))
    tick.lineTo(centre + QPointF(5, -5))
    painter.strokePath(tick, QPen(QColor(colour), 2, c=Qt.PenCapStyle.RoundCap))
