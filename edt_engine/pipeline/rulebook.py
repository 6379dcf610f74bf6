"""What a person chose about rules. It is kept apart from any model, so it outlives retraining."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple

from edt_engine.document import Scheme
from edt_engine.errors import InputError
from edt_engine.languages import Language
from edt_engine.stages import Wording
from edt_engine.stages.catalogue import STAGES, stage_class
from edt_engine.stages.labels import NO_MENTION
from edt_engine.stages.mentions.string_rules import STRING, as_entry
from edt_engine.stages.rule_stage import RuleStage
from edt_engine.tbl import ANY, TAG, WRITTEN, Rule, parse_templates

STRING_RULES = "string-rules"  # the memory's entries count as rules of this stage
MOST_WORDS = 200_000  # in all word lists together
_SECTIONS = ("rules", "off", "order", "templates", "lists")
_RULE_KEYS = ("stage", "says", "if", "in", "from", "to", "fixed", "broke", "template", "replaces")

Key = tuple[str, str]
Templates = Mapping[str, Sequence[str]]


class Line(NamedTuple):
    """A rule, with the stage of the catalogue that can apply it."""

    stage: str
    rule: Rule
    replaces: Rule | None = None  # the learned rule that it was made from, and whose turn it takes

    @property
    def key(self) -> Key:
        return self.stage, self.rule.id

    def relabelled(self, wording: Wording) -> "Line":
        relabel = rule_class(self.stage).relabelled
        return Line(
            self.stage, relabel(self.rule, wording), self.replaces and relabel(self.replaces, wording)
        )

    def to_data(self) -> dict[str, Any]:
        data = {"stage": self.stage, **self.rule.to_data()}
        return data | {"replaces": self.replaces.to_data()} if self.replaces else data


@dataclass(frozen=True)
class Rulebook:
    kept: tuple[Line, ...] = ()  # pinned or written: they act whatever is learned
    off: tuple[Line, ...] = ()
    order: tuple[Line, ...] = ()  # these trade turns until they act in this order
    templates: Mapping[str, Templates] = field(default_factory=dict)  # by stage, in place of the recipe's
    lists: Mapping[str, Sequence[str]] = field(default_factory=dict)

    @cached_property
    def kept_keys(self) -> frozenset[Key]:
        return frozenset(line.key for line in self.kept)

    @cached_property
    def off_keys(self) -> frozenset[Key]:
        return frozenset(line.key for line in self.off)

    @cached_property
    def forgotten(self) -> frozenset[str]:
        """The ids of the memory's entries that are switched off."""
        strings = (line.rule for line in self.off if line.stage == STRING_RULES and line.rule.conditions)
        return frozenset(as_entry(rule).id for rule in strings)

    def switched(self, line: Line, *, on: bool) -> "Rulebook":
        return replace(self, off=_without(self.off, line) + (() if on else (line,)))

    def pinned(self, line: Line) -> "Rulebook":
        return self if line.key in self.kept_keys else replace(self, kept=(*self.kept, line))

    def released(self, line: Line) -> "Rulebook":
        """Unpin a learned rule, or delete a written one."""
        off = _without(self.off, line) if line.rule.is_written else self.off
        return replace(self, kept=_without(self.kept, line), off=off)

    def written(self, line: Line, instead: Line | None = None) -> "Rulebook":
        """A learned rule that this one is made from is switched off; a written one is gone."""
        line = Line(line.stage, replace(line.rule, fixed=0, broke=0, template=WRITTEN))
        book = self
        if instead is not None and instead.key != line.key:
            learned = instead.replaces if instead.rule.is_written else instead.rule
            line = line._replace(replaces=learned if instead.stage == line.stage else None)
            book = self.switched(instead, on=instead.rule.is_written)
        gone = (instead or line).key
        kept = (line if old.key in (gone, line.key) else old for old in book.kept)
        order = (line if old.key == gone else old for old in book.order)
        return replace(
            book, kept=_distinct([*kept, line]), off=_without(book.off, line), order=_distinct(order)
        )

    def swapped(self, acting: Sequence[Line], one: Line, other: Line) -> "Rulebook":
        """`acting` is their stage's rules, in the order that they have now."""
        ordered = {line.key for line in self.order} | {one.key, other.key}
        trade = {one.key: other, other.key: one}
        present = {line.key for line in acting}
        now = (trade.get(line.key, line) for line in acting if line.key in ordered)
        return replace(
            self, order=_distinct([*now, *(line for line in self.order if line.key not in present)])
        )

    def joined(self, other: "Rulebook") -> "Rulebook":
        """Where they differ, the other holds."""
        return Rulebook(
            _distinct([*self.kept, *other.kept]),
            _distinct([*(line for line in self.off if line.key not in other.kept_keys), *other.off]),
            _distinct([*other.order, *self.order]),
            {**self.templates, **other.templates},
            {**self.lists, **other.lists},
        )

    def fitted(self, scheme: Scheme, language: Language) -> "Rulebook":
        """Under the labels that the scheme has now, and with written words spelt as features see them."""
        wording = renaming(scheme)

        def fit(line: Line) -> Line:
            if line.rule.is_written:
                labelled = rule_class(line.stage).labelled
                tests = line.rule.conditions
                tests = tuple((f, v if f.column in labelled else language.normalise(v)) for f, v in tests)
                line = line._replace(rule=replace(line.rule, conditions=tests))
            return line.relabelled(wording)

        kept, off, order = (_distinct(map(fit, lines)) for lines in (self.kept, self.off, self.order))
        return replace(self, kept=kept, off=off, order=order)

    def to_data(self, says: Callable[[Line], str] | None = None) -> dict[str, Any]:
        """`says` puts each rule into words as well, for whoever reads the file."""
        sections: tuple[Any, ...] = (
            *(
                [({"says": says(line)} if says else {}) | line.to_data() for line in lines]
                for lines in (self.kept, self.off, self.order)
            ),
            {stage: {name: list(t) for name, t in own.items()} for stage, own in self.templates.items()},
            {name: list(words) for name, words in self.lists.items()},
        )
        return {name: section for name, section in zip(_SECTIONS, sections, strict=True) if section}

    @classmethod
    def from_data(cls, data: Any) -> "Rulebook":
        data = {"rules": data} if isinstance(data, list) else data
        if not isinstance(data, dict) or not data.keys() <= set(_SECTIONS):
            raise InputError("a file of rules has only these sections: {known}.", known=", ".join(_SECTIONS))
        kept, off, order = (_lines(data.get(name) or [], name) for name in _SECTIONS[:3])
        templates, lists = data.get("templates") or {}, data.get("lists") or {}
        if not isinstance(templates, dict):
            raise InputError("`templates` maps each stage to its templates.")
        for stage, own in templates.items():
            parse_templates(own, rule_class(stage).columns)
        if not isinstance(lists, dict) or not all(
            isinstance(words, list) and all(isinstance(word, str) for word in words)
            for words in lists.values()
        ):
            raise InputError("`lists` maps each name to a list of words.")
        if sum(map(len, lists.values())) > MOST_WORDS:
            raise InputError(
                "the word lists hold more than {most:,} words, which is the limit.", most=MOST_WORDS
            )
        return cls(kept, off, order, templates, lists)


