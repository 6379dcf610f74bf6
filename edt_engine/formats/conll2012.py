"""CoNLL-2012: a word on each line, and coreference brackets in the last column."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple
from urllib.parse import unquote

from edt_engine.document import Document, EntityInfo, Mention, Span, Token
from edt_engine.formats import limits
from edt_engine.formats.brackets import Cells, Placed, has_spaced_edge, parse_brackets, whole_span
from edt_engine.formats.labels import join_label, split_label
from edt_engine.formats.losses import Feature, Losses
from edt_engine.formats.report import shown
from edt_engine.formats.rows import Rows, join_words
from edt_engine.formats.source import Source
from edt_engine.wording import Message

KEEPS = frozenset(
    {
        *(Feature.IDS, Feature.SENTENCES, Feature.TOKENS, Feature.POS, Feature.MENTIONS),
        *(Feature.TYPES, Feature.LEVELS, Feature.CHAINS, Feature.EXTENTS),
    }
)

_BEGIN = re.compile(r"#\s*begin document(.*)", re.IGNORECASE)
_END = re.compile(r"#\s*end document", re.IGNORECASE)
_NAME_AND_PART = re.compile(r"\((.*)\);?(?:\s*part\s+([0-9]{1,9}))?", re.IGNORECASE)
_PART_IN_ID = re.compile(r"(.+)_part([1-9][0-9]{0,8})")
_TYPED_CHAIN = re.compile(r"([^\d-][^-]*)-(\d+)(?:-(.*))?")  # as GUM writes: person-50-Creswell_Eastman
_NAME_CELL = re.compile(r"((?:\([^()*]+)*)\*?(\)*)")
_ANALYSED_ARABIC = re.compile(r"-?([^#]*[\u0621-\u064a][^#]*?)-?#[^#]*#.*")
_NOTHING = ("", "-", "_", "*")
_ESCAPED = {
    **{"-LRB-": "(", "-RRB-": ")", "-LSB-": "[", "-RSB-": "]", "-LCB-": "{", "-RCB-": "}"},
    **{"/.": ".", "/?": "?", "/-": "-"},
}
_FULL_WIDTH = 12  # columns, without any for predicates


class _Row(NamedTuple):
    line: int
    columns: list[str]


def read(source: Source) -> Iterator[Document]:
    id = source.stem
    sentences: list[list[_Row]] = [[]]
    for number, line in source.lines():
        stripped = line.strip()
        if (begin := _BEGIN.match(stripped)) or _END.match(stripped):
            if sentences[0] and begin and id == source.stem and not any(map(_is_marked, sentences[0])):
                source.skipped("the lines above the first document are no part of it.", sentences[0][0].line)
            elif sentences[0]:
                yield _document(id, sentences, source)
            id, sentences = (_id(begin[1].strip()) if begin else "") or source.stem, [[]]
        elif not stripped:
            sentences += [[]] if sentences[-1] else []
        elif not stripped.startswith("#") or (stripped.startswith("#\t") and id != source.stem):
            sentences[-1].append(_Row(number, _columns(line)))
    if sentences[0]:
        yield _document(id, sentences, source)


def _id(header: str) -> str:
    match = _NAME_AND_PART.fullmatch(header)
    if not match:
        return header
    return f"{match[1]}_part{int(match[2])}" if match[2] and int(match[2]) else match[1]


def _columns(line: str) -> list[str]:
    """The last is the coreference column, which some files leave empty and others follow with a tab."""
    if "\t" not in line.strip():
        return re.split(" +", line.strip())
    columns = [column.strip(" ") for column in line.lstrip().split("\t")]
    filled = max(index for index, column in enumerate(columns) if column) + 1
    last = columns[filled - 1]
    is_word = filled == 4 or (filled == 2 and columns[0].isdigit())
    if filled < len(columns) and (is_word or "*" in last):
        return columns[: filled + 1]
    return columns[:filled]


def _is_marked(row: _Row) -> bool:
    return len(row.columns) > 1 and (row.columns[-1] in _NOTHING or row.columns[-1].startswith("("))


def _document(id: str, sentences: list[list[_Row]], source: Source) -> Document:
    rows = [row for sentence in sentences for row in sentence]
    for row in rows:
        if len(row.columns) < 2:
            raise source.error(
                "{word} stands alone, but a line needs a word and a coreference column. Mend the line.",
                row.line,
                word=shown(row.columns[0]),
            )
    wordless = len(rows) > 1 and all(len(r.columns) == 2 and r.columns[0] == rows[0].columns[0] for r in rows)
    joined = join_words([["_" if wordless else _word(row) for row in sentence] for sentence in sentences])
    tokens = [Token(*span, _pos(row)) for span, row in zip(joined.words, rows, strict=True)]
    if wide := next((row for row in rows if len(row.columns) >= _FULL_WIDTH and "(" in row.columns[5]), None):
        source.not_kept("parse trees, predicates and speakers.", wide.line)

    names = _names(rows, source)
    mentions = []
    entities = {}
    for (first, last), chain in _chains(rows, source):
        type, level = split_label(names.pop((first, last), ("", 0))[0])
        if typed := _TYPED_CHAIN.fullmatch(chain):
            type, chain = typed[1], typed[2]
            if typed[3]:
                entities[chain] = EntityInfo(unquote(typed[3]).replace("_", " "))
        mentions.append(Mention(tokens[first].start, tokens[last].end, type, level, chain))
    if mentions:
        # They would be singletons that the official scorer does not see.
        for _, line in names.values():
            source.not_kept("a named entity that is in no chain.", line)
    else:
        for (first, last), (label, _) in names.items():
            mentions.append(Mention(tokens[first].start, tokens[last].end, *split_label(label)))
    return Document(id, joined.text, None, tokens, mentions, joined.sentences, entities)


def _word(row: _Row) -> str:
    return _unescaped(row.columns[3 if len(row.columns) > 4 else -2].strip()) or "_"


def _unescaped(word: str) -> str:
    analysed = "#" in word and len(word) < 500 and _ANALYSED_ARABIC.fullmatch(word)
    return analysed[1] if analysed else _ESCAPED.get(word, word)


def _pos(row: _Row) -> str | None:
    return row.columns[4] if len(row.columns) > 5 and row.columns[4] not in _NOTHING else None


def _chains(rows: Sequence[_Row], source: Source) -> list[tuple[Span, str]]:
    """The first and last row of each mention, and its chain. Chains come in the order that they are met."""
    found: dict[str, dict[Span, None]] = defaultdict(dict)
    open_at: dict[str, list[int]] = defaultdict(list)
    depth = 0
    for index, row in enumerate(rows):
        if row.columns[-1] in _NOTHING:
            continue
        brackets = parse_brackets(row.columns[-1], source, row.line)
        # The official scorer takes one-word mentions, then openings, then closings, however they are written.
        for chain, opens, closes in sorted(brackets, key=lambda b: (not b.opens, not b.closes)):
            spans = found[chain]
            depth += opens - closes
            limits.check_nesting(depth, source.name, row.line)
            if opens:
                open_at[chain].append(index)
            if closes:
                if not open_at[chain]:
                    cause = Message(
                        "a mention of chain {chain} closes here, but none is open. Mend the brackets.",
                        chain=shown(chain),
                    )
                    raise source.error(cause, row.line)
                span = open_at[chain].pop(), index
                if span in spans:
                    source.repaired("a mention was listed twice in its chain, and is kept once.", row.line)
                spans[span] = None
    for chain, starts in open_at.items():
        if starts:
            cause = Message(
                "a mention of chain {chain} opens here, but never closes. Mend the brackets.",
                chain=shown(chain),
            )
            raise source.error(cause, rows[starts[0]].line)
    return [(span, chain) for chain, spans in found.items() for span in spans]


def _names(rows: Sequence[_Row], source: Source) -> dict[Span, tuple[str, int]]:
    """The label and the line of each named entity, by its first and last row."""
    names = {}
    opened: list[tuple[int, str]] = []
    for index, row in enumerate(rows):
        if len(row.columns) >= _FULL_WIDTH and (cell := _NAME_CELL.fullmatch(row.columns[10])):
            opened += [(index, label) for label in cell[1].split("(")[1:]]
            for _ in range(min(len(cell[2]), len(opened))):
                first, label = opened.pop()
                names[first, index] = label, rows[first].line
    for first, _ in opened:
        source.skipped("a named entity opens here, but never closes.", rows[first].line)
    return names


def write(documents: Iterable[Document], losses: Losses) -> Iterator[str]:
    for document in documents:
        if any(m.entity is None for m in document.mentions or ()):
            losses.note("conll2012 has every mention in a chain, so those in none became chains of one.")
        yield "".join(_lines(document, losses))


def _lines(document: Document, losses: Losses) -> Iterator[str]:
    rows = Rows(document, map(whole_span, document.mentions or ()), losses)
    losses.add(Feature.SPACING, join_words(rows.words()).text != document.text)
    marks, names = _marks(document, rows, losses)
    id = " ".join(document.id.split())
    name, part = match.groups() if (match := _PART_IN_ID.fullmatch(id)) else (id, "0")
    losses.add(Feature.IDS, id != document.id)
    first_column = re.sub(r"^#|\s|^$", "_", name)
    yield f"#begin document ({name}); part {int(part):03}\n"
    for sentence in rows.sentences:
        for number, index in enumerate(sentence):
            row = rows.rows[index]
            pos = "_".join((row.pos or "").split()) or "-"
            losses.add(Feature.POS, (None if pos in _NOTHING else pos) != row.pos)
            losses.add(Feature.CHARACTERS, _unescaped(row.word) != row.word)
            cell = "|".join(marks.get(index, "-"))
            columns = first_column, part, str(number), row.word, pos, *"*----", names[index], cell
            yield "\t".join(columns) + "\n"
        yield "\n"
    yield "#end document\n"


def _marks(document: Document, rows: Rows, losses: Losses) -> tuple[dict[int, list[str]], list[str]]:
    """The coreference brackets by row, and the column of named entities, which cannot nest."""
    sentence_of = [number for number, sentence in enumerate(rows.sentences) for _ in sentence]
    placed, cells = Placed(), Cells()
    labelled: list[tuple[Span, Mention]] = []
    for chain, entity in enumerate(document.entities):
        for mention in entity.mentions:
            whole = whole_span(mention)
            span = rows.locate(whole)
            obstacle = placed.place([span], chain, sentence_of[span[0]]) if span else Feature.EMPTY
            if obstacle:
                losses.add(obstacle)
            elif span:
                losses.add(Feature.HEADS, whole != mention.span)
                losses.add(Feature.EXTENTS, mention.extent not in (None, whole))
                losses.add(Feature.EDGES, has_spaced_edge(document.text, [whole]))
                cells.add(span, str(chain), str(chain))
                labelled += [(span, mention)] if mention.type or mention.level else []
    names = ["*"] * len(rows.rows)
    free_from = 0
    for (first, end), mention in sorted(labelled, key=lambda pair: (pair[0][0], -pair[0][1])):
        if first < free_from:
            losses.add(Feature.TYPES, mention.type is not None)
            losses.add(Feature.LEVELS, mention.level is not None)
            continue
        label, respelt = re.subn(r"[()*]", "_", join_label(mention, losses, spaces=False))
        losses.add(Feature.SPELLING, respelt > 0)
        names[end - 1] = "*)"
        names[first] = f"({label})" if end - first == 1 else f"({label}*"
        free_from = end
    return cells.by_row(), names
