"""The greedy learner, with incremental counts.

For each template, the values that it reads at a position and the position's current tag make one *row*.
A table counts the right answers of the positions in each row, so the gain of every possible rule can be
read off it. Applying a rule moves only the changed positions and their neighbours to other rows.
"""

import heapq
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from edt_engine.errors import EdtError
from edt_engine.tbl.coded import Coded
from edt_engine.tbl.rules import Rule
from edt_engine.tbl.table import EDGE, Table
from edt_engine.tbl.templates import TAG, Feature, Template

Ints = NDArray[np.integer]
T = TypeVar("T", bound=Hashable)

_LARGEST_KEY = 2**62
_CHUNK = 20_000  # rows rated at once, which bounds the memory


@dataclass(frozen=True)
class Truth:
    """For each position, the tags that are right there, or None to mask it.

    A `lone` position was picked for being wrong, so it is no fair sample: only specific templates count it.
    """

    right: Sequence[frozenset[str] | None]
    lone: Sequence[int] | Ints = ()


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
    given, right = Coded.of(tags), Coded.of(truth.right)
    if not templates or not any(right.values):
        return
    names = sorted({*given.values, *(tag for answer in right.values for tag in answer or ())}, key=order)
    learner = _Learner(table, given, right, np.asarray(truth.lone, np.intp), templates, names)
    while rule := learner.step():
        yield rule


