"""Where a text's mentions and words are, in bytes that a search reads without unpacking them.

An outline that is empty says that there was too much to tell, such as more labels than a byte can number.
"""

import json
import re
import struct
from bisect import bisect_left
from collections.abc import Iterable, Sequence
from functools import cache, lru_cache
from itertools import compress, pairwise

from edt_engine.document import Document, Span, Token

_HEADS = struct.Struct("<2I2?2x")  # how many heads, the longest one's length, `nested` and `stacked`
_WORDS = struct.Struct("<I?")  # the text's length, and `regular`
_INSIDE, _GAP, _FIRST_TAG = range(3)
_WORD = re.compile(rb"[^\0\1]\0*")


def outline_heads(document: Document) -> bytes:
    """After the header come all the starts, all the ends, a code for each, and each code's labels."""
    mentions = document.mentions or ()
    labels: dict[tuple[str | None, str | None, bool], int] = {}
    codes = [labels.setdefault((m.type, m.level, m.suggested), len(labels)) for m in mentions]
    if len(labels) > 256:
        return b""
    longest = max((m.end - m.start for m in mentions), default=0)
    header = _HEADS.pack(len(mentions), longest, document.has_nesting, any(m.stack for m in mentions))
    offsets = struct.pack(f"<{2 * len(mentions)}I", *(m.start for m in mentions), *(m.end for m in mentions))
    return header + offsets + bytes(codes) + b"\n".join(map(_line, labels))


class Heads:
    """Mentions are known by their numbers, in reading order."""

    __slots__ = ("_longest", "codes", "ends", "labels", "nested", "stacked", "starts")

    def __init__(self, outline: bytes) -> None:
        count, self._longest, self.nested, self.stacked = _HEADS.unpack_from(outline)
        end = _HEADS.size + 8 * count
        offsets = memoryview(outline)[_HEADS.size : end].cast("I")
        self.starts, self.ends = offsets[:count], offsets[count:]
        self.codes = outline[end : end + count]
        self.labels = outline[end + count :].splitlines()  # by code; `read_labels` reads one

    def chosen(self, wanted: bytes, regions: Iterable[Span] | None = None) -> list[Span]:
        """The heads whose codes have a 1 in `wanted`, once for each region that they overlap."""
        starts, ends, codes = self.starts, self.ends, self.codes
        if regions is None:
            mask = codes.translate(wanted.ljust(256, b"\0"))
            return [(starts[number], ends[number]) for number in compress(range(len(codes)), mask)]
        return [
            (starts[number], ends[number])
            for start, end in regions
            for number in range(bisect_left(starts, start - self._longest), bisect_left(starts, end))
            if ends[number] > start and wanted[codes[number]]
        ]

    def crosses(self, offset: int) -> bool:
        """Whether a head has characters on both sides of the offset."""
        numbers = self.starting_in(offset - self._longest, offset)
        return max(self.ends[numbers.start : numbers.stop], default=0) > offset

    def starting_in(self, start: int, end: int) -> range:
        return range(bisect_left(self.starts, start), bisect_left(self.starts, end))


def read_labels(line: bytes) -> tuple[str | None, str | None, bool]:
    """A type, a level, and whether it is suggested."""
    type, level, suggested = json.loads(line)
    return type, level, suggested


def outline_words(text: str, tokens: Sequence[Token]) -> bytes:
    """After the header comes a mark for each character and for the end, and then the tags.

    A word's first character is marked with its tag's code.
    """
    tags: dict[str | None, int] = {}
    marks = _marks(tokens, 0, len(text) + 1, tags)
    return b"" if marks is None else _joined(marks, tags, _is_regular(text, tokens, 0, len(text)))


