"""Works out a document's echoes without loading its sheet, and only in the sentences where they matter."""

import json
from bisect import bisect_right
from collections.abc import Iterator
from functools import cache
from operator import itemgetter

from edt_engine.document import Mention, Span, SpanSet
from edt_engine.languages import get_language
from edt_engine.project.project import Project
from edt_engine.project.search.labels import Labels
from edt_engine.project.search.spotter import Place, Spotter
from edt_engine.project.search.word_glance import proposed_words
from edt_engine.stages import Draft, Setting
from edt_engine.stages.labels import NO_MENTION, labels_of
from edt_engine.stages.mentions.memory import Memory
from edt_engine.store import Heads, Surveyed


def may_echo(project: Project) -> bool:
    strings = project.shelf.decided_strings(project.annotator, project.language)
    strings.catch_up()
    return bool(strings.decided_after(0))


class EchoGlance:
    def __init__(self, project: Project) -> None:
        self._in = cache(lambda language: _Echoes(project, language))

    def echoed(
        self, row: Surveyed, outline: Heads, heads: list[Span], regions: list[Span] | None, labels: Labels
    ) -> list[Span]:
        """What becomes of `heads`: the outline's suggestions that have the labels and overlap a region.

        Of those that the labels' sieve holds back, any may be missing or out of date.
        """
        return self._in(row.language).echoed(row, outline, heads, regions, labels)


class _Echoes:
    """Of one language."""

    def __init__(self, project: Project, language: str) -> None:
        self._language = get_language(language)
        self._strings = project.shelf.decided_strings(project.annotator, language)
        self._strings.catch_up()
        self._off = project.settings.rulebook.forgotten
        self._memory = Memory("memory", Memory.defaults, Setting(self._language, project.scheme))
        self._entry = cache(lambda string: self._strings.entry(string, self._memory, self._off))
        self._spotter = cache(self._spotter_of)

    def echoed(
        self, row: Surveyed, outline: Heads, heads: list[Span], regions: list[Span] | None, labels: Labels
    ) -> list[Span]:
        normal, taught = row.normal or row.text, row.taught or 0
        any_string, adding = self._spotter(taught, None), self._spotter(taught, labels)
        if not any_string.may_be_in(normal):
            return heads
        heads = labels.sieve(row, heads)
        added = labels.sieve(row, [place[:2] for place in adding.places(normal, regions)])
        spans = {*(place[:2] for place in any_string.places(normal, heads)), *added}
        starts = sorted(a for a, b in spans if self._differs(outline, a, b, normal[a:b], labels))
        if not starts:
            return heads
        stretches = _stretches(row, outline, starts, any_string)
        places = [place for stretch in stretches for place in any_string.overlapping(normal, *stretch)]
        revised, near = SpanSet(stretches), None if regions is None else SpanSet(regions)
        return [head for head in heads if not revised.covers(head[0], head[0] + 1)] + [
            mention.span
            for mention in self._revised(row, outline, stretches, places, labels)
            if labels.has(mention) and (near is None or near.overlaps(mention.start, mention.end))
        ]

    def _revised(
        self, row: Surveyed, outline: Heads, stretches: list[Span], places: list[Place], labels: Labels
    ) -> Iterator[Mention]:
        self._memory.use(filter(None, map(self._entry, {string for *_, string in places})))
        words = proposed_words(row).tokens(place[:2] for place in places)
        draft = Draft(row.text, row.normal or row.text, self._language, stretches, words, words)
        shown = list(map(labels.suggestion, outline.labels))
        for stretch in stretches:
            suggested = [
                Mention(outline.starts[number], outline.ends[number], like.type, like.level)
                for number in outline.starting_in(*stretch)
                if (like := shown[outline.codes[number]])
            ]
            yield from self._memory.revised(suggested, draft, stretch)

    def _differs(self, outline: Heads, start: int, end: int, string: str, labels: Labels) -> bool:
        """Whether the string echoes, and is not already suggested here just as it was decided."""
        entry = self._entry(string)
        if entry is None:
            return False
        here = [number for number in outline.starting_in(start, start + 1) if outline.ends[number] == end]
        if not here:
            return end - start > 1 and entry.tag != NO_MENTION  # a single character is never added
        like = labels.suggestion(outline.labels[outline.codes[here[0]]]) if len(here) == 1 else None
        return not like or entry.tag == NO_MENTION or (like.type, like.level) != labels_of(entry.tag)

    def _may_add(self, string: str, labels: Labels) -> bool:
        entry = self._entry(string)
        return bool(entry and entry.tag != NO_MENTION and labels.may_follow(*labels_of(entry.tag)))

    def _spotter_of(self, taught: int, adding: Labels | None) -> Spotter:
        """Of the strings that a model has yet to learn; with `adding`, those that may add such a mention."""
        strings = self._strings.decided_after(taught)
        return Spotter([string for string in strings if adding is None or self._may_add(string, adding)])


def _stretches(row: Surveyed, outline: Heads, starts: list[int], spotter: Spotter) -> list[Span]:
    """Around each start, what can be revised apart from the rest of its sentence."""
    sentences, normal = json.loads(row.sentences), row.normal or row.text
    stretches: list[Span] = []

    def is_crossed(offset: int) -> bool:
        return spotter.may_cross(normal, offset) or outline.crosses(offset)

    for start in starts:
        first, last = sentences[max(bisect_right(sentences, start, key=itemgetter(0)) - 1, 0)]
        if not first <= start < last or (stretches and start < stretches[-1][1]):
            continue
        end = start + 1
        while start > first and is_crossed(start):
            start -= 1
        while end < last and is_crossed(end):
            end += 1
        stretches.append((start, end))
    return stretches
