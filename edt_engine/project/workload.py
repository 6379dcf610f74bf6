"""How much correcting the suggestions have needed, from the counts in the edit log."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from edt_engine.project.project import Project
from edt_engine.project.tally import NOTHING, UNTYPED, Tally

_POINTS = 30  # that a curve has at most
_LEAST_STRETCH = 200  # characters; the rate over less text is only noise


class Stretch(NamedTuple):
    """Some reviewed text, with the work that was done while it was reviewed."""

    until: int  # the characters reviewed by its end
    characters: int
    corrections: int
    accepted: int  # suggestions that were taken as they were
    judged: int  # all suggestions that were decided

    @property
    def rate(self) -> float:
        """Corrections in 1,000 characters."""
        return 1000 * self.corrections / self.characters

    @property
    def accepted_share(self) -> float | None:
        return 100 * self.accepted / self.judged if self.judged else None


class TypeScore(NamedTuple):
    type: str
    precision: float
    recall: float
    f: float


@dataclass
class Workload:
    stretches: list[Stretch] = field(default_factory=list)  # the earliest first
    # By suggested and decided type, with NOTHING for no mention.
    confusion: Counter[tuple[str, str]] = field(default_factory=Counter)

    @property
    def types(self) -> list[str]:
        """The commonest first."""
        counts: Counter[str] = Counter()
        for pair, count in self.confusion.items():
            counts.update(dict.fromkeys(pair, count))
        return [type for type, _ in counts.most_common() if type != NOTHING]

    def scores(self) -> list[TypeScore]:
        """Of the suggestions as the annotator met them, from 0 to 100."""
        scores = []
        for type in self.types:
            right = 100 * self.confusion[type, type]
            suggested, decided = (
                sum(n for pair, n in self.confusion.items() if pair[i] == type) for i in (0, 1)
            )
            f = 2 * right / (suggested + decided)
            scores.append(TypeScore(type, right / max(suggested, 1), right / max(decided, 1), f))
        return scores


def workload(project: Project) -> Workload:
    """Of the annotator's edits that are not undone, under the types that the scheme has now."""
    tallies = [tally for _, tally in project.store.log.tallies(project.annotator)]
    result, scheme = Workload(_stretches(tallies)), project.scheme

    def renamed(type: str) -> str:
        return type if type in (NOTHING, UNTYPED, *scheme.type_names) else scheme.type_map.get(type) or type

    for tally in tallies:
        for suggested, decided, count in _types(tally):
            result.confusion[renamed(suggested), renamed(decided)] += count
    return result


def _types(tally: Tally) -> Iterable[tuple[str, str, int]]:
    return ((old, new, count) for old, row in tally.get("types", {}).items() for new, count in row.items())


def _stretches(tallies: list[Tally]) -> list[Stretch]:
    """Corrections count towards the text that is accepted next, so the latest may wait for theirs."""
    size = max(_LEAST_STRETCH, sum(tally.get("reviewed", 0) for tally in tallies) // _POINTS)
    parts, pending = [Counter[str]()], Counter[str]()
    for tally in tallies:
        pending["corrections"] += sum(tally.get("corrections", {}).values())
        pending["accepted"] += tally.get("accepted", 0)
        pending["judged"] += sum(count for suggested, _, count in _types(tally) if suggested != NOTHING)
        pending["characters"] += tally.get("reviewed", 0)
        if pending["characters"] > 0:
            if parts[-1]["characters"] >= size:
                parts.append(Counter())
            parts[-1].update(pending)
            pending.clear()
    if len(parts) > 1 and parts[-1]["characters"] < size / 2:
        last = parts.pop()
        parts[-1].update(last)
    stretches: list[Stretch] = []
    for part in filter(None, parts):
        until = part["characters"] + (stretches[-1].until if stretches else 0)
        stretches.append(Stretch(until, *(part[name] for name in Stretch._fields[1:])))
    return stretches
