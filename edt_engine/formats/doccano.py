"""doccano's JSON Lines, with `label` triples or with `entities` and `relations`."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import pairwise
from typing import Any

from edt_engine.document import Document, Mention
from edt_engine.formats.json_values import dump_json, json_values, objects_in, span_from
from edt_engine.formats.labels import join_label, split_label
from edt_engine.formats.links import chains_to_link, means_identity, with_chains
from edt_engine.formats.losses import Feature, Losses
from edt_engine.formats.offsets import Counting
from edt_engine.formats.report import shown
from edt_engine.formats.source import Source
from edt_engine.formats.writable import trimmed_mentions
from edt_engine.languages import detect_language, get_language
from edt_engine.wording import Message

KEEPS = frozenset({Feature.IDS, Feature.MENTIONS, Feature.TYPES, Feature.LEVELS, Feature.CHAINS})

_SPAN_KEYS = ("entities", "label", "labels", "annotations")
_OWN_KEYS = {*_SPAN_KEYS, "id", "text", "data", "relations", "offsets"}


def looks_like(record: dict[str, Any]) -> bool:
    return _span_list(record) is not None


def read(source: Source) -> Iterator[Document]:
    for number, (line, record) in enumerate(json_values(source), 1):
        text = record.get("text", record.get("data")) if isinstance(record, dict) else None
        if not isinstance(text, str):
            source.skipped('the document has no "text".', line)
            continue
        spans = _span_list(record)
        mentions = None if spans is None else _mentions(spans, record, text, source, line)
        own = _OWN_KEYS - {key for key in _SPAN_KEYS if record.get(key) is not spans}
        yield Document(
            str(record["id"]) if record.get("id") not in (None, "") else f"{source.stem}-{number}",
            text,
            mentions=mentions,
            extra={key: value for key, value in record.items() if key not in own and value != []},
        )


def _span_list(record: dict[str, Any]) -> list[Any] | None:
    """`label` may also hold the classes of a whole text, which are no spans."""
    lists = [spans for key in _SPAN_KEYS if isinstance(spans := record.get(key), list)]
    shaped = (spans for spans in lists if any(_triple(span) for span in spans))
    return next(shaped, None) or next((spans for spans in lists if not spans), None)


def _triple(span: Any) -> list[Any] | None:
    if isinstance(span, dict) and "start_offset" in span:
        return [span["start_offset"], span.get("end_offset"), span.get("label")]
    return span if isinstance(span, list) and len(span) == 3 else None


def _mentions(
    spans: list[Any], record: dict[str, Any], text: str, source: Source, line: int
) -> list[Mention]:
    found: dict[str, Mention] = {}
    for index, span in enumerate(spans):
        start, end, label = _triple(span) or (None, None, None)
        offsets = span_from(start, end)
        if offsets is None:
            source.skipped("{span} is not a span with a start, an end and a label.", line, span=shown(span))
            continue
        id = str(span.get("id")) if isinstance(span, dict) else "None"
        labels = split_label("" if label is None else str(label))
        found[f"{id} {index}" if id in found else id] = Mention(*offsets, *labels)
    mentions = {}
    for id, mention in _in_code_points(found, record, text, source, line).items():
        if mention.start <= mention.end <= len(text):
            mentions[id] = mention
        else:
            cause = Message(
                "{start}-{end} is no span of the text, which has {count:,} characters.",
                start=mention.start,
                end=mention.end,
                count=len(text),
            )
            source.skipped(cause, line)
    links = []
    for relation in objects_in(record.get("relations")):
        ends = str(relation.get("from_id")), str(relation.get("to_id"))
        if not means_identity(str(relation.get("type"))):
            source.not_kept("the relation {name}.", line, name=relation.get("type"))
        elif ends[0] in mentions and ends[1] in mentions:
            links.append(ends)
        else:
            source.skipped("a link to something that is no mention.", line)
    return with_chains(mentions, links)


def _in_code_points(
    mentions: dict[str, Mention], record: dict[str, Any], text: str, source: Source, line: int
) -> dict[str, Mention]:
    """The browser counts UTF-16 units and scripts count code points, and no quote tells which it was."""
    counting = Counting(text, utf16=True)
    if not counting.differs or record.get("offsets") == "code points":
        return mentions
    convert = counting.to_code_points
    converted = {id: replace(m, start=convert(m.start), end=convert(m.end)) for id, m in mentions.items()}
    if converted == mentions or record.get("offsets") == "utf-16":
        return converted
    words = {word[:2] for word in get_language(detect_language(text)).words(text)}
    starts, ends = {start for start, _ in words}, {end for _, end in words}

    def fit(reading: dict[str, Mention]) -> tuple[int, int]:
        inside = sum(m.end <= len(text) for m in reading.values())
        return inside, sum(
            (m.start in starts) + (m.end in ends) + (m.span in words) for m in reading.values()
        )

    used, other = ("utf-16", "code points") if fit(converted) >= fit(mentions) else ("code points", "utf-16")
    source.assumed(
        "the text has characters above U+FFFF, and its offsets were read as {used}. "
        'If the mentions are shifted, add "offsets":"{other}" to the line.',
        line,
        used=used,
        other=other,
    )
    return converted if used == "utf-16" else mentions


def write(documents: Iterable[Document], losses: Losses) -> Iterator[str]:
    # A doccano project takes one shape or the other for all its documents.
    documents = list(documents)
    with_relations = any(document.has_chains for document in documents)
    overlap = False
    for document in documents:
        mentions = trimmed_mentions(document, losses)
        overlap = overlap or any(one.end > other.start for one, other in pairwise(mentions))
        counting = Counting(document.text, utf16=True)
        convert = counting.from_code_points
        spans = [(convert(m.start), convert(m.end), join_label(m, losses)) for m in mentions]
        record: dict[str, Any] = {"id": document.id, "text": document.text}
        if with_relations:
            keys = ("id", "start_offset", "end_offset", "label")
            record["entities"] = [dict(zip(keys, (i, *span), strict=True)) for i, span in enumerate(spans, 1)]
            record["relations"] = [
                {"from_id": later + 1, "to_id": earlier + 1, "type": "coref"}
                for chain in chains_to_link(mentions, losses)
                for earlier, later in pairwise(chain)
            ]
        elif document.mentions is not None:
            record["label"] = spans
        if counting.differs:
            record["offsets"] = "utf-16"
        yield dump_json(record) + "\n"
    if overlap:
        losses.note("Allow overlapping spans in the doccano project, or it will drop nested mentions.")
