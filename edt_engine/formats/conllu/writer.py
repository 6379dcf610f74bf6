"""From documents to CorefUD that the UD validator accepts."""

import re
import unicodedata
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

from edt_engine.document import Document, Entity, Mention, Span
from edt_engine.formats.brackets import Cells, Placed, has_spaced_edge, whole_span
from edt_engine.formats.conllu.entities import ENTITY_PREFIX, OWN_KEYS
from edt_engine.formats.conllu.escapes import escape_field, escape_text
from edt_engine.formats.losses import Feature, Losses
from edt_engine.formats.rows import Row, Rows

KEEPS = frozenset(
    {
        *(Feature.IDS, Feature.LANGUAGE, Feature.SENTENCES, Feature.TOKENS, Feature.POS, Feature.MENTIONS),
        *(Feature.TYPES, Feature.LEVELS, Feature.CHAINS, Feature.EXTENTS, Feature.FRAGMENTS, Feature.GENERIC),
        *(Feature.COMMENTS, Feature.ATTRIBUTES, Feature.ENTITY_NAMES, Feature.GLOBAL_IDS),
        Feature.ENTITY_ATTRIBUTES,
    }
)

_UNIVERSAL_TAGS = {
    *("ADJ", "ADP", "ADV", "AUX", "CCONJ", "DET", "INTJ", "NOUN", "NUM", "PART", "PRON", "PROPN"),
    *("PUNCT", "SCONJ", "SYM", "VERB", "X"),
}
_ENTITY_TYPES = {
    **{name: name for name in ("person", "place", "organization", "animal", "plant", "object")},
    **{name: name for name in ("substance", "time", "number", "abstract", "event", "other")},
    **{"per": "person", "org": "organization", "veh": "object", "wea": "object", "date": "time"},
    **dict.fromkeys(("gpe", "loc", "fac", "location", "facility"), "place"),
}


class _Shape(NamedTuple):
    """One way to write a mention."""

    pieces: Sequence[Span]  # of the text
    parts: list[Span]  # ranges of nodes
    head: Span  # positions among the mention's nodes, from 1, both included


def write(documents: Iterable[Document], losses: Losses) -> Iterator[str]:
    entities_before = 0  # an entity's id may not recur in another document
    for number, document in enumerate(documents, 1):
        table = _Table(document, losses)
        table.add_mentions(entities_before)
        entities_before += len(document.entities)
        yield "".join([*_header(document), *table.lines(f"d{number}")])


def _header(document: Document) -> Iterator[str]:
    id = _normal("_".join(document.id.split()))
    yield f"# newdoc id = {id}\n" if id else "# newdoc\n"
    yield "# global.Entity = eid-etype-head-other\n"
    if id != document.id:
        yield f"# exact_id = {escape_text(document.id)}\n"
    if document.language:
        yield f"# language = {' '.join(document.language.split())}\n"
    if document.mentions is None:
        yield "# unannotated = mentions chains\n"
    elif document.mentions and not document.has_chains:
        yield "# unannotated = chains\n"


def _normal(text: str) -> str:
    return unicodedata.normalize("NFC", text)


