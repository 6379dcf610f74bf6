"""A project's database. Nothing else in the program knows SQL."""

from edt_engine.store.documents import DocumentRow, Listing, SetKind, SetRow
from edt_engine.store.errors import DamagedError, PasswordError, StoreError
from edt_engine.store.facts import Change, Decisions, Fact
from edt_engine.store.log import LogEntry
from edt_engine.store.models import ModelRow
from edt_engine.store.outlines import NO_HEADS, Heads, WordMarks, outline_words, read_labels
from edt_engine.store.outputs import TAUGHT, WORDS_FROM, Output, pack
from edt_engine.store.store import Store
from edt_engine.store.survey import Survey, Surveyed

__all__ = [
    "NO_HEADS",
    "TAUGHT",
    "WORDS_FROM",
    "Change",
    "DamagedError",
    "Decisions",
    "DocumentRow",
    "Fact",
    "Heads",
    "Listing",
    "LogEntry",
    "ModelRow",
    "Output",
    "PasswordError",
    "SetKind",
    "SetRow",
    "Store",
    "StoreError",
    "Survey",
    "Surveyed",
    "WordMarks",
    "outline_words",
    "pack",
    "read_labels",
]
