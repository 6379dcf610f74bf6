"""Whatever the text and its mentions, every character and every box has a place on some row."""

from itertools import pairwise

from hypothesis import given
from hypothesis import strategies as st

from edt_gui.textview.layout import Passage, lay_out
from edt_gui.textview.pieces import Part
from edt_gui.textview.typeface import Typeface

BITS = [
    "北京",
    "。",
    "“",
    " ",
    "\r\n",
    "\t",
    "word",
    "x" * 40,
    "محمد",
    "بِ",
    "2024",
    "(",
    "😀",
    "\u200f",
    "\x07",
]


@st.composite
def passages(draw):
    text = "".join(draw(st.lists(st.sampled_from(BITS), min_size=1, max_size=30)))
    offsets = st.integers(0, len(text))
    spans = draw(st.lists(st.tuples(offsets, offsets).map(sorted), max_size=6))
    parts = tuple(Part(start, end, "PER 1", key=(start, end, n)) for n, (start, end) in enumerate(spans))
    return Passage((0, len(text)), text, draw(st.frozensets(offsets)), parts, False)


@given(passages(), st.sampled_from(["zh", "en", "ar"]), st.sampled_from([280, 900]))
def test_rows_cover_the_text_and_show_every_box(app, passage, language, width):
    rows = lay_out(passage.text, passage, Typeface(language, 1.0), width)
    assert (rows[0].start, rows[-1].end) == passage.span
    assert all(one.start < one.end == other.start < other.end for one, other in pairwise(rows))
    assert {box.part for row in rows for box in row.boxes} == set(passage.parts)
    for row in rows:
        assert all(one.right == other.left for one, other in pairwise(row.pieces))
        assert all(box.label_rect.bottom() <= row.height for box in row.boxes)
        for offset in range(row.start, row.end):
            assert row.start <= row.offset_at(row.x_of(offset)) <= row.end
