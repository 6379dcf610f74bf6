"""The rules that came and went between two of a project's models, for its history."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from edt_engine.pipeline import Model
from edt_engine.pipeline.cascade import Part
from edt_engine.pipeline.steering import with_rules
from edt_engine.stages import Wording
from edt_engine.stages.mentions.memory import Memory
from edt_engine.stages.mentions.string_rules import as_rule

_LISTED = 30


def changes(before: Model | None, after: Model | None) -> tuple[list[str], list[str]]:
    """The ids of those that came, and of those that went."""
    old, new = _telling(before), _telling(after)
    return [id for id in new if id not in old], [id for id in old if id not in new]


def listed(model: Model | None, ids: Sequence[str]) -> dict[str, Any]:
    """How many rules, and the first in words. Their model may have left the history when they are read."""
    account: dict[str, Any] = {"count": len(ids)}
    if model and ids:
        first = set(ids[:_LISTED])
        parts = tuple(_narrowed(part, first) for part in model.cascade.parts)
        own = Model(replace(model.cascade, parts=parts, base=None))
        for locale in ("en", "zh"):
            account[locale] = [rule.text for rule in own.rules(locale) if rule.id in first]
    return account


def _telling(model: Model | None) -> dict[str, None]:
    """A remembered string that only confirms the base model is no news."""
    ids: list[str] = []
    for _, stage in model.cascade.parts if model else ():
        if isinstance(stage, Memory):
            ids += (entry.id for entry in stage.entries.values() if entry.string not in stage.confirmed)
        else:
            ids += (rule.id for rule in stage.rules(Wording()))
    return dict.fromkeys(ids)


def _narrowed(part: Part, ids: set[str]) -> Part:
    """Spares putting all of a large memory into words."""
    if not isinstance(part.stage, Memory):
        return part
    rules = [as_rule(entry) for entry in part.stage.entries.values() if entry.id in ids]
    return Part(part.line, with_rules(part.stage, rules))
