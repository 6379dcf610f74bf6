"""Which rows are on screen. The place is a text offset, so it outlasts any change of layout."""

from typing import NamedTuple

from PySide6.QtCore import QPointF

from edt_gui.textview import graphemes
from edt_gui.textview.flow import Flow
from edt_gui.textview.layout import Box, Row

_TOP_MARGIN = 8


class Place(NamedTuple):
    """The row that holds `offset` has its top at `y`."""

    offset: int = 0
    y: int = _TOP_MARGIN


class Hit(NamedTuple):
    offset: int
    row: Row
    boxes: list[Box]  # of the mentions under the point, the innermost first
    on_label: bool  # of the first of them
    in_gutter: bool


class Viewport:
    def __init__(self, flow: Flow, height: int, place: Place) -> None:
        self.flow = flow
        self.height = height
        self.rows: list[tuple[Row, int]] = []  # with the y of each
        self.move_to(place)

    @property
    def place(self) -> Place:
        row, y = self.rows[0]
        return Place(row.start, y)

    @property
    def span(self) -> tuple[int, int]:
        return self.rows[0][0].start, self.rows[-1][0].end

    @property
    def at_start(self) -> bool:
        return self.place == Place()

    @property
    def at_end(self) -> bool:
        row, y = self.rows[-1]
        return row.end == len(self.flow.sheet.text) and y + row.height <= self._floor

    @property
    def _floor(self) -> int:
        """The end of the text rises no higher than this."""
        return self.height - 2 * self.flow.face.text_height

    def steady_place(self, caret: int) -> Place:
        """What must stay where it is when the layout changes: the caret's row, if that can be seen.

        It is held by the row before it in its sentence, since an edit may let the caret's word move up there.
        """
        if self.y_of(caret) is None or self.at_start:
            return self.place
        sheet = self.flow.sheet
        start, _ = sheet.block(sheet.sentence_at(caret))
        rows = [Place(row.start, y) for row, y in self.rows if start <= row.start <= caret]
        return rows[-2:][0] if rows else self.place

    def y_of(self, offset: int) -> int | None:
        holders = [y for row, y in self.rows if row.start <= offset <= row.end]
        return holders[-1] if holders else None

    def move_to(self, place: Place, *, keep_full: bool = False) -> None:
        """With `keep_full`, stop where the end of the text would leave the screen half empty."""
        flow = self.flow
        row, y = flow.row_at(place.offset), place.y
        while y > 0 and (above := flow.before(row)):
            row, y = above, y - above.height
        y = min(y, _TOP_MARGIN)
        while y + row.height <= 0 and (below := flow.after(row)):
            row, y = below, y + row.height
        self.rows = [(row, y)]
        while y + row.height < self.height and (below := flow.after(row)):
            row, y = below, y + row.height
            self.rows.append((row, y))
        if y + row.height < (self._floor if keep_full else 1) and not self.at_start:
            self.move_to(Place(row.start, max(self._floor, 1) - row.height))

    def scroll(self, pixels: int) -> None:
        if pixels < 0 or not self.at_end:
            self.move_to(Place(self.place.offset, self.place.y - pixels), keep_full=pixels > 0)

    def reveal(self, offset: int) -> None:
        """Scroll a little for a place nearby. One that is far off comes to rest a third of the way down."""
        row = self.flow.row_at(offset)
        margin = min(2 * self.flow.face.text_height, max(self.height - row.height, 0) // 2)
        y = next((y for shown, y in self.rows if shown.start == row.start), None)
        if y is None:
            start, end = self.span
            y = -1 if row.end == start else self.height if row.start == end else None
        if y is None:
            self.move_to(Place(offset, self.height // 3), keep_full=True)
        elif y < 0:
            self.move_to(Place(offset, margin))
        elif y + row.height > self.height - margin:
            self.move_to(Place(offset, max(self.height - margin - row.height, 0)))

    def reveal_all(self, start: int, end: int) -> None:
        """Show a whole stretch, or as much of its beginning as fits."""
        self.reveal(start)
        if (y := self.y_of(start)) is None:
            return
        row, bottom = self.flow.row_at(start), y
        while (bottom := bottom + row.height) - y < self.height and row.end < end:
            row = self.flow.row_at(row.end)
        below_sight = bottom + self.flow.face.text_height - self.height
        if below_sight > 0:
            self.move_to(Place(start, max(y - below_sight, 0)))

    def hit(self, point: QPointF) -> Hit:
        row, y = next(((r, y) for r, y in self.rows if point.y() < y + r.height), self.rows[-1])
        inside = QPointF(point.x(), point.y() - y)
        mentions = [box for box in row.boxes if box.part.key is not None]
        labelled = [box for box in mentions if box.label_rect.contains(inside)]
        boxes = labelled[:1] or [box for box in mentions if box.rect.contains(inside)]
        flow = self.flow
        from_edge = flow.width - point.x() if flow.face.right_to_left else point.x()
        in_gutter = 0 <= from_edge < flow.face.gutter - 14 and inside.y() < row.height
        offset = graphemes.snap(flow.sheet.text, row.offset_at(point.x()))
        return Hit(offset, row, boxes, bool(labelled), in_gutter)
