import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from edt_engine import Document, InputError, Mention, Token
from edt_engine.scoring import score


def marked(id, text, *, tokens=False):
    """Capitalised words are the mentions."""
    return Document(
        id,
        text,
        tokens=[Token(*word.span()) for word in re.finditer(r"\S+", text)] if tokens else None,
        mentions=[Mention(*name.span(), entity="e") for name in re.finditer("[A-Z][a-z]*", text)],
    )


def test_documents_pair_by_text_whatever_their_ids_and_order():
    scores = score(
        [marked("1", "Ana left"), marked("2", "so Bo")], [marked("1", "so Bo"), marked("x", "Ana left")]
    )
    assert (scores.mentions.f, scores.documents, scores.warnings) == (100, 2, ())


def test_a_missing_document_counts_as_missed_and_is_named():
    scores = score([marked("a", "Ana"), marked("b", "Bo")], [marked("a", "Ana"), marked("c", "Cy")])
    assert (scores.mentions.r, scores.mentions.p) == (50, 100)
    assert scores.warnings == (
        "The system lacks the document 'b', where everything counts as missed.",
        "The gold lacks the document 'c', which did not count.",
    )


def test_files_with_nothing_in_common_are_an_error():
    with pytest.raises(InputError, match="no document has the same id or text"):
        score([marked("a", "Ana"), marked("b", "Bo")], [marked("c", "Cy")])


def test_a_file_that_marks_no_documents_aligns_with_several():
    scores = score([marked("a", "Ana left"), marked("b", "so Bo")], [marked("a", "Ana left\nso Bo")])
    assert scores.mentions.f == 100
    assert "cut the same text into different documents" in scores.warnings[0]


@given(st.lists(st.tuples(*[st.sampled_from(["", " ", "\r\n", "\u3000 "])] * 2), min_size=2, max_size=8))
def test_white_space_makes_no_difference(gaps):
    def spaced(side):
        text, spans = "", []
        for gap in gaps:
            text += gap[side] + "𠮷田"
            spans.append((len(text) - 2, len(text)))
        mentions = [Mention(spans[0][0], spans[1][1]), Mention(len(text) - 1, len(text)), Mention(0, 0)]
        return Document("d", text + gaps[0][side], tokens=[Token(*span) for span in spans], mentions=mentions)

    scores = score(spaced(0), spaced(1))
    assert (scores.tokens.f, scores.mentions.f, scores.warnings) == (100, 100, ())


def test_texts_that_differ_are_an_error_that_shows_where():
    with pytest.raises(InputError) as caught:
        score(marked("a", "Ana left\nfor Oslo"), marked("a", "Ana  left for Bergen"))
    assert "character 13 (line 2 of the text)" in str(caught.value)
    assert 'gold has "Ana left for ►Oslo" and the system has "Ana left for ►Bergen"' in str(caught.value)


def test_equally_many_tokens_align_by_position_with_a_warning():
    gold, system = marked("a", "so Ana left", tokens=True), marked("b", "then Anna went", tokens=True)
    scores = score(gold, system)
    assert scores.mentions.f == 100
    assert "aligned by position" in scores.warnings[0]
    with pytest.raises(InputError, match="differ at character 0"):
        score(gold, system, by_position=False)
