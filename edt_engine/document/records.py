"""Documents as JSON values: the lines of a JSONL file, and what the store keeps."""

from collections.abc import Callable, Iterable, Mapping
from itertools import pairwise
from typing import Any, TypeVar

from edt_engine.document.annotations import EntityInfo, Mention, MentionKey, Step, Token
from edt_engine.document.document import Document
from edt_engine.document.review import Coverage, Layer, Review
from edt_engine.document.spans import Span, SpanSet
from edt_engine.errors import InputError
from edt_engine.wording import Message

Record = dict[str, Any]
T = TypeVar("T")

_DOCUMENT_KEYS = {"id", "language", "text", "sentences", "tokens", "mentions", "entities", "review"}
_MOST_STACKED = 1_000_000
_ENTITY_KEYS = {"name", "global", "attributes"}
_KINDS = {
    str: Message("text"),
    list: Message("a list"),
    dict: Message("an object"),
    bool: Message("true or false"),
    int: Message("a whole number"),
}
# Worded once, because a long document has thousands of these.
_MENTION = Message("a mention")
_TOKEN = Message("a token")
_SENTENCE = Message("a sentence")
_POS_TAG = Message("a POS tag")
_EXTENT = Message("an extent")
_PLACE = Message("a mention's place")


def to_record(document: Document, *, traces: bool = False) -> Record:
    """Traces name the rules of one model, so they are left out unless asked for."""
    record: Record = {"id": document.id, **_filled(language=document.language), "text": document.text}
    if document.sentences is not None:
        record["sentences"] = [list(span) for span in document.sentences]
    if document.tokens is not None:
        record["tokens"] = [list(token[:2] if token.pos is None else token) for token in document.tokens]
    if document.mentions is not None:
        record["mentions"] = [mention_to_record(mention, traces=traces) for mention in document.mentions]
    if document.entity_info:
        record["entities"] = {id: entity_to_record(info) for id, info in document.entity_info.items()}
    if document.review is not None:
        record["review"] = _review_to_record(document.review)
    return record | _unknown(document.extra, _DOCUMENT_KEYS)


def mention_to_record(mention: Mention, *, traces: bool = False) -> Record:
    optional = _filled(
        type=mention.type,
        level=mention.level,
        entity=mention.entity,
        extent=mention.extent and list(mention.extent),
        fragments=[list(span) for span in mention.fragments],
        generic=mention.generic,
        comment=mention.comment,
        attributes=dict(mention.attributes),
        suggested=mention.suggested,
        stack=mention.stack,
        trace=traces and [list(step) for step in mention.trace],
    )
    if mention.confidence is not None:
        optional["confidence"] = mention.confidence
    return {"start": mention.start, "end": mention.end, **optional, **_unknown(mention.extra, _MENTION_KEYS)}


def entity_to_record(info: EntityInfo) -> Record:
    known = _filled(name=info.name, attributes=dict(info.attributes), **{"global": info.global_id})
    return known | _unknown(info.extra, _ENTITY_KEYS)


def _review_to_record(review: Review) -> Record:
    return _filled(
        finished=review.finished,
        reviewed={layer.value: [list(span) for span in spans] for layer, spans in review.reviewed.items()},
        rejected=[list(span) for span in sorted(review.rejected)],
        linked=[list(key) for key in sorted(review.linked)],
        refused=[[list(one), list(other)] for one, other in sorted(review.refused)],
        cuts=sorted(offset for offset, cut in review.boundaries.items() if cut),
        joins=sorted(offset for offset, cut in review.boundaries.items() if not cut),
        pos=[[*span, tag] for span, tag in sorted(review.pos.items())],
        types=sorted(review.coverage.types),
        levels=sorted(review.coverage.levels),
    )


def _filled(**values: Any) -> Record:
    return {key: value for key, value in values.items() if value}


def _unknown(record: Mapping[str, Any], known: set[str]) -> Record:
    return {key: value for key, value in record.items() if key not in known}


