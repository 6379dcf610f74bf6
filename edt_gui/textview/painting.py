"""Paints one row. The picture is kept, so a row is painted again only when it looks different."""

from enum import IntEnum
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPen, QPixmap

from edt_gui.textview.layout import Box, Row
from edt_gui.textview.pieces import Kind
from edt_gui.textview.typeface import Typeface
from edt_gui.theme import Theme, faded

RADIUS = 5
_DIMMED = 0.3


class Stress(IntEnum):
    DIMMED = 0
    PLAIN = 1
    IN_CHAIN = 2
    SELECTED = 3


class Look(NamedTuple):
    colour: str
    suggested: bool = False
    stress: Stress = Stress.PLAIN


class Canvas(NamedTuple):
    width: int
    pixel_ratio: float
    dimmed: bool  # whether text outside stressed boxes is faint


def row_picture(row: Row, looks: tuple[Look, ...], face: Typeface, theme: Theme, canvas: Canvas) -> QPixmap:
    """`looks` has one for each box."""
    key = (looks, theme.dark, canvas)
    if row.picture is None or row.picture[0] != key:
        picture = QPixmap(round(canvas.width * canvas.pixel_ratio), round(row.height * canvas.pixel_ratio))
        picture.setDevicePixelRatio(canvas.pixel_ratio)
        picture.fill(QColor(theme.paper))
        with QPainter(picture) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for box, look in reversed(list(zip(row.boxes, looks, strict=True))):
                _paint_box(painter, box, look, face, theme)
            _paint_text(painter, row, looks, face, theme, canvas.dimmed)
        row.picture = key, picture
    return row.picture[1]


def _paint_text(
    painter: QPainter, row: Row, looks: tuple[Look, ...], face: Typeface, theme: Theme, dimmed: bool
) -> None:
    clear = [box.rect for box, look in zip(row.boxes, looks, strict=True) if look.stress > Stress.PLAIN]
    painter.setPen(QColor(theme.text))
    baseline = row.text_top + face.baseline
    for piece in row.pieces:
        if piece.run is not None:
            if dimmed:
                stressed = any(rect.left() <= piece.x < rect.right() for rect in clear)
                painter.setPen(faded(theme.text, 1.0 if stressed else 0.45))
            piece.run.draw(painter, piece.x, baseline)


def _paint_box(painter: QPainter, box: Box, look: Look, face: Typeface, theme: Theme) -> None:
    ink = theme.ink(look.colour)
    stressed = look.stress > Stress.PLAIN
    painter.setOpacity(_DIMMED if look.stress is Stress.DIMMED else 1.0)
    if box.part.kind is Kind.MARK:
        painter.fillRect(box.rect, faded(theme.notice, 0.2))
        painter.strokePath(_wave(box.rect), QPen(ink, 1.5))
    else:
        tint = 0.24 if stressed else 0.05 if look.suggested else 0.13
        pen = QPen(faded(ink, 0.6) if box.part.kind is Kind.WORD else ink, 2 if stressed else 1)
        if look.suggested:
            pen.setDashPattern([3, 1.5] if stressed else [4, 2.5])
            pen.setCapStyle(Qt.PenCapStyle.FlatCap)
        _paint_frame(painter, box, pen, _mixed(theme.paper, look.colour, tint * (1.4 if theme.dark else 1)))
    label = face.label(box.part.label, bold=stressed or box.part.kind is Kind.MARK)
    centre = box.label_rect.center().x()
    painter.setPen(ink)
    if look.stress is Stress.SELECTED:
        tab = QRectF(centre - label.width / 2 - 3, box.label_rect.top(), label.width + 6, face.lane - 1)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(ink)
        painter.drawRoundedRect(tab, 3, 3)
        painter.setPen(QColor(theme.paper))
    label.draw(painter, centre - label.width / 2, box.label_rect.bottom() - 4)
    painter.setOpacity(1.0)


def _paint_frame(painter: QPainter, box: Box, pen: QPen, fill: QColor) -> None:
    """An end that goes on in another row is left open."""
    inset = 0.5 if pen.width() == 1 else 0.0
    rect = box.rect.adjusted(inset, inset, -inset, -inset)
    painter.setPen(pen)
    painter.setBrush(fill)
    if box.open_left or box.open_right:
        painter.setClipRect(box.rect.adjusted(-2, -2, 2, 2))
        rect.adjust(-3 * RADIUS * box.open_left, 0, 3 * RADIUS * box.open_right, 0)
    painter.drawRoundedRect(rect, RADIUS, RADIUS)
    painter.setClipping(False)


def _mixed(ground: str, colour: str, share: float) -> QColor:
    """Opaque, so that the tints of nested boxes do not add up."""
    one, other = QColor(ground), QColor(colour)
    pairs = ((one.red(), other.red()), (one.green(), other.green()), (one.blue(), other.blue()))
    red, green, blue = (round(a + (b - a) * share) for a, b in pairs)
    return QColor(red, green, blue)


def _wave(rect: QRectF) -> QPainterPath:
    path = QPainterPath(QPointF(rect.left(), rect.bottom() + 1.5))
    for step in range(1, int(rect.width() / 3) + 1):
        path.lineTo(rect.left() + 3 * step, rect.bottom() + 1.5 - 2.5 * (step % 2))
    return path
