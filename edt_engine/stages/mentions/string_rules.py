"""Rules that a person gives about whole strings, or about every string of a word list."""

from collections.abc import Sequence
from dataclasses import replace
from typing import ClassVar

from edt_engine.stages.draft import Draft
from edt_engine.stages.examples import Gold
from edt_engine.stages.lesson import Lesson
from edt_engine.stages.mentions.memory import Entry, Memory
from edt_engine.stages.rule_stage import RuleStage, rule_options
from edt_engine.stages.stage import Phase
from edt_engine.tbl import ANY, NO_LISTS, TAG, Feature, Rule, WordLists

STRING = Feature("string")
_BEYOND_DOUBT = 10**6  # as many decisions as a written rule weighs


def as_rule(entry: Entry) -> Rule:
    return Rule(((STRING, entry.string),), ANY, entry.tag, entry.agreed, entry.disagreed)


def as_entry(rule: Rule) -> Entry:
    return Entry(rule.conditions[0][1], rule.new, rule.fixed, rule.broke)


class StringRules(RuleStage):
    """They act as the memory does, however the words are cut. Of two about one string, the later wins."""

    phase = Phase.MENTIONS
    kind = "strings"
    columns: ClassVar[Sequence[str]] = (STRING.column,)
    naming = (STRING.column,)
    labelled: ClassVar = {TAG: TAG}
    defaults = rule_options("") | {"templates": []}
    learns = False

    def learns_from(self, gold: Gold) -> bool:
        return False

    def lesson(self, draft: Draft, gold: Gold) -> Lesson:
        raise NotImplementedError("only people write these rules")

    def use(self, rules: Sequence[Rule], lists: WordLists = NO_LISTS) -> None:
        super().use(rules, lists)
        entries: dict[str, tuple[Entry, int]] = {}
        for number, rule in enumerate(rules):
            counts = (_BEYOND_DOUBT, 0) if rule.is_written else (rule.fixed, rule.broke)
            listed = (string for _, name in rule.among for string in lists.get(name, ()))
            for string in (*(value for _, value in rule.conditions), *listed):
                entries[string] = Entry(string, rule.new, *counts), number
        self._numbers = {entry.id: number for entry, number in entries.values()}
        self._memory = Memory(self.name, Memory.defaults, self.setting)
        self._memory.use(entry for entry, _ in entries.values())

    def apply(self, draft: Draft) -> None:
        self._memory.apply(draft)
        draft.mentions = [
            replace(m, trace=(*m.trace[:-1], self.step(self._numbers[m.trace[-1].rule or ""])))
            if m.trace and m.trace[-1].stage == self.name and m.trace[-1].rule in self._numbers
            else m
            for m in draft.mentions
        ]
