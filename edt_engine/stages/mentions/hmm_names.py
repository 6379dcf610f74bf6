"""Finds names with an HMM over the working words, then mends its omissions from word lists."""

import json
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import product
from typing import Any, ClassVar

import numpy as np

from edt_engine.document import Mention, SpanSet, Step, Token
from edt_engine.progress import Progress
from edt_engine.stages.draft import CONFIDENT, Draft
from edt_engine.stages.examples import Example
from edt_engine.stages.files import Files
from edt_engine.stages.names import KIND_OPTIONS, NameLists, confidence_of, is_name, name_level
from edt_engine.stages.stage import Phase, Stage
from edt_engine.statistical.hmm import Event, Hmm, Word, best_path, events_of, margin

WHOLE, PREFIX, INSIDE, SUFFIX = range(4)
_OF_LISTS = 0.8


class States:
    """0 is no name. Each type has a whole name, prefix, inside and suffix, native and transliterated."""

    def __init__(self, types: Sequence[str]) -> None:
        self.types = list(types)
        self.parts = [(-1, False, WHOLE), *product(range(len(types)), (False, True), range(4))]
        self.number = {part: number for number, part in enumerate(self.parts)}
        self.type_of = np.array([part[0] for part in self.parts])
        self.allowed = np.array([[_may_follow(a, b) for b in self.parts] for a in self.parts])

    def of_name(self, type: str, foreign: bool, words: int) -> list[int]:
        roles = [WHOLE] if words == 1 else [PREFIX, *[INSIDE] * (words - 2), SUFFIX]
        return [self.number[self.types.index(type), foreign, role] for role in roles]


def _may_follow(before: tuple[int, bool, int], after: tuple[int, bool, int]) -> bool:
    if before[2] in (PREFIX, INSIDE):
        return before[:2] == after[:2] and after[2] in (INSIDE, SUFFIX)
    return after[2] in (WHOLE, PREFIX)


