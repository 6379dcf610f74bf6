"""Runs a grammar's levels over a text: leftmost, longest match, in time linear in the text."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from edt_engine.document import Token
from edt_engine.grammar.automaton import Automaton, State, Symbol
from edt_engine.grammar.patterns import RESULT, SENTENCE, WORD, Edge, Pattern, Series
from edt_engine.grammar.reading import NOTHING, Grammar, GrammarRule
from edt_engine.progress import Progress, silent

_LONGEST_NAME = 30  # characters of a result that can vouch for its parts


class Match(NamedTuple):
    start: int
    end: int
    rule: GrammarRule


class _Sentence:
    """Its characters without white space. Results count in those."""

    def __init__(self, text: str, words: Sequence[Token]) -> None:
        self.offsets: list[int] = []
        self.tags: list[str | None] = []
        self.word_edges: list[int] = []
        for start, end, tag in words:
            offsets = [offset for offset in range(start, end) if not text[offset].isspace()]
            self.offsets += offsets
            self.tags += [tag] * len(offsets)
            self.word_edges += [WORD, *[0] * (len(offsets) - 1)] if offsets else []
        self.text = "".join(text[offset] for offset in self.offsets)
        self.word_edges.append(WORD | SENTENCE)
        self.word_edges[0] |= SENTENCE
        self.results: list[Match] = []

    def layers(self) -> tuple[list[int], list[str | None]]:
        """The edges in each gap, and the label over each character."""
        edges = list(self.word_edges)
        labels: list[str | None] = [None] * len(self.text)
        for start, end, rule in self.results:
            edges[start] |= RESULT | WORD
            edges[end] |= RESULT | WORD
            labels[start:end] = [rule.type] * (end - start)
        return edges, labels

    def take(self, matches: Sequence[Match]) -> None:
        """They replace the results that they overlap."""
        starts = [match.start for match in matches]
        kept = [
            result
            for result in self.results
            if not (before := bisect_left(starts, result.end)) or matches[before - 1].end <= result.start
        ]
        made = [match for match in matches if match.rule.label != NOTHING]
        self.results = sorted([*kept, *made], key=lambda match: match.start)


class _Contexts:
    """The contexts on one side of a level's rules. One pass finds, for every gap, the rules that it suits."""

    def __init__(self, rules: Sequence[GrammarRule], side: str) -> None:
        self._size = len(rules)
        self._tests: list[tuple[int, bool]] = []  # a rule, and whether the context must be there
        patterns: list[Pattern] = []
        for number, rule in enumerate(rules):
            for key in rule.patterns.keys() & {side, f"not_{side}"}:
                self._tests.append((number, key == side))
                patterns.append(_bounded(rule, key))
        self._automaton = Automaton(patterns, backwards=side == "right", anywhere=True)
        self._suited: dict[frozenset[int], frozenset[int]] = {}

    def suited(self, symbols: Sequence[Symbol], last_edges: int) -> list[frozenset[int]]:
        if not self._tests:
            return [self._rules(frozenset())] * (len(symbols) + 1)
        automaton = self._automaton
        automaton.tidy()
        state = automaton.start(range(len(self._tests)))
        found = []
        for symbol in symbols:
            found.append(automaton.ended(state, symbol[0]))
            state = automaton.step(state, symbol)
        return [self._rules(ended) for ended in (*found, automaton.ended(state, last_edges))]

    def _rules(self, found: frozenset[int]) -> frozenset[int]:
        if found not in self._suited:
            failed = {rule for test, (rule, wanted) in enumerate(self._tests) if (test in found) != wanted}
            self._suited[found] = frozenset(range(self._size)) - failed
        return self._suited[found]


class _Level:
    def __init__(self, rules: Sequence[GrammarRule]) -> None:
        self.rules = rules
        self._automaton = Automaton([_bounded(rule, "match") for rule in rules])
        self._left, self._right = _Contexts(rules, "left"), _Contexts(rules, "right")

    def matches(self, sentence: _Sentence) -> Iterator[Match]:
        edges, labels = sentence.layers()
        symbols = list(zip(edges, sentence.text, sentence.tags, labels, strict=False))
        backwards = list(zip(edges[1:], sentence.text, sentence.tags, labels, strict=True))[::-1]
        may_start = self._left.suited(symbols, edges[-1])
        may_end = self._right.suited(backwards, edges[0])[::-1]
        automaton = self._automaton
        automaton.tidy()
        first_states = {rules: automaton.start(rules) for rules in set(may_start)}
        # A search that comes to a place in the same state as an earlier one would fail as that did.
        # Stopping there keeps longest match linear (Reps, 1998).
        tried: set[tuple[State, int]] = set()
        start = 0
        while start < len(symbols):
            state, best = first_states[may_start[start]], None
            for end in range(start + 1, len(edges)):
                state = automaton.step(state, symbols[end - 1])
                if not state.items or (state, end) in tried:
                    break
                tried.add((state, end))
                if ended := automaton.ended(state, edges[end]) & may_end[end]:
                    best = Match(start, end, self.rules[min(ended)])
            if best:
                yield best
            start = best.end if best else start + 1


class Matcher:
    def __init__(self, grammar: Grammar) -> None:
        self._levels = [_Level(rules) for rules in grammar.levels if rules]

    def find(
        self, text: str, sentences: Sequence[Sequence[Token]], progress: Progress = silent
    ) -> list[Match]:
        """What is left after the last level, in reading order. `sentences` holds the words of each."""
        rows = [_Sentence(text, words) for words in sentences] if self._levels else []
        for number, level in enumerate(self._levels):
            wanted = {rule.elsewhere for rule in level.rules if rule.elsewhere}
            parts = _parts_of_results(rows, wanted)
            for row in rows:
                progress(number / len(self._levels), "Matching")
                row.take(
                    [
                        Match(start, end, rule)
                        for start, end, rule in level.matches(row)
                        if not rule.elsewhere or row.text[start:end] in parts[rule.elsewhere]
                    ]
                )
        return [
            Match(row.offsets[start], row.offsets[end - 1] + 1, rule)
            for row in rows
            for start, end, rule in row.results
        ]


def _bounded(rule: GrammarRule, key: str) -> Pattern:
    pattern = rule.patterns[key]
    return pattern if rule.inside_words else Series((Edge(WORD), pattern, Edge(WORD)))


def _parts_of_results(rows: Sequence[_Sentence], labels: set[str]) -> dict[str, set[str]]:
    """For each of the labels, the strings that lie within a longer result."""
    names = {(m.rule.type, row.text[m.start : m.end]) for row in rows for m in row.results}
    parts: dict[str, set[str]] = defaultdict(set)
    for label, name in names:
        if label in labels and len(name) <= _LONGEST_NAME:
            parts[label].update(
                name[at : at + size] for size in range(1, len(name)) for at in range(len(name))
            )
    return parts
