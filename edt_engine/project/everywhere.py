"""One fix at many spots: what it would change, which spots deserve a second look, and the edit itself."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import NamedTuple

from edt_engine.document import Layer, Mention, Span
from edt_engine.languages import get_language
from edt_engine.progress import Progress
from edt_engine.project import edits
from edt_engine.project.edits.pen import Pen
from edt_engine.project.errors import StaleError
from edt_engine.project.project import Project
from edt_engine.project.search import Hit, Query, mentions_over, search
from edt_engine.project.sheet import Sheet
from edt_engine.project.watched import Watched


@dataclass(frozen=True)
class Mark:
    """Make each spot a mention. Without a level, it keeps the one it has, or one is guessed."""

    type: str | None
    level: str | None = None


@dataclass(frozen=True)
class Reject:
    """Say that each spot is no mention."""


@dataclass(frozen=True)
class MakeWord:
    """Make each spot exactly one word."""

    pos: str | None = None


Fix = Mark | Reject | MakeWord


class Doubt(StrEnum):
    """Why a spot starts unticked."""

    DECIDED = "decided otherwise"
    REJECTED = "rejected here"
    REVIEWED = "in reviewed text"
    IN_MENTION = "part of a longer mention"
    IN_WORD = "part of a longer word"


class Spot(NamedTuple):
    hit: Hit
    mentions: tuple[Mention, ...]  # what is there now
    doubt: Doubt | None


def same_as(sheet: Sheet, start: int, end: int, *, as_word: bool = False) -> tuple[Query, Fix] | None:
    """What to look for, and what to do there, to repeat what the sheet says about a span.

    A bare caret stands for the word there, or else for the rejection that it was left at.
    """
    if start == end and as_word and (word := sheet.word_at(start)):
        start, end = word.start, word.end
    elif start == end:
        near = [span for span in sheet.decisions.rejections if span[0] <= start <= span[1]]
        start, end = max(near, default=(start, end))
    words = sheet.text[start:end]
    if not words.strip():
        return None
    query = Query(
        words if get_language(sheet.language).spaced else "".join(words.splitlines()), match_case=True
    )
    if as_word:
        return query, MakeWord(sheet.decisions.pos_tags.get((start, end)))
    if mention := sheet.mention_on(start, end):
        return query, Mark(mention.type, mention.level)
    first_type = next(iter(sheet.scheme.type_names), None)
    return query, Reject() if (start, end) in sheet.decisions.rejections else Mark(first_type)


def preview(project: Project, query: Query, fix: Fix) -> Iterator[list[Spot]]:
    """The hits that the fix would change, one document after another."""
    for hits in search(project, query):
        spots = []
        if hits:
            sheet = project.sheet(hits[0].document)
            for hit in hits:
                if _changes(sheet, hit.span, fix):
                    spots.append(
                        Spot(hit, tuple(mentions_over(sheet, *hit.span)), _doubt(sheet, hit.span, fix))
                    )
        yield spots


@dataclass(frozen=True)
class FixAll(edits.Batch):
    title = "Fix all"

    def watched(self, progress: Progress) -> "FixAll":
        return replace(self, edits=Watched(self.edits, progress))


def fix_all(hits: Iterable[Hit], fix: Fix) -> FixAll:
    """One step of undo, across documents."""
    spots = list(hits)
    strings = list(dict.fromkeys(" ".join(hit.words.split()) for hit in spots))
    detail = f"{', '.join(strings[:3])}{'…' if len(strings) > 3 else ''} ×{len(spots)}"
    return FixAll([_FixSpot(hit.document, hit, fix) for hit in spots], detail)


@dataclass(frozen=True)
class _FixSpot(edits.SheetEdit):
    """It looks at the sheet only when it is made, since the engine may have run after the preview."""

    title = "Fix all"
    hit: Hit
    fix: Fix

    def make(self, pen: Pen) -> None:
        sheet, span, fix = pen.sheet, self.hit.span, self.fix
        if sheet.text[span[0] : span[1]] != self.hit.words:
            raise StaleError
        over = mentions_over(sheet, *span)
        if isinstance(fix, MakeWord):
            edits.SetWord(self.document, *span, fix.pos).make(pen)
        elif isinstance(fix, Reject):
            edits.DeleteMentions(self.document, [m.key for m in over if m.span == span]).make(pen)
        else:
            rivals = [] if sheet.mention_on(*span) else [m for m in over if sheet.overlay.clash(m, span)]
            steps: list[edits.Edit] = []
            if len(rivals) == 1:
                # The same mention with other edges keeps its chain.
                steps.append(edits.ResizeMention(self.document, rivals[0].key, *span))
            elif rivals:
                steps.append(edits.DeleteMentions(self.document, [m.key for m in rivals]))
            for step in [*steps, edits.AddMention(self.document, *span, fix.type, fix.level)]:
                step.plan(pen.draft)


def _changes(sheet: Sheet, span: Span, fix: Fix) -> bool:
    if isinstance(fix, MakeWord):
        words = sheet.tokens(*span)
        return [word[:2] for word in words] != [span] or fix.pos not in (None, words[0].pos)
    mention = sheet.mention_on(*span)
    if isinstance(fix, Reject):
        return mention is not None
    if mention is None or mention.suggested:
        return True
    return mention.type != fix.type or fix.level not in (None, mention.level)


def _doubt(sheet: Sheet, span: Span, fix: Fix) -> Doubt | None:
    if isinstance(fix, MakeWord):
        return _doubt_of_word(sheet, span)
    if mention := sheet.mention_on(*span):
        return None if mention.suggested else Doubt.DECIDED
    if span in sheet.decisions.rejections:
        return Doubt.REJECTED
    over = mentions_over(sheet, *span)
    if any(m.start < span[0] or span[1] < m.end for m in over):
        return Doubt.IN_MENTION
    if any(not m.suggested and sheet.overlay.clash(m, span) for m in over):
        return Doubt.DECIDED
    if not all(map(sheet.words.is_cut, span)):
        return Doubt.IN_WORD
    return Doubt.REVIEWED if sheet.decisions.reviewed(Layer.MENTIONS).overlaps(*span) else None


def _doubt_of_word(sheet: Sheet, span: Span) -> Doubt | None:
    start, end = span
    cuts = sheet.decisions.word_boundaries
    if span in sheet.decisions.pos_tags or any(
        cuts[at] != (at in span) for at in range(start, end + 1) if at in cuts
    ):
        return Doubt.DECIDED
    if sheet.decisions.reviewed(Layer.WORDS).overlaps(start, end):
        return Doubt.REVIEWED
    words = sheet.tokens(start, end)
    return Doubt.IN_WORD if len(words) == 1 and words[0][:2] != span else None
