"""From files, folders and standard input to documents."""

import os
import re
import shutil
import sys
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from edt_engine.atomic import is_database
from edt_engine.document import Document
from edt_engine.errors import EdtError, InputError, unreadable
from edt_engine.formats import limits
from edt_engine.formats.decoding import encoding_named
from edt_engine.formats.detection import detect_format, refuse_unreadable
from edt_engine.formats.report import FileRead, Note, NoteKind, Report, shown
from edt_engine.formats.source import Source, find_beside, printable
from edt_engine.formats.table import FORMATS, Format, get_format, split_suffix
from edt_engine.languages import detect_language
from edt_engine.wording import Message

Inputs = str | os.PathLike[str] | Iterable[str | os.PathLike[str]]

# What systems and annotation tools leave in a corpus folder.
_CLUTTER = re.compile(
    r"\..*|~\$.*|.*~|__MACOSX|thumbs\.db|desktop\.ini|typesystem\.xml"
    r"|.*\.(conf|dtd|backups)|.*\.\w+-(wal|shm|journal)",
    re.IGNORECASE,
)
_IDS_REMEMBERED = 20_000
_WHOLE_OR_NOT_AT_ALL = 16 * limits.MEGABYTE


def read(
    inputs: Inputs,
    *,
    format: str | None = None,
    encoding: str | None = None,
    language: str | None = None,
    column: str | None = None,
    report: Report | None = None,
) -> list[Document]:
    """The documents in a file, a folder, standard input ("-"), or several of them.

    Format, encoding and language are detected unless given. `column` names or numbers the column of a table
    that holds the text. A bad file among several is noted in `report`; a lone one raises InputError.
    """
    return list(
        iter_documents(
            inputs, format=format, encoding=encoding, language=language, column=column, report=report
        )
    )


def iter_documents(
    inputs: Inputs,
    *,
    format: str | None = None,
    encoding: str | None = None,
    language: str | None = None,
    column: str | None = None,
    report: Report | None = None,
    bulk: bool = False,
    usual_language: str | None = None,
) -> Iterator[Document]:
    """As `read`, but holding only one file, or one line of a large JSON Lines file, at a time.

    With `bulk`, a bad line of JSON Lines is noted and skipped, and ids are told apart only from recent ones.
    `usual_language` is that of the project or model that they are read for; see `detect_language`.
    """
    report = Report() if report is None else report
    given = get_format(format) if format else None
    encoding = encoding_named(encoding) if encoding else None
    paths = _find_files([inputs] if isinstance(inputs, str | os.PathLike) else list(inputs), given)
    ids = _Ids()
    errors: list[InputError] = []
    for path in paths:
        name = "standard input" if path is None else printable(path)
        try:
            with _opened(path, name) as source:
                source.given_encoding, source.column, source.lenient = encoding, column, bulk
                for document in _read_file(source, given, report, whole=len(paths) > 1):
                    stated = language or document.language or detect_language(document.text, usual_language)
                    ids = _Ids() if bulk and len(ids) > _IDS_REMEMBERED else ids
                    id = ids.id_for(document, source)
                    same = (id, stated) == (document.id, document.language)
                    yield document if same else replace(document, id=id, language=stated)
        except InputError as error:
            errors.append(InputError(error.cause, error.path or name, error.line))
            if len(paths) == 1:
                raise errors[0] from error
            report.failed.append(name)
            report.notes.append(Note(NoteKind.SKIPPED, error.path or name, error.line, error.cause))
    if len(errors) == len(paths):
        cause = Message(
            "{cause} None of the {count:,} files could be read.", cause=errors[0].cause, count=len(paths)
        )
        raise InputError(cause, errors[0].path, errors[0].line)


def is_read_from(file: Path, item: str | os.PathLike[str]) -> bool:
    """Whether an existing file is an input, the other half of one, or lies in an input folder."""
    path = Path(item)
    if path.is_dir():
        if file.resolve().is_relative_to(path.resolve()):
            return True
        return any(map(file.samefile, _files_in(path, None)))  # by a link
    suffix = split_suffix(path.name)[1].lower()
    pairs = (format.suffixes + format.text_suffixes for format in FORMATS.values() if format.text_suffixes)
    halves = (find_beside(path, [other]) for pair in pairs if suffix in pair for other in pair)
    return path.exists() and any(map(file.samefile, filter(None, [path, *halves])))


