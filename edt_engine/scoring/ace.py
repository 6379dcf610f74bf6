"""The ACE value of entities, as NIST's scorers of 2005, 2007 and 2008 compute it."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from edt_engine.document import Document, Entity
from edt_engine.scoring.ace_weights import AceWeights
from edt_engine.scoring.assignment import Pair, best_pairs
from edt_engine.scoring.results import percent

EDITIONS = ("ace05", "ace07", "ace08")
# Entities of no worth must still be mapped, or the system's would count as false alarms.
_LEAST_WORTH = 1e-8
_TIE_BREAK = 1e-10


class _Head(NamedTuple):
    start: int
    end: int
    entity: int
    weight: float
    level: str | None
    role: str | None
    metonymic: bool


class _Entity(NamedTuple):
    type: str | None
    subtype: str | None
    kind: str  # ACE's class
    type_weight: float
    class_weight: float
    total: float  # the summed weight of its mentions
    best: float  # the weight of its best mention
    best_literal: float  # the same, where a metonymic name counts as a nominal

    @property
    def base(self) -> float:
        return self.type_weight * self.class_weight


class AceValues:
    """Sums the named editions of the value over documents. Without `typed`, types are not compared."""

    def __init__(self, editions: Collection[str], weights: AceWeights, *, typed: bool) -> None:
        self._weights = weights
        self._typed = typed
        self._earned = {edition: 0.0 for edition in EDITIONS if edition in editions}
        self._worth = dict(self._earned)

    def add(self, gold: Document, system: Document) -> None:
        comparison = _Comparison(gold, system, self._weights, self._typed)
        for edition in self._earned:
            self._earned[edition] += comparison.earned(edition)
            self._worth[edition] += comparison.worth(edition)

    def results(self) -> dict[str, float]:
        """An edition is left out if the gold is worth nothing."""
        return {
            edition: percent(earned, self._worth[edition])
            for edition, earned in self._earned.items()
            if self._worth[edition] > 1e-4
        }


class _Comparison:
    def __init__(self, gold: Document, system: Document, weights: AceWeights, typed: bool) -> None:
        self.weights = weights
        self.by_level = weights.weighting == "level"
        self.gold, self.gold_heads = _entities(gold, weights, typed)
        self.system, self.system_heads = _entities(system, weights, typed)
        # For each two entities that may map: the value of each two of their mentions that may pair.
        self.candidates: dict[Pair, dict[Pair, float]] = defaultdict(dict)
        known = set()
        for g, s in _overlapping(self.gold_heads, self.system_heads, weights.least_overlap):
            one, other = self.gold_heads[g], self.system_heads[s]
            self.candidates[one.entity, other.entity][g, s] = self._mention_value(one, other)
            known.add(s)
        self.unknown = [0.0] * len(self.system)  # the weight of each entity's mentions that pair with none
        for s, head in enumerate(self.system_heads):
            if s not in known:
                self.unknown[head.entity] += head.weight

    def worth(self, edition: str) -> float:
        return sum(e.base * (_level(e, edition) if self.by_level else e.total) for e in self.gold)

    def earned(self, edition: str) -> float:
        gains = {pair: self._gain(pair, edition, self.by_level) for pair in self.candidates}
        choice = gains
        if edition == "ace08":
            # NIST's script settles ties by chance. Here the better final score does.
            choice = {pair: self._gain(pair, edition, False) + _TIE_BREAK * gains[pair] for pair in gains}
        mapped = best_pairs(choice) + _forced(choice)
        unmapped = sum(self._unmapped(s, edition, self.by_level) for s in range(len(self.system)))
        return unmapped + sum(gains[pair] for pair in mapped)

    def _unmapped(self, s: int, edition: str, by_level: bool) -> float:
        entity, fine = self.system[s], self.weights.false_alarm
        false = fine * self.unknown[s] if edition == "ace05" else entity.total
        return -fine * entity.base * _scale(entity, edition, by_level) * false

    def _gain(self, pair: Pair, edition: str, by_level: bool) -> float:
        """What mapping two entities adds, over leaving the system's unmapped."""
        gold, system = self.gold[pair[0]], self.system[pair[1]]
        values, fine = self.candidates[pair], self.weights.false_alarm
        agreement = self._entity_value(gold, system, edition)
        if edition == "ace05":
            scale = min(gold.best, system.best) / gold.total if by_level else 1
            mapped = agreement * scale * (_best_sum(values) - fine * self.unknown[pair[1]])
            return mapped - self._unmapped(pair[1], edition, by_level)
        earns = agreement * _scale(gold, edition, by_level)
        saves = fine * system.base * _scale(system, edition, by_level)
        heads = self.system_heads
        return _best_sum(
            {(g, s): earns * value + saves * heads[s].weight for (g, s), value in values.items()}
        )

    def _entity_value(self, gold: _Entity, system: _Entity, edition: str) -> float:
        value = min(gold.base, system.base)
        if edition == "ace08":
            value = min(gold.type_weight, system.type_weight) * min(gold.class_weight, system.class_weight)
        if gold.type != system.type:
            value *= self.weights.wrong_type
        # Subtypes belong to types, so a wrong type means a wrong subtype even where the gold names none.
        if gold.subtype != system.subtype if gold.subtype else gold.type != system.type:
            value *= self.weights.wrong_subtype
        if gold.kind != system.kind:
            value *= self.weights.wrong_class
        return value

    def _mention_value(self, gold: _Head, system: _Head) -> float:
        value = min(gold.weight, system.weight)
        if gold.level != system.level:
            value *= self.weights.wrong_level
        if gold.role != system.role:
            value *= self.weights.wrong_role
        if gold.metonymic != system.metonymic:
            value *= self.weights.wrong_metonymy
        return value


