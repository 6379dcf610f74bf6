"""Transformation-based learning (Brill, 1995) over any table of positions. It knows nothing of language."""

from edt_engine.tbl.applier import Applier
from edt_engine.tbl.coded import Coded
from edt_engine.tbl.learner import Truth, learn
from edt_engine.tbl.prose import Phrasebook
from edt_engine.tbl.rules import ANY, NO_LISTS, WRITTEN, Rule, WordLists
from edt_engine.tbl.table import EDGE, Column, Table
from edt_engine.tbl.templates import TAG, Feature, Template, parse_templates

__all__ = [
    "ANY",
    "EDGE",
    "NO_LISTS",
    "TAG",
    "WRITTEN",
    "Applier",
    "Coded",
    "Column",
    "Feature",
    "Phrasebook",
    "Rule",
    "Table",
    "Template",
    "Truth",
    "WordLists",
    "learn",
    "parse_templates",
]
