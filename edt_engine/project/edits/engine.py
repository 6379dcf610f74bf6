"""Edits of how the project gets its suggestions."""

from dataclasses import dataclass

from edt_engine.pipeline import Model, has_starter, recipe_names
from edt_engine.project.draft import Draft
from edt_engine.project.edits.edit import Edit
from edt_engine.project.errors import EditError
from edt_engine.project.models import ModelShelf
from edt_engine.project.settings import STARTERS, starter_for


@dataclass(frozen=True)
class ShowSuggestions(Edit):
    """Switch the engine's mentions on or off, in every document. Words and imported systems stay."""

    title = "Switch suggestions"
    shown: bool

    def plan(self, draft: Draft) -> None:
        draft.put_setting("suggestions", self.shown)


@dataclass(frozen=True)
class ChooseRecipe(Edit):
    """It takes effect at the next retraining, but a starter gives way to the recipe's own at once."""

    title = "Choose recipe"
    recipe: str

    def plan(self, draft: Draft) -> None:
        if self.recipe not in recipe_names():
            raise EditError("There is no recipe “{name}”.", name=self.recipe)
        draft.detail = self.recipe
        draft.put_setting("recipe", self.recipe)
        if draft.settings.base in STARTERS and draft.settings.base != starter_for(self.recipe):
            draft.put_setting("base", starter_for(self.recipe))
            draft.put_setting("model", None)


@dataclass(frozen=True)
class ChooseBase(Edit):
    """Start from one of STARTERS, from a model, which is copied into the project, or from nothing.

    What was learned on top of the old base is set aside until the next retraining.
    """

    title = "Choose base model"
    base: Model | str | None
    name: str = ""  # to show for a model, such as its file's name

    def plan(self, draft: Draft) -> None:
        base: str | int | None = None
        if isinstance(self.base, Model):
            base = ModelShelf(draft.shelf).store_base(self.base, self.name)
            # Labels that the scheme lacks would otherwise be dropped without a word.
            scheme = draft.settings.scheme.making_room(
                self.base.scheme.type_names, self.base.scheme.level_names
            )
            draft.put_setting("scheme_yaml", scheme.to_yaml())
        elif self.base is not None:
            if self.base not in STARTERS or not has_starter(draft.settings.language):
                raise EditError(
                    "There is no starter model for “{language}”.", language=draft.settings.language
                )
            base = self.base
        draft.detail = self.name
        if base != draft.settings.base:
            draft.put_setting("base", base)
            draft.put_setting("model", None)


@dataclass(frozen=True)
class RestoreModel(Edit):
    """Go back to a model of the project's history, with the base that it was trained on."""

    title = "Restore model"
    model: int

    def plan(self, draft: Draft) -> None:
        row = next((row for row in ModelShelf(draft.shelf).history() if row.id == self.model), None)
        if row is None:
            raise EditError("That model is no longer in the project's history.")
        draft.put_setting("base", row.summary["base"])
        draft.put_setting("model", row.id)
