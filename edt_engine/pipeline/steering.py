"""A model under a rulebook: without the rules that are off, with those that are kept, and in their order."""

from collections.abc import Iterator, Mapping, Sequence
from copy import copy
from dataclasses import replace

from edt_engine.document import Scheme
from edt_engine.languages import Language
from edt_engine.pipeline.cascade import Cascade, Part
from edt_engine.pipeline.model import Model
from edt_engine.pipeline.recipe import Recipe, stage_line
from edt_engine.pipeline.rulebook import STRING_RULES, Key, Line, Rulebook, Templates, renaming, rule_class
from edt_engine.stages import Setting, Stage, Wording
from edt_engine.stages.catalogue import STAGES
from edt_engine.stages.mentions.memory import Memory
from edt_engine.stages.mentions.string_rules import as_entry, as_rule
from edt_engine.stages.rule_stage import RuleStage
from edt_engine.tbl import Rule, WordLists


def steered(
    model: Model | None, book: Rulebook, scheme: Scheme, language: Language, *, is_base: bool = False
) -> Model | None:
    """`book` speaks in the labels of `scheme`. A model that `is_base` gets a layer on top for kept rules."""
    if not (book.kept or book.off or book.order):
        return model
    cascade = model.cascade if model else None
    if cascade is None or (is_base and book.kept):
        cascade = Cascade(
            model.recipe if model else "", Setting(language, scheme, bool(cascade)), base=cascade
        )
    return Model(_Steering(book, scheme, language).steer(cascade))


def with_templates(recipe: Recipe, templates: Mapping[str, Templates]) -> Recipe:
    def own(stage: str) -> dict[str, object]:
        return {"templates": [], "add": {name: list(tests) for name, tests in templates[stage].items()}}

    lines = (
        replace(line, options={**line.options, **own(line.stage)}) if line.stage in templates else line
        for line in recipe.lines
    )
    return replace(recipe, lines=tuple(lines))


def layers(cascade: Cascade) -> list[Cascade]:
    """From the lowest base up."""
    return [*(layers(cascade.base) if cascade.base else ()), cascade]


def outward(layer: Cascade, scheme: Scheme) -> Wording:
    """From the labels that a layer's stages were trained on, to the scheme's."""
    own = renaming(scheme)
    return Wording(
        own.locale,
        lambda name: own.type(layer.types.get(name) or name),
        lambda name: own.level(layer.levels.get(name) or name),
    )


def rules_of(stage: Stage) -> Sequence[Rule]:
    if isinstance(stage, Memory):
        return [as_rule(entry) for entry in stage.entries.values()]
    return stage.applier.rules if isinstance(stage, RuleStage) else ()


def rule_ids(stage: Stage) -> Sequence[str]:
    """As traces name the rules."""
    if isinstance(stage, Memory):
        return [entry.id for entry in stage.entries.values()]
    return stage.ids if isinstance(stage, RuleStage) else ()


def lines_of(part: Part, wording: Wording) -> list[Line]:
    stage = STRING_RULES if isinstance(part.stage, Memory) else part.line.stage
    return [Line(stage, rule).relabelled(wording) for rule in rules_of(part.stage)]


def with_rules(stage: Stage, rules: Sequence[Rule], lists: WordLists | None = None) -> Stage:
    """A copy of a stage that has rules."""
    other = copy(stage)
    if isinstance(other, Memory):
        other.use(map(as_entry, rules))
    elif isinstance(other, RuleStage):
        other.use(rules, {**other.applier.lists, **(lists or {})})
    return other


class _Steering:
    def __init__(self, book: Rulebook, scheme: Scheme, language: Language) -> None:
        self.book = book
        self.scheme = scheme
        self.lists = {name: frozenset(map(language.normalise, words)) for name, words in book.lists.items()}
        self.kept = {line.key: line for line in book.kept if line.key not in book.off_keys}
        self.heirs = {(line.stage, line.replaces.id): line for line in self.kept.values() if line.replaces}
        self.ranks = {line.key: rank for rank, line in enumerate(book.order)}
        self.placed: set[Key] = set()

    def steer(self, cascade: Cascade, *, top: bool = True) -> Cascade:
        base = cascade.base and self.steer(cascade.base, top=False)
        wording = outward(cascade, self.scheme)
        parts = list(cascade.parts)
        acting = [list(self._acting(part, wording)) for part in parts]
        for line in (line for key, line in self.kept.items() if top and key not in self.placed):
            homes = [
                n for n, part in enumerate(parts) if part.line.stage == line.stage and not part.line.stream
            ]
            if not homes:
                homes = [_place_for(line.stage, parts)]
                entry = stage_line(line.stage, line.stage, {}, None)
                parts.insert(homes[0], Part(entry, entry.make(cascade.setting)))
                acting.insert(homes[0], [])
            acting[homes[-1]].append((line, None))
        inward = _inward(cascade, wording)
        for number, (part, lines) in enumerate(zip(parts, acting, strict=True)):
            rules = [rule or line.relabelled(inward).rule for line, rule in self._ordered(lines)]
            if rules or rules_of(part.stage):
                parts[number] = Part(part.line, with_rules(part.stage, rules, self.lists))
        return replace(cascade, parts=tuple(parts), base=base)

    def _acting(self, part: Part, wording: Wording) -> Iterator[tuple[Line, Rule | None]]:
        """Each with the rule as the stage has it, unless a person's takes its place."""
        for line, rule in zip(lines_of(part, wording), rules_of(part.stage), strict=True):
            key = line.key
            if isinstance(part.stage, Memory):
                # The memory cannot hold a written rule, so kept strings have a stage of their own.
                if key not in self.book.off_keys and key not in self.kept:
                    yield line, rule
                continue
            own = self.kept.get(key)
            if key not in self.book.off_keys:
                self.placed.add(key)
                yield (own, None) if own and own.rule.is_written else (line, rule)
            if (heir := self.heirs.get(key)) and heir.key not in self.placed:
                self.placed.add(heir.key)
                yield heir, None

    def _ordered(self, lines: list[tuple[Line, Rule | None]]) -> list[tuple[Line, Rule | None]]:
        turns = [turn for turn, (line, _) in enumerate(lines) if self.ranks and line.key in self.ranks]
        moved = dict(zip(turns, sorted(turns, key=lambda turn: self.ranks[lines[turn][0].key]), strict=True))
        return [lines[moved.get(turn, turn)] for turn in range(len(lines))]


def _place_for(stage: str, parts: Sequence[Part]) -> int:
    """Before the rule stages of its phase that follow it in the catalogue, or else last."""
    names, phase = list(STAGES), rule_class(stage).phase
    later = (
        number
        for number, (line, other) in enumerate(parts)
        if isinstance(other, RuleStage)
        and other.phase is phase
        and names.index(line.stage) > names.index(stage)
    )
    return next(later, len(parts))


def _inward(layer: Cascade, wording: Wording) -> Wording:
    scheme = layer.setting.scheme
    types = {wording.type(name): name for name in reversed(scheme.type_names)}
    levels = {wording.level(name): name for name in reversed(scheme.level_names)}
    return Wording(wording.locale, lambda name: types.get(name, name), lambda name: levels.get(name, name))
