"""The two things that the import dialog shows: a document as it will be, and the report."""

from collections.abc import Iterator
from pathlib import PurePath
from typing import NamedTuple

from PySide6.QtGui import QTextCharFormat, QTextCursor
from PySide6.QtWidgets import QPlainTextEdit

from edt_engine.document import Document, Mention, Scheme
from edt_engine.formats import ENCODINGS, FORMATS, Note, NoteKind
from edt_engine.project.import_preview import ImportPreview
from edt_gui.row_table import Column, RowModel, RowTable
from edt_gui.theme import faded, theme_of
from edt_gui.translation import later, tr

_SHOWN = 3_000  # characters
_NOTES_SHOWN = 200  # of each kind
_GLUE = "\u00a0"  # keeps a label on the line of its mention
_NOTES = {
    NoteKind.SKIPPED: later("skipped"),
    NoteKind.REPAIRED: later("repaired"),
    NoteKind.ASSUMED: later("assumed"),
    NoteKind.NOT_KEPT: later("not kept"),
}


class DocumentPreview(QPlainTextEdit):
    def __init__(self) -> None:
        super().__init__(readOnly=True, tabChangesFocus=True, undoRedoEnabled=False)
        self.setAccessibleName(tr("Preview"))
        font = self.font()
        font.setPointSizeF(font.pointSizeF() * 1.25)
        self.setFont(font)

    def setPlainText(self, text: str) -> None:
        self.setCurrentCharFormat(QTextCharFormat())
        super().setPlainText(text)

    def show_document(self, document: Document, scheme: Scheme) -> None:
        """Each mention is tinted, and followed by its label and, if it is in a chain, that chain's number."""
        theme, text = theme_of(self), document.text[:_SHOWN]
        mentions = [mention for mention in document.mentions or () if mention.end <= len(text)]
        colours = {
            label.name: label.colour for label in scheme.extended(m.type for m in mentions if m.type).types
        }
        chains = (entity.id for entity in document.entities if len(entity.mentions) > 1)
        numbers = {entity: str(number) for number, entity in enumerate(chains, 1)}
        word_ends = {token.end for token in document.tokens or () if not mentions and token.end < len(text)}
        edges = sorted({0, len(text), *word_ends, *(edge for mention in mentions for edge in mention.span)})

        def colour(mention: Mention) -> str:
            return colours.get(mention.type or "") or theme.accent

        self.setPlainText("")
        cursor = QTextCursor(self.document())
        cursor.beginEditBlock()
        for start, end in zip([0, *edges], edges, strict=False):
            style = QTextCharFormat()
            if inner := [m for m in mentions if m.start <= start and end <= m.end]:
                style.setBackground(faded(colour(inner[-1]), 0.22))
            cursor.insertText(text[start:end], style)
            for mention in reversed([m for m in mentions if m.end == end]):
                parts = filter(None, (mention.type, mention.level, numbers.get(mention.entity)))
                cursor.insertText(
                    _GLUE + (_GLUE.join(parts) or "•") + " ", self._small(theme.ink(colour(mention)).name())
                )
            if end in word_ends and not text[end].isspace():
                cursor.insertText(" / ", self._small(theme.muted))
        if len(document.text) > len(text):
            cursor.insertText("…", QTextCharFormat())
        cursor.endEditBlock()
        self.moveCursor(QTextCursor.MoveOperation.Start)

    def _small(self, colour: str) -> QTextCharFormat:
        style = QTextCharFormat()
        style.setForeground(faded(colour, 1.0))
        style.setFontPointSize(self.font().pointSizeF() * 0.65)
        return style


class _Line(NamedTuple):
    what: str
    path: str
    line: int | None
    message: str


class ReportTable(RowTable[_Line]):
    def __init__(self) -> None:
        columns: list[Column[_Line]] = [
            Column("", lambda line: line.what, 10),
            Column(tr("File"), lambda line: PurePath(line.path).name, 18),
            Column(tr("Line"), lambda line: str(line.line or ""), 7),
            Column(tr("Details"), lambda line: line.message, 130),
        ]
        super().__init__(tr("Report"), RowModel(columns))
        self.setHorizontalScrollMode(RowTable.ScrollMode.ScrollPerPixel)

    def show_preview(self, preview: ImportPreview) -> None:
        self.rows.reset(list(_lines(preview)))


def _lines(preview: ImportPreview) -> Iterator[_Line]:
    """The gravest first."""
    notes = preview.report.notes
    if not notes and (error := preview.error):
        notes = [Note(NoteKind.SKIPPED, error.path or "", error.line, error.cause)]
    for kind, title in _NOTES.items():
        own = [note for note in notes if note.kind is kind]
        yield from (_Line(tr(title), note.path, note.line, tr(note.message)) for note in own[:_NOTES_SHOWN])
        if own[_NOTES_SHOWN:]:
            yield _Line(tr(title), "", None, tr("and {n} more", n=len(own) - _NOTES_SHOWN))
    for file in preview.report.files:
        encoding = file.encoding and tr(ENCODINGS.get(file.encoding, file.encoding))
        parts = (tr("{n} document|{n} documents", n=file.documents), tr(FORMATS[file.format].title), encoding)
        yield _Line(tr("read"), file.path, None, " · ".join(filter(None, parts)))
