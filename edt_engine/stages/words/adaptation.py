"""Word adaptation (Zhou et al., section 3): cut and join working words so that mention heads become words."""

from array import array
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from operator import eq

import regex

from edt_engine.document import Layer, Mention, Step, Token, trim
from edt_engine.stages.draft import Draft
from edt_engine.stages.examples import Gold
from edt_engine.stages.lesson import Lesson
from edt_engine.stages.rule_stage import RuleStage, rule_options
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
        self.normal = normal = draft.normal
        # With an edge around each sentence, so that a neighbour is always one index away.
        self.padded = padded = [Token(0, 0, EDGE)]
        places: list[int] = []
        for sentence in draft.by_sentence(words_around(draft, self.mentions)):
            for index, word in enumerate(sentence, len(padded)):
                start, end, _ = word
                if padded[-1].end:
                    places += index - 1, index, padded[-1].end, start
                for cut in cut_places(normal, start, end) if end - start > 1 else ():
                    places += index, index, cut, cut
                padded.append(word)
            padded.append(padded[0])
        # The index of the word on either side, and where the left side ends and the right one starts.
        self.lefts, self.rights, self.ends, self.starts = (array("i", places[at::4]) for at in range(4))
        self.tags = [JOINED if same else CUT for same in map(eq, self.lefts, self.rights)]
        self.table = Table([len(self.tags)], self._column)

    def _column(self, name: str) -> Column:
        normal, words = self.normal, self.padded
        match name:
            case "left":
                return [normal[words[at].start : end] for at, end in zip(self.lefts, self.ends, strict=True)]
            case "right":
                return [normal[cut : words[at].end] for at, cut in zip(self.rights, self.starts, strict=True)]
            case "left_character":
                return [normal[end - 1] for end in self.ends]
            case "right_character":
                return [normal[start] for start in self.starts]
        side, _, of_pos = name.partition("_")
        values = [pos if of_pos else normal[start:end] for start, end, pos in words]
        step = {"before": -1, "after": 1}.get(side, 0)
        return [values[at + step] for at in (self.lefts if side in ("left", "before") else self.rights)]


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

    def lesson(self, draft: Draft, gold: Gold) -> Lesson:
        gaps = shared(Gaps, draft)
        starts, ends = {m.start for m in gold.mentions}, {m.end for m in gold.mentions}
        inside = {offset for m in gold.mentions for offset in range(m.start + 1, m.end)}
        covers = gold.reviewed(Layer.MENTIONS).covers
        right: list[frozenset[str] | None] = []
        lone = []
        for position, (end, start) in enumerate(zip(gaps.ends, gaps.starts, strict=True)):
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
            left, right = gaps.lefts[position], gaps.rights[position]
            end, start = gaps.ends[position], gaps.starts[position]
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
