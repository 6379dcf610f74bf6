"""Telling a file's format from its content."""

import re

from edt_engine.formats.archives import Archive
from edt_engine.formats.source import Source

_MARKS = {
    "webanno": r"\A\s*#FORMAT=WebAnno",
    "apf": r"\A\s*<(?s:.*?)<?source_file[\s>]",
    "uima": r'\A\s*(<(?s:.*?)\bxmlns:cas\s*=|\{(?s:.*?)"%(TYPES|FEATURE_STRUCTURES)")',
    "conll2012": r"^#[ \t]*begin document",
    "conllu": r"^\d+([-.]\d+)?(\t[^\t\r\n]*){9}\r?$",
}


def detect_format(source: Source) -> str:
    if source.first_bytes(16) == b"SQLite format 3\0":
        raise source.error("this is a project or another database, not a file of documents. Export from it.")
    if source.first_bytes(4) == b"PK\3\4":
        Archive(source)
        return "uima"
    for name, mark in _MARKS.items():
        if re.search(mark, source.head, re.MULTILINE | re.IGNORECASE):
            return name
    if source.suffix in (".jsonl", ".json") or re.match(r'\s*(\[\s*)?\{\s*"', source.head):
        return "jsonl"
    return "text"
