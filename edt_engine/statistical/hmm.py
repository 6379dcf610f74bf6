"""A hidden Markov model over words, after Nymble: each probability backs off to a less specific one.

How much weight a context keeps for what it has never seen depends on how many different things it has seen
(Witten and Bell), so there is nothing to tune.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from edt_engine.statistical.keys import Floats


class Word(NamedTuple):
    """`traits` stand in for a word that is rare. The first is its POS."""

    text: str
    traits: tuple[str, ...]


Event = tuple[Word, int, Word, int]  # the word before and its state, then this word and its state
EDGE = Word("", ())  # stands before and after each sentence, in state 0


def events_of(words: Sequence[Word], states: Sequence[int]) -> Iterable[Event]:
    return zip([EDGE, *words], [0, *states], [*words, EDGE], [*states, 0], strict=True)


class Hmm:
    def __init__(self, events: Counter[Event], allowed: NDArray[np.bool_]) -> None:
        """`allowed` says which state (column) may follow which (row)."""
        size = self._size = len(allowed)
        self._allowed = allowed
        self._moves_after: dict[str, Counter[tuple[int, int]]] = defaultdict(Counter)  # by the word before
        self._moves_to: dict[str, Counter[tuple[int, int]]] = defaultdict(Counter)  # by this word
        by_pos: dict[tuple[str, ...], Floats] = defaultdict(lambda: np.zeros((size, size)))
        kinds: set[tuple[Word, int]] = set()
        for (before, source, word, target), count in events.items():
            self._moves_after[before.text][source, target] += count
            self._moves_to[word.text][source, target] += count
            by_pos[before.traits[:1]][source, target] += count
            kinds.add((word, target))

        self._move_counts = sum(by_pos.values(), np.zeros((size, size)))
        prior = (self._move_counts.sum(axis=0) + 0.5) * allowed
        self._moves = _backed_off(self._move_counts, prior / prior.sum(axis=1, keepdims=True))
        self._moves_by_pos = {pos: _backed_off(counts, self._moves) for pos, counts in by_pos.items()}

        self._words_in_move = np.zeros((size, size))
        self._words_in_state = np.zeros(size)
        for moves in self._moves_to.values():
            counts = self._dense(moves)
            self._words_in_move += counts > 0
            self._words_in_state += counts.any(axis=0)
        self._traits = _Traits(kinds, size)

    def scores(self, words: Sequence[Word]) -> Floats:
        """For each word and for the end, the log probability of every move together with that word."""
        table = np.empty((len(words) + 1, self._size, self._size))
        for place, (before, word) in enumerate(zip([EDGE, *words], [*words, EDGE], strict=True)):
            table[place] = self._move(before) * self._emission(word)
        with np.errstate(divide="ignore"):
            return np.log(table * self._allowed)

    def _move(self, before: Word) -> Floats:
        general = self._moves_by_pos.get(before.traits[:1], self._moves)
        seen = self._moves_after.get(before.text)
        return _backed_off(self._dense(seen), general) if seen else general

    def _emission(self, word: Word) -> Floats:
        counts = self._dense(self._moves_to.get(word.text) or Counter())
        spare = self._words_in_state + 1
        in_state = (counts.sum(axis=0) + spare * self._traits.probability(word)) / (
            self._move_counts.sum(axis=0) + spare
        )
        room = self._words_in_move + 1
        result: Floats = (counts + room * in_state) / (self._move_counts + room)
        return result

    def _dense(self, moves: Counter[tuple[int, int]]) -> Floats:
        counts = np.zeros((self._size, self._size))
        for move, count in moves.items():
            counts[move] = count
        return counts


class _Traits:
    """How likely each state is to make a new word with given traits. Each different word counts once."""

    # Traits overlap, so their plain product would count the same evidence several times.
    _TRUST = 0.7
    _NEW_WORD = 1e-4

    def __init__(self, kinds: Iterable[tuple[Word, int]], size: int) -> None:
        self._counts: dict[tuple[int, str], Floats] = defaultdict(lambda: np.zeros(size))
        self._totals = np.zeros(size)
        for word, state in kinds:
            self._totals[state] += 1
            for trait in enumerate(word.traits):
                self._counts[trait][state] += 1
        self._variety: dict[int, Floats] = defaultdict(lambda: np.ones(size))
        for (place, _), counts in self._counts.items():
            self._variety[place] += counts > 0

    def probability(self, word: Word) -> Floats:
        odds = np.ones(len(self._totals))
        for trait in enumerate(word.traits):
            counts = self._counts.get(trait, np.zeros(len(odds)))
            overall = (counts.sum() + 0.5) / (self._totals.sum() + 1)
            spare = self._variety[trait[0]]
            odds *= (counts + spare * overall) / (self._totals + spare) / overall
        return self._NEW_WORD * odds**self._TRUST


def _backed_off(counts: Floats, general: Floats) -> Floats:
    spare = np.maximum((counts > 0).sum(axis=1, keepdims=True), 1)
    result: Floats = (counts + spare * general) / (counts.sum(axis=1, keepdims=True) + spare)
    return result


def best_path(scores: Floats) -> tuple[list[int], Floats]:
    """The best states, and for each word and state the score of the best path through it.

    `scores` is as `Hmm.scores` gives it. Paths begin and end in state 0.
    """
    length, size = len(scores) - 1, scores.shape[1]
    forward, backward = np.empty((length, size)), np.empty((length, size))
    forward[0], backward[-1] = scores[0, 0], scores[-1, :, 0]
    for place in range(1, length):
        forward[place] = (forward[place - 1][:, None] + scores[place]).max(axis=0)
        backward[-1 - place] = (scores[-1 - place] + backward[-place]).max(axis=1)
    path = [0]
    for place in range(length):
        path.append(int((scores[place, path[-1]] + backward[place]).argmax()))
    return path[1:], forward + backward


def margin(through: Floats, first: int, last: int, rivals: NDArray[np.bool_]) -> float:
    """How far the best path is ahead of the best that has a rival state on any of the words first to last."""
    return float(through[first].max() - through[first : last + 1, rivals].max())
