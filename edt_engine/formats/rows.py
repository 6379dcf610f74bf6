"""A document as rows of words, and rows of words as a text: what all token formats share."""

import re
import unicodedata
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple, TypeVar

from edt_engine.document import Document, Span, SpanSet, Token, trim
from edt_engine.formats.losses import Feature, Losses
from edt_engine.formats.source import Source
from edt_engine.languages import detect_language, get_language

T = TypeVar("T")

LONGEST_UNMARKED = 100  # sentences
_PART = 50

# Han characters, kana, and the punctuation that goes with them: scripts written without spaces.
UNSPACED = (
    "\u2e80-\u2fdf\u3001-\u312f\u3190-\u9fff\uf900-\ufaff\ufe30-\ufe6f\uff00-\uffef\U00020000-\U000323af"
)
_UNSPACED = re.compile(f"[{UNSPACED}]")
_SPACED_WORD = re.compile(rf"[^\W\d_{UNSPACED}]+")
_NO_SPACE = re.compile(r"\S+")
_WRAPPED_WORD = re.compile(rf"(?:\S|(?<=[{UNSPACED}])[\r\n]+(?=[{UNSPACED}]))+")


class Row(NamedTuple):
    start: int
    end: int
    word: str  # never empty, and without white space
    pos: str | None


class Rows:
    """Every character but white space lies in exactly one row.

    A row starts and ends wherever one of `spans` does, and no sentence ends inside one of them. Words and
    sentences that the document lacks come from its language. A Chinese word that is wrapped over two lines is
    one row, unless `unwrap` is off.
    """

    def __init__(
        self, document: Document, spans: Iterable[Span], losses: Losses, *, unwrap: bool = True
    ) -> None:
        text = document.text
        spans = [span for start, end in spans if (span := trim(text, start, end))[0] < span[1]]
        sentences, tokens = document.sentences, document.tokens
        if sentences is None or tokens is None:
            language = get_language(document.language or detect_language(text))
            sentences = language.sentences(text) if sentences is None else sentences
            tokens = language.words(text, list(sentences)) if tokens is None else tokens
        losses.without_words += document.tokens is None
        edges = sorted({offset for span in spans for offset in span})
        self.rows: list[Row] = []
        pattern = _WRAPPED_WORD if unwrap else _NO_SPACE
        done = 0
        for token in [*tokens, Token(len(text), len(text))]:
            if done < token.start:
                self.rows += _cut(text, Token(done, token.start), edges, _NO_SPACE)
            pieces = _cut(text, token, edges, pattern)
            if document.tokens is not None and token.start < token.end:
                losses.add(Feature.CUT_WORDS, [piece[:2] for piece in pieces] != [token[:2]])
            self.rows += pieces
            done = token.end
        self._starts = [row.start for row in self.rows]
        self._ends = [row.end for row in self.rows]

        # A place between two rows is inside a span if the span has rows on both sides of it.
        inside = SpanSet((located[0], located[1] - 1) for span in spans if (located := self.locate(span)))
        breaks = {bisect_left(self._starts, offset) for span in sentences for offset in span}
        kept = {index for index in breaks if not inside.overlaps(index - 1, index)}
        if document.sentences is not None:
            losses.add(Feature.JOINED_SENTENCES, len(breaks) - len(kept))
        self.sentences = [range(*pair) for pair in pairwise(sorted({0, *kept, len(self.rows)}))]

    def locate(self, span: Span) -> Span | None:
        """The half-open range of rows in a span of the text. None if it holds nothing but white space."""
        first, end = bisect_left(self._starts, span[0]), bisect_right(self._ends, span[1])
        return (first, end) if first < end else None

    def words(self) -> list[list[str]]:
        return [[self.rows[index].word for index in sentence] for sentence in self.sentences]


def _cut(text: str, token: Token, edges: list[int], pattern: re.Pattern[str]) -> list[Row]:
    inner = edges[bisect_right(edges, token.start) : bisect_left(edges, token.end)]
    return [
        Row(match.start(), match.end(), "".join(match[0].split()), token.pos)
        for start, end in pairwise([token.start, *inner, token.end])
        for match in pattern.finditer(text, start, end)
        if not match[0].isspace()
    ]


class Joined(NamedTuple):
    text: str
    words: list[Span]  # of all sentences, in order
    sentences: list[Span]


def join_words(sentences: Sequence[Sequence[str]]) -> Joined:
    """A text for words whose spacing is not known, with a sentence on each line.

    Chinese gets a space only between two foreign words; other text gets one between all words.
    """
    chinese = is_unspaced(" ".join(word for sentence in sentences for word in sentence))
    spelt_out = chinese and all(len(word) == 1 for sentence in sentences for word in sentence)
    parts: list[str] = []
    words: list[Span] = []
    spans: list[Span] = []
    offset = 0
    for sentence in filter(None, sentences):
        for index, word in enumerate(sentence):
            if index == 0:
                gap = "\n" if words else ""
            else:
                gap = "" if spelt_out else _gap(sentence[index - 1][-1:], word[:1], chinese)
            parts += gap, word
            offset += len(gap) + len(word)
            words.append((offset - len(word), offset))
        spans.append((words[-len(sentence)][0], offset))
    return Joined("".join(parts), words, spans)


def is_unspaced(text: str) -> bool:
    """Whether the text is Chinese, perhaps with foreign words in it."""
    sample = text[:20_000]
    characters = len(_UNSPACED.findall(sample))
    return characters > 0 and characters * 2 >= len(_SPACED_WORD.findall(sample))


def _gap(before: str, after: str, chinese: bool) -> str:
    if chinese:
        ends_word = before.isalnum() or any(map(unicodedata.combining, before))
        return " " if ends_word and after.isalnum() and not _UNSPACED.search(before + after) else ""
    return "" if _UNSPACED.match(before) and _UNSPACED.match(after) else " "


def in_parts(sentences: list[T], source: Source) -> list[list[T]]:
    """A corpus that marks no documents, in parts that can be reviewed, and dealt into folds."""
    if len(sentences) <= LONGEST_UNMARKED:
        return [sentences]
    source.assumed("the file marks no documents, so it was cut into parts of {count} sentences.", count=_PART)
    return [sentences[start : start + _PART] for start in range(0, len(sentences), _PART)]
