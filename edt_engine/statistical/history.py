"""Tagging with a classifier that also sees the two tags before, decoded exactly."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from edt_engine.statistical.keys import Arrays, Floats, Integers, Keys, joined, key_matrix
from edt_engine.statistical.lattice import Chain, marginals, viterbi
from edt_engine.statistical.weights import Weights

_START = -1  # the tag before a sequence
_OTHER = -2  # any tag that training never saw before the one in hand


@dataclass(frozen=True, eq=False)
class HistoryTagger:
    """P(tag | position, two tags before) is the soft-max of the classifier's scores.

    A state of the search is a pair of tags. Pairs that training never saw have no weight of their own, so
    all that end in one tag share a state: the search stays exact, with a fraction of the states.
    """

    weights: Weights
    pairs: Integers  # the histories seen in training, as rows of (tag before last, last tag)

    def decode(
        self, features: Keys, lengths: Integers, grammar: Chain | None = None, bias: Floats | None = None
    ) -> tuple[Integers, Floats]:
        """The best tags, and every tag's probability at every position; see `Crf.decode`."""
        count = self.weights.label_count
        states = np.concatenate([np.stack([np.full(count, _OTHER), np.arange(count)], axis=1), self.pairs])
        states = states[states[:, 1] != _START]
        tags = states[:, 1]
        after = self.weights.scores(history_features(*states.T))
        chain = self._chain(states, after)
        if grammar is not None:
            chain += Chain(grammar.first[tags], grammar.moves[np.ix_(tags, tags)], grammar.last[tags])

        local = self.weights.scores(features)
        local -= local.max(axis=1, keepdims=True)
        scores = (local if bias is None else local + bias)[:, tags]
        # The soft-max's denominator depends on the state before, so it is charged to that state.
        denominators = np.log(np.exp(local) @ np.exp(after).T)
        denominators[(np.cumsum(lengths) - lengths)[lengths > 0]] = 0
        scores[:-1] -= denominators[1:]
        by_tag = marginals(chain, scores, lengths) @ np.eye(count)[tags]
        return tags[viterbi(chain, scores, lengths)], by_tag

    def _chain(self, states: Integers, after: Floats) -> Chain:
        count = self.weights.label_count
        # The state that each last tag (row) and next tag (column) lead to. The final row is for _START.
        reached = np.tile(np.arange(count), (count + 1, 1))
        reached[states[count:, 0], states[count:, 1]] = np.arange(count, len(states))
        first = np.full(len(states), -np.inf)
        first[reached[_START]] = self.weights.scores(history_features(*np.full((2, 1), _START)))[0]
        moves = np.full((len(states), len(states)), -np.inf)
        np.put_along_axis(moves, reached[states[:, 1]], after, axis=1)
        return Chain(first, moves, np.zeros(len(states)))

    def to_arrays(self) -> Arrays:
        return {**self.weights.to_arrays(), "pairs": self.pairs}

    @classmethod
    def from_arrays(cls, arrays: Arrays) -> "HistoryTagger":
        weights, pairs = Weights.from_arrays(arrays), arrays["pairs"].astype(np.intp)
        if pairs.shape[1:] != (2,) or not ((pairs >= _START) & (pairs < weights.label_count)).all():
            raise ValueError("the histories do not fit the labels")
        return cls(weights, pairs)


def history_features(before_last: Integers, last: Integers) -> Keys:
    return key_matrix({"last tag": joined(last + 2), "last two tags": joined(before_last + 2, last + 2)})


def train_history_tagger(
    features: Keys,
    tags: Integers,
    lengths: Integers,
    fit: Callable[[Keys, Integers], Weights],
    sharpness: float = 1.0,
) -> HistoryTagger:
    """`fit` trains the classifier. `sharpness` scales scores that are not yet logarithms of odds."""
    places = np.arange(len(tags)) - np.repeat(np.cumsum(lengths) - lengths, lengths)
    before_last, last = (np.where(places >= back, np.roll(tags, back), _START) for back in (2, 1))
    weights = fit(np.hstack([features, history_features(before_last, last)]), tags)
    pairs = np.unique(np.stack([before_last, last], axis=1), axis=0)
    return HistoryTagger(replace(weights, values=weights.values * np.float32(sharpness)), pairs)
