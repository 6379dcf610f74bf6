"""What a project can learn with, and taking its model elsewhere."""

from pathlib import Path

from edt_engine.languages import get_language
from edt_engine.pipeline import load_model, recipe_names
from edt_engine.pipeline.model import SUFFIX
from edt_engine.plain_yaml import read_yaml
from edt_engine.project.edits import ChooseBase
from edt_engine.project.errors import EditError
from edt_engine.project.project import Project
from edt_engine.shipped import resource


def recipe_descriptions() -> dict[str, str]:
    """By name, the default first."""
    names = sorted(recipe_names(), key=lambda name: name != "default")
    return {name: read_yaml(resource("recipes", f"{name}.yaml")).get("description", "") for name in names}


def base_from_file(path: Path, language: str) -> ChooseBase:
    model = load_model(path)
    if model.language != get_language(language).code:
        raise EditError(
            "This model is for the language “{theirs}”, but the project's is “{ours}”.",
            theirs=model.language,
            ours=language,
        )
    return ChooseBase(model, path.name)


def save_model(project: Project, path: Path) -> Path:
    """One file with the base in it, so that it works without the project."""
    model = project.model()
    if model is None:
        raise EditError("The project has no model yet. Correct something and retrain first.")
    # The suffix also keeps a slip of the hand from replacing the project itself.
    target = path if path.suffix == SUFFIX else path.with_name(path.name + SUFFIX)
    model.save(target)
    return target
