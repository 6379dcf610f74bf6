"""Another system's output as a stream of features, carried by the documents that it annotates."""

from bisect import bisect_left
from collections.abc import Iterable, Sequence
from dataclasses import replace

from edt_engine.document import Document, Mention
from edt_engine.document.records import Record, mention_from_record, mention_to_record
from edt_engine.errors import EdtError

# The stream of another segmenter's words, each with its POS as its type. They replace the language's own.
WORDS = "words"
# With fewer mentions than this, a good system may well get them all.
_TOO_GOOD = 50


def with_stream(documents: Iterable[Document], name: str, output: Iterable[Document]) -> list[Document]:
    """The documents, each with the mentions that `output` has for its text as the stream `name`.

    Texts are matched whatever their ids and white space, and however the output is cut into documents,
    as long as it keeps their order.
    """
    texts: list[str] = []
    starts: dict[str, int] = {}
    found: list[Mention] = []
    size = 0
    for document in output:
        text, places = _squeezed(document.text)
        starts.setdefault(text, size)
        words = (Mention(*token) for token in document.tokens or ())
        for mention in words if name == WORDS else document.mentions or ():
            start, end = (size + bisect_left(places, edge) for edge in mention.span)
            found += [Mention(start, end, mention.type, mention.level)] if start < end else []
        texts.append(text)
        size += len(text)
    whole, found = "".join(texts), sorted(found, key=lambda mention: mention.order)
    if name == WORDS and whole and not found:
        raise EdtError("The stream {name} has no words. Give a segmenter's output.", name=WORDS)
    firsts = [mention.start for mention in found]
    streamed, reached = [], 0
    for document in documents:
        text, places = _squeezed(document.text)
        at = starts.get(text, reached if whole.startswith(text, reached) else -1)
        if at < 0 and (at := whole.find(text)) < 0:
            raise EdtError(
                "The stream {name} does not hold the text of {document}. Give the other system's "
                "output for the same texts.",
                name=name,
                document=document.id,
            )
        reached = at + len(text)
        records: list[Record] = [
            mention_to_record(replace(m, start=places[m.start - at], end=places[m.end - at - 1] + 1))
            for m in found[bisect_left(firsts, at) : bisect_left(firsts, reached)]
            if m.end <= reached
        ]
        streams = {**(document.extra.get("streams") or {}), name: records}
        streamed.append(replace(document, extra={**document.extra, "streams": streams}))
    return streamed


def refuse_leaking_streams(documents: Sequence[Document]) -> None:
    """A file does not say what its system was trained on, but one that has every answer has seen them."""
    gold = {(index, mention.span) for index, d in enumerate(documents) for mention in d.mentions or ()}
    found: dict[str, set[object]] = {}
    for index, document in enumerate(documents):
        streams = document.extra.get("streams")
        # A malformed stream is reported when a draft is made of its document.
        for name, records in streams.items() if isinstance(streams, dict) else ():
            for record in records if isinstance(records, list) else ():
                mention = mention_from_record(record, len(document.text))
                found.setdefault(name, set()).add((index, mention.span))
    for name, spans in found.items():
        if len(gold) >= _TOO_GOOD and 2 * len(spans & gold) >= 0.99 * (len(spans) + len(gold)):
            raise EdtError(
                "The stream {name} has the very mentions that are to be scored, so it is the gold or "
                "was trained on it, and the score would mean nothing. Evaluate without it.",
                name=name,
            )


def _squeezed(text: str) -> tuple[str, list[int]]:
    """The text without white space, and where each of its characters was."""
    return "".join(text.split()), [offset for offset, character in enumerate(text) if not character.isspace()]
