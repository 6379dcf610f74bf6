"""Opens a project's database and writes changes to it."""

import secrets
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, closing, contextmanager
from os import PathLike
from pathlib import Path
from typing import Any

from sqlalchemy import bindparam, select

from edt_engine.store import tables
from edt_engine.store.database import Database
from edt_engine.store.documents import Documents
from edt_engine.store.errors import StoreError
from edt_engine.store.facts import CODECS, Change, Fact, write_decisions
from edt_engine.store.log import EditLog
from edt_engine.store.models import Models
from edt_engine.store.outputs import Output, Outputs
from edt_engine.store.server import Server, is_url
from edt_engine.store.sqlite_file import SqliteFile, is_project_file
from edt_engine.store.survey import Survey
from edt_engine.store.upgrade import stored_format, upgrade

Location = str | PathLike[str]

_COPIED_AT_ONCE = 200
_NOW = select(tables.clock.c.revision)
_TICK = tables.clock.update().values(revision=tables.clock.c.revision + 1)
_SETTINGS = select(tables.settings)
_FORGET_SETTING = tables.settings.delete().where(tables.settings.c.key == bindparam("key"))
_ADD_SETTING = tables.settings.insert()


class Store:
    def __init__(self, database: Database) -> None:
        self._database = database
        self._writing_at: int | None = None
        self._writer = secrets.token_hex(6)
        self.location = database.location
        self.address = database.address
        self.documents = Documents(database)
        self.outputs = Outputs(database)
        self.survey = Survey(database)
        self.log = EditLog(database)
        self.models = Models(database)

    @property
    def file(self) -> Path | None:
        """None for a project on a server."""
        return self._database.path if isinstance(self._database, SqliteFile) else None

    @staticmethod
    def holds_project(location: Location) -> bool:
        """A URL is taken at its word."""
        return is_url(location) or is_project_file(Path(location))

    @classmethod
    def create(cls, location: Location, settings: Mapping[str, Any]) -> "Store":
        with _building(location) as database:
            cls(database).write(
                [Change(Fact.SETTING, 0, key, None, value) for key, value in settings.items()]
            )
        return cls.open(location)

    @classmethod
    def open(cls, location: Location) -> "Store":
        database = Server(str(location)) if is_url(location) else SqliteFile.open(Path(location).absolute())
        try:
            if stored_format(database) is None or (
                isinstance(database, Server) and "clock" not in database.table_names()
            ):
                raise StoreError("this database holds no project. `edt new` makes one.", database.location)
            upgrade(database)
        except BaseException:
            database.close()
            raise
        return cls(database)

    def copy_to(self, location: Location) -> None:
        """Everything, with the edit log and the models, to a new file or an empty database."""
        with _building(location) as target, target.writing() as into, self._database.reading() as source:
            for table in tables.metadata.sorted_tables:
                into.execute(table.delete())
                rows = source.execute(select(table).execution_options(yield_per=_COPIED_AT_ONCE))
                for batch in rows.mappings().partitions():
                    into.execute(table.insert(), [dict(row) for row in batch])
            target.after_copy()

    def faults(self) -> list[str]:
        return self._database.faults()

    def close(self) -> None:
        self._database.close()

    @contextmanager
    def reading(self) -> Iterator[None]:
        with self._database.reading():
            yield

    @contextmanager
    def writing(self) -> Iterator[int]:
        """One transaction. Gives the time on the project's clock, which it moves on by one."""
        if self._writing_at is not None:
            yield self._writing_at
            return
        with self._database.writing():
            self._database.run(_TICK, {})
            self._writing_at = self.revision()
            try:
                yield self._writing_at
            finally:
                self._writing_at = None

    def revision(self) -> int:
        revision: int = self._database.fetch(_NOW)[0][0]
        return revision

    def settings(self) -> dict[str, Any]:
        return {row[0]: row[1] for row in self._database.fetch(_SETTINGS)}

    def write(
        self, changes: Sequence[Change], versions: Mapping[int, Mapping[str, int]] | None = None
    ) -> None:
        """Each fact may be changed only once in `changes`. `versions` are of sets that a copy has alike."""
        versions = dict(versions or {})
        documents: dict[int, dict[str, Any]] = {}
        sets: dict[int, dict[str, Any]] = {}
        with self.writing() as revision:
            write_decisions(self._database, (change for change in changes if change.fact in CODECS))
            for fact, owner, key, _, new in changes:
                if fact is Fact.SETTING:
                    self._database.run(_FORGET_SETTING, {"key": key})
                    if new is not None:
                        self._database.run(_ADD_SETTING, {"key": key, "value": new})
                elif fact is Fact.OUTPUT:
                    self.outputs.put(owner, new and Output.from_value(new), revision)
                elif fact is Fact.VERSION:
                    versions[owner] = new
                elif fact is Fact.DOCUMENT:
                    documents.setdefault(owner, {})[key] = new
                else:
                    values = sets.setdefault(owner, {"revision": revision})
                    if fact is Fact.SET:
                        values[key] = new
            for owner, values in documents.items():
                self.documents.update(owner, values, revision)
            for owner, values in sets.items():
                self.documents.update_set(owner, values)
            # Mending a text only moves decisions, which is nobody's work on them.
            if not any("text" in values for values in documents.values()):
                decided = {
                    c.owner for c in changes if c.fact in CODECS or (c.fact, c.key) == (Fact.SET, "finished")
                }
                for owner in sorted(decided):
                    self.documents.note_writers(owner, {self._writer: revision})
            for owner, version in versions.items():
                self.documents.note_writers(owner, version, only=True)


@contextmanager
def _building(location: Location) -> Iterator[Database]:
    """A database with the schema and nothing in it. If the block fails, none is left behind."""
    with ExitStack() as stack:
        database: Database
        if is_url(location):
            database = server = stack.enter_context(closing(Server(str(location))))
            if server.table_names():
                raise StoreError(
                    "this database is not empty. A project needs one of its own.", server.location
                )
        else:
            database = stack.enter_context(SqliteFile.building(Path(location).absolute()))
        with database.writing():
            upgrade(database)
            yield database
