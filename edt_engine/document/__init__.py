"""Plain values that every other package shares. Offsets are half-open and count code points."""

from edt_engine.document.annotations import Entity, EntityInfo, Mention, MentionKey, Step, Token
from edt_engine.document.document import Document
from edt_engine.document.gold import as_gold
from edt_engine.document.review import Coverage, Layer, Review
from edt_engine.document.scheme import Label, Scheme, load_scheme, scheme_names
from edt_engine.document.spans import Span, SpanSet, trim

__all__ = [
    "Coverage",
    "Document",
    "Entity",
    "EntityInfo",
    "Label",
    "Layer",
    "Mention",
    "MentionKey",
    "Review",
    "Scheme",
    "Span",
    "SpanSet",
    "Step",
    "Token",
    "as_gold",
    "load_scheme",
    "scheme_names",
    "trim",
]
