"""The work that is done for each document, wherever it runs."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from edt_engine import __version__
from edt_engine.document import Document
from edt_engine.document.records import to_record
from edt_engine.errors import EdtError
from edt_engine.formats.json_values import dump_json
from edt_engine.pipeline import Model, load_model
from edt_engine.pipeline.model import Keep
from edt_engine.shipped import resource


class Tagged(NamedTuple):
    """A line of JSONL, or else why the document was skipped. Making it is the worker's job too."""

    line: bytes
    fault: str = ""


@dataclass(frozen=True)
class Tagger:
    model: Model | None  # None for the starter of each document's language
    keep: Keep

    @cached_property
    def fingerprint(self) -> str:
        """Taggers with the same one give the same output."""
        digest = hashlib.sha256(f"{__version__} {self.keep}".encode())
        if self.model is not None:
            digest.update(self.model.to_bytes())
        else:
            for starter in sorted(resource("models").glob("*.edtm")):
                digest.update(starter.read_bytes())
        return digest.hexdigest()

    def tag_all(self, documents: Sequence[Document]) -> list[Tagged]:
        return [self._tag(document) for document in documents]

    def _tag(self, document: Document) -> Tagged:
        try:
            model = self.model or load_model(language=document.language)
            record = to_record(model.annotate(document, keep=self.keep))
            return Tagged(f"{dump_json(record)}\n".encode())
        except EdtError as error:
            return Tagged(b"", f"{document.id}: {error}")
        except Exception as error:  # one odd text must not end a run of days
            return Tagged(b"", f"{document.id}: the engine failed on it ({error!r}).")
