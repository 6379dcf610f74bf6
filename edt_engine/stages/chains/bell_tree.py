"""Entity tracking as in Florian et al. (2004): a MaxEnt model of pairs, and a beam over the Bell tree."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any, ClassVar

import numpy as np

from edt_engine.document import Step
from edt_engine.errors import InputError
from edt_engine.progress import Progress
from edt_engine.stages import (
    Draft,
    Example,
    Files,
    Input,
    Link,
    Phase,
    Setting,
    Stage,
    pack_arrays,
    unpack_arrays,
)
from edt_engine.stages.chains.pair_features import PairFeatures, candidates
from edt_engine.stages.draft import LINK_THRESHOLD
from edt_engine.statistical.bell_tree import search
from edt_engine.statistical.classifiers import train_binary_maxent
from edt_engine.statistical.keys import Floats, Integers, key_matrix
from edt_engine.statistical.prior import trust
from edt_engine.statistical.weights import Weights

_MOST_PAIRS = 300_000  # to train on; more are thinned evenly
_BLOCK = 50_000  # pairs scored at once
_RUNNERS_UP = 5  # weaker links kept for each mention, to rank the chains that a person may pick instead


class BellTreeLinker(Stage):
    phase = Phase.CHAINS
    defaults: ClassVar[Mapping[str, Any]] = {
        "beam": 8,  # 1 is greedy
        "window": 20,
        "veto": 0.0,  # an entity is closed to a mention whose link to one member is less likely than this
        "l2": 0.5,
    }
    weights: Weights | None = None
    link_count = 0

    def __init__(self, name: str, options: Mapping[str, Any], setting: Setting) -> None:
        super().__init__(name, options, setting)
        if not (1 <= options["beam"] <= 1000 and 3 <= options["window"] <= 1000):
            raise InputError(
                "`beam` of {name} must be from 1 to 1000, and `window` from 3 to 1000.", name=name
            )

    @property
    def input(self) -> Input:
        return Input.DECIDED

    def train(self, examples: Sequence[Example], progress: Progress) -> None:
        decided = [(example.draft, self._decided_pairs(example)) for example in examples]
        step = 1 + sum(len(rows) for _, rows in decided) // _MOST_PAIRS
        decided = [(draft, rows[::step]) for draft, rows in decided if len(rows)]
        labels = np.concatenate([np.zeros(0, np.intp), *(rows[:, 2] for _, rows in decided)])
        if labels.all() or not labels.any():
            return
        features = []
        for done, (draft, rows) in enumerate(decided):
            progress(0.5 * done / len(decided), "Comparing mentions")
            features.append(key_matrix(PairFeatures(draft).columns(rows[:, 0], rows[:, 1])))
        self.weights = train_binary_maxent(np.concatenate(features), labels, l2=self.options["l2"])
        self.link_count = sum(len(np.unique(rows[rows[:, 2] == 1, 1])) for _, rows in decided)

    def apply(self, draft: Draft) -> None:
        if self.weights is None or len(draft.mentions) < 2:
            return
        features = PairFeatures(draft)
        lefts, rights = candidates(draft, self.options["window"])
        chances = self._chances(self.weights, features, lefts, rights)
        links: list[list[tuple[int, float]]] = [[] for _ in draft.mentions]
        apart = defaultdict(list)
        for left, right, chance in zip(lefts.tolist(), rights.tolist(), chances.tolist(), strict=True):
            links[right].append((left, chance))
            if chance < self.options["veto"]:
                apart[right].append(left)
        found = []
        for right, (antecedent, chance) in enumerate(search(links, self.options["beam"], apart)):
            key = draft.mentions[right].key
            if antecedent is not None:
                earlier = draft.mentions[antecedent]
                step = Step(
                    self.name, f"linked to “{draft.text[earlier.start : earlier.end]}”", round(chance, 3)
                )
                found.append(Link(earlier.key, key, max(chance, LINK_THRESHOLD), step))
            others = sorted(
                (link for link in links[right] if link[0] != antecedent), key=lambda link: -link[1]
            )
            # Scaled below the threshold, so that the chains are those which the search chose.
            found += [
                Link(draft.mentions[left].key, key, 0.99 * LINK_THRESHOLD * chance)
                for left, chance in others[:_RUNNERS_UP]
            ]
        draft.links = found

    def save(self) -> Files:
        if self.weights is None:
            return {}
        return {"weights.npz": pack_arrays(**self.weights.to_arrays(), link_count=np.array(self.link_count))}

    def load(self, files: Files) -> None:
        if files:
            arrays = unpack_arrays(files["weights.npz"])
            self.weights, self.link_count = Weights.from_arrays(arrays), abs(int(arrays["link_count"]))
            if self.weights.label_count != 1:
                raise ValueError("the weights are not those of a pair model")

    def _decided_pairs(self, example: Example) -> Integers:
        """Rows of: earlier mention, later mention, 1 if a person put them in one entity or 0 if in two."""
        draft, gold = example
        rows = []
        if gold.entities or gold.review.refused:
            keys = [mention.key for mention in draft.mentions]
            for left, right in np.transpose(candidates(draft, self.options["window"])).tolist():
                if (same := gold.same_entity(keys[left], keys[right])) is not None:
                    rows.append((left, right, same))
        return np.array(rows, np.intp).reshape(-1, 3)

    def _chances(self, weights: Weights, features: PairFeatures, lefts: Integers, rights: Integers) -> Floats:
        blocks = (slice(start, start + _BLOCK) for start in range(0, len(lefts), _BLOCK))
        scores = np.concatenate(
            [weights.scores(key_matrix(features.columns(lefts[b], rights[b]))) for b in blocks]
        )
        odds = scores[:, 0]
        if features.draft.links:
            odds += trust(self.link_count) * (2 * features.chained_below(lefts, rights) - 1)
        chances: Floats = 1 / (1 + np.exp(-odds.clip(-30, 30)))
        return chances
