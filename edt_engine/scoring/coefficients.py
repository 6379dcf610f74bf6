"""Agreement beyond chance, from counts of how two annotators labelled the same items."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable
from statistics import fmean

Annotators = tuple[str, str]


class Judgements:
    """For each two annotators, how often one gave this label where the other gave that."""

    def __init__(self) -> None:
        self._tables: dict[Annotators, Counter[tuple[Hashable, Hashable, int]]] = defaultdict(Counter)

    def add(self, pair: Annotators, one: Hashable, other: Hashable, judges: int, items: int) -> None:
        """`judges` is how many annotators in all labelled these items."""
        if items:
            self._tables[pair][one, other, judges] += items

    def items(self, pair: Annotators | None) -> int:
        if pair:
            return self._tables[pair].total()
        counts = (cell for table in self._tables.values() for cell in table.items())
        return round(sum(2 * n / (judges * (judges - 1)) for (_, _, judges), n in counts))

    def kappa(self, pair: Annotators | None) -> float | None:
        """Cohen's kappa of a pair, or the mean over all pairs. None where chance alone would agree always."""
        if pair is None:
            kappas = [kappa for each in list(self._tables) if (kappa := self.kappa(each)) is not None]
            return fmean(kappas) if kappas else None
        first: Counter[Hashable] = Counter()
        second: Counter[Hashable] = Counter()
        agreed = 0
        for (one, other, _), n in self._tables[pair].items():
            first[one] += n
            second[other] += n
            agreed += n * (one == other)
        total = first.total()
        chance = sum(n * second[label] for label, n in first.items())
        return (total * agreed - chance) / (total * total - chance) if chance < total * total else None

    def alpha(self, pair: Annotators | None) -> float | None:
        """Krippendorff's alpha for nominal labels. Over all annotators, an item may lack some of them."""
        if pair:
            return _alpha((one, other, n) for (one, other, _), n in self._tables[pair].items())
        counts = (cell for table in self._tables.values() for cell in table.items())
        return _alpha((one, other, n / (judges - 1)) for (one, other, judges), n in counts)


def _alpha(coincidences: Iterable[tuple[Hashable, Hashable, float]]) -> float | None:
    uses: dict[Hashable, float] = defaultdict(float)
    disagreed = 0.0
    for one, other, weight in coincidences:
        uses[one] += weight
        uses[other] += weight
        disagreed += 2 * weight * (one != other)
    if len(uses) < 2:
        return None
    total = sum(uses.values())
    return 1 - disagreed * (total - 1) / sum(n * (total - n) for n in uses.values())
