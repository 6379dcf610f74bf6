"""Bringing documents in and writing them out."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QMimeData
from PySide6.QtWidgets import QApplication, QFileDialog

from edt_engine.document import Document
from edt_engine.progress import Progress
from edt_engine.project import Project
from edt_engine.project.importing import ImportDocuments
from edt_gui import plain
from edt_gui.actions.action import Action, Menu, has_document
from edt_gui.tasks import Task
from edt_gui.translation import later, tr
from edt_gui.workspace import Workspace


def bring_in(workspace: Workspace, paths: Sequence[Path] = (), text: str = "") -> None:
    """Where importing by dialog, drop and paste all end: with files and folders, or with a text."""
    from edt_engine import formats

    report = formats.Report()

    def store(documents: list[Document]) -> None:
        known = {info.id for info in workspace.project.listing()}
        if workspace.apply(ImportDocuments(documents, False, None, {}, {})) is None:
            return
        new = [info.id for info in workspace.project.listing() if info.id not in known]
        if new:
            workspace.go_to(new[0])
        workspace.say(tr("Imported {n} new document|Imported {n} new documents", n=len(new)))
        if warnings := report.warnings():
            plain.tell(workspace.window, "\n".join(warnings[:8]), "\n".join(report.lines()))

    if paths:
        Task(workspace.window, lambda _: formats.read(paths, report=report), store, title=tr("Reading…"))
    else:
        store([Document(plain.one_line(text.strip().splitlines()[0], 20), text)])


def take_in(workspace: Workspace, data: QMimeData) -> None:
    """Import what was dropped or pasted."""
    paths = [Path(url.toLocalFile()) for url in data.urls() if url.isLocalFile()]
    if paths:
        bring_in(workspace, paths)
    elif data.text().strip():
        bring_in(workspace, text=data.text())
    else:
        workspace.say(tr("There is no text or file to import."), refusal=True)


def _import(workspace: Workspace) -> None:
    folder = workspace.preferences.get("folder", "")
    names, _ = QFileDialog.getOpenFileNames(workspace.window, tr("Import"), folder)
    if names:
        workspace.preferences.set("folder", str(Path(names[0]).parent))
        bring_in(workspace, [Path(name) for name in names])


def _paste(workspace: Workspace) -> None:
    take_in(workspace, QApplication.clipboard().mimeData() or QMimeData())


def _export(workspace: Workspace) -> None:
    location, annotator = workspace.project.location, workspace.project.annotator
    proposal = str(Path(location).with_suffix(".jsonl"))
    name, _ = QFileDialog.getSaveFileName(workspace.window, tr("Export"), proposal, "JSONL (*.jsonl)")

    def write(progress: Progress) -> None:
        from edt_engine import formats

        with Project.open(location, annotator=annotator) as project:
            formats.write(project.documents(), name)

    if name:
        message = tr("Exported to {path}", path=name)
        Task(workspace.window, write, lambda _: workspace.say(message), title=tr("Writing…"))


ACTIONS = [
    Action("import", later("Import…"), Menu.FILE, _import, group="exchange", button=later("Import")),
    Action("paste", later("Paste as a new document"), Menu.FILE, _paste, group="exchange"),
    Action(
        "export", later("Export…"), Menu.FILE, _export, has_document, group="exchange", button=later("Export")
    ),
]
