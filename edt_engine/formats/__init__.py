"""Reading and writing the field's file formats. `table` says what the module of a format provides."""

from edt_engine.formats.decoding import ENCODINGS
from edt_engine.formats.losses import Feature, Losses
from edt_engine.formats.reading import iter_documents, read
from edt_engine.formats.report import FileRead, Note, NoteKind, Report
from edt_engine.formats.table import FORMATS, Format, format_for
from edt_engine.formats.writing import write

__all__ = [
    "ENCODINGS",
    "FORMATS",
    "Feature",
    "FileRead",
    "Format",
    "Losses",
    "Note",
    "NoteKind",
    "Report",
    "format_for",
    "iter_documents",
    "read",
    "write",
]
