"""Searching, fixing everywhere, comparing and checking. Panels are imported on first use."""

from functools import partial
from typing import TYPE_CHECKING, cast

from edt_engine.document import Span
from edt_engine.project.comparison import Side
from edt_gui import plain
from edt_gui.actions.action import Action, Menu, has_document
from edt_gui.translation import later, tr
from edt_gui.workspace import Mode, Workspace

if TYPE_CHECKING:
    from edt_gui.panels.comparing import ComparingPanel
    from edt_gui.panels.concordance import ConcordancePanel


def _concordance(workspace: Workspace) -> "ConcordancePanel":
    return cast("ConcordancePanel", workspace.show_panel("concordance"))


def _comparing(workspace: Workspace) -> "ComparingPanel":
    return cast("ComparingPanel", workspace.show_panel("comparison"))


def _selected(workspace: Workspace) -> Span:
    return workspace.mention.span if workspace.mention else workspace.selection.span


def _find(workspace: Workspace) -> None:
    start, end = _selected(workspace)
    _concordance(workspace).ask(" ".join(workspace.sheet.text[start:end].split()) if workspace.sheet else "")


def _step_hit(by: int, workspace: Workspace) -> None:
    _concordance(workspace).table.step(by)
    workspace.focus_text()


def _same_everywhere(workspace: Workspace) -> None:
    from edt_engine.project.everywhere import same_as
    from edt_gui.dialogs.fix_all import FixAllDialog

    same = same_as(workspace.open_sheet, *_selected(workspace), as_word=workspace.mode is Mode.WORDS)
    if same is None:
        workspace.say(tr("Select a mention or some text first, or reject a mention."), refusal=True)
    else:
        plain.show_dialog(FixAllDialog(workspace, *same))


def _compare(workspace: Workspace) -> None:
    panel = _comparing(workspace)
    (panel.table if panel.table.isVisible() else panel.sides.choices[Side.SECOND]).setFocus()


def _step_difference(by: int, workspace: Workspace) -> None:
    _comparing(workspace).step(by)
    workspace.focus_text()


def _take(side: Side, workspace: Workspace) -> None:
    _comparing(workspace).take(side)


def _is_comparing(workspace: Workspace) -> bool:
    """Differences are marked only while their panel shows, so a stray key takes nothing."""
    return any(mark.label for mark in workspace.marks())


def _score(workspace: Workspace) -> None:
    _comparing(workspace).score()


def _choose_source(workspace: Workspace) -> None:
    from edt_gui.dialogs.source import SourceDialog

    plain.show_dialog(SourceDialog(workspace))


def _check(workspace: Workspace) -> None:
    workspace.show_panel("checks").setFocus()


def _history(workspace: Workspace) -> None:
    workspace.show_panel("history").setFocus()


_finding = partial(Action, menu=Menu.EDIT, enabled=has_document, group="find")
_reviewing = partial(Action, menu=Menu.REVIEW, enabled=has_document, group="compare")
_taking = partial(_reviewing, enabled=_is_comparing, in_text=True)

ACTIONS = [
    _finding("find", later("Find and fix all…"), run=_find, button=later("Find")),
    _finding("next-hit", later("Next hit"), run=partial(_step_hit, 1)),
    _finding("previous-hit", later("Previous hit"), run=partial(_step_hit, -1)),
    _finding("same-everywhere", later("Do the same everywhere…"), run=_same_everywhere, in_context_menu=True),
    Action("history", later("Show the history"), Menu.EDIT, _history, group="history"),
    _reviewing("compare", later("Compare two versions"), run=_compare),
    _reviewing("next-difference", later("Next difference"), run=partial(_step_difference, 1)),
    _reviewing("previous-difference", later("Previous difference"), run=partial(_step_difference, -1)),
    _taking("take-left", later("Take left"), run=partial(_take, Side.FIRST), hint=later("take left")),
    _taking("take-right", later("Take right"), run=partial(_take, Side.SECOND), hint=later("take right")),
    _reviewing("score", later("Score the reviewed text…"), run=_score),
    _reviewing("source", later("Source of suggestions…"), run=_choose_source),
    _reviewing("check", later("Check consistency"), run=_check, group="check"),
]
