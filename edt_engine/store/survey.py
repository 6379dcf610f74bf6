"""Goes through a whole project in few queries, and unpacks nothing, for a search."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from sqlalchemy import Text, bindparam, cast, exists, func, null, or_, select

from edt_engine.document import Layer, Span, SpanSet
from edt_engine.store.database import Database
from edt_engine.store.documents import SetKind
from edt_engine.store.tables import (
    annotation_sets,
    documents,
    mentions,
    outputs,
    pos_tags,
    rejections,
    reviews,
    text_indexes,
    word_boundaries,
)

_PAGE = 250  # document ids
_REGIONS = 8  # in one query; more are joined with their neighbours
_EDGES = [f"{edge}{number}" for number in range(_REGIONS) for edge in ("start", "end")]
_HIGHEST = select(func.max(documents.c.id))
_DECIDED = select(*mentions.c["start", "end", "stack"]).where(mentions.c.set_id == bindparam("id"))
_SETS = [f"set{number}" for number in range(_PAGE)]


def _in_page(table: Any) -> Any:
    return table.c.set_id.in_([bindparam(name) for name in _SETS])


_REJECTED = select(rejections).where(_in_page(rejections))
_REVIEWED = select(*reviews.c["set_id", "spans"]).where(
    _in_page(reviews), reviews.c.layer == Layer.MENTIONS.value
)


class Surveyed(NamedTuple):
    """A document with one owner's set of it. What is not there, or was not asked for, is None.

    So is an output that was made for another text. "Their" output is that of the system that `source` names.
    """

    name: str
    text: str
    language: str
    set_id: int | None
    source: str | None  # without a set, that of the system whose output a newcomer would review, if any
    finished: bool | None
    # With `heads`
    worked_on: bool  # whether a mention was decided or rejected, or anything reviewed
    own_heads: bytes | None
    their_heads: bytes | None
    taught: int | None
    normal: str | None  # None too where it is the text
    sentences: str  # as JSON
    # With `words`
    words_worked_on: bool
    own_words: bytes | None
    their_words: bytes | None
    plain_words: bytes
    words_of: str | None
    system_id: int | None


class Survey:
    """It reads page by page, so that no transaction stays open while the caller works.

    Only texts that have each character of `containing` are read, or only the one called `name`.
    """

    def __init__(self, database: Database) -> None:
        self._database = database
        self._find = getattr(func, database.FIND_IN_TEXT)

    def texts(self, containing: str = "", name: str | None = None) -> Iterator[list[tuple[str, str]]]:
        """Names and texts."""
        return self._pages(select(*documents.c["name", "text"]), containing, name)

    def sets(
        self, owner: str, containing: str = "", name: str | None = None, *, heads: bool, words: bool
    ) -> Iterator[list[Surveyed]]:
        own, system, offer = (annotation_sets.alias() for _ in range(3))
        ours, theirs, index = outputs.alias(), outputs.alias(), text_indexes
        offered = select(offer.c.source).where(
            offer.c.document_id == documents.c.id, offer.c.kind == SetKind.SYSTEM.value, ~offer.c.removed
        )
        source = func.coalesce(own.c.source, offered.order_by(offer.c.id.desc()).limit(1).scalar_subquery())
        colon = self._find(source, ":")
        is_source = (colon > 0) & (system.c.name == func.substr(source, colon + 1))

        def has(table: Any, *conditions: Any) -> Any:
            return exists().where(table.c.set_id == own.c.id, *conditions)

        on_words = or_(reviews.c.layer == Layer.WORDS.value, reviews.c.layer == Layer.POS.value)
        of_heads = (
            has(reviews) | has(mentions) | has(rejections),
            *(ours.c.heads, theirs.c.heads, ours.c.taught, index.c.normal, cast(documents.c.sentences, Text)),
        )
        of_words = (
            has(word_boundaries) | has(pos_tags) | has(reviews, on_words),
            *(ours.c.words, theirs.c.words, index.c.words, ours.c.words_of, system.c.id),
        )
        query = select(
            *documents.c["name", "text", "language"],
            *(own.c.id, source, own.c.finished),
            *(column if heads else null() for column in of_heads),
            *(column if words else null() for column in of_words),
        ).select_from(
            documents.join(index)
            .outerjoin(own, (own.c.document_id == documents.c.id) & (own.c.name == owner))
            .outerjoin(ours, (ours.c.set_id == own.c.id) & (ours.c.checksum == index.c.checksum))
            .outerjoin(system, (system.c.document_id == documents.c.id) & is_source & ~system.c.removed)
            .outerjoin(theirs, (theirs.c.set_id == system.c.id) & (theirs.c.checksum == index.c.checksum))
        )
        return (
            [tuple.__new__(Surveyed, row) for row in page] for page in self._pages(query, containing, name)
        )

    def decided(self, set_ids: Collection[int], type: str | None, level: str | None) -> dict[int, list[Span]]:
        """By set, the heads of the decided mentions that have these labels."""
        return self._spans_by_set(_decided(type, level), set_ids)

    def decided_near(
        self, set_id: int, spans: Sequence[Span], type: str | None, level: str | None
    ) -> list[Span]:
        """As `decided` for one set: those that overlap one of the spans, which lie apart, and maybe more."""
        size = -(-len(spans) // _REGIONS)
        groups = [spans[first : first + size] for first in range(0, len(spans), size)]
        edges = [edge for group in groups for edge in (group[0][0], group[-1][1])]
        query = _decided_near(len(groups), type, level)
        rows = self._database.fetch(query, id=set_id, **dict(zip(_EDGES, edges, strict=False)))
        return [(start, end) for start, end in rows]

    def decided_in(self, set_id: int) -> list[tuple[int, int, int]]:
        """The keys of a set's decided mentions."""
        return [(start, end, stack) for start, end, stack in self._database.fetch(_DECIDED, id=set_id)]

    def rejected(self, set_ids: Collection[int]) -> dict[int, list[Span]]:
        return self._spans_by_set(_REJECTED, set_ids)

    def reviewed(self, set_ids: Collection[int]) -> dict[int, SpanSet]:
        """By set, the text whose mentions are reviewed."""
        return {set_id: SpanSet(spans) for set_id, spans in self._of_sets(_REVIEWED, set_ids)}

    def _spans_by_set(self, query: Any, set_ids: Collection[int]) -> dict[int, list[Span]]:
        spans = defaultdict(list)
        for set_id, start, end in self._of_sets(query, set_ids):
            spans[set_id].append((start, end))
        return spans

    def _of_sets(self, query: Any, set_ids: Collection[int]) -> Sequence[Any]:
        """Those of one page. The list is filled up, so that the statement is compiled only once."""
        filled = [*set_ids, *[0] * (_PAGE - len(set_ids))]
        return self._database.fetch(query, **dict(zip(_SETS, filled, strict=True)))

    def _pages(self, query: Any, containing: str, name: str | None) -> Iterator[Any]:
        ids = documents.c.id
        wanted = ~documents.c.removed if name is None else ~documents.c.removed & (documents.c.name == name)
        query = query.where(wanted, ids.between(bindparam("first"), bindparam("last"))).order_by(ids)
        query = query.where(*(self._find(documents.c.text, character) > 0 for character in containing))
        [[highest]] = self._database.fetch(_HIGHEST)
        for first in range(1, (highest or 0) + 1, _PAGE):
            yield self._database.fetch(query, first=first, last=first + _PAGE - 1)


@lru_cache(maxsize=64)
def _decided(type: str | None, level: str | None) -> Any:
    return _labelled(select(*mentions.c["set_id", "start", "end"]).where(_in_page(mentions)), type, level)


@lru_cache(maxsize=64)
def _decided_near(regions: int, type: str | None, level: str | None) -> Any:
    overlaps = (
        (mentions.c.end > bindparam(f"start{number}")) & (mentions.c.start < bindparam(f"end{number}"))
        for number in range(regions)
    )
    query = select(*mentions.c["start", "end"]).where(mentions.c.set_id == bindparam("id"), or_(*overlaps))
    return _labelled(query, type, level)


def _labelled(query: Any, type: str | None, level: str | None) -> Any:
    for column, value in ((mentions.c.type, type), (mentions.c.level, level)):
        query = query if value is None else query.where(column == value)
    return query
