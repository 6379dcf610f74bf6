"""What systems and the engine made of a document, kept packed because it is only ever read whole."""

import base64
import json
import zlib
from typing import Any, NamedTuple

from sqlalchemy import bindparam, select

from edt_engine.document import Document
from edt_engine.document.records import from_record, to_record
from edt_engine.store.database import Database
from edt_engine.store.tables import outputs

_GET = select(*outputs.c["stamp", "labels", "data", "revision"]).where(outputs.c.set_id == bindparam("id"))
_DELETE = outputs.delete().where(outputs.c.set_id == bindparam("id"))


class Output(NamedTuple):
    stamp: str
    labels: dict[str, list[str]]
    data: bytes
    revision: int = 0

    def unpack(self, text: str) -> Document | None:
        """None if it was made for another text, as when a typo was mended while the engine ran."""
        record = json.loads(zlib.decompress(self.data))
        return from_record(record | {"text": text}) if record["text"] == _checksum(text) else None

    def to_value(self) -> list[Any]:
        """As the edit log can hold it."""
        return [self.stamp, self.labels, base64.b64encode(self.data).decode()]

    @classmethod
    def from_value(cls, value: list[Any]) -> "Output":
        return cls(value[0], value[1], base64.b64decode(value[2]))


def pack(document: Document, stamp: str = "") -> Output:
    record = to_record(document, traces=True) | {"id": "", "text": _checksum(document.text)}
    mentions = document.mentions or ()
    labels = {
        "types": sorted({mention.type for mention in mentions if mention.type}),
        "levels": sorted({mention.level for mention in mentions if mention.level}),
        "pos": sorted({token.pos for token in document.tokens or () if token.pos}),
    }
    return Output(stamp, labels, zlib.compress(json.dumps(record, separators=(",", ":")).encode()))


def _checksum(text: str) -> int:
    return zlib.crc32(text.encode())


class Outputs:
    def __init__(self, database: Database) -> None:
        self._database = database

    def get(self, set_id: int) -> Output | None:
        with self._database.reading() as connection:
            row = connection.execute(_GET, {"id": set_id}).first()
        return None if row is None else Output(*row)

    def put(self, set_id: int, output: Output | None, revision: int) -> None:
        with self._database.writing() as connection:
            connection.execute(_DELETE, {"id": set_id})
            if output is not None:
                connection.execute(
                    outputs.insert(), {**output._asdict(), "set_id": set_id, "revision": revision}
                )

    def labels(self) -> dict[int, dict[str, list[str]]]:
        """By set."""
        with self._database.reading() as connection:
            return {
                row.set_id: row.labels for row in connection.execute(select(*outputs.c["set_id", "labels"]))
            }
