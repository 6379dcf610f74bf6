"""From documents to a file, a folder or standard output."""

import filecmp
import os
import secrets
import shutil
import sys
import time
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from pathlib import Path

from edt_engine.atomic import replacing
from edt_engine.document import Document
from edt_engine.errors import EdtError, InputError, unwritable
from edt_engine.formats.filenames import FileNames
from edt_engine.formats.json_values import SURROGATE
from edt_engine.formats.labels import LabelsUsed
from edt_engine.formats.losses import Feature, Losses
from edt_engine.formats.table import Format, format_to_write, split_suffix


def write(
    documents: Iterable[Document] | Document, path: str | os.PathLike[str] | None, format: str | None = None
) -> Losses:
    """Write to `path`, or to standard output if it is None or "-", and count what the format cannot hold.

    Without `format`, the ending of `path` decides. A format with files for each document makes `path` a
    folder, unless there is one document and `path` is named like a file. A failure leaves nothing
    half-written.
    """
    target = format_to_write(format, path)
    losses = Losses(target.name)
    kept = _counted([documents] if isinstance(documents, Document) else documents, target, losses)
    if path is None or str(path) == "-":
        _print(_one_stream(kept, target, losses), losses)
    elif target.per_document:
        _write_files(kept, path, target, losses)
    else:
        file = Path(path, f"documents{target.suffixes[0]}") if _names_folder(path) else Path(path)
        pieces = target.module.write(kept, losses)
        if file == Path(path):
            _write_file(pieces, file, losses)
        else:
            _write_folder([(file.name, pieces)], file.parent, losses)
    return losses


def _counted(documents: Iterable[Document], format: Format, losses: Losses) -> Iterator[Document]:
    keeps = format.module.KEEPS
    for document in documents:
        if Feature.EMPTY_DOCUMENTS not in keeps and not document.text.strip():
            losses.add(Feature.EMPTY_DOCUMENTS)
        else:
            losses.add_unkept(document, keeps)
            yield document


def _one_stream(documents: Iterator[Document], format: Format, losses: Losses) -> Iterator[str]:
    if not format.per_document:
        yield from format.module.write(documents, losses)
    elif format.name == "text":
        for number, document in enumerate(documents):
            yield ("\n" if number else "") + document.text + ("" if document.text.endswith("\n") else "\n")
    else:
        first = list(islice(documents, 2))
        if len(first) > 1 or format.text_suffixes:
            raise EdtError(
                "As {format}, this is more than one file. Name a folder for them with -o.", format=format.name
            )
        for document in first:
            yield from format.module.files(document, losses).values()


def _write_files(
    documents: Iterator[Document], path: str | os.PathLike[str], format: Format, losses: Losses
) -> None:
    first = list(islice(documents, 2))
    stem, suffix = split_suffix(Path(path).name)
    if len(first) == 1 and not _names_folder(path):
        if not format.text_suffixes and (suffix or os.path.exists(path)):  # noqa: PTH110
            losses.add(Feature.IDS, stem != first[0].id)
            if format.name == "uima" and suffix.lower() == ".json":
                _write_file([format.module.as_json(first[0], losses)], Path(path), losses)
            else:
                _write_file(format.module.files(first[0], losses).values(), Path(path), losses)
            return
        if suffix in (format.suffixes[0], *format.text_suffixes[:1]):
            losses.add(Feature.IDS, stem != first[0].id)
            pair = [(stem + end, [text]) for end, text in format.module.files(first[0], losses).items()]
            _write_folder(pair, Path(path).parent, losses)
            return
    if os.path.exists(path) and not Path(path).is_dir():  # noqa: PTH110
        raise InputError(
            "this is a file, but as {format} the documents need a folder. Name another.",
            path,
            format=format.name,
        )
    others = _write_folder(_folder_files(chain(first, documents), format, losses), Path(path), losses)
    if others:
        losses.note(
            "{folder} also holds {n} other file from before.|"
            "{folder} also holds {n:,} other files from before.",
            folder=path,
            n=others,
        )


def _folder_files(
    documents: Iterable[Document], format: Format, losses: Losses
) -> Iterator[tuple[str, list[str]]]:
    names = FileNames()
    labels = LabelsUsed()
    for document in documents:
        stem = names.stem_for(document.id)
        losses.add(Feature.IDS, stem != document.id)
        labels.add(document)
        for suffix, text in format.module.files(document, losses).items():
            yield stem + suffix, [text]
    if hasattr(format.module, "folder_files"):
        for name, text in format.module.folder_files(labels).items():
            yield name, [text]


def _write_folder(files: Iterable[tuple[str, Iterable[str]]], folder: Path, losses: Losses) -> int:
    """Write all files aside, then move them in. Returns how many other files the folder holds."""
    try:
        existed = folder.is_dir()
        draft = (folder if existed else folder.parent) / f".{secrets.token_hex(6)}.part"
        draft.mkdir(parents=True)
        try:
            for name, pieces in files:
                with (draft / name).open("wb") as file:
                    file.writelines(_encoded(pieces, losses))
            if existed:
                return _move_in(draft, folder, losses)
            draft.rename(folder)
            return 0
        finally:
            shutil.rmtree(draft, ignore_errors=True)
    except OSError as error:
        raise unwritable(error, folder) from error


def _move_in(draft: Path, folder: Path, losses: Losses) -> int:
    """A file that is in the way may be a user's only copy, so it is set aside."""
    names = {file.name for file in draft.iterdir()}
    others = sum(1 for file in folder.iterdir() if file.name not in names and not file.name.startswith("."))
    changed = [n for n in names if not ((folder / n).is_file() and filecmp.cmp(draft / n, folder / n, False))]
    in_the_way = [name for name in changed if os.path.lexists(folder / name)]
    aside = folder / ".replaced" / f"{time.strftime('%Y-%m-%d-%H%M%S')}-{secrets.token_hex(2)}"
    moves = [(folder / n, aside / n) for n in in_the_way] + [(draft / n, folder / n) for n in changed]
    if in_the_way:
        aside.mkdir(parents=True)
        losses.note(
            "Replaced {n} file; the old contents are in {folder}.|"
            "Replaced {n:,} files; the old contents are in {folder}.",
            n=len(in_the_way),
            folder=aside,
        )
    done: list[tuple[Path, Path]] = []
    try:
        for old, new in moves:
            old.rename(new)
            done.append((old, new))
    except BaseException:
        for old, new in reversed(done):
            new.rename(old)
        raise
    return others


def _write_file(pieces: Iterable[str], path: Path, losses: Losses) -> None:
    with replacing(path) as file:
        file.writelines(_encoded(pieces, losses))


def _print(pieces: Iterable[str], losses: Losses) -> None:
    sys.stdout.flush()
    for data in _encoded(pieces, losses):
        if hasattr(sys.stdout, "buffer"):
            sys.stdout.buffer.write(data)
        else:  # a notebook
            sys.stdout.write(data.decode("utf-8"))
    sys.stdout.flush()


def _encoded(pieces: Iterable[str], losses: Losses) -> Iterator[bytes]:
    for piece in pieces:
        try:
            yield piece.encode("utf-8")
        except UnicodeEncodeError:
            mended, count = SURROGATE.subn("\ufffd", piece)
            losses.add(Feature.CHARACTERS, count)
            yield mended.encode("utf-8")


def _names_folder(path: str | os.PathLike[str]) -> bool:
    return os.path.isdir(path) or os.fspath(path).endswith(("/", os.sep))  # noqa: PTH112
