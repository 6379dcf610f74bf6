"""Files as other tools and people wrote them, read with no option."""

import json
from collections import Counter
from pathlib import Path

import pytest

from edt_engine.errors import InputError
from edt_engine.formats import NoteKind, read

EXPECTED = json.loads((Path(__file__).parents[1] / "data/awkward/expected.json").read_bytes())


def spans(documents):
    """Mentions by their type and their place among the characters that are not white space."""
    found, before = [], 0
    for document in documents:
        for m in document.mentions:
            start, end = (before + len("".join(document.text[:offset].split())) for offset in m.span)
            found.append((start, end, m.type))
        before += len("".join(document.text.split()))
    return found


@pytest.mark.parametrize("name", EXPECTED)
def test_an_awkward_file_gives_its_stated_result(name, awkward, chains):
    expected = EXPECTED[name]
    if "error" in expected:
        with pytest.raises(InputError, match=f"{name}, line 1: .*the text differs"):
            read(awkward / name)
        return
    (document,) = read(awkward / name)
    assert document.text == expected.get("text", document.text)
    assert chains(document) == expected.get("chains", chains(document))
    assert set(expected.get("includes", ())) <= {document.text_of(m) for m in document.mentions or ()}


def test_every_outside_sample_is_read_as_its_format(data, report):
    folders = [path for path in (data / "samples").iterdir() if path.is_dir() and path.name != "awkward"]
    read(folders, report=report)
    assert not report.failed
    assert Counter(file.format for file in report.files) == {
        **{"segmented": 4, "bio": 3, "brat": 3, "conllu": 4, "doccano": 3},
        **{"conll2012": 2, "webanno": 5, "uima": 3},
    }


@pytest.mark.parametrize(
    ("sample", "corpus"),
    [("weibo.dev", "zh-weibo"), ("resume.bmes", "zh-resume"), ("uner.iob2", "zh-wiki-names")],
)
def test_bio_samples_have_the_mentions_of_their_corpora(sample, corpus, data):
    assert spans(read(data / "samples/bio" / sample)) == spans(read(data / f"corpora/{corpus}.dev.jsonl"))


@pytest.mark.parametrize("name", ["pku", "cityu"])
def test_bakeoff_files_give_the_same_words_in_each_encoding(name, data):
    (legacy,), (modern,) = (read(data / f"samples/bakeoff/{name}.{suffix}") for suffix in ("txt", "utf8"))
    assert legacy == modern
    words = (data / f"samples/bakeoff/{name}.utf8").read_text("utf-8-sig").split()
    assert [legacy.text_of(token) for token in legacy.tokens] == words


def test_a_real_brat_corpus_with_real_faults(data, report):
    documents = read(data / "corpora/zh-literature", report=report)
    assert (len(documents), report.failed) == (753, [])
    span_lines = sum(
        line.startswith(b"T")
        for path in (data / "corpora/zh-literature").glob("*/*.ann")
        for line in path.read_bytes().split(b"\n")
    )
    skipped = [(Path(note.path).name, note.line) for note in report.notes if note.kind is NoteKind.SKIPPED]
    assert skipped == [("89.ann", 18), ("980.ann", 144), ("1108.ann", 293)]
    assert sum(len(document.mentions) for document in documents) == span_lines - 1
