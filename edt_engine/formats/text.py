"""Plain text: a file is a document."""

from collections.abc import Iterator

from edt_engine.document import Document
from edt_engine.formats.losses import Feature, Losses
from edt_engine.formats.source import Source

KEEPS = frozenset({Feature.IDS})


def read(source: Source) -> Iterator[Document]:
    yield Document(source.stem, source.text)


def files(document: Document, losses: Losses) -> dict[str, str]:
    return {".txt": document.text}
