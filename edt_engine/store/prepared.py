"""Runs a statement on SQLite's own driver, since SQLAlchemy takes several times as long as SQLite does."""

import sqlite3
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from sqlalchemy import Dialect, Select
from sqlalchemy.exc import DBAPIError


class Prepared:
    """A statement compiled once, for parameters of these names. It must hold no `IN` of a list."""

    def __init__(self, statement: Any, names: Sequence[str], dialect: Dialect) -> None:
        compiled = statement.compile(dialect=dialect, column_keys=list(names))
        self._sql = compiled.string
        binds = [(name, compiled.binds[name]) for name in compiled.positiontup]
        self._constants = {name: bind.value for name, bind in binds if not bind.required}
        self._encoders = [(name, b.type.dialect_impl(dialect).bind_processor(dialect)) for name, b in binds]
        columns = statement.selected_columns if isinstance(statement, Select) else ()
        decoders = (column.type.dialect_impl(dialect).result_processor(dialect, None) for column in columns)
        self._decoders = [(number, decode) for number, decode in enumerate(decoders) if decode]

    def run(self, driver: sqlite3.Connection, rows: Iterable[Mapping[str, Any]]) -> None:
        try:
            driver.executemany(self._sql, map(self._values, rows))
        except sqlite3.Error as error:
            raise DBAPIError(self._sql, None, error) from error

    def fetch(self, driver: sqlite3.Connection, parameters: Mapping[str, Any]) -> Sequence[Sequence[Any]]:
        try:
            rows = driver.execute(self._sql, self._values(parameters)).fetchall()
        except sqlite3.Error as error:
            raise DBAPIError(self._sql, None, error) from error
        if self._decoders:
            rows = list(map(list, rows))
            for number, decode in self._decoders:
                for row in rows:
                    row[number] = decode(row[number])
        return rows

    def _values(self, parameters: Mapping[str, Any]) -> list[Any]:
        given = {**self._constants, **parameters}
        return [encode(given[name]) if encode else given[name] for name, encode in self._encoders]
