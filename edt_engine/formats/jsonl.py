"""The lossless format: one document on each line."""

from collections.abc import Iterable, Iterator
from itertools import chain, islice

from edt_engine.document import Document
from edt_engine.document.records import from_record, to_record
from edt_engine.errors import InputError
from edt_engine.formats import limits
from edt_engine.formats.json_values import dump_json, json_values
from edt_engine.formats.losses import Feature, Losses
from edt_engine.formats.source import Source

KEEPS = frozenset(Feature)


def read(source: Source) -> Iterator[Document]:
    values = json_values(source)
    first = list(islice(values, 2))
    for number, (line, record) in enumerate(chain(first, values), 1):
        try:
            document = from_record(record, source.stem if len(first) == 1 else f"{source.stem}-{number}")
            limits.check_length(len(document.text), source.name, line)
        except InputError as error:
            source.skip_or_raise(error.cause, line)
        else:
            yield document


def write(documents: Iterable[Document], losses: Losses) -> Iterator[str]:
    for document in documents:
        yield dump_json(to_record(document)) + "\n"
