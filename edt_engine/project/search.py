"""The concordance: finds strings, mentions and words in every document of a project."""

from collections.abc import Generator, Iterator
from dataclasses import dataclass
from enum import StrEnum
from functools import cache, partial
from math import prod
from typing import NamedTuple

import regex

from edt_engine.document import Mention, Scheme, Span, trim
from edt_engine.project.errors import EditError
from edt_engine.project.project import Project
from edt_engine.project.sheet import Sheet
from edt_engine.store import Listing, SetKind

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
    """A spot in a document, with the text around it."""

    document: str
    start: int
    end: int
    before: str
    words: str
    after: str

    @classmethod
    def at(cls, document: str, text: str, start: int, end: int) -> "Hit":
        before, after = text[max(start - CONTEXT, 0) : start], text[end : end + CONTEXT]
        return cls(document, start, end, before, text[start:end], after)

    @property
    def span(self) -> Span:
        return self.start, self.end


def search(project: Project, query: Query) -> Iterator[list[Hit]]:
    """The hits of one document after another, some lists empty, so that the caller can pause at any time."""
    if not query:
        return
    matcher = _Matcher(query)
    rows = {row.document_id: row for row in (yield from _candidates(project, query))}
    for document_id, text in project.store.documents.texts(matcher.certain_part):
        row = rows.get(document_id)
        if row is None:
            continue
        if not query.needs_sheets:
            spans = matcher.spans_in(text)
        elif matcher.may_be_in(text):
            spans = _spans_on_sheet(look_at(project, row), query, matcher)
        else:
            spans = []
        yield [Hit.at(row.name, text, *span) for span in spans]


def look_at(project: Project, row: Listing) -> Sheet:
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


class _Matcher:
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
        try:
            spans = [trim(text, *m.span()) for m in self._pattern.finditer(text, timeout=self._timeout)]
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
        raise EditError("This is not a valid pattern: {cause}.", cause=str(error)) from None


def _too_slow() -> EditError:
    return EditError("This pattern takes too long. Avoid a repeat inside a repeat, as in (.+)+.")


def _spans_on_sheet(sheet: Sheet, query: Query, matcher: _Matcher) -> list[Span]:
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


def _candidates(project: Project, query: Query) -> Generator[list[Hit], None, list[Listing]]:
    """The documents that can have a hit, as far as the store's indexes tell. It pauses between queries."""
    documents = project.store.documents
    everything = documents.listing(project.annotator)
    rows = [row for row in everything if query.document in (None, row.name)]
    if query.state in (State.DECIDED, State.REJECTED):
        worked_on = {row.id for row in documents.decided_sets()}
        rows = [row for row in rows if row.set_id in worked_on]
    if not (query.wants_mentions or query.pos):
        return rows
    yield []
    labels = project.store.outputs.labels()
    yield []
    for name, kind in documents.owners().items():
        if kind == SetKind.SYSTEM:
            everything += documents.listing(name)
            yield []
    outputs = [(row.document_id, labels[row.set_id]) for row in everything if row.set_id in labels]
    if query.wants_mentions:
        decided = documents.sets_labelled(type=query.type, level=query.level)
        offers = cache(partial(_offers, project.scheme, query))
        offered = {id for id, found in outputs if offers(tuple(found["types"]), tuple(found["levels"]))}
        rows = [row for row in rows if row.set_id in decided or row.document_id in offered]
    if query.pos:
        decided = documents.sets_tagged(query.pos)
        offered = {id for id, found in outputs if query.pos in found["pos"]}
        # Without tags from the engine, a sheet cuts and tags its words when it is loaded.
        tagged = {set_id for set_id, found in labels.items() if found["pos"]}
        rows = [r for r in rows if r.set_id in decided or r.document_id in offered or r.set_id not in tagged]
    return rows


def _offers(scheme: Scheme, query: Query, types: tuple[str, ...], levels: tuple[str, ...]) -> bool:
    """Outputs keep their own labels, which the scheme may have renamed since."""
    as_types = [m.type for name in types if (m := scheme.map_mention(Mention(0, 0, type=name)))]
    as_levels = [m.level for name in levels if (m := scheme.map_mention(Mention(0, 0, level=name)))]
    return query.type in (None, *as_types) and query.level in (None, *as_levels)
