"""Cuts text into the pieces that are set side by side: at words, at the edges of boxes, and by direction."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from itertools import pairwise
from typing import NamedTuple

import regex

from edt_engine.document import MentionKey, Span
from edt_gui.textview import graphemes
from edt_gui.textview.typeface import Run, Typeface

EMPTY = "∅"
_LONGEST = 24  # characters in a piece, so that a long address can be wrapped
_UNBROKEN = 12  # a box of at most this many characters is kept on one row

_SPACE = regex.compile(r"\s+")
_RIGHT_TO_LEFT = regex.compile(r"[\p{Bidi_Class=R}\p{Bidi_Class=AL}]")
_ONE_DIRECTION = regex.compile(
    r"[\p{Bidi_Class=R}\p{Bidi_Class=AL}][\p{Bidi_Class=R}\p{Bidi_Class=AL}\p{M}\u200c\u200d]*"
    r"|\p{Bidi_Class=L}[\p{Bidi_Class=L}\p{M}]*|\d+|\X"
)
_CLOSING = regex.compile(r"[\p{Pe}\p{Pf},.;:!?%，。、；：！？…،؛؟]")
_OPENING = regex.compile(r"[\p{Ps}\p{Pi}]")
_CONTROL = regex.compile(r"\p{Cc}")


class Kind(Enum):
    MENTION = auto()
    WORD = auto()
    MARK = auto()


class Part(NamedTuple):
    """A stretch that gets a box and a label. A discontinuous mention has several."""

    start: int
    end: int
    label: str
    kind: Kind = Kind.MENTION
    key: MentionKey | None = None


@dataclass(slots=True, eq=False)
class Piece:
    start: int
    end: int
    text: str  # empty for white space
    width: float = 0.0
    run: Run | None = None
    gap: float = 0.0  # before it, in reading order
    may_begin_row: bool = False
    right_to_left: bool = False
    x: float = 0.0  # where its letters begin
    left: float = 0.0  # with `right`, its share of the row: the pieces leave no room between them
    right: float = 0.0

    def x_of(self, offset: int) -> float:
        if self.start < offset < self.end and self.run is not None:
            return self.x + self.run.x_of(offset - self.start + self.text.startswith(graphemes.JOINER))
        return self.left if (offset <= self.start) != self.right_to_left else self.right

    def offset_at(self, x: float) -> int:
        if self.run is None or not self.x < x < self.x + self.width:
            return self.start if (x < self.x + self.width / 2) != self.right_to_left else self.end
        inside = self.run.offset_at(x - self.x) - self.text.startswith(graphemes.JOINER)
        return min(max(self.start + inside, self.start), self.end)


def cut(
    text: str, span: Span, word_edges: Collection[int], parts: Sequence[Part], face: Typeface
) -> tuple[list[Piece], dict[Part, range]]:
    """The pieces in reading order, and which of them each part covers."""
    start, end = span
    stops = graphemes.boundaries(text, start, end)
    words = set(word_edges).intersection(stops)
    edges = {start, end, *words, *(min(max(at, start), end) for part in parts for at in part[:2])}
    edges.update(at for match in _SPACE.finditer(text, start, end) for at in match.span())
    mixed = face.right_to_left or _RIGHT_TO_LEFT.search(text, start, end) is not None
    if mixed:
        edges.update({m.end() for m in _ONE_DIRECTION.finditer(text, start, end)}.intersection(stops))
    for first, last in pairwise(sorted(edges)):
        if last - first > _LONGEST and not text[first].isspace():
            edges.update([at for at in stops if first < at < last][_LONGEST // 2 :: _LONGEST // 2])

    empties: dict[int, list[Part]] = {}
    for part in parts:
        if part.start == part.end:
            empties.setdefault(part.start, []).append(part)
    unbroken = {at for p in parts if p.end - p.start <= _UNBROKEN for at in range(p.start + 1, p.end)}
    pieces: list[Piece] = []
    covered: dict[Part, range] = {}
    beginning: dict[int, int] = {}
    ending: dict[int, int] = {}
    for first, last in pairwise([*sorted(edges), end]):
        ending.setdefault(first, len(pieces))
        for part in empties.pop(first, ()):
            covered[part] = range(len(pieces), len(pieces) + 1)
            pieces.append(_shaped(Piece(first, first, EMPTY), face))
        beginning[first] = len(pieces)
        if first < last:
            piece = _piece(text, first, last, face, mixed)
            if piece.text and pieces:
                touching = bool(pieces[-1].text)
                apart = first in words and not face.spaced
                piece.gap = face.word_gap if touching and apart else 0.0
                loose = not touching or (apart and not _clings(text, first))
                piece.may_begin_row = loose and first not in unbroken
            pieces.append(piece)
    for part in parts:
        if part.start < part.end:
            covered[part] = range(beginning[max(part.start, start)], ending[min(part.end, end)])
    return pieces, covered


def in_visual_order(pieces: Sequence[Piece], text: str, face: Typeface) -> list[Piece]:
    """The pieces of one row from left to right, as Qt would order the bare text. Sets their directions."""
    start, end = pieces[0].start, pieces[-1].end
    if not face.right_to_left and not _RIGHT_TO_LEFT.search(text, start, end):
        return list(pieces)
    bare = Run(regex.sub(r"[\s\p{Cc}]", " ", text[start:end]), face.font, face.right_to_left)
    glyphs = [bare.glyph_of(min(piece.start, end - 1) - start) for piece in pieces]
    glyph = next(filter(None, glyphs), (0.0, face.right_to_left))
    places = {}
    for index, piece in enumerate(pieces):
        # An unseen character stays beside the piece before it. Pieces that share a glyph keep their order.
        x, piece.right_to_left = glyph = glyphs[index] or glyph
        places[piece] = (x, -index if piece.right_to_left else index)
        if piece.text:
            _shaped(piece, face)
    return sorted(pieces, key=places.__getitem__)


def _piece(text: str, start: int, end: int, face: Typeface, mixed: bool) -> Piece:
    letters = text[start:end]
    if letters.isspace():
        # A line break in the middle of unspaced text parts nothing.
        unseen = not face.spaced and not letters.strip("\r\n")
        return Piece(start, end, "", 0.0 if unseen else face.space)
    letters = _CONTROL.sub("\ufffd", graphemes.shaped_apart(text, start, end) if mixed else letters)
    backwards = mixed and _RIGHT_TO_LEFT.search(letters) is not None
    return _shaped(Piece(start, end, letters, right_to_left=backwards), face)


def _shaped(piece: Piece, face: Typeface) -> Piece:
    piece.run = face.run(piece.text, piece.right_to_left)
    piece.width = piece.run.width
    return piece


def _clings(text: str, offset: int) -> bool:
    return bool(_CLOSING.match(text, offset) or _OPENING.match(text, offset - 1))
