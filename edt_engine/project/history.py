"""Moving through the edit log by more than one step."""

from collections.abc import Iterator

from edt_engine.project.editor import Outcome
from edt_engine.project.project import Project
from edt_engine.store import LogEntry


def steps_to(project: Project, entry: LogEntry | None) -> Iterator[Outcome]:
    """Undo or redo, a step at a time, until `entry` is the last edit in force. None undoes everything."""
    target = entry.id if entry else 0
    while (last := project.next_undo()) and last.id > target:
        yield project.undo()
    while (following := project.next_redo()) and following.id <= target:
        yield project.redo()


def document_of(project: Project, entry: LogEntry) -> str | None:
    """Its name today. None if the edit was in several documents, or in one that has been removed."""
    return None if entry.document_id is None else project.store.documents.name_of(entry.document_id)
