"""The starters of the recipe `encoder`. The extra and the download are needed to use one, not to load it."""

from functools import cache
from pathlib import Path

from edt_engine.languages import get_language
from edt_engine.pipeline.model import SUFFIX, Model, load_model
from edt_engine.shipped import resource


def encoder_starter(language: str | None = None) -> Model:
    """For a language that has none, its ordinary starter."""
    path = resource("models", "encoder", get_language(language or "zh").code + SUFFIX)
    return _loaded(path) if path in path.parent.glob("*") else load_model(language=language)


@cache
def _loaded(path: Path) -> Model:
    return load_model(path)
