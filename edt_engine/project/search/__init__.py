"""The concordance: finds strings, mentions and words in every document of a project."""

from edt_engine.project.search.query import Hit, Query, State
from edt_engine.project.search.scan import search
from edt_engine.project.search.sheets import look_at, mentions_over, state_at

__all__ = ["Hit", "Query", "State", "look_at", "mentions_over", "search", "state_at"]
