"""What a rule does, or a change of the rules would do, over a project: each case, and whether it is right."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from enum import StrEnum
from functools import cache, cached_property, partial
from typing import NamedTuple

from edt_engine.document import Document, Layer, Mention, Span, SpanSet
from edt_engine.languages import get_language
from edt_engine.pipeline import Model
from edt_engine.pipeline.cascade import Cascade
from edt_engine.pipeline.replay import Change, Kind, Replay, Spot, differences
from edt_engine.pipeline.rulebook import STRING_RULES, Line, Rulebook, rule_class
from edt_engine.pipeline.steering import lines_of
from edt_engine.progress import Progress, silent
from edt_engine.project.lessons import same_language
from edt_engine.project.project import Project
from edt_engine.project.search import Hit
from edt_engine.stages import Gold, Setting, Stage
from edt_engine.stages.labels import NO_MENTION, labels_of, tag_of
from edt_engine.stages.rule_stage import NO, YES


class Verdict(StrEnum):
    FIXED = "fixed"
    BROKE = "broke"
    NEITHER = "neither"  # wrong before and after
    OPEN = "open"  # nobody has decided the spot


class Case(NamedTuple):
    hit: Hit
    change: Change
    verdict: Verdict
    antecedent: str = ""  # its words


def cases_of(project: Project, line: Line, progress: Progress = silent) -> Iterator[Case]:
    """What a rule changes in its turn, or would if it were on. Documents that taught come first."""
    model = project.models.under(project.settings.rulebook.switched(line, on=True).pinned(line))
    assert model is not None
    turns: dict[Stage, list[int]] = {}
    for document, pause in _documents(project, [line], progress):
        replay = Replay(model, document, project.scheme, pause)
        changes = []
        for turn in replay.turns:
            if (stage := turn.part.stage) not in turns:
                turns[stage] = [
                    n for n, its in enumerate(lines_of(turn.part, turn.wording)) if its.key == line.key
                ]
            for number in turns[stage]:
                changes += replay.changes(turn, turn.stopped_at(number), turn.stopped_at(number + 1))
        # A mention that follows its word to new edges is the same case.
        changes = [change for change in changes if change.spot.kind is Kind.HEAD_EDGE] or changes
        judge = _Judge(replay)
        yield from judge.with_decisions(line, changes) if line.stage == STRING_RULES else judge.cases(changes)


def preview(project: Project, book: Rulebook, progress: Progress = silent) -> Iterator[Case]:
    """How the model's output would differ under another rulebook, as if nothing were decided yet."""
    now = project.settings.rulebook
    book = book.fitted(project.scheme, get_language(project.language))
    keys = (now.kept_keys ^ book.kept_keys) | (now.off_keys ^ book.off_keys)
    lines = [line for line in (*now.kept, *now.off, *book.kept, *book.off) if line.key in keys]
    narrow = lines and (now.order, now.lists) == (book.order, book.lists)
    models = project.models.under(now), project.models.under(book)
    for document, pause in _documents(project, lines if narrow else None, progress):
        replays = [Replay(model or _blank(project), document, project.scheme, pause) for model in models]
        changes = differences(replays[0].outcome(), replays[1].outcome())
        # Links that come and go with their mentions would only hide those.
        changes = [change for change in changes if change.spot.kind is not Kind.LINK] or changes
        yield from _Judge(replays[1]).cases(changes)


def _blank(project: Project) -> Model:
    return Model(Cascade("", Setting(get_language(project.language), project.scheme)))


def _documents(
    project: Project, lines: Sequence[Line] | None, progress: Progress
) -> Iterator[tuple[Document, Callable[[], object]]]:
    """Those in which any of the rules could act, each with a way to be stopped."""
    language = get_language(project.language)
    named = [_named(line) for line in lines or ()]
    lessons = {lesson.id: lesson for lesson in project.learner.lessons()}
    others = [info.id for info in project.listing() if same_language(info.language, project.language)]
    names = list(dict.fromkeys([*lessons, *others]))
    for number, name in enumerate(names):
        pause = partial(progress, number / len(names), "Trying the rules")
        pause()
        text = _squeezed(
            language.normalise(project.store.documents.get(project.shelf.document_id(name)).text)
        )
        if lines is None or any(all(words in text for words in needed) for needed in named):
            yield lessons.get(name) or project.document(name), pause


