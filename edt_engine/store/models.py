"""The models that a project has trained or been given."""

from collections.abc import Collection
from typing import Any, NamedTuple

from sqlalchemy import select

from edt_engine.store.database import Database
from edt_engine.store.tables import models


class ModelRow(NamedTuple):
    id: int
    kind: str
    time: float
    summary: dict[str, Any]


class Models:
    def __init__(self, database: Database) -> None:
        self._database = database

    def add(self, row: ModelRow, data: bytes) -> None:
        with self._database.writing() as connection:
            connection.execute(models.insert(), {**row._asdict(), "data": data})

    def rows(self) -> list[ModelRow]:
        """The newest first."""
        query = select(*models.c[ModelRow._fields]).order_by(models.c.id.desc())
        with self._database.reading() as connection:
            return [ModelRow(*row) for row in connection.execute(query)]

    def data(self, model_id: int) -> bytes | None:
        with self._database.reading() as connection:
            data: bytes | None = connection.scalar(select(models.c.data).where(models.c.id == model_id))
        return data

    def delete(self, model_ids: Collection[int]) -> None:
        with self._database.writing() as connection:
            connection.execute(models.delete().where(models.c.id.in_(model_ids)))
