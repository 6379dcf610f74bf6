"""brat standoff: `x.txt` with the text, and `x.ann` with a line for each annotation."""

import re
from collections.abc import Collection, Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

from edt_engine.document import Document, Mention, Span, trim
from edt_engine.formats.labels import UNTYPED, LabelsUsed, split_label
from edt_engine.formats.links import chains_to_link, means_identity, with_chains
from edt_engine.formats.losses import Feature, Losses
from edt_engine.formats.placing import Claim, place
from edt_engine.formats.report import shown
from edt_engine.formats.source import Source
from edt_engine.formats.writable import trimmed_mentions
from edt_engine.wording import Message

KEEPS = frozenset(
    {Feature.IDS, Feature.MENTIONS, Feature.TYPES, Feature.LEVELS, Feature.CHAINS, Feature.FRAGMENTS}
    | {Feature.GENERIC, Feature.COMMENTS, Feature.ATTRIBUTES}
)

_SPAN = re.compile(
    r"(T\S+)\s++(\S++(?: \S++){0,9}?)\s++(\d{1,9} +\d{1,9}(?: *; *\d{1,9} +\d{1,9})*)(?:[\t ](.*))?",
    re.DOTALL,
)
_OTHER = re.compile(r"(\*|[RAMEN#]\d\S*|[RAMEN#]\S*(?=\t))\s+(\S+)\s*(.*)", re.DOTALL)
# A span cannot run over these, so brat cuts it into fragments there.
_ON_ONE_LINE = re.compile(r"[^\t\n\v\f\r\x1c-\x1e\x85\u2028\u2029]+")
_LEVEL_ATTRIBUTES = ("level", "mentiontype", "mention_type", "mention-type")
_NOT_KEPT = {
    "E": Message("an event (its trigger stays, as a mention)."),
    "N": Message("a link to a database entry."),
}


def read(source: Source) -> Iterator[Document]:
    text_file = source.beside((".txt",))
    if text_file is None:
        raise source.error(
            "its text, {stem}.txt, is missing. Put both files in one folder.", stem=source.stem
        )
    text = text_file.text
    source.likely_encoding = text_file.encoding
    labels, claims, others = _parse(source)
    source.encoding = text_file.encoding
    places = place(claims, text, Path(text_file.name).name, source)
    # A level that has an attribute of its own is not looked for in the type.
    levelled = {
        rest.split()[0] for _, (_, name, rest) in others if name.lower() in _LEVEL_ATTRIBUTES and rest
    }
    mentions = {
        claim.name: _mention(text, pieces, *_labels(label, claim.name in levelled))
        for label, claim, pieces in zip(labels, claims, places, strict=True)
        if pieces
    }
    if not mentions and (claims or (source.text.strip() and not others)):
        return  # nothing is sound, and the first fault becomes the error
    links: list[tuple[str, str]] = []
    for line, (id, name, rest) in others:
        if id[0] in "*R":
            links += _links(id, name, rest, mentions, source, line)
        elif id[0] in _NOT_KEPT:
            source.not_kept(_NOT_KEPT[id[0]], line)
        else:
            target, value = [*rest.split(None, 1), "", ""][:2]
            if target in mentions:
                mentions[target] = _described(mentions[target], id, name, value.strip())
            else:
                source.not_kept("an attribute or a note of something that is no mention.", line)
    # brat needs an empty .ann beside a text that nobody has annotated yet.
    yield Document(source.stem, text, mentions=with_chains(mentions, links) if mentions else None)


def _parse(source: Source) -> tuple[list[str], list[Claim], list[tuple[int, tuple[str, ...]]]]:
    labels: list[str] = []
    claims: list[Claim] = []
    others: list[tuple[int, tuple[str, ...]]] = []
    ids: set[str] = set()
    last_span_line = -1
    for number, line in source.lines():
        if not line.strip():
            last_span_line += last_span_line == number - 1
        elif match := _SPAN.fullmatch(line.lstrip()):
            id, label, offsets, quote = match.groups()
            if id in ids:
                source.repaired("{id} is used twice. Links to it go to the first.", number, id=id)
                id = f"{id} (line {number})"
            ids.add(id)
            pieces = sorted((int(start), int(end)) for start, end in map(str.split, offsets.split(";")))
            labels.append(label)
            claims.append(Claim(number, id, tuple(pieces), quote or None))
            last_span_line = number
        elif match := _OTHER.fullmatch(line.strip()):
            others.append((number, match.groups()))
        elif last_span_line == number - 1 and _is_cut_short(claims[-1]):
            claims[-1] = claims[-1]._replace(quote=f"{claims[-1].quote or ''}\n{line}")
            source.repaired("the text of a span runs on to this line, and was joined up.", number)
            last_span_line = number
        else:
            source.skipped("{row} is not a line of brat. Mend or remove it.", number, row=shown(line))
    return labels, claims, others


def _is_cut_short(claim: Claim) -> bool:
    return len(claim.quote or "") < sum(end - start for start, end in claim.pieces)


def _labels(label: str, has_level: bool) -> tuple[str | None, str | None]:
    return (None if label == UNTYPED else label, None) if has_level else split_label(label)


def _mention(
    text: str, pieces: tuple[Span, ...], type: str | None = None, level: str | None = None
) -> Mention:
    joined = _rejoined(text, pieces)
    return Mention(joined[0][0], joined[-1][1], type, level, fragments=joined if len(joined) > 1 else ())


