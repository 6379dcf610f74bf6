"""Consistency checking: a string that is nearly always cut in one way is cut in that way everywhere."""

import json
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import accumulate
from typing import Any, ClassVar

from edt_engine.document import Layer, Token
from edt_engine.progress import Progress
from edt_engine.stages import Draft, Example, Files, Phase, Stage, with_tags

Cut = tuple[int, ...]  # the lengths of the words; none for a string that is cut in several ways

_MOST_WORDS = 4
_LONGEST = 8  # characters


class WordConsistency(Stage):
    """The training data decides. For a string that it lacks, the document's other occurrences do."""

    phase = Phase.WORDS
    defaults: ClassVar[Mapping[str, Any]] = {"share": 0.9, "least": 2, "document_share": 0.75}
    cuts: Mapping[str, Cut] = {}

    def train(self, examples: Sequence[Example], progress: Progress) -> None:
        runs = (
            run
            for draft, gold in examples
            for run in _runs(
                draft, [t for t in gold.document.tokens or () if gold.review.covers(Layer.WORDS, *t[:2])]
            )
        )
        self.cuts = self._usual(runs, self.options["share"])

    def apply(self, draft: Draft) -> None:
        if not self.cuts:
            return
        runs = list(_runs(draft, draft.tokens))
        own = self._usual(runs, self.options["document_share"])
        words: list[Token] = []
        done = 0
        for first, string, cut in runs:
            if first >= done and (usual := self.cuts.get(string, own.get(string))):
                edges = list(accumulate(usual, initial=draft.tokens[first].start))
                words += [*draft.tokens[done:first], *map(Token, edges, edges[1:])]
                done = first + len(cut)
        draft.tokens = with_tags([*words, *draft.tokens[done:]], draft.tokens)

    def save(self) -> Files:
        return {"cuts.json": json.dumps(self.cuts, ensure_ascii=False).encode("utf-8")}

    def load(self, files: Files) -> None:
        self.cuts = {string: tuple(map(int, cut)) for string, cut in json.loads(files["cuts.json"]).items()}
        if any(cut and (sum(cut) != len(string) or min(cut) < 1) for string, cut in self.cuts.items()):
            raise ValueError("a cut does not fit its string")

    def _usual(self, runs: Iterable[tuple[int, str, Cut]], share: float) -> dict[str, Cut]:
        counts: dict[str, Counter[Cut]] = defaultdict(Counter)
        for _, string, cut in runs:
            counts[string][cut] += 1
        usual = {}
        for string, cuts in counts.items():
            if cuts.total() >= self.options["least"]:
                cut, count = cuts.most_common(1)[0]
                usual[string] = cut if count >= share * cuts.total() else ()
        return usual


def _runs(draft: Draft, words: Sequence[Token]) -> Iterator[tuple[int, str, Cut]]:
    """Each short run of touching words: its first word, its string and its cut. Longer runs come first."""
    sentence_starts = {start for start, _ in draft.sentences}
    for first, word in enumerate(words):
        run = [word]
        for following in words[first + 1 : first + _MOST_WORDS]:
            if following.start != run[-1].end or following.start in sentence_starts:
                break
            run.append(following)
        for size in range(len(run), 0, -1):
            string = draft.normal[word.start : run[size - 1].end]
            if 1 < len(string) <= _LONGEST and string.isalnum():
                yield first, string, tuple(end - start for start, end, _ in run[:size])
