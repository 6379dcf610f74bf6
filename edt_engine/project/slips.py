"""Reviewed annotations that a model is sure are wrong, though it learned from the rest of the project.

A model agrees with whatever it was trained on. So the reviewed passages are dealt into folds, and each
fold is judged by a model that has not seen it.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from edt_engine.document import Document, Mention, Scheme, SpanSet
from edt_engine.languages import get_language
from edt_engine.pipeline import Model, train
from edt_engine.pipeline.hesitations import About
from edt_engine.pipeline.memo import Memo
from edt_engine.pipeline.steering import steered
from edt_engine.progress import Progress, part_of, silent
from edt_engine.project import guard
from edt_engine.project.project import Project
from edt_engine.project.search import Hit
from edt_engine.stages import Gold
from edt_engine.stages.labels import NO_MENTION, tag_of

FOLDS = 3
SURE = 0.75
_UNSEEN = 0.8  # the trust in "no mention" where a model saw no sign of one: it misses rare words, too


class Slip(NamedTuple):
    hit: Hit
    decided: str  # tags
    expected: str
    confidence: float


def find_slips(project: Project, progress: Progress = silent) -> list[Slip]:
    """The surest first. A text that the base model was trained on is left out."""
    settings, base, memo = project.settings, project.models.base(), Memo()
    lessons = project.learner.lessons()
    fresh = [lesson for lesson in lessons if not (base and base.has_seen(lesson.text))]
    passages = [passage for lesson in fresh for passage in guard.passages_of(lesson)]
    # A text that is in the project twice has the same keys, and so stays in one fold.
    folds = {key: n % FOLDS for n, key in enumerate(sorted({passage.key for passage in passages}))}
    slips: list[Slip] = []
    for fold in range(FOLDS):
        if held := [passage for passage in passages if folds[passage.key] == fold]:
            share = part_of(progress, fold / FOLDS, (fold + 1) / FOLDS)
            model = train(
                project.learner.retrainer.lessons.without(lessons, held),
                settings.recipe,
                base=base,
                scheme=settings.scheme,
                language=settings.language,
                templates=settings.rulebook.templates,
                progress=part_of(share, 0, 0.7),
                memo=memo,
            )
            # Pinned rules were learned from the very text that is to be judged.
            book = replace(
                settings.rulebook, kept=tuple(k for k in settings.rulebook.kept if k.rule.is_written)
            )
            model = steered(model, book, settings.scheme, get_language(settings.language)) or model
            for number, lesson in enumerate(fresh):
                share(0.7 + 0.3 * number / len(fresh), "Looking for slips")
                if judged := SpanSet(span for p in held if p.lesson is lesson for span in p.reviewed):
                    slips += _slips(model, lesson, judged, settings.scheme)
    return sorted((slip for slip in slips if slip.confidence >= SURE), key=lambda slip: -slip.confidence)


def _slips(model: Model, lesson: Document, judged: SpanSet, scheme: Scheme) -> Iterator[Slip]:
    bare = Document(lesson.id, lesson.text, lesson.language, sentences=lesson.sentences, extra=lesson.extra)
    output, hesitations = model.weigh(bare, scheme)
    gold, found = Gold(lesson), output.mentions or ()

    def slip(mention: Mention, decided: str, expected: str, confidence: float) -> Slip:
        return Slip(Hit.at(lesson.id, lesson.text, *mention.span), decided, expected, confidence)

    for mention in found:
        own = gold.by_span.get(mention.span)
        if judged.covers(*mention.span) and (_differ(own, mention) if own else gold.denies(mention)):
            yield slip(mention, _tag(own), _tag(mention), mention.confidence or 0)
    if not found:
        return  # a model that finds nothing has no opinion
    signs = SpanSet([*(m.span for m in found), *(h.span for h in hesitations if h.about is About.MISSED)])
    for mention in _spoken(gold.mentions):
        if judged.covers(*mention.span) and not signs.overlaps(*mention.span):
            yield slip(mention, _tag(mention), NO_MENTION, _UNSEEN)


def _spoken(mentions: Sequence[Mention]) -> list[Mention]:
    """No model suggests dropped pronouns or mentions in pieces."""
    return [mention for mention in mentions if mention.start < mention.end and not mention.fragments]


def _differ(own: Mention, found: Mention) -> bool:
    return any(a and b and a != b for a, b in ((own.type, found.type), (own.level, found.level)))


def _tag(mention: Mention | None) -> str:
    return tag_of(mention.type, mention.level) if mention else NO_MENTION
