"""Beam search through the Bell tree, whose leaves are all the ways to part some mentions into entities."""

from collections.abc import Collection, Mapping, Sequence
from heapq import nsmallest
from math import log
from typing import NamedTuple

import numpy as np

from edt_engine.statistical.keys import Integers

_NEVER = 1e-12


class Choice(NamedTuple):
    """What one mention did: link to the entity of `antecedent`, or start one if that is None."""

    antecedent: int | None
    probability: float


class _Path(NamedTuple):
    choice: Choice
    before: "_Path | None"


class _Hypothesis(NamedTuple):
    cost: float  # -log of the product of its choices' probabilities
    entities: Integers  # for each mention so far, the first mention of its entity
    path: _Path | None


def search(
    links: Sequence[Sequence[tuple[int, float]]],
    width: int,
    apart: Mapping[int, Collection[int]] | None = None,
) -> list[Choice]:
    """The best choices that a beam of `width` finds; 1 is greedy.

    `links[k]` holds (earlier mention, probability that k corefers with it). Linking to an entity is as
    likely as the best link to a member, and starting one as likely as the best open link is not.
    An entity is closed to k if it holds one of the earlier mentions `apart[k]`.
    """
    beam = [_Hypothesis(0.0, np.zeros(len(links), np.intp), None)]
    for mention, candidates in enumerate(links):
        ranked = sorted(candidates, key=lambda link: (-link[1], -link[0]))
        options = [
            (hypothesis.cost - log(max(choice.probability, _NEVER)), parent, choice)
            for parent, hypothesis in enumerate(beam)
            for choice in _choices(hypothesis.entities, ranked, (apart or {}).get(mention, ()), width)
        ]
        children, continued = [], set()
        for cost, parent, choice in nsmallest(width, options, key=lambda option: option[0]):
            # Most hypotheses have one child, which can take over the array.
            entities = beam[parent].entities.copy() if parent in continued else beam[parent].entities
            continued.add(parent)
            entities[mention] = mention if choice.antecedent is None else entities[choice.antecedent]
            children.append(_Hypothesis(cost, entities, _Path(choice, beam[parent].path)))
        beam = children
    choices, path = [], beam[0].path
    while path is not None:
        choices.append(path.choice)
        path = path.before
    return choices[::-1]


def _choices(
    entities: Integers, ranked: Sequence[tuple[int, float]], apart: Collection[int], width: int
) -> list[Choice]:
    taken = {entities[other] for other in apart}
    choices: list[Choice] = []
    for antecedent, probability in ranked:
        if entities[antecedent] not in taken:
            taken.add(entities[antecedent])
            choices.append(Choice(antecedent, probability))
            if len(choices) == width:
                break
    return [Choice(None, 1 - choices[0].probability if choices else 1.0), *choices]
