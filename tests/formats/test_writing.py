import csv
import io
import json
import sys
from dataclasses import replace
from html.parser import HTMLParser

import pytest

from edt_engine.document import Document, Mention
from edt_engine.errors import EdtError, InputError
from edt_engine.formats import Feature, format_for, read, write

NEWS = Document(
    "news",
    "北京大学的周岚说她来。",
    "zh",
    mentions=[
        Mention(0, 4, "ORG", "NAM", "e1"),
        Mention(0, 2, "GPE", "NAM", "e2"),
        Mention(5, 7, "PER", "NAM", "e3", extent=(0, 7)),
        Mention(8, 9, "PER", "PRO", "e3", suggested=True),
    ],
)


def test_an_export_says_what_it_cannot_hold(tmp_path):
    assert write([NEWS], tmp_path / "a.bio", "bio").lines() == [
        "bio cannot hold chains: 3",
        "bio cannot hold extents (the heads are written): 1",
        "bio cannot hold marks that tell suggestions from decisions: 1",
        "bio cannot hold nested mentions: 1",
        "The words of 1 document that had none were cut by the engine.",
    ]


@pytest.mark.parametrize(
    ("path", "format"),
    [
        ("a.CONLLU", "conllu"),
        ("a.apf.xml", "apf"),
        ("a.jsonl", "jsonl"),
        ("a.html", "html"),
        ("a", None),
        (None, None),
    ],
)
def test_a_suffix_suggests_a_format(path, format):
    assert format_for(path) == format


def test_standard_output_is_utf8_in_any_locale(monkeypatch):
    console = io.TextIOWrapper(io.BytesIO(), encoding="ascii")
    monkeypatch.setattr(sys, "stdout", console)
    write(iter([NEWS]), None)
    assert json.loads(console.buffer.getvalue().decode("utf-8"))["text"] == NEWS.text
    with pytest.raises(EdtError, match="Name a folder"):
        write([NEWS], None, "brat")


def test_json_is_strict_whatever_the_document_holds(tmp_path):
    document = Document("a", "甲\u2028\ud83d", mentions=[Mention(0, 1, confidence=float("nan"))])
    losses = write([document], tmp_path / "a.jsonl")
    (line,) = (tmp_path / "a.jsonl").read_text("utf-8").splitlines()
    assert json.loads(line, parse_constant=pytest.fail)["text"] == "甲\u2028\ufffd"
    assert losses.counts == {Feature.CHARACTERS: 1}


def test_an_id_never_becomes_a_path(tmp_path):
    ids = [
        "../x",
        "/tmp/x",
        "a\\b",
        "C:x",
        "NUL",
        "com1.a",
        ".",
        "",
        "x.",
        "长" * 300,
        "same",
        "SAME",
        "a\nb",
    ]
    losses = write([Document(id, f"text {n}") for n, id in enumerate(ids)], tmp_path / "out", "text")
    assert [path.name for path in tmp_path.iterdir()] == ["out"]
    names = {path.name for path in (tmp_path / "out").iterdir()}
    assert {"_._x.txt", "a_b.txt", "C_x.txt", "_NUL.txt", "_com1.a.txt", "same.txt", "SAME-2.txt"} <= names
    assert len(read(tmp_path / "out")) == len(ids)
    assert losses.counts[Feature.IDS] == len(ids) - 1


def test_files_that_stand_in_the_output_folder_are_not_lost(save, tmp_path):
    save("notes.md", "mine")
    save("news.txt", "my only copy")
    losses = write([NEWS], tmp_path, "brat")
    assert (tmp_path / "notes.md").read_text() == "mine"
    assert [path.read_text() for path in tmp_path.glob(".replaced/*/*")] == ["my only copy"]
    assert "Replaced 1 file" in losses.notes[0]
    assert "1 other file" in losses.notes[1]
    assert read(tmp_path / "news.ann")[0].text == NEWS.text
    write([NEWS], tmp_path, "brat")
    assert len(list(tmp_path.glob(".replaced/*"))) == 1


