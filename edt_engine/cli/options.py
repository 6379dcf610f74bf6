"""The arguments that several commands share, and reading and writing by them."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from edt_engine.atomic import check_replaceable
from edt_engine.cli.console import say, warn
from edt_engine.document import Document
from edt_engine.errors import InputError
from edt_engine.formats import FORMATS, Report, write
from edt_engine.formats.reading import is_read_from
from edt_engine.inputs import iter_documents

_READABLE = ", ".join(name for name, format in FORMATS.items() if format.can_read)
_WRITABLE = ", ".join(name for name, format in FORMATS.items() if format.can_write)

ProjectPath = Annotated[str, Argument(metavar="PROJECT", help="A .edt file, or a database URL.")]
Inputs = Annotated[list[str], Argument(metavar="INPUT...", help="Files, folders, projects, or -.")]
Output = Annotated[
    str | None, Option("--output", "-o", metavar="PATH", help="Write here, not to standard output.")
]
To = Annotated[
    str | None,
    Option("--to", metavar="FORMAT", help=f"One of {_WRITABLE}. By default what -o ends in, or else jsonl."),
]
Format = Annotated[
    str | None, Option("--format", metavar="FORMAT", help=f"Do not detect it. One of {_READABLE}.")
]
Encoding = Annotated[
    str | None, Option("--encoding", metavar="NAME", help="Do not detect it. Such as gb18030.")
]
Language = Annotated[str | None, Option("--language", metavar="CODE", help="Do not detect it. Such as zh.")]
Column = Annotated[
    str | None, Option("--column", metavar="NAME", help="The column of a table that holds the text.")
]
Annotator = Annotated[str | None, Option("--annotator", metavar="NAME", help="Act as this annotator.")]
Owner = Annotated[
    str | None, Option("--annotator", metavar="NAME", help="Take this annotator's or system's annotations.")
]
AsJson = Annotated[bool, Option("--json", help="Print one JSON object.")]


@dataclass
class Reader:
    """Reads inputs as the options say, and tells on standard error what was wrong with them."""

    format: str | None
    encoding: str | None
    language: str | None
    column: str | None
    annotator: str | None = None
    usual_language: str | None = None
    report: Report = field(default_factory=Report)

    def stream(self, inputs: Sequence[str], *, bulk: bool = False) -> Iterator[Document]:
        """With `bulk`, warnings are told and forgotten as they come, so that memory does not grow."""
        self.report = Report()
        documents = iter_documents(
            inputs,
            format=self.format,
            encoding=self.encoding,
            language=self.language,
            column=self.column,
            annotator=self.annotator,
            report=self.report,
            bulk=bulk,
            usual_language=self.usual_language,
        )
        for document in documents:
            if bulk:
                warn(self.report.warnings())
                for kept in (self.report.notes, self.report.files, self.report.failed):
                    kept.clear()
            yield document
        warn(self.report.warnings())

    def read(self, inputs: Sequence[str]) -> list[Document]:
        return list(self.stream(inputs))


def check_output(output: str | None, *inputs: str | None) -> None:
    """Before any long work: a slip of the hand must not put a result in the place of its source."""
    if output is None or output == "-":
        return
    check_replaceable(output)
    for source in filter(None, inputs):
        with suppress(OSError):
            if Path(output).is_file() and is_read_from(Path(output), source):
                where = "in an input folder" if Path(source).is_dir() else "also an input"
                raise InputError(f"this is {where}, and would be lost. Choose another name.", output)


def write_out(documents: Iterable[Document], to: str | None, output: str | None) -> None:
    for line in write(documents, output, to).lines():
        say(line)
