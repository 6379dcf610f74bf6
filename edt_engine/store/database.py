"""The connection to one project's database, its transactions, and its failures in plain words."""

import json
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from sqlalchemy import Connection, NullPool, create_engine
from sqlalchemy.exc import DBAPIError

from edt_engine.errors import InputError

APPLICATION_ID = int.from_bytes(b"EDTW")
LOCK_WAIT_SECONDS = 10

_DAMAGED = "the file is damaged. It was left as it is; go back to a backup."
_CAUSES = {
    sqlite3.SQLITE_BUSY: "another program keeps the file locked. Close it and try again.",
    sqlite3.SQLITE_CANTOPEN: "the file cannot be opened. Is its folder there, and writable?",
    sqlite3.SQLITE_CORRUPT: _DAMAGED,
    sqlite3.SQLITE_FULL: "the disk is full, so the last change was not stored. Free some space.",
    sqlite3.SQLITE_IOERR: "the disk could not be read or written, so the last change was not stored.",
    sqlite3.SQLITE_NOTADB: _DAMAGED,
    sqlite3.SQLITE_READONLY: "the file or its folder is read-only. Copy the project to a folder of your own.",
}


class StoreError(InputError):
    """The project's file or database failed. What was stored before is still there."""


def is_project_file(path: Path) -> bool:
    """Told from the header alone, so that another program's file is never touched."""
    try:
        with path.open("rb") as file:
            header = file.read(72)
    except OSError:
        return False
    return header.startswith(b"SQLite format 3\0") and int.from_bytes(header[68:72]) == APPLICATION_ID


class Database:
    def __init__(self, path: Path, *, create: bool = False) -> None:
        self.location = str(path)
        self._writing = False
        engine = create_engine(
            "sqlite://",
            creator=partial(_connect, path, create),
            poolclass=NullPool,
            json_serializer=partial(json.dumps, ensure_ascii=False, separators=(",", ":")),
        )
        with self._plain_errors():
            self._connection = engine.connect()

    def close(self) -> None:
        self._connection.close()

    @contextmanager
    def reading(self) -> Iterator[Connection]:
        """One consistent view. Inside another transaction, it is part of that one."""
        if self._connection.in_transaction():
            yield self._connection
            return
        with self._transaction("BEGIN"):
            yield self._connection

    @contextmanager
    def writing(self) -> Iterator[Connection]:
        """All of it is stored, or none. Inside another write, it is part of that one."""
        if self._writing:
            yield self._connection
            return
        self._writing = True
        try:
            # Taking the lock first means waiting for another writer, not failing halfway.
            with self._transaction("BEGIN IMMEDIATE"):
                yield self._connection
        finally:
            self._writing = False

    @contextmanager
    def _transaction(self, begin: str) -> Iterator[None]:
        with self._plain_errors(), self._connection.begin():
            # Python's driver would commit DDL at once unless BEGIN is sent by hand.
            self._connection.exec_driver_sql(begin)
            yield

    @contextmanager
    def _plain_errors(self) -> Iterator[None]:
        try:
            yield
        except DBAPIError as error:
            code = getattr(error.orig, "sqlite_errorcode", 0) & 0xFF
            if code not in _CAUSES:
                raise
            raise StoreError(_CAUSES[code], self.location) from error


def _connect(path: Path, create: bool) -> sqlite3.Connection:
    connection = sqlite3.connect(path, timeout=LOCK_WAIT_SECONDS, isolation_level=None)
    try:
        if create:
            connection.execute(f"PRAGMA application_id = {APPLICATION_ID}")
        connection.execute("PRAGMA journal_mode = WAL")
        # FULL makes each edit survive a power cut, not only a crash.
        connection.execute("PRAGMA synchronous = FULL")
        connection.execute("PRAGMA foreign_keys = ON")
        connection.execute("PRAGMA trusted_schema = OFF")
    except sqlite3.Error:
        connection.close()
        raise
    return connection