def _level(entity: _Entity, edition: str) -> float:
    return entity.best_literal if edition == "ace08" else entity.best


def _scale(entity: _Entity, edition: str, by_level: bool) -> float:
    return _level(entity, edition) / entity.total if by_level else 1


def _best_sum(values: Mapping[Pair, float]) -> float:
    if len({g for g, _ in values}) == len({s for _, s in values}) == len(values):
        return sum(values.values())
    return sum(values[pair] for pair in best_pairs(values))


def _forced(gains: Mapping[Pair, float]) -> list[Pair]:
    """NIST's scripts map a gold entity that has no rival for its candidates even at a loss."""
    suitors = Counter(s for _, s in gains)
    options: dict[int, list[Pair]] = defaultdict(list)
    for pair in gains:
        options[pair[0]].append(pair)
    unrivalled = (pairs for pairs in options.values() if all(suitors[s] == 1 for _, s in pairs))
    best = (max(pairs, key=gains.__getitem__) for pairs in unrivalled)
    return [pair for pair in best if gains[pair] <= 0]


def _overlapping(gold: Sequence[_Head], system: Sequence[_Head], least: float) -> Iterator[Pair]:
    """Sweep along the text, comparing each head with the other side's that are still open."""
    sides = (gold, system)
    open_heads: list[list[int]] = [[], []]
    starts = sorted((head.start, side, index) for side in (0, 1) for index, head in enumerate(sides[side]))
    for start, side, index in starts:
        end, others = sides[side][index].end, sides[1 - side]
        open_heads[1 - side] = [other for other in open_heads[1 - side] if others[other].end >= start]
        for other in open_heads[1 - side]:
            shared = min(end, others[other].end) - start
            longer = max(end - start, others[other].end - others[other].start)
            if longer == 0 or (shared > 0 and shared / longer >= least):
                yield (other, index) if side else (index, other)
        open_heads[side].append(index)


def _entities(document: Document, weights: AceWeights, typed: bool) -> tuple[list[_Entity], list[_Head]]:
    entities: list[_Entity] = []
    all_heads: list[_Head] = []
    nominal = weights.levels.get("NOM", weights.other_level)
    for number, entity in enumerate(document.entities):
        type = entity.type if typed else None
        heads = [
            _Head(
                m.start,
                m.end,
                number,
                max(weights.levels.get(m.level or "", weights.other_level), _LEAST_WORTH),
                m.level,
                (_attribute(m.attributes, "role") or type) if typed else None,
                (_attribute(m.attributes, "metonymy") or "").lower() == "true",
            )
            for m in entity.mentions
        ]
        kind = _class(entity)
        entities.append(
            _Entity(
                type,
                _attribute(entity.info.attributes, "subtype"),
                kind,
                max(weights.types.get(type or "", 1), _LEAST_WORTH),
                max(weights.classes.get(kind, 1), _LEAST_WORTH),
                sum(head.weight for head in heads),
                max(head.weight for head in heads),
                max(nominal if head.metonymic and head.level == "NAM" else head.weight for head in heads),
            )
        )
        all_heads += heads
    return entities, all_heads


def _class(entity: Entity) -> str:
    generic = all(mention.generic for mention in entity.mentions)
    return _attribute(entity.info.attributes, "class") or ("GEN" if generic else "SPC")


def _attribute(attributes: Mapping[str, Any], name: str) -> str | None:
    value = attributes and (attributes.get(name) or attributes.get(name.upper()))
    return str(value) if value else None