class _Learner:
    def __init__(
        self,
        table: Table,
        tags: Coded[str],
        right: Coded[frozenset[str] | None],
        lone: Ints,
        templates: Sequence[Template],
        names: list[str],
    ) -> None:
        self.table = table
        self.templates = templates
        self.names = [*names, EDGE]
        size = table.size
        # One more than there are positions: offsets that leave their group point at this edge.
        self.tags = np.append(_encode(tags, self.names)[0], len(names)).astype(np.int64)
        self.neighbours = {
            offset: self._neighbours(offset)
            for offset in sorted({sign * f.offset for t in templates for f in t.features for sign in (1, -1)})
        }
        self.tag_offsets = [[f.offset for f in t.features if f.column == TAG] for t in templates]
        self.reach = sorted({offset for offsets in self.tag_offsets for offset in offsets})

        # An answer is a set of right tags. Number 0 is the mask, under which nothing is right.
        answers, kinds = _encode(right, [None])
        self.accepts = np.array([[name in (kind or ()) for name in names] for kind in kinds], np.float32)
        fair = answers.copy()
        fair[lone] = 0
        self.answers = np.stack([fair, answers])
        self.specific = np.array([int(template.specific) for template in templates])[:, None]
        self.thresholds = np.array([max(1, template.threshold) for template in templates])

        # A key is the template, the steady context, the neighbours' tags and the tag, as digits.
        self.tag_span = len(self.names) ** (1 + max(map(len, self.tag_offsets)))
        self.template_span = self.tag_span * size
        if self.template_span * len(templates) > _LARGEST_KEY:
            raise EdtError("There are too many tags for templates that read so many neighbours' tags.")
        self.bases = np.arange(len(templates))[:, None] * self.template_span
        self.contexts = np.empty((len(templates), size), np.int32)
        columns = cache(self._column)
        for index, template in enumerate(templates):
            self.contexts[index] = self._contexts(template, columns)
        del columns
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
        size, sizes = self.table.size, np.array(self.table.group_sizes, np.intp)
        others, ends = np.arange(offset, size + offset), np.cumsum(sizes)
        for step in range(abs(offset)):
            others[(ends - 1 - step if offset > 0 else ends - sizes + step)[sizes > step]] = size
        return others

    def _value(self, feature: Feature, position: int) -> str:
        other = self.neighbours[feature.offset][position]
        if feature.column == TAG:
            return self.names[int(self.tags[other])]
        return EDGE if other == self.table.size else self.table.column(feature.column)[other] or EDGE

    def _column(self, name: str) -> tuple[Ints, int]:
        """Its codes, of which 0 is None and 1 the edge, and how many there are."""
        codes, values = _encode(Coded.of(self.table.column(name)), [None, EDGE])
        return np.append(codes, np.int32(1)), len(values)

    def _contexts(self, template: Template, columns: Callable[[str], tuple[Ints, int]]) -> Ints:
        """Numbers what never changes at each position, with -1 where no rule can reach the threshold."""
        size = self.table.size
        context, span = np.zeros(size, np.int64), 1
        usable = np.ones(size, bool)
        for column, offset in template.features:
            if column != TAG:
                codes, count = columns(column)
                codes = codes[self.neighbours[offset]] if offset else codes[:size]
                if span * count > _LARGEST_KEY:
                    context, span = _ranks(context, span)[1].astype(np.int64), size
                usable &= codes > 0
                context *= count
                context += codes
                span *= count
        ranks = context if span <= size else _ranks(context, span)[1]
        counted = usable & (self.answers[int(template.specific)] > 0)
        supported = np.bincount(ranks[counted], minlength=size) >= max(1, template.threshold)
        return np.where(usable & supported[ranks], ranks, -1)

    def _add_tags(self, keys: Ints, index: int, positions: Ints) -> None:
        """Add the digits of the neighbours' tags that a template reads."""
        for digit, offset in enumerate(reversed(self.tag_offsets[index]), 1):
            keys += self.tags[self.neighbours[offset][positions]] * len(self.names) ** digit

    def _keys(self, positions: Ints) -> Ints:
        """For each template and position. Where no rule can apply, the key is -1."""
        contexts = self.contexts[:, positions]
        keys: Ints = self.bases + contexts * np.int64(self.tag_span) + self.tags[positions]
        for index, offsets in enumerate(self.tag_offsets):
            if offsets:
                self._add_tags(keys[index], index, positions)
        keys[contexts < 0] = -1
        return keys

    def _count(self) -> None:
        """Number the first rows in the order of their keys. Row 0 collects what no rule applies to."""
        self.rows = np.zeros(self.contexts.shape, np.int32)
        known = [np.array([-1])]
        for index, contexts in enumerate(self.contexts):
            usable = np.flatnonzero(contexts >= 0)
            # Without the digits that this template does not use, the keys are dense enough to rank quickly.
            span = len(self.names) ** (1 + len(self.tag_offsets[index]))
            keys = contexts[usable] * np.int64(span) + self.tags[usable]
            self._add_tags(keys, index, usable)
            distinct, ranks = _ranks(keys, (int(contexts.max()) + 1) * span)
            self.rows[index, usable] = ranks + sum(map(len, known))
            known.append(self.bases[index] + distinct // span * self.tag_span + distinct % span)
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

    def _add(self, rows: Ints, answers: Ints, amount: int) -> None:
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


def _encode(items: Coded[T], first: Sequence[T]) -> tuple[Ints, list[T]]:
    """Number the values: those in `first`, then the others as they occur."""
    kinds = list(dict.fromkeys([*first, *items.values]))
    return items.recoded({kind: number for number, kind in enumerate(kinds)}), kinds


def _ranks(values: Ints, span: int) -> tuple[Ints, Ints]:
    """The distinct values, all below `span`, in order; and the place of each value among them."""
    size = len(values)
    if span < 8 * size:
        # Marking a table of all possible values is several times faster than sorting.
        present = np.zeros(span, bool)
        present[values] = True
        distinct = np.flatnonzero(present)
        places = np.empty(span, np.int32)
        places[distinct] = np.arange(len(distinct))
        return distinct, places[values]
    bits = size.bit_length()
    if not size or span << bits > _LARGEST_KEY:
        return np.unique(values, return_inverse=True)
    # So is sorting values that carry their positions, beside sorting the positions by their values.
    packed = np.sort(values << bits | np.arange(size))
    ordered = packed >> bits
    firsts = np.concatenate([[True], ordered[1:] != ordered[:-1]])
    places = np.empty(size, np.int32)
    places[packed & ((1 << bits) - 1)] = np.cumsum(firsts, dtype=np.int32) - 1
    return ordered[firsts], places


def _distinct(values: Ints) -> Ints:
    """As `np.unique`, whose overhead would dominate on the few values of one step."""
    values = np.sort(values)
    return values.compress(np.concatenate([[True], values[1:] != values[:-1]]))
