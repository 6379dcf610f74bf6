"""Error repair for words (CHINERS, section 2): concat, split and slide rules over any segmenter's output.

The learner's positions are runs of one word or a few, and a run's tag says how to cut it anew.
"""

import re
from abc import abstractmethod
from collections.abc import Mapping, Sequence
from functools import cached_property
from itertools import pairwise
from typing import ClassVar

from edt_engine.document import Layer, Span, SpanSet, Step, Token, trim
from edt_engine.progress import Progress
from edt_engine.stages.draft import Draft, with_tags
from edt_engine.stages.examples import Example, Gold
from edt_engine.stages.lesson import Lesson
from edt_engine.stages.rule_stage import RuleStage, phrases, rule_options
from edt_engine.stages.stage import Phase, Wording
from edt_engine.stages.words.adaptation import cut_places
from edt_engine.tbl import EDGE, Column, Rule, Table, Truth

KEEP, CONCAT, SPLIT, SLIDE = "keep", "concat", "split", "slide"
_LONGEST_RUN = 4  # words
_BETWEEN = re.compile("[/ ]")  # the words of a run
_KEEP = frozenset([KEEP])


class Repair(RuleStage):
    """What the repair of words and of POS have in common."""

    sides: ClassVar[tuple[str, str]]  # the features that read the POS before and after
    cautious: ClassVar = {"general_threshold": 5, "confidence": 0.6, "distinct": True, "careful": True}

    @abstractmethod
    def kind_of(self, rule: Rule) -> str: ...

    @abstractmethod
    def is_everyday(self, word: str) -> bool:
        """Whether it has so many uses that one correction says little of the others."""

    def context_of(self, rule: Rule) -> int:
        """How many neighbours' POS it tests."""
        return sum(str(feature) in self.sides for feature, _ in rule.conditions)

    def named_by(self, rule: Rule) -> str | None:
        return next((value for feature, value in rule.conditions if str(feature) in self.naming), None)

    def train(self, examples: Sequence[Example], progress: Progress) -> None:
        super().train(examples, progress)
        if self.options["careful"]:
            rules = self.applier.rules
            self.use([r for r in rules if r.fixed > 1 or not self.is_everyday(self.named_by(r) or "")])

    def name_tags(self) -> dict[str, list[str]]:
        return {type: str(tags).split() for type, tags in self.options["names"].items() if tags}


def repair_options(templates: str) -> dict[str, object]:
    return rule_options(
        templates,
        threshold=1,
        general_threshold=3,
        careful=False,  # an everyday word needs two corrections
        names={},  # learn from mentions too: the types that are one word, and the POS tags that fit each
    )


class Runs:
    """Every run of up to four words within a sentence."""

    def __init__(self, draft: Draft, sentences: Sequence[Sequence[Token]]) -> None:
        self.normal = draft.normal
        # With an edge around each sentence, so that a neighbour is always one index away.
        self.words = words = [Token(0, 0, EDGE)]
        self.places: list[Span] = []  # the first word, and the one after the last
        for sentence in sentences:
            first, last = len(words), len(words) + len(sentence)
            words += (*sentence, words[0])
            for size in range(1, _LONGEST_RUN + 1):
                self.places += zip(range(first, last), range(first + size, last + 1), strict=False)
        self.table = Table([len(self.places)], self._column)

    @cached_property
    def _strings(self) -> list[str]:
        return [self.normal[start:end] for start, end, _ in self.words]

    def _column(self, name: str) -> Column:
        words, strings, places = self.words, self._strings, self.places
        match name:
            case "before_pos":
                return [words[first - 1].pos for first, _ in places]
            case "after_pos":
                return [words[last].pos for _, last in places]
            case "first_word":
                return [strings[first] if last - first > 1 else None for first, last in places]
            case "last_word":
                return [strings[last - 1] if last - first > 1 else None for first, last in places]
            case "first_character":
                return [strings[first][0] for first, _ in places]
            case "last_character":
                return [strings[last - 1][-1] for _, last in places]
        if name == "shape":
            strings = [
                "0" if string[:1].isdecimal() and string[-1].isdecimal() else f"{pos or ''}:{len(string)}"
                for string, (_, _, pos) in zip(strings, words, strict=True)
            ]
        gaps = ["/" if one.end == other.start else " " for one, other in pairwise(words)]
        later = ["", *map(str.__add__, gaps, strings[1:])]
        return [strings[first] + "".join(later[first + 1 : last]) for first, last in places]


