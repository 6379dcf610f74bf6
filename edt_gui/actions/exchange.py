"""Bringing documents in and writing them out."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QMimeData
from PySide6.QtWidgets import QApplication, QFileDialog

from edt_engine.document import Document
from edt_engine.project import ImportReport
from edt_engine.project.importing import ImportDocuments
from edt_gui import plain
from edt_gui.actions.action import Action, Menu, has_document
from edt_gui.tasks import Task, in_project
from edt_gui.translation import later, tr
from edt_gui.workspace import Workspace


def bring_in(
    workspace: Workspace, paths: Sequence[Path] = (), text: str = "", *, chosen: bool = False
) -> None:
    """Where importing by dialog, drop and paste all end: with files and folders, or with a text.

    Clean plain text needs no dialog, unless it was `chosen` from the menu and its encoding had to be guessed.
    """
    if not paths:
        edit = ImportDocuments([Document(plain.one_line(text.strip().splitlines()[0], 20), text)])
        if workspace.apply(edit) is not None:
            _announce(workspace, edit.report)
        return

    from edt_engine.project.import_preview import (
        ImportPreview,
        ReadOptions,
        import_with_progress,
        preview_import,
    )
    from edt_gui.dialogs.importing import ImportDialog

    def store(edit: ImportDocuments) -> None:
        work = in_project(workspace.project, lambda own, progress: import_with_progress(own, edit, progress))
        Task(workspace.window, work, partial(_announce, workspace), title=tr("Importing…"))

    def offer(preview: ImportPreview) -> None:
        if preview.is_plain and not (chosen and preview.encoding_guessed):
            store(ImportDocuments(preview.documents))
        else:
            plain.show_dialog(ImportDialog(workspace, paths, preview, store))

    options = ReadOptions(usual_language=workspace.project.language)
    Task(workspace.window, partial(preview_import, paths, options), offer, title=tr("Reading…"))


def _announce(workspace: Workspace, report: ImportReport) -> None:
    workspace.refresh()
    if first := next(iter(report.added + report.extended), None):
        workspace.go_to(first)
    parts = [tr("Imported {n} new document|Imported {n} new documents", n=len(report.added))]
    if report.extended:
        parts.append(tr("{n} got more annotations", n=len(report.extended)))
    if report.unchanged:
        parts.append(tr("{n} was there already|{n} were there already", n=len(report.unchanged)))
    workspace.say(" · ".join(parts))
    if report.warnings:
        plain.tell_notices(workspace.window, report.warnings)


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
        bring_in(workspace, [Path(name) for name in names], chosen=True)


def _import_folder(workspace: Workspace) -> None:
    folder = workspace.preferences.get("folder", "")
    if name := QFileDialog.getExistingDirectory(workspace.window, tr("Import"), folder):
        workspace.preferences.set("folder", name)
        bring_in(workspace, [Path(name)], chosen=True)


def _paste(workspace: Workspace) -> None:
    take_in(workspace, QApplication.clipboard().mimeData() or QMimeData())


def _export(workspace: Workspace) -> None:
    from edt_gui.dialogs.exporting import ExportDialog

    plain.show_dialog(ExportDialog(workspace))


ACTIONS = [
    Action("import", later("Import…"), Menu.FILE, _import, group="exchange", button=later("Import")),
    Action("import-folder", later("Import a folder…"), Menu.FILE, _import_folder, group="exchange"),
    Action("paste", later("Paste as a new document"), Menu.FILE, _paste, group="exchange"),
    Action(
        "export", later("Export…"), Menu.FILE, _export, has_document, group="exchange", button=later("Export")
    ),
]
