"""Doubts, and the rules that a linguist owns. Panels and dialogs are imported on first use."""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, cast

from PySide6.QtWidgets import QFileDialog

from edt_engine.errors import EdtError
from edt_engine.pipeline.rulebook import Line
from edt_engine.project.rule_list import export_rules, rules_from_file
from edt_gui import plain
from edt_gui.actions.action import Action, Menu, has_document
from edt_gui.tasks import Task, in_project
from edt_gui.translation import error_text, language, later, tr
from edt_gui.workspace import Workspace

if TYPE_CHECKING:
    from edt_gui.panels.doubts import DoubtsPanel


def _step_doubt(by: int, workspace: Workspace) -> None:
    cast("DoubtsPanel", workspace.show_panel("doubts")).step(by)
    workspace.focus_text()


def _find_slips(workspace: Workspace) -> None:
    cast("DoubtsPanel", workspace.show_panel("doubts")).look_for_slips()


def write_rule(workspace: Workspace, instead: Line | None = None) -> None:
    from edt_gui.dialogs.rule import RuleDialog

    plain.show_dialog(RuleDialog(workspace, instead))


def _edit_lists(workspace: Workspace) -> None:
    from edt_gui.dialogs.rule_sources import WordListsDialog

    plain.show_dialog(WordListsDialog(workspace))


def _edit_templates(workspace: Workspace) -> None:
    from edt_gui.dialogs.rule_sources import TemplatesDialog

    try:
        plain.show_dialog(TemplatesDialog(workspace))
    except EdtError as error:
        plain.warn(workspace.window, error_text(error))


def _export(workspace: Workspace) -> None:
    name, _ = QFileDialog.getSaveFileName(workspace.window, tr("Export rules"), "rules.yaml", "YAML (*.yaml)")
    if not name:
        return
    path, locale = Path(name if name.endswith((".yaml", ".yml")) else f"{name}.yaml"), language()

    def report(count: int) -> None:
        workspace.say(tr("Exported {n} rule to {name}|Exported {n} rules to {name}", n=count, name=path.name))

    work = in_project(workspace.project, lambda project, _: export_rules(project, path, locale))
    Task(workspace.window, work, report, title=tr("Export rules"))


def _import(workspace: Workspace) -> None:
    name, _ = QFileDialog.getOpenFileName(workspace.window, tr("Import rules"), "", "YAML (*.yaml *.yml)")
    if not name:
        return
    try:
        edit = rules_from_file(Path(name))
    except EdtError as error:
        plain.warn(workspace.window, error_text(error))
        return
    if workspace.apply(edit):
        workspace.show_panel("rules")
        workspace.say(tr("Imported {n} rule|Imported {n} rules", n=len(edit.book.kept)))


_ruling = partial(Action, menu=Menu.ENGINE, group="rules")
_doubting = partial(Action, menu=Menu.REVIEW, enabled=has_document, group="doubts")

RULE_ACTIONS = [
    _ruling("write-rule", later("Write a rule…"), run=write_rule),
    _ruling("word-lists", later("Word lists…"), run=_edit_lists),
    _ruling("templates", later("Rule templates…"), run=_edit_templates),
    _ruling("import-rules", later("Import rules…"), run=_import),
    _ruling("export-rules", later("Export rules…"), run=_export),
]

ACTIONS = [
    _doubting("next-doubt", later("Next doubt"), run=partial(_step_doubt, 1), button=later("Next doubt")),
    _doubting("previous-doubt", later("Previous doubt"), run=partial(_step_doubt, -1)),
    _doubting("find-slips", later("Look for slips in the reviewed text"), run=_find_slips),
    *RULE_ACTIONS,
]
