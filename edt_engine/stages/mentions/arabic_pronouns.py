"""Marks Arabic personal pronouns, attached and free, where no labelled text teaches them."""

from bisect import bisect_left, bisect_right
from collections.abc import Mapping, Sequence
from typing import Any, ClassVar

from edt_engine.document import Layer, Mention, SpanSet, Step, Token
from edt_engine.languages.ar import letters
from edt_engine.progress import Progress
from edt_engine.stages import Draft, Example, Files, Phase, Stage

# Arabic has no neuter: places and organisations are "she".
_FEMININE = frozenset({"هي", "ها"})


class ArabicPronouns(Stage):
    """Does nothing unless the scheme has `level`, nor if the training data marks pronouns itself.

    A model of names alone therefore gives names alone. No labelled text can tell how sure the rule is, so
    its mentions have no confidence.
    """

    phase = Phase.MENTIONS
    defaults: ClassVar[Mapping[str, Any]] = {"type": "PER", "level": "PRO"}
    active = False

    def train(self, examples: Sequence[Example], progress: Progress) -> None:
        level = self.options["level"]
        taught = any(
            mention.level == level and gold.reviewed(Layer.MENTIONS).covers(*mention.span)
            for _, gold in examples
            for mention in gold.mentions
        )
        self.active = level in self.setting.scheme.level_names and not taught

    def apply(self, draft: Draft) -> None:
        if not self.active:
            return
        taken = SpanSet(mention.span for mention in draft.mentions)
        pronouns = [
            self._mention(draft, word)
            for word in draft.words
            if word.pos == "PRON"
            and draft.language.is_pronoun(draft.string(word))
            and not taken.overlaps(word.start, word.end)
        ]
        draft.mentions = [*draft.mentions, *pronouns]

    def save(self) -> Files:
        return {"active.txt": b"yes" if self.active else b"no"}

    def load(self, files: Files) -> None:
        self.active = files["active.txt"] == b"yes"

    def _mention(self, draft: Draft, word: Token) -> Mention:
        type, reason = self.options["type"], "a personal pronoun"
        if letters(draft.string(word)) in _FEMININE:
            sentence = bisect_right(draft.sentences, word.start, key=lambda span: span[0]) - 1
            before = bisect_left(draft.mentions, word.start, key=lambda mention: mention.start)
            if before and draft.mentions[before - 1].start >= draft.sentences[max(sentence - 1, 0)][0]:
                type, reason = (
                    draft.mentions[before - 1].type,
                    f"{reason}, of the type of the mention before it",
                )
        step = Step(self.name, reason)
        return Mention(word.start, word.end, type, self.options["level"], suggested=True, trace=(step,))
