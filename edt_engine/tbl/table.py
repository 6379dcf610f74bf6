"""What rules can see of each position."""

from collections.abc import Callable, Sequence
from functools import cache
from itertools import accumulate, chain, pairwise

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
        self.column = cache(column)

    @classmethod
    def joined(cls, tables: Sequence["Table"]) -> "Table":
        return cls(
            [size for table in tables for size in table.group_sizes],
            lambda name: list(chain.from_iterable(table.column(name) for table in tables)),
        )

    def values(self, feature: Feature) -> Column:
        column, offset = self.column(feature.column), feature.offset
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
