"""The greedy learner, with incremental counts.

For each template, the values that it reads at a position and the position's current tag make one *row*.
A table counts the right answers of the positions in each row, so the gain of every possible rule can be
read off it. Applying a rule moves only the changed positions and their neighbours to other rows.
"""

import heapq
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from edt_engine.errors import EdtError
from edt_engine.tbl.rules import Rule
from edt_engine.tbl.table import EDGE, Table
from edt_engine.tbl.templates import TAG, Feature, Template

Ints = NDArray[np.int64]
T = TypeVar("T", bound=Hashable)

_LARGEST_KEY = 2**62
_CHUNK = 50_000  # rows rated at once, which bounds the memory


@dataclass(frozen=True)
class Truth:
    """For each position, the tags that are right there, or None to mask it.

    A `lone` position was picked for being wrong, so it is no fair sample: only specific templates count it.
    """

    right: Sequence[frozenset[str] | None]
    lone: Sequence[int] | NDArray[np.integer] = ()


def learn(
    table: Table,
    tags: Sequence[str],
    truth: Truth,
    templates: Sequence[Template],
    *,
    order: Callable[[str], tuple[object, ...] | str] = str,
) -> Iterator[Rule]:
    """Yield the best rule, apply it, and go on while any rule's gain reaches its template's threshold.

    Ties go to the earlier template, then to the values that occur first in their columns, then to
    the tags that are first in `order`.
    """
    if not templates or all(right is None for right in truth.right):
        return
    names = sorted({*tags, *(tag for right in set(truth.right) if right for tag in right)}, key=order)
    learner = _Learner(table, tags, truth, templates, names)
    while rule := learner.step():
        yield rule


