"""Lists of names, and where they stand in a text."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping

from edt_engine.stages.positions import Positions

Names = Counter[tuple[str, str]]  # how often each name had each label


class NameList:
    """A name is the plain forms of its units run together, so it matches however the text was cut."""

    def __init__(self, labels: Mapping[str, str]) -> None:
        self.labels = labels
        self._names = sorted(labels)

    @classmethod
    def by_majority(cls, names: Names) -> "NameList":
        ranked = sorted(names, key=lambda entry: (names[entry], entry))
        return cls(dict(ranked))

    def longest(self, positions: Positions, start: int) -> tuple[int, str]:
        """The end and the label of the longest name that starts at a position; else `start`."""
        found, name, at = (start, ""), "", 0
        for end in range(start, positions.limits[start]):
            name += positions.forms[end]
            at = bisect_left(self._names, name, at)
            if at == len(self._names) or not self._names[at].startswith(name):
                break
            if self._names[at] == name:
                found = end + 1, self.labels[name]
        return found


def matches(positions: Positions, *lists: NameList) -> Iterator[tuple[int, int, str]]:
    """Forward maximum matching. The first list gives the label where two hold one name."""
    start = 0
    while start < len(positions):
        end, label = max((names.longest(positions, start) for names in lists), key=lambda found: found[0])
        if end > start:
            yield start, end, label
        start = max(end, start + 1)


def count_names(positions: Positions, spans: Iterable[tuple[int, int, str]]) -> Names:
    return Counter(("".join(positions.forms[start:end]), label) for start, end, label in spans if start < end)
