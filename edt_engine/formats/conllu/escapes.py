"""How white space and free text are spelt in the MISC column."""

import re
import unicodedata
from urllib.parse import unquote

_SHORT = {" ": "s", "\t": "t", "\r": "r", "\n": "n", "|": "p", "\\": "\\"}
_LONG = {letter: character for character, letter in _SHORT.items()}


def escape_text(text: str) -> str:
    """As in SpacesAfter. The result is in normal form C, whatever the text is in."""
    keep_letters = unicodedata.is_normalized("NFC", text)
    return "".join(c if c.isalnum() and keep_letters else _escape(c) for c in text)


def _escape(character: str) -> str:
    if character in _SHORT:
        return "\\" + _SHORT[character]
    return f"\\u{ord(character):04X}" if ord(character) < 0x10000 else f"\\U{ord(character):08X}"


def unescape_text(value: str) -> str:
    def character(match: re.Match[str]) -> str:
        code = match[1]
        return _LONG[code] if len(code) == 1 else chr(int(code[1:], 16))

    return re.sub(
        r"\\([strnp\\]|u(?![dD][89a-fA-F])[0-9a-fA-F]{4}|U00(?:0[1-9A-F]|10)[0-9A-F]{4})", character, value
    )


def escape_field(value: str) -> str:
    """Percent escapes, as GUM uses, for all that would end a field of an Entity bracket."""
    keep_letters = unicodedata.is_normalized("NFC", value)
    return "".join(
        c
        if c in "._" or (c.isalnum() and keep_letters)
        else "%" + c.encode("utf-8", "replace").hex("%").upper()
        for c in value
    )


unescape_field = unquote
