"""A type and a level in one label, for formats with room for only one: `PER.NAM`."""

import re
from dataclasses import dataclass, field
from functools import lru_cache

from edt_engine.document import Document, Mention
from edt_engine.formats.losses import Feature, Losses

UNTYPED = "MENTION"  # stands in where a format demands a type
_LEVEL = re.compile(r"(.+)[._-](nam|nom|pro|pre|name|nominal|pronoun|prop|pron)", re.IGNORECASE)
_OWN_LEVEL = re.compile(r"(.+)\.\.(.+)")


@lru_cache(maxsize=1024)
def split_label(label: str) -> tuple[str | None, str | None]:
    """The type and the level. Only a level of the usual names follows one dot, so `org.company` is a type."""
    match = _OWN_LEVEL.fullmatch(label) or _LEVEL.fullmatch(label)
    if match and label[match.end(1)] != "." and match[2].isupper() and len(match[2]) > 3:
        match = None  # FIRST_NAME is a type, where Person-Name is a type and a level
    type, level = (match[1], match[2]) if match else (label, None)
    return (None if type in (UNTYPED, "") else type), level


def join_label(mention: Mention, losses: Losses, *, spaces: bool = True) -> str:
    label = mention.type or UNTYPED
    if mention.level:
        label += ("." if _LEVEL.fullmatch(f"x.{mention.level}") else "..") + mention.level
    if not spaces:
        label = re.sub(r"\s", "_", label)
    losses.add(Feature.SPELLING, split_label(label) != (mention.type, mention.level))
    return label


@dataclass
class LabelsUsed:
    """The labels of an export, for the settings file that another tool needs."""

    types: set[str] = field(default_factory=set)
    levels: set[str] = field(default_factory=set)
    attributes: dict[str, set[str | bool]] = field(default_factory=dict)

    def add(self, document: Document) -> None:
        for mention in document.mentions or ():
            self.types.add(mention.type or UNTYPED)
            if mention.level:
                self.levels.add(mention.level)
            for name, value in mention.attributes.items():
                if isinstance(value, str | bool):
                    self.attributes.setdefault(name, set()).add(value)
