"""The default recipe's linker: each mention ranks the earlier ones that it may refer to.

It learns a correction to a first guess, which is the base model's links or else a few string rules.
With no chains to learn from, that guess is what it gives.
"""

from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from typing import Any, ClassVar, NamedTuple

import numpy as np

from edt_engine.document import Layer, Step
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
from edt_engine.stages.chains.antecedent_pairs import Pairs
from edt_engine.stages.chains.mention_profiles import Profiles
from edt_engine.stages.draft import LINK_THRESHOLD
from edt_engine.stages.option_ranges import check_ranges
from edt_engine.statistical.keys import Floats, Integers
from edt_engine.statistical.ranker import Choices, Lesson, Ranker, probabilities, train_ranker

_RANGES = {"hidden": (0, 256), "epochs": (1, 1000), "rate": (0.001, 1), "inertia": (0.001, 100)}
_LESSON = 60  # mentions that choose in one step of training
_OFFERED = 4  # entities that get a link from each mention, for a person to choose among
_PASSED_OVER = 0.002  # the odds of a link that the base model did not offer
# How much the chance of a new entity, and of another entity, count against a link. Below 1, because
# a missing link costs as much as a wrong one, and also leaves later mentions without an antecedent.
_NEW, _OTHER = 0.6, 0.3


class Option(NamedTuple):
    """An entity that a mention may join."""

    pair: int  # the best link to it
    probability: float
    score: float


class AntecedentRanker(Stage):
    phase = Phase.CHAINS
    defaults: ClassVar[Mapping[str, Any]] = {
        "hidden": 16,  # units of the hidden layer
        "epochs": 8,
        "rate": 0.1,
        "inertia": 0.1,  # how much evidence it takes before a feature's weight moves freely
        "least_links": 30,  # with fewer decided links, the first guess stands
    }

    _ranker: Ranker | None = None

    def __init__(self, name: str, options: Mapping[str, Any], setting: Setting) -> None:
        super().__init__(name, options, setting)
        check_ranges(self, _RANGES)

    @property
    def input(self) -> Input:
        return Input.DECIDED

    def train(self, examples: Sequence[Example], progress: Progress) -> None:
        examples = [e for e in examples if e.gold.reviewed(Layer.CHAINS) and _can_link(e.draft)]
        links = sum(len(gold.entities) - len(set(gold.entities.values())) for _, gold in examples)
        if links < max(1, self.options["least_links"]):
            return
        lessons = [lesson for e in examples for lesson in _lessons(e, self._choices(e.draft)[1])]
        if lessons:
            settings = {name: self.options[name] for name in ("hidden", "epochs", "rate", "inertia")}
            self._ranker = train_ranker(lessons, **settings, progress=progress)

    def apply(self, draft: Draft) -> None:
        if not _can_link(draft) or (self._ranker is None and self.setting.has_base):
            return
        pairs, choices = self._choices(draft)
        options, _ = _decide(pairs, self._ranker.scores(choices) if self._ranker else choices.prior)
        chosen = np.array([option.pair for option in options], np.intp)
        keys = [mention.key for mention in draft.mentions]
        sides = (side[chosen].tolist() for side in (pairs.earlier, pairs.later))
        draft.links = [
            Link(
                keys[earlier],
                keys[later],
                option.score,
                _step(self.name, reason, round(option.probability, 2)),
            )
            for option, reason, earlier, later in zip(options, pairs.reasons(chosen), *sides, strict=True)
        ]

    def save(self) -> Files:
        return {"weights.npz": pack_arrays(**self._ranker.to_arrays())} if self._ranker else {}

    def load(self, files: Files) -> None:
        if files:
            self._ranker = Ranker.from_arrays(unpack_arrays(files["weights.npz"]))

    def _choices(self, draft: Draft) -> tuple[Pairs, Choices]:
        profiles = Profiles(draft, self.setting.scheme)
        if self.setting.has_base:
            pairs, prior = _from_links(draft, profiles)
        else:
            pairs = Pairs(profiles)
            prior = pairs.rule_scores()
        _, guess = _decide(pairs, prior)
        return pairs, Choices(profiles.codes(), pairs.codes(guess), pairs.earlier, pairs.later, prior)


