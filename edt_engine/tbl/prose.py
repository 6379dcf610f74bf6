"""Rules in words. All wording is data, so another language needs only another file."""

from collections.abc import Callable, Mapping
from typing import Any

from edt_engine.tbl.rules import Rule
from edt_engine.tbl.table import EDGE
from edt_engine.tbl.templates import Feature


class Phrasebook:
    """`phrases` has:

    - `sentence`, with {conditions} and {action}; `comma` and `and`, which join conditions;
    - `places`: a position's name by its offset, with `before` and `after` for the others ({count});
    - `edge`: the condition that there is no such {place};
    - `columns`: for each a phrase with {place} and {value}, or a mapping from values to phrases,
      in which `other` stands for the rest;
    - `actions`: phrases with {old} and {new}, under `to NEW`, `from OLD` or `other`.
    """

    def __init__(self, phrases: Mapping[str, Any], show: Callable[[str, str], str]) -> None:
        """`show(column, value)` gives a value as the reader knows it."""
        self.phrases = phrases
        self.show = show

    def describe(self, rule: Rule) -> str:
        *others, last = [self._condition(*condition) for condition in rule.conditions] or [
            self.phrases["any"]
        ]
        conditions = self.phrases["comma"].join(others) + self.phrases["and"] + last if others else last
        return str(self.phrases["sentence"].format(conditions=conditions, action=self._action(rule)))

    def _condition(self, feature: Feature, value: str) -> str:
        places = self.phrases["places"]
        far = places["before" if feature.offset < 0 else "after"]
        place = places.get(str(feature.offset), far).format(count=abs(feature.offset))
        phrase = self.phrases["columns"][feature.column]
        if isinstance(phrase, dict):
            phrase = phrase.get(value) or phrase.get("other") or f"{feature} = {{value}}"
        if value == EDGE and feature.offset:
            phrase = self.phrases["edge"]
        return str(phrase.format(place=place, value=self.show(feature.column, value)))

    def _action(self, rule: Rule) -> str:
        actions = self.phrases["actions"]
        phrase = actions.get(f"to {rule.new}") or actions.get(f"from {rule.old}") or actions["other"]
        return str(phrase.format(old=self.show("tag", rule.old), new=self.show("tag", rule.new)))
