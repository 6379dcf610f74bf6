"""What a search needs to know of a text and cannot work out in time. It follows from the text alone."""

import zlib
from collections.abc import Sequence
from itertools import takewhile
from typing import Any, Protocol

from sqlalchemy import bindparam, select

from edt_engine.languages import get_language
from edt_engine.store.database import Database
from edt_engine.store.outlines import WordMarks, outline_words
from edt_engine.store.tables import text_indexes

_IS_WANTED = text_indexes.c.document_id == bindparam("id")
_ADD = text_indexes.insert()
_UPDATE = text_indexes.update().where(_IS_WANTED)
_WORDS = select(text_indexes.c.words).where(_IS_WANTED)


class Text(Protocol):
    id: int
    language: str
    text: str
    sentences: list[list[int]]


def checksum(text: str) -> int:
    return zlib.crc32(text.encode())


def add_index(database: Database, row: Text) -> None:
    database.run(_ADD, {"document_id": row.id, **_values(row, _all_words(row))})


def renew_index(database: Database, old: Text, new: Text) -> None:
    """Only the sentences that differ are cut again, since a whole long text would hold up the edit."""
    [[words]] = database.fetch(_WORDS, id=old.id)
    words = _respliced(WordMarks(words), old, new) if words else _all_words(new)
    database.run(_UPDATE, {"id": new.id, **_values(new, words)})


def _values(row: Text, words: bytes) -> dict[str, Any]:
    normal = get_language(row.language).normalise(row.text)
    return {"checksum": checksum(row.text), "words": words, "normal": None if normal == row.text else normal}


def _all_words(row: Text) -> bytes:
    sentences = [(start, end) for start, end in row.sentences]
    return outline_words(row.text, get_language(row.language).words(row.text, sentences))


def _respliced(marks: WordMarks, old: Text, new: Text) -> bytes:
    growth = len(new.text) - len(old.text)

    def alike(before: Sequence[list[int]], after: Sequence[list[int]], shift: int) -> int:
        same = (
            (first + shift, last + shift) == (start, end) and old.text[first:last] == new.text[start:end]
            for (first, last), (start, end) in zip(before, after, strict=False)
        )
        return sum(takewhile(bool, same))

    head = alike(old.sentences, new.sentences, 0)
    tail = alike(old.sentences[head:][::-1], new.sentences[head:][::-1], growth)
    start = new.sentences[head - 1][1] if head else 0
    end = new.sentences[-tail][0] if tail else len(new.text)
    changed = [(first, last) for first, last in new.sentences[head : len(new.sentences) - tail]]
    tokens = get_language(new.language).words(new.text, changed)
    return marks.spliced((start, end - growth), new.text, end, tokens)
