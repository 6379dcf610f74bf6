"""The best one-to-one pairing, for CEAF and the ACE value."""

from collections.abc import Mapping
from heapq import heappop, heappush

Pair = tuple[int, int]


def best_pairs(gains: Mapping[Pair, float]) -> list[Pair]:
    """The (row, column) pairs, no two in one row or column, whose gains have the largest sum.

    This is the Hungarian method on the listed pairs alone. A search stays within its connected
    component and stops at the first free column, so a book-length document needs no matrix of
    entities by entities. Rows and columns are not negative.
    """
    edges: dict[int, list[tuple[int, float]]] = {}
    for (row, column), gain in gains.items():
        if gain > 0:
            # The column ~row is the row's own: to take it is to stay unpaired.
            edges.setdefault(row, [(~row, 0.0)]).append((column, gain))
    prices: dict[int, float] = {}
    holders: dict[int, tuple[int, float]] = {}  # column: the row that has it, and that pair's gain
    for row in edges:
        _add_row(row, edges, prices, holders)
    return [(row, column) for column, (row, _) in holders.items() if column >= 0]


def _add_row(
    row: int,
    edges: Mapping[int, list[tuple[int, float]]],
    prices: dict[int, float],
    holders: dict[int, tuple[int, float]],
) -> None:
    """Give `row` a column, along the cheapest path of rows that each move to another."""
    queue: list[tuple[float, bool, int, int, float, int | None]] = []
    costs: dict[int, float] = {}
    moves: dict[int, tuple[int, float, int | None]] = {}  # column: who takes it, the gain, what they leave
    base, left = 0.0, None
    while True:
        for column, gain in edges[row]:
            if column not in costs:
                cost = base + prices.get(column, 0.0) - gain
                heappush(queue, (cost, column in holders, column, row, gain, left))
        cost, held, column, row, gain, left = heappop(queue)
        while column in costs:
            cost, held, column, row, gain, left = heappop(queue)
        costs[column] = cost
        moves[column] = row, gain, left
        if not held:
            break
        row, gain = holders[column]
        base, left = cost + gain - prices.get(column, 0.0), column
    for reached, its_cost in costs.items():
        prices[reached] = prices.get(reached, 0.0) + cost - its_cost
    left = column
    while left is not None:
        row, gain, before = moves[left]
        holders[left] = row, gain
        left = before
