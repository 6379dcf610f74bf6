"""Goes through a whole project in few queries, and unpacks nothing, for a search."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from typing import Any, NamedTuple

from sqlalchemy import Text, bindparam, cast, exists, func, or_, select

from edt_engine.document import Span
from edt_engine.store.database import Database
from edt_engine.store.tables import annotation_sets, documents, mentions, outputs, rejections, reviews

_PAGE = 400  # document ids


class Surveyed(NamedTuple):
    """A document with one owner's set of it. The fields from `set_id` on are None where there is nothing."""

    name: str
    text: str
    language: str
    set_id: int | None
    source: str | None
    finished: bool | None
    worked_on: bool  # whether a mention was decided or rejected, or anything reviewed
    own_labels: str | None  # with `own_heads`, what `Outline` takes
    own_heads: bytes | None
    system_labels: str | None  # the same for the system that `source` names
    system_heads: bytes | None


class Survey:
    """It reads page by page, so that no transaction stays open while the caller works."""

    def __init__(self, database: Database) -> None:
        self._database = database
        self._find = getattr(func, database.FIND_IN_TEXT)

    def texts(self, containing: str = "", name: str | None = None) -> Iterator[list[tuple[str, str]]]:
        """Names and texts."""
        return self._pages(select(*documents.c["name", "text"]), containing, name)

    def sets(self, owner: str, containing: str = "", name: str | None = None) -> Iterator[list[Surveyed]]:
        own, system = annotation_sets.alias(), annotation_sets.alias()
        own_output, system_output = outputs.alias(), outputs.alias()
        colon = self._find(own.c.source, ":")
        is_source = (colon > 0) & (system.c.name == func.substr(own.c.source, colon + 1))
        query = select(
            *documents.c["name", "text", "language"],
            *own.c["id", "source", "finished"],
            or_(*(exists().where(table.c.set_id == own.c.id) for table in (mentions, rejections, reviews))),
            *(cast(own_output.c.labels, Text), own_output.c.heads),
            *(cast(system_output.c.labels, Text), system_output.c.heads),
        ).select_from(
            documents.outerjoin(
                own, (own.c.document_id == documents.c.id) & (own.c.name == owner) & ~own.c.removed
            )
            .outerjoin(own_output, own_output.c.set_id == own.c.id)
            .outerjoin(system, (system.c.document_id == documents.c.id) & is_source & ~system.c.removed)
            .outerjoin(system_output, system_output.c.set_id == system.c.id)
        )
        return (list(map(Surveyed._make, page)) for page in self._pages(query, containing, name))

    def decided(self, set_ids: Collection[int], type: str | None, level: str | None) -> dict[int, list[Span]]:
        """By set, the heads of the decided mentions that have these labels."""
        query = select(*mentions.c["set_id", "start", "end"]).where(mentions.c.set_id.in_(set_ids))
        for column, value in ((mentions.c.type, type), (mentions.c.level, level)):
            query = query if value is None else query.where(column == value)
        heads = defaultdict(list)
        with self._database.reading() as connection:
            for set_id, start, end in connection.execute(query).all():
                heads[set_id].append((start, end))
        return heads

    def _pages(self, query: Any, containing: str, name: str | None) -> Iterator[list[Any]]:
        ids = documents.c.id
        wanted = ~documents.c.removed if name is None else ~documents.c.removed & (documents.c.name == name)
        query = query.where(wanted, ids.between(bindparam("first"), bindparam("last"))).order_by(ids)
        if containing:
            query = query.where(self._find(documents.c.text, containing) > 0)
        with self._database.reading() as connection:
            highest = connection.scalar(select(func.max(ids))) or 0
        for first in range(1, highest + 1, _PAGE):
            with self._database.reading() as connection:
                page = list(connection.execute(query, {"first": first, "last": first + _PAGE - 1}).all())
            yield page