def _rejoined(text: str, pieces: tuple[Span, ...]) -> tuple[Span, ...]:
    joined = [pieces[0]]
    for start, end in pieces[1:]:
        if text[joined[-1][1] : start].strip():
            joined.append((start, end))
        else:
            joined[-1] = (joined[-1][0], max(end, joined[-1][1]))
    return tuple(joined)


def _links(
    id: str, name: str, arguments: str, mentions: dict[str, Mention], source: Source, line: int
) -> list[tuple[str, str]]:
    if not means_identity(name):
        if id != "*":
            source.not_kept("the relation {name}.", line, name=name)
            return []
        source.assumed("the equivalence {name} was read as coreference.", line, name=name)
    targets = [argument.rpartition(":")[2] for argument in arguments.split()]
    known = [target for target in targets if target in mentions]
    if len(known) < len(targets):
        source.skipped("a link to something that is no mention.", line)
    return [(known[0], target) for target in known]


def _described(mention: Mention, id: str, name: str, value: str) -> Mention:
    if id[0] == "#":
        return replace(mention, comment="\n".join(filter(None, (mention.comment, value))) or None)
    if name.lower() in _LEVEL_ATTRIBUTES and value:
        return replace(mention, level=value)
    if name.lower() == "generic" and not value:
        return replace(mention, generic=True)
    return replace(mention, attributes={**mention.attributes, name: value or True})


def files(document: Document, losses: Losses) -> dict[str, str]:
    mentions = trimmed_mentions(document, losses)
    spans: list[str] = []
    attributes: list[str] = []
    notes: list[str] = []
    for number, mention in enumerate(mentions, 1):
        pieces = _pieces(document.text, mention, losses)
        offsets = ";".join(f"{start} {end}" for start, end in pieces)
        quote = " ".join(document.text[start:end] for start, end in pieces)
        type = _name(mention.type or UNTYPED)
        read_back = (type, _name(mention.level)) if mention.level else split_label(type)
        losses.add(
            Feature.SPELLING,
            (read_back[0] or UNTYPED, read_back[1]) != (mention.type or UNTYPED, mention.level),
        )
        spans.append(f"T{number}\t{type} {offsets}\t{quote}")
        attributes += (f"{name} T{number} {value}".rstrip() for name, value in _attributes(mention, losses))
        comment = [
            " ".join(_ON_ONE_LINE.findall(line)).strip() for line in (mention.comment or "").split("\n")
        ]
        notes += (f"AnnotatorNotes T{number}\t{line}" for line in comment if line)
        losses.add(Feature.CHARACTERS, "\n".join(filter(None, comment)) != (mention.comment or ""))
    lines = [
        *spans,
        *(f"A{number}\t{line}" for number, line in enumerate(attributes, 1)),
        *("*\tCoref " + " ".join(f"T{i + 1}" for i in chain) for chain in chains_to_link(mentions, losses)),
        *(f"#{number}\t{line}" for number, line in enumerate(notes, 1)),
    ]
    return {".txt": document.text, ".ann": "".join(f"{line}\n" for line in lines)}


def _pieces(text: str, mention: Mention, losses: Losses) -> list[Span]:
    def cut(spans: tuple[Span, ...]) -> list[Span]:
        lines = (trim(text, *match.span()) for span in spans for match in _ON_ONE_LINE.finditer(text, *span))
        return [(start, end) for start, end in lines if start < end]

    if mention.fragments:
        pieces = cut(mention.fragments)
        read_back = pieces and _mention(text, tuple(sorted(pieces)))
        if read_back and (read_back.span, read_back.fragments) == (mention.span, mention.fragments):
            return pieces
        losses.add(Feature.FRAGMENTS)
    return cut((mention.span,))


def _attributes(mention: Mention, losses: Losses) -> list[tuple[str, str]]:
    """An attribute is a flag or one word."""
    own = [
        (name, "" if value is True else value)
        for name, value in mention.attributes.items()
        if _holds(name, value)
    ]
    losses.add(Feature.ATTRIBUTES, len(own) < len(mention.attributes))
    return (
        [("Level", _name(mention.level or ""))] * bool(mention.level)
        + [("Generic", "")] * mention.generic
        + own
    )


def _holds(name: str, value: Any) -> bool:
    plain = name.split() == [name] and name.lower() not in (*_LEVEL_ATTRIBUTES, "generic")
    return plain and (value is True or (isinstance(value, str) and value.split() == [value]))


def _name(label: str) -> str:
    return re.sub(r"\s", "_", label)


def folder_files(labels: LabelsUsed) -> dict[str, str]:
    """Without its settings, brat shows every label as an error."""
    attributes = ["Generic\tArg:<ENTITY>"]
    used: dict[str, Collection[str | bool]] = {**labels.attributes, "Level": set(map(_name, labels.levels))}
    for name, values in sorted(used.items()):
        words = sorted(value for value in values if isinstance(value, str) and value.split() == [value])
        if values and name.split() == [name] and name.lower() != "generic":
            attributes.append(f"{name}\tArg:<ENTITY>" + (f", Value:{'|'.join(words)}" if words else ""))
    lines = [
        *("[entities]", *sorted({_name(type) for type in labels.types}), ""),
        "[relations]",
        "Coref\tArg1:<ENTITY>, Arg2:<ENTITY>, <REL-TYPE>:symmetric-transitive",
        "<OVERLAP>\tArg1:<ENTITY>, Arg2:<ENTITY>, <OVL-TYPE>:<ANY>",
        *("", "[events]", "", "[attributes]", *attributes, ""),
    ]
    return {"annotation.conf": "\n".join(lines)}
