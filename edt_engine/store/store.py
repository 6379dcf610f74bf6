"""Opens a project's database and writes changes to it."""

import secrets
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from os import PathLike
from pathlib import Path
from typing import Any

from sqlalchemy import select

from edt_engine.store import tables
from edt_engine.store.database import Database, StoreError, is_project_file
from edt_engine.store.documents import Documents
from edt_engine.store.facts import CODECS, Change, Fact, write_decisions
from edt_engine.store.log import EditLog
from edt_engine.store.models import Models
from edt_engine.store.outputs import Output, Outputs
from edt_engine.store.upgrade import upgrade

_NOW = select(tables.clock.c.revision)
_TICK = tables.clock.update().values(revision=tables.clock.c.revision + 1)


class Store:
    def __init__(self, database: Database) -> None:
        self._database = database
        self._writing_at: int | None = None
        self.location = database.location
        self.documents = Documents(database)
        self.outputs = Outputs(database)
        self.log = EditLog(database)
        self.models = Models(database)

    @staticmethod
    def holds_project(location: str | PathLike[str]) -> bool:
        return Path(location).is_file() and is_project_file(Path(location))

    @classmethod
    def create(cls, location: str | PathLike[str], settings: Mapping[str, Any]) -> "Store":
        path = Path(location).absolute()
        if path.exists():
            raise StoreError(
                "there is already a file of this name. Open it, or choose another name.", location
            )
        # Built under another name, so that a failure never leaves half a project.
        draft = path.with_name(f".{secrets.token_hex(6)}.part")
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            draft.touch()
            database = Database(draft, create=True)
            try:
                upgrade(database)
                cls(database).write([Change(Fact.SETTING, 0, key, None, v) for key, v in settings.items()])
            finally:
                database.close()
            draft.rename(path)
        except OSError as error:
            raise StoreError(
                f"cannot be written: {error.strerror}. Choose another folder.", location
            ) from error
        except StoreError as error:
            raise StoreError(error.cause, location) from error
        finally:
            with suppress(OSError):
                draft.unlink()
        return cls.open(path)

    @classmethod
    def open(cls, location: str | PathLike[str]) -> "Store":
        path = Path(location).absolute()
        if not path.exists():
            raise StoreError("there is no such project. `edt new` makes one.", location)
        if not cls.holds_project(path):
            raise StoreError(
                "this is not an EDT Workbench project. To read it into one, import it.", location
            )
        database = Database(path)
        try:
            upgrade(database)
        except BaseException:
            database.close()
            raise
        return cls(database)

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
        with self._database.writing() as connection:
            connection.execute(_TICK)
            self._writing_at = self.revision()
            try:
                yield self._writing_at
            finally:
                self._writing_at = None

    def revision(self) -> int:
        with self._database.reading() as connection:
            revision: int = connection.execute(_NOW).scalar_one()
        return revision

    def settings(self) -> dict[str, Any]:
        with self._database.reading() as connection:
            return {row.key: row.value for row in connection.execute(select(tables.settings))}

    def write(self, changes: Sequence[Change]) -> None:
        """Each fact may be changed only once in `changes`."""
        documents: dict[int, dict[str, Any]] = {}
        sets: dict[int, dict[str, Any]] = {}
        with self.writing() as revision, self._database.writing() as connection:
            write_decisions(connection, (change for change in changes if change.fact in CODECS))
            for fact, owner, key, _, new in changes:
                if fact is Fact.SETTING:
                    connection.execute(tables.settings.delete().where(tables.settings.c.key == key))
                    if new is not None:
                        connection.execute(tables.settings.insert(), {"key": key, "value": new})
                elif fact is Fact.OUTPUT:
                    self.outputs.put(owner, new and Output.from_value(new), revision)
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
