"""From a CAS, or a zip of them as INCEpTION exports it, to documents."""

import re
from collections.abc import Iterable, Iterator, Sequence
from pathlib import PurePosixPath
from typing import Any

from edt_engine.document import Document, Span, Token, trim
from edt_engine.errors import InputError
from edt_engine.formats.archives import Archive
from edt_engine.formats.layers import (
    POS,
    SENTENCE,
    TOKEN,
    Annotation,
    Relation,
    holds_mentions,
    mentions_from,
    short_name,
)
from edt_engine.formats.report import shown
from edt_engine.formats.source import Source
from edt_engine.formats.uima.loading import import_cassis, load_cas

_SILENT = re.compile(r".*\.(Document\w+|\w+Definition|TagsetDescription|CASMetadata)")  # not annotations
_IS_CAS = re.compile(r'xmlns:cas\s*=|"%(TYPES|FEATURE_STRUCTURES)"')


def read(source: Source) -> Iterator[Document]:
    if source.first_bytes(2) != b"PK":
        yield _document(source)
        return
    import_cassis(source)
    archive = Archive(source)
    for name in archive.names:
        if name.lower().endswith((".xmi", ".json")) and not name.startswith("__MACOSX/"):
            member = archive.member(name)
            try:
                if _IS_CAS.search(member.text):
                    source.encoding = member.encoding
                    yield _document(member)
            except InputError as error:
                member.skipped(error.cause, error.line)


def _document(source: Source) -> Document:
    cas = load_cas(source)
    text = cas.sofa_string
    if not isinstance(text, str):
        raise source.error("the CAS holds no text. Export it again.")
    structures = list(cas.select_all_fs())
    tags: dict[Span, str] = {}
    found: dict[str, list[Span]] = {TOKEN: [], SENTENCE: []}
    spans: dict[int, Annotation] = {}
    relations = []
    chains, linked = _chains([each for each in structures if hasattr(each, "first")], text, source)
    unkept = set()
    title = language = ""
    for each in structures:
        layer = each.type.name
        if _SILENT.fullmatch(layer):
            features = _features(each)
            title, language = features.get("documentTitle", title), features.get("language", language)
        elif hasattr(each, "Governor") and holds_mentions(layer):
            relations.append(each)
        elif id(each) in linked or not hasattr(each, "begin") or not (span := _span(each, text, source)):
            continue
        elif layer in found:
            found[layer].append(trim(text, *span))
        elif layer.startswith(POS.rpartition(".")[0]):
            features = _features(each)
            tags[span] = features.get("PosValue") or features.get("coarseValue", "")
        elif holds_mentions(layer) or hasattr(each, "referenceType"):
            spans[id(each)] = Annotation(layer, span, _features(each))
        else:
            unkept.add(short_name(layer))
    for name in sorted(unkept):
        source.not_kept("the layer {name}.", name=shown(name))
    mentions = mentions_from(spans.values(), chains, _relations(relations, spans, source), source)
    tokens = [Token(*span, tags.get(span) or None) for span in _apart(found[TOKEN], source)]
    return Document(
        PurePosixPath(title).stem or source.stem,
        text,
        None if language in ("", "x-unspecified") else language,
        tokens or None,
        mentions or None,
        _apart(found[SENTENCE], source) or None,
    )


def _features(structure: Any) -> dict[str, str]:
    """Those that hold text. cassis calls `type` `type_`."""
    values = ((each.name, getattr(structure, each.name, None)) for each in structure.type.all_features)
    return {name.removesuffix("_"): value for name, value in values if isinstance(value, str)}


def _span(structure: Any, text: str, source: Source) -> Span | None:
    start, end = getattr(structure, "begin", None), getattr(structure, "end", None)
    if isinstance(start, int) and isinstance(end, int) and 0 <= start <= end <= len(text):
        return start, end
    source.skipped(
        "a {name} annotation that is not within the text.", name=shown(short_name(structure.type.name))
    )
    return None


def _chains(heads: Sequence[Any], text: str, source: Source) -> tuple[list[list[Annotation]], set[int]]:
    """Follow each linked list. Also gives the identity of every link in one."""
    chains: list[list[Annotation]] = []
    linked: set[int] = set()
    for head in heads:
        links = []
        link = head.first
        while hasattr(link, "xmiID"):
            if id(link) in linked:
                source.repaired("a chain led to a link that was already in a chain, and ends before it.")
                break
            linked.add(id(link))
            if span := _span(link, text, source):
                label = _features(link).get("referenceType", "")
                links.append(Annotation(link.type.name, span, {"referenceType": label}))
            link = getattr(link, "next", None)
        chains += [links] if links else []
    return chains, linked


def _relations(structures: Iterable[Any], spans: dict[int, Annotation], source: Source) -> Iterator[Relation]:
    for each in structures:
        one, other = spans.get(id(each.Governor)), spans.get(id(getattr(each, "Dependent", None)))
        if one and other:
            yield Relation(each.type.name, next(iter(_features(each).values()), ""), one, other, None)
        else:
            source.not_kept("{name} relations.", name=shown(short_name(each.type.name)))


def _apart(spans: Iterable[Span], source: Source) -> list[Span]:
    kept: list[Span] = []
    for start, end in sorted(spans):
        if kept and start < kept[-1][1]:
            source.skipped("a token or sentence that overlaps another.")
        elif start < end:
            kept.append((start, end))
    return kept
