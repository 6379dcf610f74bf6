"""A project's database. Nothing else in the program knows SQL."""

from edt_engine.store.documents import DocumentRow, Listing, SetKind, SetRow
from edt_engine.store.errors import DamagedError, PasswordError, StoreError
from edt_engine.store.facts import Change, Decisions, Fact
from edt_engine.store.log import LogEntry
from edt_engine.store.models import ModelRow
from edt_engine.store.outputs import TAUGHT, Outline, Output, groups_in, pack, tags_in
from edt_engine.store.store import Store
from edt_engine.store.survey import Surveyed

__all__ = [
    "TAUGHT",
    "Change",
    "DamagedError",
    "Decisions",
    "DocumentRow",
    "Fact",
    "Listing",
    "LogEntry",
    "ModelRow",
    "Outline",
    "Output",
    "PasswordError",
    "SetKind",
    "SetRow",
    "Store",
    "StoreError",
    "Surveyed",
    "groups_in",
    "pack",
    "tags_in",
]
