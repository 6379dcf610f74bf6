"""A grammar's matches as mentions, and rules that learn which matches are right."""

import hashlib
import json
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import ClassVar

from edt_engine.document import Layer, Mention, SpanSet, Step
from edt_engine.grammar import GrammarRule, Matcher, grammar_text, parse_grammar
from edt_engine.progress import Progress
from edt_engine.stages.draft import Draft
from edt_engine.stages.examples import Example, Gold
from edt_engine.stages.files import Files, pack_yaml, unpack_yaml
from edt_engine.stages.labels import NO_MENTION, labels_of, show_tag, tag_of
from edt_engine.stages.lesson import Lesson
from edt_engine.stages.rule_stage import RuleStage, phrases, rule_options
from edt_engine.stages.stage import Phase, RuleEntry, Stage, Wording
from edt_engine.tbl import EDGE, TAG, Column, Table, Truth

GRAMMAR = "grammar"  # the stage, and the stream that a project's grammar fills
_CONFIDENCE = 0.8  # of a rule that has not been checked against any text


class GrammarStage(Stage):
    """Its matches take the place of the mentions that they clash with."""

    phase = Phase.MENTIONS
    defaults: ClassVar = {"grammar": "sports"}  # a ready grammar, or a file beside the recipe
    learns = False

    def use(self, text: str, source: str = "the grammar") -> None:
        self.text = text
        self.grammar = parse_grammar(text, self.setting.language.normalise).checked(source)
        self._matcher = Matcher(self.grammar)
        self._steps = {
            rule: Step(self.name, _described(rule, Wording()), _CONFIDENCE, _id(rule))
            for rule in self.grammar.rules
        }
        self._counts: dict[str, list[int]] = {}  # right and wrong matches in the reviewed text, by rule

    def train(self, examples: Sequence[Example], progress: Progress) -> None:
        self.use(grammar_text(self.options["grammar"], self.setting.folder), self.options["grammar"])
        for done, (draft, gold) in enumerate(examples):
            progress(done / len(examples), self.name)
            for match in self._mentions(draft) if gold.reviewed(Layer.MENTIONS) else ():
                decided = gold.by_span.get(match.span)
                if decided or gold.denies(match):
                    wrong = not decided or decided.type != match.type
                    self._counts.setdefault(match.trace[-1].rule or "", [0, 0])[wrong] += 1

    def apply(self, draft: Draft) -> None:
        earlier = {mention.span: mention for mention in draft.mentions}
        found = []
        for match in self._mentions(draft):
            old = earlier.get(match.span)
            same = old and old.type == match.type and match.level in (None, old.level)
            found.append(replace(old, trace=old.trace + match.trace) if old and same else match)
        draft.mentions = _laid_over(draft.mentions, found, nested=self.setting.scheme.nested)

    def _mentions(self, draft: Draft) -> Iterator[Mention]:
        levels = self.setting.scheme.level_names
        for start, end, rule in self._matcher.find(draft.normal, draft.by_sentence(draft.tokens)):
            trace = (self._steps[rule],)
            level = rule.level or (levels[0] if levels else None)
            yield Mention(start, end, rule.type, level, confidence=_CONFIDENCE, suggested=True, trace=trace)

    def rules(self, wording: Wording) -> list[RuleEntry]:
        by_id = {_id(rule): rule for rule in self.grammar.rules}
        counts = {id: self._counts.get(id, [0, 0]) for id in by_id}
        return [
            RuleEntry(id, self.name, _described(rule, wording), counts[id][0], counts[id][1])
            for id, rule in by_id.items()
        ]

    def save(self) -> Files:
        return {"grammar.yaml": self.text.encode("utf-8"), "counts.yaml": pack_yaml(self._counts)}

    def load(self, files: Files) -> None:
        self.use(files["grammar.yaml"].decode("utf-8"))
        counts = unpack_yaml(files["counts.yaml"])
        self._counts = {id: [int(right), int(wrong)] for id, (right, wrong) in counts.items()}


