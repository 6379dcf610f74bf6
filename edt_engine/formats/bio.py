"""A word and its tag on each line: BIO, IOB1, BIOES, BILOU and BMES."""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from edt_engine.document import Document, Mention, Span, Token, trim
from edt_engine.formats.labels import join_label, split_label
from edt_engine.formats.losses import Feature, Losses
from edt_engine.formats.report import shown
from edt_engine.formats.rows import Joined, Rows, in_parts, is_unspaced, join_words
from edt_engine.formats.source import LINE_END, Source
from edt_engine.formats.writable import trimmed_mentions, untangled

KEEPS = frozenset(
    {Feature.IDS, Feature.SENTENCES, Feature.TOKENS, Feature.MENTIONS, Feature.TYPES, Feature.LEVELS}
)

_TAG = re.compile(r"O|([BIMESLU])(?:[-_](\S+))?", re.IGNORECASE)
_NEW_DOCUMENT = re.compile(
    r'"?-DOCSTART-(?:[\s,;"]+\((.+)\))?|#\s*newdoc\b(?:\s+id\s*=\s*+(.*\S))?', re.IGNORECASE
)
_SENTENCE_TEXT = re.compile(r"#\s*text\s*=\s*+(.*\S)\s*")
_PLACE_IN_WORD = re.compile(r"(.|\ufffd+)\d{1,2}")
_SAMPLE_ROWS = 5_000


class _Layout(NamedTuple):
    delimiter: str
    word: int
    pos: int | None
    tags: list[int]  # counted from the end, as negative numbers


class _Row(NamedTuple):
    line: int
    word: str
    pos: str | None
    tags: Sequence[str]


@dataclass
class _Sentence:
    rows: list[_Row] = field(default_factory=list)
    text: str = ""  # from a `# text` comment


class _Draft(NamedTuple):
    id: str | None
    sentences: list[_Sentence]


def looks_like(head: str) -> bool:
    lines = LINE_END.split(head)
    layout = _find_layout(lines)
    if layout is None:
        return False
    rows = [row for line in lines if (row := _row(0, line, layout))]
    # Lines such as "Plan B" are not enough.
    typed = any(len(tag) > 1 for row in rows for tag in row.tags)
    plain = len(rows) > 2 and (
        all(len(row.word) == 1 for row in rows) or {row.tags[0] for row in rows} >= {"O"}
    )
    return typed or plain or _NEW_DOCUMENT.match(head) is not None


def read(source: Source) -> Iterator[Document]:
    lines = list(source.lines())
    layout = _find_layout([line for _, line in lines])
    if layout is None:
        raise source.error("no column holds tags such as B-PER, I-PER and O. Is it another format?")
    drafts = _drafts(lines, layout, source)
    tags = {tag.upper() for draft in drafts for s in draft.sentences for row in s.rows for tag in row.tags}
    cuts_words = all(re.fullmatch("[BIMES](-(CWS|SEG|WORD))?", tag) for tag in tags)
    for number, draft in enumerate(drafts, 1):
        id = draft.id or (source.stem if len(drafts) == 1 else f"{source.stem}-{number}")
        yield _document(id, draft, cuts_words, source)


def _cells(line: str, delimiter: str) -> list[str]:
    if delimiter == " ":
        return re.split(r"[ \t]+", line.strip(" \t"))
    line = line.rstrip(f" {delimiter}")
    # Spreadsheets quote cells. Between tabs, a lone quotation mark is a word.
    quoted = line.endswith('"') or '""""' in line if delimiter == "\t" else '"' in line
    cells = (
        next(csv.reader([line], delimiter=delimiter))
        if quoted and len(line) < 10_000
        else line.split(delimiter)
    )
    return [cell.strip(" ") for cell in cells]


def _find_layout(lines: Sequence[str]) -> _Layout | None:
    content = [line for line in lines if line.strip(" \t,;") and not _NEW_DOCUMENT.match(line)]
    sample = [line for line in content[:_SAMPLE_ROWS] if not line.startswith("#")] or content[:_SAMPLE_ROWS]
    for delimiter in "\t ,;":
        table = [_cells(line, delimiter) for line in sample]
        if not table or (width := Counter(map(len, table)).most_common(1)[0][0]) not in range(2, 16):
            continue
        columns = list(zip(*(cells for cells in table if len(cells) == width), strict=True))
        # A title, a header and a few faulty lines must not hide the format.
        needed = max(0.6 * len(table), 0.9 * len(table) - 3)
        tagged = [
            i for i in range(1, width) if sum(1 for cell in columns[i] if _TAG.fullmatch(cell)) >= needed
        ]
        if not tagged:
            continue
        names = [
            i for i in tagged if not {"B-NP", "I-NP"} & set(columns[i]) and max(map(len, columns[i])) > 1
        ]
        word = int(tagged[0] > 1 and sum(cell.isdigit() for cell in columns[0]) >= needed)
        if sum(map(bool, columns[word])) < len(columns[word]) / 2:
            continue
        pos = word + 1 if word + 1 < tagged[0] else None
        return _Layout(delimiter, word, pos, [i - width for i in names or tagged[-1:]])
    return None


def _row(number: int, line: str, layout: _Layout) -> _Row | None:
    cells = _cells(line, layout.delimiter)
    if layout.delimiter == "\t" and len(cells) == 1:
        cells = _cells(line, " ")
    if line.startswith(" ") and len(cells) == -layout.tags[0]:
        cells.insert(0, "")  # the word is a space
    if len(cells) < layout.word + 1 - layout.tags[0]:
        return None
    tags = [cells[column] for column in layout.tags]
    if not all(_TAG.fullmatch(tag) for tag in tags):
        return None
    pos = cells[layout.pos] if layout.pos is not None else None
    return _Row(number, cells[layout.word] or " ", None if pos in ("", "-", "_") else pos, tags)


