"""What rules can see of each position."""

from collections.abc import Callable, Iterable, Sequence
from itertools import accumulate, pairwise

from edt_engine.tbl.coded import Coded
from edt_engine.tbl.templates import Feature

# What a feature reads beyond the end of a group. Rules can test for it.
EDGE = ""

# A value for each position. No rule matches None.
Column = Sequence[str | None]


class Table:
    """Positions in groups, such as words in sentences. An offset never reaches into another group.

    A column is worked out when it is first needed.
    """

    def __init__(self, group_sizes: Sequence[int], column: Callable[[str], Column]) -> None:
        self.group_sizes = group_sizes
        self.size = sum(group_sizes)
        self._make = column
        self._columns: dict[str, Column] = {}

    @classmethod
    def joined(cls, tables: Sequence["Table"]) -> "Table":
        return cls(
            [size for table in tables for size in table.group_sizes],
            lambda name: Coded.joined(table.column(name) for table in tables),
        )

    def column(self, name: str) -> Column:
        if name not in self._columns:
            self._columns[name] = self._make(name)
        return self._columns[name]

    def compacted(self, names: Iterable[str]) -> "Table":
        """These columns alone, as arrays, and without what they were made from."""
        columns = {name: Coded.of(self.column(name)) for name in names}
        self._columns.update(columns)
        return Table(self.group_sizes, columns.__getitem__)

    def values(self, feature: Feature) -> Column:
        column, offset = self.column(feature.column), feature.offset
        if isinstance(column, Coded):
            column = list(column)
        if not offset:
            return column
        values: list[str | None] = []
        for start, end in pairwise(accumulate(self.group_sizes, initial=0)):
            outside = [EDGE] * min(abs(offset), end - start)
            if offset > 0:
                values += column[start + offset : end]
                values += outside
            else:
                values += outside
                values += column[start : end - len(outside)]
        return values
