"""Bytes to text, for every reader. Line ends are left as they are, because offsets count them."""

import codecs
import re
from typing import NamedTuple

from edt_engine.errors import EdtError, InputError
from edt_engine.formats.report import shown
from edt_engine.formats.surprise import surprise
from edt_engine.wording import Message

# What the import dialog offers: Python's name, and the name that users know.
ENCODINGS = {
    "utf-8": "UTF-8",
    "utf-16-le": "UTF-16, little-endian",
    "utf-16-be": "UTF-16, big-endian",
    "gb18030": "Simplified Chinese (GB18030, GBK, GB2312)",
    "cp950": "Traditional Chinese (Big5)",
    "big5hkscs": "Traditional Chinese, Hong Kong (Big5-HKSCS)",
    "cp1252": "Western European (Windows-1252)",
    "cp1256": "Arabic (Windows-1256)",
}

# How unlikely each encoding is before a byte is seen, in the bits of `surprise`.
_RARITY = {"utf-8": -8, "gb18030": 0, "cp950": 2, "big5hkscs": 4, "cp1252": 2, "cp1256": 5}
_RARITY |= {"utf-16-le": 6, "utf-16-be": 9}
_HINT = 12  # what it weighs that a file, or its partner, names an encoding
_TOO_CLOSE = 2  # a lead smaller than this is refused
_DOUBTFUL = 8  # and one smaller than this is reported
# Bits a byte, beyond ASCII. Sound text has about 5.5, and accented letters 8.
_GIBBERISH = {"cp1252": 11.5, "cp1256": 7.5}
_GIBBERISH_IN_CHINESE = 6.7
_SHORT = 24  # bytes. More than that of Chinese hardly pass for something else.
_CHINESE = ("utf-16-le", "utf-16-be", "gb18030")
_HAN = re.compile("[\u4e00-\u9fff]")
# What words seldom have: a capital after a small letter, a digit or a sign beside a letter, a stray control.
_ODD = re.compile(r"(?=[a-z][A-Z]|[A-Z]{2}[a-z]|[^\W\d]\d|[^a-zA-Z\s][a-zA-Z]|[\t\v\f]|\r[^\n]|\A\n)")
_ODDITY = 8  # bits

_MARKS = {
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
    "\ufeff".encode("gb18030"): "gb18030",
}
# Files that are said to be in one of these are often in its superset.
_SUPERSETS = {"gb2312": "gb18030", "gbk": "gb18030", "big5": "cp950", "utf-8-sig": "utf-8", "ascii": "utf-8"}
_DECLARED = re.compile(rb"""\s*<\?xml[^>]{0,99}encoding=["']([\w-]+)""")
_NOT_PLAIN = re.compile(rb"[^\t\n\r\f -~]")
_PLAIN_PAIRS = re.compile(rb"(?<=[\t\n\r -~]{4})(?:[\t\n\r -~]{2})+(?=[\t\n\r -~]{4})")
_CONTROL = re.compile("[\x00-\x08\x0e-\x19]")
_NO_TEXT = Message("this is not a text file. If it is, name its encoding with --encoding.")


class Decoded(NamedTuple):
    text: str  # without a byte-order mark
    encoding: str
    doubt: Message | None = None  # what to tell the user, where another encoding is possible


def decode(data: bytes, encoding: str | None = None, likely: str | None = None) -> Decoded:
    """A byte-order mark comes first, then `encoding`, then the likeliest reading. `likely` is only a hint."""
    given = encoding and encoding_named(encoding)
    marked = next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)
    if marked:
        doubt = None
        if given and not marked.startswith(given):
            doubt = Message(
                "its byte-order mark says {marked}, so it was not read as {given}.",
                marked=marked,
                given=given,
            )
        return Decoded(_strictly(data, marked), marked, doubt)
    if given:
        return Decoded(_strictly(data, given), given)
    text = _plainly_utf8(data)
    decoded = _likeliest(data, likely or _declared(data)) if text is None else Decoded(text, "utf-8")
    return decoded if decoded.doubt or len(data) > _SHORT else _doubting_short(data, decoded)


def encoding_named(name: str) -> str:
    try:
        codec = codecs.lookup(name.strip()).name
        "a".encode(codec)  # base64 and the like are codecs too
    except (LookupError, ValueError) as error:
        raise EdtError(
            "{name!r} is not an encoding. The usual ones are {known}.", name=name, known=", ".join(ENCODINGS)
        ) from error
    return _SUPERSETS.get(codec, codec)


def _declared(data: bytes) -> str | None:
    match = _DECLARED.match(data)
    try:
        return encoding_named(match[1].decode()).replace("iso8859-1", "cp1252") if match else None
    except EdtError:
        return None


def _euro(error: UnicodeError) -> tuple[str, int]:
    """Chinese Windows writes the euro sign as 0x80, which GB18030 lacks."""
    if isinstance(error, UnicodeDecodeError) and error.object[error.start] == 0x80:
        return "€", error.start + 1
    raise error


codecs.register_error("edt-euro", _euro)


