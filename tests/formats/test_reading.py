import io
import json
import os
import subprocess
import sys
import zipfile

import pytest

from edt_engine.errors import EdtError, InputError
from edt_engine.formats import NoteKind, iter_documents, limits, read

LINE = '{"id":"a","text":"周岚来了","mentions":[{"start":0,"end":2,"type":"PER"}]}'


@pytest.mark.parametrize(
    "text",
    [
        "\u3000\u3000周岚来了。\r\n\r\n她很忙。 \n",
        "通 知\n各单位：请于明日到会。",
        "床前明月光 疑是地上霜\n举头望明月 低头思故乡\n",
        "张三 李四 王小五\n赵六 孙七\n",
        "我们用 Python 和 Qt 写了 3 个程序，都能运行。",
        "Plan B\nVitamin E\n",
        "He and/or she left at 10 km/h.\n",
        "src/main\nsrc/tests\ndocs/index\n",
        "[1] A note.\n{not json}\n",
        "<b>x</b> and a&b",
        "Well, yes.\nWell, no.\nWell, maybe.\n",
        "# A heading\n\nSome text.\n",
        "a\u2028b\x0cc",
    ],
)
def test_plain_text_is_imported_unaltered(text, save):
    (document,) = read(save("新闻.v2.txt", text, "utf-8-sig"))
    assert (document.id, document.text, document.tokens, document.mentions) == ("新闻.v2", text, None, None)


def test_the_language_is_detected_unless_stated(save):
    path = save(
        "a.jsonl", '{"text":"زار محمد"}\n{"text":"Ana left"}\n{"text":"周岚"}\n{"text":"Ana","language":"fr"}'
    )
    assert [document.language for document in read(path)] == ["ar", "en", "zh", "fr"]
    assert {document.language for document in read(path, language="zh")} == {"zh"}


@pytest.mark.parametrize(
    "content",
    [
        f"\r\n\r\n{LINE}\r\n\r\n",
        f"[{LINE}]",
        json.dumps(json.loads(LINE), indent=2),
        json.dumps([json.loads(LINE)], indent=2),
        LINE.replace('"type"', '"confidence":NaN,"type"'),
    ],
)
def test_json_in_any_layout_gives_the_same_document(content, save):
    assert read(save("other.json", content)) == read(save("clean.jsonl", LINE))


def test_a_line_separator_does_not_end_a_json_line(save):
    assert read(save("a.jsonl", '{"text":"甲\u2028乙\x85丙"}\n'))[0].text == "甲\u2028乙\x85丙"


def test_half_a_character_is_replaced_and_offsets_hold(save, report):
    line = r'{"text":"\ud83d北京\ud83d\ude00","mentions":[{"start":1,"end":3}]}'
    (document,) = read(save("a.jsonl", line), report=report)
    assert (document.text, document.text_of(document.mentions[0])) == ("\ufffd北京😀", "北京")
    assert [(note.kind, note.line) for note in report.notes] == [(NoteKind.REPAIRED, 1)]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (f"{LINE}\n{LINE[:-9]}\n{LINE}", "line 2: this is not valid JSON"),
        (f"{LINE[:-1]}\n{LINE}", "line 1: this is not valid JSON"),
        (f"[{LINE},\n{LINE}", "never closed"),
        (f"{LINE}\n\n{LINE.replace(':2', ':9')}", "line 3: a mention at 0-9 lies outside the text"),
        ('{"text":"a","x":' + "[" * 300 + "]" * 300 + "}", "nested more than 200"),
        ('{"text":"a","x":' + "[" * 100_000, "nested more than 200"),
        ('{"text":"a","x":' + "9" * 5000 + "}", "thousands of digits"),
        ('{"words":"a"}', 'line 1: the document has no "text"'),
        ("", "the file is empty"),
        ("\ufeff \r\n", "the file is empty"),
        (b"SQLite format 3\0" + bytes(100), "a project or another database"),
        (b"%PDF-1.7\n", "a PDF file"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "Save it as .docx"),
        (b"PK\3\4 cut short", "damaged"),
    ],
    ids=lambda value: ascii(value[:20]),
)
def test_a_lone_bad_file_is_an_error_that_names_it(content, message, save):
    with pytest.raises(InputError, match=f"bad.jsonl.*{message}"):
        read(save("bad.jsonl", content))


def test_one_bad_file_does_not_stop_a_folder(save, tmp_path, report):
    save("10.txt", "十")
    save("2.txt", "张三在北京", "gbk")
    save("more/broken.jsonl", f"{LINE}\n{{")
    for clutter in (".DS_Store", "Thumbs.db", "~$draft.docx", ".git/config", "annotation.conf"):
        save(clutter, b"\0\1")
    assert [document.id for document in read(tmp_path, report=report)] == ["2", "10"]
    assert [(file.format, file.encoding) for file in report.files] == [("text", "gb18030"), ("text", "utf-8")]
    assert report.failed == [str(tmp_path / "more" / "broken.jsonl")]
    assert "broken.jsonl, line 2: skipped: this is not valid JSON" in report.lines()[-1]


