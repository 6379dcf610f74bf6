"""One input file, as a reader sees it."""

import codecs
import io
import os
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import IO

from edt_engine.errors import InputError, unreadable
from edt_engine.formats import limits
from edt_engine.formats.decoding import decode
from edt_engine.formats.report import Note, NoteKind
from edt_engine.formats.table import split_suffix
from edt_engine.wording import Message

HEAD_CHARACTERS = 65_536
LINE_END = re.compile(r"\r{0,2}\n|\r")  # str.splitlines would also cut at U+2028 and form feeds


@dataclass
class Source:
    """An InputError that a reader raises without a path gets this file's."""

    file: IO[bytes]  # seekable
    name: str  # as messages show it
    path: Path | None = None  # None for standard input and for members of a zip
    given_encoding: str | None = None
    column: str | None = None
    notes: list[Note] = field(default_factory=list)
    likely_encoding: str | None = None  # that of the other file of a pair
    encoding: str | None = None  # known once text has been read
    lenient: bool = False  # whether a bad line of JSON Lines is skipped, instead of ending the file

    @cached_property
    def stem(self) -> str:
        """The id of a document that has none of its own."""
        return split_suffix(Path(self.name).name)[0]

    @property
    def suffix(self) -> str:
        return split_suffix(Path(self.name).name)[1].lower()

    @cached_property
    def size(self) -> int:
        return self.file.seek(0, os.SEEK_END)

    def first_bytes(self, count: int) -> bytes:
        self.file.seek(0)
        return self.file.read(count)

    @property
    def data(self) -> bytes:
        if self.size > limits.FILE_BYTES:
            raise self.error(
                "the file has {size:,} MB, and the limit is {limit} MB. "
                "Split it, or use JSON Lines in UTF-8.",
                size=self.size // limits.MEGABYTE,
                limit=limits.FILE_BYTES // limits.MEGABYTE,
            )
        return self.first_bytes(self.size)

    @cached_property
    def text(self) -> str:
        """The whole text, unaltered but for a byte-order mark."""
        try:
            decoded = decode(self.data, self.given_encoding, self.likely_encoding)
        except InputError as error:
            raise self.error(error.cause, error.line) from error
        self.encoding = decoded.encoding
        if decoded.doubt:
            self.assumed(decoded.doubt)
        return decoded.text

    @cached_property
    def head(self) -> str:
        """The start of the text, to tell its format by."""
        if self._streams:
            return self.first_bytes(HEAD_CHARACTERS * 4).decode("utf-8-sig", "ignore")[:HEAD_CHARACTERS]
        return self.text[:HEAD_CHARACTERS]

    def lines(self) -> Iterator[tuple[int, str]]:
        """Each line without its end, numbered from 1."""
        # Files that were joined end to end have byte-order marks inside.
        return ((n, line.removeprefix("\ufeff")) for n, line in enumerate(LINE_END.split(self.text), 1))

    def streamed_lines(self) -> Iterator[tuple[int, str]]:
        """As `lines`, but a large UTF-8 file is never held whole."""
        if not self._streams:
            yield from self.lines()
            return
        self.encoding = "utf-8"
        self.file.seek(0)
        for number, line in enumerate(iter(lambda: self.file.readline(limits.LINE_BYTES + 1), b""), 1):
            if len(line) > limits.LINE_BYTES:
                limit = limits.LINE_BYTES // limits.MEGABYTE
                raise self.error(
                    "the line is longer than the limit of {limit} MB. Split it.", number, limit=limit
                )
            try:
                yield number, line.decode("utf-8-sig").rstrip("\r\n")
            except UnicodeDecodeError:
                self.skip_or_raise("this line is not UTF-8, though earlier ones are. Mend it.", number)

    @cached_property
    def _streams(self) -> bool:
        if self.size <= 4 * limits.MEGABYTE or self.given_encoding not in (None, "utf-8"):
            return False
        start = self.first_bytes(4 * limits.MEGABYTE)
        try:
            codecs.utf_8_decode(start, "strict", False)
        except UnicodeDecodeError:
            return False
        return b"\0" not in start

    def beside(self, suffixes: Sequence[str]) -> "Source | None":
        """The file with the same stem and one of these suffixes. Its notes join this file's."""
        path = self.path and find_beside(self.path, suffixes)
        return self.other(path) if path else None

    def other(self, path: Path) -> "Source":
        """Another file that belongs to this one."""
        try:
            with path.open("rb") as file:
                data = Source(file, printable(path)).data
        except OSError as error:
            raise unreadable(error, printable(path)) from error
        return Source(io.BytesIO(data), printable(path), path, self.given_encoding, notes=self.notes)

    def error(self, cause: str, /, line: int | None = None, **values: object) -> InputError:
        return InputError(cause, self.name, line, **values)

    def skip_or_raise(self, cause: str, line: int | None) -> None:
        if not self.lenient:
            raise self.error(cause, line)
        self.skipped(cause, line)

    def repaired(self, message: str, /, line: int | None = None, **values: object) -> None:
        self.notes.append(Note(NoteKind.REPAIRED, self.name, line, Message(message, **values)))

    def skipped(self, message: str, /, line: int | None = None, **values: object) -> None:
        self.notes.append(Note(NoteKind.SKIPPED, self.name, line, Message(message, **values)))

    def not_kept(self, message: str, /, line: int | None = None, **values: object) -> None:
        self.notes.append(Note(NoteKind.NOT_KEPT, self.name, line, Message(message, **values)))

    def assumed(self, message: str, /, line: int | None = None, **values: object) -> None:
        self.notes.append(Note(NoteKind.ASSUMED, self.name, line, Message(message, **values)))


def find_beside(path: Path, suffixes: Sequence[str]) -> Path | None:
    stem = split_suffix(path.name)[0]
    spellings = (spelling for suffix in suffixes for spelling in (suffix, suffix.upper()))
    return next((other for s in spellings if os.path.isfile(other := path.with_name(stem + s))), None)  # noqa: PTH113


def printable(path: Path) -> str:
    """The path as sound text. Unpacking a zip from Chinese Windows leaves GBK bytes in file names."""
    parts = []
    for part in path.parts:
        try:
            part.encode("utf-8")
        except UnicodeEncodeError:
            data = os.fsencode(part)
            try:
                part = data.decode("utf-8")
            except UnicodeDecodeError:
                part = data.decode("gb18030", "replace")
        parts.append(part)
    return str(Path(*parts))
