"""Runs a model over a document again, and keeps the draft before and after each stage.

What a stage did is the difference between the two, so a new stage can be explained without its help.
"""

from bisect import bisect_left
from collections.abc import Callable, Iterator
from copy import copy
from dataclasses import replace
from enum import StrEnum
from functools import partial
from typing import NamedTuple

from edt_engine.document import Document, Mention, Scheme, Span
from edt_engine.pipeline.cascade import Cascade, Part
from edt_engine.pipeline.model import Model
from edt_engine.pipeline.steering import outward, rules_of, with_rules
from edt_engine.pipeline.unwrapping import Unwrapped
from edt_engine.stages import Draft, Phase, Wording
from edt_engine.stages.draft import LINK_THRESHOLD
from edt_engine.stages.labels import NO_MENTION, tag_of
from edt_engine.stages.rule_stage import NO, YES, RuleStage
from edt_engine.tbl import Table


class Kind(StrEnum):
    BOUNDARY = "boundary"  # between words; its span is empty
    HEAD_EDGE = "head edge"  # the same, between working words
    POS = "pos"
    MENTION = "mention"
    LINK = "link"


class Spot(NamedTuple):
    kind: Kind
    span: Span
    other: Span | None = None  # a link's antecedent


class Change(NamedTuple):
    """The values are tags; for boundaries and links, YES and NO."""

    spot: Spot
    old: str
    new: str


Facts = dict[Spot, str]


class Turn(NamedTuple):
    part: Part
    depth: int  # how many bases lie beneath its layer
    wording: Wording  # from its labels to the scheme's
    before: Draft
    after: Draft

    @property
    def phase(self) -> Phase:
        return self.part.stage.phase

    def stopped_at(self, count: int) -> Draft:
        """The draft once the first so many of the stage's rules have acted."""
        draft = self.before.copy()
        with_rules(self.part.stage, rules_of(self.part.stage)[:count]).apply(draft)
        return draft

    def exceptions(self) -> list[int]:
        """The numbers of the rules that somewhere undid what earlier ones had done, which no draft shows."""
        stage = with_rules(self.part.stage, rules_of(self.part.stage))
        if not isinstance(stage, RuleStage):
            return []
        apply, numbers = stage.applier.apply, set[int]()

        def watched(table: Table, tags: list[str]) -> dict[int, list[int]]:
            before, acted = list(tags), apply(table, tags)
            numbers.update(rules[-1] for at, rules in acted.items() if tags[at] == before[at])
            return acted

        vars(stage.applier)["apply"] = watched
        stage.apply(self.before.copy())
        return sorted(numbers)


class Replay:
    """Offsets are those of the drafts, which `unwrapped` leads back from."""

    def __init__(
        self, model: Model, document: Document, scheme: Scheme, pause: Callable[[], object] = lambda: None
    ) -> None:
        """`pause` is called before each stage, and may raise to stop."""
        self.scheme = scheme
        self.unwrapped = Unwrapped(document, model.cascade.setting.language)
        self.turns: list[Turn] = []
        self._language = model.cascade.setting.language
        self._pause = pause
        Model(self._watched(model.cascade)[0]).suggest(document, scheme)

    def tag(self, mention: Mention, turn: Turn) -> str | None:
        """Under the scheme's labels. None if it has no place there."""
        type, level, wording = mention.type, mention.level, turn.wording
        kept = self.scheme.fit(Mention(0, 0, type and wording.type(type), level and wording.level(level)))
        return tag_of(kept.type, kept.level) if kept else None

    def facts(self, turn: Turn, draft: Draft) -> Facts:
        """What a draft holds in the layers that a turn writes."""
        if turn.phase is Phase.CHAINS:
            strong = (link for link in draft.links if link.score >= LINK_THRESHOLD)
            return {Spot(Kind.LINK, link.right[:2], link.left[:2]): YES for link in strong}
        facts = _word_facts(draft)
        if turn.phase is Phase.WORDS:
            return facts
        facts |= {Spot(Kind.HEAD_EDGE, (word.start, word.start)): YES for word in draft.words}
        return facts | {Spot(Kind.MENTION, m.span): tag for m in draft.mentions if (tag := self.tag(m, turn))}

    def changes(self, turn: Turn, before: Draft, after: Draft) -> list[Change]:
        return differences(self.facts(turn, before), self.facts(turn, after))

    def outcome(self) -> Facts:
        """The words and mentions as the model finds them where nothing is decided, and its links."""
        last = {Phase.MENTIONS if t.phase is Phase.FEEDBACK else t.phase: t for t in self.turns}
        facts: Facts = {}
        if Phase.WORDS not in last:
            text, sentences = self.unwrapped.document.text, self.unwrapped.document.sentences or ()
            tokens = self._language.words(text, sentences)
            facts = _word_facts(Draft(text, text, self._language, sentences, tokens, tokens))
        for phase, turn in last.items():
            # After the word stages, the boundaries are those that people decided.
            hidden = () if phase is Phase.WORDS else (Kind.BOUNDARY, Kind.HEAD_EDGE)
            facts |= {
                spot: value for spot, value in self.facts(turn, turn.after).items() if spot.kind not in hidden
            }
        return facts

    def culprit(self, turn: Turn, change: Change) -> int | None:
        """The number of the rule that made a change, found by halving. None in a stage without rules."""
        count = len(rules_of(turn.part.stage))

        def is_made(number: int) -> bool:
            facts = self.facts(turn, turn.stopped_at(number + 1))
            return facts.get(change.spot, _absent(change.spot)) == change.new

        return bisect_left(range(count - 1), True, key=is_made) if count else None

    def _watched(self, cascade: Cascade) -> tuple[Cascade, int]:
        base, depth = self._watched(cascade.base) if cascade.base else (None, 0)
        parts = []
        for part in cascade.parts:
            stage = copy(part.stage)
            if not part.line.stream:
                vars(stage)["apply"] = partial(self._take_turn, part, depth, outward(cascade, self.scheme))
            parts.append(Part(part.line, stage))
        return replace(cascade, parts=tuple(parts), base=base), depth + 1

    def _take_turn(self, part: Part, depth: int, wording: Wording, draft: Draft) -> None:
        self._pause()
        before = draft.copy()
        part.stage.apply(draft)
        if part.stage.phase is not Phase.CHAINS:
            # Links that were made only for a feedback stage to read are made again.
            self.turns = [turn for turn in self.turns if turn.phase is not Phase.CHAINS]
        self.turns.append(Turn(part, depth, wording, before, draft.copy()))


def differences(old: Facts, new: Facts) -> list[Change]:
    """In reading order. A word that was cut or joined has no POS to compare."""
    changes = (
        Change(spot, old.get(spot, _absent(spot)), new.get(spot, _absent(spot)))
        for spot in {spot for spot, _ in old.items() ^ new.items()}
        if spot.kind is not Kind.POS or (spot in old and spot in new)
    )
    return sorted(
        changes, key=lambda change: (change.spot.span, change.spot.kind, change.spot.other or (0, 0))
    )


def _absent(spot: Spot) -> str:
    return NO_MENTION if spot.kind is Kind.MENTION else NO


def _word_facts(draft: Draft) -> Facts:
    def facts() -> Iterator[tuple[Spot, str]]:
        for start, end, pos in draft.tokens:
            yield Spot(Kind.BOUNDARY, (start, start)), YES
            yield Spot(Kind.POS, (start, end)), pos or ""

    return dict(facts())