def test_nothing_readable_is_an_error(save, tmp_path):
    with pytest.raises(InputError, match="the folder holds no files"):
        read(tmp_path)
    good = save("good/a.txt", "甲")
    with pytest.raises(InputError, match=r"typo\.txt: there is no such file"):
        read([good, tmp_path / "typo.txt"])
    with pytest.raises(InputError, match="None of the 2 files could be read"):
        read([save("a.txt", ""), save("b.txt", "")])
    with pytest.raises(EdtError, match="'html' is not a format that can be read"):
        read(good, format="html")


def test_a_pair_of_files_is_one_document_however_it_is_named(save, tmp_path):
    text, annotations = save("a.txt", "周岚来了"), save("a.ann", "T1\tPER 0 2\t周岚\n")
    for inputs in (tmp_path, text, annotations, [text, annotations], [tmp_path, text]):
        assert [len(document.mentions) for document in read(inputs)] == [1]
    assert [document.mentions for document in read(tmp_path, format="text")] == [None]


def test_two_texts_never_share_an_id(save, report):
    lines = [json.dumps({"id": "a", "text": text}) for text in "甲乙甲丙乙"]
    assert [d.id for d in read(save("a.jsonl", "\n".join(lines)), report=report)] == [
        "a",
        "a-2",
        "a",
        "a-3",
        "a-2",
    ]
    assert 'another text has the id "a", so this one is "a-2"' in report.warnings()[0]


@pytest.mark.skipif(sys.platform != "linux", reason="other systems keep file names in Unicode")
def test_a_file_name_in_gbk_gives_a_sound_id(save):
    assert read(save(os.fsdecode("新闻.txt".encode("gbk")), "甲"))[0].id == "新闻"


def test_standard_input_is_decoded_like_a_file(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO("张三在北京".encode("gbk"))))
    assert [(document.id, document.text) for document in read("-")] == [("stdin", "张三在北京")]


def test_a_large_jsonl_file_is_read_line_by_line(save, monkeypatch):
    line = json.dumps({"text": "周岚来了。" * 20_000}, ensure_ascii=False)
    path = save("large.jsonl", f"{line}\r\n" * 60 + "broken", "utf-8-sig")
    monkeypatch.setattr(limits, "FILE_BYTES", limits.MEGABYTE)
    documents = iter_documents(path)
    assert [len(next(documents).text) for _ in range(60)] == [100_000] * 60
    with pytest.raises(InputError, match="line 61"):
        next(documents)


def test_a_file_past_the_limit_is_refused_unread(tmp_path):
    path = tmp_path / "huge.txt"
    with path.open("wb") as file:
        file.write(b"word " * limits.MEGABYTE)
        file.truncate(limits.FILE_BYTES + limits.MEGABYTE)
    with pytest.raises(InputError, match="513 MB, and the limit is 512 MB"):
        read(path)


def test_a_document_past_the_limit_is_refused(save):
    with pytest.raises(InputError, match="10,000,001 characters, and the limit is 10,000,000"):
        read(save("long.txt", "a" * (limits.DOCUMENT_CHARACTERS + 1)))


def test_a_zip_that_unpacks_past_the_limit_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "UNPACKED_BYTES", limits.MEGABYTE)
    with zipfile.ZipFile(tmp_path / "a.docx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("word/document.xml", bytes(2 * limits.MEGABYTE))
    with pytest.raises(InputError, match="unpacks to 2 MB"):
        read(tmp_path / "a.docx")


def test_reading_plain_text_loads_no_heavy_library(save):
    script = "import sys, edt_engine; edt_engine.read(sys.argv[1]); print(*sys.modules)"
    path = save("a.txt", "张三在北京", "gbk")
    loaded = subprocess.run([sys.executable, "-c", script, path], capture_output=True, text=True, check=True)
    assert not {"openpyxl", "cassis", "chardet", "rjieba", "scipy"} & set(loaded.stdout.split())


def test_a_project_among_the_texts_is_passed_over(save, tmp_path, report):
    save("a.txt", "甲")
    # What stands beside it marks the project as open, and then it must not even be looked into.
    for name in ("news.edt", "news.edt-wal", "news.edt-shm", "news.edt.backups/old.txt"):
        save(name, "乙")
    assert [document.id for document in read(tmp_path, report=report)] == ["a"]
    assert report.failed == [str(tmp_path / "news.edt")]
