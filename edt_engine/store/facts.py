"""What a person decided, as keyed facts, and the changes that edits make to them."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property
from typing import Any, NamedTuple

from sqlalchemy import Table, and_, bindparam, select

from edt_engine.document import EntityInfo, Layer, Mention, MentionKey, Span, SpanSet
from edt_engine.document.records import (
    entity_from_record,
    entity_to_record,
    mention_from_record,
    mention_to_record,
)
from edt_engine.store import tables
from edt_engine.store.database import Database

Row = Mapping[str, Any]
_ANY_SIZE = 2**31


class Fact(StrEnum):
    """A kind of thing that an edit can change. The first nine are the fields of `Decisions`."""

    MENTION = "mentions"
    MEMBERSHIP = "memberships"
    REFUSAL = "refusals"
    REJECTION = "rejections"
    ENTITY = "entities"
    BOUNDARY = "word_boundaries"
    BREAK = "sentence_breaks"
    POS = "pos_tags"
    REVIEW = "reviews"
    SET = "set"  # a field of an annotation set, by name
    OUTPUT = "output"  # a set's packed output
    VERSION = "version"  # a set's last edit by each writer, when a merge replaces them
    DOCUMENT = "document"  # a field of a document, by name
    SETTING = "setting"  # a setting of the project, by name


class Change(NamedTuple):
    """One fact going from `old` to `new`, where None means absent. `owner` is a set's or a document's id."""

    fact: Fact
    owner: int
    key: Any
    old: Any
    new: Any

    def inverse(self) -> "Change":
        return self._replace(old=self.new, new=self.old)


@dataclass
class Decisions:
    """All that one annotator decided about one document."""

    mentions: dict[MentionKey, Mention] = field(default_factory=dict)  # their `entity` is always None
    memberships: dict[MentionKey, str] = field(default_factory=dict)
    refusals: dict[MentionKey, frozenset[MentionKey]] = field(default_factory=dict)
    rejections: dict[Span, bool] = field(default_factory=dict)
    entities: dict[str, EntityInfo] = field(default_factory=dict)
    word_boundaries: dict[int, bool] = field(default_factory=dict)
    sentence_breaks: dict[int, bool] = field(default_factory=dict)
    pos_tags: dict[Span, str] = field(default_factory=dict)
    reviews: dict[Layer, SpanSet] = field(default_factory=dict)

    def of(self, fact: Fact) -> dict[Any, Any]:
        facts: dict[Any, Any] = getattr(self, fact)
        return facts

    def reviewed(self, layer: Layer) -> SpanSet:
        return self.reviews.get(layer) or SpanSet()

    def updated(self, other: "Decisions") -> "Decisions":
        return Decisions(**{fact.value: self.of(fact) | other.of(fact) for fact in CODECS})

    def changes_to(self, other: "Decisions", owner: int) -> list[Change]:
        changes = []
        for fact in CODECS:
            old, new = self.of(fact), other.of(fact)
            changes += [Change(fact, owner, key, old.get(key), new.get(key)) for key in old | new]
        return [change for change in changes if change.old != change.new]

    def __bool__(self) -> bool:
        return any(self.of(fact) for fact in CODECS)


@dataclass(frozen=True)
class Codec:
    """How one kind of decision becomes a row of its table, and back."""

    table: Table
    encode: Callable[[Any], Row]
    decode: Callable[[Row], Any]
    key_type: Callable[[Any], Any] = tuple

    @cached_property
    def key_columns(self) -> list[str]:
        return [column.name for column in self.table.primary_key][1:]

    def key_row(self, key: Any) -> Row:
        return dict(zip(self.key_columns, key if isinstance(key, tuple) else [key], strict=True))


def _mention_row(mention: Mention) -> Row:
    details = mention_to_record(mention)
    for column in ("start", "end", "stack", "type", "level"):
        details.pop(column, None)
    return {"type": mention.type, "level": mention.level, "details": details}


def _mention(row: Row) -> Mention:
    if not row["details"]:
        return Mention(row["start"], row["end"], row["type"], row["level"], stack=row["stack"])
    columns = {name: row[name] for name in ("start", "end", "stack", "type", "level")}
    return mention_from_record(row["details"] | columns, _ANY_SIZE)


def _one_column(table: Table, name: str, key_type: Callable[[Any], Any] = tuple) -> Codec:
    return Codec(table, lambda value: {name: value}, lambda row: row[name], key_type)


CODECS: Mapping[Fact, Codec] = {
    Fact.MENTION: Codec(tables.mentions, _mention_row, _mention),
    Fact.MEMBERSHIP: _one_column(tables.memberships, "entity"),
    Fact.REFUSAL: Codec(
        tables.refusals,
        lambda others: {"others": sorted(others)},
        lambda row: frozenset(map(tuple, row["others"])),
    ),
    Fact.REJECTION: Codec(tables.rejections, lambda _: {}, lambda _: True),
    Fact.ENTITY: Codec(
        tables.entities,
        lambda info: {"info": entity_to_record(info)},
        lambda row: entity_from_record(row["info"]),
        str,
    ),
    Fact.BOUNDARY: _one_column(tables.word_boundaries, "cut", int),
    Fact.BREAK: _one_column(tables.sentence_breaks, "cut", int),
    Fact.POS: _one_column(tables.pos_tags, "tag"),
    Fact.REVIEW: Codec(
        tables.reviews,
        lambda spans: {"spans": list(spans)},
        lambda row: SpanSet(map(tuple, row["spans"])),
        Layer,
    ),
}

# Built once: making a statement costs more than running it.
_SELECTS = {fact: select(c.table).where(c.table.c.set_id == bindparam("owner")) for fact, c in CODECS.items()}
_INSERTS = {fact: c.table.insert() for fact, c in CODECS.items()}
_DELETES = {
    fact: c.table.delete().where(and_(*(column == bindparam(column.name) for column in c.table.primary_key)))
    for fact, c in CODECS.items()
}


def load_decisions(database: Database, set_id: int, kinds: Iterable[Fact]) -> Decisions:
    decisions = Decisions()
    for fact in kinds:
        codec = CODECS[fact]
        names, width = codec.table.c.keys(), len(codec.key_columns)
        facts = decisions.of(fact)
        for row in database.fetch(_SELECTS[fact], owner=set_id):
            key = codec.key_type(row[1] if width == 1 else row[1 : width + 1])
            facts[key] = codec.decode(dict(zip(names, row, strict=True)))
    return decisions


def write_decisions(database: Database, changes: Iterable[Change]) -> None:
    """Each fact may be changed only once in `changes`."""
    gone: dict[Fact, list[Row]] = {}
    come: dict[Fact, list[Row]] = {}
    for fact, owner, key, old, new in changes:
        codec = CODECS[fact]
        place = {"set_id": owner, **codec.key_row(key)}
        if old is not None:
            gone.setdefault(fact, []).append(place)
        if new is not None:
            come.setdefault(fact, []).append({**place, **codec.encode(new)})
    for statements, batches in ((_DELETES, gone), (_INSERTS, come)):
        for fact, rows in batches.items():
            database.run(statements[fact], *rows)
