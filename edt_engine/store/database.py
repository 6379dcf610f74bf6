"""A connection to one project's database, with its transactions."""

import json
import zlib
from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import partial
from typing import Any

from sqlalchemy import URL, Connection, Executable, NullPool, create_engine
from sqlalchemy.exc import DBAPIError

from edt_engine.store.errors import StoreError

LOCK_WAIT_SECONDS = 10


class Database(ABC):
    """`location` is for showing. `address` opens it again, and may hold a password."""

    BEGIN_READING: str
    BEGIN_WRITING: str
    FIND_IN_TEXT: str  # the SQL function that gives the place of one string in another

    def __init__(self, location: str, address: str, url: str | URL, **options: Any) -> None:
        self.location = location
        self.address = address
        self._writing = False
        serializer = partial(json.dumps, ensure_ascii=False, separators=(",", ":"))
        engine = create_engine(url, poolclass=NullPool, json_serializer=serializer, **options)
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
        with self._transaction(self.BEGIN_READING):
            yield self._connection

    @contextmanager
    def writing(self) -> Iterator[Connection]:
        """All of it is stored, or none. Inside another write, it is part of that one."""
        if self._writing:
            yield self._connection
            return
        self.check_writable()
        self._writing = True
        try:
            with self._transaction(self.BEGIN_WRITING):
                yield self._connection
        finally:
            self._writing = False

    def run(self, statement: Executable, *rows: Mapping[str, Any]) -> None:
        """Once for each row, inside `writing`. This and `fetch` are for statements that are built once."""
        assert self._writing
        self._run(statement, rows)

    def fetch(self, query: Executable, **parameters: Any) -> Sequence[Sequence[Any]]:
        if self._connection.in_transaction():
            return self._fetch(query, parameters)
        with self._plain_errors():
            return self._fetch_alone(query, parameters)

    def _run(self, statement: Executable, rows: Sequence[Mapping[str, Any]]) -> None:
        self._connection.execute(statement, rows)

    def _fetch(self, query: Executable, parameters: Mapping[str, Any]) -> Sequence[Sequence[Any]]:
        return self._connection.execute(query, parameters).all()

    def _fetch_alone(self, query: Executable, parameters: Mapping[str, Any]) -> Sequence[Sequence[Any]]:
        with self.reading():
            return self._fetch(query, parameters)

    @abstractmethod
    def check_writable(self) -> None:
        """Raise a StoreError if a write would seem to succeed, and yet be lost or do harm."""

    @abstractmethod
    def faults(self) -> list[str]:
        """What the database's own checks find."""

    @abstractmethod
    def before_migration(self, old_format: str) -> None: ...

    @abstractmethod
    def after_copy(self) -> None:
        """Rows have been inserted with their ids given."""

    @abstractmethod
    def explain(self, error: DBAPIError) -> StoreError | None:
        """None for a fault of the program, which should be seen as one."""

    @abstractmethod
    def damaged(self) -> StoreError: ...

    @contextmanager
    def _transaction(self, begin: str) -> Iterator[None]:
        with self._plain_errors(), self._connection.begin():
            self._connection.exec_driver_sql(begin)
            yield

    @contextmanager
    def _plain_errors(self) -> Iterator[None]:
        try:
            yield
        except DBAPIError as error:
            plain = self.explain(error)
            if plain is None:
                raise
            raise plain from error
        except (json.JSONDecodeError, zlib.error) as error:
            raise self.damaged() from error
