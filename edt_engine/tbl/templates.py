"""Templates say which features a rule may test. Every rule also tests the tag that it replaces."""

import re
from collections.abc import Collection
from dataclasses import dataclass
from typing import Any, NamedTuple

from edt_engine.errors import InputError

# The column that rules change. A template may read it at other positions.
TAG = "tag"
_MOST_TAGS = 3
_FEATURE = re.compile(r"([a-z_]+[0-9]?)([+-][1-9])?")


class Feature(NamedTuple):
    """A column, read some positions away: `pos-1` is the POS of the previous word."""

    column: str
    offset: int = 0

    def __str__(self) -> str:
        return f"{self.column}{self.offset:+}" if self.offset else self.column

    @classmethod
    def parse(cls, text: Any, columns: Collection[str]) -> "Feature":
        match = _FEATURE.fullmatch(text) if isinstance(text, str) else None
        if not match or not (match[1] in columns or (match[1] == TAG and match[2])):
            raise InputError(
                "{text!r} is not a feature. Use one of {known}, with an offset such as -1 or +2 if "
                "need be; or {tag} with an offset.",
                text=str(text)[:40],
                known=", ".join(columns),
                tag=TAG,
            )
        return cls(match[1], int(match[2] or 0))


@dataclass(frozen=True)
class Template:
    """Only a `specific` template, whose rules name the very word they change, learns from lone positions."""

    name: str
    features: tuple[Feature, ...]
    specific: bool = False
    threshold: int = 2  # the least gain of its rules
    confidence: float = 0.0  # and their least confidence


def parse_templates(data: Any, columns: Collection[str]) -> list[Template]:
    """From a YAML mapping such as `MT4: [pos-1, word]`."""
    if not isinstance(data, dict):
        raise InputError(
            "templates are a mapping from names to lists of features, such as `T1: [pos, word+1]`."
        )
    templates = []
    for name, items in data.items():
        if not isinstance(items, list) or not items:
            raise InputError(
                "the template {name} must be a list of features, such as [pos, word+1].", name=name
            )
        try:
            features = tuple(dict.fromkeys(Feature.parse(item, columns) for item in items))
        except InputError as error:
            raise InputError("in the template {name}, {cause}", name=name, cause=error.cause) from error
        if sum(feature.column == TAG for feature in features) > _MOST_TAGS:
            raise InputError(
                "the template {name} reads the tags of more than {most} neighbours.",
                name=name,
                most=_MOST_TAGS,
            )
        templates.append(Template(name, features))
    return templates
