"""Rules in words. All wording is data, so another language needs only another file."""

from collections.abc import Callable, Mapping
from typing import Any

from edt_engine.tbl.rules import ANY, Rule
from edt_engine.tbl.table import EDGE
from edt_engine.tbl.templates import Feature


class Phrasebook:
    """`phrases` has:

    - `sentence`, with {conditions} and {action}; `comma` and `and`, which join conditions;
    - `places`: a position's name by its offset, with `before` and `after` for the others ({count});
    - `edge`: the condition that there is no such {place};
    - `columns`: for each a phrase with {place} and {value}, or a mapping from values to phrases,
      in which `other` stands for the rest;
    - `actions`: phrases with {old} and {new}, under `OLD to NEW`, `to NEW`, `from OLD` or `other`;
    - `anything`: the old tag of a rule that takes any; `listed`: any word of the list {name}.
    """

    def __init__(self, phrases: Mapping[str, Any], show: Callable[[str, str], str]) -> None:
        """`show(column, value)` gives a value as the reader knows it."""
        self.phrases = phrases
        self.show = show

    def describe(self, rule: Rule) -> str:
        tests = [self.condition(*condition) for condition in rule.conditions]
        tests += [self.condition(*condition, listed=True) for condition in rule.among]
        *others, last = tests or [self.phrases["any"]]
        conditions = self.phrases["comma"].join(others) + self.phrases["and"] + last if others else last
        return str(self.phrases["sentence"].format(conditions=conditions, action=self._action(rule)))

    def place(self, offset: int) -> str:
        places = self.phrases["places"]
        far = places["before" if offset < 0 else "after"]
        return str(places.get(str(offset), far).format(count=abs(offset)))

    def condition(self, feature: Feature, value: str, *, listed: bool = False) -> str:
        """If `listed`, the value is the name of a word list."""
        place = self.place(feature.offset)
        phrase = self.phrases["columns"].get(feature.column, {})
        if isinstance(phrase, dict):
            phrase = (not listed and phrase.get(value)) or phrase.get("other") or f"{feature} = {{value}}"
        if listed:
            words = self.phrases["listed"].format(name=value)
            return str(phrase.replace("“{value}”", "{value}").format(place=place, value=words))
        if value == EDGE and feature.offset:
            phrase = self.phrases["edge"]
        return str(phrase.format(place=place, value=self.show(feature.column, value)))

    def _action(self, rule: Rule) -> str:
        actions = self.phrases["actions"]
        keys = (f"{rule.old} to {rule.new}", f"to {rule.new}", f"from {rule.old}", "other")
        phrase = next(actions[key] for key in keys if key in actions)
        old = self.phrases["anything"] if rule.old == ANY else self.show("tag", rule.old)
        return str(phrase.format(old=old, new=self.show("tag", rule.new)))