def _can_link(draft: Draft) -> bool:
    return len(draft.mentions) > 1 and bool(draft.tokens)


@lru_cache(maxsize=4096)
def _step(stage: str, reason: str, probability: float) -> Step:
    return Step(stage, f"linked to {reason}", probability)


def _from_links(draft: Draft, profiles: Profiles) -> tuple[Pairs, Floats]:
    """The pairs, with log-odds that give back the links which the draft has."""
    numbers = {mention.key: number for number, mention in enumerate(draft.mentions)}
    given = {
        tuple(sorted((numbers[left], numbers[right]))): step.confidence if step and step.confidence else score
        for left, right, score, step in draft.links
    }
    earlier, later = np.array(list(given), np.intp).reshape(-1, 2).T
    shares, count = np.array(list(given.values())), profiles.count
    pairs = Pairs(profiles, (earlier, later))
    odds = np.full(len(pairs.later), _PASSED_OVER)
    odds[np.searchsorted(pairs.later * count + pairs.earlier, later * count + earlier)] += shares
    return pairs, np.log(odds / np.maximum(1 - np.bincount(later, shares, count), 0.02)[pairs.later])


def _decide(pairs: Pairs, scores: Floats) -> tuple[list[Option], Integers]:
    """Reading on, each mention joins the entity whose mentions are likeliest together, or starts one.

    Also gives the first mention of each mention's entity.
    """
    shares, count = probabilities(scores, pairs.later), pairs.profiles.count
    linked = np.bincount(pairs.later, shares, count).tolist()
    kept = np.flatnonzero(shares > 0.01)
    kept = kept[np.lexsort((-shares[kept], pairs.later[kept]))]
    edges = np.searchsorted(pairs.later[kept], np.arange(count + 1)).tolist()
    candidates = list(zip(kept.tolist(), pairs.earlier[kept].tolist(), shares[kept].tolist(), strict=True))
    entity = list(range(count))
    options = []
    for later in range(count):
        totals: dict[int, float] = {}
        best: dict[int, int] = {}
        for pair, earlier, share in candidates[edges[later] : edges[later + 1]]:
            totals[entity[earlier]] = totals.get(entity[earlier], 0) + share
            best.setdefault(entity[earlier], pair)
        for rank, first in enumerate(sorted(totals, key=totals.__getitem__, reverse=True)[:_OFFERED]):
            share = totals[first]
            score = share / (share + _NEW * (1 - linked[later]) + _OTHER * (linked[later] - share))
            if rank:
                score = min(score, 0.99 * LINK_THRESHOLD)
            elif score >= LINK_THRESHOLD:
                entity[later] = first
            options.append(Option(best[first], share, min(score, 1.0)))
    return options, np.array(entity)


def _lessons(example: Example, choices: Choices) -> Iterator[Lesson]:
    """Only mentions whose links were reviewed choose, and only among those whose entity is known."""
    (draft, gold), earlier, later = example, choices.earlier, choices.later
    mentions = draft.mentions
    reviewed = np.array([not m.suggested and gold.review.covers(Layer.CHAINS, *m.span) for m in mentions])
    numbers = {entity: number for number, entity in enumerate(dict.fromkeys(gold.entities.values()))}
    entity = np.array([numbers.get(gold.entities.get(m.key, ""), -1 - i) for i, m in enumerate(mentions)])
    right = entity[earlier] == entity[later]
    alone = np.bincount(later, right, len(mentions)) == 0
    usable = reviewed[later] & (reviewed | (entity >= 0))[earlier]
    for start in range(0, len(mentions), _LESSON):
        low, high = np.searchsorted(later, (start, start + _LESSON))
        kept = low + np.flatnonzero(usable[low:high])
        if len(kept):
            items, places = np.unique(np.stack([earlier[kept], later[kept]]), return_inverse=True)
            codes = choices.item_codes[:, items], choices.pair_codes[:, kept]
            yield Lesson(
                Choices(*codes, places[0], places[1], choices.prior[kept]), right[kept], alone[items]
            )
