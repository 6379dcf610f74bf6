"""Rules that correct a segmenter's words, character by character (Mao et al. 2008, section 3)."""

import numpy as np

from edt_engine.document import Layer
from edt_engine.stages import Draft, Example, Gold, Phase
from edt_engine.stages.lesson import Lesson
from edt_engine.stages.positions import Positions
from edt_engine.stages.rule_stage import RuleStage, rule_options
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

    def learns_from(self, gold: Gold) -> bool:
        return bool(gold.document.tokens and gold.reviewed(Layer.WORDS))

    def lesson(self, draft: Draft, gold: Gold) -> Lesson:
        positions = Positions.of_characters(draft, Example(draft, gold).reviewed_sentences(Layer.WORDS))
        right = [_RIGHT[tag] for tag in _tags(openings(positions, gold.document.tokens or ()))]
        return Lesson(_table(positions), _tags(openings(positions, draft.tokens)), Truth(right))

    def apply(self, draft: Draft) -> None:
        if self.applier.rules and (positions := Positions.of_characters(draft, draft.sentences)):
            tags = _tags(openings(positions, draft.tokens))
            self.applier.apply(_table(positions), tags)
            draft.tokens = recut(positions, np.array(tags) == STARTS)


def _table(positions: Positions) -> Table:
    return Table(positions.lengths.tolist(), lambda _: positions.spellings)


def _tags(opens: Flags) -> list[str]:
    return [STARTS if flag else CONTINUES for flag in opens.tolist()]