def rule_class(stage: str) -> type[RuleStage]:
    if stage in STAGES and issubclass(found := stage_class(stage), RuleStage):
        return found
    raise InputError(
        "{stage!r} is not a stage with rules. Use one of: {known}.",
        stage=stage[:40],
        known=", ".join(rule_stages()),
    )


def rule_stages() -> list[str]:
    return [stage for stage in STAGES if issubclass(stage_class(stage), RuleStage)]


def renaming(scheme: Scheme, locale: str = "en") -> Wording:
    """From any label that a scheme has or maps, to its own."""
    return Wording(
        locale,
        lambda name: name if name in scheme.type_names else scheme.type_map.get(name) or name,
        lambda name: name if name in scheme.level_names else scheme.level_map.get(name) or name,
    )


def _without(lines: Iterable[Line], line: Line) -> tuple[Line, ...]:
    return tuple(other for other in lines if other.key != line.key)


def _distinct(lines: Iterable[Line]) -> tuple[Line, ...]:
    return tuple({line.key: line for line in lines}.values())


def _lines(items: Any, section: str) -> tuple[Line, ...]:
    if not isinstance(items, list):
        raise InputError("`{section}` must be a list of rules.", section=section)
    lines = []
    for number, item in enumerate(items, 1):
        try:
            if not isinstance(item, dict):
                raise InputError("a rule is a mapping, such as {if: {word: 公司}, to: ORG/NOM}.")
            stage = str(item.get("stage", "mention-rules"))
            replaces = _rule(item["replaces"], stage) if "replaces" in item else None
            lines.append(Line(stage, _rule(item, stage), replaces))
        except InputError as error:
            raise InputError(
                "in rule {number} of `{section}`, {cause}", number=number, section=section, cause=error.cause
            ) from error
    return _distinct(lines)


def _rule(item: Any, stage: str) -> Rule:
    kind = rule_class(stage)
    if not isinstance(item, dict) or "to" not in item or not item.keys() <= set(_RULE_KEYS):
        raise InputError("a rule needs `to`, and has only these keys: {known}.", known=", ".join(_RULE_KEYS))
    # A rule without counts was not learned, so someone wrote it.
    unsaid = {"if": {}, "from": ANY, "template": "" if "fixed" in item else WRITTEN}
    try:
        rule = Rule.from_data(unsaid | item, kind.columns)
    except (AttributeError, TypeError, ValueError) as error:
        raise InputError("`if` and `in` map features to text, and `fixed` and `broke` are counts.") from error
    features = [feature for feature, _ in (*rule.conditions, *rule.among)]
    if not features or any(feature.column == TAG for feature, _ in rule.among):
        raise InputError("a rule needs a condition, and only words can be looked up in a list.")
    if stage == STRING_RULES and (features != [STRING] or rule.old != ANY):
        raise InputError("a rule about a string tests that string and nothing else.")
    for tag in (rule.new, *{rule.old} - {ANY}):
        is_label = tag == NO_MENTION or "/" in tag
        if (
            not tag
            or tag == ANY
            or (kind.tags and tag not in kind.tags)
            or (TAG in kind.labelled and not is_label)
        ):
            if kind.tags:
                raise InputError(
                    "{tag!r} is not a tag. Use one of: {known}.", tag=tag[:40], known=", ".join(kind.tags)
                )
            raise InputError("{tag!r} is not a tag. Use TYPE/LEVEL or none.", tag=tag[:40])
    return rule
