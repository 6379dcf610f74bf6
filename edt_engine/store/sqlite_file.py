"""A project in one SQLite file."""

import os
import secrets
import sqlite3
import struct
import sys
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from functools import lru_cache, partial
from pathlib import Path
from typing import Any

from sqlalchemy import Executable
from sqlalchemy.exc import DBAPIError

from edt_engine.atomic import is_database
from edt_engine.errors import unreadable
from edt_engine.store import backups, database
from edt_engine.store.errors import DamagedError, StoreError
from edt_engine.store.prepared import Prepared
from edt_engine.wording import foreign

APPLICATION_ID = int.from_bytes(b"EDTW")
# A larger file would hold up the window. It is checked whenever it is backed up instead.
CHECKED_ON_OPENING = 32 * 2**20

_CAUSES = {
    sqlite3.SQLITE_BUSY: "another program keeps the file locked. Close it and try again.",
    sqlite3.SQLITE_CANTOPEN: "the file cannot be opened. Is its folder there, and writable?",
    sqlite3.SQLITE_FULL: "the disk is full, so the last change was not stored. Free some space.",
    sqlite3.SQLITE_IOERR: "the disk is full or cannot be reached, so the last change was not stored.",
    sqlite3.SQLITE_PERM: "you have no permission to use this file.",
    sqlite3.SQLITE_READONLY: "the file or its folder is read-only. Copy the project to a folder of your own.",
}
_NO_PROJECT = "this is not an EDT Workbench project. To read it into one, import it."
_GONE = (
    "the file was moved or deleted, or its disk is gone, so the last change was not stored. Open it again."
)


def is_project_file(path: Path) -> bool:
    """Told without changing the file, which may be another program's."""
    if not is_database(path):
        return False
    if Path(f"{path}-shm").exists():
        # It is in use, perhaps by this process, whose locks only SQLite itself knows how to keep.
        with suppress(sqlite3.Error), backups.read_only(path, immutable=False) as connection:
            return bool(connection.execute("PRAGMA application_id").fetchone()[0] == APPLICATION_ID)
    with path.open("rb") as file:
        return int.from_bytes(file.read(72)[68:]) == APPLICATION_ID


class SqliteFile(database.Database):
    # Python's driver would commit DDL at once unless BEGIN is sent by hand.
    BEGIN_READING = "BEGIN"
    # Taking the lock first means waiting for another writer, not failing halfway.
    BEGIN_WRITING = "BEGIN IMMEDIATE"
    FIND_IN_TEXT = "instr"

    def __init__(self, path: Path, *, create: bool = False) -> None:
        self.path = path
        self._damage: DamagedError | None = None
        super().__init__(str(path), str(path), "sqlite://", creator=partial(_connect, path, create))
        self._prepared = lru_cache(maxsize=256)(partial(Prepared, dialect=self._connection.dialect))
        self._identity = path.stat()
        self._hold = _Hold(path)

    @classmethod
    def open(cls, path: Path) -> "SqliteFile":
        try:
            if not path.exists():
                raise StoreError("there is no such project. `edt new` makes one.", path)
            if not is_project_file(path):
                _refuse(path)
            size = path.stat().st_size
        except OSError as error:
            raise StoreError(unreadable(error, path).cause, path) from error
        opened = cls(path)
        try:
            if size <= CHECKED_ON_OPENING and opened._findings("quick_check"):
                raise opened.damaged()
        except BaseException:
            opened.close()
            raise
        return opened

    @classmethod
    @contextmanager
    def building(cls, path: Path) -> Iterator["SqliteFile"]:
        """A new file, which gets its name only when the block has ended well."""
        draft = path.with_name(f".{secrets.token_hex(6)}.part")
        try:
            if path.exists():
                raise StoreError("there is already a file of this name. Open it, or choose another name.")
            path.parent.mkdir(parents=True, exist_ok=True)
            draft.touch()
            built = cls(draft, create=True)
            try:
                yield built
            finally:
                built.close()
            # Left by a crashed project of this name, they would be played into the new one.
            for leftover in ("-wal", "-shm"):
                Path(f"{path}{leftover}").unlink(missing_ok=True)
            backups.set_aside(path)
            draft.rename(path)
        except OSError as error:
            raise StoreError(
                "cannot be written: {reason}. Choose another folder.",
                path,
                reason=foreign(error.strerror or error),
            ) from error
        except StoreError as error:
            if error.path not in (None, str(draft)):
                raise
            raise StoreError(error.cause, path) from error
        finally:
            with suppress(OSError):
                draft.unlink()

    def close(self) -> None:
        with self._hold.released():
            super().close()

    def _run(self, statement: Executable, rows: Sequence[Mapping[str, Any]]) -> None:
        self._prepared(statement, tuple(rows[0])).run(self._driver, rows)

    def _fetch(self, query: Executable, parameters: Mapping[str, Any]) -> Sequence[Sequence[Any]]:
        return self._prepared(query, ()).fetch(self._driver, parameters)

    # In SQLite one query is a transaction by itself.
    _fetch_alone = _fetch

    @property
    def _driver(self) -> Any:
        return self._connection.connection.driver_connection

    def check_writable(self) -> None:
        if self._damage:
            raise self._damage
        # Except on Windows, writing to a deleted file succeeds.
        try:
            in_place = os.path.samestat(self.path.stat(), self._identity)
        except OSError:
            in_place = False
        if not in_place:
            raise StoreError(_GONE, self.location)

    def faults(self) -> list[str]:
        return self._findings("integrity_check") + self._findings("foreign_key_check")

    def before_migration(self, old_format: str) -> None:
        backups.back_up(self.path, f"format-{old_format}")

    def after_copy(self) -> None:
        """SQLite numbers new rows after the highest id by itself."""

    def explain(self, error: DBAPIError) -> StoreError | None:
        code = getattr(error.orig, "sqlite_errorcode", 0) & 0xFF
        if code in backups.DAMAGE_CODES or str(error.orig).startswith(("Could not decode", "no such table")):
            return self.damaged()
        return StoreError(_CAUSES[code], self.location) if code in _CAUSES else None

    def damaged(self) -> StoreError:
        self._damage = DamagedError(self.location, backups.newest_sound(self.path))
        return self._damage

    def _findings(self, pragma: str) -> list[str]:
        with self.reading() as connection:
            rows = connection.exec_driver_sql(f"PRAGMA {pragma}").all()
        return [" ".join(map(str, row)) for row in rows if row[0] != "ok"]


