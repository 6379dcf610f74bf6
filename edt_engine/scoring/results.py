"""Scores as values. All run from 0 to 100."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any


def percent(part: float, whole: float) -> float:
    """Rounded just enough that the noise of long sums cannot lift a perfect score above 100."""
    return round(100 * part / whole, 9) if whole else 0.0


@dataclass(frozen=True)
class PRF:
    """Precision, recall and F. `gold` and `system` are the totals that recall and precision divide by."""

    p: float
    r: float
    f: float
    gold: float = 0
    system: float = 0

    def to_json(self) -> dict[str, float]:
        return {"p": self.p, "r": self.r, "f": self.f}


@dataclass
class Tally:
    """The two fractions of a score, which are summed over documents before dividing."""

    recalled: float = 0
    gold: float = 0
    precise: float = 0
    system: float = 0

    def add(self, right: float, gold: float, system: float, precise: float | None = None) -> None:
        """`precise` is for scores whose precision and recall have different numerators."""
        self.recalled += right
        self.gold += gold
        self.precise += right if precise is None else precise
        self.system += system

    def prf(self) -> PRF:
        p, r = percent(self.precise, self.system), percent(self.recalled, self.gold)
        return PRF(p, r, 2 * p * r / (p + r) if p + r else 0.0, self.gold, self.system)


@dataclass(frozen=True)
class Scores:
    """A score is None where the gold lacks its layer, or where it was not asked for."""

    tokens: PRF | None = None
    pos: PRF | None = None
    mentions: PRF | None = None
    spans: PRF | None = None  # mentions, whatever their type and level
    muc: PRF | None = None
    bcub: PRF | None = None
    ceafm: PRF | None = None
    ceafe: PRF | None = None
    blanc: PRF | None = None
    lea: PRF | None = None
    conll: float | None = None
    ace05: float | None = None
    ace07: float | None = None
    ace08: float | None = None
    work_left: float | None = None
    edits: int | None = None  # work left is `edits` as a share of `edits_from_blank`
    edits_from_blank: int | None = None
    by_type: Mapping[str, PRF] = field(default_factory=dict)  # the mention score of each label
    by_level: Mapping[str, PRF] = field(default_factory=dict)
    documents: int = 0
    warnings: tuple[str, ...] = ()

    def to_json(self) -> dict[str, Any]:
        values = {name: v.to_json() if isinstance(v, PRF) else v for name, v in vars(self).items()}
        for name, breakdown in (("by_type", self.by_type), ("by_level", self.by_level)):
            values[name] = {label: dict(vars(prf)) for label, prf in breakdown.items()}
        return values | {"warnings": list(self.warnings)}
