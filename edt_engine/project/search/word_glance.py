"""Tells a document's words without loading its sheet."""

from edt_engine.document import Span
from edt_engine.project.project import Project
from edt_engine.project.settings import SYSTEM, WORDS_OF
from edt_engine.project.words import Words
from edt_engine.store import Decisions, Fact, Surveyed, WordMarks, outline_words


class NeedsSheet(Exception):
    """The outlines of a document leave the answer open."""


def proposed_words(row: Surveyed) -> WordMarks:
    """Those that a sheet would lay its decisions over. They are chosen as the shelf chooses them."""
    source = row.source or ""
    is_theirs = row.system_id and (source.startswith(SYSTEM) or row.words_of != source.removeprefix(WORDS_OF))
    outline = row.their_words if is_theirs else row.own_words
    return _read(row.plain_words if outline is None else outline)


class WordGlance:
    def __init__(self, project: Project) -> None:
        self._documents = project.store.documents

    def marks(self, row: Surveyed) -> WordMarks:
        """The words and tags that the sheet would show."""
        proposed = proposed_words(row)
        if proposed.regular and not row.words_worked_on:
            return proposed
        words = Words(row.text, proposed.tokens(), self._decisions(row))
        return _read(outline_words(row.text, words.between(0, len(row.text))))

    def whole(self, row: Surveyed, spans: list[Span]) -> list[Span]:
        """The spans that begin and end at word boundaries."""
        proposed = proposed_words(row)
        is_cut = proposed.is_cut
        if row.words_worked_on:
            near = proposed.tokens((max(start - 1, 0), min(end + 1, len(row.text))) for start, end in spans)
            is_cut = Words(row.text, near, self._decisions(row)).is_cut
        return [span for span in spans if is_cut(span[0]) and is_cut(span[1])]

    def _decisions(self, row: Surveyed) -> Decisions:
        if row.set_id is None or not row.words_worked_on:
            return Decisions()
        return self._documents.decisions(row.set_id, (Fact.BOUNDARY, Fact.POS, Fact.REVIEW))


def _read(outline: bytes) -> WordMarks:
    if not outline:
        raise NeedsSheet
    return WordMarks(outline)
