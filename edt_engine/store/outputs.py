"""What systems and the engine made of a document, kept packed because it is only ever read whole."""

import base64
import json
import zlib
from typing import Any, NamedTuple

from sqlalchemy import bindparam, select

from edt_engine.document import Document
from edt_engine.document.records import from_record, to_record
from edt_engine.store.database import Database
from edt_engine.store.outlines import outline_heads, outline_words
from edt_engine.store.tables import outputs
from edt_engine.store.text_indexes import checksum

# Keys of an output's `extra`: up to which edit its model had learned, and which system's words it began with.
TAUGHT = "taught"
WORDS_FROM = "words"


class Output(NamedTuple):
    stamp: str
    checksum: int
    taught: int
    words_of: str
    heads: bytes  # this and `words` are outlines
    words: bytes | None
    data: bytes
    revision: int = 0

    def unpack(self, text: str) -> Document | None:
        """None if it was made for another text, as when a typo was mended while the engine ran."""
        if self.checksum != checksum(text):
            return None
        # A hook in Python lets other threads run, which the parser alone would hold up until it is done.
        record = json.loads(zlib.decompress(self.data), parse_int=lambda digits: int(digits))
        return from_record(record | {"text": text})

    def to_value(self) -> list[Any]:
        """As the edit log can hold it."""
        parts = (self.heads, self.words, self.data)
        return [*self[:4], *(None if part is None else base64.b64encode(part).decode() for part in parts)]

    @classmethod
    def from_value(cls, value: list[Any]) -> "Output":
        return cls(*value[:4], *(None if part is None else base64.b64decode(part) for part in value[4:]))


def pack(document: Document, stamp: str = "") -> Output:
    record = to_record(document, traces=True) | {"id": "", "text": ""}
    # An imported document may have anything under these keys.
    taught, words_of = document.extra.get(TAUGHT), document.extra.get(WORDS_FROM)
    return Output(
        stamp,
        checksum(document.text),
        taught if type(taught) is int and 0 < taught < 2**31 else 0,
        words_of if isinstance(words_of, str) and "\0" not in words_of else "",
        outline_heads(document),
        None if document.tokens is None else outline_words(document.text, document.tokens),
        zlib.compress(json.dumps(record, separators=(",", ":")).encode()),
    )


_GET = select(*outputs.c[Output._fields]).where(outputs.c.set_id == bindparam("id"))
_DELETE = outputs.delete().where(outputs.c.set_id == bindparam("id"))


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
