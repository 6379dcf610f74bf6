"""Sets a passage in rows, with room for its boxes and their labels.

A box holds the boxes inside it together with their labels, so each label stands right under its own box.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPixmap

from edt_engine.document import Span
from edt_gui.textview.pieces import Part, Piece, cut, in_visual_order
from edt_gui.textview.typeface import Typeface

MARGIN = 26  # at the end of a row
_BETWEEN_BOXES = 4
_OVERHANG = 2  # how much wider than its box a label may be


class Passage(NamedTuple):
    """All that the rows of a sentence, or of a share of a very long one, depend on."""

    span: Span
    text: str
    word_edges: frozenset[int]
    parts: tuple[Part, ...]
    ends_paragraph: bool


@dataclass(slots=True, eq=False)
class Box:
    """A part, or as much of it as one row holds. Its place is counted from the row's top left."""

    part: Part
    rect: QRectF
    label_rect: QRectF
    open_left: bool  # it goes on elsewhere
    open_right: bool


@dataclass(slots=True, eq=False)
class Row:
    start: int
    end: int
    pieces: list[Piece]  # from left to right
    boxes: list[Box]  # inner ones first
    text_top: int
    height: int
    picture: tuple[object, QPixmap] | None = None  # as it was last painted, and with which looks

    def drawing(self) -> tuple[object, ...]:
        """All that its picture depends on, beside the looks of its boxes."""
        pieces = [(piece.run, piece.x) for piece in self.pieces]
        boxes = [(box.part, box.rect, box.open_left, box.open_right) for box in self.boxes]
        return self.text_top, self.height, pieces, boxes

    def x_of(self, offset: int) -> float:
        real = [piece for piece in self.pieces if piece.start < piece.end] or self.pieces
        holder = next((piece for piece in real if piece.start <= offset < piece.end), None)
        return (holder or max(real, key=lambda piece: piece.end)).x_of(offset)

    def offset_at(self, x: float) -> int:
        return next((piece for piece in self.pieces if x < piece.right), self.pieces[-1]).offset_at(x)

    def stretches(self, start: int, end: int) -> list[tuple[float, float]]:
        """From where to where a span lies. Text of two directions may give several."""
        found: list[tuple[float, float]] = []
        for piece in self.pieces:
            if piece.start < end and start < piece.end:
                left, right = sorted((piece.x_of(start), piece.x_of(end)))
                if found and left - found[-1][1] < 1:
                    left = found.pop()[0]
                found.append((left, right))
        return found


def lay_out(text: str, passage: Passage, face: Typeface, width: int) -> list[Row]:
    pieces, covered = cut(text, passage.span, passage.word_edges, passage.parts, face)
    rows = []
    for line in _wrap(pieces, covered, face, width - face.gutter - MARGIN):
        own = pieces[line.start : line.stop]
        parts = {
            part: pieces[max(line.start, held.start) : min(line.stop, held.stop)]
            for part, held in covered.items()
            if held.start < line.stop and line.start < held.stop
        }
        rows.append(_row(in_visual_order(own, text, face), parts, face, width))
    if passage.ends_paragraph:
        rows[-1].height += face.headroom // 2
    return rows


def _wrap(
    pieces: Sequence[Piece], covered: dict[Part, range], face: Typeface, room: float
) -> Iterator[range]:
    widths = [piece.width + piece.gap for piece in pieces]
    for part, held in covered.items():
        bare = sum(pieces[index].width for index in held[:8])
        added = max(2 * face.padding, face.label(part.label, bold=True).width - _OVERHANG - bare)
        widths[held.start] += added + (0 if pieces[held.start].gap else _BETWEEN_BOXES)
    first, used = 0, 0.0
    for index, piece in enumerate(pieces):
        used += widths[index]
        # A row must hold some text: offsets are how rows are told apart.
        if used > room and piece.text and pieces[first].start < piece.start < piece.end:
            chances = (i for i in range(index, first, -1) if pieces[i].may_begin_row)
            stop = next((i for i in chances if pieces[i].start > pieces[first].start), index)
            while pieces[stop - 1].start == pieces[stop].start:
                stop -= 1
            yield range(first, stop)
            first, used = stop, sum(widths[stop : index + 1])
    yield range(first, len(pieces))


