"""Backups of a project, and the check that all of it can still be read."""

from collections.abc import Iterator
from os import PathLike
from pathlib import Path

from edt_engine.errors import EdtError
from edt_engine.project.mention_index import outer_span
from edt_engine.project.project import Project
from edt_engine.store import SetKind, SetRow, backups
from edt_engine.store.backups import Backup
from edt_engine.store.places import Risk, risk_of
from edt_engine.store.server import is_url, with_password, without_password

__all__ = [
    "PLACE_WARNINGS",
    "Backup",
    "back_up",
    "back_up_if_due",
    "find_faults",
    "is_url",
    "list_backups",
    "place_risk",
    "restore",
    "with_password",
    "without_password",
]

PLACE_WARNINGS: dict[Risk, str] = {
    "network": "This project is in a network folder, where a lost connection or a second user can damage it. "
    "Work on a copy on this computer.",
    "synced": "This project is in a folder that is synchronised, which can damage it while it is open. "
    "Work on a copy outside that folder.",
}


def place_risk(project: Project) -> Risk | None:
    file = project.store.file
    return None if file is None else risk_of(file)


def list_backups(location: str | PathLike[str]) -> list[Backup]:
    """The newest first."""
    return [] if is_url(location) else backups.list_backups(Path(location))


def back_up(location: str | PathLike[str]) -> Path:
    """It needs no open project, so any thread can call it."""
    if not Project.exists(file := _file(location)):
        Project.open(file).close()  # which says what is wrong
    return backups.back_up(file)


def back_up_if_due(location: str | PathLike[str]) -> Path | None:
    return back_up(location) if not is_url(location) and backups.is_due(Path(location)) else None


def restore(location: str | PathLike[str], backup: str | PathLike[str] | None = None) -> Path:
    """Make a new project beside this one from a backup, by default the newest sound one."""
    return backups.restore(_file(location), Path(backup) if backup else None)


def find_faults(project: Project) -> list[str]:
    """Read everything that the project holds, and name what is not sound."""
    faults = project.store.faults()
    if faults:
        return faults
    with project.store.reading():
        for owner in project.store.documents.all_sets():
            faults += _faults_of_set(project, owner)
        for annotator in project.store.log.annotators():
            for entry in project.store.log.entries(annotator):
                try:
                    project.store.log.changes(entry)
                except Exception:  # damaged bytes can fail in any way
                    faults.append(f"the edit “{entry.title}” by {annotator} cannot be read.")
    try:
        project.model()
    except EdtError as error:
        faults.append(f"{error} Retraining makes a new one.")
    return faults


def _faults_of_set(project: Project, owner: SetRow) -> Iterator[str]:
    place = f"annotation set {owner.id}"
    try:
        document = project.store.documents.get(owner.document_id)
        place = f"{document.name}, {owner.name}"
        output = project.store.outputs.get(owner.id)
        unpacked = output and output.unpack(document.text)
        decisions = project.store.documents.decisions(owner.id)
    except Exception:  # damaged bytes can fail in any way
        yield f"{place}: cannot be read."
        return
    if owner.kind == SetKind.SYSTEM and not unpacked:
        yield f"{place}: the system's output does not belong to this text."
    for mention in decisions.mentions.values():
        if outer_span(mention)[1] > len(document.text):
            yield f"{place}: the mention at {mention.start}-{mention.end} lies outside the text."


def _file(location: str | PathLike[str]) -> Path:
    if is_url(location):
        raise EdtError("A project on a server has no backups of its own. `edt copy` writes it to a file.")
    return Path(location).absolute()
