"""The stored edit log: one undo stack for each annotator."""

import json
import zlib
from collections.abc import Sequence
from dataclasses import dataclass, field, fields
from typing import Any

from sqlalchemy import bindparam, exists, func, select

from edt_engine.store.database import Database
from edt_engine.store.facts import CODECS, Change, Fact
from edt_engine.store.tables import edits


@dataclass(frozen=True)
class LogEntry:
    id: int
    annotator: str
    time: float  # seconds since 1970
    title: str  # the kind of edit, such as "Add mention"
    detail: str  # what it was made on, such as the mention's words
    document_id: int | None = None
    position: int | None = None
    tally: dict[str, Any] = field(default_factory=dict)  # counts for the statistics of progress
    undone: bool = False


_ENTRIES = select(*(edits.c[item.name] for item in fields(LogEntry)))
_STACK = (edits.c.annotator == bindparam("who")) & (edits.c.undone == bindparam("is_undone"))
_NEWEST = _ENTRIES.where(_STACK).order_by(edits.c.id.desc()).limit(1)
_OLDEST = _ENTRIES.where(_STACK).order_by(edits.c.id).limit(1)
_TALLIES = (
    select(*edits.c["id", "tally"]).where(_STACK, edits.c.id >= bindparam("since")).order_by(edits.c.id)
)
_ANY_STEPS = select(
    *(exists().where(edits.c.annotator == bindparam("who"), edits.c.undone == was) for was in (False, True))
)
_LAST_MOVE = select(func.coalesce(edits.c.replayed_at, edits.c.id), edits.c.stood_on).where(
    edits.c.id == bindparam("id")
)
_BY_OTHERS = _ENTRIES.where(
    (edits.c.id > bindparam("since")) | (edits.c.replayed_at > bindparam("since")),
    edits.c.annotator != bindparam("who"),
    ~edits.c.undone,
)
_UPDATE = edits.update().where(edits.c.id == bindparam("entry"))
_FORGET = edits.delete().where(_STACK)
_INSERT = edits.insert()


class EditLog:
    def __init__(self, database: Database) -> None:
        self._database = database

    def append(self, entry: LogEntry, changes: Sequence[Change]) -> None:
        """A new edit ends the chance to redo what was undone."""
        data = zlib.compress(json.dumps([_encode(change) for change in changes]).encode(), 1)
        with self._database.writing():
            self._database.run(_FORGET, {"who": entry.annotator, "is_undone": True})
            self._database.run(_INSERT, {**vars(entry), "changes": data})

    def next_undo(self, annotator: str) -> LogEntry | None:
        return self._first(_NEWEST, annotator, undone=False)

    def next_redo(self, annotator: str) -> LogEntry | None:
        return self._first(_OLDEST, annotator, undone=True)

    def can_undo_and_redo(self, annotator: str) -> tuple[bool, bool]:
        [(done, undone)] = self._database.fetch(_ANY_STEPS, who=annotator)
        return done, undone

    def entries(self, annotator: str, limit: int | None = None) -> list[LogEntry]:
        """The newest first."""
        query = _ENTRIES.where(edits.c.annotator == annotator).order_by(edits.c.id.desc()).limit(limit)
        with self._database.reading() as connection:
            return [LogEntry(*row) for row in connection.execute(query)]

    def tallies(self, annotator: str, since: int = 0) -> list[tuple[int, dict[str, Any]]]:
        """Of the edits that are not undone, from the id `since` on, the oldest first."""
        rows = self._database.fetch(_TALLIES, who=annotator, is_undone=False, since=since)
        return [(id, tally) for id, tally in rows]

    def annotators(self) -> list[str]:
        with self._database.reading() as connection:
            return list(connection.scalars(select(edits.c.annotator).distinct().order_by(edits.c.annotator)))

    def by_others_since(self, entry: LogEntry) -> list[LogEntry]:
        """Those that others made or redid since the entry was last made, undone or redone, and that stand."""
        [[since, _]] = self._database.fetch(_LAST_MOVE, id=entry.id)
        rows = self._database.fetch(_BY_OTHERS, who=entry.annotator, since=since)
        return [LogEntry(*row) for row in rows]

    def stood_on(self, entry: LogEntry) -> list[Any]:
        """What `mark` was given when the entry was undone."""
        [[_, marks]] = self._database.fetch(_LAST_MOVE, id=entry.id)
        return marks or []

    def changes(self, entry: LogEntry) -> list[Change]:
        with self._database.reading() as connection:
            data = connection.execute(select(edits.c.changes).where(edits.c.id == entry.id)).scalar_one()
        return [_decode(*item) for item in json.loads(zlib.decompress(data))]

    def mark(self, entry: LogEntry, revision: int, *, undone: bool, stood_on: Sequence[Any] = ()) -> None:
        values = {"undone": undone, "replayed_at": revision, "stood_on": list(stood_on) or None}
        with self._database.writing():
            self._database.run(_UPDATE, {"entry": entry.id, **values})

    def clear(self) -> None:
        """What has been done so far can no longer be undone."""
        with self._database.writing() as connection:
            connection.execute(edits.delete())

    def _first(self, query: Any, annotator: str, *, undone: bool) -> LogEntry | None:
        rows = self._database.fetch(query, who=annotator, is_undone=undone)
        return LogEntry(*rows[0]) if rows else None


def _encode(change: Change) -> Sequence[Any]:
    codec = CODECS.get(change.fact)
    if codec is None:
        return change
    return [*change[:3], *(None if value is None else codec.encode(value) for value in change[3:])]


def _decode(name: str, owner: int, key: Any, old: Any, new: Any) -> Change:
    fact = Fact(name)
    codec = CODECS.get(fact)
    if codec is not None:
        key = codec.key_type(key)
        old, new = (
            None if row is None else codec.decode({**row, **codec.key_row(key)}) for row in (old, new)
        )
    return Change(fact, owner, key, old, new)
