"""The text of an SGM file. It is not XML, so its tags are found by pattern."""

import re
from bisect import bisect_right
from collections.abc import Callable, Iterable
from functools import cached_property, reduce

from edt_engine.document import Span, trim
from edt_engine.formats.offsets import Counting
from edt_engine.wording import Message

_TAG = re.compile(r"<(/?)([\w-]*+)[^<>]*+>")
_ENTITY = re.compile("&(amp|lt|gt|quot|apos);", re.IGNORECASE)
_CHARACTERS = {"amp": "&", "lt": "<", "gt": ">", "quot": '"', "apos": "'"}
_DOCUMENT_START = re.compile(r"(?=<DOC[\s>])", re.IGNORECASE)
_METADATA = {"DOCID", "DOCNO", "DOCTYPE", "DATETIME", "DATE_TIME", "ENDTIME", "END_TIME"}


def decode_entities(text: str) -> str:
    return _ENTITY.sub(lambda match: _CHARACTERS[match[1].lower()], text)


def split_documents(markup: str) -> list[str]:
    """The markup of each DOC element. What stands above the first stays with it."""
    above, *documents = _DOCUMENT_START.split(markup)
    return [above + "".join(documents[:1]), *documents[1:]]


def _both(one: Message, other: Message) -> Message:
    return Message("{one} and {other}", one=one, other=other)


class Sgm:
    """`text` is all that stands between the tags, with `&amp;` and its like decoded."""

    def __init__(self, markup: str) -> None:
        self._encoded = _TAG.sub("", markup)
        self.text = decode_entities(self._encoded)
        # The places just after each entity, before and after decoding.
        self._encoded_ends, self._decoded_ends = [0], [0]
        for match in _ENTITY.finditer(self._encoded):
            saved = self._encoded_ends[-1] - self._decoded_ends[-1] + len(match[0]) - 1
            self._encoded_ends.append(match.end())
            self._decoded_ends.append(match.end() - saved)
        self._elements: list[tuple[str, int, int]] = []  # in the order that they close
        starts: dict[str, int] = {}
        in_tags = 0
        for tag in _TAG.finditer(markup):
            name, offset = tag[2].upper(), self._decoded(tag.start() - in_tags)
            in_tags += len(tag[0])
            if not tag[1]:
                starts[name] = offset
            elif name in starts:
                self._elements.append((name, starts.pop(name), offset))

    def _decoded(self, offset: int) -> int:
        index = max(bisect_right(self._encoded_ends, offset) - 1, 0)
        decoded = self._decoded_ends[index] + offset - self._encoded_ends[index]
        return min([decoded, *self._decoded_ends[index + 1 : index + 2]])

    @property
    def id(self) -> str:
        ids = (self.text[start:end] for name, start, end in self._elements if name in ("DOCID", "DOCNO"))
        return next(ids, "").strip()

    @cached_property
    def countings(self) -> list[tuple[str, Callable[[int], int]]]:
        """Ways to turn an APF offset into one of `text`: what is odd about each, and the conversion.

        The likeliest is first. ACE's files end lines with LF, so a CR came later, and does not count.
        """
        ways = []
        for utf16 in (False, True):
            for crlf_as_one in (True, False):
                for decoded in (False, True):
                    odd = [Message("in UTF-16 units")] * utf16 + [Message("&amp; as one character")] * decoded
                    odd += [Message("CRLF as one character")] * (crlf_as_one and "\r\n" in self.text)
                    ways.append(
                        (reduce(_both, odd) if odd else "", self._conversion(utf16, crlf_as_one, decoded))
                    )
        return ways

    def _conversion(self, utf16: bool, crlf_as_one: bool, decoded: bool) -> Callable[[int], int]:
        counting = Counting(self.text if decoded else self._encoded, utf16=utf16, crlf_as_one=crlf_as_one)
        if decoded:
            return counting.to_code_points
        return lambda offset: self._decoded(counting.to_code_points(offset))

    def body(self, annotated: Iterable[Span] = ()) -> Span:
        """The text without the id and dates at its ends, unless something there is annotated."""
        start, end = trim(self.text, 0, len(self.text))
        metadata = [(first, last) for name, first, last in self._elements if name in _METADATA]
        for first, last in metadata:
            if first <= start < last:
                start, end = trim(self.text, min(last, end), end)
        for first, last in reversed(metadata):
            if first < end <= last:
                start, end = trim(self.text, start, max(first, start))
        for name, first, last in self._elements:
            if name == "TEXT" and first <= start < end <= last:
                # All is in TEXT, so only the line breaks that follow and precede its tags are not text.
                newline = "\r\n" if self.text.startswith("\r\n", first) else "\n"
                start = first + len(newline) * self.text.startswith(newline, first)
                end = last - len(newline) * self.text.endswith(newline, 0, last)
                break
        for first, last in annotated:
            start, end = min(start, first), max(end, last)
        return start, end