class WordRepair(Repair):
    phase = Phase.WORDS
    kind = "repair"
    columns = (
        *("words", "before_pos", "after_pos", "shape"),
        *("first_word", "last_word", "first_character", "last_character"),
    )
    naming = ("words",)
    sides = ("before_pos", "after_pos")
    defaults = repair_options("word-repair")

    def kind_of(self, rule: Rule) -> str:
        """A rule that keeps the words is an exception to others, and is counted with them."""
        return (rule.old if rule.new == KEEP else rule.new).partition(" ")[0]

    def is_everyday(self, word: str) -> bool:
        return len(word) <= 2

    def learns_from(self, gold: Gold) -> bool:
        return bool(
            gold.review.boundaries or self._reviewed(gold) or (self.options["names"] and gold.mentions)
        )

    def _reviewed(self, gold: Gold) -> SpanSet:
        layers = (Layer.WORDS, Layer.MENTIONS) if self.options["names"] else (Layer.WORDS,)
        return SpanSet(span for layer in layers for span in gold.reviewed(layer))

    def lesson(self, draft: Draft, gold: Gold) -> Lesson:
        reviewed, decided = self._reviewed(gold), self._decided(gold)
        looked_at = SpanSet([*reviewed, *((offset - 1, offset + 1) for offset in decided)])
        sentences = [
            w for w in draft.by_sentence(draft.tokens) if w and looked_at.overlaps(w[0][0], w[-1][1])
        ]
        runs = Runs(draft, sentences)
        wanted = _wanted_words(draft, gold, decided)
        starts, ends = {start for start, _ in wanted}, {end for _, end in wanted}
        sound = [word[:2] in wanted for word in runs.words]
        right: list[frozenset[str] | None] = []
        lone = []
        for position, (first, last) in enumerate(runs.places):
            start, end = runs.words[first].start, runs.words[last - 1].end
            if not reviewed.covers(start, end):
                if decided.keys().isdisjoint(range(start + 1, end)):
                    right.append(None)
                    continue
                lone.append(position)
            if any(sound[first:last]):
                right.append(_KEEP)
            elif (
                start in starts
                and end in ends
                and starts.isdisjoint(w[0] for w in runs.words[first + 1 : last])
            ):
                cuts = [str(offset - start) for offset in range(start + 1, end) if offset in starts]
                kind = CONCAT if not cuts else SPLIT if last - first == 1 else SLIDE
                right.append(frozenset([" ".join([kind, *cuts])]))
            else:
                # Part of a larger error, or of two: changing it does neither good nor harm.
                right.append(None)
        return Lesson(runs.table, [KEEP] * len(right), Truth(right, lone))

    def _decided(self, gold: Gold) -> dict[int, bool]:
        """The boundaries that were decided one by one."""
        decided: dict[int, bool] = {}
        if names := self.name_tags():
            unsettled = [m for m in gold.mentions if not gold.review.covers(Layer.WORDS, *m.span)]
            for mention in unsettled:
                if mention.type in names:
                    decided |= dict.fromkeys(range(mention.start + 1, mention.end), False)
            decided |= {edge: True for mention in unsettled for edge in mention.span}
        # Whoever joins something to a word that a rule made has accepted that word too.
        joins = {offset for offset, cut in gold.review.boundaries.items() if not cut}
        for start, end, _ in gold.document.tokens or () if joins else ():
            if not joins.isdisjoint(range(start + 1, end)):
                decided |= dict.fromkeys(range(start + 1, end), False)
        return {**decided, **gold.review.boundaries}

    def apply(self, draft: Draft) -> None:
        rules = self.applier.rules
        # A few corrections give rules about a few words, which most documents do not have.
        words_named = (_BETWEEN.split(self.named_by(rule) or "") for rule in rules)
        if not any(all(word in draft.normal for word in named) for named in words_named):
            return
        runs = Runs(draft, draft.by_sentence(draft.tokens))
        tags = [KEEP] * len(runs.places)
        acted = self.applier.apply(runs.table, tags)

        def precedence(position: int) -> tuple[bool, int, int, int]:
            rule, (first, last) = rules[acted[position][-1]], runs.places[position]
            return self.named_by(rule) is None, -self.context_of(rule), first - last, first

        taken: set[int] = set()
        made: list[Token] = []
        steps: dict[Span, tuple[Step, ...]] = {}
        for position in sorted((p for p in acted if tags[p] != KEEP), key=precedence):
            first, last = runs.places[position]
            if taken.isdisjoint(range(first, last)) and (
                words := _recut(draft, runs.words[first:last], tags[position])
            ):
                taken.update(range(first, last))
                made += words
                steps |= {word[:2]: tuple(map(self.step, acted[position])) for word in words}
        kept = (word for index, word in enumerate(runs.words) if word.end and index not in taken)
        draft.tokens = sorted([*kept, *made], key=lambda word: word.start)
        draft.word_steps = {**draft.word_steps, **steps}

    def show(self, column: str, value: str, wording: Wording) -> str:
        book = phrases(wording.locale, self.kind)
        if column == "tag":
            kind, *cuts = value.split() or [KEEP]
            return str(book["repairs"].get(kind, kind).format(cuts=book["comma"].join(cuts)))
        if column == "shape":
            parts = (part.rpartition(":") for part in value.replace(" ", "/").split("/"))
            return " + ".join(
                book["shapes"]["number" if size == "0" else "word"].format(tag=tag, size=size).strip()
                for tag, _, size in parts
            )
        return value


def _wanted_words(draft: Draft, gold: Gold, decided: Mapping[int, bool]) -> set[Span]:
    """The draft's words, with the reviewed ones in their place and the decided boundaries."""
    edges = {edge for word in draft.tokens for edge in word[:2]}
    covers = gold.reviewed(Layer.WORDS).covers
    settled = [word for word in gold.document.tokens or () if covers(word.start, word.end)]
    edges.difference_update(offset for start, end, _ in settled for offset in range(start + 1, end))
    edges.update(edge for word in settled for edge in word[:2])
    edges = {offset for offset in (*edges, *decided) if decided.get(offset, True)}
    return {span for piece in pairwise(sorted(edges)) if (span := trim(draft.text, *piece))[0] < span[1]}


def _recut(draft: Draft, words: Sequence[Token], tag: str) -> list[Token]:
    """Nothing if a general rule's cuts do not fit these words."""
    start, end = words[0].start, words[-1].end
    cuts = [start + int(cut) for cut in tag.split()[1:] if cut.isdecimal()]
    places = cut_places(draft.text, start, end)
    if cuts != sorted(set(cuts)) or not all(
        cut <= end and trim(draft.text, start, cut)[1] in places for cut in cuts
    ):
        return []
    made = with_tags((Token(*trim(draft.text, *piece)) for piece in pairwise([start, *cuts, end])), words)
    # A new word that the language knows takes its tag from there.
    alone = (draft.language.cut(draft.text, word.start, word.end) for word in made)
    return [own[0] if len(own) == 1 and own[0].pos else word for word, own in zip(made, alone, strict=True)]
