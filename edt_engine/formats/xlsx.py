"""A column of an Excel workbook."""

import io
import warnings
from collections.abc import Iterator

import openpyxl
from openpyxl.utils.escape import unescape

from edt_engine.document import Document
from edt_engine.errors import InputError
from edt_engine.formats import limits
from edt_engine.formats.archives import Archive
from edt_engine.formats.columns import Record, documents_in, header_row
from edt_engine.formats.report import shown
from edt_engine.formats.source import Source


def read(source: Source) -> Iterator[Document]:
    """Unless `Sheet!column` names one, the sheet is the fullest that has the column or a text heading."""
    Archive(source)  # holds it to the limits
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which hold no text
            sheets = _sheets(source)
    except InputError:
        raise
    except Exception as error:  # openpyxl has no error class of its own for a damaged file
        raise source.error(
            "this is not a sound Excel workbook. Save it again as .xlsx, or as CSV."
        ) from error
    name, mark, column = (source.column or "").partition("!")
    if not (mark and name in sheets):
        column = source.column or ""
        name = max(sheets, key=lambda name: _promise(sheets[name], column), default="")
    for other in sheets:
        if other != name:
            source.not_kept(
                "the sheet {name}. To read it, give --column {column}.",
                name=shown(other),
                column=shown(other + "!"),
            )
    yield from documents_in(sheets.get(name, []), column, source)


def _promise(records: list[Record], column: str) -> tuple[bool, bool, int]:
    top = records[:20]
    named = bool(column) and any(column.casefold() in record.headings for record in top)
    return named, header_row(top) is not None, sum(len(cell) for record in records for cell in record.cells)


def _sheets(source: Source) -> dict[str, list[Record]]:
    sheets: dict[str, list[Record]] = {}
    cells = 0
    for sheet in openpyxl.load_workbook(io.BytesIO(source.data), read_only=True, data_only=True).worksheets:
        sheet.reset_dimensions()  # other programs state them wrongly
        for line, row in enumerate(sheet.iter_rows(values_only=True), 1):
            cells += len(row) or 1
            if cells > limits.WORKBOOK_CELLS:
                raise source.error(
                    "the workbook has more than {limit:,} cells. Split it.", limit=limits.WORKBOOK_CELLS
                )
            if any(value is not None and str(value).strip() for value in row):
                record = Record(line, ["" if value is None else unescape(str(value)) for value in row])
                sheets.setdefault(sheet.title, []).append(record)
    return sheets
