"""Telling a file's format from its content. A suffix counts only where the content does not tell."""

import re
from contextlib import suppress
from itertools import islice

from edt_engine.errors import InputError
from edt_engine.formats.archives import Archive
from edt_engine.formats.json_values import json_values
from edt_engine.formats.source import LINE_END, Source
from edt_engine.formats.table import FORMATS, format_for
from edt_engine.wording import Message

_UNREADABLE = {
    b"\xd0\xcf\x11\xe0": Message(
        "this is an old or locked Office file. Save it as .docx or .xlsx, with no password."
    ),
    b"%PDF-": Message("this is a PDF file. Copy its text into a .txt or .docx file."),
    b"{\\rtf": Message("this is an RTF file. Save it as .docx or .txt."),
    **dict.fromkeys(
        (b"\x1f\x8b", b"Rar!\x1a", b"7z\xbc\xaf"), Message("this file is compressed. Unpack it first.")
    ),
    **dict.fromkeys((b"\x89PNG", b"\xff\xd8\xff"), Message("this is a picture, not text.")),
}
_MARKS = {
    "webanno": r'^[ \t]*"?#FORMAT=WebAnno',
    "apf": r"\A\s*(?=<)(<DOC[\s>]|(?s:.*?)<source_file[\s>])",
    "uima": r'\A\s*(<(?s:.*?)http:///uima/cas\.ecore|\{(?s:.*?)"%(TYPES|FEATURE_STRUCTURES)"\s*:)',
    "conll2012": r"^#[ \t]*begin document",
    "brat": r"\A\s*T\d+\t[^\t\r\n]+ \d+ \d+[\t;]",
}
_CONLLU_ROW = re.compile(r"\d+([-.]\d+)?((\t[^\t]*+){9}|( +\S+){5} +(\d+|_)( +\S+){3})\s*")
_OWN_KEYS = {"mentions", "tokens", "sentences", "review"}


def refuse_unreadable(source: Source) -> None:
    start = source.first_bytes(16)
    for signature, cause in _UNREADABLE.items():
        if start.startswith(signature):
            raise source.error(cause)


def detect_format(source: Source) -> str:
    if source.first_bytes(4) in (b"PK\3\4", b"PK\5\6"):
        return _zip_format(source)
    if source.suffix == ".ann":
        return "brat"
    head = source.head
    if not head.strip() and not source.text.strip():
        raise source.error("the file is empty.")
    for name, mark in _MARKS.items():
        if re.search(mark, head, re.MULTILINE | re.IGNORECASE):
            return name
    if re.match(r'[\s\[]*\{\s*"[^"\n]*"\s*:', head) or source.suffix in (".json", ".jsonl", ".ndjson"):
        return _json_format(source)
    if re.match(r"\s*<(\?xml|!DOCTYPE|html)", head, re.IGNORECASE) and source.suffix not in (
        ".xmi",
        ".apf.xml",
    ):
        raise source.error(
            "this is a web page, or XML of no known format. Save its text, or give --format text."
        )
    return _line_format(source)


def _zip_format(source: Source) -> str:
    names = [name.lower() for name in Archive(source).names]
    if any(name.startswith("word/") for name in names):
        return "docx"
    if any(name.startswith("xl/") for name in names):
        return "xlsx"
    if any(name.endswith((".xmi", "typesystem.xml", ".json")) for name in names):
        return "uima"
    raise source.error(
        "this is a zip file, but not from Word, Excel or UIMA. Unpack it, and give the folder."
    )


def _json_format(source: Source) -> str:
    records = []
    notes = len(source.notes)
    with suppress(InputError):  # the reader will meet the same fault, and make the same notes
        for _, value in islice(json_values(source), 50):
            records += [value] if isinstance(value, dict) else []
            if records and records[-1].keys() & _OWN_KEYS:
                break
    source.notes[notes:] = []
    if any(record.keys() & _OWN_KEYS for record in records):
        return "jsonl"
    names = ("labelstudio", "doccano")
    return next((name for name in names if any(map(FORMATS[name].module.looks_like, records))), "jsonl")


def _line_format(source: Source) -> str:
    head = source.head
    rows = [line for line in LINE_END.split(head)[:200] if line.strip() and not line.startswith("#")]
    if sum(1 for row in rows if _CONLLU_ROW.fullmatch(row)) > len(rows) / 2:
        return "conllu"
    by_suffix = format_for(source.name)
    if by_suffix in ("pku", "segmented"):
        return by_suffix
    if FORMATS["bio"].module.looks_like(head):
        return "bio"
    if source.suffix in (".csv", ".tsv") or source.column or FORMATS["csv"].module.looks_like(head):
        return "csv"
    for name in ("pku", "segmented"):
        if FORMATS[name].module.looks_like(head):
            return name
    # A file named as a format that it does not look like is damaged, and that format's reader can say how.
    return by_suffix if by_suffix and FORMATS[by_suffix].can_read else "text"
