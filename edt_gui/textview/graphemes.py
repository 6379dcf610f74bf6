"""Where a caret may stand: never inside a joined emoji, or between a letter and its marks."""

import regex

_CLUSTER = regex.compile(r"\X")
# No real cluster is as long as this, so a search need not start at the beginning of the text.
_REACH = 64


def boundaries(text: str, start: int, end: int) -> list[int]:
    return [start, *(start + match.end() for match in _CLUSTER.finditer(text[start:end]))]


def after(text: str, offset: int) -> int:
    return next((at for at in _near(text, offset) if at > offset), len(text))


def before(text: str, offset: int) -> int:
    return next((at for at in reversed(_near(text, offset)) if at < offset), 0)


def step(text: str, offset: int, direction: int) -> int:
    return after(text, offset) if direction > 0 else before(text, offset)


def snap(text: str, offset: int) -> int:
    """The boundary at or before an offset."""
    return before(text, offset + 1)


def _near(text: str, offset: int) -> list[int]:
    return boundaries(text, max(offset - _REACH, 0), min(offset + _REACH, len(text)))