def _strictly(data: bytes, encoding: str) -> str:
    try:
        text = data.decode(encoding, "edt-euro" if encoding == "gb18030" else "strict").lstrip("\ufeff")
    except UnicodeError as error:
        line = data[: getattr(error, "start", 0)].decode(encoding, "ignore").count("\n") + 1
        raise InputError(
            "these bytes are not {encoding}. The file is damaged here, or in another encoding: mend the "
            "line, or name the encoding with --encoding.",
            line=line,
            encoding=encoding,
        ) from error
    if "\0" in text[:1000] or len(_CONTROL.findall(text, 0, 1000)) > 50:
        raise InputError(_NO_TEXT)
    return text


def _plainly_utf8(data: bytes) -> str | None:
    try:
        text = data.decode("utf-8")
    except UnicodeDecodeError:
        return None
    if _CONTROL.search(text, 0, 1000):  # as UTF-16 has
        return None
    if text.isascii() or len(data) - len(text) > 12:
        return text
    # A few characters of GBK can be sound UTF-8 by chance: 小说 reads as С˵.
    return text if re.search("[\u0800-\U0010ffff]|[A-Za-z][^\0-\x7f]|[^\0-\x7f][A-Za-z]", text) else None


def _likeliest(data: bytes, likely: str | None) -> Decoded:
    sample = _sample(data)
    readings: dict[str, tuple[float, str]] = {}
    for name, rarity in _RARITY.items():
        text = codecs.getincrementaldecoder(name)("replace").decode(sample, final=len(sample) < 1000)
        readings[name] = surprise(text) + rarity - (_HINT if name == likely else 0), text
    best, *others = sorted(readings, key=lambda name: readings[name][0])
    bits, text = readings[best]
    if best != "utf-8" and _is_gibberish(text, best):
        return _foreign(data, best)
    # One Hong Kong character, anywhere in the file, is all that tells these two apart.
    big5 = ("cp950", "big5hkscs")
    if best in big5:
        best = next((name for name in big5 if _is_sound(data, name)), best)
    decoded = _strictly(data, best)
    rivals = (n for n in others if readings[n][1] != text and not {n, best} <= {*big5} and _is_sound(data, n))
    rival = next((name for name in rivals if readings[name][0] - bits < _DOUBTFUL), None)
    if rival is None:
        return Decoded(decoded, best)
    both = _both(text, best, readings[rival][1], rival)
    if readings[rival][0] - bits < _TOO_CLOSE and best != "utf-8":
        raise InputError(
            "the encoding is not clear: the text is {both}. Name one with --encoding.", both=both
        )
    return Decoded(decoded, best, _read_as_first(both))


def _doubting_short(data: bytes, decoded: Decoded) -> Decoded:
    """A word or two of Chinese can pass for Latin letters: 学习 in UTF-16 is f[`N in ASCII."""
    text = decoded.text
    if _HAN.search(text):
        return decoded
    readings = {name: _strictly(data, name) for name in _CHINESE if _is_sound(data, name)}
    rivals = [(surprise(other), name) for name, other in readings.items() if _HAN.search(other)]
    if not rivals or min(rivals)[0] >= surprise(text) + _ODDITY * len(_ODD.findall(text)):
        return decoded
    rival = min(rivals)[1]
    return decoded._replace(doubt=_read_as_first(_both(text, decoded.encoding, readings[rival], rival)))


def _both(text: str, best: str, other: str, rival: str) -> Message:
    return Message(
        "{text} in {best}, or {other} in {rival}",
        text=shown(text, 20),
        best=best,
        other=shown(other, 20),
        rival=rival,
    )


def _read_as_first(both: Message) -> Message:
    return Message("the text is {both}. It was read as the first; else give --encoding.", both=both)


def _sample(data: bytes) -> bytes:
    """The first bytes that tell encodings apart. Bytes go in pairs, so that UTF-16 stays in step."""
    first = _NOT_PLAIN.search(data)
    start = max((first.start() if first else 0) - 8, 0) // 2 * 2
    return _PLAIN_PAIRS.sub(b"", data[start : start + 100_000])[:1000]


def _is_gibberish(text: str, encoding: str) -> bool:
    runs = re.findall(r"[^\t\n\r -~]+", text)
    size = len("".join(runs).encode(encoding, "replace"))
    return size >= 24 and sum(map(surprise, runs)) > size * _GIBBERISH.get(encoding, _GIBBERISH_IN_CHINESE)


def _is_sound(data: bytes, encoding: str) -> bool:
    try:
        _strictly(data, encoding)
    except InputError:
        return False
    return True


def _foreign(data: bytes, fallback: str) -> Decoded:
    """No reading looks like everyday text: it is in another language, full of rare characters, or no text."""
    import chardet

    guess = chardet.detect(data, prefer_superset=True)["encoding"]
    encoding = encoding_named(guess) if guess else fallback
    if encoding in _RARITY:
        encoding = fallback
    if not _is_sound(data, encoding):
        raise InputError(_NO_TEXT)
    doubt = Message(
        "the encoding seems to be {encoding}. If the text looks wrong, give --encoding.", encoding=encoding
    )
    return Decoded(_strictly(data, encoding), encoding, doubt)