def _named(line: Line) -> list[str]:
    """The words that a rule names. A slash may stand between two."""
    naming = rule_class(line.stage).naming
    values = (value for feature, value in line.rule.conditions if feature.column in naming)
    return [_squeezed(word) for value in values for word in value.split("/")]


def _squeezed(text: str) -> str:
    return "".join(text.split())


class _Judge:
    """Holds changes against what people decided."""

    def __init__(self, replay: Replay) -> None:
        self.unwrapped = replay.unwrapped
        self.gold = Gold(replay.unwrapped.document)
        self.right = cache(self._right)

    def cases(self, changes: Iterable[Change]) -> Iterator[Case]:
        for change in changes:
            right = self.right(change.spot, change.new if change.old == NO_MENTION else change.old)
            verdicts = {change.new: Verdict.FIXED, change.old: Verdict.BROKE}
            yield self._case(change, Verdict.OPEN if right is None else verdicts.get(right, Verdict.NEITHER))

    def with_decisions(self, line: Line, changes: Iterable[Change]) -> Iterator[Case]:
        """A string was taught by each decision about it, even where the model needed no telling."""
        changes = [change for change in changes if change.spot.kind is Kind.MENTION]
        yield from self.cases(changes)
        strings, text = {value for _, value in line.rule.conditions}, self.gold.document.text
        normalise, new = get_language(self.gold.document.language or "").normalise, line.rule.new
        decided = {*self.gold.by_span, *self.gold.review.rejected} - {change.spot.span for change in changes}
        for span in sorted(span for span in decided if normalise(text[slice(*span)]) in strings):
            spot = Spot(Kind.MENTION, span)
            tag = self.right(spot, new) or NO_MENTION
            yield self._case(Change(spot, tag, new), Verdict.FIXED if tag == new else Verdict.BROKE)

    def _case(self, change: Change, verdict: Verdict) -> Case:
        source, (_, span, other) = self.unwrapped.source, change.spot
        antecedent = source.text[slice(*self.unwrapped.span(other))] if other else ""
        return Case(Hit.at(source.id, source.text, *self.unwrapped.span(span)), change, verdict, antecedent)

    def _right(self, spot: Spot, proposed: str) -> str | None:
        gold, review, (start, end) = self.gold, self.gold.review, spot.span
        truth: bool | None = None
        match spot.kind:
            case Kind.MENTION:
                if mention := gold.by_span.get(spot.span):
                    return tag_of(mention.type, mention.level)
                labels = (None, None) if proposed == NO_MENTION else labels_of(proposed)
                return NO_MENTION if gold.denies(Mention(start, end, *labels)) else None
            case Kind.POS:
                reviewed = review.covers(Layer.POS, start, end)
                return review.pos.get(spot.span) or (self._tags.get(spot.span) if reviewed else None)
            case Kind.LINK if spot.other:
                truth = gold.same_entity((*spot.other, 0), (start, end, 0))
            case Kind.BOUNDARY:
                reviewed = review.covers(Layer.WORDS, start - 1, start + 1)
                truth = review.boundaries.get(start, start in self._word_starts if reviewed else None)
            case Kind.HEAD_EDGE if self._heads.overlaps(start - 1, start + 1):
                truth = start in self._head_edges
        return None if truth is None else YES if truth else NO

    @cached_property
    def _tags(self) -> dict[Span, str | None]:
        return {(start, end): pos for start, end, pos in self.gold.document.tokens or ()}

    @cached_property
    def _word_starts(self) -> set[int]:
        return {start for start, _ in self._tags}

    @cached_property
    def _heads(self) -> SpanSet:
        return SpanSet(self.gold.by_span)

    @cached_property
    def _head_edges(self) -> set[int]:
        return {edge for span in self.gold.by_span for edge in span}