class MatchRules(RuleStage):
    """Learns what the matches of each grammar rule really are, from the grammar's stream or its mentions."""

    phase = Phase.MENTIONS
    kind = "matches"
    columns = ("string", "label", "rule", "before", "after")
    naming = ("string",)
    labelled: ClassVar = {TAG: TAG}
    defaults = rule_options("matches", general_threshold=3, confidence=0.7)
    cautious: ClassVar = {"distinct": True}

    def lesson(self, draft: Draft, gold: Gold) -> Lesson:
        matches = _matches(draft)
        right = [_answer(match, gold) for match in matches]
        lone = [at for at, m in enumerate(matches) if not gold.review.covers(Layer.MENTIONS, *m.span)]
        return Lesson(_table(draft, matches), _tags(draft, matches), Truth(right, lone))

    def apply(self, draft: Draft) -> None:
        if not self.applier.rules or not (matches := _matches(draft)):
            return
        before = _tags(draft, matches)
        tags, gone, made = list(before), set(), []
        for position, numbers in self.applier.apply(_table(draft, matches), tags).items():
            match = matches[position]
            if tags[position] == NO_MENTION:
                gone.add(match.span)
            elif tags[position] != before[position]:
                type, level = labels_of(tags[position])
                trace = (*match.trace, *map(self.step, numbers))
                made.append(
                    replace(match, type=type, level=level, confidence=trace[-1].confidence, trace=trace)
                )
        kept = [mention for mention in draft.mentions if mention.span not in gone]
        draft.mentions = _laid_over(kept, made, nested=self.setting.scheme.nested)


def _id(rule: GrammarRule) -> str:
    content = json.dumps([rule.label, sorted(rule.written.items())])
    return "g" + hashlib.blake2b(content.encode("ascii"), digest_size=5).hexdigest()


def _described(rule: GrammarRule, wording: Wording) -> str:
    book = phrases(wording.locale, GRAMMAR)
    label = show_tag(tag_of(rule.type, rule.level), wording, "")
    more = (
        book[key].format(value=value) for key, value in rule.written.items() if key != "match" and key in book
    )
    return str(book["match"].format(value=rule.written["match"], label=label, more="".join(more)))


def _laid_over(mentions: Sequence[Mention], found: Sequence[Mention], *, nested: bool) -> list[Mention]:
    """`found` do not overlap each other. Under a nested scheme, what lies inside or around one stays."""
    found = sorted(found, key=lambda mention: mention.start)
    starts, ends, covered = [m.start for m in found], [m.end for m in found], SpanSet(m.span for m in found)

    def clashes(mention: Mention) -> bool:
        start, end = mention.span
        if not nested:
            return covered.overlaps(start, end)
        near = found[bisect_right(ends, start) : bisect_left(starts, end)]
        return any(m.span == (start, end) or (m.start - start) * (m.end - end) > 0 for m in near)

    return [*(mention for mention in mentions if not clashes(mention)), *found]


def _rule_of(mention: Mention) -> Step | None:
    return next((step for step in mention.trace if (step.rule or "").startswith("g")), None)


def _matches(draft: Draft) -> Sequence[Mention]:
    return draft.streams.get(GRAMMAR) or [mention for mention in draft.mentions if _rule_of(mention)]


def _tags(draft: Draft, matches: Sequence[Mention]) -> list[str]:
    tags = {mention.span: tag_of(mention.type, mention.level) for mention in draft.mentions}
    return [tags.get(match.span, NO_MENTION) for match in matches]


def _answer(match: Mention, gold: Gold) -> frozenset[str] | None:
    if decided := gold.by_span.get(match.span):
        return frozenset([tag_of(decided.type, decided.level)])
    return frozenset([NO_MENTION]) if gold.denies(match) else None


def _table(draft: Draft, matches: Sequence[Mention]) -> Table:
    def column(name: str) -> Column:
        match name:
            case "label":
                return [match.type for match in matches]
            case "rule":
                return [(step := _rule_of(match)) and step.action for match in matches]
            case "before":
                return [
                    draft.normal[max(0, match.start - 1) : match.start].strip() or EDGE for match in matches
                ]
            case "after":
                return [draft.normal[match.end : match.end + 1].strip() or EDGE for match in matches]
        return [draft.string(match) for match in matches]

    return Table([len(matches)], column)
