"""The rows of a whole document, of which only those that are asked for are ever laid out."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator

from edt_engine.document import Mention, Span
from edt_engine.project import Sheet
from edt_gui.textview import graphemes
from edt_gui.textview.labels import chain_label, mention_label
from edt_gui.textview.layout import Passage, Row, lay_out
from edt_gui.textview.pieces import Kind, Part
from edt_gui.textview.typeface import Typeface
from edt_gui.workspace import Mark, Mode

# A sentence of twice this length is set in shares, so that no edit or scroll step lays out much.
# Either is some four rows.
_SPACED_SHARE, _UNSPACED_SHARE = 300, 120
_KEPT_PASSAGES = 60


class Flow:
    def __init__(self, sheet: Sheet, face: Typeface, width: int, mode: Mode) -> None:
        self.sheet = sheet
        self.face = face
        self.width = width
        self.mode = mode
        self._share = _SPACED_SHARE if face.spaced else _UNSPACED_SHARE
        self._marks: list[Mark] = []
        self._longest_mark = 0
        self._set: dict[int, tuple[Passage, list[Row]]] = {}
        self._current: set[int] = set()  # passages that were held against the sheet since it last changed
        self._last: Span = (0, 0)  # the passage that was asked for last

    def invalidate(self) -> None:
        """The sheet changed. A passage that turns out to be as it was keeps its rows."""
        self._current.clear()
        self._last = (0, 0)

    def set_marks(self, marks: Iterable[Mark]) -> None:
        self._marks = sorted(marks)
        self._longest_mark = max((mark.end - mark.start for mark in self._marks), default=0)
        self.invalidate()

    def marks_touching(self, start: int, end: int) -> list[Mark]:
        first, last = (bisect_left(self._marks, (at,)) for at in (start - self._longest_mark, end + 1))
        return [mark for mark in self._marks[first:last] if mark.end >= start]

    def row_at(self, offset: int) -> Row:
        if not self._last[0] <= offset < self._last[1]:
            self._last = self._passage_at(offset)
        rows = self._rows(self._last)
        return rows[max(bisect_right(rows, offset, key=lambda row: row.start) - 1, 0)]

    def after(self, row: Row) -> Row | None:
        return self.row_at(row.end) if row.end < len(self.sheet.text) else None

    def before(self, row: Row) -> Row | None:
        return self.row_at(row.start - 1) if row.start else None

    def _passage_at(self, offset: int) -> Span:
        start, end = self.sheet.block(self.sheet.sentence_at(offset))
        share = self._share
        shares = (end - start) // share
        if shares < 2:
            return start, end

        def edge(number: int) -> int:
            return start if number == 0 else end if number == shares else self._break(start + number * share)

        number = min(max(offset - start, 0) // share, shares - 1)
        if offset < edge(number):
            number -= 1
        return edge(number), edge(number + 1)

    def _break(self, near: int) -> int:
        """At or a little after an offset: after a space or a comma if there is one."""
        text = self.sheet.text
        pauses = (at + 1 for at in range(near, near + self._share // 5) if text[at] in " ，、。；")
        return graphemes.after(text, next(pauses, near) - 1)

    def _rows(self, span: Span) -> list[Row]:
        start = span[0]
        if start not in self._current:
            passage = self._passage(*span)
            known = self._set.pop(start, None)
            if known is None or known[0] != passage:
                rows = lay_out(self.sheet.text, passage, self.face, self.width)
                _keep_pictures(known[1] if known else [], rows)
                known = passage, rows
            self._set[start] = known
            self._current.add(start)
            if len(self._set) > _KEPT_PASSAGES:
                oldest = next(iter(self._set))
                del self._set[oldest]
                self._current.discard(oldest)
        return self._set[start][1]

    def _passage(self, start: int, end: int) -> Passage:
        sheet = self.sheet
        if self.mode is Mode.WORDS:
            parts = [Part(*word[:2], word.pos or "", Kind.WORD) for word in sheet.tokens(start, end)]
        else:
            parts = [part for mention in sheet.mentions_touching(start, end) for part in self._parts(mention)]
        parts += [Part(*mark, Kind.MARK) for mark in self.marks_touching(start, end) if mark.label]

        def is_here(part: Part) -> bool:
            if part.start == part.end:
                return start <= part.start < end or part.start == end == len(sheet.text)
            return part.start < end and start < part.end

        text = sheet.text[start:end]
        edges = frozenset(() if self.face.spaced else sheet.word_cuts(start, end))
        ends_paragraph = "\n" in text[len(text.rstrip()) :]
        return Passage(
            (start, end), text, edges, tuple(dict.fromkeys(filter(is_here, parts))), ends_paragraph
        )

    def _parts(self, mention: Mention) -> Iterator[Part]:
        label = (chain_label if self.mode is Mode.CHAINS else mention_label)(self.sheet, mention)
        fragments = mention.fragments
        if not any(start < mention.end and mention.start < end for start, end in fragments):
            yield Part(*mention.span, label, key=mention.key)
        for number, (start, end) in enumerate(fragments, 1):
            yield Part(start, end, f"{label} ({number}/{len(fragments)})", key=mention.key)


def _keep_pictures(former: list[Row], rows: list[Row]) -> None:
    """An edit seldom changes more than one row of its passage."""
    painted = {row.start: row for row in former if row.picture}
    for row in rows:
        if row.start in painted and painted[row.start].drawing() == row.drawing():
            row.picture = painted[row.start].picture
