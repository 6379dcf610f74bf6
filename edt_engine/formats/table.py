"""The formats. A format's module is imported when it is first used, and provides:

    read(source: Source) -> Iterator[Document]
    KEEPS: the features that it writes. Those of a document that it lacks are counted as lost.
    write(documents, losses) -> Iterator[str]       the pieces of one file that holds all documents, or
    files(document, losses) -> dict[str, str]       the files of one document, by suffix
    looks_like(head or first record) -> bool        where `detection` needs more than a pattern

A module with `files` may add `folder_files(labels) -> dict[str, str]`: files of the whole folder, by name.
"""

from dataclasses import dataclass
from importlib import import_module
from os import PathLike
from pathlib import Path
from types import ModuleType

from edt_engine.errors import EdtError


@dataclass(frozen=True)
class Format:
    name: str
    title: str
    suffixes: tuple[str, ...]  # the first is the one written
    can_read: bool = True
    can_write: bool = True
    per_document: bool = False  # whether each document has files of its own, so that many make a folder
    text_suffixes: tuple[str, ...] = ()  # of the file beside the annotations that holds the text
    module_name: str = ""

    @property
    def module(self) -> ModuleType:
        return import_module(f"edt_engine.formats.{self.module_name or self.name}")


FORMATS = {
    format.name: format
    for format in (
        Format("jsonl", "EDT JSON Lines", (".jsonl", ".ndjson")),
        Format("text", "Plain text", (".txt",), per_document=True),
        Format("conll2012", "CoNLL-2012", (".conll", ".v4_gold_conll", ".gold_conll", ".conll2012")),
        Format("conllu", "CoNLL-U and CorefUD", (".conllu",)),
        Format("bio", "BIO, BIOES or BMES columns", (".bio", ".iob", ".iob2", ".bmes", ".bioes")),
        Format("brat", "brat standoff", (".ann",), per_document=True, text_suffixes=(".txt",)),
        Format("apf", "ACE APF", (".apf.xml", ".apf"), per_document=True, text_suffixes=(".sgm", ".sgml")),
        Format("webanno", "WebAnno TSV 3", (".tsv",), per_document=True),
        Format("uima", "UIMA CAS XMI or JSON", (".xmi",), per_document=True),
        Format("doccano", "doccano", (".jsonl",)),
        Format("labelstudio", "Label Studio", (".json",)),
        Format("pku", "PKU word/tag text", (".pku",)),
        Format("segmented", "Space-segmented text", (".seg",)),
        Format("docx", "Word document", (".docx",), can_write=False),
        Format("xlsx", "Excel workbook (a column in)", (".xlsx", ".xlsm"), can_write=False),
        Format("csv", "CSV (a column in, mentions out)", (".csv",), module_name="csv_table"),
        Format("html", "Web page with highlights", (".html", ".htm"), can_read=False, module_name="web_page"),
    )
}


def get_format(name: str, *, writing: bool = False) -> Format:
    able = [format.name for format in FORMATS.values() if (format.can_write if writing else format.can_read)]
    if name.lower() not in able:
        raise EdtError(
            "{name!r} is not a format that can be written. Choose one of: {known}."
            if writing
            else "{name!r} is not a format that can be read. Choose one of: {known}.",
            name=name,
            known=", ".join(able),
        )
    return FORMATS[name.lower()]


def format_for(path: str | PathLike[str] | None) -> str | None:
    """The format that the suffix of an output path asks for, if it tells."""
    suffix = split_suffix(Path(path or "").name)[1].lower()
    if suffix == ".json":  # too many formats are JSON
        return None
    return next((format.name for format in FORMATS.values() if suffix in format.suffixes), None)


def split_suffix(name: str) -> tuple[str, str]:
    """A file name's stem and suffix. `.apf.xml` is one suffix."""
    suffix = name[-8:] if name[1:].lower().endswith(".apf.xml") else Path(name).suffix
    return name.removesuffix(suffix), suffix


def format_to_write(name: str | None, path: str | PathLike[str] | None) -> Format:
    """The one that is named, or else that of the path's ending, or else our own."""
    return get_format(name or format_for(path) or "jsonl", writing=True)
