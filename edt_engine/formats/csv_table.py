"""CSV: a column of texts in, and a row for each mention out."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

from edt_engine.document import Document, Entity, Mention
from edt_engine.formats import limits
from edt_engine.formats.columns import Record, documents_in, header_row
from edt_engine.formats.json_values import dump_json
from edt_engine.formats.losses import Feature, Losses
from edt_engine.formats.report import shown
from edt_engine.formats.source import Source

KEEPS = frozenset(
    {Feature.IDS, Feature.MENTIONS, Feature.TYPES, Feature.LEVELS, Feature.CHAINS, Feature.EXTENTS}
    | {Feature.GENERIC, Feature.CONFIDENCE, Feature.COMMENTS, Feature.ATTRIBUTES, Feature.SUGGESTED}
    | {Feature.ENTITY_NAMES, Feature.GLOBAL_IDS}
)

_HEADER = (
    *("document", "start", "end", "before", "mention", "after", "type", "level", "entity", "entity name"),
    *("global id", "chain length", "extent", "generic", "suggested", "confidence", "comment", "attributes"),
)
_CONTEXT = 30
_EXCEL_CELL = 16_000  # Excel's 32,767 UTF-16 units, whatever the characters
_FORMULA = re.compile(r"\s*[=+\-@＝＋－＠]|[\t\r]")
_DELIMITERS = "\t,;|"


def looks_like(head: str) -> bool:
    """Without its suffix, a table is known only by a header that names the text."""
    for delimiter in _DELIMITERS:
        table = list(islice(_records(head, delimiter), 5))
        widths = {len(record.cells) for record in table}
        if len(table) > 1 and len(widths) == 1 and widths != {1} and header_row(table) == 0:
            return True
    return False


def read(source: Source) -> Iterator[Document]:
    text = source.text
    if stated := re.match(r'"?sep=([^"\r\n])"?(?=[\r\n])', text):
        text, delimiter = text[stated.end() :], stated[1]
    else:
        delimiter = max(_DELIMITERS, key=lambda delimiter: _regularity(source.head, delimiter))
    records = list(_records(text, delimiter))
    if records and tuple(records[0].cells) == _HEADER and not source.column:
        raise source.error(
            "this is an exported list of mentions, without their texts. Export as jsonl instead."
        )
    _check_quotes(text, delimiter, source)
    _check_widths(records, delimiter, source)
    yield from documents_in(records, source.column, source)


def _records(text: str, delimiter: str) -> Iterator[Record]:
    csv.field_size_limit(max(csv.field_size_limit(), limits.FILE_BYTES))
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
    line = 1
    for cells in reader:
        if any(cell.strip() for cell in cells):
            yield Record(line, cells)
        line = reader.line_num + 1


def _regularity(head: str, delimiter: str) -> tuple[bool, int, bool]:
    """How well a delimiter fits: it shows a header, and gives most rows as many cells."""
    records = list(islice(_records(head, delimiter), 200))
    header = header_row(records)
    widths = Counter(len(record.cells) for record in records)
    if header is not None:
        return True, widths[len(records[header].cells)], delimiter == ","
    usual = max((count for width, count in widths.items() if width > 1), default=0)
    return False, usual if usual > len(records) / 2 else 0, delimiter == ","


def _check_quotes(text: str, delimiter: str, source: Source) -> None:
    """A quotation mark that is never closed would swallow all the rows below it."""
    *_, last = _records(f"{text}\nend", delimiter)
    if list(last.cells) != ["end"]:
        raise source.error(
            "a cell starts with a quotation mark that is never closed. Mend the row.", last.line
        )


def _check_widths(records: list[Record], delimiter: str, source: Source) -> None:
    """A text with a bare comma spills into further cells, and would be cut short."""
    top = header_row(records)
    if top is None:
        return
    for record in records[top:]:
        if any(cell.strip() for cell in record.cells[len(records[top].cells) :]):
            raise source.error(
                "the row has more cells than the header. "
                "Put quotation marks around a text that has {delimiter} in it.",
                record.line,
                delimiter=shown(delimiter),
            )


def write(documents: Iterable[Document], losses: Losses) -> Iterator[str]:
    # Without a byte-order mark, Excel reads UTF-8 in the system's code page.
    yield "\ufeff" + _lines([_HEADER], losses)
    for document in documents:
        entities = {mention.key: entity for entity in document.entities for mention in entity.mentions}
        yield _lines([_row(document, m, entities[m.key]) for m in document.mentions or ()], losses)


def _row(document: Document, mention: Mention, entity: Entity) -> list[object]:
    text = document.text
    return [
        *(document.id, mention.start, mention.end),
        re.sub(r"\s+", " ", text[max(mention.start - _CONTEXT, 0) : mention.start]),
        document.text_of(mention),
        re.sub(r"\s+", " ", text[mention.end : mention.end + _CONTEXT]),
        *(mention.type, mention.level, entity.id, entity.name, entity.info.global_id),
        len(entity.mentions) if entity.id else None,
        text[slice(*mention.extent)] if mention.extent else None,
        *("yes" if flag else None for flag in (mention.generic, mention.suggested)),
        *(mention.confidence, mention.comment),
        dump_json(dict(mention.attributes)) if mention.attributes else None,
    ]


def _lines(rows: Iterable[Sequence[object]], losses: Losses) -> str:
    out = io.StringIO()
    csv.writer(out).writerows([_inert(c, losses) if isinstance(c, str) else c for c in row] for row in rows)
    return out.getvalue()


def _inert(cell: str, losses: Losses) -> str:
    """A spreadsheet would run a cell that starts like a formula."""
    losses.add(Feature.CHARACTERS, max(len(cell) - _EXCEL_CELL, 0))
    return ("'" if _FORMULA.match(cell) else "") + cell[:_EXCEL_CELL]
