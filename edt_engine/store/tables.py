"""The schema as it is today. A change here needs a migration, and a test holds the two together."""

from typing import Any

from sqlalchemy import (
    JSON,
    BigInteger,
    Boolean,
    Column,
    Float,
    ForeignKey,
    Index,
    Integer,
    LargeBinary,
    MetaData,
    Table,
    Text,
    text,
)

metadata = MetaData()

settings = Table(
    "settings",
    metadata,
    Column("key", Text, primary_key=True),
    Column("value", JSON, nullable=False),
)

# One row, counted up by every write: writers take turns on it, and readers learn that they are behind.
clock = Table("clock", metadata, Column("revision", Integer, nullable=False))

documents = Table(
    "documents",
    metadata,
    Column("id", Integer, primary_key=True),
    Column("name", Text, nullable=False, index=True),  # the id that users see
    Column("language", Text, nullable=False),
    Column("removed", Boolean, nullable=False),  # kept, so that removing can be undone
    Column("length", Integer, nullable=False),
    # The long values come last, so that listing documents never reads past them.
    Column("extra", JSON, nullable=False),
    Column("sentences", JSON, nullable=False),
    Column("text", Text, nullable=False),
)

# What a search needs of each text, and cannot work out in time.
text_indexes = Table(
    "text_indexes",
    metadata,
    Column("document_id", ForeignKey("documents.id"), primary_key=True),
    Column("checksum", BigInteger, nullable=False),
    Column("words", LargeBinary, nullable=False),  # an outline of the words as its language cuts them
    Column("normal", Text),  # as its language normalises it, where that differs
)

annotation_sets = Table(
    "annotation_sets",
    metadata,
    Column("id", Integer, primary_key=True),
    Column("document_id", ForeignKey("documents.id"), nullable=False),
    Column("kind", Text, nullable=False),
    Column("name", Text, nullable=False),
    Column("source", Text, nullable=False),  # where its suggestions come from
    Column("finished", Boolean, nullable=False),
    Column("assigned", Boolean, nullable=False),
    Column("removed", Boolean, nullable=False),
    Column("coverage", JSON, nullable=False),
    Column("progress", Float, nullable=False),  # derived from its reviews, for the list of documents
    Column("revision", Integer, nullable=False),  # the clock when its decisions or its text last changed
    Index("ix_annotation_sets_owner", "document_id", "name", unique=True),
)

# For each set, the last edit of each writer, which is one opening of the project. Copies of a project compare
# these to tell whose set is newer, and whether both have changed it.
versions = Table(
    "versions",
    metadata,
    Column("set_id", ForeignKey("annotation_sets.id"), primary_key=True),
    Column("writer", Text, primary_key=True),
    Column("revision", Integer, nullable=False),
    sqlite_with_rowid=False,
)

# A system's whole output, or the engine's suggestions for one annotator. Always replaced as a whole.
outputs = Table(
    "outputs",
    metadata,
    Column("set_id", ForeignKey("annotation_sets.id"), primary_key=True),
    Column("stamp", Text, nullable=False),  # names the model that made it
    Column("revision", Integer, nullable=False),
    Column("checksum", BigInteger, nullable=False),  # of the text that it was made for
    # These four tell a search what it holds, without unpacking `data`.
    Column("taught", Integer, nullable=False),
    Column("words_of", Text, nullable=False),
    Column("heads", LargeBinary, nullable=False),
    Column("words", LargeBinary),
    Column("data", LargeBinary, nullable=False),
)


def _decisions(name: str, *columns: Column[Any]) -> Table:
    owner: Column[int] = Column("set_id", ForeignKey("annotation_sets.id"), primary_key=True)
    return Table(name, metadata, owner, *columns, sqlite_with_rowid=False)


def _key(*names: str) -> list[Column[int]]:
    return [Column(name, Integer, primary_key=True) for name in names]


mentions = _decisions(
    "mentions",
    *_key("start", "end", "stack"),
    Column("type", Text),
    Column("level", Text),
    Column("details", JSON, nullable=False),
)
memberships = _decisions(
    "memberships", *_key("start", "end", "stack"), Column("entity", Text, nullable=False)
)
refusals = _decisions("refusals", *_key("start", "end", "stack"), Column("others", JSON, nullable=False))
rejections = _decisions("rejections", *_key("start", "end"))
entities = _decisions(
    "entities", Column("entity", Text, primary_key=True), Column("info", JSON, nullable=False)
)
word_boundaries = _decisions("word_boundaries", *_key("position"), Column("cut", Boolean, nullable=False))
sentence_breaks = _decisions("sentence_breaks", *_key("position"), Column("cut", Boolean, nullable=False))
pos_tags = _decisions("pos_tags", *_key("start", "end"), Column("tag", Text, nullable=False))
reviews = _decisions(
    "reviews", Column("layer", Text, primary_key=True), Column("spans", JSON, nullable=False)
)

_REPLAYED = text("replayed_at IS NOT NULL")
edits = Table(
    "edits",
    metadata,
    Column("id", Integer, primary_key=True, autoincrement=False),  # the clock when it was made
    Column("annotator", Text, nullable=False),
    Column("undone", Boolean, nullable=False),
    Column("time", Float, nullable=False),
    Column("title", Text, nullable=False),
    Column("detail", Text, nullable=False),
    Column("document_id", ForeignKey("documents.id")),
    Column("position", Integer),
    Column("replayed_at", Integer),  # the clock when it was last undone or redone
    Column("stood_on", JSON(none_as_null=True)),  # while it is undone: marks of the texts that it fits
    Column("tally", JSON, nullable=False),
    Column("changes", LargeBinary, nullable=False),
    Index("ix_edits_stack", "annotator", "undone", "id"),
    # Partial, so that making an edit does not write to it.
    Index("ix_edits_replayed", "replayed_at", sqlite_where=_REPLAYED, postgresql_where=_REPLAYED),
)

models = Table(
    "models",
    metadata,
    Column("id", Integer, primary_key=True, autoincrement=False),  # the clock when it was stored
    Column("kind", Text, nullable=False),  # "trained" here, or a "base" brought from elsewhere
    Column("time", Float, nullable=False),
    Column("summary", JSON, nullable=False),
    Column("data", LargeBinary, nullable=False),
)
