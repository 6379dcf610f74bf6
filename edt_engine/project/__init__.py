"""The API that the window and the CLI share: projects, edits, undo and retraining."""

from edt_engine.project.background import Job, JobError
from edt_engine.project.editor import Outcome
from edt_engine.project.errors import EditError, StaleError
from edt_engine.project.guesses import Candidate, likely_chain, rank_chains
from edt_engine.project.importing import ImportReport
from edt_engine.project.learning import Annotated
from edt_engine.project.project import DocumentInfo, Project
from edt_engine.project.settings import ENGINE, GOLD, NOTHING, STARTER, SYSTEM, WORDS_OF
from edt_engine.project.sheet import Sheet
from edt_engine.store import DamagedError, LogEntry, PasswordError, SetKind, StoreError

__all__ = [
    "ENGINE",
    "GOLD",
    "NOTHING",
    "STARTER",
    "SYSTEM",
    "WORDS_OF",
    "Annotated",
    "Candidate",
    "DamagedError",
    "DocumentInfo",
    "EditError",
    "ImportReport",
    "Job",
    "JobError",
    "LogEntry",
    "Outcome",
    "PasswordError",
    "Project",
    "SetKind",
    "Sheet",
    "StaleError",
    "StoreError",
    "likely_chain",
    "rank_chains",
]