class WordMarks:
    __slots__ = ("_marks", "_tags", "regular")

    def __init__(self, outline: bytes) -> None:
        # They are regular if no word has white space at an edge, and only white space is between them.
        length, self.regular = _WORDS.unpack_from(outline)
        self._marks = outline[_WORDS.size : _WORDS.size + length + 1]
        self._tags = outline[_WORDS.size + length + 1 :]

    def is_cut(self, offset: int) -> bool:
        mark = self._marks[offset]
        if mark == _GAP:
            return offset in (0, len(self._marks) - 1) or self._marks[offset - 1] != _GAP
        return mark != _INSIDE

    def tokens(self, regions: Iterable[Span] | None = None) -> list[Token]:
        """The words that overlap any of the regions, in reading order."""
        tags = (None,) * _FIRST_TAG + _read_tags(self._tags)
        return [Token(start, end, tags[self._marks[start]]) for start, end in self._spans(_WORD, regions)]

    def tagged(self, tag: str, regions: Sequence[Span] | None = None) -> list[Span]:
        """The spans of the words with a tag: at least of those that overlap a region."""
        code = self._code(tag)
        if code is None:
            return []
        is_rare = regions is None or self._marks.count(code) < 3 * len(regions)
        return self._spans(_word_with(code), None if is_rare else regions)

    def holding(self, tag: str, spans: Iterable[Span]) -> list[Span]:
        """The spans that overlap a word with the tag."""
        code = self._code(tag)
        if code is None:
            return []
        marks = self._marks
        return [
            (start, end)
            for start, end in spans
            if marks.find(code, start if marks[start] != _INSIDE else self._word_start(start), end) >= 0
        ]

    def spliced(self, old: Span, text: str, end: int, tokens: Sequence[Token]) -> bytes:
        """The outline of a text in which the stretch `old` now reaches to `end`, and has these words."""
        tags = {tag: code for code, tag in enumerate(_read_tags(self._tags), _FIRST_TAG)}
        marks = _marks(tokens, old[0], end, tags)
        if marks is None:
            return b""
        regular = self.regular and _is_regular(text, tokens, old[0], end)
        return _joined(self._marks[: old[0]] + marks + self._marks[old[1] :], tags, regular)

    def _spans(self, word: re.Pattern[bytes], regions: Iterable[Span] | None) -> list[Span]:
        if regions is None:
            return list(map(re.Match.span, word.finditer(self._marks)))
        found = {
            match.span()
            for start, end in regions
            for match in word.finditer(self._marks, self._word_start(start), self._word_end(end))
        }
        return sorted(found)

    def _word_start(self, offset: int) -> int:
        while self._marks[offset] == _INSIDE:
            offset -= 1
        return offset

    def _word_end(self, offset: int) -> int:
        while self._marks[offset] == _INSIDE:
            offset += 1
        return offset

    def _code(self, tag: str) -> int | None:
        at = self._tags.find(b"\n%b\n" % _line(tag))
        return None if at < 0 else _FIRST_TAG + self._tags.count(b"\n", 0, at)


def _marks(tokens: Sequence[Token], start: int, end: int, tags: dict[str | None, int]) -> bytes | None:
    """It adds to `tags` those that are new."""
    marks = bytearray([_GAP]) * (end - start)
    for first, last, tag in tokens:
        code = tags.setdefault(tag, _FIRST_TAG + len(tags))
        if code > 255 or first == last:
            return None
        marks[first - start] = code
        marks[first - start + 1 : last - start] = bytes(last - first - 1)
    return bytes(marks)


def _is_regular(text: str, tokens: Sequence[Token], start: int, end: int) -> bool:
    gaps = pairwise([(start, start, None), *tokens, (end, end, None)])
    return not any(
        text[first].isspace() or text[last - 1].isspace() for first, last, _ in tokens
    ) and not any(text[before[1] : after[0]].strip() for before, after in gaps)


def _joined(marks: bytes, tags: Iterable[str | None], regular: bool) -> bytes:
    return _WORDS.pack(len(marks) - 1, regular) + marks + b"\n".join([b"", *map(_line, tags), b""])


def _read_tags(lines: bytes) -> tuple[str | None, ...]:
    return tuple(json.loads(b"[%b]" % lines.strip().replace(b"\n", b",")))


@lru_cache(maxsize=1024)
def _line(value: object) -> bytes:
    return json.dumps(value, separators=(",", ":")).encode()


@cache
def _word_with(code: int) -> re.Pattern[bytes]:
    return re.compile(re.escape(bytes([code])) + rb"\0*")


NO_HEADS = Heads(outline_heads(Document("", "")))
