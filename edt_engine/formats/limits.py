"""What is refused rather than left to fill the memory. All lie far above real corpora."""

from edt_engine.errors import InputError

MEGABYTE = 2**20
FILE_BYTES = 512 * MEGABYTE  # JSON Lines files are read line by line, and may be any size
LINE_BYTES = 256 * MEGABYTE  # one line of such a file
DOCUMENT_CHARACTERS = 10_000_000
UNPACKED_BYTES = 512 * MEGABYTE  # all members of a zip, which Word and Excel files are
ZIP_MEMBERS = 100_000
WORKBOOK_CELLS = 20_000_000
NESTING = 200  # of JSON values, XML elements and brackets


def check_nesting(depth: int, path: str | None = None, line: int | None = None) -> None:
    if depth > NESTING:
        raise InputError(
            "it is nested more than {limit} deep, which is the limit. Is it damaged?",
            path,
            line,
            limit=NESTING,
        )


def check_length(characters: int, path: str | None = None, line: int | None = None) -> None:
    if characters > DOCUMENT_CHARACTERS:
        raise InputError(
            "a document has {characters:,} characters, and the limit is {limit:,}. "
            "Split it into shorter ones.",
            path,
            line,
            characters=characters,
            limit=DOCUMENT_CHARACTERS,
        )
