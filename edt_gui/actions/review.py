"""Actions that settle text, and that set the engine to work on what was settled."""

from edt_engine.project import ENGINE, edits
from edt_engine.project.settings import uses_engine
from edt_gui.actions.action import Action, Menu, has_document
from edt_gui.actions.navigation import go_to_open_sentence
from edt_gui.translation import later, tr
from edt_gui.workspace import Mode, Workspace


def toggle_sentence(workspace: Workspace, offset: int) -> None:
    sheet = workspace.open_sheet
    reviewed = sheet.is_reviewed(sheet.sentence_at(offset), workspace.layers[0])
    edit = edits.ReopenSentence if reviewed else edits.AcceptSentence
    workspace.apply(edit(sheet.id, offset, workspace.layers))


def _accept(workspace: Workspace) -> None:
    edit = edits.AcceptSentence(workspace.open_sheet.id, workspace.selection.caret, workspace.layers)
    if workspace.apply(edit) is not None:
        go_to_open_sentence(workspace)


def _finish(workspace: Workspace) -> None:
    document = workspace.open_sheet.id
    following = workspace.bench.documents.neighbour(1, unfinished=workspace.mode is not Mode.WORDS)
    if workspace.apply(edits.FinishDocument(document, workspace.layers)) is not None:
        if following is not None:
            workspace.go_to(following)
        workspace.say(tr("Finished “{name}”.", name=document))


def _in_reviewed_sentence(workspace: Workspace) -> bool:
    sheet = workspace.sheet
    return bool(
        sheet and sheet.is_reviewed(sheet.sentence_at(workspace.selection.caret), workspace.layers[0])
    )


ACTIONS = [
    Action(
        "accept-sentence",
        later("Accept sentence"),
        Menu.REVIEW,
        _accept,
        has_document,
        in_text=True,
        button=later("Accept"),
        hint=later("accept sentence"),
    ),
    Action(
        "reopen-sentence",
        later("Reopen sentence"),
        Menu.REVIEW,
        lambda workspace: toggle_sentence(workspace, workspace.selection.caret),
        _in_reviewed_sentence,
        in_text=True,
    ),
    Action(
        "finish-document",
        later("Finish document"),
        Menu.REVIEW,
        _finish,
        has_document,
        button=later("Finish"),
    ),
    Action(
        "reopen-document",
        later("Reopen document"),
        Menu.REVIEW,
        lambda workspace: workspace.apply(edits.ReopenDocument(workspace.open_sheet.id)),
        lambda workspace: workspace.sheet is not None and workspace.sheet.finished,
    ),
    Action(
        "retrain",
        later("Retrain"),
        Menu.ENGINE,
        lambda workspace: workspace.engine.retrain(),
        lambda workspace: has_document(workspace) and not workspace.engine.retraining,
        button=later("Retrain"),
    ),
    Action(
        "retrain-automatically",
        later("Retrain automatically"),
        Menu.ENGINE,
        lambda workspace: workspace.engine.set_automatic(not workspace.engine.automatic),
        checked=lambda workspace: workspace.engine.automatic,
    ),
    Action(
        "stop-engine",
        later("Stop the engine"),
        Menu.ENGINE,
        lambda workspace: workspace.engine.cancel(),
        lambda workspace: workspace.engine.job is not None,
    ),
    Action(
        "show-suggestions",
        later("Show suggestions"),
        Menu.ENGINE,
        lambda workspace: workspace.apply(edits.ShowSuggestions(not workspace.project.settings.suggestions)),
        checked=lambda workspace: workspace.project.settings.suggestions,
        group="suggestions",
    ),
    Action(
        "use-engine",
        later("Let the engine suggest in this document"),
        Menu.ENGINE,
        lambda workspace: workspace.apply(edits.SetSource([workspace.open_sheet.id], ENGINE)),
        lambda workspace: workspace.sheet is not None and not uses_engine(workspace.sheet.source),
        group="suggestions",
    ),
]
