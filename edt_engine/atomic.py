"""Writing that leaves either the whole new file or what was there before."""

import os
import re
import secrets
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from edt_engine.errors import InputError, unwritable


def is_database(path: str | os.PathLike[str]) -> bool:
    try:
        if not Path(path).is_file():
            return False
        # An open database has this file beside it, and must not be opened here: on POSIX systems,
        # closing it again would drop the locks that SQLite holds for this process.
        if Path(f"{os.fspath(path)}-shm").exists():
            return True
        with Path(path).open("rb") as file:
            return file.read(16) == b"SQLite format 3\0"
    except OSError:
        return False


def check_replaceable(path: str | os.PathLike[str]) -> None:
    # A project's newest edits may be in its log alone.
    if is_database(re.sub("-(wal|shm|journal)$", "", str(Path(path).resolve()))):
        raise InputError(
            "this is a project or another database, and would be lost. Choose another name.", path
        )


@contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[BinaryIO]:
    """A binary file that takes the place of `path` once the block ends without an error."""
    target = Path(path).resolve()
    draft = target.with_name(f".{secrets.token_hex(6)}.part")
    try:
        if Path(path).exists() and not Path(path).is_file():
            # A pipe or a device can be written to, but must not be replaced.
            with Path(path).open("wb") as stream:
                yield stream
            return
        check_replaceable(path)
        target.parent.mkdir(parents=True, exist_ok=True)
        with draft.open("xb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        draft.replace(target)
    except OSError as error:
        raise unwritable(error, path) from error
    finally:
        with suppress(OSError):
            draft.unlink()