def from_record(record: object, default_id: str = "document") -> Document:
    """Check every value, and raise an InputError that names the faulty one."""
    record = _expect(record, dict, Message("a document"))
    if "text" not in record:
        raise InputError('the document has no "text".')
    text = _expect(record["text"], str, '"text"')
    size = len(text)
    sentences = tokens = mentions = review = None
    if record.get("sentences") is not None:
        sentences = [_span(span, size, _SENTENCE) for span in _list(record, "sentences")]
        _check_apart(sentences, Message("sentences"))
    if record.get("tokens") is not None:
        tokens = [_token(token, size) for token in _list(record, "tokens")]
        _check_apart([(token.start, token.end) for token in tokens], Message("tokens"))
    if record.get("mentions") is not None:
        mentions = [mention_from_record(mention, size) for mention in _list(record, "mentions")]
    if record.get("review") is not None:
        review = _review(_object(record, "review"), size)
    return Document(
        id=_name(record, "id") or default_id,
        text=text,
        language=_name(record, "language"),
        tokens=tokens,
        mentions=mentions,
        sentences=sentences,
        entity_info={id: entity_from_record(info) for id, info in _object(record, "entities").items()},
        review=review,
        extra=_unknown(record, _DOCUMENT_KEYS),
    )


def mention_from_record(record: object, size: int) -> Mention:
    """`size` is the length of the text that the mention must lie in."""
    record = _expect(record, dict, _MENTION)
    if "start" not in record or "end" not in record:
        raise InputError('the mention {record} needs both "start" and "end".', record=_shown(record))
    start, end = _span([record["start"], record["end"]], size, _MENTION)
    # Most mentions have few of the keys, and a long document has thousands of mentions.
    fields = {key: _MENTION_FIELDS[key](record, key, size) for key in record if key in _MENTION_FIELDS}
    return Mention(start, end, **fields, extra=_unknown(record, _MENTION_KEYS))


def _confidence(record: Record, key: str, size: int) -> float | None:
    value: float | None = record[key]
    if value is not None and type(value) not in (int, float):
        raise InputError('"confidence" must be a number, not {value}.', value=_shown(value))
    return value


_MENTION_FIELDS: dict[str, Callable[[Record, str, int], Any]] = {
    **dict.fromkeys(("type", "level", "entity", "comment"), lambda record, key, _: _name(record, key)),
    **dict.fromkeys(("generic", "suggested"), lambda record, key, _: _optional(record, key, False)),
    "extent": lambda record, key, size: None if record[key] is None else _span(record[key], size, _EXTENT),
    "fragments": lambda record, key, size: tuple(
        _span(s, size, Message("a fragment")) for s in _list(record, key)
    ),
    "confidence": _confidence,
    "attributes": lambda record, key, _: _object(record, key),
    "trace": lambda record, key, _: tuple(map(_step, _list(record, key))),
    "stack": lambda record, key, _: _stack(_optional(record, key, 0)),
}
_MENTION_KEYS = {"start", "end", *_MENTION_FIELDS}


def entity_from_record(record: object) -> EntityInfo:
    record = _expect(record, dict, Message("an entity"))
    return EntityInfo(
        _name(record, "name"),
        _name(record, "global"),
        _object(record, "attributes"),
        _unknown(record, _ENTITY_KEYS),
    )


def _review(record: Record, size: int) -> Review:
    layers = _object(record, "reviewed")
    if unknown := layers.keys() - set(Layer):
        raise InputError(
            '"reviewed" names the layer {name!r}. The layers are {known}.',
            name=min(unknown),
            known=", ".join(Layer),
        )
    pairs = [_expect(pair, list, Message("a refused pair")) for pair in _list(record, "refused")]
    if any(len(pair) != 2 for pair in pairs):
        raise InputError("a refused pair must name two mentions.")
    tagged = [_token(token, size) for token in _list(record, "pos")]
    return Review(
        reviewed={
            Layer(layer): SpanSet(
                _span(span, size, Message("a reviewed span")) for span in _list(layers, layer)
            )
            for layer in layers
        },
        rejected=frozenset(
            _span(span, size, Message("a rejected span")) for span in _list(record, "rejected")
        ),
        linked=frozenset(_key(key, size) for key in _list(record, "linked")),
        refused=frozenset((_key(one, size), _key(other, size)) for one, other in pairs),
        boundaries={
            _span([offset, offset], size, Message("a word boundary"))[0]: key == "cuts"
            for key in ("cuts", "joins")
            for offset in _list(record, key)
        },
        pos={(token.start, token.end): token.pos for token in tagged if token.pos},
        coverage=Coverage(
            frozenset(_expect(name, str, Message("a type")) for name in _list(record, "types")),
            frozenset(_expect(name, str, Message("a level")) for name in _list(record, "levels")),
        ),
        finished=_optional(record, "finished", False),
    )


