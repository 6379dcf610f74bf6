"""Moving through the edit log by more than one step."""

from edt_engine.project.project import Project
from edt_engine.store import LogEntry


def retrace(project: Project, entry: LogEntry) -> int:
    """Undo an edit with all later ones, or redo an undone one with all before it. Gives how many."""
    steps = 0
    if entry.undone:
        while (following := project.next_redo()) and following.id <= entry.id:
            project.redo()
            steps += 1
    else:
        while (last := project.next_undo()) and last.id >= entry.id:
            project.undo()
            steps += 1
    return steps


def document_of(project: Project, entry: LogEntry) -> str | None:
    """Its name today. None if the edit was in several documents, or in one that has been removed."""
    return None if entry.document_id is None else project.store.documents.name_of(entry.document_id)
