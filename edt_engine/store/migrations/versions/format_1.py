"""The first schema."""

import sqlalchemy as sa
from alembic import op

revision = "1"
down_revision = None


def upgrade() -> None:
    op.create_table("clock", sa.Column("revision", sa.Integer(), nullable=False))
    op.create_table(
        "documents",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("language", sa.Text(), nullable=False),
        sa.Column("removed", sa.Boolean(), nullable=False),
        sa.Column("length", sa.Integer(), nullable=False),
        sa.Column("extra", sa.JSON(), nullable=False),
        sa.Column("sentences", sa.JSON(), nullable=False),
        sa.Column("text", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("id"),
    )
    op.create_index(op.f("ix_documents_name"), "documents", ["name"], unique=False)
    op.create_table(
        "models",
        sa.Column("id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("time", sa.Float(), nullable=False),
        sa.Column("summary", sa.JSON(), nullable=False),
        sa.Column("data", sa.LargeBinary(), nullable=False),
        sa.PrimaryKeyConstraint("id"),
    )
    op.create_table(
        "settings",
        sa.Column("key", sa.Text(), nullable=False),
        sa.Column("value", sa.JSON(), nullable=False),
        sa.PrimaryKeyConstraint("key"),
    )
    op.create_table(
        "text_indexes",
        sa.Column("document_id", sa.Integer(), nullable=False),
        sa.Column("checksum", sa.BigInteger(), nullable=False),
        sa.Column("words", sa.LargeBinary(), nullable=False),
        sa.Column("normal", sa.Text(), nullable=True),
        sa.ForeignKeyConstraint(["document_id"], ["documents.id"]),
        sa.PrimaryKeyConstraint("document_id"),
    )
    op.create_table(
        "annotation_sets",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("document_id", sa.Integer(), nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("source", sa.Text(), nullable=False),
        sa.Column("finished", sa.Boolean(), nullable=False),
        sa.Column("assigned", sa.Boolean(), nullable=False),
        sa.Column("removed", sa.Boolean(), nullable=False),
        sa.Column("coverage", sa.JSON(), nullable=False),
        sa.Column("progress", sa.Float(), nullable=False),
        sa.Column("revision", sa.Integer(), nullable=False),
        sa.ForeignKeyConstraint(["document_id"], ["documents.id"]),
        sa.PrimaryKeyConstraint("id"),
    )
    op.create_index("ix_annotation_sets_owner", "annotation_sets", ["document_id", "name"], unique=True)
    op.create_table(
        "edits",
        sa.Column("id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("annotator", sa.Text(), nullable=False),
        sa.Column("undone", sa.Boolean(), nullable=False),
        sa.Column("time", sa.Float(), nullable=False),
        sa.Column("title", sa.Text(), nullable=False),
        sa.Column("detail", sa.Text(), nullable=False),
        sa.Column("document_id", sa.Integer(), nullable=True),
        sa.Column("position", sa.Integer(), nullable=True),
        sa.Column("replayed_at", sa.Integer(), nullable=True),
        sa.Column("stood_on", sa.JSON(none_as_null=True), nullable=True),
        sa.Column("tally", sa.JSON(), nullable=False),
        sa.Column("changes", sa.LargeBinary(), nullable=False),
        sa.ForeignKeyConstraint(["document_id"], ["documents.id"]),
        sa.PrimaryKeyConstraint("id"),
    )
    op.create_index("ix_edits_stack", "edits", ["annotator", "undone", "id"], unique=False)
    replayed = sa.text("replayed_at IS NOT NULL")
    op.create_index(
        "ix_edits_replayed", "edits", ["replayed_at"], sqlite_where=replayed, postgresql_where=replayed
    )
    op.create_table(
        "entities",
        sa.Column("set_id", sa.Integer(), nullable=False),
        sa.Column("entity", sa.Text(), nullable=False),
        sa.Column("info", sa.JSON(), nullable=False),
        sa.ForeignKeyConstraint(["set_id"], ["annotation_sets.id"]),
        sa.PrimaryKeyConstraint("set_id", "entity"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "memberships",
        sa.Column("set_id", sa.Integer(), nullable=False),
        sa.Column("start", sa.Integer(), nullable=False),
        sa.Column("end", sa.Integer(), nullable=False),
        sa.Column("stack", sa.Integer(), nullable=False),
        sa.Column("entity", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(["set_id"], ["annotation_sets.id"]),
        sa.PrimaryKeyConstraint("set_id", "start", "end", "stack"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "mentions",
        sa.Column("set_id", sa.Integer(), nullable=False),
        sa.Column("start", sa.Integer(), nullable=False),
        sa.Column("end", sa.Integer(), nullable=False),
        sa.Column("stack", sa.Integer(), nullable=False),
        sa.Column("type", sa.Text(), nullable=True),
        sa.Column("level", sa.Text(), nullable=True),
        sa.Column("details", sa.JSON(), nullable=False),
        sa.ForeignKeyConstraint(["set_id"], ["annotation_sets.id"]),
        sa.PrimaryKeyConstraint("set_id", "start", "end", "stack"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "outputs",
        sa.Column("set_id", sa.Integer(), nullable=False),
        sa.Column("stamp", sa.Text(), nullable=False),
        sa.Column("revision", sa.Integer(), nullable=False),
        sa.Column("checksum", sa.BigInteger(), nullable=False),
        sa.Column("taught", sa.Integer(), nullable=False),
        sa.Column("words_of", sa.Text(), nullable=False),
        sa.Column("heads", sa.LargeBinary(), nullable=False),
        sa.Column("words", sa.LargeBinary(), nullable=True),
        sa.Column("data", sa.LargeBinary(), nullable=False),
        sa.ForeignKeyConstraint(["set_id"], ["annotation_sets.id"]),
        sa.PrimaryKeyConstraint("set_id"),
    )
    op.create_table(
        "pos_tags",
        sa.Column("set_id", sa.Integer(), nullable=False),
        sa.Column("start", sa.Integer(), nullable=False),
        sa.Column("end", sa.Integer(), nullable=False),
        sa.Column("tag", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(["set_id"], ["annotation_sets.id"]),
        sa.PrimaryKeyConstraint("set_id", "start", "end"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "refusals",
        sa.Column("set_id", sa.Integer(), nullable=False),
        sa.Column("start", sa.Integer(), nullable=False),
        sa.Column("end", sa.Integer(), nullable=False),
        sa.Column("stack", sa.Integer(), nullable=False),
        sa.Column("others", sa.JSON(), nullable=False),
        sa.ForeignKeyConstraint(["set_id"], ["annotation_sets.id"]),
        sa.PrimaryKeyConstraint("set_id", "start", "end", "stack"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "rejections",
        sa.Column("set_id", sa.Integer(), nullable=False),
        sa.Column("start", sa.Integer(), nullable=False),
        sa.Column("end", sa.Integer(), nullable=False),
        sa.ForeignKeyConstraint(["set_id"], ["annotation_sets.id"]),
        sa.PrimaryKeyConstraint("set_id", "start", "end"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "reviews",
        sa.Column("set_id", sa.Integer(), nullable=False),
        sa.Column("layer", sa.Text(), nullable=False),
        sa.Column("spans", sa.JSON(), nullable=False),
        sa.ForeignKeyConstraint(["set_id"], ["annotation_sets.id"]),
        sa.PrimaryKeyConstraint("set_id", "layer"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "sentence_breaks",
        sa.Column("set_id", sa.Integer(), nullable=False),
        sa.Column("position", sa.Integer(), nullable=False),
        sa.Column("cut", sa.Boolean(), nullable=False),
        sa.ForeignKeyConstraint(["set_id"], ["annotation_sets.id"]),
        sa.PrimaryKeyConstraint("set_id", "position"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "versions",
        sa.Column("set_id", sa.Integer(), nullable=False),
        sa.Column("writer", sa.Text(), nullable=False),
        sa.Column("revision", sa.Integer(), nullable=False),
        sa.ForeignKeyConstraint(["set_id"], ["annotation_sets.id"]),
        sa.PrimaryKeyConstraint("set_id", "writer"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "word_boundaries",
        sa.Column("set_id", sa.Integer(), nullable=False),
        sa.Column("position", sa.Integer(), nullable=False),
        sa.Column("cut", sa.Boolean(), nullable=False),
        sa.ForeignKeyConstraint(["set_id"], ["annotation_sets.id"]),
        sa.PrimaryKeyConstraint("set_id", "position"),
        sqlite_with_rowid=False,
    )
    op.execute("INSERT INTO clock (revision) VALUES (0)")
