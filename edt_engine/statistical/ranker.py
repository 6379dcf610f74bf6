"""Each item chooses one of some earlier items, or none: a softmax over pairs with one small hidden layer.

A pair's score adds a prior, a linear part, and rectified sums of the features of the pair and of its two
items. Several choices may be right, and training raises their total probability.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from edt_engine.progress import Progress
from edt_engine.statistical.feature_table import Codes, FeatureTable, Learner, Singles, frequent
from edt_engine.statistical.keys import Arrays, Floats, Integers

_DROPOUT = 0.25


class Choices(NamedTuple):
    item_codes: Codes
    pair_codes: Codes
    earlier: Integers
    later: Integers  # ascending
    prior: Floats  # log-odds of each pair against choosing none


class Lesson(NamedTuple):
    choices: Choices
    right: NDArray[np.bool_]  # of pairs
    none_is_right: NDArray[np.bool_]  # of items


@dataclass(frozen=True, eq=False)
class Ranker:
    of_items: FeatureTable
    of_pairs: FeatureTable

    def scores(self, choices: Choices) -> Floats:
        """Log-odds of each pair against choosing none."""
        return _scores(
            choices, self.of_items.sums(choices.item_codes), self.of_pairs.sums(choices.pair_codes)
        )[0]

    def to_arrays(self) -> Arrays:
        return self.of_items.to_arrays("items") | self.of_pairs.to_arrays("pairs")

    @classmethod
    def from_arrays(cls, arrays: Arrays) -> "Ranker":
        items, pairs = (FeatureTable.from_arrays(arrays, part) for part in ("items", "pairs"))
        if items.width != 2 * pairs.width:
            raise ValueError("the weights do not fit together")
        return cls(items, pairs)


def probabilities(scores: Floats, later: Integers, none: NDArray[np.bool_] | float = 1.0) -> Floats:
    """Of each pair. What an item's pairs leave of 1 is the probability that it chooses none."""
    odds = np.exp(scores.clip(-60, 60))
    shares: Floats = odds / (np.bincount(later, odds)[later] + none)
    return shares


def train_ranker(
    lessons: Sequence[Lesson], *, hidden: int, epochs: int, rate: float, inertia: float, progress: Progress
) -> Ranker:
    from scipy.sparse import csr_array

    width, random = 1 + hidden // 2 * 2, np.random.default_rng(0)
    items = Learner(
        frequent([lesson.choices.item_codes for lesson in lessons], 3), 2 * width, _DROPOUT, inertia
    )
    pairs = Learner(frequent([lesson.choices.pair_codes for lesson in lessons], 10), width, _DROPOUT, inertia)
    # Hidden units start in equal pairs of opposite sign: they differ from each other, yet add up to nothing.
    pairs.weights[:, 1:] = np.tile(random.normal(0, 0.03, (len(pairs.codes), hidden // 2)), 2)
    batches = []
    for choices, _, _ in lessons:
        count = len(choices.later)
        sides = np.stack([2 * choices.earlier, 2 * choices.later + 1], axis=1).ravel()
        shape = count, 2 * choices.item_codes.shape[1]
        gather = csr_array((np.ones(2 * count, np.float32), sides, np.arange(count + 1) * 2), shape)
        batches.append((items.batch(choices.item_codes), pairs.batch(choices.pair_codes), gather.T))
    for epoch in range(epochs):
        progress(epoch / epochs, "learning links")
        step = rate * min(1, 2 * (1 - epoch / epochs))
        for number in random.permutation(len(lessons)):
            (choices, right, none_is_right), (of_items, of_pairs, scatter) = lessons[number], batches[number]
            (item_sums, teach_items), (pair_sums, teach_pairs) = of_items.forward(), of_pairs.forward()
            scores, slopes = _scores(choices, item_sums, pair_sums)
            wanted = probabilities(np.where(right, scores, -60), choices.later, none_is_right[choices.later])
            slopes *= (probabilities(scores, choices.later) - wanted).astype(np.float32)[:, None]
            teach_items((scatter @ slopes).reshape(-1, 2 * width), step)
            teach_pairs(slopes, step)
    return Ranker(items.table(0.02), pairs.table(0.02))


def _scores(choices: Choices, item_sums: Singles, pair_sums: Singles) -> tuple[Floats, Singles]:
    """The scores, and their derivatives by the sums."""
    as_earlier, as_later = np.split(item_sums, 2, axis=1)
    sums = pair_sums + as_earlier.take(choices.earlier, axis=0) + as_later.take(choices.later, axis=0)
    half = sums.shape[1] // 2
    slopes = (sums > 0).astype(np.float32) * np.repeat(np.array([1, 0.5, -0.5], np.float32), [1, half, half])
    slopes[:, 0] = 1
    return np.einsum("ij,ij->i", sums, slopes) + choices.prior, slopes
