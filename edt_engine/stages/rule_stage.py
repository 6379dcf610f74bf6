"""What the stages that learn rules have in common: templates, the rule file, and rules in words."""

from abc import abstractmethod
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache, cached_property, partial
from itertools import islice
from pathlib import Path
from typing import Any, ClassVar

from edt_engine.document import Step
from edt_engine.errors import InputError
from edt_engine.plain_yaml import read_yaml
from edt_engine.progress import Progress
from edt_engine.shipped import resource
from edt_engine.stages.draft import Draft
from edt_engine.stages.examples import Example, Gold
from edt_engine.stages.files import Files, pack_lines, unpack_lines
from edt_engine.stages.labels import labels_of, show_tag, tag_of
from edt_engine.stages.lesson import Lesson, compacted, joined, without_repeats
from edt_engine.stages.stage import Input, RuleEntry, Setting, Stage, Wording
from edt_engine.tbl import (
    NO_LISTS,
    TAG,
    Applier,
    Feature,
    Phrasebook,
    Rule,
    Template,
    WordLists,
    learn,
    parse_templates,
)

YES, NO = "yes", "no"


CAUTIOUS: dict[str, Any] = {"threshold": 3, "general_threshold": 5, "confidence": 0.75, "distinct": True}


def rule_options(templates: str, **own: Any) -> dict[str, Any]:
    return {
        "templates": [templates],  # ready sets in resources/templates, or files beside the recipe
        "add": {},  # more templates, written in the recipe
        "threshold": 2,  # the least gain of a rule that names the word it changes
        "general_threshold": 2,  # and of any other rule
        "confidence": 0.0,  # the least confidence of a rule
        "distinct": False,  # discount what a document repeats: see `without_repeats`
        "most_rules": 10_000,
        "held_out": False,  # learn from the earlier stages' cross-validated output
        **own,
    }