class HmmNameTagger(Stage):
    """The names of earlier stages give way to its own, and their other mentions stay.

    With `replace: no` it only adds the names that it is confident of.
    """

    phase = Phase.MENTIONS
    defaults: ClassVar[Mapping[str, Any]] = {**KIND_OPTIONS, "lists": True, "replace": True}
    _hmm: Hmm | None = None

    @property
    def _lists(self) -> NameLists:
        return NameLists.of(self.setting.language.code, self.options)

    def train(self, examples: Sequence[Example], progress: Progress) -> None:
        scheme = self.setting.scheme
        found = {m.type or "" for example in examples for m in example.gold.mentions if is_name(m, scheme)}
        states = States(sorted(found))
        events: Counter[Event] = Counter()
        for done, example in enumerate(examples):
            progress(done / len(examples), self.name)
            for words, path in self._paths(example, states):
                events.update(events_of(words, path))
        self._build(states, events)

    def apply(self, draft: Draft) -> None:
        if self._hmm is None:
            return
        names = [
            name for words in draft.by_sentence(draft.words) if words for name in self._names(draft, words)
        ]
        if self.options["replace"]:
            taken = SpanSet(name.span for name in names)
            others = [
                m
                for m in draft.mentions
                if not is_name(m, self.setting.scheme) and not taken.overlaps(*m.span)
            ]
        else:
            others = list(draft.mentions)
            taken = SpanSet(mention.span for mention in others)
            names = [n for n in names if (n.confidence or 0) >= CONFIDENT and not taken.overlaps(*n.span)]
        draft.mentions = [*names, *others]

    def save(self) -> Files:
        data = {"types": self._states.types, "events": sorted(self._events.items())}
        return {"counts.json": json.dumps(data, ensure_ascii=False).encode()}

    def load(self, files: Files) -> None:
        data = json.loads(files["counts.json"])
        events = {
            (
                Word(before[0], tuple(before[1])),
                int(source),
                Word(word[0], tuple(word[1])),
                int(target),
            ): count
            for (before, source, word, target), count in data["events"]
        }
        self._build(States(data["types"]), Counter(events))

    def _build(self, states: States, events: Counter[Event]) -> None:
        self._states, self._events = states, events
        self._hmm = Hmm(events, states.allowed) if any(event[3] for event in events) else None

    def _paths(self, example: Example, states: States) -> Iterator[tuple[list[Word], list[int]]]:
        """A word that a name's edge runs through is cut there, so that no name is lost to the segmenter."""
        draft, gold, lists = example.draft, example.gold, self._lists
        if not gold.review.coverage.includes(None, name_level(self.setting.scheme)):
            return
        names = [mention for mention in gold.mentions if is_name(mention, self.setting.scheme)]
        edges = sorted({edge for name in names for edge in name.span})
        starts = [name.start for name in names]
        reviewed = set(example.reviewed_sentences())
        for sentence, whole in zip(draft.sentences, draft.by_sentence(draft.words), strict=True):
            if sentence not in reviewed or not whole:
                continue
            tokens = [piece for token in whole for piece in _cut(token, edges)]
            path = [0] * len(tokens)
            for name in names[bisect_left(starts, sentence[0]) : bisect_left(starts, sentence[1])]:
                first, last = (bisect_left(tokens, (edge,)) for edge in name.span)
                if first < last and not any(path[first:last]):
                    foreign = lists.is_transliterated(draft.string(name))
                    path[first:last] = states.of_name(name.type or "", foreign, last - first)
            yield [self._word(draft, token) for token in tokens], path

    def _word(self, draft: Draft, token: Token) -> Word:
        text, lists = draft.string(token), self._lists
        shape = "9" if text[0].isdigit() else "A" if text[0].isupper() else "a" if text[0].islower() else ""
        size = 3 if draft.language.spaced else 1
        traits = (
            token.pos or "",
            shape or str(min(len(text), 5)),
            text[:size],
            text[-size:],
            lists.word_class(text) or "-" + (lists.word_class(text[-2:]) or lists.word_class(text[-1])),
            "foreign" if lists.is_transliterated(text) else "surname" * lists.is_surname(text[0]),
        )
        return Word(text, traits)

    def _names(self, draft: Draft, words: Sequence[Token]) -> list[Mention]:
        assert self._hmm is not None
        states = self._states
        path, through = best_path(self._hmm.scores([self._word(draft, token) for token in words]))
        names = []
        first = 0
        for place, state in enumerate(path):
            type, _, role = states.parts[state]
            first = place if role in (WHOLE, PREFIX) else first
            if state and role in (WHOLE, SUFFIX):
                lead = margin(through, first, place, states.type_of != type)
                step = Step(self.name, f"found by the HMM, with a margin of {lead:.1f}", confidence_of(lead))
                names.append(self._name(words[first].start, words[place].end, states.types[type], step))
        return self._mended(draft, words, names) if self.options["lists"] else names

    def _mended(self, draft: Draft, words: Sequence[Token], names: list[Mention]) -> list[Mention]:
        lists, known = self._lists, self._states.types
        ending_at = {name.end: number for number, name in enumerate(names)}
        taken = SpanSet(name.span for name in names)
        for word, following in zip(words, [*words[1:], None], strict=True):
            text = draft.string(word)
            if taken.overlaps(word.start, word.end):
                continue
            before = names[ending_at[word.start]] if word.start in ending_at else None
            if (type := lists.listed_type(text)) and type in known:
                names.append(
                    self._name(word.start, word.end, type, Step(self.name, "on a list of names", _OF_LISTS))
                )
            elif (
                following
                and lists.person in known
                and lists.is_surname(text)
                and lists.word_class(draft.string(following)) == "honorific"
            ):
                step = Step(self.name, "a surname before a title", _OF_LISTS)
                names.append(self._name(word.start, word.end, lists.person, step))
            elif (
                before
                and lists.ending(text, before.type) == text
                and lists.word_class(text).endswith("-end")
                and not lists.ending(draft.string(before), before.type)
            ):
                step = Step(self.name, "lengthened by its designator", before.confidence)
                names[ending_at[word.start]] = replace(before, end=word.end, trace=(*before.trace, step))
        return names

    def _name(self, start: int, end: int, type: str, step: Step) -> Mention:
        level = name_level(self.setting.scheme)
        return Mention(
            start, end, type or None, level, confidence=step.confidence, suggested=True, trace=(step,)
        )


def _cut(token: Token, edges: Sequence[int]) -> list[Token]:
    inner = edges[bisect_left(edges, token.start + 1) : bisect_left(edges, token.end)]
    return [
        Token(start, end, token.pos)
        for start, end in zip([token.start, *inner], [*inner, token.end], strict=True)
    ]
