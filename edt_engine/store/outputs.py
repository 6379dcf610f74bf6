"""What systems and the engine made of a document, kept packed because it is only ever read whole."""

import base64
import json
import struct
import zlib
from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache
from itertools import accumulate
from typing import Any, NamedTuple

from sqlalchemy import bindparam, select

from edt_engine.document import Document, Span
from edt_engine.document.records import from_record, to_record
from edt_engine.store.database import Database
from edt_engine.store.tables import outputs

# The key of an output's `extra` that tells up to which edit its model had learned.
TAUGHT = "taught"

_HEADER = struct.Struct("<3I")  # the text's checksum, TAUGHT, and the number of groups
_PAIR = struct.Struct("<2I")
_GET = select(*outputs.c["stamp", "labels", "heads", "data", "revision"]).where(
    outputs.c.set_id == bindparam("id")
)
_DELETE = outputs.delete().where(outputs.c.set_id == bindparam("id"))


class Output(NamedTuple):
    stamp: str
    labels: dict[str, list[Any]]  # its POS tags, and the labels of each group of its mentions
    heads: bytes  # see Outline
    data: bytes
    revision: int = 0

    def unpack(self, text: str) -> Document | None:
        """None if it was made for another text, as when a typo was mended while the engine ran."""
        # A hook in Python lets other threads run, which the parser alone would hold up until it is done.
        record = json.loads(zlib.decompress(self.data), parse_int=lambda digits: int(digits))
        return from_record(record | {"text": text}) if record["text"] == _checksum(text) else None

    def to_value(self) -> list[Any]:
        """As the edit log can hold it."""
        return [
            self.stamp,
            self.labels,
            *(base64.b64encode(part).decode() for part in (self.heads, self.data)),
        ]

    @classmethod
    def from_value(cls, value: list[Any]) -> "Output":
        return cls(value[0], value[1], base64.b64decode(value[2]), base64.b64decode(value[3]))


class Outline:
    """Where an output's mentions are, so that a search need not unpack it.

    After a header come the bounds of each group of mentions with the same labels, and then their heads.
    """

    def __init__(self, packed: bytes) -> None:
        self._packed = packed
        self._checksum, self.taught, groups = _HEADER.unpack_from(packed)
        self._start = _HEADER.size + 4 * (groups + 1)

    def is_of(self, text: str) -> bool:
        return bool(self._checksum == _checksum(text))

    def heads(self, groups: Sequence[int]) -> list[Span]:
        heads: list[Span] = []
        for group in groups:
            first, last = _PAIR.unpack_from(self._packed, _HEADER.size + 4 * group)
            heads += _PAIR.iter_unpack(self._packed[self._start + 4 * first : self._start + 4 * last])
        return heads


def groups_in(labels: str) -> list[tuple[str | None, str | None, bool]]:
    """From an output's stored labels: each group's type and level, and whether it is suggested."""
    return [(type, level, suggested) for type, level, suggested in json.loads(labels)["groups"]]


@lru_cache(maxsize=1024)
def tags_in(labels: str) -> frozenset[str]:
    return frozenset(json.loads(labels)["pos"])


def pack(document: Document, stamp: str = "") -> Output:
    checksum = _checksum(document.text)
    record = to_record(document, traces=True) | {"id": "", "text": checksum}
    offsets: dict[tuple[str | None, str | None, bool], list[int]] = defaultdict(list)
    for mention in document.mentions or ():
        offsets[mention.type, mention.level, mention.suggested] += mention.span
    groups = sorted(offsets, key=str)
    numbers = [*accumulate((len(offsets[group]) for group in groups), initial=0)]
    numbers += [offset for group in groups for offset in offsets[group]]
    taught = document.extra.get(TAUGHT)
    # An imported document may have anything under that key.
    header = _HEADER.pack(
        checksum, taught if isinstance(taught, int) and 0 < taught < 2**32 else 0, len(groups)
    )
    labels: dict[str, list[Any]] = {
        "groups": [list(group) for group in groups],
        "pos": sorted({token.pos for token in document.tokens or () if token.pos}),
    }
    data = zlib.compress(json.dumps(record, separators=(",", ":")).encode())
    return Output(stamp, labels, header + struct.pack(f"<{len(numbers)}I", *numbers), data)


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
