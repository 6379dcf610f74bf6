import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from edt_engine.languages import get_language

english = get_language("en")


def words(text):
    return [text[start:end] for start, end, _ in english.words(text)]


@pytest.mark.parametrize(
    ("text", "cut"),
    [
        ("Mr. O'Hara's sister-in-law didn't come.", "Mr. O'Hara 's sister-in-law did n't come ."),
        ("“I’m sure she’ll go,” said I.", "“ I ’m sure she ’ll go , ” said I ."),
        ("The U.S. paid $1,250.50 (3.5%) at 10:30.", "The U.S. paid $ 1,250.50 ( 3.5 % ) at 10:30 ."),
        ("J. K. Rowling--the boys' idol--left...", "J. K. Rowling -- the boys ' idol -- left ..."),
        ("Write to a.b@example.org or AT&T.", "Write to a.b@example.org or AT&T ."),
        ("See https://example.org/a?b=1.", "See https://example.org/a?b=1 ."),
        ("She is _so_ kind, Dr. Ng, Ph.D.", "She is _ so _ kind , Dr. Ng , Ph.D."),
        ("The U.S.'s envoy said 'some' of it.", "The U.S. 's envoy said ' some ' of it ."),
    ],
)
def test_raw_text_gets_the_words_that_treebanks_have_and_cut_text_keeps_them(text, cut):
    assert words(text) == words(cut) == cut.split()


@pytest.mark.parametrize(
    "sentences",
    [
        ["Dr. Smith met Mrs. J. Jones at No. 5.", "They talked."],
        ["She works for Acme Inc.", "He is in the U.S. Army."],
        ["“Go!” she said.", "“Why?”", "Nobody knew."],
        ["“ Go home . ”", "He went ."],
        ["He is older than I.", "We came at 5 p.m. Monday."],
        ['He said , " I will go . "'],
    ],
)
def test_sentences(sentences):
    text = " ".join(sentences)
    assert [text[start:end] for start, end in english.sentences(text)] == sentences


@given(st.text(st.sampled_from([*"aIUS.n't’ s-\"”_\n5,@", "\u0301", "😀"])))
def test_every_character_but_white_space_is_in_one_word(text):
    assert "".join("".join(words(text)).split()) == "".join(text.split())


def test_litbank_keeps_nearly_all_its_words_and_mention_edges(data):
    lines = (data / "corpora/en-litbank.dev.jsonl").read_text(encoding="utf-8").splitlines()
    fitting = []
    for record in map(json.loads, lines):
        tokens = english.words(record["text"])
        starts, ends = {token.start for token in tokens}, {token.end for token in tokens}
        fitting += [m["start"] in starts and m["end"] in ends for m in record["mentions"]]
        assert len(tokens) == pytest.approx(len(record["text"].split()), rel=0.01)
    assert sum(fitting) / len(fitting) > 0.998
