"""Reads the APF layouts of 2003, 2004 and 2005, which their structure tells apart."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import PureWindowsPath
from typing import NamedTuple
from xml.etree.ElementTree import Element

from edt_engine.document import Document, EntityInfo, Mention, Span, trim
from edt_engine.formats.apf.sgm import Sgm, decode_entities, split_documents
from edt_engine.formats.report import shown
from edt_engine.formats.safe_xml import line_of, parse_xml
from edt_engine.formats.source import Source, find_beside
from edt_engine.wording import Message

TYPES = {"PERSON": "PER", "ORGANIZATION": "ORG", "LOCATION": "LOC", "FACILITY": "FAC", "GSP": "GPE"}
LEVELS = {"NAME": "NAM", "NOMINAL": "NOM", "PRONOUN": "PRO"}
PLAIN_ATTRIBUTES = ("role", "ldctype", "ldcatr")  # of a mention, in capitals in the file
# NIST's scorers refuse a system file whose SOURCE is not the reference's, so a document keeps it.
SOURCE_KEY = "apf_source"
UNKNOWN_SOURCE = "unknown"

_TEXT_SUFFIXES = (".sgm", ".sgml")
_NOT_KEPT = {
    "relation": Message("relations."),
    "event": Message("events."),
    "value": Message("values."),
    "timex2": Message("time expressions."),
}
_FILLED_IN = re.compile(r"<!-- not annotated in (\S+): ([A-Z ]+) -->")
_REACH = 20  # how far from its offsets a quoted text is looked for


class _Quote(NamedTuple):
    """A `charseq` or `charspan`, with half-open offsets as its file counts them."""

    start: int
    end: int
    text: str
    line: int | None


def read(source: Source) -> Iterator[Document]:
    if not re.search(r"<source_file[\s>]", source.text) and source.suffix not in (".apf", ".apf.xml"):
        for markup in split_documents(source.text):
            sgm = Sgm(markup)
            yield Document(sgm.id or source.stem, sgm.text[slice(*sgm.body())])
        return
    root = parse_xml(source)
    documents = root.findall("document")
    if not documents:
        raise source.error("it has no <document> in a <source_file>, as APF does. Is it another format?")
    text_file = _text_file(source, [root.get("URI", ""), documents[0].get("DOCID", "") + ".sgm"])
    parts = [Sgm(markup) for markup in split_documents(text_file.text)]
    whole = parts[0] if len(parts) == 1 else Sgm(text_file.text)
    by_id: dict[str, tuple[Sgm, int]] = {}
    offset = 0
    for part in parts:
        by_id.setdefault(part.id, (part, offset))
        offset += len(part.text)
    filled_in = {match[1]: match[2].split() for match in _FILLED_IN.finditer(source.text)}
    for element in documents:
        id = element.get("DOCID", "").strip()
        sgm, offset = by_id.get(id, (whole, 0))
        # Where one file holds several texts, offsets may count from the top of each, or of the file.
        countings = sgm.countings
        if offset:
            countings = [(odd, _less(convert, offset)) for odd, convert in whole.countings] + countings
        spans = _locate(element, sgm, countings, source, text_file.name)
        document = _document(id or source.stem, element, sgm, spans, filled_in, source)
        kind = root.get("SOURCE", UNKNOWN_SOURCE)
        yield document if kind == UNKNOWN_SOURCE else replace(document, extra={SOURCE_KEY: kind})


def _less(convert: Callable[[int], int], amount: int) -> Callable[[int], int]:
    return lambda offset: convert(offset) - amount


def _text_file(source: Source, named: Sequence[str]) -> Source:
    """The SGM with this file's stem, or one that it names. Only its own folder is searched."""
    if beside := source.beside(_TEXT_SUFFIXES):
        return beside
    names = [name for given in named if (name := PureWindowsPath(given).name).strip(". ")]
    for name in names:
        if source.path and (path := find_beside(source.path.with_name(name), (*_TEXT_SUFFIXES, ".txt"))):
            return source.other(path)
    wanted = shown(names[0], 80) if names[0] != ".sgm" else f"{source.stem}.sgm"
    raise source.error(
        "APF holds no text, and its text file {wanted} is not beside it. Copy it there.", wanted=wanted
    )


def _quote(holder: Element, source: Source) -> _Quote | None:
    for element in holder:
        if element.tag in ("charseq", "charspan"):
            numbers = [
                (element.get(n.upper()) or element.findtext(n) or "").strip() for n in ("start", "end")
            ]
            if not all(re.fullmatch("[0-9]{1,12}", number) for number in numbers):
                cause = Message(
                    "START and END must be whole numbers, not {start} and {end}.",
                    start=shown(numbers[0]),
                    end=shown(numbers[1]),
                )
                raise source.error(cause, line_of(element))
            end = int(numbers[1]) + (element.tag == "charseq")
            return _Quote(int(numbers[0]), end, element.text or "", line_of(element))
    return None


