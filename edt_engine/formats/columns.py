"""Documents from one column of a table, for CSV files and workbooks."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from statistics import median
from typing import NamedTuple

from edt_engine.document import Document
from edt_engine.formats.report import shown
from edt_engine.formats.source import Source
from edt_engine.wording import Message

_TEXT_HEADING = re.compile(
    r"(full[ _]?)?text|contents?|body|sentences?|paragraph|article"
    r"|正文|文本|[内內]容|文本[内內]容|句子|原文|全文|段落|(ال)?نص"
)
_ID_HEADING = re.compile(r"(doc(ument)?|text)?[ _-]?id|file([ _]?name)?|[编編序][号號]|文件名")
_HEADER_REACH = 20  # rows of titles and notes that may stand above the header


class Record(NamedTuple):
    """A row that is not blank."""

    line: int
    cells: Sequence[str]

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    @property
    def headings(self) -> list[str]:
        return [" ".join(cell.split()).casefold() if len(cell) < 200 else "" for cell in self.cells]

    @property
    def filled(self) -> int:
        return sum(1 for cell in self.cells if cell.strip())


def header_row(records: Sequence[Record], wanted: str | None = None) -> int | None:
    """The place of a header that names the text, or the wanted column. Only titles may stand above it."""
    for index, record in enumerate(records[:_HEADER_REACH]):
        if any(_TEXT_HEADING.fullmatch(name) or name == wanted for name in record.headings):
            # Below a full row, "article" is a value, not a heading.
            full_rows = sum(1 for above in records[:index] if above.filled >= max(record.filled, 2))
            return None if full_rows else index
    return None


def documents_in(records: list[Record], wanted: str | None, source: Source) -> Iterator[Document]:
    """A document for each row. `wanted` is a heading, a letter, or a number from 1."""
    if not records:
        raise source.error("the table is empty.")
    wanted = " ".join(wanted.split()).casefold() if wanted else None
    top, has_header = _top_row(records, wanted)
    for record in records[:top]:
        source.skipped("a title above the table.", record.line)
    first, body = records[top], records[top + 1 :]
    column = _wanted_column(wanted, first, records, source) if wanted else _text_column(first, body, source)
    if not has_header and _looks_like_header(first, body, column):
        has_header = True
        source.assumed(
            "{name} is the heading of the column with the text.", first.line, name=shown(first.cell(column))
        )
    headings = first.headings if has_header else []
    ids = next((i for i, name in enumerate(headings) if _ID_HEADING.fullmatch(name) and i != column), None)
    filled = {i for record in records[top:] for i, cell in enumerate(record.cells) if cell.strip()}
    if others := [
        (has_header and first.cell(i).strip()) or _letter(i) for i in sorted(filled - {column, ids})
    ]:
        source.not_kept("the other columns: {columns}.", first.line, columns=shown(", ".join(others), 200))
    for number, record in enumerate(body if has_header else [first, *body], 1):
        if not record.cell(column).strip():
            source.skipped("a row with no text.", record.line)
        elif record.headings != headings:  # tables that were joined repeat their header
            id = "" if ids is None else record.cell(ids).strip()
            yield Document(id or f"{source.stem}-{number}", record.cell(column))


def _top_row(records: list[Record], wanted: str | None) -> tuple[int, bool]:
    """The first row below any titles, and whether it is certainly a header."""
    header = header_row(records, None if str(wanted).isdigit() else wanted)
    if header is not None:
        return header, True
    upper = records[:_HEADER_REACH]
    usual = Counter(record.filled for record in records).most_common(1)[0][0]
    return next((index for index, record in enumerate(upper) if record.filled >= min(usual, 2)), 0), False


def _wanted_column(wanted: str, first: Record, records: list[Record], source: Source) -> int:
    if wanted in first.headings and not wanted.isdigit():
        return first.headings.index(wanted)
    for column in range(max(len(record.cells) for record in records)):
        if wanted in (str(column + 1), _letter(column).lower()):
            return column
    raise source.error(
        "there is no column {wanted}. The columns are {columns}.",
        first.line,
        wanted=shown(wanted),
        columns=_listed(first),
    )


def _text_column(first: Record, body: list[Record], source: Source) -> int:
    """The column that is named as text, or else the one that holds far more writing than any other."""
    named = [column for column, heading in enumerate(first.headings) if _TEXT_HEADING.fullmatch(heading)]
    if len(named) == 1:
        return named[0]
    letters: Counter[int] = Counter()
    for record in body[:1000] or [first]:
        for column, cell in enumerate(record.cells):
            if (not named or column in named) and not cell.startswith(("http://", "https://")):
                letters[column] += sum(map(str.isalpha, cell))
    (column, most), (_, second) = [*letters.most_common(2), (0, 0), (0, 0)][:2]
    if most <= 2 * second:
        cause = Message(
            "it is not clear which column holds the text. Name one with --column: {columns}.",
            columns=_listed(first),
        )
        raise source.error(cause, first.line)
    return column


def _looks_like_header(first: Record, body: list[Record], column: int) -> bool:
    """It has a word above a column of numbers, or a short label above long texts."""
    sample = body[:100]
    if not sample or re.search(r"[。！？，.!?,؟،]", first.cell(column)):
        return False
    for index, cell in enumerate(first.cells[:100]):
        if all(record.cell(index).strip()[:1].isdigit() for record in sample) and cell.strip():
            return not cell.strip()[0].isdigit()
    if any(_ID_HEADING.fullmatch(heading) for heading in first.headings):
        return True
    return len(first.cell(column)) <= min(20, median(len(record.cell(column)) for record in sample) / 2)


def _listed(record: Record) -> str:
    return ", ".join(f"{_letter(i)} {shown(cell.strip(), 20)}" for i, cell in enumerate(record.cells[:30]))


def _letter(column: int) -> str:
    return (_letter(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)
