"""Chooses the recipe that a project learns with, and the model that it starts from."""

from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtWidgets import QCheckBox, QDialog, QFileDialog, QFormLayout, QVBoxLayout

from edt_engine.pipeline import has_starter
from edt_engine.project import STARTER
from edt_engine.project.edits import Batch, ChooseBase, ChooseRecipe, Edit
from edt_engine.project.model_choice import base_from_file, recipe_descriptions
from edt_engine.project.settings import ENCODER, STARTERS, starter_for
from edt_gui import plain
from edt_gui.controls import Buttons, Choice, button, row
from edt_gui.dialogs.encoder import with_encoder
from edt_gui.tasks import Task
from edt_gui.translation import tr
from edt_gui.workspace import Workspace


class ModelDialog(QDialog):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace.window)
        self._workspace = workspace
        self.setWindowTitle(tr("Recipe and base model"))
        self.resize(560, 260)
        project = workspace.project
        self._descriptions = recipe_descriptions()
        self.recipe = Choice(tr("Recipe"), ((name, name) for name in self._descriptions))
        self.recipe.choose(project.settings.recipe)
        self.description = plain.label("", "muted", wrap=True)
        # A choice is the edit that makes it, or the setting as it stands.
        self._bases: list[tuple[str, object]] = [(tr("None: learn from this project alone"), None)]
        if has_starter(project.language):
            self._bases.insert(0, (tr("The starter model"), STARTER))
        if isinstance(project.settings.base, int):
            self._bases.insert(0, (project.models.base_name() or "", project.settings.base))
        self.base = Choice(tr("Base model"), self._bases, width=28)
        self.base.choose(STARTER if project.settings.base in STARTERS else project.settings.base)
        self.retrain = QCheckBox(tr("Retrain now"))
        self.retrain.setChecked(True)

        form = QFormLayout()
        form.addRow(tr("Recipe"), self.recipe)
        form.addRow("", self.description)
        form.addRow(tr("Base model"), row(self.base, button(tr("From a file…"), self.choose_file)))
        note = tr("The project's corrections are learned on top of the base. Your annotations do not change.")
        form.addRow("", plain.label(note, "muted", wrap=True))
        layout = QVBoxLayout(self)
        layout.addLayout(form)
        layout.addStretch()
        layout.addLayout(row(self.retrain, None, Buttons(self, tr("Apply"))))
        self.recipe.currentIndexChanged.connect(self._describe)
        self._describe()

    def accept(self) -> None:
        workspace, recipe = self._workspace, self.recipe.value
        apply = partial(_apply, workspace, recipe, self.base.value, retrain=self.retrain.isChecked())
        super().accept()
        if recipe == ENCODER:
            with_encoder(workspace.window, workspace.preferences, apply)
        else:
            apply()

    def _describe(self) -> None:
        self.description.setText(tr(self._descriptions[self.recipe.value]))

    def choose_file(self) -> None:
        folder, language = self._workspace.preferences.get("folder", ""), self._workspace.project.language
        name, _ = QFileDialog.getOpenFileName(self, tr("Base model"), folder, "*.edtm")
        if name:
            Task(self, lambda _: base_from_file(Path(name), language), self._offer, title=tr("Reading…"))

    def _offer(self, base: ChooseBase) -> None:
        self.base.offer([(base.name, base), *self._bases])
        self.base.choose(base)


def _apply(workspace: Workspace, recipe: str, base: Any, *, retrain: bool) -> None:
    settings = workspace.project.settings
    base = starter_for(recipe) if base == STARTER else base
    steps: list[Edit] = [ChooseRecipe(recipe)] if recipe != settings.recipe else []
    if base != settings.base:
        steps.append(base if isinstance(base, ChooseBase) else ChooseBase(base))
    if steps and workspace.apply(Batch(steps) if steps[1:] else steps[0]) and retrain:
        workspace.engine.retrain()
