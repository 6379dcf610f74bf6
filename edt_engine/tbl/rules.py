"""A rule as a value."""

import hashlib
import json
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from types import MappingProxyType
from typing import Any

from edt_engine.tbl.templates import Feature

# Only people's rules use these three.
ANY = "*"  # as the old tag: whatever it is
WRITTEN = "written"  # as the template
WordLists = Mapping[str, frozenset[str]]
NO_LISTS: WordLists = MappingProxyType({})


@dataclass(frozen=True)
class Rule:
    """Change the tag `old` to `new` wherever all conditions hold.

    `fixed` and `broke` count the training positions that it made right and wrong.
    """

    conditions: tuple[tuple[Feature, str], ...]
    old: str
    new: str
    fixed: int = field(default=0, compare=False)
    broke: int = field(default=0, compare=False)
    template: str = field(default="", compare=False)
    among: tuple[tuple[Feature, str], ...] = ()  # more conditions: the value is in the word list of this name

    @property
    def is_written(self) -> bool:
        return self.template == WRITTEN

    @property
    def gain(self) -> int:
        return self.fixed - self.broke

    @property
    def confidence(self) -> float:
        """The share of its changes that were right, smoothed so that few cases prove little."""
        return 1.0 if self.is_written else round((self.fixed + 1) / (self.fixed + self.broke + 2), 3)

    @cached_property
    def id(self) -> str:
        """The same whenever this rule is learned, whatever its counts."""
        content = json.dumps([sorted(self.conditions), self.old, self.new, *sorted(self.among)])
        return hashlib.blake2b(content.encode("ascii"), digest_size=5).hexdigest()

    def to_data(self) -> dict[str, Any]:
        return {
            "if": {str(feature): value for feature, value in self.conditions},
            **({"in": {str(feature): name for feature, name in self.among}} if self.among else {}),
            "from": self.old,
            "to": self.new,
            "fixed": self.fixed,
            "broke": self.broke,
            "template": self.template,
        }

    @classmethod
    def from_data(cls, data: dict[str, Any], columns: Collection[str]) -> "Rule":
        conditions, among = (
            tuple((Feature.parse(name, columns), value) for name, value in tests.items())
            for tests in (data["if"], data.get("in", {}))
        )
        old, new, template = data["from"], data["to"], data.get("template", "")
        fixed, broke = int(data.get("fixed", 0)), int(data.get("broke", 0))
        if not all(
            isinstance(text, str) for text in (old, new, template, *(v for _, v in conditions + among))
        ):
            raise ValueError("a rule's values must be text")
        if min(fixed, broke) < 0:
            raise ValueError("a rule's counts cannot be negative")
        return cls(conditions, old, new, fixed, broke, template, among)