class _Table:
    """A document's nodes: a word for each row, and an empty node for each mention with no text."""

    def __init__(self, document: Document, losses: Losses) -> None:
        self.document = document
        self.losses = losses
        self.rows = _rows(document, losses)
        self.nodes: list[Row | Mention] = []
        self.sentences: list[range] = []
        self.node_of_row: list[int] = []
        self.brackets: dict[int, list[str]] = {}
        starts = [row.start for row in self.rows.rows]
        ends = {self.rows.rows[sentence[-1]].end: sentence[-1] for sentence in self.rows.sentences}
        before: dict[int, list[Mention]] = defaultdict(list)
        after: dict[int, list[Mention]] = defaultdict(list)
        for mention in document.mentions or ():
            if mention.start == mention.end:
                row = bisect_left(starts, mention.start)
                if row == len(starts) or (starts[row] > mention.start and mention.start in ends):
                    after[row - 1].append(mention)
                else:
                    before[row].append(mention)
        for sentence in self.rows.sentences:
            first = len(self.nodes)
            for row in sentence:
                self.nodes += before.get(row, ())
                self.node_of_row.append(len(self.nodes))
                self.nodes += [self.rows.rows[row], *after.get(row, ())]
            self.sentences.append(range(first, len(self.nodes)))
        self.empty_nodes = {node.key: i for i, node in enumerate(self.nodes) if isinstance(node, Mention)}

    def add_mentions(self, entities_before: int) -> None:
        sentence_of = [number for number, sentence in enumerate(self.sentences) for _ in sentence]
        placed, cells = Placed(), Cells()
        for number, entity in enumerate(self.document.entities, entities_before + 1):
            etype = _ENTITY_TYPES.get(entity.type.lower(), "other") if entity.type else ""
            of_entity = _entity_fields(entity, self.losses)
            for mention in entity.mentions:
                obstacle: Feature | None = Feature.EMPTY
                for shape in self._shapes(mention):
                    obstacle = placed.place(shape.parts, number, sentence_of[shape.parts[0][0]])
                    if obstacle is None:
                        self._count_losses(mention, shape)
                        fields = self._fields(mention, shape, etype, of_entity)
                        of_entity = {}
                        for index, part in enumerate(shape.parts, 1):
                            id = f"e{number}" + (f"[{index}/{len(shape.parts)}]" if shape.parts[1:] else "")
                            cells.add(part, f"{id}-{fields}", id)
                        break
                if obstacle:
                    self.losses.add(obstacle)
        self.brackets = cells.by_row()

    def _shapes(self, mention: Mention) -> Iterator[_Shape]:
        """The fullest first. Where that cannot be written, a plainer one may still save the mention."""
        if mention.key in self.empty_nodes:
            node = self.empty_nodes[mention.key]
            yield _Shape([mention.span], [(node, node + 1)], (1, 1))
            return
        head, whole = self._locate(mention.span), whole_span(mention)
        options: list[Sequence[Span]] = [[whole], [mention.span]]
        if mention.fragments and (mention.fragments[0][0], mention.fragments[-1][1]) == whole:
            options.insert(0, mention.fragments)
        for pieces in options if head else ():
            parts = [part for piece in pieces if (part := self._locate(piece))]
            if head and len(parts) == len(pieces) and all(a[1] <= b[0] for a, b in pairwise(parts)):
                first, last = _position(parts, head[0]), _position(parts, head[1] - 1)
                if first and last:
                    yield _Shape(pieces, parts, (first, last))

    def _locate(self, span: Span) -> Span | None:
        rows = self.rows.locate(span)
        return rows and (self.node_of_row[rows[0]], self.node_of_row[rows[1] - 1] + 1)

    def _count_losses(self, mention: Mention, shape: _Shape) -> None:
        whole = shape.pieces[0][0], shape.pieces[-1][1]
        self.losses.add(Feature.EXTENTS, mention.extent not in (None, mention.span, whole))
        self.losses.add(Feature.FRAGMENTS, bool(mention.fragments) and len(shape.pieces) == 1)
        self.losses.add(Feature.EDGES, has_spaced_edge(self.document.text, [mention.span, *shape.pieces]))

    def _fields(self, mention: Mention, shape: _Shape, etype: str, of_entity: dict[str, str]) -> str:
        first, last = shape.head
        own = {
            "level": mention.level,
            "headspan": f"{first}..{last}" if first < last else None,
            "generic": "yes" if mention.generic else None,
            "comment": mention.comment,
        }
        other = {"type": mention.type or ""} if (mention.type or "") != etype else {}
        other |= {key: value for key, value in own.items() if value} | of_entity
        attributes = _textual(mention.attributes)
        free = {
            key: value
            for key, value in attributes.items()
            if key not in (*OWN_KEYS, "identity") and not key.startswith(ENTITY_PREFIX)
        }
        self.losses.add(Feature.ATTRIBUTES, free != mention.attributes)
        pairs = ",".join(
            f"{escape_field(key)}:{escape_field(value)}" for key, value in (other | free).items()
        )
        # CorefUD wants one word. With no parse to tell which, Chinese and English noun phrases end in it.
        return f"{etype}-{first if self.document.language == 'ar' else last}-{pairs}".removesuffix("-")

    def lines(self, prefix: str) -> Iterator[str]:
        rows = self.rows.rows
        tags = {row.pos for row in rows}
        universal = tags <= _UNIVERSAL_TAGS and tags != {"X"}
        text = self.document.text
        starts = [row.start for row in rows[1:]] + [len(text)]
        gaps = {row.start: text[row.end : start] for row, start in zip(rows, starts, strict=True)}
        for number, sentence in enumerate(self.sentences, 1):
            words = [node for index in sentence if isinstance(node := self.nodes[index], Row)]
            forms = [_normal(word.word) for word in words]
            # Two words must not fuse into one character when the sentence is normalised.
            spaced = [
                bool(gaps[w.start]) or _normal(a + b) != a + b
                for w, (a, b) in zip(words, pairwise(forms), strict=False)
            ]
            spaced.append(bool(gaps[words[-1].start]) or words[-1] is rows[-1])
            yield f"# sent_id = {prefix}-{number}\n"
            yield f"# text = {''.join(f + ' ' * s for f, s in zip(forms, spaced, strict=True)).rstrip()}\n"
            word = empty = 0
            for index in sentence:
                node = self.nodes[index]
                misc = ["Entity=" + "".join(self.brackets[index])] if index in self.brackets else []
                if isinstance(node, Mention):
                    empty += 1
                    shift = node.start - (words[word].start if word < len(words) else words[-1].end)
                    misc += [f"Shift={shift}"] if shift else []
                    columns = f"{word}.{empty}\t_\t_\tX\t_\t_\t_\t_\t1:dep"
                else:
                    misc += self._spacing(node, forms[word], gaps[node.start], spaced[word])
                    word, empty = word + 1, 0
                    columns = f"{word}\t{forms[word - 1]}\t_\t{self._tags(node, universal)}\t_\t"
                    # The validator demands a tree, and for empty nodes an enhanced graph too.
                    columns += "0\troot\t0:root" if word == 1 else "1\tdep\t1:dep"
                yield f"{columns}\t{'|'.join(misc) or '_'}\n"
            yield "\n"

    def _tags(self, row: Row, universal: bool) -> str:
        if universal:
            return f"{row.pos}\t_"
        tag = _normal(re.sub(r"\s", "_", row.pos or "_"))
        self.losses.add(Feature.POS, (None if tag == "_" else tag) != row.pos)
        return f"X\t{tag}"

    def _spacing(self, row: Row, form: str, gap: str, spaced: bool) -> Iterator[str]:
        text = self.document.text
        if not spaced:
            yield "SpaceAfter=No"
        elif gap != ("" if row is self.rows.rows[-1] else " "):
            yield f"SpacesAfter={escape_text(gap)}"
        if row is self.rows.rows[0] and row.start:
            yield f"SpacesBefore={escape_text(text[: row.start])}"
        if text[row.start : row.end] != form:
            yield f"Surface={escape_text(text[row.start : row.end])}"


