"""Where the arrow keys and their kin take the caret."""

from PySide6.QtCore import Qt

from edt_engine.project import Sheet
from edt_gui.textview import graphemes
from edt_gui.textview.flow import Flow
from edt_gui.textview.layout import Row

_WORD_REACH = 200


def sideways(sheet: Sheet, caret: int, direction: int, *, by_word: bool, selecting: bool) -> int:
    """By word, a selection grows to the end of a word, where a bare caret goes to the start of the next."""
    step = graphemes.step(sheet.text, caret, direction)
    if not by_word:
        return step
    if direction < 0:
        words = sheet.tokens(max(caret - _WORD_REACH, 0), caret)
        return min(graphemes.snap(sheet.text, words[-1].start), step) if words else step
    words = sheet.tokens(caret, caret + _WORD_REACH)
    starts = [word.start for word in words if word.start > caret]
    stops = [word.end for word in words] if selecting or not starts else starts
    return max(graphemes.snap(sheet.text, stops[0]), step) if stops else step


def vertically(flow: Flow, caret: int, x: float, pixels: int) -> int:
    """At least one row up or down, and as many as fit in `pixels`."""
    row, moved = flow.row_at(caret), 0
    while moved < abs(pixels):
        next_row = flow.after(row) if pixels > 0 else flow.before(row)
        if next_row is None:
            return len(flow.sheet.text) if pixels > 0 else 0
        row, moved = next_row, moved + next_row.height
    return within(flow, row, row.offset_at(x))


def within(flow: Flow, row: Row, offset: int) -> int:
    """The end of a row is the start of the next, so a caret that must stay on it stands before that."""
    text = flow.sheet.text
    if offset >= row.end and row.end < len(text):
        shown = len(text[row.start : row.end].rstrip())
        offset = min(row.start + shown, row.end - 1)
    return graphemes.snap(text, offset)


def to_edge(flow: Flow, caret: int, key: int, *, of_document: bool) -> int:
    if of_document:
        return 0 if key == Qt.Key.Key_Home else len(flow.sheet.text)
    row = flow.row_at(caret)
    return row.start if key == Qt.Key.Key_Home else within(flow, row, row.end)
