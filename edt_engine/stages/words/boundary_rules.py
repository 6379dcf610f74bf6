"""Rules that correct a segmenter's words, character by character (Mao et al. 2008, section 3)."""

from collections.abc import Iterator, Sequence

import numpy as np

from edt_engine.document import Layer
from edt_engine.stages import Draft, Example, Phase
from edt_engine.stages.positions import Positions
from edt_engine.stages.rule_stage import Lesson, RuleStage, rule_options
from edt_engine.stages.words.boundaries import Flags, openings, recut
from edt_engine.tbl import Table, Truth

STARTS, CONTINUES = "starts", "continues"
_RIGHT = {tag: frozenset([tag]) for tag in (STARTS, CONTINUES)}


class BoundaryRules(RuleStage):
    phase = Phase.WORDS
    kind = "boundaries"
    columns = ("character",)
    naming = ("character",)
    tags = (STARTS, CONTINUES)
    defaults = rule_options("boundaries", held_out=True, threshold=3, general_threshold=3)

    def lessons(self, examples: Sequence[Example]) -> Iterator[Lesson]:
        for example in examples:
            positions = Positions.of_characters(example.draft, example.reviewed_sentences(Layer.WORDS))
            if positions and (gold := example.gold.document.tokens):
                right = [_RIGHT[tag] for tag in _tags(openings(positions, gold))]
                yield Lesson(
                    _table(positions), _tags(openings(positions, example.draft.tokens)), Truth(right)
                )

    def apply(self, draft: Draft) -> None:
        if self.applier.rules and (positions := Positions.of_characters(draft, draft.sentences)):
            tags = _tags(openings(positions, draft.tokens))
            self.applier.apply(_table(positions), tags)
            draft.tokens = recut(positions, np.array(tags) == STARTS)


def _table(positions: Positions) -> Table:
    return Table(positions.lengths.tolist(), lambda _: positions.spellings)


def _tags(opens: Flags) -> list[str]:
    return [STARTS if flag else CONTINUES for flag in opens.tolist()]
