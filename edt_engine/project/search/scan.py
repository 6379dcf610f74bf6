"""Goes through a project's documents, and loads a sheet only where the store's outlines cannot tell."""

from collections.abc import Iterator
from functools import cache

from edt_engine.document import Span, SpanSet
from edt_engine.project.project import Project
from edt_engine.project.search.echo_glance import may_echo
from edt_engine.project.search.labels import unsifted
from edt_engine.project.search.matcher import Matcher
from edt_engine.project.search.mention_glance import MentionGlance, Page
from edt_engine.project.search.query import Hit, Query, State
from edt_engine.project.search.sheets import look_at, spans_on_sheet
from edt_engine.project.search.word_glance import NeedsSheet, WordGlance
from edt_engine.project.settings import GOLD, NOTHING
from edt_engine.store import Surveyed

Regions = list[Span] | None  # where the query's text is; None is everywhere


def search(project: Project, query: Query) -> Iterator[list[Hit]]:
    """The hits of one document after another, some lists empty, so that the caller can pause at any time."""
    if not query:
        return
    matcher = Matcher(query)
    if query.finds_strings and not query.whole and query.state == State.ANY:
        for texts in project.store.survey.texts(matcher.certain, query.document):
            yield []
            for name, text in texts:
                yield _hits(name, text, matcher.spans_in(text))
    else:
        yield from _Scan(project, query, matcher).hits()


def _hits(name: str, text: str, spans: list[Span]) -> list[Hit]:
    # Hit's own constructor takes twice as long, which tells in a search by type.
    return [tuple.__new__(Hit, (name, start, end, text)) for start, end in spans]


class _Scan:
    """Gives what `spans_on_sheet` would."""

    def __init__(self, project: Project, query: Query, matcher: Matcher) -> None:
        self._project = project
        self._query = query
        self._matcher = matcher
        self._fits = cache(matcher.fits)
        sieve = self._sifted if query.wants_mentions else unsifted
        self._mentions = MentionGlance(project, query.type, query.level, sieve)
        self._words = WordGlance(project)

    def hits(self) -> Iterator[list[Hit]]:
        project, query, matcher = self._project, self._query, self._matcher
        heads = query.wants_mentions or query.state != State.ANY
        echoes = heads and may_echo(project)  # an echo depends on the words around it
        pages = project.store.survey.sets(
            project.annotator,
            matcher.certain,
            query.document,
            heads=heads,
            words=bool(query.pos or query.whole or echoes),
        )
        narrow = matcher.spans_in if query.finds_strings else matcher.regions
        for rows in pages:
            places: list[tuple[Surveyed, Regions]] = []
            for row in rows:
                if row.set_id is None and project.annotator == GOLD:
                    row = row._replace(source=NOTHING, system_id=None)  # as the gold's set would begin
                if (regions := narrow(row.text)) != []:
                    places.append((row, regions))
                yield []
            page = self._mentions.page([row for row, _ in places])
            for row, regions in places:
                yield _hits(row.name, row.text, self._spans(row, regions, page))

    def _spans(self, row: Surveyed, regions: Regions, page: Page) -> list[Span]:
        try:
            # A sheet in use may still show earlier suggestions than the store has.
            if row.set_id is None or not self._project.shelf.is_loaded(row.set_id):
                return self._at_a_glance(row, regions, page)
        except NeedsSheet:
            pass
        return spans_on_sheet(look_at(self._project, row), self._query, self._matcher)

    def _at_a_glance(self, row: Surveyed, regions: Regions, page: Page) -> list[Span]:
        query = self._query
        if query.wants_mentions:
            spans = self._labelled(row, regions, page)
        elif query.state == State.REJECTED:
            spans = self._mentions.rejected(row, page)
        elif query.pos:
            spans = self._words.marks(row).tagged(query.pos, regions)
        else:
            spans = self._words.whole(row, regions or []) if query.whole else regions or []
        spans = self._sifted(row, spans)
        if spans and query.state == State.UNMARKED:
            heads = self._mentions.suggested(row, spans, page) + self._mentions.decided(row, spans, page)
            spans = _apart_from(heads, spans)
        if query.wants_mentions and len(spans) > 1:
            spans = sorted(set(spans), key=lambda span: (span[0], -span[1]))
        return spans

    def _sifted(self, row: Surveyed, spans: list[Span]) -> list[Span]:
        """Those that have the query's text and tag."""
        query, text = self._query, row.text
        if query.text and not query.finds_strings:
            spans = [span for span in spans if self._fits(text[span[0] : span[1]])]
        if spans and query.pos and (query.wants_mentions or query.state == State.REJECTED):
            spans = self._words.marks(row).holding(query.pos, spans)
        return spans

    def _labelled(self, row: Surveyed, regions: Regions, page: Page) -> list[Span]:
        state, spans = self._query.state, []
        if state in (State.ANY, State.MARKED, State.SUGGESTED):
            spans += self._mentions.suggested(row, regions, page)
        if state in (State.ANY, State.MARKED, State.DECIDED):
            spans += self._mentions.decided(row, regions, page)
        return spans


def _apart_from(heads: list[Span], spans: list[Span]) -> list[Span]:
    marked = SpanSet(heads)
    return [span for span in spans if not marked.overlaps(*span)]
