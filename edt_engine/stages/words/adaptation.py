"""Word adaptation (Zhou et al., section 3): cut and join working words so that mention heads become words."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import regex

from edt_engine.document import Layer, Mention, Step, Token, trim
from edt_engine.stages.draft import Draft
from edt_engine.stages.examples import Example, Gold
from edt_engine.stages.rule_stage import Lesson, RuleStage, rule_options
from edt_engine.stages.stage import Phase
from edt_engine.stages.words.working import NEW, shared, taggable, words_around
from edt_engine.tbl import EDGE, Column, Table, Truth

CUT, JOINED = "cut", "joined"
_RIGHT = {CUT: frozenset([CUT]), JOINED: frozenset([JOINED])}
_CLUSTER = regex.compile(r"\X")
_PLAIN = regex.compile(r"[\p{Han}\p{Latin}0-9]+")


class Gaps:
    """The places where a boundary is or could be: between two words of a sentence, and inside a word.

    `left` and `right` are the words on either side, or the two parts of the word.
    """

    def __init__(self, draft: Draft) -> None:
        self.mentions = taggable(draft.mentions)
        self.words = words_around(draft, self.mentions)
        self.normal = normal = draft.normal
        # With an edge around each sentence, so that a neighbour is always one index away.
        self.padded = padded = [Token(0, 0, EDGE)]
        # The index of the word on either side, and where the left side ends and the right one starts.
        self.places: list[tuple[int, int, int, int]] = []
        for sentence in draft.by_sentence(self.words):
            for index, word in enumerate(sentence, len(padded)):
                start, end, _ = word
                if padded[-1].end:
                    self.places.append((index - 1, index, padded[-1].end, start))
                if end - start > 1:
                    self.places += [(index, index, cut, cut) for cut in cut_places(normal, start, end)]
                padded.append(word)
            padded.append(padded[0])
        self.tags = [JOINED if left == right else CUT for left, right, _, _ in self.places]
        self.table = Table([len(self.places)], self._column)

    def _column(self, name: str) -> Column:
        normal, words, places = self.normal, self.padded, self.places
        match name:
            case "left":
                return [normal[words[left].start : end] for left, _, end, _ in places]
            case "right":
                return [normal[start : words[right].end] for _, right, _, start in places]
            case "left_character":
                return [normal[end - 1] for _, _, end, _ in places]
            case "right_character":
                return [normal[start] for _, _, _, start in places]
        of_pos = name.endswith("_pos")
        values = [pos if of_pos else normal[start:end] for start, end, pos in words]
        side, step = {"left": (0, 0), "right": (1, 0), "before": (0, -1), "after": (1, 1)}[name.split("_")[0]]
        return [values[place[side] + step] for place in places]


class WordRules(RuleStage):
    """Writes the working words, never the tokens. A mention found earlier follows the word that it was."""

    phase = Phase.MENTIONS
    kind = "words"
    columns = (
        *("left", "right", "left_pos", "right_pos", "left_character", "right_character"),
        *("before", "after", "before_pos", "after_pos"),
    )
    naming = ("left", "right")
    tags = (CUT, JOINED)
    # With `keep_others`, a change away from any mention counts against a rule. In the paper it is free.
    defaults = rule_options("words", keep_others=True)

    def lessons(self, examples: Sequence[Example]) -> Iterator[Lesson]:
        return (self.lesson(example, self._lesson) for example in examples)

    def _lesson(self, draft: Draft, gold: Gold) -> Lesson:
        gaps = shared(Gaps, draft)
        starts, ends = {m.start for m in gold.mentions}, {m.end for m in gold.mentions}
        inside = {offset for m in gold.mentions for offset in range(m.start + 1, m.end)}
        covers = gold.reviewed(Layer.MENTIONS).covers
        right: list[frozenset[str] | None] = []
        lone = []
        for position, (_, _, end, start) in enumerate(gaps.places):
            if start in starts or end in ends or end in inside:
                right.append(_RIGHT[CUT if start in starts or end in ends else JOINED])
                if not covers(end - 1, start + 1):
                    lone.append(position)
            elif self.options["keep_others"] and covers(end - 1, start + 1):
                right.append(_RIGHT[gaps.tags[position]])
            else:
                right.append(None)
        return Lesson(gaps.table, gaps.tags, Truth(right, lone))

    def apply(self, draft: Draft) -> None:
        if not self.applier.rules:
            return
        gaps = shared(Gaps, draft)
        tags = list(gaps.tags)
        cuts: dict[int, list[int]] = {}  # by word
        joins: set[int] = set()  # the words that are joined to the one before
        steps: dict[int, list[Step]] = {}  # by word
        for position, numbers in sorted(self.applier.apply(gaps.table, tags).items()):
            left, right, end, start = gaps.places[position]
            if tags[position] == gaps.tags[position] or start in draft.boundaries or end in draft.boundaries:
                continue
            if left == right:
                cuts.setdefault(left, []).append(end)
            else:
                joins.add(right)
            for index in {left, right}:
                steps.setdefault(index, []).append(self.step(numbers[-1]))
        self._recut(draft, gaps, cuts, joins, steps)

    @staticmethod
    def _recut(
        draft: Draft, gaps: Gaps, cuts: dict[int, list[int]], joins: set[int], steps: dict[int, list[Step]]
    ) -> None:
        by_span = {mention.span: mention for mention in gaps.mentions}
        words: list[Token] = []
        followers: dict[int, Mention] = {}  # by the index of the new word; of several, the last is the head
        moved = set()
        for index, word in enumerate(gaps.padded):
            if index not in steps:
                words += [word] if word.end else []
                continue
            for start, end in pairwise([word.start, *cuts.get(index, ()), word.end]):
                if start == word.start and index in joins:
                    words[-1] = Token(words[-1].start, end, NEW)
                else:
                    words.append(Token(*trim(draft.text, start, end), word.pos if end == word.end else NEW))
            if mention := by_span.get(word[:2]):
                moved.add(mention.key)
                followers[len(words) - 1] = replace(mention, trace=(*mention.trace, *steps[index]))
        draft.words = words
        draft.mentions = [
            *(mention for mention in draft.mentions if mention.key not in moved),
            *(replace(m, start=words[i].start, end=words[i].end, extent=None) for i, m in followers.items()),
        ]


def cut_places(text: str, start: int, end: int) -> Sequence[int]:
    """Where a word can be cut: between two clusters, and once at a space."""
    if _PLAIN.fullmatch(text, start, end):
        return range(start + 1, end)
    clusters = [match for match in _CLUSTER.finditer(text, start, end) if not match[0].isspace()]
    return [match.end() for match in clusters[:-1]]
