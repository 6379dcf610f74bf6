"""A project's database. Nothing else in the program knows SQL."""

from edt_engine.store.documents import DocumentRow, Listing, SetKind, SetRow
from edt_engine.store.errors import DamagedError, PasswordError, StoreError
from edt_engine.store.facts import Change, Decisions, Fact
from edt_engine.store.log import LogEntry
from edt_engine.store.models import ModelRow
from edt_engine.store.outputs import Output, pack
from edt_engine.store.store import Store

__all__ = [
    "Change",
    "DamagedError",
    "Decisions",
    "DocumentRow",
    "Fact",
    "Listing",
    "LogEntry",
    "ModelRow",
    "Output",
    "PasswordError",
    "SetKind",
    "SetRow",
    "Store",
    "StoreError",
    "pack",
]
