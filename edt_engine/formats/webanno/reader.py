"""From WebAnno TSV to a document. The header says which columns belong to which layer."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from edt_engine.document import Document, Span, Token
from edt_engine.formats import limits
from edt_engine.formats.layers import POS, Annotation, Relation, holds_mentions, mentions_from, short_name
from edt_engine.formats.offsets import Counting
from edt_engine.formats.report import shown
from edt_engine.formats.source import Source
from edt_engine.formats.webanno.escapes import unescape_text, unescape_value
from edt_engine.wording import Message

_VERSION = re.compile(r"#FORMAT=WebAnno TSV 3(?:\.([0-9]))?", re.IGNORECASE)
_LAYER = re.compile(r"#T_(SP|CH|RL)=(.*)")
_ROW = re.compile(r"([0-9]+-[0-9]+)(\.[0-9]+)? *\t *([0-9]{1,12})-([0-9]{1,12}) *(?:\t|$)")
_ITEM = re.compile(r"(?:\\.|[^|])++")
_NUMBERED = re.compile(r"(.*)\[([0-9]{1,9})\]")
_PLACE_IN_CHAIN = re.compile(r".*->([0-9]{1,9})-([0-9]{1,9})")
_SOURCE = re.compile(r"([0-9.-]+)(?:\[([0-9]+)_([0-9]+)\])?")


class _Layer(NamedTuple):
    kind: str
    name: str
    features: list[str]  # one for each of its columns


@dataclass(slots=True)
class _Row:
    line: int
    address: str
    offsets: Span  # as the file counts
    word: str
    cells: list[str]
    span: Span = (0, 0)

    @property
    def is_token(self) -> bool:
        return "." not in self.address


@dataclass
class _Sentence:
    lines: list[str] = field(default_factory=list)
    rows: list[_Row] = field(default_factory=list)


def read(source: Source) -> Iterator[Document]:
    layers, sentences = _parse(source)
    if not sentences:
        return
    text, sentence_spans = _lay_out(sentences, source)
    rows = [row for sentence in sentences for row in sentence.rows]
    spans: dict[str, dict[str, Annotation]] = defaultdict(dict)
    chains: list[list[Annotation]] = []
    relations: list[Relation] = []
    first = 0
    for layer in layers:
        columns = slice(first, first := first + len(layer.features))
        filled = [(row, row.cells[columns]) for row in rows if set(row.cells[columns]) - {"_", ""}]
        if layer.kind == "SP":
            spans[layer.name] = _spans(layer, filled)
        elif layer.kind == "CH":
            chains += _chains(layer, filled, source)
        else:
            relations += _relations(layer, filled, spans, source)
    tags = {a.span: a.features.get("PosValue") or a.features.get("coarseValue") for a in _all(spans[POS])}
    for name in spans:
        if spans[name] and name != POS and not holds_mentions(name):
            source.not_kept("the layer {name}.", _all(spans[name])[0].line, name=shown(short_name(name)))
    labelled = [annotation for name in spans if holds_mentions(name) for annotation in _all(spans[name])]
    annotated = any(layer.kind == "CH" or holds_mentions(layer.name) for layer in layers)
    yield Document(
        source.stem,
        text,
        tokens=[Token(*row.span, tags.get(row.span) or None) for row in rows if row.is_token and row.word],
        mentions=mentions_from(labelled, chains, relations, source) if annotated else None,
        sentences=sentence_spans,
    )


def _all(annotations: dict[str, Annotation]) -> list[Annotation]:
    return list(dict.fromkeys(annotations.values()))


def _parse(source: Source) -> tuple[list[_Layer], list[_Sentence]]:
    layers: list[_Layer] = []
    sentences = [_Sentence()]
    version = None
    width = 0
    for number, line in source.lines():
        line = line.rstrip("\t")  # spreadsheets fill short rows up, and may quote cells
        if line.startswith('"'):
            line = "\t".join(map(_unquoted, line.split("\t"))).rstrip("\t")
        if version is None:
            version = _VERSION.match(line.strip())
            if line.strip() and version is None:
                source.skipped("a line above #FORMAT.", number)
            continue
        if sentences[-1].rows and re.match(r"#Text=|[0-9]+-1\t", line):
            sentences.append(_Sentence())
        if line.startswith("#Text="):
            sentences[-1].lines.append(unescape_text(line[6:], java=int(version[1] or 0) < 2))
        elif layer := _LAYER.match(line):
            name, *features = layer[2].strip().split("|")
            layers.append(_Layer(layer[1], name, [feature for feature in features if feature] or [""]))
            width += len(layers[-1].features)
            limits.check_nesting(len(layers), source.name, number)
        elif line.strip() and not line.startswith("#"):
            sentences[-1].rows.append(_row(line.lstrip(), number, width, source))
    if version is None:
        raise source.error("it does not start with #FORMAT=WebAnno TSV 3. Export it again, as version 3.")
    return layers, [sentence for sentence in sentences if sentence.rows]


def _unquoted(cell: str) -> str:
    return cell[1:-1].replace('""', '"') if len(cell) > 1 and cell[0] == cell[-1] == '"' else cell


def _row(line: str, number: int, width: int, source: Source) -> _Row:
    match = _ROW.match(line)
    if not match:
        cause = Message(
            "{row} does not start with a token's number and offsets, as in 1-1, a tab, 0-4. Mend the line.",
            row=shown(line),
        )
        raise source.error(cause, number)
    word, *cells = line[match.end() :].split("\t")
    if len(cells) < width:
        cause = Message(
            "the line has {count} columns, but the header calls for {width}. Mend it.",
            count=len(cells) + 3,
            width=width + 3,
        )
        raise source.error(cause, number)
    offsets = int(match[3]), int(match[4])
    return _Row(number, match[1] + (match[2] or ""), offsets, word.strip(" "), [c.strip() for c in cells])


def _lay_out(sentences: Sequence[_Sentence], source: Source) -> tuple[str, list[Span]]:
    """Place the sentences by their offsets. What stood between them is not in the file."""
    parts: list[str] = []
    spans: list[Span] = []
    offset = units = 0
    for sentence in sentences:
        text = "\n".join(sentence.lines) or " ".join(
            unescape_value(r.word) for r in sentence.rows if r.is_token
        )
        begin = sentence.rows[0].offsets[0]
        gap = max(begin - units, 0)
        limits.check_length(offset + gap, source.name, sentence.rows[0].line)
        parts += "\n" * gap, text
        offset += gap
        counting = Counting(text, utf16=True)
        done = 0
        for row in sentence.rows:
            start, end = (counting.to_code_points(each - begin) for each in row.offsets)
            start, end = _checked(row, text, (start, end), done if row.is_token else 0, source)
            row.span = offset + start, offset + end
            done = end if row.is_token else done
        if text[done:].strip():
            source.skipped("the last words of a sentence have no rows. Was the file cut short?", row.line)
        spans.append((offset, offset + done))
        offset += len(text)
        units = begin + counting.from_code_points(len(text))
    return "".join(parts), [(start, end) for start, end in spans if start < end]


def _checked(row: _Row, text: str, span: Span, earliest: int, source: Source) -> Span:
    spellings = unescape_value(row.word), row.word, unescape_value(_unquoted(row.word))
    if earliest <= span[0] <= span[1] <= len(text) and text[slice(*span)].strip(" ") in spellings:
        return span
    for word in filter(None, spellings if row.is_token else ()):
        start = text.find(word, earliest)
        if start >= 0 and not text[earliest:start].strip():
            source.repaired("a token's offsets were wrong, so it was placed by its text.", row.line)
            return start, start + len(word)
    found = text[max(span[0], 0) : span[1]]
    raise source.error(
        "the token is {word}, but #Text has {found} at its offsets. "
        "Was the text edited after it was annotated?",
        row.line,
        word=shown(row.word),
        found=shown(found),
    )


def _items(cell: str) -> list[str]:
    return [] if cell == "_" else _ITEM.findall(cell)


def _value(item: str) -> tuple[str, str | None]:
    """The value, and the number in brackets after it."""
    numbered = _NUMBERED.fullmatch(item)
    value, number = (numbered[1], numbered[2]) if numbered else (item, None)
    return "" if value in ("*", "_") else unescape_value(value), number


def _spans(layer: _Layer, filled: Sequence[tuple[_Row, list[str]]]) -> dict[str, Annotation]:
    """The annotations by their numbers, and also by the address of their first token."""
    found: dict[str, Annotation] = {}
    # A slot feature takes two columns, which hold the roles and the addresses of other annotations.
    slots = {i + step for i, name in enumerate(layer.features) if name.startswith("ROLE_") for step in (0, 1)}
    for row, cells in filled:
        for column, cell in enumerate(cells):
            for index, item in enumerate(() if column in slots else _items(cell)):
                value, number = _value(item)
                key = number or f"{row.address} {index}"
                annotation = found.setdefault(key, Annotation(layer.name, row.span, line=row.line))
                found.setdefault(row.address, annotation)
                annotation.span = min(annotation.span[0], row.span[0]), max(annotation.span[1], row.span[1])
                annotation.features[layer.features[column]] = value
    return found


def _chains(
    layer: _Layer, filled: Sequence[tuple[_Row, list[str]]], source: Source
) -> list[list[Annotation]]:
    chains: dict[str, dict[int, Annotation]] = defaultdict(dict)
    for row, cells in filled:
        items = dict(zip(layer.features, map(_items, cells), strict=True))
        labels, places = items.get("referenceType", []), items.get("referenceRelation", [])
        matches = [match for place in places if (match := _PLACE_IN_CHAIN.fullmatch(place))]
        if not matches or len(matches) != len(labels):
            raise source.error(
                "a chain's two cells must look like PER[1] and *->1-2, with as many values in each. "
                "Mend the line.",
                row.line,
            )
        for label, match in zip(labels, matches, strict=True):
            new = Annotation(layer.name, row.span, {"referenceType": _value(label)[0]}, row.line)
            link = chains[match[1]].setdefault(int(match[2]), new)
            link.span = min(link.span[0], row.span[0]), max(link.span[1], row.span[1])
    return [list(chain.values()) for chain in chains.values()]


def _relations(
    layer: _Layer,
    filled: Sequence[tuple[_Row, list[str]]],
    spans: dict[str, dict[str, Annotation]],
    source: Source,
) -> Iterator[Relation]:
    """A relation stands on the row of its target, and its last column names its source."""
    base = spans.get(layer.features[-1].removeprefix("BT_"), {})
    for row, cells in filled:
        if not holds_mentions(layer.name):
            source.not_kept("the layer {name}.", row.line, name=shown(short_name(layer.name)))
            return
        labels = _items(cells[0]) if len(cells) > 1 else []
        for index, item in enumerate(_items(cells[-1])):
            match = _SOURCE.fullmatch(item)
            one = match and (base.get(match[2] or "") or base.get(match[1]))
            other = match and (base.get(match[3] or "") or base.get(row.address))
            if one and other:
                label = _value(labels[index])[0] if index < len(labels) else ""
                yield Relation(layer.name, label, one, other, row.line)
            else:
                source.skipped("a relation that leads to no annotation.", row.line)
