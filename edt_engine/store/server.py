"""A project in a PostgreSQL database, for a lab."""

import re
from importlib.util import find_spec

from sqlalchemy import URL, func, inspect, make_url, select
from sqlalchemy.exc import ArgumentError, DBAPIError, InterfaceError, OperationalError

from edt_engine.errors import EdtError
from edt_engine.store import database, tables
from edt_engine.store.errors import PasswordError, StoreError

_CAUSES = {
    "25006": "the database is read-only, so the last change was not stored.",
    "42501": "this user has no permission for the project's tables.",
    "53100": "the server's disk is full, so the last change was not stored.",
    "55P03": "another program keeps the project locked. Try again in a moment.",
}


def is_url(location: object) -> bool:
    return "://" in str(location)


def without_password(url: str) -> str:
    """As it may be shown, logged and remembered. It works on a URL that is too faulty to parse."""
    url = re.sub(r"(?s)(?<=://)([^:/@]*):.*@", r"\1@", url, count=1)
    return re.sub(r"(?i)(?<=[?&])\w*password=[^&]*&?", "", url).rstrip("?&")


def with_password(url: str, password: str) -> str:
    return _parsed(url).set(password=password).render_as_string(hide_password=False)


class Server(database.Database):
    BEGIN_READING = "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ"
    # Writers take turns on the project's clock, and each must see what the one before it stored.
    BEGIN_WRITING = f"SET LOCAL lock_timeout = '{database.LOCK_WAIT_SECONDS}s'"
    FIND_IN_TEXT = "strpos"

    def __init__(self, address: str) -> None:
        url = _parsed(address)
        if find_spec("psycopg") is None:
            raise EdtError('PostgreSQL needs an extra. In the checkout, run: pip install ".[postgres]"')
        super().__init__(
            without_password(address),
            address,
            url.set(drivername="postgresql+psycopg"),
            isolation_level="READ COMMITTED",
            connect_args={"connect_timeout": database.LOCK_WAIT_SECONDS, "client_encoding": "utf8"},
        )

    def table_names(self) -> set[str]:
        with self.reading() as connection:
            return set(inspect(connection).get_table_names())

    def check_writable(self) -> None:
        """The server says so itself when it cannot store."""

    def faults(self) -> list[str]:
        return []

    def before_migration(self, old_format: str) -> None:
        """Backing up a server is its administrator's job. A failed migration is rolled back."""

    def after_copy(self) -> None:
        with self.writing() as connection:
            for table in (tables.documents, tables.annotation_sets):
                following = select(func.coalesce(func.max(table.c.id), 0) + 1).scalar_subquery()
                connection.execute(
                    select(func.setval(func.pg_get_serial_sequence(table.name, "id"), following, False))
                )

    def explain(self, error: DBAPIError) -> StoreError | None:
        state = getattr(error.orig, "sqlstate", None)
        if state in _CAUSES:
            return StoreError(_CAUSES[state], self.location)
        said = str(error.orig).strip().partition("\n")[0]
        if error.statement is None and "password" in said:
            return PasswordError(
                "the password is missing or wrong. Give it in PGPASSWORD, in ~/.pgpass or in the URL.",
                self.location,
            )
        if error.statement is None or isinstance(error, OperationalError | InterfaceError):
            return StoreError("the database server cannot be used: {said}", self.location, said=said)
        return None

    def damaged(self) -> StoreError:
        return StoreError("the project is damaged. Restore the database from its backup.", self.location)


def _parsed(address: str) -> URL:
    try:
        url = make_url(address)
    except (ArgumentError, ValueError):
        url = None
    # A bare @ in a password would put the rest of it in the host's name, and so in messages.
    if url is None or url.get_backend_name() not in ("postgresql", "postgres") or "@" in (url.host or ""):
        raise StoreError(
            "a project's URL must look like postgresql://user@host/database, "
            "with any @ in a password written as %40.",
            without_password(address),
        )
    return url
