"""Finds a query's string or pattern."""

from itertools import islice
from math import prod

import regex

from edt_engine.document import Span, trim
from edt_engine.project.errors import EditError
from edt_engine.project.search.query import Query
from edt_engine.wording import foreign

PATTERN_SECONDS = 0.5  # that a pattern may spend on one text
# `regex` writes a counted repeat out in full when it compiles, and no timeout covers that.
_MOST_REPEATS = 100_000
_MOST_CERTAIN = 4
_CORE_SECONDS = 0.05
_CHARACTERS_PER_REGION = 40  # with more regions than that, looking at everything is quicker
_OUTER = regex.compile(r"\A\^?(?:\.[*+]\??)?|(?<!\\)\$\Z")
# Anchors, groups with a meaning of their own, and repeats that give nothing back.
_CONTEXTUAL = regex.compile(r"(?<!\[)\^|\\\[\^|\$|\\[AbBGKmMRXzZ]|\((?:\?[^:]|\*)|[*+?}]\+")


class Matcher:
    def __init__(self, query: Query) -> None:
        self._query = query
        self.certain = ""  # characters of every match, for the database to look for
        self._pattern: regex.Pattern[str] | None = None
        self._core: regex.Pattern[str] | None = None  # matches in the text wherever a stretch of it fits
        flags = 0 if query.match_case else regex.IGNORECASE
        if query.is_pattern and query.text:
            self._pattern = _compiled(query.text, flags)
            self._core = _core_of(query.text, flags)
        elif words := query.text.split():
            caseless = [c for c in "".join(words) if query.match_case or c.lower() == c.upper()]
            self.certain = "".join(dict.fromkeys(caseless))[:_MOST_CERTAIN]
            flags = 0 if len(caseless) == len("".join(words)) else flags
            self._pattern = self._core = regex.compile(r"\s+".join(map(_across_lines, words)), flags)

    def spans_in(self, text: str) -> list[Span]:
        if self._pattern is None:
            return []
        if not self._query.is_pattern:
            return [match.span() for match in self._pattern.finditer(text)]
        try:
            spans = [trim(text, *m.span()) for m in self._pattern.finditer(text, timeout=PATTERN_SECONDS)]
        except TimeoutError:
            raise _too_slow() from None
        return [(start, end) for start, end in spans if start < end]

    def regions(self, text: str) -> list[Span] | None:
        """Spans of which every stretch that `fits` overlaps one. None where that would narrow nothing."""
        if self._core is None:
            return None
        most = len(text) // _CHARACTERS_PER_REGION + 8
        try:
            matches = self._core.finditer(text, timeout=_CORE_SECONDS if self._query.is_pattern else None)
            spans = [match.span() for match in islice(matches, most)]
        except TimeoutError:
            self._core = None  # on short stretches it may still be quick
            return None
        return spans if len(spans) < most else None

    def fits(self, words: str) -> bool:
        if self._pattern is None:
            return True
        method = self._pattern.fullmatch if self._query.whole else self._pattern.search
        try:
            return method(words, timeout=self._timeout) is not None
        except TimeoutError:
            raise _too_slow() from None

    @property
    def _timeout(self) -> float | None:
        return PATTERN_SECONDS if self._query.is_pattern else None


def _across_lines(word: str) -> str:
    """Hard-wrapped Chinese breaks its lines inside words."""
    pieces = [regex.escape(c) + (r"(?:\r?\n)?" if c >= "\u2e80" else "") for c in word[:-1]]
    return "".join(pieces) + regex.escape(word[-1])


def _compiled(pattern: str, flags: int) -> "regex.Pattern[str]":
    counts = regex.findall(r"\{\s*([0-9]{1,12})", pattern)
    if prod(max(int(count), 1) for count in counts) > _MOST_REPEATS:
        raise _too_slow()
    try:
        return regex.compile(pattern, flags | regex.MULTILINE)
    except (regex.error, ValueError, KeyError, RecursionError) as error:
        raise EditError(
            "This is not a valid pattern: {cause}.", cause=foreign(getattr(error, "msg", error))
        ) from None


def _core_of(pattern: str, flags: int) -> "regex.Pattern[str] | None":
    """The pattern without its outer anchors, unless the rest too depends on where a stretch ends."""
    core = _OUTER.sub("", pattern)
    if _CONTEXTUAL.search(core):
        return None
    try:
        compiled = regex.compile(core, flags)
        return None if compiled.search("", timeout=_CORE_SECONDS) else compiled
    except (regex.error, TimeoutError):
        return None


def _too_slow() -> EditError:
    return EditError("This pattern takes too long. Avoid a repeat inside a repeat, as in (.+)+.")
