"""Words with spaces between them, a paragraph on each line. A form feed parts documents."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace

from edt_engine.document import Document, Span, Token
from edt_engine.formats.losses import Feature, Losses
from edt_engine.formats.rows import LONGEST_UNMARKED, UNSPACED, Rows, in_parts, is_unspaced, join_words
from edt_engine.formats.source import Source

KEEPS = frozenset({Feature.TOKENS})

_CHINESE = re.compile(f"[{UNSPACED}]")
_CHINESE_STOP = re.compile("[，。、；！？]")


def looks_like(head: str) -> bool:
    """Mistaking plain text for words would alter it, so this asks for clear signs."""
    if not is_unspaced(head):
        free = len(re.findall(r" [.,?!،؟](?!\S)", head))
        attached = len(re.findall(r"\w[,?!،؟](?!\S)|[a-z]{4}\.(?!\S)", head))
        return free > 20 * attached and not re.search(r"  |\t|^ |\n\r?\n.", head, re.MULTILINE)
    words = [word for word in head.split() if _CHINESE.search(word)]
    stops = [word for word in words if _CHINESE_STOP.search(word)]
    spaces = len(re.findall(r"\S[^\S\r\n]+(?=\S)", head))
    if spaces < 0.4 * len(words) or len(words) < 3:
        return False
    mean_length = sum(map(len, words)) / len(words)
    if stops:
        return mean_length < 4 and sum(len(word) == 1 for word in stops) >= 0.8 * len(stops)
    # Lists of names and lines of verse have spaces too, but no words of one character.
    return mean_length < 2.5 and sum(len(word) == 1 for word in words) >= 0.1 * len(words)


def read(source: Source) -> Iterator[Document]:
    parts = split_documents(source)
    for number, lines in enumerate(parts, 1):
        text, words, _ = join_words([line.split() for _, line in lines])
        id = source.stem if len(parts) == 1 else f"{source.stem}-{number}"
        yield Document(id, text, tokens=[Token(*span) for span in words])


def split_documents(source: Source, *, has_ids: bool = False) -> list[list[tuple[int, str]]]:
    """The numbered lines of each document, without the blank ones."""
    parts: list[list[tuple[int, str]]] = [[]]
    for number, line in source.lines():
        if line.strip():
            parts[-1].append((number, line))
        elif "\f" in line:
            parts.append([])
    if len(parts) == 1 and not has_ids:
        parts = in_parts(parts[0], source)
    return [part for part in parts if part]


def write(documents: Iterable[Document], losses: Losses) -> Iterator[str]:
    return parted([" ".join(line) for line in rows_by_line(d, [], losses).words()] for d in documents)


def parted(documents: Iterable[list[str]]) -> Iterator[str]:
    """The lines of each document. Other programs take the form feed between two for a blank line."""
    lines: list[str] = []
    for number, lines in enumerate(documents):
        yield ("\f\n" if number else "") + "".join(f"{line}\n" for line in lines)
    if len(lines) > LONGEST_UNMARKED:
        yield "\f\n"


def rows_by_line(document: Document, spans: list[Span], losses: Losses) -> Rows:
    """Rows whose sentences are the lines of the text."""
    lines = [match.span() for match in re.finditer(r"[^\r\n]+", document.text)]
    counted = Losses()
    rows = Rows(replace(document, sentences=lines), spans, counted)
    losses.add(Feature.CUT_WORDS, counted.counts[Feature.CUT_WORDS])
    losses.without_words += counted.without_words
    losses.add(Feature.SPACING, join_words(rows.words()).text != document.text)
    return rows