def _refuse(path: Path) -> None:
    if path.is_file() and not os.access(path, os.R_OK, effective_ids=os.access in os.supports_effective_ids):
        raise StoreError(_CAUSES[sqlite3.SQLITE_PERM], path)
    backup = backups.newest_sound(path)
    # A project's size is a number of pages, so this one has most likely lost its header.
    paged = path.is_file() and path.suffix == ".edt" and path.stat().st_size % 4096 == 0 < path.stat().st_size
    if backup or (paged and not is_database(path)):
        raise DamagedError(path, backup)
    raise StoreError(_NO_PROJECT, path)


def _connect(path: Path, create: bool) -> sqlite3.Connection:
    connection = sqlite3.connect(path, timeout=database.LOCK_WAIT_SECONDS, isolation_level=None)
    try:
        if create:
            connection.execute(f"PRAGMA application_id = {APPLICATION_ID}")
        connection.execute("PRAGMA trusted_schema = OFF")
        connection.execute("PRAGMA journal_mode = WAL")
        # FULL makes each edit survive a power cut, not only a crash. On macOS that takes fullfsync too.
        connection.execute("PRAGMA synchronous = FULL")
        connection.execute("PRAGMA fullfsync = ON")
        connection.execute("PRAGMA foreign_keys = ON")
    except sqlite3.Error:
        connection.close()
        raise
    return connection


class _Hold:
    """Keeps other processes from thinking that they are the file's last user, and deleting its log.

    SQLite's own lock for this is dropped when any part of this process, such as a file dialog, opens and
    closes the file. Linux has a kind of lock that is not. On Windows no lock is.
    """

    _SHARED_BYTES = (0x40000002, 510)

    def __init__(self, path: Path) -> None:
        self._file = path.open("rb") if sys.platform == "linux" else None
        self._lock(held=True)

    @contextmanager
    def released(self) -> Iterator[None]:
        self._lock(held=False)
        try:
            yield
        finally:
            if self._file:
                self._file.close()
            self._file = None

    def _lock(self, *, held: bool) -> None:
        if sys.platform == "linux" and self._file:
            import fcntl

            request = struct.pack(
                "hhqqi4x", fcntl.F_RDLCK if held else fcntl.F_UNLCK, 0, *self._SHARED_BYTES, 0
            )
            with suppress(OSError):  # not every file system has such locks
                fcntl.fcntl(self._file, fcntl.F_OFD_SETLK, request)