def _rows(document: Document, losses: Losses) -> Rows:
    mentions = document.mentions or ()
    spans = [span for m in mentions for span in (m.span, whole_span(m), *m.fragments)]
    if empty := [m.start for m in mentions if m.start == m.end]:
        # An empty node stands between two words, so a word that holds one is cut there.
        rows = Rows(document, spans, Losses()).rows
        ends = [row.end for row in rows]
        holders = ((place, rows[min(bisect_left(ends, place), len(rows) - 1)]) for place in empty)
        spans += [(place, row.end) for place, row in holders if row.start < place < row.end]
    return Rows(document, spans, losses)


def _position(parts: Sequence[Span], node: int) -> int | None:
    before = 0
    for start, end in parts:
        if start <= node < end:
            return before + node - start + 1
        before += end - start
    return None


def _entity_fields(entity: Entity, losses: Losses) -> dict[str, str]:
    attributes = _textual(entity.info.attributes)
    losses.add(Feature.ENTITY_ATTRIBUTES, len(entity.info.attributes) - len(attributes))
    own = {"name": entity.info.name, "global": entity.info.global_id}
    return {key: value for key, value in own.items() if value} | {
        ENTITY_PREFIX + key: value for key, value in attributes.items()
    }


def _textual(attributes: Mapping[str, Any]) -> dict[str, str]:
    return {key: value for key, value in attributes.items() if key and isinstance(value, str)}
