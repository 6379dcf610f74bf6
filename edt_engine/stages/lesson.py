"""Documents as the rule learner sees them."""

from collections.abc import Iterable, Sequence
from functools import cache
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from edt_engine.languages import Language
from edt_engine.tbl import Coded, Table, Truth


class Lesson(NamedTuple):
    table: Table
    tags: Sequence[str]
    truth: Truth


def compacted(lesson: Lesson, columns: Iterable[str]) -> Lesson:
    """The same without an object for each position, since a large project keeps millions of those."""
    table, tags, truth = lesson
    truth = Truth(Coded.of(truth.right), np.array(truth.lone, np.int32))
    return Lesson(table.compacted(columns), Coded.of(tags), truth)


def joined(lessons: Sequence[Lesson]) -> Lesson:
    starts = accumulate((lesson.table.size for lesson in lessons), initial=0)
    lone = [np.add(lesson.truth.lone, start) for lesson, start in zip(lessons, starts, strict=False)]
    return Lesson(
        Table.joined([lesson.table for lesson in lessons]),
        Coded.joined(lesson.tags for lesson in lessons),
        Truth(Coded.joined(lesson.truth.right for lesson in lessons), np.concatenate(lone) if lone else ()),
    )


def without_repeats(lesson: Lesson, naming: Sequence[str], language: Language) -> Lesson:
    """Count a document's repeated case once, except towards rules that test all the `naming` columns.

    Thirty errors on one name call for a rule about that name, not about its POS. Thirty on one
    pronoun only show whom that document is about, so they count once for every rule.
    """
    table, tags, truth = lesson
    right, lone = list(truth.right), set(truth.lone)
    is_pronoun = cache(language.is_pronoun)
    seen = set()
    for position, case in enumerate(zip(tags, truth.right, *map(table.column, naming), strict=True)):
        if case in seen and right[position]:
            lone.add(position)
            if tags[position] not in case[1] and any(map(is_pronoun, case[2:])):
                right[position] = None
        seen.add(case)
    return Lesson(table, tags, Truth(right, sorted(lone)))
