"""From a document to a CAS with DKPro Core's types, which are INCEpTION's built-in layers."""

from functools import cache
from typing import Any

from edt_engine.document import Document
from edt_engine.formats import layers
from edt_engine.formats.labels import LabelsUsed
from edt_engine.formats.losses import Feature, Losses
from edt_engine.formats.rows import Rows
from edt_engine.formats.safe_xml import FORBIDDEN
from edt_engine.formats.uima.loading import import_cassis

KEEPS = layers.KEEPS | {Feature.LANGUAGE}

_FEATURES = {
    layers.SENTENCE: (),
    layers.TOKEN: ("pos",),
    layers.POS: ("PosValue",),
    layers.NAMED_ENTITY: ("value",),
    layers.LINK: ("next", "referenceType", "referenceRelation"),
    layers.CHAIN: ("first",),
}


def files(document: Document, losses: Losses) -> dict[str, str]:
    return {".xmi": _cas(document, losses).to_xmi(pretty_print=True)}


def as_json(document: Document, losses: Losses) -> str:
    return f"{_cas(document, losses).to_json()}\n"


def folder_files(labels: LabelsUsed) -> dict[str, str]:
    return {"TypeSystem.xml": _types().to_xml()}


@cache
def _types() -> Any:
    """The part of DKPro Core's type system that is used. The whole would swell every JSON file."""
    cassis = import_cassis()
    whole, part = cassis.load_dkpro_core_typesystem(), cassis.TypeSystem()
    for name in _FEATURES:
        part.create_type(name, whole.get_type(name).supertype.name)
    for name, features in _FEATURES.items():
        for feature in map(whole.get_type(name).get_feature, features):
            # cassis merges two type systems only if their features match to the letter.
            part.create_feature(name, feature.name, feature.rangeType.name, description=feature.description)
    return part


def _cas(document: Document, losses: Losses) -> Any:
    def allowed(value: str | None) -> str | None:
        mended, replaced = FORBIDDEN.subn(" ", value or "")
        losses.add(Feature.CHARACTERS, replaced)
        return mended or None

    def add(layer: str, **features: Any) -> Any:
        structure = _types().get_type(layer)(**features)
        cas.add(structure)
        return structure

    cas = import_cassis().Cas(_types(), sofa_string=allowed(document.text), sofa_mime="text")
    if document.language:
        cas.document_language = allowed(document.language)
    # The coreference layer is anchored to whole tokens, so words are cut at the edges of mentions.
    rows = Rows(document, (mention.span for mention in document.mentions or ()), losses)
    for sentence in rows.sentences:
        add(layers.SENTENCE, begin=rows.rows[sentence[0]].start, end=rows.rows[sentence[-1]].end)
    for row in rows.rows:
        pos = add(layers.POS, begin=row.start, end=row.end, PosValue=allowed(row.pos)) if row.pos else None
        add(layers.TOKEN, begin=row.start, end=row.end, pos=pos)
    chained = document.has_chains
    for entity in document.entities:
        link = None
        for mention in reversed(entity.mentions):
            name, label = layers.labels_of(mention, chained, losses)
            place = {"begin": mention.start, "end": mention.end}
            if name is not None:
                add(layers.NAMED_ENTITY, **place, value=allowed(name))
            if label is not None:
                link = add(layers.LINK, **place, referenceType=allowed(label), next=link)
        if link is not None:
            add(layers.CHAIN, first=link)
    return cas
