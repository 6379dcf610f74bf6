"""Tells line breaks that only wrap a paragraph from those that end a title, a post or a list item."""

import re
from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import NamedTuple

from edt_engine.document import Span

LINE = re.compile("([^\r\n\x0b\x0c\x85\u2028\u2029]*)(\r\n|[\r\n\x0b\x0c\x85\u2028\u2029]|$)")
_FINISHED = re.compile("[。！？!?.؟…][”’」』）)\"'»]*$")
_HAS_STOP = re.compile("[。！？!?.؟]")
_ITEM = re.compile(r"\s*([-*•·●■]\s|\(?\d{1,2}([.)]\s|、)|（\w{1,2}）|[一二三四五六七八九十]{1,3}、)")
_WIDE = re.compile("[\u2014\u2018-\u201d\u2026\u2e80-\ud7a3\uf900-\ufaff\uff01-\uff60\U00020000-\U0003ffff]+")
# In columns. Outside these, lines of one length are a list or posts cut off at a limit.
_NARROWEST, _WIDEST = 16, 200


class _Line(NamedTuple):
    text: str
    width: int
    indent: int
    line_break: Span


def soft_breaks(text: str, is_inside_word: Callable[[str, str], bool]) -> list[Span]:
    """The line breaks of hard-wrapped paragraphs.

    Text is wrapped where most of its unfinished lines run to one margin. A single such line proves
    little, so then `is_inside_word(line, next_line)` must agree.
    """
    lines = [_line(match) for match in LINE.finditer(text)]
    return _wraps(lines, is_inside_word) or [
        span for block in _blocks(lines) for span in _wraps(block, is_inside_word)
    ]


def _line(match: re.Match[str]) -> _Line:
    line = match[1].rstrip()
    width = len(line) if len(line) > _WIDEST else 2 * len(line) - len(_WIDE.sub("", line))
    return _Line(line, width, len(line) - len(line.lstrip()), match.span(2))


def _blocks(lines: list[_Line]) -> Iterator[list[_Line]]:
    start = 0
    for index, line in enumerate(lines):
        if not line.text:
            yield lines[start:index]
            start = index + 1


def _wraps(lines: list[_Line], is_inside_word: Callable[[str, str], bool]) -> list[Span]:
    widths = sorted(line.width for line in lines if line.text)
    if len(widths) < 2:
        return []
    margin = widths[len(widths) * 9 // 10]
    if not _NARROWEST <= margin <= _WIDEST or not any(_HAS_STOP.search(line.text) for line in lines):
        return []
    unfinished = [
        (line, following)
        for line, following in pairwise(lines)
        if line.text and following.text and not _FINISHED.search(line.text[-6:])
    ]
    full = [pair for pair in unfinished if _is_wrapped(*pair, margin)]
    if 2 * len(full) <= len(unfinished) or 4 * len(full) < len(widths):
        return []
    if len(full) == 1 and not is_inside_word(full[0][0].text, full[0][1].text):
        return []
    return [line.line_break for line, _ in full]


def _is_wrapped(line: _Line, following: _Line, margin: int) -> bool:
    if following.indent > line.indent or _ITEM.match(following.text):
        return False
    first_word = following.text.split(None, 1)[0]
    did_not_fit = 0 if _WIDE.search(first_word) else len(first_word)
    slack = max(2, margin // 8)
    return line.width + did_not_fit >= margin - slack and line.width <= margin + slack
