"""What the ACE value gives for each thing, and the file that changes it."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from os import PathLike
from pathlib import Path
from typing import Any

from edt_engine.errors import InputError
from edt_engine.plain_yaml import read_yaml


@dataclass(frozen=True)
class AceWeights:
    """The defaults are NIST's. Each `wrong_` factor multiplies the value where that attribute differs."""

    types: Mapping[str, float] = field(default_factory=dict)  # a type that is not listed weighs 1
    classes: Mapping[str, float] = field(default_factory=lambda: {"SPC": 1, "GEN": 0, "NEG": 0, "USP": 0})
    levels: Mapping[str, float] = field(default_factory=lambda: {"NAM": 1, "NOM": 0.5, "PRO": 0.1})
    other_level: float = 0.5
    wrong_type: float = 0.5
    wrong_subtype: float = 0.9
    wrong_class: float = 0.75
    wrong_level: float = 0.9
    wrong_role: float = 0.9
    wrong_metonymy: float = 0.9
    false_alarm: float = 0.75
    least_overlap: float = 0.3
    weighting: str = "level"  # an entity is worth its best mention, or with "mention", all of them


def load_weights(path: str | PathLike[str]) -> AceWeights:
    """The default weights, with the changes that a YAML file lists."""
    data = read_yaml(Path(path)) or {}
    defaults = AceWeights()
    names = [each.name for each in fields(defaults)]
    if not isinstance(data, dict) or not data.keys() <= set(names):
        raise InputError(
            "ACE weights are a mapping that has only these keys: {known}.", path, known=", ".join(names)
        )
    changes: dict[str, Any] = {}
    for name, value in data.items():
        default = getattr(defaults, name)
        if name == "weighting":
            if value not in ("level", "mention"):
                raise InputError("`weighting` must be level or mention.", path)
            changes[name] = value
        elif isinstance(default, dict):
            if not isinstance(value, dict):
                raise InputError(
                    "`{name}` must give a weight for each label, as `LABEL: 0.5`.", path, name=name
                )
            changes[name] = default | {label: _weight(label, n, path) for label, n in value.items()}
        else:
            changes[name] = _weight(name, value, path)
    if changes.get("least_overlap", 0) > 1:
        raise InputError("`least_overlap` is a share from 0 to 1, such as 0.3.", path)
    return replace(defaults, **changes)


def _weight(name: str, value: Any, path: str | PathLike[str]) -> float:
    try:
        if 0 <= float(value) < math.inf:
            return float(value)
    except (TypeError, ValueError):
        pass
    raise InputError(
        "the weight of {name} must be a number of 0 or more, such as 0.5, not {value}.",
        path,
        name=name,
        value=repr(value),
    )