class _Frame(NamedTuple):
    """A box before the pieces have their places."""

    part: Part
    first: int
    last: int
    depth: int
    left_padding: float
    right_padding: float
    label_width: float


def _row(pieces: list[Piece], parts: dict[Part, list[Piece]], face: Typeface, width: int) -> Row:
    left, right = [0.0] * len(pieces), [0.0] * len(pieces)
    depths = [0] * len(pieces)
    frames = []
    for part, first, last in _runs(pieces, parts):
        inside = range(first, last + 1)
        depth = max(depths[first : last + 1])
        depths[first : last + 1] = [depth + 1] * len(inside)
        label_width = face.label(part.label, bold=True).width
        filled = sum(left[i] + pieces[i].width + right[i] for i in inside)
        padding = max(face.padding, (label_width - _OVERHANG - filled) / 2)
        left[first] += padding
        right[last] += padding
        frames.append(_Frame(part, first, last, depth, left[first], right[last], label_width))
    _place(pieces, left, right, face, width)

    levels = max(max(depths), 1)
    text_top = face.headroom + (levels - 1) * face.nesting
    boxes = [_box(frame, pieces, text_top, face) for frame in frames]
    start, end = min(piece.start for piece in pieces), max(piece.end for piece in pieces)
    return Row(start, end, pieces, boxes, text_top, text_top + face.text_height + levels * face.lane)


def _runs(pieces: list[Piece], parts: dict[Part, list[Piece]]) -> list[tuple[Part, int, int]]:
    """Each part's unbroken runs of pieces, the narrowest first."""
    places = {piece: index for index, piece in enumerate(pieces)}
    runs = []
    for part, held in parts.items():
        ordered = sorted(places[piece] for piece in held)
        for _, group in groupby(enumerate(ordered), key=lambda pair: pair[1] - pair[0]):
            run = [index for _, index in group]
            run = [index for index in run if pieces[index].text] or run[: all(not p.text for p in held)]
            if run:
                runs.append((part, run[0], run[-1]))
    return sorted(runs, key=lambda run: (run[2] - run[1], run[0].end - run[0].start, run[0].kind.value))


def _place(pieces: list[Piece], left: list[float], right: list[float], face: Typeface, width: int) -> None:
    x = 0.0
    for index, piece in enumerate(pieces):
        gap = 0.0
        if index:
            previous = pieces[index - 1]
            gap = max(previous, piece, key=lambda each: (each.start, each.end)).gap
            if (right[index - 1] or left[index]) and piece.text and previous.text:
                gap = max(gap, _BETWEEN_BOXES if right[index - 1] and left[index] else 1)
            previous.right = x + gap / 2
        piece.left = x + gap / 2
        piece.x = x + gap + left[index]
        x = piece.right = piece.x + piece.width + right[index]
    shift = width - face.gutter - x if face.right_to_left else face.gutter
    for piece in pieces:
        piece.left += shift
        piece.x += shift
        piece.right += shift


def _box(frame: _Frame, pieces: list[Piece], text_top: int, face: Typeface) -> Box:
    first, last = pieces[frame.first], pieces[frame.last]
    left, right = round(first.x - frame.left_padding), round(last.x + last.width + frame.right_padding)
    top = text_top - frame.depth * face.nesting
    bottom = text_top + face.text_height + frame.depth * face.lane
    label = QRectF((left + right - frame.label_width) / 2, bottom, frame.label_width, face.lane)
    held = pieces[frame.first : frame.last + 1]
    continued = min(piece.start for piece in held) > frame.part.start
    goes_on = max(piece.end for piece in held) < frame.part.end
    ends = (goes_on, continued) if face.right_to_left else (continued, goes_on)
    return Box(frame.part, QRectF(left, top, right - left, bottom - top), label, *ends)
