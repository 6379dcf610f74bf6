"""Undo and redo, and edits of a document's text and name."""

from PySide6.QtWidgets import QApplication

from edt_engine.document import Span
from edt_engine.project import edits
from edt_gui import plain
from edt_gui.actions.action import Action, Menu, has_document
from edt_gui.translation import later, tr
from edt_gui.workspace import Workspace


def _span_at_hand(workspace: Workspace) -> Span:
    """The selected text, or else the selected mention, or else the word at the caret."""
    if workspace.selection.has_text:
        return workspace.selection.span
    found = workspace.mention or workspace.open_sheet.word_at(workspace.selection.caret)
    return (found.start, found.end) if found else workspace.selection.span


def _copy(workspace: Workspace) -> None:
    start, end = _span_at_hand(workspace)
    QApplication.clipboard().setText(workspace.open_sheet.text[start:end])


def _mend(workspace: Workspace) -> None:
    sheet = workspace.open_sheet
    start, end = _span_at_hand(workspace)
    words = sheet.text[start:end]

    def mend(replacement: str) -> None:
        if workspace.apply(edits.MendText(sheet.id, start, end, replacement)):
            workspace.select_text(start, start + len(replacement))

    prompt = tr("Replace “{words}” in the text with:", words=plain.isolated(plain.one_line(words, 40)))
    plain.ask_text(workspace.window, prompt, words, mend)


def _rename(workspace: Workspace) -> None:
    document = workspace.open_sheet.id
    plain.ask_text(
        workspace.window,
        tr("Name of the document:"),
        document,
        lambda name: workspace.apply(edits.RenameDocument(document, name)),
    )


def _remove(workspace: Workspace) -> None:
    documents = workspace.bench.documents.chosen() or [workspace.open_sheet.id]
    if workspace.apply(edits.RemoveDocuments(documents)):
        words = tr(
            "Removed {n} document. Undo brings it back.|Removed {n} documents. Undo brings them back.",
            n=len(documents),
        )
        workspace.say(words)


ACTIONS = [
    Action(
        "undo",
        later("Undo"),
        Menu.EDIT,
        Workspace.undo,
        lambda workspace: workspace.can_undo,
        button=later("Undo"),
    ),
    Action(
        "redo",
        later("Redo"),
        Menu.EDIT,
        Workspace.redo,
        lambda workspace: workspace.can_redo,
        button=later("Redo"),
    ),
    Action("copy", later("Copy"), Menu.EDIT, _copy, has_document, group="text", in_text=True),
    Action("mend-text", later("Mend a typo…"), Menu.EDIT, _mend, has_document, group="text"),
    Action("rename-document", later("Rename document…"), Menu.EDIT, _rename, has_document, group="document"),
    Action("remove-document", later("Remove document"), Menu.EDIT, _remove, has_document, group="document"),
]
