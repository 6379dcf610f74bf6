"""Feedback rules (Zhou et al., section 6): retag words by what the whole document shows."""

from collections import Counter

from edt_engine.stages.draft import Draft
from edt_engine.stages.labels import NO_MENTION
from edt_engine.stages.mentions.rules import MentionRules, Words
from edt_engine.stages.rule_stage import NO, YES, rule_options
from edt_engine.stages.stage import Phase
from edt_engine.tbl import Column


class WordsInDiscourse(Words):
    def __init__(self, draft: Draft) -> None:
        super().__init__(draft)
        self.chain_sizes = Counter(mention.entity for mention in draft.mentions)

    def column(self, name: str) -> Column:
        if name == "chained":
            return [(YES if self.chain_sizes[m.entity] > 1 else NO) if m else None for m in self.mentions]
        if name == "usual_tag":
            counts = Counter(
                pair for pair in zip(self.strings, self.tags, strict=True) if pair[1] != NO_MENTION
            )
            usual = {string: tag for (string, tag), _ in reversed(counts.most_common())}
            return [usual.get(string) for string in self.strings]
        if name.startswith("occurs"):
            times, least = Counter(self.strings), int(name[-1])
            return [YES if times[string] >= least else NO for string in self.strings]
        return super().column(name)


class FeedbackRules(MentionRules):
    phase = Phase.FEEDBACK
    kind = "feedback"
    columns = (*MentionRules.columns, "chained", "usual_tag", "occurs2", "occurs3", "occurs4")
    defaults = rule_options("feedback", held_out=True)
    positions = WordsInDiscourse
