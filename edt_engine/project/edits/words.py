"""Edits of words, POS tags and sentence breaks. Mentions are offsets, so none of these disturbs them."""

from dataclasses import dataclass

from edt_engine.document import Token
from edt_engine.project.edits.edit import SheetEdit
from edt_engine.project.edits.pen import Pen
from edt_engine.project.errors import EditError
from edt_engine.store import Fact


@dataclass(frozen=True)
class CutWord(SheetEdit):
    title = "Cut word"
    position: int

    def make(self, pen: Pen) -> None:
        word = pen.sheet.word_at(self.position)
        if word is None or not word.start < self.position < word.end:
            raise EditError("Put the caret inside a word to cut it.")
        pen.at(word.start, word.end)
        pen.put(Fact.BOUNDARY, self.position, True)
        pen.put(Fact.POS, (word.start, word.end), None)


@dataclass(frozen=True)
class JoinWords(SheetEdit):
    """Join the words on both sides of `position`."""

    title = "Join words"
    position: int

    def make(self, pen: Pen) -> None:
        left, right = _neighbours(pen, self.position)
        pen.at(left.start, right.end)
        for offset in range(left.end, right.start + 1):
            pen.put(Fact.BOUNDARY, offset, False)
        for word in (left, right):
            pen.put(Fact.POS, (word.start, word.end), None)


@dataclass(frozen=True)
class SlideBoundary(SheetEdit):
    """Move the boundary at `position` to `target`, within the two words that it parts."""

    title = "Move word boundary"
    position: int
    target: int

    def make(self, pen: Pen) -> None:
        left, right = _neighbours(pen, self.position)
        if not left.start < self.target < right.end:
            raise EditError("The boundary cannot move further. Join the words instead.")
        JoinWords(self.document, self.position).make(pen)
        pen.put(Fact.BOUNDARY, self.target, True)


@dataclass(frozen=True)
class SetWord(SheetEdit):
    """Make a span exactly one word, with a POS tag if one is given."""

    title = "Make one word"
    start: int
    end: int
    pos: str | None = None

    def make(self, pen: Pen) -> None:
        start, end = pen.span(self.start, self.end)
        if start == end:
            raise EditError("Select the characters of the word first.")
        pen.at(start, end)
        for word in pen.sheet.tokens(start, end):
            if (word.start, word.end) != (start, end):
                pen.put(Fact.POS, (word.start, word.end), None)
        for offset in range(start, end + 1):
            pen.put(Fact.BOUNDARY, offset, offset in (start, end))
        if self.pos and self.pos.strip():
            pen.put(Fact.POS, (start, end), self.pos.strip())


@dataclass(frozen=True)
class TagWord(SetWord):
    """A tag is of a word, so giving one settles that word's boundaries too."""

    title = "Change POS"


@dataclass(frozen=True)
class CutSentence(SheetEdit):
    title = "Cut sentence"
    position: int

    def make(self, pen: Pen) -> None:
        start, end = pen.sheet.sentences[pen.sheet.sentence_at(self.position)]
        if not start < self.position < end:
            raise EditError("Put the caret inside a sentence to cut it.")
        rest = pen.span(self.position, end)
        pen.at(*rest)
        pen.put(Fact.BREAK, rest[0], True)


@dataclass(frozen=True)
class JoinSentences(SheetEdit):
    """Join the sentence at `position` to the one before it."""

    title = "Join sentences"
    position: int

    def make(self, pen: Pen) -> None:
        index = pen.sheet.sentence_at(self.position)
        if index == 0:
            raise EditError("There is no sentence before this one.")
        start, end = pen.sheet.sentences[index]
        pen.at(start, end)
        # A mended text may have left the recorded break in the space before the sentence.
        recorded = {first for first, _ in pen.sheet.row.sentences} | pen.decisions.sentence_breaks.keys()
        for offset in range(pen.sheet.sentences[index - 1][1], start + 1):
            if offset in recorded:
                pen.put(Fact.BREAK, offset, False)


def _neighbours(pen: Pen, position: int) -> tuple[Token, Token]:
    start, end = pen.sheet.sentences[pen.sheet.sentence_at(position)]
    near = pen.sheet.tokens(max(start, position - 20), min(end, position + 20))
    left = [word for word in near if word.end <= position]
    right = [word for word in near if word.start >= position]
    if not left or not right or len(left) + len(right) < len(near):
        raise EditError("Put the caret between two words of a sentence.")
    return left[-1], right[0]