def _locate(
    document: Element,
    sgm: Sgm,
    countings: Sequence[tuple[str, Callable[[int], int]]],
    source: Source,
    text_name: str,
) -> dict[Element, Span]:
    """The span of each head and extent, in the counting that fits the most of their quoted texts."""
    holders = (holder for mention in document.iterfind("entity/entity_mention") for holder in mention)
    quotes = {holder: quote for holder in holders if (quote := _quote(holder, source))}
    best: dict[Element, Span] = {}
    oddity, conversion = countings[0]
    for odd, convert in countings:
        spans = {holder: (convert(quote.start), convert(quote.end)) for holder, quote in quotes.items()}
        fitting = {holder: span for holder, span in spans.items() if _fits(quotes[holder], sgm.text, *span)}
        if len(fitting) > len(best):
            best, oddity, conversion = fitting, odd, convert
        if len(best) == len(quotes):
            break
    if oddity and best:
        source.repaired("the offsets count {oddity}.", oddity=oddity)
    for holder in [holder for holder in quotes if holder not in best]:
        quote = quotes[holder]
        start, end = max(conversion(quote.start), 0), conversion(quote.end)
        if moved := _only_place_near(quote, sgm.text, start):
            source.repaired(
                "an offset was a little off, and was moved to the text that it quotes.", quote.line
            )
            best[holder] = moved
            continue
        cause = _mismatch(holder.tag, quote, sgm.text[start:end], text_name)
        if 2 * len(best) < len(quotes):
            raise source.error("{cause} Was the text edited after it was annotated?", quote.line, cause=cause)
        source.skipped(cause, quote.line)
    return {holder: trim(sgm.text, *span) for holder, span in best.items()}


def _mismatch(tag: str, quote: _Quote, found: str, file: str) -> Message:
    if not quote.text.strip():
        return Message(
            "the {tag} at {start}-{end} is not within the text of {file}.",
            tag=tag,
            start=quote.start,
            end=quote.end - 1,
            file=file,
        )
    return Message(
        "the {tag} at {start} is {quote} in the file, but {found} in {file}.",
        tag=tag,
        start=quote.start,
        quote=shown(quote.text.strip()),
        found=shown(found),
        file=file,
    )


def _fits(quote: _Quote, text: str, start: int, end: int) -> bool:
    if not 0 <= start < end <= len(text):
        return False
    quoted, found = "".join(quote.text.split()), "".join(text[start:end].split())
    return not quoted or found in (quoted, decode_entities(quoted))


def _only_place_near(quote: _Quote, text: str, start: int) -> Span | None:
    quoted = decode_entities(quote.text.strip())
    low, high = max(start - _REACH, 0), start + len(quoted) + _REACH
    found = text.find(quoted, low, high)
    only = quoted and found >= 0 and found == text.rfind(quoted, low, high)
    return (found, found + len(quoted)) if only else None


def _document(
    id: str,
    element: Element,
    sgm: Sgm,
    spans: Mapping[Element, Span],
    filled_in: Mapping[str, list[str]],
    source: Source,
) -> Document:
    start, end = sgm.body(spans.values())
    spans = {holder: (first - start, last - start) for holder, (first, last) in spans.items()}
    mentions: list[Mention] = []
    entities: dict[str, EntityInfo] = {}
    for number, entity in enumerate(element, 1):
        if entity.tag != "entity":
            what = _NOT_KEPT.get(entity.tag) or Message("{name} elements.", name=shown(entity.tag))
            source.not_kept(what, line_of(entity))
            continue
        name = entity.get("ID") or f"entity {number}"
        if name in entities:
            source.repaired(
                "two entities have the ID {name}, and are kept apart.", line_of(entity), name=shown(name)
            )
            name = f"{name} ({number})"
        values = _values(entity, filled_in)
        if (older := entity.find("entity_type")) is not None:
            generic = older.get("GENERIC", "").upper() == "TRUE"
            values |= {"TYPE": (older.text or "").strip(), "CLASS": "GEN" if generic else "SPC"}
        type = values.get("TYPE") or None
        shared = Mention(
            0,
            0,
            TYPES.get((type or "").upper(), type),
            entity=None if "CHAIN" in filled_in.get(name, ()) else name,
            generic=values.get("CLASS") == "GEN",
        )
        own = [_mention(m, shared, spans, filled_in, source) for m in entity.findall("entity_mention")]
        mentions += filter(None, own)
        if any(own):
            entities[name] = _info(entity, values)
    entities = {name: info for name, info in entities.items() if info != EntityInfo()}
    return Document(id, sgm.text[start:end], mentions=mentions, entity_info=entities)


def _values(element: Element, filled_in: Mapping[str, list[str]]) -> dict[str, str]:
    """The attributes, but for those that an export filled in because the format demands them."""
    absent = filled_in.get(element.get("ID", ""), ())
    return {name: value.strip() for name, value in element.attrib.items() if name not in absent}


def _mention(
    element: Element,
    shared: Mention,
    spans: Mapping[Element, Span],
    filled_in: Mapping[str, list[str]],
    source: Source,
) -> Mention | None:
    places = {holder.tag: spans.get(holder) for holder in element}
    head = places.get("head", places.get("extent"))
    if head is None:
        source.skipped("a mention that has no place in the text.", line_of(element))
        return None
    values = _values(element, filled_in)
    attributes = {name: values[name.upper()] for name in PLAIN_ATTRIBUTES if name.upper() in values}
    if values.get("METONYMY_MENTION", "").upper() == "TRUE" or values.get("REFERENCE") == "INTENDED":
        attributes["metonymy"] = "true"
    level = values.get("TYPE", "").upper()
    return replace(
        shared,
        start=head[0],
        end=head[1],
        level=LEVELS.get(level, level) or None,
        extent=None if places.get("extent") == head else places.get("extent"),
        attributes=attributes,
    )


def _info(entity: Element, values: Mapping[str, str]) -> EntityInfo:
    names = (n.get("NAME") or n.findtext("charseq", "") for n in entity.iterfind("entity_attributes/name"))
    links = (link.get("ID") for link in entity.iterfind("external_link"))
    attributes = {name.lower(): values[name] for name in ("SUBTYPE", "CLASS") if values.get(name)}
    return EntityInfo(next(filter(str.strip, names), None), next(links, None), attributes)
