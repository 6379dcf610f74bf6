"""Recipes: YAML files that name a model's stages and their options."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path
from typing import Any

from edt_engine.errors import InputError
from edt_engine.plain_yaml import read_yaml
from edt_engine.shipped import resource
from edt_engine.stages import Phase, Setting, Stage
from edt_engine.stages.catalogue import STAGES, stage_class
from edt_engine.wording import Message

_RECIPE_KEYS = ("description", "folds", "streams", "stages")
_LINE_KEYS = ("stage", "name", "stream", "languages", "when", "by_language", "with_base", "cautious")
_TRUTH = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}
_KINDS = {
    bool: Message("true or false"),
    int: Message("a whole number"),
    float: Message("a number"),
    str: Message("text"),
    dict: Message("a mapping"),
}


@dataclass(frozen=True)
class StageLine:
    """A stage as one model uses it. With `stream`, its mentions go to that stream and not to the draft."""

    stage: str
    name: str
    options: Mapping[str, Any] = field(default_factory=dict)
    stream: str | None = None

    def make(self, setting: Setting) -> Stage:
        return stage_class(self.stage)(self.name, self.options, setting)


@dataclass(frozen=True)
class Recipe:
    name: str
    lines: tuple[StageLine, ...]
    folder: Path
    folds: int
    streams: Mapping[str, str]  # the models whose output stages can read: a file, or `starter`


def recipe_names() -> list[str]:
    return sorted(path.stem for path in resource("recipes").glob("*.yaml"))


def load_recipe(recipe: str | PathLike[str], language: str, *, has_base: bool) -> Recipe:
    """A ready recipe by its name, or a YAML file, with the stages that suit the language and the base."""
    path = resource("recipes", f"{recipe}.yaml") if recipe in recipe_names() else Path(recipe)
    if not path.is_file():
        raise InputError(
            "there is no such recipe. Give a YAML file, or one of: {known}.",
            recipe,
            known=", ".join(recipe_names()),
        )
    data = read_yaml(path)
    try:
        if not isinstance(data, dict) or not data.keys() <= set(_RECIPE_KEYS):
            raise InputError(
                "a recipe is a mapping that has only these keys: {known}.", known=", ".join(_RECIPE_KEYS)
            )
        if not isinstance(data.get("stages"), list):
            raise InputError("a recipe needs a list of `stages`.")
        lines = [line for item in data["stages"] if (line := _line(item, language, has_base))]
        _check_order(lines)
        folds = _converted(data.get("folds", "2"), 2, "`folds`")
        if folds < 2:
            raise InputError("`folds` must be 2 or more.")
        streams = _converted(data.get("streams", {}), {}, "`streams`")
        streams = {
            name: _converted(model, "", Message("the stream {name}", name=name))
            for name, model in streams.items()
        }
    except InputError as error:
        raise InputError(error.cause, recipe) from error
    return Recipe(path.stem, tuple(lines), path.parent, folds, streams)


def stage_line(stage: str, name: str, options: Mapping[str, Any], stream: str | None) -> StageLine:
    """Check a stage's name and options, and fill in the defaults."""
    if stage not in STAGES:
        raise InputError(
            "there is no stage called {stage!r}. The stages are: {known}.",
            stage=stage,
            known=", ".join(sorted(STAGES)),
        )
    defaults = stage_class(stage).defaults
    if unknown := options.keys() - defaults.keys():
        raise InputError(
            "{stage} has no option `{name}`. It has: {known}.",
            stage=stage,
            name=min(unknown),
            known=", ".join(defaults) or Message("none"),
        )
    if stream and stage_class(stage).phase is not Phase.MENTIONS:
        raise InputError("{stage} finds no mentions, so it cannot fill a `stream`.", stage=stage)
    given = {key: _converted(value, defaults[key], _option(key, stage)) for key, value in options.items()}
    return StageLine(stage, name, {**defaults, **given}, stream)


def _line(item: Any, language: str, has_base: bool) -> StageLine | None:
    item = {"stage": item} if isinstance(item, str) else item
    if not isinstance(item, dict) or not isinstance(item.get("stage"), str):
        raise InputError("each item of `stages` is a stage's name, or a mapping with the key `stage`.")
    stage = item["stage"]
    when = item.get("when", "always")
    if when not in ("always", "base", "no-base"):
        raise InputError("`when` of {stage} must be always, base or no-base.", stage=stage)
    if when == ("no-base" if has_base else "base"):
        return None
    if language not in _converted(item.get("languages", language), [], _option("languages", stage)):
        return None
    options = {key: value for key, value in item.items() if key not in _LINE_KEYS}
    by_language = _converted(item.get("by_language", {}), {}, _option("by_language", stage))
    options |= _converted(by_language.get(language, {}), {}, _option("by_language", stage))
    if has_base:
        options |= _converted(item.get("with_base", {}), {}, _option("with_base", stage))
    if stage in STAGES and _converted(item.get("cautious", has_base), False, _option("cautious", stage)):
        options = {**stage_class(stage).cautious, **options}
    name = _converted(item.get("name", stage), "", _option("name", stage))
    return stage_line(stage, name, options, _converted(item.get("stream", ""), "", "`stream`") or None)


def _check_order(lines: list[StageLine]) -> None:
    phases = [stage_class(line.stage).phase for line in lines]
    if Phase.WORDS in phases[phases.count(Phase.WORDS) :]:
        raise InputError("the stages that cut words must come before all others.")


def _option(key: str, stage: str) -> Message:
    return Message("`{key}` of {stage}", key=key, stage=stage)


def _converted(value: Any, default: Any, what: str) -> Any:
    kind = type(default)
    if type(value) is kind:
        return value
    if kind in (list, tuple) and isinstance(value, str | list):
        return kind([value] if isinstance(value, str) else value)
    if isinstance(value, str):
        if kind is bool and value.lower() in _TRUTH:
            return _TRUTH[value.lower()]
        try:
            if kind in (int, float) and math.isfinite(kind(value)):
                return kind(value)
        except (ValueError, OverflowError):
            pass
    raise InputError(
        "{what} must be {kind}, not {value}.",
        what=what,
        kind=_KINDS.get(kind, Message("a list")),
        value=repr(str(value)[:40]),
    )
