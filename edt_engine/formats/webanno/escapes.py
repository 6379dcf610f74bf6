"""Backslash escapes in cells and in `#Text=` lines."""

import re

_CONTROLS = {"\t": "t", "\n": "n", "\r": "r", "\f": "f", "\b": "b"}
_LETTERS = {letter: control for control, letter in _CONTROLS.items()}
_ESCAPE = re.compile(r"\\(.)")
_JAVA_ESCAPE = re.compile(r"(?<!\\)(?:\\u[0-9a-fA-F]{4})+")


def _escaped(match: re.Match[str]) -> str:
    return "\\" + _CONTROLS.get(match[0], match[0])


def escape_value(value: str) -> str:
    return re.sub(r"[\\\[\]|_;*\t\n\r]|->", _escaped, value)


def escape_text(line: str) -> str:
    return re.sub(r"[\\\t\r\f\b]", _escaped, line)


def unescape_value(value: str) -> str:
    return _ESCAPE.sub(lambda match: _LETTERS.get(match[1], match[1]), value) if "\\" in value else value


def unescape_text(line: str, *, java: bool) -> str:
    """Versions up to 3.1 spell all but ASCII as Java does."""
    if java:
        return unescape_value(_JAVA_ESCAPE.sub(_from_utf16, line))
    return re.sub(r"\\[\\trfbn]", lambda match: unescape_value(match[0]), line)


def _from_utf16(match: re.Match[str]) -> str:
    return bytes.fromhex(match[0].replace("\\u", "")).decode("utf-16-be", "replace")
