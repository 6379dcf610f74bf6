"""Rotating copies of a project file, in a folder beside it."""

import re
import secrets
import shutil
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from datetime import datetime, timedelta
from itertools import count
from pathlib import Path
from typing import NamedTuple

from edt_engine.atomic import replacing
from edt_engine.store.database import LOCK_WAIT_SECONDS
from edt_engine.store.errors import DamagedError, StoreError
from edt_engine.wording import foreign

DAMAGE_CODES = (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB)
INTERVAL = timedelta(minutes=30)
KEPT_NEWEST, KEPT_DAYS, KEPT_MONTHS = 4, 5, 3

_TIME = "%Y-%m-%d-%H%M%S"
_NAME = re.compile(r"(\d{4}-\d\d-\d\d-\d{6})(?:-(.+))?\.edt")


class Backup(NamedTuple):
    path: Path
    time: datetime
    label: str  # one with a label, such as that of a migration, is never rotated out


def folder_of(project: Path) -> Path:
    return project.with_name(project.name.removesuffix(".edt") + ".backups")


def set_aside(project: Path) -> None:
    """For a new project with the name of a deleted one, whose backups it must not offer or rotate."""
    folder = folder_of(project)
    if folder.is_dir():
        folder.rename(folder.with_stem(f"{folder.stem}-until-{datetime.now().strftime(_TIME)}"))


def list_backups(project: Path) -> list[Backup]:
    """The newest first."""
    found = []
    with suppress(OSError):
        for path in folder_of(project).iterdir():
            if match := _NAME.fullmatch(path.name):
                with suppress(ValueError):
                    found.append(Backup(path, datetime.strptime(match[1], _TIME), match[2] or ""))
    return sorted(found, key=lambda backup: (backup.time, backup.path), reverse=True)


def newest_sound(project: Path) -> Path | None:
    return next((backup.path for backup in list_backups(project) if is_sound(backup.path)), None)


def is_sound(backup: Path) -> bool:
    try:
        with read_only(backup, immutable=True) as connection:
            sound = connection.execute("PRAGMA quick_check").fetchall() == [("ok",)]
            return sound and _clock(connection) >= 0
    except sqlite3.Error:
        return False


def is_due(project: Path) -> bool:
    """Whether someone has edited since the newest backup, and that one is old enough."""
    newest = next(iter(list_backups(project)), None)
    if newest and timedelta(0) <= datetime.now() - newest.time < INTERVAL:
        return False
    with suppress(sqlite3.Error), read_only(project, immutable=False) as live:
        if live.execute("SELECT 1 FROM edits").fetchone() is None:
            return False
        if newest:
            with read_only(newest.path, immutable=True) as old:
                return _clock(old) != _clock(live)
    return True


def back_up(project: Path, label: str = "") -> Path:
    """Safe while the project is being edited, and from any thread. A damaged project pushes no backup out."""
    folder = folder_of(project)
    target = folder / f"{datetime.now().strftime(_TIME)}{'-' if label else ''}{label}.edt"
    draft = folder / f".{secrets.token_hex(6)}.part"
    try:
        folder.mkdir(exist_ok=True)
        with read_only(project, immutable=False) as source, closing(sqlite3.connect(draft)) as copy:
            source.backup(copy)
            copy.execute("PRAGMA journal_mode = DELETE")  # so that it is one file, whatever happens
        if not is_sound(draft):
            raise DamagedError(project, newest_sound(project))
        draft.replace(target)
    except (OSError, sqlite3.Error) as error:
        if getattr(error, "sqlite_errorcode", 0) & 0xFF in DAMAGE_CODES:
            raise DamagedError(project, newest_sound(project)) from error
        raise StoreError(
            "no backup could be written: {reason}.", folder, reason=foreign(getattr(error, "strerror", error))
        ) from error
    finally:
        with suppress(OSError):
            draft.unlink()
    _rotate(project)
    return target


def restore(project: Path, backup: Path | None = None) -> Path:
    """Copy a backup, by default the newest sound one, to a new file beside the project."""
    backup = backup or newest_sound(project)
    if backup is None:
        raise StoreError("there is no sound backup in {folder}.", project, folder=folder_of(project))
    if not is_sound(backup):
        raise StoreError("this is no sound backup of a project. Choose another.", backup)
    names = (f"{project.stem}-restored{'' if number == 1 else f'-{number}'}.edt" for number in count(1))
    target = next(path for name in names if not (path := project.with_name(name)).exists())
    with backup.open("rb") as source, replacing(target) as copy:
        shutil.copyfileobj(source, copy)
    return target


@contextmanager
def read_only(path: Path, *, immutable: bool) -> Iterator[sqlite3.Connection]:
    """With `immutable`, for a file that nobody writes: SQLite then leaves no files beside it."""
    # SQLite takes no host in a URI, so that of a Windows share goes into the path.
    uri = "file://" + re.sub("^file:(//(?=/))?", "", path.absolute().as_uri())
    mode = "immutable=1&mode=ro" if immutable else "mode=rw"
    with closing(sqlite3.connect(f"{uri}?{mode}", uri=True, timeout=LOCK_WAIT_SECONDS)) as connection:
        connection.execute("PRAGMA trusted_schema = OFF")
        connection.execute("PRAGMA query_only = ON")
        yield connection


def _clock(connection: sqlite3.Connection) -> int:
    row = connection.execute("SELECT revision FROM clock").fetchone()
    return int(row[0]) if row else -1


def _rotate(project: Path) -> None:
    routine = [backup for backup in list_backups(project) if not backup.label]
    kept = set(routine[:KEPT_NEWEST])
    for period, limit in (("%Y-%m-%d", KEPT_DAYS), ("%Y-%m", KEPT_MONTHS)):
        last_of_each = {backup.time.strftime(period): backup for backup in reversed(routine)}
        kept.update(list(last_of_each.values())[-limit:])
    for backup in set(routine) - kept:
        with suppress(OSError):
            backup.path.unlink()