def _span(value: Any, size: int, what: str) -> Span:
    if type(value) is not list or len(value) != 2:
        raise InputError("{what} must be [start, end], not {value}.", what=what, value=_shown(value))
    start, end = value
    if type(start) is not int or type(end) is not int:
        # Spreadsheets and data frames write 3 as 3.0.
        if not all(type(n) is int or (type(n) is float and n.is_integer()) for n in value):
            raise InputError(
                "the offsets of {what} must be whole numbers, not {value}.", what=what, value=_shown(value)
            )
        start, end = int(start), int(end)
    if start > end:
        raise InputError("{what} at {start}-{end} ends before it starts.", what=what, start=start, end=end)
    if start < 0 or end > size:
        raise InputError(
            "{what} at {start}-{end} lies outside the text, which has {size} characters. "
            "Offsets count characters from 0, not bytes.",
            what=what,
            start=start,
            end=end,
            size=size,
        )
    return start, end


def _token(value: Any, size: int) -> Token:
    if type(value) is list and len(value) == 3:
        pos = None if value[2] is None else _expect(value[2], str, _POS_TAG)
        return Token(*_span(value[:2], size, _TOKEN), pos)
    return Token(*_span(value, size, _TOKEN))


def _key(value: Any, size: int) -> MentionKey:
    value = _expect(value, list, _PLACE)
    return (*_span(value[:2], size, _PLACE), _stack(value[2]) if len(value) > 2 else 0)


def _stack(value: object) -> int:
    if type(value) is not int or not 0 <= value < _MOST_STACKED:
        raise InputError(
            "a stack number must be a whole number from 0 to {most}, not {value}.",
            most=_MOST_STACKED - 1,
            value=_shown(value),
        )
    return value


def _step(value: Any) -> Step:
    if type(value) is not list or len(value) != len(Step._fields):
        raise InputError(
            'a step of "trace" must be [{known}], not {value}.',
            known=", ".join(Step._fields),
            value=_shown(value),
        )
    return Step(*value)


def _check_apart(spans: Iterable[Span], what: str) -> None:
    for (start, end), (next_start, next_end) in pairwise(sorted(spans)):
        if next_start < end:
            raise InputError(
                "the {what} at {start}-{end} and {next_start}-{next_end} overlap.",
                what=what,
                start=start,
                end=end,
                next_start=next_start,
                next_end=next_end,
            )


def _name(record: Record, key: str) -> str | None:
    """Ids and labels are text, but other programs often write them as numbers."""
    value = record.get(key)
    if type(value) is str:
        return value or None
    return str(value) if type(value) is int else _optional(record, key, "") or None


def _list(record: Record, key: str) -> list[Any]:
    return _optional(record, key, [])


def _object(record: Record, key: str) -> Record:
    return _optional(record, key, {})


def _optional(record: Record, key: str, default: T) -> T:
    value = record.get(key)
    return default if value is None else _expect(value, type(default), f'"{key}"')


def _expect(value: object, kind: type[T], what: str) -> T:
    if not isinstance(value, kind):
        raise InputError(
            "{what} must be {kind}, not {value}.", what=what, kind=_KINDS[kind], value=_shown(value)
        )
    return value


def _shown(value: object) -> str:
    shown = repr(value)
    return shown if len(shown) <= 60 else f"{shown[:57]}..."