def _read_file(source: Source, given: Format | None, report: Report, *, whole: bool) -> Iterator[Document]:
    if source.size == 0 and source.suffix != ".ann":
        raise source.error("the file is empty.")
    refuse_unreadable(source)
    format = given or FORMATS[detect_format(source)]
    documents: Iterable[Document] = _checked(format.module.read(source), source)
    if whole and source.size <= _WHOLE_OR_NOT_AT_ALL:
        documents = list(documents)
    count = 0
    try:
        for document in documents:
            count += 1
            if source.lenient:  # such a run may last days, so its notes are handed on as they come
                report.notes += source.notes
                source.notes.clear()
            yield document
    finally:
        if count:
            report.files.append(FileRead(source.name, format.name, source.encoding, count))
            report.notes += source.notes
    if not count:
        skipped = next((note for note in source.notes if note.kind is NoteKind.SKIPPED), None)
        if skipped:
            raise InputError(skipped.message, skipped.path, skipped.line)
        raise source.error(
            "read as {format}, it holds no documents. If it is another format, give --format.",
            format=format.name,
        )


def _checked(documents: Iterable[Document], source: Source) -> Iterator[Document]:
    for document in documents:
        limits.check_length(len(document.text), source.name)
        yield document


class _Ids:
    """Two texts never share an id. One text may come twice, as when two people have annotated it."""

    def __init__(self) -> None:
        self._texts: dict[str, int] = {}
        self._renamed: dict[tuple[str, int], str] = {}
        self._last_numbers: dict[str, int] = {}

    def __len__(self) -> int:
        return len(self._texts)

    def id_for(self, document: Document, source: Source) -> str:
        text = hash(document.text)
        id = self._renamed.get((document.id, text), document.id)
        while self._texts.setdefault(id, text) != text:
            self._last_numbers[document.id] = self._last_numbers.get(document.id, 1) + 1
            id = self._renamed[document.id, text] = f"{document.id}-{self._last_numbers[document.id]}"
        if id != document.id:
            source.repaired(
                "another text has the id {id}, so this one is {other}.",
                id=shown(document.id),
                other=shown(id),
            )
        return id


@contextmanager
def _opened(path: Path | None, name: str) -> Iterator[Source]:
    if path is not None and is_database(path):
        raise InputError("this is a project or another database. Export its documents first.", name)
    try:
        if path is not None and path.is_file():
            with path.open("rb") as file:
                yield Source(file, name, path)
            return
        # Detection reads the start twice, which a pipe does not allow.
        with tempfile.SpooledTemporaryFile(_WHOLE_OR_NOT_AT_ALL) as copy:
            if path is None:
                shutil.copyfileobj(sys.stdin.buffer, copy)
            else:
                with path.open("rb") as pipe:
                    shutil.copyfileobj(pipe, copy)
            source = Source(copy, name)
            source.stem = "stdin" if path is None else source.stem
            yield source
    except OSError as error:
        raise unreadable(error, name) from error


def _find_files(inputs: list[str | os.PathLike[str]], format: Format | None) -> list[Path | None]:
    """Each file once, and of a pair only the one with the annotations. None is standard input."""
    if not inputs:
        raise EdtError("There is nothing to read. Name a file or a folder.")
    found: dict[str, Path | None] = {}
    for item in inputs:
        if str(item) == "-":
            found["-"] = None
            continue
        path = Path(item)
        if not os.path.exists(item):  # noqa: PTH110 (Path.exists raises for a name that is too long)
            raise InputError("there is no such file or folder.", printable(path))
        files = _files_in(path, format) if path.is_dir() else [path]
        if not files:
            raise InputError("the folder holds no files.", printable(path))
        for file in files:
            file = _annotations_of(file, format) or file
            found.setdefault(os.path.realpath(file), file)
    return list(found.values())


def _files_in(folder: Path, format: Format | None) -> list[Path]:
    files: list[Path] = []
    for parent, folders, names in os.walk(folder):
        folders[:] = sorted((name for name in folders if not _CLUTTER.fullmatch(name)), key=_natural_order)
        paths = (
            Path(parent, name) for name in sorted(names, key=_natural_order) if not _CLUTTER.fullmatch(name)
        )
        files += (path for path in paths if path.is_file())
    if format is None:
        return files
    suffixes = format.suffixes + format.text_suffixes
    return [file for file in files if split_suffix(file.name)[1].lower() in suffixes] or files


def _annotations_of(path: Path, format: Format | None) -> Path | None:
    suffix = split_suffix(path.name)[1].lower()
    paired = (f for f in ([format] if format else FORMATS.values()) if suffix in f.text_suffixes)
    return next((find_beside(path, f.suffixes) for f in paired), None)


def _natural_order(name: str) -> list[str | int]:
    """2.txt comes before 10.txt, and a.txt before a-2.txt."""
    stem, suffix = split_suffix(name)
    parts = re.split(r"([0-9]+)", stem)
    return [*(int(part) if index % 2 else part for index, part in enumerate(parts)), -1, suffix]
