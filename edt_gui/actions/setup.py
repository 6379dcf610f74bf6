"""The project's scheme, recipe and models."""

from pathlib import Path

from PySide6.QtWidgets import QFileDialog

from edt_gui import plain
from edt_gui.actions.action import Action, Menu
from edt_gui.tasks import Task, in_project
from edt_gui.translation import later, tr
from edt_gui.workspace import Workspace


def _edit_scheme(workspace: Workspace) -> None:
    from edt_gui.dialogs.scheme import SchemeDialog

    plain.show_dialog(SchemeDialog(workspace))


def _choose_model(workspace: Workspace) -> None:
    from edt_gui.dialogs.model import ModelDialog

    plain.show_dialog(ModelDialog(workspace))


def _save_model(workspace: Workspace) -> None:
    from edt_engine.project.exporting import proposed_file
    from edt_engine.project.model_choice import save_model

    proposal = str(proposed_file(workspace.project, ".edtm"))
    name, _ = QFileDialog.getSaveFileName(workspace.window, tr("Save the model"), proposal, "*.edtm")

    def report(path: Path) -> None:
        workspace.say(tr("Saved {path}. It holds names and words from your documents.", path=path.name))

    if name:
        work = in_project(workspace.project, lambda project, _: save_model(project, Path(name)))
        Task(workspace.window, work, report, title=tr("Writing…"))


def _count_repairs(workspace: Workspace) -> None:
    from edt_engine.pipeline.repairs import RepairCount, count_repairs

    titles = (tr("Joining words"), tr("Cutting words"), tr("Moving boundaries"), tr("Changing POS"))

    def report(counts: list[RepairCount]) -> None:
        lines = (
            tr(
                "{kind}: {both} rules with both neighbours' POS, {one} with one, {none} with neither. "
                "They fixed {fixed} and broke {broke}.",
                kind=title,
                both=both,
                one=one,
                none=none,
                fixed=fixed,
                broke=broke,
            )
            for title, (_, both, one, none, fixed, broke, _) in zip(titles, counts, strict=False)
        )
        plain.tell(workspace.window, "\n\n".join(lines))

    work = in_project(workspace.project, lambda project, _: count_repairs(project.model()))
    Task(workspace.window, work, report)


ACTIONS = [
    Action("count-repairs", later("Repairs by kind"), Menu.ENGINE, _count_repairs, group="model"),
    Action("scheme", later("Scheme…"), Menu.EDIT, _edit_scheme, group="scheme"),
    Action("choose-model", later("Recipe and base model…"), Menu.ENGINE, _choose_model, group="model"),
    Action("save-model", later("Save the model to share…"), Menu.ENGINE, _save_model, group="model"),
]
