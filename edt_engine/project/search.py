"""The concordance: finds strings, mentions and words in every document of a project."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum
from functools import cache
from math import prod
from operator import itemgetter
from typing import NamedTuple

import regex

from edt_engine.document import Mention, Span, SpanSet, trim
from edt_engine.project.errors import EditError
from edt_engine.project.glance import Glance, may_suggest_tag
from edt_engine.project.project import Project
from edt_engine.project.sheet import Sheet
from edt_engine.store import Listing, Surveyed
from edt_engine.wording import foreign

CONTEXT = 40  # characters on each side of a hit
PATTERN_SECONDS = 0.5  # that a pattern may spend on one text
# `regex` writes a counted repeat out in full when it compiles, and no timeout covers that.
_MOST_REPEATS = 100_000


class State(StrEnum):
    ANY = "any"
    MARKED = "marked"  # suggested or decided
    SUGGESTED = "suggested"
    DECIDED = "decided"
    REJECTED = "rejected"
    UNMARKED = "unmarked"


@dataclass(frozen=True)
class Query:
    """With a type, a level or a state, it finds the mentions that hold `text`; with a POS tag, the words."""

    text: str = ""
    is_pattern: bool = False
    match_case: bool = False
    whole: bool = False  # whole words, or the whole of a mention
    type: str | None = None
    level: str | None = None
    pos: str | None = None
    state: State = State.ANY
    document: str | None = None  # look in this one only

    @property
    def wants_mentions(self) -> bool:
        return bool(self.type or self.level) or self.state in (State.MARKED, State.SUGGESTED, State.DECIDED)

    @property
    def needs_sheets(self) -> bool:
        return bool(self.whole or self.pos or self.wants_mentions) or self.state != State.ANY

    def __bool__(self) -> bool:
        return bool(self.text.strip() or self.pos or self.wants_mentions) or self.state == State.REJECTED


class Hit(NamedTuple):
    """A spot in a document. Its context is cut only when asked for, as few hits are ever looked at."""

    document: str
    start: int
    end: int
    text: str  # the whole document's

    @classmethod
    def at(cls, document: str, text: str, start: int, end: int) -> "Hit":
        return cls(document, start, end, text)

    @property
    def before(self) -> str:
        return self.text[max(self.start - CONTEXT, 0) : self.start]

    @property
    def words(self) -> str:
        return self.text[self.start : self.end]

    @property
    def after(self) -> str:
        return self.text[self.end : self.end + CONTEXT]

    @property
    def span(self) -> Span:
        return self.start, self.end


def search(project: Project, query: Query) -> Iterator[list[Hit]]:
    """The hits of one document after another, some lists empty, so that the caller can pause at any time."""
    if not query:
        return
    matcher = Matcher(query)
    survey = project.store.survey
    if not query.needs_sheets:
        for texts in survey.texts(matcher.certain_part, query.document):
            yield []
            for name, text in texts:
                yield _hits(name, text, matcher.spans_in(text))
        return
    finder = _Finder(project, query, matcher)
    for page in survey.sets(project.annotator, matcher.certain_part, query.document):
        rows = [row for row in page if matcher.may_be_in(row.text)]
        finder.turn_to(rows)
        yield []
        for row in rows:
            yield _hits(row.name, row.text, finder.spans_in(row))


def _hits(name: str, text: str, spans: list[Span]) -> list[Hit]:
    # Hit's own constructor takes twice as long, which tells in a search by type.
    return [tuple.__new__(Hit, (name, start, end, text)) for start, end in spans]


def look_at(project: Project, row: Listing | Surveyed) -> Sheet:
    """The annotator's sheet, without pushing those in use off the shelf."""
    if row.set_id is None or project.shelf.is_loaded(row.set_id):
        return project.sheet(row.name)
    return project.shelf.fresh_sheet(row.set_id)


def state_at(sheet: Sheet, start: int, end: int) -> State:
    if mention := sheet.mention_on(start, end):
        return State.SUGGESTED if mention.suggested else State.DECIDED
    return State.REJECTED if (start, end) in sheet.decisions.rejections else State.UNMARKED


def mentions_over(sheet: Sheet, start: int, end: int) -> list[Mention]:
    """Those whose head is the span, or shares a character with it."""
    near = sheet.mentions_touching(start, end)
    return [m for m in near if m.span == (start, end) or max(start, m.start) < min(end, m.end)]