class _Learner:
    def __init__(
        self, table: Table, tags: Sequence[str], truth: Truth, templates: Sequence[Template], names: list[str]
    ) -> None:
        self.table = table
        self.templates = templates
        self.names = [*names, EDGE]
        size = table.size
        # One more than there are positions: offsets that leave their group point at this edge.
        self.tags = _encode([*tags, EDGE], self.names)[0]
        self.groups = np.repeat(np.arange(len(table.group_sizes)), table.group_sizes)
        self.neighbours = {
            offset: self._neighbours(offset)
            for offset in sorted({sign * f.offset for t in templates for f in t.features for sign in (1, -1)})
        }
        self.tag_offsets = [[f.offset for f in t.features if f.column == TAG] for t in templates]
        self.reach = sorted({offset for offsets in self.tag_offsets for offset in offsets})

        # An answer is a set of right tags. Number 0 is the mask, under which nothing is right.
        answers, kinds = _encode(truth.right, [None])
        self.accepts = np.array([[name in (kind or ()) for name in names] for kind in kinds], np.float32)
        fair = answers.copy()
        fair[np.asarray(truth.lone, np.intp)] = 0
        self.answers = np.stack([fair, answers]).astype(np.int32)
        self.specific = np.array([int(template.specific) for template in templates])[:, None]
        self.thresholds = np.array([max(1, template.threshold) for template in templates])

        # A key is the template, the steady context, the neighbours' tags and the tag, as digits.
        self.tag_span = len(self.names) ** (1 + max(map(len, self.tag_offsets)))
        self.template_span = self.tag_span * size
        if self.template_span * len(templates) > _LARGEST_KEY:
            raise EdtError("There are too many tags for templates that read so many neighbours' tags.")
        self.columns: dict[str, Ints] = {}
        self.stems = np.stack([self._stems(index) for index in range(len(templates))])
        self._count()

    def step(self) -> Rule | None:
        while self.queue:
            loss, key, row = heapq.heappop(self.queue)
            if self.gains[row] != -loss:
                continue
            self.gains[row] = 0  # so that it is queued again when its counts change, even to the same gain
            index, old = key // self.template_span, key % len(self.names)
            template = self.templates[index]
            new = int((self.counts[row] @ self.accepts).argmax())
            change = self.accepts[:, new] - self.accepts[:, old]
            fixed = int(self.counts[row, change > 0].sum())
            rule = Rule((), self.names[old], self.names[new], fixed, fixed + loss, template.name)
            if rule.confidence < template.confidence:
                continue
            positions = np.flatnonzero(self.rows[index] == row)
            conditions = tuple((feature, self._value(feature, positions[0])) for feature in template.features)
            self.tags[positions] = new
            self._move(positions)
            return replace(rule, conditions=conditions)
        return None

    def _neighbours(self, offset: int) -> Ints:
        size = self.table.size
        others = np.arange(size) + offset
        inside = (others >= 0) & (others < size) & (self.groups[others.clip(0, size - 1)] == self.groups)
        return np.where(inside, others, size)

    def _value(self, feature: Feature, position: int) -> str:
        other = self.neighbours[feature.offset][position]
        if feature.column == TAG:
            return self.names[int(self.tags[other])]
        return EDGE if other == self.table.size else self.table.column(feature.column)[other] or EDGE

    def _stems(self, index: int) -> Ints:
        """The part of each position's key that never changes, or -1 where no rule can reach the threshold."""
        template = self.templates[index]
        context = np.zeros(self.table.size, np.int64)
        usable = np.ones(self.table.size, bool)
        for column, offset in template.features:
            if column != TAG:
                if column not in self.columns:
                    self.columns[column] = _encode([*self.table.column(column), EDGE], [None, EDGE])[0]
                codes = self.columns[column][self.neighbours[offset]]
                usable &= codes > 0
                context = _ranks(context * (codes.max() + 1) + codes)[1]
        support = np.bincount(context, usable & (self.answers[int(template.specific)] > 0))
        usable &= support[context] >= self.thresholds[index]
        return np.where(usable, index * self.template_span + context * self.tag_span, -1)

    def _keys(self, positions: Ints) -> Ints:
        """For each template and position. Where no rule can apply, the key is -1."""
        stems = self.stems[:, positions]
        keys = stems + self.tags[positions]
        for index, offsets in enumerate(self.tag_offsets):
            for digit, offset in enumerate(reversed(offsets), 1):
                keys[index] += self.tags[self.neighbours[offset][positions]] * len(self.names) ** digit
        keys[stems < 0] = -1
        return keys

    def _count(self) -> None:
        """Number the first rows in the order of their keys. Row 0 collects what no rule applies to."""
        self.rows = np.zeros(self.stems.shape, np.int32)
        known = [np.array([-1])]
        for index, keys in enumerate(self._keys(np.arange(self.table.size))):
            usable = np.flatnonzero(keys >= 0)
            distinct, ranks = _ranks(keys[usable] - index * self.template_span)
            self.rows[index, usable] = ranks + sum(map(len, known))
            known.append(distinct + index * self.template_span)
        self.first_keys = np.concatenate(known)
        self.later_rows: dict[int, int] = {}
        self.keys = self.first_keys.copy()
        self.gains = np.zeros(len(self.keys), np.int64)
        self.counts = np.zeros((len(self.keys), len(self.accepts)), np.float32)
        for rows, specific in zip(self.rows, self.specific[:, 0], strict=True):
            self._add(rows, self.answers[specific], 1)
        self.queue: list[tuple[int, int, int]] = []  # entries whose gain is out of date are skipped
        for start in range(1, len(self.keys), _CHUNK):
            self._rate(np.arange(start, min(start + _CHUNK, len(self.keys))))

    def _add(self, rows: NDArray[np.integer], answers: NDArray[np.integer], amount: int) -> None:
        cells = rows.astype(np.int64) * len(self.accepts) + answers
        np.add.at(self.counts.reshape(-1), cells.reshape(-1), np.float32(amount))

    def _move(self, changed: Ints) -> None:
        if self.reach:
            near = [self.neighbours[-offset][changed] for offset in self.reach]
            changed = _distinct(np.concatenate([changed, *near]))
            changed = changed[changed < self.table.size]
        keys, before = self._keys(changed), self.rows[:, changed]
        moved = keys != self.keys[before]
        answers = self.answers[self.specific, changed][moved]
        left, entered = before[moved], self._rows_of(keys[moved])
        before[moved] = entered
        self.rows[:, changed] = before
        self._add(left, answers, -1)
        self._add(entered, answers, 1)
        self._rate(_distinct(np.concatenate([left, entered])))

    def _rows_of(self, keys: Ints) -> Ints:
        rows = np.searchsorted(self.first_keys, keys, side="right") - 1
        missing = self.first_keys[rows] != keys
        first, later = len(self.first_keys), self.later_rows
        rows[missing] = [later.setdefault(key, first + len(later)) for key in keys[missing].tolist()]
        if first + len(later) > len(self.keys):
            room = len(later) + 1024
            self.keys, self.gains = np.pad(self.keys, (0, room)), np.pad(self.gains, (0, room))
            self.counts = np.pad(self.counts, ((0, room), (0, 0)))
        self.keys[rows] = keys
        return rows

    def _rate(self, rows: Ints) -> None:
        """Work out the best gain of each row, and queue those that changed and are worth a rule."""
        keys = self.keys[rows]
        right = self.counts[rows] @ self.accepts
        gains = (right.max(axis=1) - right[np.arange(len(rows)), keys % len(self.names)]).astype(np.int64)
        worthy = (gains >= self.thresholds[keys // self.template_span]) & (gains != self.gains[rows])
        self.gains[rows] = gains
        for entry in zip(
            (-gains[worthy]).tolist(), keys[worthy].tolist(), rows[worthy].tolist(), strict=True
        ):
            heapq.heappush(self.queue, entry)


def _encode(values: Sequence[T], first: Sequence[T]) -> tuple[Ints, list[T]]:
    """Number the values: those in `first`, then the others as they occur."""
    kinds = list(dict.fromkeys(first) | dict.fromkeys(values))
    numbers = {kind: number for number, kind in enumerate(kinds)}
    return np.fromiter(map(numbers.__getitem__, values), np.int64, len(values)), kinds


def _ranks(values: Ints) -> tuple[Ints, Ints]:
    """The distinct values in order, and the place of each value among them."""
    if len(values) and values.max() < 16 * len(values):
        # Marking a table of all possible values is several times faster than sorting.
        places = np.zeros(values.max() + 1, np.int32)
        places[values] = 1
        distinct = np.flatnonzero(places != 0)
        places[distinct] = np.arange(len(distinct))
        return distinct, places[values].astype(np.int64)
    return np.unique(values, return_inverse=True)


def _distinct(values: Ints) -> Ints:
    """As `np.unique`, whose overhead would dominate on the few values of one step."""
    values = np.sort(values)
    return values.compress(np.concatenate([[True], values[1:] != values[:-1]]))