@pytest.mark.parametrize(("name", "format"), [("old.jsonl", "jsonl"), ("new", "brat"), (".", "brat")])
def test_a_failed_export_leaves_things_as_they_were(name, format, save, tmp_path):
    def documents():
        yield from (NEWS, replace(NEWS, id="b"), replace(NEWS, id="c"))
        raise InputError("the fourth is broken.")

    save("old.jsonl", "before")
    with pytest.raises(InputError, match="the fourth"):
        write(documents(), tmp_path / name, format)
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("old.jsonl", "before")]


def test_a_file_is_not_replaced_by_a_folder(save):
    path = save("out.txt", "mine")
    with pytest.raises(InputError, match="need a folder"):
        write([NEWS, replace(NEWS, id="b")], path, "text")
    with pytest.raises(InputError, match="cannot be written"):
        write([NEWS], path / "below", "brat")
    assert path.read_text() == "mine"


def test_the_mention_list_opens_in_excel_and_runs_nothing(tmp_path):
    document = Document(
        "-1", "=1+1,\n周岚", mentions=[Mention(0, 4, "@x", comment="\t+1"), Mention(6, 8, "PER")]
    )
    write([document], tmp_path / "a.csv", "csv")
    data = (tmp_path / "a.csv").read_bytes()
    assert data.startswith(b"\xef\xbb\xbfdocument,")
    first, second = csv.DictReader(io.StringIO(data.decode("utf-8-sig"), newline=""))
    assert [first[key] for key in ("document", "mention", "type", "comment")] == [
        "'-1",
        "'=1+1",
        "'@x",
        "'\t+1",
    ]
    assert [second[key] for key in ("start", "before", "mention")] == ["6", "'=1+1, ", "周岚"]
    with pytest.raises(InputError, match="exported list of mentions"):
        read(tmp_path / "a.csv")


class Page(HTMLParser):
    """The text of a page's first document, and the text under each title of a highlight."""

    def __init__(self, path):
        super().__init__()
        self.elements, self.open, self.text, self.marked = [], [], "", {}
        self.feed(path.read_text("utf-8"))

    def handle_starttag(self, tag, attributes):
        self.elements.append((tag, dict(attributes)))
        if tag == "mark" or ("class", "text") in attributes:
            self.open.append(dict(attributes).get("title"))

    def handle_endtag(self, tag):
        if self.open:
            self.open.pop()

    def handle_data(self, data):
        self.text += data if self.open else ""
        for title in self.open[1:]:
            self.marked[title] = self.marked.get(title, "") + data


def test_the_web_page_highlights_nested_and_crossing_mentions(tmp_path):
    spans = {"A": (0, 4), "B": (0, 2), "C": (1, 6), "D": (3, 7), "E": (7, 9)}
    mentions = [Mention(*span, type, entity="e1" if type in "AE" else type) for type, span in spans.items()]
    write([replace(NEWS, mentions=mentions)], tmp_path / "a.html", "html")
    page = Page(tmp_path / "a.html")
    assert page.text == NEWS.text
    assert page.marked == {type: NEWS.text[start:end] for type, (start, end) in spans.items()}
    assert [a.get("title", tag) for tag, a in page.elements if "data-chain" in a] == ["A", "E", "li"]


def test_the_web_page_shows_markup_as_typed_and_needs_no_other_file(tmp_path):
    markup = '"><b onclick=x>&amp;'
    mentions = [Mention(0, 8, markup, entity=markup, comment=markup), Mention(9, 12, markup, entity=markup)]
    write([Document(markup, f"زار محمد {markup}", "ar", mentions=mentions)], tmp_path / "a.html", "html")
    page = Page(tmp_path / "a.html")
    assert page.text == f"زار محمد {markup}"
    assert ("div", {"class": "text", "dir": "rtl"}) in page.elements
    assert not any({"onclick", "src"} & attributes.keys() for _, attributes in page.elements)
    ids = {f"#{attributes.get('id')}" for _, attributes in page.elements}
    assert {attributes["href"] for _, attributes in page.elements if "href" in attributes} <= ids