def _drafts(lines: Iterable[tuple[int, str]], layout: _Layout, source: Source) -> list[_Draft]:
    drafts = [_Draft(None, [_Sentence()])]
    begun = False
    for number, line in lines:
        sentences = drafts[-1].sentences
        if match := _NEW_DOCUMENT.match(line):
            drafts.append(_Draft(match[1] or match[2], [_Sentence()]))
        elif not line.replace(layout.delimiter, "").strip():
            if sentences[-1].rows:
                sentences.append(_Sentence())
        elif not sentences[-1].rows and (match := _SENTENCE_TEXT.fullmatch(line)):
            sentences[-1].text = match[1]
        elif row := _row(number, line, layout):
            sentences[-1].rows.append(row)
            begun = True
        elif line.startswith("#"):
            continue
        elif not begun:
            source.skipped("a title or a header above the first word.", number)
        else:
            word = _cells(line, layout.delimiter)[: layout.word + 1][-1]
            source.repaired(
                "{row} has no tag such as B-PER or O, and was read as O.", number, row=shown(line)
            )
            sentences[-1].rows.append(_Row(number, word or " ", None, ["O"] * len(layout.tags)))
    drafts = [_Draft(id, [sentence for sentence in sentences if sentence.rows]) for id, sentences in drafts]
    if len(drafts) == 1:
        drafts = [_Draft(None, part) for part in in_parts(drafts[0].sentences, source)]
    return [draft for draft in drafts if draft.sentences]


def _document(id: str, draft: _Draft, cuts_words: bool, source: Source) -> Document:
    sentences = [sentence.rows for sentence in draft.sentences]
    rows = [row for sentence in sentences for row in sentence]
    # The Weibo corpus puts each character's place in its word after it.
    numbered = all(_PLACE_IN_WORD.fullmatch(row.word) for row in rows) and rows[0].word[-1] == "0"
    numbered = numbered and is_unspaced("".join(row.word for row in rows))
    words = [[row.word[0] if numbered else row.word for row in sentence] for sentence in sentences]
    quoted = _as_quoted(words, [sentence.text for sentence in draft.sentences])
    text, spans, sentence_spans = quoted or join_words(words)
    mentions = []
    offset = 0
    for sentence in sentences:
        for layer in range(len(sentence[0].tags)):
            for first, last, label in _tagged_runs(sentence, layer, source):
                start, end = trim(text, spans[offset + first][0], spans[offset + last][1])
                if start < end:
                    mentions.append(Mention(start, end, *split_label(label)))
        offset += len(sentence)
    if cuts_words and _are_characters(words):
        return Document(id, text, tokens=[Token(*m.span) for m in mentions], sentences=sentence_spans)
    tokens = [Token(*span, row.pos) for span, row in zip(spans, rows, strict=True) if row.word.strip()]
    return Document(id, text, None, None if _are_characters(words) else tokens, mentions, sentence_spans)


def _are_characters(words: list[list[str]]) -> bool:
    """Chinese is mostly tagged a character at a time, and then the rows say nothing about words."""
    flat = [word for sentence in words for word in sentence]
    return all(len(word) == 1 for word in flat) and is_unspaced("".join(flat))


def _as_quoted(words: list[list[str]], texts: list[str]) -> Joined | None:
    """The text as `# text` comments give it, if they hold every word."""
    spans: list[Span] = []
    sentences: list[Span] = []
    offset = 0
    for sentence, text in zip(words, texts, strict=True):
        end = 0
        for word in sentence:
            start = text.find(word, end)
            if start < 0:
                return None
            end = start + len(word)
            spans.append((offset + start, offset + end))
        sentences.append((offset, offset + len(text)))
        offset += len(text) + 1
    return Joined("\n".join(texts), spans, sentences)


def _tagged_runs(sentence: list[_Row], layer: int, source: Source) -> list[tuple[int, int, str]]:
    """The first row, last row and label of each mention."""
    runs: list[tuple[int, int, str]] = []
    is_open = False
    for index, row in enumerate(sentence):
        tag = row.tags[layer]
        place, label = tag[0].upper(), tag[2:] if tag[0].isupper() else tag[2:].upper()
        if place in "IMEL" and is_open and label.upper() in ("", runs[-1][2].upper()):
            runs[-1] = (runs[-1][0], index, runs[-1][2])
        elif place != "O":
            if place in "IMEL":
                source.assumed("an inside tag with no B before it starts a mention, as in IOB1.", row.line)
            runs.append((index, index, label))
        is_open = place in "BIM"
    return runs


def write(documents: Iterable[Document], losses: Losses) -> Iterator[str]:
    for document in documents:
        mentions = untangled(trimmed_mentions(document, losses), losses, depth=1)
        rows = Rows(document, [mention.span for mention in mentions], losses)
        tags = ["O"] * len(rows.rows)
        for mention in mentions:
            first, end = rows.locate(mention.span) or (0, 0)
            label = join_label(mention, losses, spaces=False)
            tags[first:end] = [f"{'B' if index == first else 'I'}-{label}" for index in range(first, end)]
        losses.add(Feature.SPACING, join_words(rows.words()).text != document.text)
        losses.add(Feature.TOKENS, len(document.tokens or ()) * _are_characters(rows.words()))
        id = " ".join(document.id.split())
        losses.add(Feature.IDS, id != document.id)
        yield f"-DOCSTART-\t({id})\tO\n\n"
        for sentence in rows.sentences:
            yield "".join(f"{rows.rows[index].word}\t{tags[index]}\n" for index in sentence) + "\n"
