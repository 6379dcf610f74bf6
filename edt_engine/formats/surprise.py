"""How unlikely a string is as Chinese, Arabic or Western text, in bits.

A wrong encoding gives rare characters and odd neighbours, so of several readings of the same bytes the right
one is the least surprising, even for a few characters.
"""

import unicodedata
from functools import lru_cache
from itertools import pairwise

from edt_engine.formats.common_characters import COMMON, COMMONEST

_BITS = {
    **dict.fromkeys("‘–—…«»·°£€©×•¿¡\xa0", 9.0),
    **dict.fromkeys("、；：？！（）《》「」『』【】\u3000％－～", 9.0),
    **dict.fromkeys("，。’", 5.0),
    **dict.fromkeys("“”", 7.0),
    **dict.fromkeys("،؛؟", 7.0),
    **dict.fromkeys("اليمونرت", 4.0),
    **dict.fromkeys("بةعدسفهكقأحج", 5.5),
    **dict.fromkeys("شطصىخإضزذثغئءظؤآ", 7.5),
    **dict.fromkeys("éèàáíóúñçäöüßêôâãëï", 8.0),
}


def surprise(text: str) -> float:
    bits = sum(_bits(character) for character in text)
    return bits + sum(_meeting(one, other) for one, other in pairwise(f" {text}"))


@lru_cache(maxsize=32_768)
def _bits(character: str) -> float:
    if character in _BITS:
        return _BITS[character]
    category = unicodedata.category(character)
    if character in " \t\r\n\f":
        return 3
    if category in ("Cc", "Cn", "Co", "Cs") or character == "\ufffd":
        return 30
    if character.isascii():
        return 5 if character.isalnum() or character in ".," else 7
    if _script(character) == "CJK":
        return _han_bits(character)
    if _script(character) in ("LATIN", "ARABIC", "CYRILLIC", "GREEK", "FULLWIDTH"):
        return 11
    return 14 if character < "\u0100" else 17


def _han_bits(character: str) -> float:
    """Beyond our own lists, the first levels of GB2312 and Big5 tell which characters are in daily use."""
    if character in COMMONEST:
        return 9
    if character in COMMON:
        return 11.5
    simplified, traditional = character.encode("gb2312", "ignore"), character.encode("big5", "ignore")
    if b"\xb0" <= simplified < b"\xd8":
        return 14.5
    if b"\xa4" <= traditional < b"\xc7":
        return 16
    return 18.5 if simplified else 22


@lru_cache(maxsize=32_768)
def _script(character: str) -> str:
    """The first word of a letter's Unicode name. Empty for what is not a letter."""
    is_letter = unicodedata.category(character)[0] in "LM"
    return unicodedata.name(character, "").partition(" ")[0] if is_letter else ""


def _meeting(one: str, other: str) -> float:
    """The cost of two characters standing side by side."""
    if one.isascii() and other.isascii():
        return 0
    scripts = {_script(one), _script(other)}
    if "" in scripts:
        return 0
    if len(scripts) == 2:
        return 5 if "CJK" in scripts else 10
    if one.islower() and other.isupper():
        return 8
    if one in "ةى":  # these end a word
        return 6
    return 4 if scripts == {"LATIN"} and not (one.isascii() or other.isascii()) else 0
