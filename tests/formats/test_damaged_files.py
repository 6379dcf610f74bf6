"""Files that were saved another way give the same result. Damaged ones give a result or our own error."""

import os
import random
import re
import shutil
import zipfile
from itertools import pairwise

import openpyxl
import pytest

from edt_engine.document import Document, Mention, Token
from edt_engine.document.records import from_record, to_record
from edt_engine.errors import EdtError
from edt_engine.formats import FORMATS, read, write

ROUNDS = int(os.environ.get("EDT_MUTATIONS", "60"))
READABLE = [format.name for format in FORMATS.values() if format.can_read]
PLAIN = [name for name in READABLE if name not in ("docx", "xlsx")]
# In these, line ends are part of the text, and offsets may count them.
TEXT_INSIDE = ("text", "brat", "apf")
NEWS = Document(
    "news",
    "挪威公司的周嵐在北京。\n她很忙。",
    "zh",
    tokens=[
        Token(*span, "n")
        for span in pairwise([0, 2, 4, 5, 7, 8, 10, 11, 12, 13, 14, 15, 16])
        if span[0] != 11
    ],
    mentions=[
        Mention(0, 2, "GPE", "NAM", "e1"),
        Mention(0, 4, "ORG", "NAM", "e2", comment="check"),
        Mention(5, 7, "PER", "NAM", "e3", extent=(0, 7)),
        Mention(12, 13, "PER", "PRO", "e3"),
    ],
)
INSERTS = [
    b"\0",
    b"\xff",
    b"\n",
    b"\r",
    b"\t",
    b" ",
    b"-1",
    b"9" * 30,
    b"null",
    b"[]",
    b"{}",
    b'""',
    "²".encode(),
]
INSERTS += [bytes([byte]) for byte in b'()[]{}<>&|"\\/#*_-=.,;:0']


def make_sample(format, folder):
    folder.mkdir()
    if format == "csv":
        (folder / "news.csv").write_bytes(f'id,text\nn1,"{NEWS.text[:11]}"\nn2,{NEWS.text[12:]}\n'.encode())
    elif format == "xlsx":
        book = openpyxl.Workbook()
        book.active.append(["id", "text"])
        book.active.append([1, NEWS.text])
        book.save(folder / "news.xlsx")
    elif format == "docx":
        with zipfile.ZipFile(folder / "news.docx", "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr("word/document.xml", f"<document><p><r><t>{NEWS.text}</t></r></p></document>")
    else:
        write([NEWS], folder / f"news{FORMATS[format].suffixes[0]}", format)
    return sorted(folder.glob("news.*"))


def meaning(documents):
    """Documents as they are with LF line ends."""

    def without_cr(document):
        def moved(span):
            return tuple(offset - document.text.count("\r\n", 0, offset) for offset in span)

        mentions = [(moved(m.span), m.type, m.level, m.entity) for m in document.mentions or ()]
        return document.id, document.text.replace("\r\n", "\n"), mentions

    return [without_cr(document) for document in documents]


@pytest.mark.parametrize("format", PLAIN)
@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
def test_other_encodings_and_line_ends_give_the_same_result(format, line_end, tmp_path):
    paths = make_sample(format, tmp_path / "sample")
    clean = read(tmp_path / "sample")
    texts = [path.read_bytes().decode().replace("\n", line_end) for path in paths]
    for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "gbk", "big5"):
        for path, text in zip(paths, texts, strict=True):
            path.write_bytes(text.encode(encoding))
        copy = read(tmp_path / "sample")
        assert meaning(copy) == meaning(clean) if format in TEXT_INSIDE else copy == clean, encoding


def outside_samples(data):
    files = sorted((data / "samples").glob("*/*"))
    return [f for f in files if f.parent.name != "awkward" and f.suffix != ".txt"]


def test_outside_samples_saved_by_windows_give_the_same_result(data, tmp_path):
    for number, sample in enumerate(outside_samples(data)):
        encoding = ("utf-8-sig", "utf-16", "gb18030")[number % 3]
        text = sample.read_text("utf-8-sig").replace("\n", "\r\n")
        for file in sample.parent.glob(f"{sample.stem}.txt"):
            shutil.copyfile(file, tmp_path / file.name)
        (tmp_path / sample.name).write_bytes(text.encode(encoding))
        assert read(tmp_path / sample.name) == read(sample), (sample.name, encoding)


def mutated(data, rng):
    for _ in range(rng.choice([1, 1, 2, 5])):
        pieces = rng.choice([data.splitlines(keepends=True), re.findall(rb'(?s)"[^"]*"|\w+|.', data)]) or [
            b""
        ]
        at, other = rng.randrange(len(pieces)), rng.choice(pieces)
        change = rng.choice(
            [[], [other], [pieces[at], other], [rng.choice(INSERTS)], [rng.choice(INSERTS), pieces[at]]]
        )
        pieces[at : len(pieces) if rng.random() < 0.05 else at + 1] = change
        data = b"".join(pieces)
    return data


def damage(path, clean, rng):
    path.write_bytes(clean)
    if not zipfile.is_zipfile(path) or rng.random() < 0.3:
        path.write_bytes(mutated(clean, rng))
        return
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    name = rng.choice(sorted(parts))
    with zipfile.ZipFile(path, "w") as archive:
        for part, content in {**parts, name: mutated(parts[name], rng)}.items():
            archive.writestr(part, content)


def check_mutations(paths, format, rounds):
    rng = random.Random(paths[0].name)
    for number in range(rounds):
        path = rng.choice(paths)
        clean = path.read_bytes()
        damage(path, clean, rng)
        try:
            documents = read(paths[0], format=format if number % 2 else None)
        except EdtError as error:
            assert paths[0].stem.partition(".")[0] in str(error)
        else:
            # All offsets lie in the text, and no words overlap.
            assert all(from_record(to_record(d)).text == d.text for d in documents)
        path.write_bytes(clean)


@pytest.mark.parametrize("format", READABLE)
def test_a_damaged_file_gives_a_sound_result_or_our_own_error(format, tmp_path):
    check_mutations(make_sample(format, tmp_path / "sample"), format, ROUNDS)


def test_damaged_outside_samples_give_a_sound_result_or_our_own_error(data, tmp_path, report):
    for sample in outside_samples(data):
        read(sample, report=report)
        for file in [sample, *sample.parent.glob(f"{sample.stem}.txt")]:
            lines = file.read_bytes().splitlines(keepends=True)
            (tmp_path / file.name).write_bytes(b"".join(lines[:120]))
        check_mutations([tmp_path / sample.name], report.files[-1].format, ROUNDS // 4)


def test_a_title_above_webanno_does_not_make_it_a_table(tmp_path):
    (path,) = make_sample("webanno", tmp_path / "sample")
    clean = read(path)
    path.write_bytes(b"Exported on Monday\n" + path.read_bytes())
    assert read(path) == clean
