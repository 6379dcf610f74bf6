"""Documents and their annotation sets."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, fields, replace
from enum import StrEnum
from typing import Any, NamedTuple

from sqlalchemy import bindparam, exists, func, or_, select

from edt_engine.store.database import Database
from edt_engine.store.facts import CODECS, Decisions, Fact, load_decisions
from edt_engine.store.tables import annotation_sets as sets
from edt_engine.store.tables import documents, mentions, outputs, versions
from edt_engine.store.text_indexes import add_index, renew_index


class SetKind(StrEnum):
    ANNOTATOR = "annotator"
    SYSTEM = "system"  # imported output, which never changes
    GOLD = "gold"  # the adjudicated result


@dataclass
class DocumentRow:
    id: int
    name: str
    language: str
    text: str
    sentences: list[list[int]]
    extra: dict[str, Any]
    removed: bool = False


@dataclass
class SetRow:
    id: int
    document_id: int
    kind: str
    name: str
    source: str
    finished: bool = False
    assigned: bool = False
    removed: bool = False
    coverage: list[list[str]] = field(default_factory=lambda: [[], []])  # types, then levels
    progress: float = 0.0
    revision: int = 0


class Listing(NamedTuple):
    """A document with one owner's set of it. The set's fields are None where there is none yet."""

    document_id: int
    name: str
    language: str
    length: int
    set_id: int | None
    source: str | None
    finished: bool | None
    assigned: bool | None
    progress: float | None
    stamp: str | None


_DOCUMENTS = select(*(documents.c[item.name] for item in fields(DocumentRow)))
_SETS = select(*(sets.c[item.name] for item in fields(SetRow)))
_DOCUMENT = _DOCUMENTS.where(documents.c.id == bindparam("id"))
_FIND = select(documents.c.id).where(documents.c.name == bindparam("name"), ~documents.c.removed)
_NAME = select(documents.c.name).where(documents.c.id == bindparam("id"), ~documents.c.removed)
_SET = _SETS.where(sets.c.id == bindparam("id"))
_SETS_OF = _SETS.where(sets.c.document_id == bindparam("id")).order_by(sets.c.id)
_UPDATE_SET = sets.update().where(sets.c.id == bindparam("set_id"))
_LIVE_SETS = (
    _SETS.join(documents).where(~documents.c.removed, ~sets.c.removed).order_by(documents.c.id, sets.c.id)
)
_FORGET_WRITERS = versions.delete().where(versions.c.set_id == bindparam("set_id"))
_FORGET_WRITER = _FORGET_WRITERS.where(versions.c.writer == bindparam("writer"))
_NOTE_WRITER = versions.insert()
_PAGE = 500


class Documents:
    def __init__(self, database: Database) -> None:
        self._database = database

    def add(self, row: DocumentRow) -> None:
        """Gives the row its id."""
        with self._database.writing():
            row.id = self._insert(documents, {**vars(row), "length": len(row.text)})
            add_index(self._database, row)

    def add_set(self, row: SetRow) -> None:
        row.id = self._insert(sets, vars(row))

    def get(self, document_id: int) -> DocumentRow:
        return DocumentRow(*self._database.fetch(_DOCUMENT, id=document_id)[0])

    def find(self, name: str) -> int | None:
        rows = self._database.fetch(_FIND, name=name)
        return rows[0][0] if rows else None

    def name_of(self, document_id: int) -> str | None:
        """None if it has been removed."""
        rows = self._database.fetch(_NAME, id=document_id)
        return rows[0][0] if rows else None

    def get_set(self, set_id: int) -> SetRow:
        return SetRow(*self._database.fetch(_SET, id=set_id)[0])

    def sets_of(self, document_id: int) -> list[SetRow]:
        """Removed ones too."""
        return [SetRow(*row) for row in self._database.fetch(_SETS_OF, id=document_id)]

    def owners(self) -> dict[str, SetKind]:
        query = select(sets.c.name, sets.c.kind).join(documents).where(~documents.c.removed, ~sets.c.removed)
        return {name: SetKind(kind) for name, kind in self._rows(query.distinct().order_by(sets.c.name))}

    def all_sets(self) -> list[SetRow]:
        """Removed ones too, since an undo can bring them back."""
        return [SetRow(*row) for row in self._rows(_SETS.order_by(sets.c.id))]

    def decided_sets(self) -> list[SetRow]:
        """Every set in which a person decided something."""
        decided = or_(*(exists().where(codec.table.c.set_id == sets.c.id) for codec in CODECS.values()))
        return [SetRow(*row) for row in self._rows(_LIVE_SETS.where(decided))]

    def sets_labelled(self, *, type: str | None = None, level: str | None = None) -> set[int]:
        """The sets that have a decided mention with these labels."""
        query = select(mentions.c.set_id).distinct()
        for column, value in ((mentions.c.type, type), (mentions.c.level, level)):
            query = query if value is None else query.where(column == value)
        return {row.set_id for row in self._rows(query)}

    def decisions(self, set_id: int, kinds: Iterable[Fact] = CODECS) -> Decisions:
        with self._database.reading():
            return load_decisions(self._database, set_id, kinds)

    def listing(self, owner: str) -> list[Listing]:
        own = (sets.c.document_id == documents.c.id) & (sets.c.name == owner) & ~sets.c.removed
        query = (
            select(
                *documents.c["id", "name", "language", "length"],
                *sets.c["id", "source", "finished", "assigned", "progress"],
                outputs.c.stamp,
            )
            .select_from(documents.outerjoin(sets, own).outerjoin(outputs))
            .where(~documents.c.removed)
            .order_by(documents.c.id)
        )
        return [Listing(*row) for row in self._rows(query)]

    def texts(self) -> Iterator[tuple[int, str]]:
        """Ids and texts, page by page, so that no transaction stays open while the caller works."""
        last = 0
        while rows := self._rows(
            select(*documents.c["id", "text"])
            .where(~documents.c.removed, documents.c.id > last)
            .order_by(documents.c.id)
            .limit(_PAGE)
        ):
            yield from rows
            last = rows[-1].id

    def update(self, document_id: int, values: dict[str, Any], revision: int) -> None:
        """Every set of the document counts as changed with it."""
        with self._database.writing() as connection:
            if values.keys() & {"text", "sentences"}:
                old = self.get(document_id)
                new = replace(old, **values)
                renew_index(self._database, old, new)
                values = {**values, "length": len(new.text)}
            connection.execute(documents.update().where(documents.c.id == document_id).values(values))
            connection.execute(
                sets.update().where(sets.c.document_id == document_id).values(revision=revision)
            )

    def update_set(self, set_id: int, values: dict[str, Any]) -> None:
        self._database.run(_UPDATE_SET, {"set_id": set_id, **values})

    def version(self, set_id: int) -> dict[str, int]:
        """By writer, when it last changed the set's decisions."""
        return dict(self._rows(select(*versions.c["writer", "revision"]).where(versions.c.set_id == set_id)))

    def note_writers(self, set_id: int, version: Mapping[str, int], *, only: bool = False) -> None:
        """With `only`, they take the place of all earlier ones."""
        rows = [{"set_id": set_id, "writer": writer, "revision": at} for writer, at in version.items()]
        if only:
            self._database.run(_FORGET_WRITERS, {"set_id": set_id})
        if rows:
            self._database.run(_FORGET_WRITER, *rows)
            self._database.run(_NOTE_WRITER, *rows)

    def under_blind_annotation(self) -> set[int]:
        """The documents that were given to several people, of whom one has not finished."""
        given = select(sets.c.document_id).where(sets.c.assigned, ~sets.c.removed)
        shared = given.group_by(sets.c.document_id).having(func.count() > 1)
        return {
            row.document_id
            for row in self._rows(given.where(~sets.c.finished, sets.c.document_id.in_(shared)))
        }

    def revisions(self, set_ids: list[int]) -> dict[int, tuple[int, int]]:
        """For each set, when its decisions and when its output last changed."""
        query = select(sets.c.id, sets.c.revision, func.coalesce(outputs.c.revision, 0)).outerjoin(outputs)
        return {id: (own, output) for id, own, output in self._rows(query.where(sets.c.id.in_(set_ids)))}

    def _insert(self, table: Any, values: dict[str, Any]) -> int:
        with self._database.writing() as connection:
            result = connection.execute(table.insert(), {k: v for k, v in values.items() if k != "id"})
        assert result.inserted_primary_key is not None
        return int(result.inserted_primary_key[0])

    def _rows(self, query: Any) -> list[Any]:
        with self._database.reading() as connection:
            return list(connection.execute(query))
