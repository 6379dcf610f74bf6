"""Entities across documents: which chains of different documents are one person, body or place."""

from edt_engine.project.across.chains import Chain
from edt_engine.project.across.deciding import TITLES, Decision, confirm, merge, rename, split, unconfirm
from edt_engine.project.across.grouping import Group
from edt_engine.project.across.scanning import Scanner

__all__ = [
    "TITLES",
    "Chain",
    "Decision",
    "Group",
    "Scanner",
    "confirm",
    "merge",
    "rename",
    "split",
    "unconfirm",
]
