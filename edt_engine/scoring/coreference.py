"""Scores of chains. Each needs only the chains' sizes and how many mentions each two chains share."""

from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from statistics import fmean

from edt_engine.scoring.assignment import Pair, best_pairs
from edt_engine.scoring.results import PRF, Tally

CHAIN_SCORES = ("muc", "bcub", "ceafm", "ceafe", "blanc", "lea")
CONLL_PARTS = ("muc", "bcub", "ceafe")


@dataclass(frozen=True)
class Overlap:
    """Two sets of chains, by number."""

    gold: Counter[int]  # the size of each chain
    system: Counter[int]
    shared: Counter[Pair]

    def without_singletons(self) -> "Overlap":
        gold = Counter({chain: size for chain, size in self.gold.items() if size > 1})
        system = Counter({chain: size for chain, size in self.system.items() if size > 1})
        shared = Counter({(g, s): n for (g, s), n in self.shared.items() if g in gold and s in system})
        return Overlap(gold, system, shared)

    def link_edits(self) -> int:
        """The joins and splits that turn the system's chains into the gold's."""
        missing = self.gold.total() - self.shared.total()
        joins = len(self.shared) + missing - len(self.gold)
        splits = len(self.shared) - len({system for _, system in self.shared})
        return joins + splits


class ChainScores:
    """Sums the named scores over documents."""

    def __init__(self, names: Collection[str] = CHAIN_SCORES) -> None:
        self._tallies = {name: Tally() for name in CHAIN_SCORES if name in names}
        self._apart = Tally()  # BLANC's second half: pairs of mentions in different chains

    def add(self, overlap: Overlap) -> None:
        for name, tally in self._tallies.items():
            _MEASURES[name](overlap, tally)
        if "blanc" in self._tallies:
            _pairs_apart(overlap, self._apart)

    def results(self) -> dict[str, PRF]:
        results = {name: tally.prf() for name, tally in self._tallies.items()}
        if "blanc" in results:
            # A kind of pair that the gold has none of is left out of the mean.
            halves = [half for half in (results["blanc"], self._apart.prf()) if half.gold] or [PRF(0, 0, 0)]
            results["blanc"] = PRF(
                fmean(half.p for half in halves),
                fmean(half.r for half in halves),
                fmean(half.f for half in halves),
            )
        return results

    def conll(self) -> float:
        return fmean(self._tallies[name].prf().f for name in CONLL_PARTS)


def _pairs(sizes: Iterable[int]) -> int:
    return sum(size * (size - 1) // 2 for size in sizes)


def _muc(o: Overlap, tally: Tally) -> None:
    links = o.shared.total() - len(o.shared)
    tally.add(links, o.gold.total() - len(o.gold), o.system.total() - len(o.system))


def _b_cubed(o: Overlap, tally: Tally) -> None:
    recalled = sum(n * n / o.gold[g] for (g, _), n in o.shared.items())
    precise = sum(n * n / o.system[s] for (_, s), n in o.shared.items())
    tally.add(recalled, o.gold.total(), o.system.total(), precise)


def _ceaf_mentions(o: Overlap, tally: Tally) -> None:
    tally.add(sum(o.shared[pair] for pair in best_pairs(o.shared)), o.gold.total(), o.system.total())


def _ceaf_entities(o: Overlap, tally: Tally) -> None:
    likeness = {(g, s): 2 * n / (o.gold[g] + o.system[s]) for (g, s), n in o.shared.items()}
    tally.add(sum(likeness[pair] for pair in best_pairs(likeness)), len(o.gold), len(o.system))


def _pairs_together(o: Overlap, tally: Tally) -> None:
    tally.add(_pairs(o.shared.values()), _pairs(o.gold.values()), _pairs(o.system.values()))


def _pairs_apart(o: Overlap, tally: Tally) -> None:
    by_gold: Counter[int] = Counter()
    by_system: Counter[int] = Counter()
    for (g, s), n in o.shared.items():
        by_gold[g] += n
        by_system[s] += n
    together = _pairs(by_gold.values()) + _pairs(by_system.values()) - _pairs(o.shared.values())
    tally.add(
        _pairs([o.shared.total()]) - together,
        _pairs([o.gold.total()]) - _pairs(o.gold.values()),
        _pairs([o.system.total()]) - _pairs(o.system.values()),
    )


def _lea(o: Overlap, tally: Tally) -> None:
    recalled = precise = 0.0
    for (g, s), n in o.shared.items():
        if n > 1:
            recalled += n * (n - 1) / (o.gold[g] - 1)
            precise += n * (n - 1) / (o.system[s] - 1)
        elif o.gold[g] == o.system[s] == 1:
            # A singleton has one link, to itself, which only another singleton shares.
            recalled += 1
            precise += 1
    tally.add(recalled, o.gold.total(), o.system.total(), precise)


_MEASURES = {
    "muc": _muc,
    "bcub": _b_cubed,
    "ceafm": _ceaf_mentions,
    "ceafe": _ceaf_entities,
    "blanc": _pairs_together,
    "lea": _lea,
}
