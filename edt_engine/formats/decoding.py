"""Bytes to text, for every reader. Line ends are left as they are, because offsets count them."""

import codecs
from typing import NamedTuple

from edt_engine.errors import InputError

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


class Decoded(NamedTuple):
    text: str  # without a byte-order mark
    encoding: str
    doubt: str | None = None  # what to tell the user, where another encoding is possible


def decode(data: bytes, encoding: str | None = None) -> Decoded:
    if encoding is None:
        if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
            encoding = "utf-16"
        else:
            try:
                return Decoded(data.decode("utf-8-sig"), "utf-8")
            except UnicodeDecodeError:
                import chardet

                encoding = chardet.detect(data, include_encodings=ENCODINGS)["encoding"] or "utf-8"
    try:
        return Decoded(data.decode(encoding).removeprefix("\ufeff"), encoding)
    except (UnicodeError, LookupError) as error:
        raise InputError(f"this is not {encoding} text. Name its encoding with --encoding.") from error
