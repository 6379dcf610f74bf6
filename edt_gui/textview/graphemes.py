"""Where a caret may stand: never inside a joined emoji, or between a letter and its marks."""

import regex

JOINER = "\u200d"
_JOINED = regex.compile(r"(?<=[\p{Joining_Type=D}\u0640]\p{M}*)[\p{Joining_Type=D}\p{Joining_Type=R}\u0640]")
_CLUSTER = regex.compile(r"\X")
_PLAIN_PAIR = regex.compile(r"\p{Grapheme_Cluster_Break=Other}{2}")
# No real cluster is as long as this, so a search need not start at the beginning of the text.
_REACH = 64


def boundaries(text: str, start: int, end: int) -> list[int]:
    return [start, *(start + match.end() for match in _CLUSTER.finditer(text[start:end]))]


def after(text: str, offset: int) -> int:
    if offset >= 0 and _PLAIN_PAIR.match(text, offset):
        return offset + 1
    return next((at for at in _near(text, offset) if at > offset), len(text))


def before(text: str, offset: int) -> int:
    return next((at for at in reversed(_near(text, offset)) if at < offset), 0)


def shaped_apart(text: str, start: int, end: int) -> str:
    """A stretch to draw by itself, in which Arabic letters keep their joined shapes at both ends."""
    first, last = (JOINER * bool(_JOINED.match(text, at)) for at in (start, end))
    return first + text[start:end] + last


def in_pieces(before: str, own: str, after: str) -> tuple[str, str, str]:
    """Three stretches that follow each other, each `shaped_apart`."""
    text, start, end = before + own + after, len(before), len(before + own)
    return shaped_apart(text, 0, start), shaped_apart(text, start, end), shaped_apart(text, end, len(text))


def step(text: str, offset: int, direction: int) -> int:
    return after(text, offset) if direction > 0 else before(text, offset)


def snap(text: str, offset: int) -> int:
    """The boundary at or before an offset."""
    return before(text, offset + 1)


def _near(text: str, offset: int) -> list[int]:
    return boundaries(text, max(offset - _REACH, 0), min(offset + _REACH, len(text)))
