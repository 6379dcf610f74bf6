"""Tells where a document's mentions are without loading its sheet, wherever that is certain."""

from collections.abc import Callable, Iterable, Iterator
from functools import cache

from edt_engine.document import Mention, Span, SpanSet
from edt_engine.languages import get_language
from edt_engine.project.echoes import DecidedStrings, occurring
from edt_engine.project.project import Project
from edt_engine.project.settings import SYSTEM, WORDS_OF, uses_engine
from edt_engine.stages.labels import NO_MENTION, labels_of
from edt_engine.store import Outline, Surveyed, groups_in, tags_in


class Glance:
    """For one search: of the mentions with a type and a level, either of which may be None for any."""

    def __init__(
        self, project: Project, type: str | None, level: str | None, fits: Callable[[str], bool] | None
    ) -> None:
        """`fits` tells by its words whether a mention is wanted, unless all are."""
        self._project = project
        self._settings = project.settings
        self._type, self._level, self._fits = type, level, fits
        self._groups = cache(self._wanted_groups)
        self._untaught = cache(self._decided_after)
        self._strings = cache(self._caught_up)
        self._may_add = cache(self._may_be_labelled_so)

    def suggested(self, row: Surveyed) -> list[Span] | None:
        """The heads of the wanted suggestions, in no order. None if decisions may have changed them."""
        text, source = row.text, row.source or ""
        by_engine = uses_engine(source) and self._settings.suggestions
        labels, heads = (
            (row.own_labels, row.own_heads) if by_engine else (row.system_labels, row.system_heads)
        )
        spans, taught = [], 0
        if labels and heads and (by_engine or source.startswith(SYSTEM)):
            groups = self._groups(labels, by_engine)
            if groups or by_engine:
                outline = Outline(heads)
                spans, taught = self.fitting(outline.heads(groups), text), outline.taught
                if (spans or taught) and not outline.is_of(text):
                    spans, taught = [], 0
        if spans and row.worked_on:
            return None
        return None if by_engine and not row.finished and self._is_echoed(row, spans, taught) else spans

    def fitting(self, spans: Iterable[Span], text: str) -> list[Span]:
        fits = self._fits
        return [span for span in spans if fits(text[span[0] : span[1]])] if fits else list(spans)

    def _wanted_groups(self, labels: str, by_engine: bool) -> list[int]:
        """Outputs keep their own labels, which the scheme may have renamed since."""
        scheme = self._settings.scheme
        return [
            number
            for number, (type, level, suggested) in enumerate(groups_in(labels))
            if (suggested or not by_engine)
            and (shown := (scheme.fit if by_engine else scheme.map_mention)(Mention(0, 0, type, level)))
            and self._type in (None, shown.type)
            and self._level in (None, shown.level)
        ]

    def _is_echoed(self, row: Surveyed, spans: list[Span], taught: int) -> bool:
        """Whether a string that the model has yet to learn may add a wanted mention, or take one away."""
        strings = self._untaught(row.language, taught)
        if not strings:
            return False
        normal = get_language(row.language).normalise(row.text)
        found = SpanSet(spans)
        return any(
            found.overlaps(start, end)
            or (self._may_add(row.language, string) and self.fitting([(start, end)], row.text))
            for string in occurring(strings, normal)
            for start, end in _places(string, normal)
        )

    def _caught_up(self, language: str) -> DecidedStrings:
        strings = self._project.shelf.decided_strings(self._project.annotator, language)
        strings.catch_up()
        return strings

    def _decided_after(self, language: str, taught: int) -> set[str]:
        return self._strings(language).decided_after(taught)

    def _may_be_labelled_so(self, language: str, string: str) -> bool:
        """An echo that lacks a type or a level leaves the suggestion's own."""
        tags = (tag for tag in self._strings(language).votes[string] if tag != NO_MENTION)
        return any(
            (self._type is None or echo.type in (None, self._type))
            and (self._level is None or echo.level in (None, self._level))
            for tag in tags
            if (echo := self._settings.scheme.fit(Mention(0, 0, *labels_of(tag))))
        )


def may_suggest_tag(row: Surveyed, pos: str) -> bool:
    """Without tags in its output, a sheet cuts and tags its words when it is loaded."""
    source = row.source or ""
    theirs = row.system_labels if source.startswith((SYSTEM, WORDS_OF)) else None
    tags = tags_in(labels) if (labels := theirs or row.own_labels) else ()
    return not tags or pos in tags


def _places(string: str, text: str) -> Iterator[Span]:
    at = -1
    while (at := text.find(string, at + 1)) >= 0:
        yield at, at + len(string)
