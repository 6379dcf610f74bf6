"""Tells where a document's mentions are without loading its sheet."""

from collections.abc import Sequence
from functools import cached_property

from edt_engine.document import Span, SpanSet
from edt_engine.project.project import Project
from edt_engine.project.search.echo_glance import EchoGlance
from edt_engine.project.search.labels import Labels, Sieve
from edt_engine.project.search.word_glance import NeedsSheet
from edt_engine.project.settings import ENGINE, SYSTEM, uses_engine
from edt_engine.store import NO_HEADS, Heads, Survey, Surveyed


class Page:
    """What was decided in some documents. Each kind is read for all of them when one first needs it."""

    def __init__(self, survey: Survey, rows: Sequence[Surveyed], labels: Labels) -> None:
        self._survey = survey
        self._sets = [row.set_id for row in rows if row.set_id and row.worked_on]
        self._labels = labels

    @cached_property
    def decided(self) -> dict[int, list[Span]]:
        return self._survey.decided(self._sets, self._labels.type, self._labels.level)

    @cached_property
    def rejected(self) -> dict[int, list[Span]]:
        return self._survey.rejected(self._sets)

    @cached_property
    def reviewed(self) -> dict[int, SpanSet]:
        return self._survey.reviewed(self._sets)


class MentionGlance:
    """For one search: of the mentions with a type and a level, either of which may be None for any.

    It gives heads in no order: at least those that overlap one of the `regions`, or all if that is None.
    The caller puts them through `sieve`, so no time is spent on echoes that it would hold back.
    """

    def __init__(self, project: Project, type: str | None, level: str | None, sieve: Sieve) -> None:
        self._survey = project.store.survey
        self._settings = project.settings
        self._wanted = Labels(project.scheme, type, level, sieve)
        self._any = Labels(project.scheme, None, None)
        self._echoes = EchoGlance(project)

    def page(self, rows: Sequence[Surveyed]) -> Page:
        return Page(self._survey, rows, self._wanted)

    def decided(self, row: Surveyed, regions: list[Span] | None, page: Page) -> list[Span]:
        if not row.worked_on or row.set_id is None:
            return []
        if regions is None:
            return page.decided.get(row.set_id, [])
        near = list(SpanSet(regions))
        return self._survey.decided_near(row.set_id, near, self._wanted.type, self._wanted.level)

    def rejected(self, row: Surveyed, page: Page) -> list[Span]:
        spans = page.rejected.get(row.set_id or 0) if row.worked_on else None
        if not spans:
            return []
        return sorted(set(spans) - {key[:2] for key in self._survey.decided_in(row.set_id or 0)})

    def suggested(self, row: Surveyed, regions: list[Span] | None, page: Page) -> list[Span]:
        if not row.worked_on:
            return self._proposed(row, regions, self._wanted)
        set_id, last = row.set_id or 0, len(row.text) - 1
        reviewed = page.reviewed.get(set_id) or SpanSet()
        if reviewed.covers(0, last + 1):
            return []
        rejected = set(page.rejected.get(set_id, ()))
        heads = [
            head
            for head in self._proposed(row, regions, self._wanted)
            if head not in rejected and not reviewed.covers(spot := min(head[0], last), spot + 1)
        ]
        return self._not_replaced(row, heads) if heads else []

    def _not_replaced(self, row: Surveyed, heads: list[Span]) -> list[Span]:
        """Without those that were decided, and those whose place a drawn mention takes."""
        keys = self._survey.decided_in(row.set_id or 0)
        decided = {key[:2] for key in keys}
        outline, by_engine = self._outline(row)
        if not decided.isdisjoint(heads) and (outline.stacked or any(key[2] for key in keys)):
            raise NeedsSheet
        covered = SpanSet(decided)
        standing = []
        for start, end in (head for head in heads if head not in decided):
            rivals = decided if covered.overlaps(start, end) else ()
            for first, last in (rival for rival in rivals if max(start, rival[0]) < min(end, rival[1])):
                crossing = (first - start) * (last - end) > 0
                if self._settings.scheme.nested and not crossing:
                    continue
                if outline.stacked or any(key[2] for key in keys):
                    raise NeedsSheet
                if (first, last) in self._proposed(row, [(first, last)], self._any):
                    continue
                # A system's output nests if it does under the project's labels, which may drop some.
                if outline.nested and not by_engine and not crossing:
                    raise NeedsSheet
                break
            else:
                standing.append((start, end))
        return standing

    def _proposed(self, row: Surveyed, regions: list[Span] | None, labels: Labels) -> list[Span]:
        outline, by_engine = self._outline(row)
        wanted = bytes(map(labels.of_engine if by_engine else labels.of_system, outline.labels))
        heads = outline.chosen(wanted, regions) if 1 in wanted else []
        if by_engine and not row.finished:
            return self._echoes.echoed(row, outline, heads, regions, labels)
        return heads

    def _outline(self, row: Surveyed) -> tuple[Heads, bool]:
        """What the sheet takes its suggestions from, and whether that is the engine."""
        source = row.source or ENGINE
        by_engine = uses_engine(source) and self._settings.suggestions
        outline = row.own_heads if by_engine else row.their_heads if source.startswith(SYSTEM) else None
        if outline == b"":
            raise NeedsSheet
        return NO_HEADS if outline is None else Heads(outline), by_engine
