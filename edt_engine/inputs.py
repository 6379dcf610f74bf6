"""Reads documents from anything that can hold them: files, folders, standard input and projects."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import groupby
from os import PathLike

from edt_engine import formats
from edt_engine.atomic import is_database
from edt_engine.document import Document
from edt_engine.formats import FileRead, Report

Input = str | PathLike[str]


def is_project(location: Input) -> bool:
    """Told without loading the database layer. A database of some other program is refused on opening."""
    return "://" in str(location) or is_database(location)


def iter_documents(
    inputs: Input | Iterable[Input],
    *,
    format: str | None = None,
    encoding: str | None = None,
    language: str | None = None,
    column: str | None = None,
    annotator: str | None = None,
    report: Report | None = None,
    bulk: bool = False,
    usual_language: str | None = None,
) -> Iterator[Document]:
    """As `read`, one document at a time. With `bulk`, a bad document is noted in `report` and skipped."""
    items = [inputs] if isinstance(inputs, str | PathLike) else list(inputs)
    for are_projects, group in groupby(items, is_project) if items else [(False, iter(items))]:
        if are_projects:
            for location in group:
                for document in _documents_of(location, annotator, report):
                    yield replace(document, language=language) if language else document
        else:
            yield from formats.iter_documents(
                group,
                format=format,
                encoding=encoding,
                language=language,
                column=column,
                report=report,
                bulk=bulk,
                usual_language=usual_language,
            )


def read(
    inputs: Input | Iterable[Input],
    *,
    format: str | None = None,
    encoding: str | None = None,
    language: str | None = None,
    column: str | None = None,
    annotator: str | None = None,
    report: Report | None = None,
) -> list[Document]:
    """The documents in a file, a folder, a project, standard input ("-"), or several of them.

    Format, encoding and language are detected unless given. `column` names or numbers the column of a table
    that holds the text. `annotator` says whose annotations to take from a project.
    A bad file among several is noted in `report`; a lone one raises InputError.
    """
    return list(
        iter_documents(
            inputs,
            format=format,
            encoding=encoding,
            language=language,
            column=column,
            annotator=annotator,
            report=report,
        )
    )


def _documents_of(location: Input, annotator: str | None, report: Report | None) -> Iterator[Document]:
    from edt_engine.project import Project

    count = 0
    with Project.open(location) as project:
        for document in project.documents(annotator):
            count += 1
            yield document
        if report is not None:
            report.files.append(FileRead(project.location, "project", None, count))
