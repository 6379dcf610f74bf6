"""Rules that cut and join the linguistic words as a person did. One correction is enough for those words."""

from collections.abc import Iterator, Sequence

from edt_engine.document import Layer
from edt_engine.stages.draft import Draft, with_tags
from edt_engine.stages.examples import Example, Gold
from edt_engine.stages.rule_stage import Lesson, rule_options
from edt_engine.stages.stage import Phase
from edt_engine.stages.words.adaptation import CUT, JOINED, Gaps, WordRules
from edt_engine.tbl import Truth

_RIGHT = {True: frozenset([CUT]), False: frozenset([JOINED]), None: None}


class WordCorrections(WordRules):
    phase = Phase.WORDS
    defaults = rule_options("words", threshold=1, general_threshold=8, confidence=0.65)
    cautious = {"distinct": True}  # noqa: RUF012

    def lessons(self, examples: Sequence[Example]) -> Iterator[Lesson]:
        return super().lessons(
            [e for e in examples if e.gold.review.boundaries or e.gold.reviewed(Layer.WORDS)]
        )

    def apply(self, draft: Draft) -> None:
        super().apply(draft)
        if draft.words is not draft.tokens:
            draft.tokens = with_tags(draft.words, draft.tokens)

    def _lesson(self, draft: Draft, gold: Gold) -> Lesson:
        gaps, decided = Gaps(draft), gold.review.boundaries
        edges = {edge for token in gold.document.tokens or () for edge in token[:2]}
        covers = gold.reviewed(Layer.WORDS).covers
        right, lone = [], []
        for position, (_, _, end, start) in enumerate(gaps.places):
            reviewed = covers(end - 1, start + 1)
            right.append(_RIGHT[end in edges or start in edges if reviewed else decided.get(end)])
            if right[-1] and not reviewed:
                lone.append(position)
        return Lesson(gaps.table, gaps.tags, Truth(right, lone))
