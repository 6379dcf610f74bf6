"""Faults that users of other tools have met in their files, each tried in every format that could have it."""

import json

import pytest

from edt_engine.document import Document, Mention
from edt_engine.formats import FORMATS, Feature, read, write

WITH_MENTIONS = [
    format.name
    for format in FORMATS.values()
    if format.can_read
    and format.can_write
    and format.name != "csv"
    and Feature.MENTIONS in format.module.KEEPS
]
every_format = pytest.mark.parametrize("format", WITH_MENTIONS)


def marked(text, *names):
    mentions = [Mention(at := text.index(name), at + len(name), "PER", "NAM") for name in names]
    return Document("a", text, "zh", mentions=mentions)


def names(document):
    return [document.text_of(mention) for mention in document.mentions]


def written(document, folder, format):
    write([document], f"{folder}/", format)
    return sorted(folder.iterdir())


def through(document, folder, format):
    written(document, folder, format)
    (back,) = read(folder, format=format)
    return back


@every_format
@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("中国北京", ["中国", "北京"]),
        ("张三在北京工作。", ["张三", "北京"]),
        ("周岚再审称", ["周岚"]),
        ("😀𠮷田在北京", ["𠮷田", "北京"]),
        ("\U0001f468\U0001f3fb\u200d\U0001f692张三", ["张三"]),
    ],
    ids=["touching", "unspaced", "inside a word", "above U+FFFF", "joined emoji"],
)
def test_the_text_and_its_spans_come_back(tmp_path, format, text, wanted):
    document = marked(text, *wanted)
    back = through(document, tmp_path, format)
    assert back.text == text
    assert [mention.span for mention in back.mentions] == [mention.span for mention in document.mentions]


@every_format
@pytest.mark.parametrize("line_end", ["\r\n", "\n", "\r"])
def test_line_ends_in_a_text_shift_no_mention(tmp_path, format, line_end):
    assert names(through(marked(line_end.join(["甲", "乙", "张三来了"]), "张三"), tmp_path, format)) == [
        "张三"
    ]


@pytest.mark.parametrize(("line_end", "start"), [("\r\n", 6), ("\r\n", 4), ("\n", 6), ("\n", 4)])
def test_offsets_that_come_with_a_quote_may_count_line_ends_either_way(tmp_path, line_end, start):
    text = line_end.join(["甲", "乙", "张三"])
    (tmp_path / "a.txt").write_bytes(text.encode())
    (tmp_path / "a.ann").write_bytes(f"T1\tPER {start} {start + 2}\t张三\n".encode())
    result = {
        "type": "labels",
        "value": {"start": start, "end": start + 2, "text": "张三", "labels": ["PER"]},
    }
    task = {"data": {"text": text}, "annotations": [{"result": [result]}]}
    (tmp_path / "b.json").write_text(json.dumps([task]), encoding="utf-8")
    assert [names(document) for document in read(tmp_path)] == [["张三"], ["张三"]]


@every_format
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "gbk", "big5"])
def test_every_file_may_be_saved_again_in_another_encoding(tmp_path, format, encoding):
    document = marked("張三在台北會見了遠道而來的客人，他們談了很久。", "張三", "台北")
    for path in written(document, tmp_path / "in", format):
        path.write_bytes(path.read_bytes().decode().encode(encoding))
    (back,) = read(tmp_path / "in")
    assert (back.text, names(back)) == (document.text, ["張三", "台北"])
    assert not any("\ufeff" in path.read_bytes().decode() for path in written(back, tmp_path / "out", format))


@every_format
@pytest.mark.parametrize("space", [" ", "\u3000", "\n"])
def test_white_space_at_an_edge_leaves_no_bracket_open(tmp_path, format, space):
    document = marked(f"他见{space}张三{space}和李四。", f"{space}张三{space}", "李四")
    assert [name.strip() for name in names(through(document, tmp_path, format))] == ["张三", "李四"]


@pytest.mark.parametrize("format", [name for name in WITH_MENTIONS if name not in ("bio", "pku")])
def test_nested_mentions_with_one_start_both_come_back(tmp_path, format):
    assert names(through(marked("北京大学很大。", "北京大学", "北京"), tmp_path, format)) == [
        "北京大学",
        "北京",
    ]


@every_format
@pytest.mark.parametrize("name", ["<b>x</b>", "a&b", "=1+1", "../x", "&amp;"])
def test_text_is_never_read_as_markup(tmp_path, format, name):
    losses = write([marked(f"他见{name}了。", name)], f"{tmp_path}/", format)
    (back,) = read(tmp_path, format=format)
    assert names(back) == [name] or losses.counts[Feature.CHARACTERS]