class RuleStage(Stage):
    """A subclass turns a draft into a table of positions, and the changed tags back into annotations."""

    kind: ClassVar[str]  # its section in resources/templates/wording
    columns: ClassVar[Sequence[str]]
    naming: ClassVar[Sequence[str]]  # a rule that tests all these columns names what it changes
    tags: ClassVar[Sequence[str]] = ()  # all that there are, if they are always the same
    # The columns whose values are the scheme's labels: each a "type", a "level", or a "tag" of both.
    labelled: ClassVar[Mapping[str, str]] = {}
    cautious: ClassVar[Mapping[str, Any]] = CAUTIOUS

    def __init__(self, name: str, options: Mapping[str, Any], setting: Setting) -> None:
        super().__init__(name, options, setting)
        self.use([])

    @property
    def input(self) -> Input:
        return Input.HELD_OUT if self.options["held_out"] else Input.FITTED

    def learns_from(self, gold: Gold) -> bool:
        """Whether a document can teach it anything. If not, the earlier stages need not read that."""
        return True

    @abstractmethod
    def lesson(self, draft: Draft, gold: Gold) -> Lesson: ...

    def lesson_context(self) -> object:
        """What its lessons depend on beside the document and the options."""
        return None

    def show(self, column: str, value: str, wording: Wording) -> str:
        """A value as the reader of a rule knows it."""
        kind = self.labelled.get(column)
        if kind == TAG:
            return show_tag(value, wording, phrases(wording.locale, self.kind)["unlabelled"])
        return wording.type(value) if kind == "type" else wording.level(value) if kind == "level" else value

    def tag_order(self, tag: str) -> tuple[object, ...]:
        """Which of several equally good tags a rule takes."""
        return (tag,)

    @classmethod
    def relabelled(cls, rule: Rule, wording: Wording) -> Rule:
        """The rule under other names for types and levels."""

        def renamed(column: str, value: str) -> str:
            kind = cls.labelled.get(column)
            if kind == TAG and "/" in value:
                type, level = labels_of(value)
                return tag_of(type and wording.type(type), level and wording.level(level))
            return (
                wording.type(value) if kind == "type" else wording.level(value) if kind == "level" else value
            )

        conditions = tuple((feature, renamed(feature.column, value)) for feature, value in rule.conditions)
        old, new = renamed(TAG, rule.old), renamed(TAG, rule.new)
        same = (conditions, old, new) == (rule.conditions, rule.old, rule.new)
        return rule if same else replace(rule, conditions=conditions, old=old, new=new)

    def train(self, examples: Sequence[Example], progress: Progress) -> None:
        templates = self.templates()
        columns = {*self.naming, *(f.column for template in templates for f in template.features)} - {TAG}
        lessons = [self._kept_lesson(example, columns) for example in examples]
        rules: list[Rule] = []
        learned = learn(*joined(lessons), templates, order=self.tag_order)
        for rule in islice(learned, max(0, self.options["most_rules"])):
            rules.append(rule)
            if len(rules) % 50 == 0:
                # How many rules there will be is not known, so the bar slows as it goes.
                progress(len(rules) / (len(rules) + 300), self.name)
        self.use(rules)

    def use(self, rules: Sequence[Rule], lists: WordLists = NO_LISTS) -> None:
        self.applier = Applier(rules, lists)
        self._steps: dict[int, Step] = {}
        for derived in ("ids", "signature"):
            vars(self).pop(derived, None)

    def step(self, number: int) -> Step:
        """The trace of a rule."""
        if number not in self._steps:
            rule = self.applier.rules[number]
            text = self.phrasebook(Wording()).describe(rule)
            self._steps[number] = Step(self.name, text, rule.confidence, self.ids[number])
        return self._steps[number]

    def rules(self, wording: Wording) -> list[RuleEntry]:
        phrasebook = self.phrasebook(wording)
        return [
            RuleEntry(id, self.name, phrasebook.describe(rule), rule.fixed, rule.broke)
            for id, rule in zip(self.ids, self.applier.rules, strict=True)
        ]

    def save(self) -> Files:
        files = {"rules.yaml": pack_lines(rule.to_data() for rule in self.applier.rules)}
        if lists := self.applier.lists:
            files["lists.yaml"] = pack_lines([name, *sorted(words)] for name, words in lists.items())
        return files

    def load(self, files: Files) -> None:
        rules = [Rule.from_data(data, self.columns) for data in unpack_lines(files["rules.yaml"])]
        lists = unpack_lines(files["lists.yaml"]) if "lists.yaml" in files else ()
        self.use(rules, {str(name): frozenset(map(str, words)) for name, *words in lists})

    @cached_property
    def ids(self) -> list[str]:
        # A rule can be learned again after others have undone some of its work.
        times: Counter[str] = Counter()
        ids = []
        for rule in self.applier.rules:
            id = f"{self.kind[0]}{rule.id}"
            times[id] += 1
            ids.append(id if times[id] == 1 else f"{id}-{times[id]}")
        return ids

    @cached_property
    def signature(self) -> str:
        """The same for two trainings of a stage whose rules act alike."""
        return " ".join(f"{rule.id} {rule.confidence}" for rule in self.applier.rules)

    def _kept_lesson(self, example: Example, columns: set[str]) -> Lesson:
        """It stays with the draft, for a retraining that finds the document as it was."""
        draft, gold = example

        def make() -> Lesson:
            lesson = self.lesson(draft, gold)
            if self.options["distinct"]:
                lesson = without_repeats(lesson, self.naming, self.setting.language)
            return compacted(lesson, columns)

        inputs = (gold, draft.layers, draft.links, self.options, columns, self.lesson_context())
        return draft.kept(f"lesson of {self.name}", inputs, make)

    def phrasebook(self, wording: Wording) -> Phrasebook:
        return Phrasebook(phrases(wording.locale, self.kind), partial(self.show, wording=wording))

    def templates(self) -> list[Template]:
        templates = []
        sources = [
            (str(path), read_yaml(path)) for path in map(self._template_file, self.options["templates"])
        ]
        for source, data in [*sources, (f"`add` of {self.name}", self.options["add"])]:
            try:
                templates += parse_templates(data, self.columns)
            except InputError as error:
                raise InputError(error.cause, source) from error
        return [self._with_threshold(template) for template in templates]

    def _with_threshold(self, template: Template) -> Template:
        specific = all(Feature(column) in template.features for column in self.naming)
        threshold = self.options["threshold"]
        if not specific:
            threshold = max(threshold, self.options["general_threshold"])
        return replace(
            template, specific=specific, threshold=threshold, confidence=self.options["confidence"]
        )

    def _template_file(self, name: Any) -> Path:
        ready = {path.stem: path for path in resource("templates").glob("*.yaml")}
        path = ready.get(str(name)) or (self.setting.folder or Path()) / str(name)
        if not path.is_file():
            names = ", ".join(sorted(ready))
            raise InputError(
                "there are no such templates. Give a YAML file, or one of: {known}.", str(name), known=names
            )
        return path


def phrases(locale: str, kind: str) -> dict[str, Any]:
    """The wording of a kind of rule, in English unless the locale has its own."""
    book = _wording(locale[:2].lower())
    return {**book["common"], **book[kind]}


@cache
def _wording(locale: str) -> Any:
    books = {path.stem: path for path in resource("templates", "wording").glob("*.yaml")}
    return read_yaml(books.get(locale, books["en"]))
