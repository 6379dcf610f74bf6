"""Entity detection and tracking: documents, models, formats, scores and projects.

Names load on first use, so that tagging one sentence does not pay for the database layer.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from edt_engine.document import Document, Entity, Mention, Scheme, Token, load_scheme
from edt_engine.errors import EdtError, InputError

if TYPE_CHECKING:
    from edt_engine.bulk import tag
    from edt_engine.formats import write
    from edt_engine.inputs import read
    from edt_engine.pipeline import Model, evaluate, load_model, train
    from edt_engine.project import Project
    from edt_engine.scoring import score

__version__ = "0.1.0"
__all__ = [
    "Document",
    "EdtError",
    "Entity",
    "InputError",
    "Mention",
    "Model",
    "Project",
    "Scheme",
    "Token",
    "evaluate",
    "load_model",
    "load_scheme",
    "read",
    "score",
    "tag",
    "train",
    "write",
]

_HOMES = {
    "Model": "pipeline",
    "Project": "project",
    "evaluate": "pipeline",
    "load_model": "pipeline",
    "read": "inputs",
    "score": "scoring",
    "tag": "bulk",
    "train": "pipeline",
    "write": "formats",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
