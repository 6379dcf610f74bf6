"""What a search finds on a sheet. This is the plain way, which says what the quick one must give."""

from edt_engine.document import Mention, Span
from edt_engine.project.project import Project
from edt_engine.project.search.matcher import Matcher
from edt_engine.project.search.query import Query, State
from edt_engine.project.sheet import Sheet
from edt_engine.store import Listing, Surveyed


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
    if not query.finds_strings:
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