class Matcher:
    def __init__(self, query: Query) -> None:
        self._query = query
        self.certain_part = ""  # what the database can look for
        self._pattern: regex.Pattern[str] | None = None
        flags = 0 if query.match_case else regex.IGNORECASE
        if query.is_pattern and query.text:
            self._pattern = _compiled(query.text, flags)
        elif words := query.text.split():
            caseless = [c for c in "".join(words) if query.match_case or c.lower() == c.upper()]
            self.certain_part = "".join(caseless[-1:])
            flags = 0 if len(caseless) == len("".join(words)) else flags
            self._pattern = regex.compile(r"\s+".join(map(_across_lines, words)), flags)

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

    def may_be_in(self, text: str) -> bool:
        # A pattern's anchors hold at the edges of a mention, which the bare text does not show.
        return self._pattern is None or self._query.is_pattern or bool(self._pattern.search(text))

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


def _too_slow() -> EditError:
    return EditError("This pattern takes too long. Avoid a repeat inside a repeat, as in (.+)+.")


def spans_on_sheet(sheet: Sheet, query: Query, matcher: Matcher) -> list[Span]:
    if query.wants_mentions:
        spans = [mention.span for mention in sheet.mentions() if _has_labels(mention, query)]
    elif query.state == State.REJECTED:
        spans = sorted(span for span in sheet.decisions.rejections if not sheet.mention_on(*span))
    elif query.pos:
        spans = [(word.start, word.end) for word in sheet.tokens() if word.pos == query.pos]
    else:
        spans = matcher.spans_in(sheet.text)
        if query.whole:
            spans = [span for span in spans if all(map(sheet.words.is_cut, span))]
    if query.wants_mentions or query.state == State.REJECTED or query.pos:
        spans = [span for span in dict.fromkeys(spans) if matcher.fits(sheet.text[span[0] : span[1]])]
    if query.pos:
        spans = [span for span in spans if any(word.pos == query.pos for word in sheet.tokens(*span))]
    if query.state == State.UNMARKED:
        spans = [span for span in spans if not mentions_over(sheet, *span)]
    return spans


def _has_labels(mention: Mention, query: Query) -> bool:
    state = State.SUGGESTED if mention.suggested else State.DECIDED
    return (
        query.type in (None, mention.type)
        and query.level in (None, mention.level)
        and query.state in (State.ANY, State.MARKED, state)
    )


class _Finder:
    """Gives what `spans_on_sheet` would, and loads the sheet only if the store's outlines cannot tell."""

    def __init__(self, project: Project, query: Query, matcher: Matcher) -> None:
        self._project = project
        self._query = query
        self._matcher = matcher
        fits = cache(matcher.fits) if query.wants_mentions and query.text else None
        self._glance = Glance(project, query.type, query.level, fits)
        self._tagged = project.store.documents.sets_tagged(query.pos) if query.pos else set()
        self._decided: dict[int, list[Span]] = {}
        self._loaded: set[int] = set()

    def turn_to(self, rows: list[Surveyed]) -> None:
        query = self._query
        self._loaded = {sheet.owner.id for sheet in self._project.shelf.loaded()}
        worked_on = [row.set_id for row in rows if row.set_id and row.worked_on]
        wanted = query.state == State.UNMARKED or (query.wants_mentions and query.state != State.SUGGESTED)
        survey = self._project.store.survey
        self._decided = survey.decided(worked_on, query.type, query.level) if worked_on and wanted else {}

    def spans_in(self, row: Surveyed) -> list[Span]:
        # A sheet in use may still show earlier suggestions than the store has.
        in_store = row.set_id is not None and row.set_id not in self._loaded
        spans = self._at_a_glance(row) if in_store else None
        if spans is None:
            return spans_on_sheet(look_at(self._project, row), self._query, self._matcher)
        return spans

    def _at_a_glance(self, row: Surveyed) -> list[Span] | None:
        query = self._query
        if query.pos and row.set_id not in self._tagged and not may_suggest_tag(row, query.pos):
            return []
        if query.state == State.REJECTED:
            return None if row.worked_on else []
        if query.wants_mentions:
            if query.state == State.UNMARKED:
                return []
            spans = self._mentions(row)
            if spans and len(spans) > 1:
                spans = sorted(set(spans), key=itemgetter(1), reverse=True)
                spans.sort(key=itemgetter(0))
            return None if spans and query.pos else spans
        if query.pos:
            return None
        spans = self._matcher.spans_in(row.text)
        if not spans:
            return []
        if query.whole or (heads := self._mentions(row)) is None:
            return None
        first, last = min(spans)[0], max(spans)[1]
        marked = SpanSet([head for head in heads if first < head[1] and head[0] < last])
        return [span for span in spans if not marked.overlaps(*span)]

    def _mentions(self, row: Surveyed) -> list[Span] | None:
        query = self._query
        spans = [] if query.state == State.DECIDED else self._glance.suggested(row)
        if spans is None:
            return None
        if decided := self._decided.get(row.set_id or 0):
            spans += self._glance.fitting(decided, row.text)
        return spans
