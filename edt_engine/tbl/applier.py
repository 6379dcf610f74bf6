"""Applies rules in order, and records which changed what."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cache
from itertools import compress, repeat

from edt_engine.tbl.rules import ANY, NO_LISTS, Rule, WordLists
from edt_engine.tbl.table import EDGE, Table
from edt_engine.tbl.templates import TAG, Feature


class Applier:
    """Looks each position up once for each template, so the time hardly grows with the number of rules."""

    def __init__(self, rules: Sequence[Rule], lists: WordLists = NO_LISTS) -> None:
        self.rules = rules
        self.lists = {name: lists.get(name, frozenset()) for rule in rules for _, name in rule.among}
        # Features that never change > their values > the numbers of the rules that ask for them.
        self._index: dict[tuple[Feature, ...], dict[object, list[int]]] = {}
        self._tag_tests: list[list[tuple[int, str]]] = []
        for number, rule in enumerate(rules):
            steady = {feature: value for feature, value in rule.conditions if feature.column != TAG}
            values = tuple(steady.values())
            by_values = self._index.setdefault(tuple(steady), {})
            by_values.setdefault(values[0] if len(values) == 1 else values, []).append(number)
            self._tag_tests.append([(f.offset, value) for f, value in rule.conditions if f.column == TAG])

    def apply(self, table: Table, tags: list[str]) -> dict[int, list[int]]:
        """Change `tags` in place. Gives, for each changed position, the numbers of the rules that acted.

        A rule finds all its positions before it changes any.
        """
        groups = [group for group, size in enumerate(table.group_sizes) for _ in range(size)]
        changes: dict[int, list[int]] = {}
        for number, candidates in sorted(self._candidates(table).items()):
            rule = self.rules[number]
            old = rule.old
            if old == ANY:
                positions = [position for position in candidates if tags[position] != rule.new]
            else:
                positions = [position for position in candidates if tags[position] == old]
            for feature, name in rule.among:
                values = table.values(feature)
                positions = [position for position in positions if values[position] in self.lists[name]]
            for offset, value in self._tag_tests[number]:
                positions = [
                    position
                    for position in positions
                    if (
                        tags[other]
                        if 0 <= (other := position + offset) < table.size
                        and groups[other] == groups[position]
                        else EDGE
                    )
                    == value
                ]
            for position in positions:
                tags[position] = rule.new
                changes.setdefault(position, []).append(number)
        return changes

    def _candidates(self, table: Table) -> dict[int, list[int]]:
        values = cache(table.values)
        candidates: dict[int, list[int]] = {}
        for features, by_values in self._index.items():
            columns = [values(feature) for feature in features]
            keys: Iterable[object] = repeat((), table.size)
            if columns:
                keys = columns[0] if len(columns) == 1 else zip(*columns, strict=True)
            found = list(map(by_values.get, keys))
            # Rules with the same values share one list, which the first of them stands for.
            by_first: dict[int, list[int]] = defaultdict(list)
            for position, numbers in compress(enumerate(found), found):
                by_first[numbers[0]].append(position)  # type: ignore[index]
            for positions in by_first.values():
                candidates.update(dict.fromkeys(found[positions[0]] or (), positions))
        return candidates
