"""Mention rules (Zhou et al., section 4): one tag for each working word, its type and level or none."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from sys import intern
from typing import ClassVar

from edt_engine.document import Coverage, Layer, Mention, SpanSet
from edt_engine.progress import Progress
from edt_engine.stages.draft import CONFIDENT, Draft
from edt_engine.stages.examples import Example, Gold
from edt_engine.stages.labels import NO_MENTION, labels_of, tag_of
from edt_engine.stages.lesson import Lesson
from edt_engine.stages.rule_stage import NO, YES, RuleStage, rule_options
from edt_engine.stages.stage import Phase
from edt_engine.stages.words.working import shared, taggable, words_around
from edt_engine.tbl import TAG, Column, Table, Truth


class Words:
    """The working words as positions. A mention found earlier is one word, and starts with its tag."""

    def __init__(self, draft: Draft) -> None:
        mentions = taggable(draft.mentions)
        self.words = words_around(draft, mentions)
        by_start = {mention.start: mention for mention in mentions}
        self.mentions = [by_start.get(word.start) for word in self.words]
        self.tags = [tag_of(m.type, m.level) if m else NO_MENTION for m in self.mentions]
        self.strings = [intern(draft.normal[start:end]) for start, end, _ in self.words]
        self.table = Table([len(words) for words in draft.by_sentence(self.words)], self.column)

    def column(self, name: str) -> Column:
        if name == "word":
            return self.strings
        if name == "pos":
            # Without a tagger, the look of a word is the nearest thing to its POS.
            return [word.pos or _shape(string) for word, string in zip(self.words, self.strings, strict=True)]
        if name == "single":
            return [YES if len(string) == 1 else NO for string in self.strings]
        if name == "doubtful":
            return [(YES if (m.confidence or 1) < CONFIDENT else NO) if m else None for m in self.mentions]
        size = int(name[-1])
        part = slice(size) if name.startswith("prefix") else slice(-size, None)
        return [string[part] if len(string) >= size else None for string in self.strings]


class MentionRules(RuleStage):
    phase = Phase.MENTIONS
    kind = "mentions"
    columns: ClassVar[Sequence[str]] = (
        *("word", "pos", "single", "doubtful", "prefix1", "prefix2"),
        *("suffix1", "suffix2", "suffix3", "suffix4"),
    )
    naming = ("word",)
    labelled: ClassVar = {TAG: TAG, "usual_tag": TAG}
    defaults = rule_options("mentions")
    positions = Words

    def train(self, examples: Sequence[Example], progress: Progress) -> None:
        labels = {(m.type, m.level) for draft, gold in examples for m in (*draft.mentions, *gold.mentions)}
        self._answers = _Answers(frozenset(tag_of(*label) for label in labels))
        super().train(examples, progress)

    def lesson(self, draft: Draft, gold: Gold) -> Lesson:
        words = shared(self.positions, draft)
        return Lesson(words.table, words.tags, self._answers.truth(words, gold))

    def lesson_context(self) -> object:
        return self._answers.tags

    def apply(self, draft: Draft) -> None:
        if not self.applier.rules:
            return
        words = shared(self.positions, draft)
        tags = list(words.tags)
        replaced, made = set(), []
        for position, numbers in self.applier.apply(words.table, tags).items():
            if tags[position] == words.tags[position]:
                continue
            (start, end, _), old = words.words[position], words.mentions[position]
            if old:
                replaced.add(old.key)
            if tags[position] != NO_MENTION:
                type, level = labels_of(tags[position])
                trace = tuple(map(self.step, numbers))
                confidence = trace[-1].confidence
                made.append(
                    replace(old, type=type, level=level, confidence=confidence, trace=old.trace + trace)
                    if old
                    else Mention(start, end, type, level, confidence=confidence, suggested=True, trace=trace)
                )
        draft.mentions = [*(mention for mention in draft.mentions if mention.key not in replaced), *made]

    def tag_order(self, tag: str) -> tuple[object, ...]:
        return tag != NO_MENTION, labels_of(tag).count(None), tag


class _Answers:
    """The tags that are right for a word, given what its corpus does not mark."""

    def __init__(self, tags: frozenset[str]) -> None:
        self.tags = tags
        self.of_mention = cache(self._of_mention)

    def truth(self, words: Words, gold: Gold) -> Truth:
        covers, marked = gold.reviewed(Layer.MENTIONS).covers, gold.by_span
        unmarked, denied = self._of_unmarked(gold.review.coverage), frozenset([NO_MENTION])
        overlaps = SpanSet(marked).overlaps
        right: list[frozenset[str] | None] = []
        lone = []
        whole = bool(words.words) and covers(words.words[0].start, words.words[-1].end)
        for position, (start, end, _) in enumerate(words.words):
            reviewed = whole or covers(start, end)
            if mention := marked.get((start, end)):
                right.append(self.of_mention(mention.type, mention.level))
            elif (start, end) in gold.review.rejected and (reviewed or not overlaps(start, end)):
                right.append(denied)
            elif reviewed:
                right.append(unmarked)
            else:
                suggestion = words.mentions[position]
                stands = suggestion and gold.passed_over(suggestion)
                right.append(frozenset([words.tags[position]]) if stands else None)
            if not reviewed and right[-1]:
                lone.append(position)
        return Truth(right, lone)

    def _of_mention(self, type: str | None, level: str | None) -> frozenset[str]:
        return frozenset(
            tag
            for tag in self.tags
            if type in (None, labels_of(tag)[0]) and level in (None, labels_of(tag)[1])
        )

    def _of_unmarked(self, coverage: Coverage) -> frozenset[str]:
        return frozenset([NO_MENTION, *(tag for tag in self.tags if not coverage.includes(*labels_of(tag)))])


def _shape(word: str) -> str:
    if word[0].isupper():
        return "capitalised"
    return "number" if word[0].isdigit() else "word" if word[0].isalpha() else "sign"
