"""Reviewed annotations that a model is sure are wrong, though it learned from the rest of the project.

A model agrees with whatever it was trained on. So the reviewed passages are dealt into folds, and each
fold is judged by a model that has not seen it.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from edt_engine.document import Document, Layer, Mention, Scheme, SpanSet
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


class Slip(NamedTuple):
    hit: Hit
    decided: str  # tags
    expected: str
    confidence: float


def find_slips(project: Project, progress: Progress = silent) -> list[Slip]:
    """The surest first. A text that the base model was trained on is left out."""
    settings, base, memo = project.settings, project.models.base(), Memo()
    lessons, teacher = project.learner.lessons(), project.learner.retrainer.lessons
    fresh = [lesson for lesson in lessons if not (base and base.has_seen(lesson.text))]
    passages = [passage for lesson in fresh for passage in guard.passages_of(lesson)]
    # A text that is in the project twice has the same keys, and so stays in one fold.
    folds = {key: n % FOLDS for n, key in enumerate(sorted({passage.key for passage in passages}))}
    unmarked = _unmarked_shares(lessons)
    slips: list[Slip] = []
    for fold in range(FOLDS):
        if held := [passage for passage in passages if folds[passage.key] == fold]:
            share = part_of(progress, fold / FOLDS, (fold + 1) / FOLDS)
            model = train(
                teacher.without(lessons, held),
                settings.recipe,
                base=base,
                scheme=settings.scheme,
                language=settings.language,
                templates=settings.rulebook.templates,
                progress=part_of(share, 0, 0.7),
                memo=memo,
                sample=teacher.sample(lessons),
            )
            # Pinned rules were learned from the very text that is to be judged.
            book = replace(
                settings.rulebook, kept=tuple(k for k in settings.rulebook.kept if k.rule.is_written)
            )
            model = steered(model, book, settings.scheme, get_language(settings.language)) or model
            for number, lesson in enumerate(fresh):
                share(0.7 + 0.3 * number / len(fresh), "Looking for slips")
                if judged := SpanSet(span for p in held if p.lesson is lesson for span in p.reviewed):
                    slips += _slips(model, lesson, judged, settings.scheme, unmarked)
    return sorted((slip for slip in slips if slip.confidence >= SURE), key=lambda slip: -slip.confidence)


def _slips(
    model: Model, lesson: Document, judged: SpanSet, scheme: Scheme, unmarked: dict[str, float]
) -> Iterator[Slip]:
    bare = Document(lesson.id, lesson.text, lesson.language, sentences=lesson.sentences, extra=lesson.extra)
    output, hesitations = model.weigh(bare, scheme)
    gold, found = Gold(lesson), output.mentions or ()
    marked = SpanSet(() if scheme.nested else gold.by_span)

    def slip(mention: Mention, decided: str, expected: str, confidence: float) -> Slip:
        return Slip(Hit.at(lesson.id, lesson.text, *mention.span), decided, expected, confidence)

    for mention in found:
        own = gold.by_span.get(mention.span)
        # Other edges are more often a convention than a slip, as with a town in a company's name.
        overlooked = gold.denies(mention) and not marked.overlaps(*mention.span)
        if judged.covers(*mention.span) and (_differ(own, mention) if own else overlooked):
            yield slip(mention, _tag(own), _tag(mention), mention.confidence or 0)
    # A model also misses what is rare, so its silence counts only against a word that is usually unmarked.
    signs = SpanSet([*(m.span for m in found), *(h.span for h in hesitations if h.about is About.MISSED)])
    for mention in gold.mentions:
        if judged.covers(*mention.span) and not signs.overlaps(*mention.span):
            yield slip(mention, _tag(mention), NO_MENTION, unmarked.get(lesson.text_of(mention), 0))


def _unmarked_shares(lessons: Sequence[Document]) -> dict[str, float]:
    """How often each word of the reviewed text lies outside any mention, smoothed."""
    outside: Counter[str] = Counter()
    marked: Counter[str] = Counter()
    for lesson in lessons:
        gold = Gold(lesson)
        heads, reviewed = SpanSet(gold.by_span), gold.reviewed(Layer.MENTIONS)
        marked.update(map(lesson.text_of, gold.mentions))
        words = (word for word in lesson.tokens or () if reviewed.covers(word.start, word.end))
        outside.update(lesson.text_of(word) for word in words if not heads.overlaps(word.start, word.end))
    return {word: (count + 1) / (count + marked[word] + 2) for word, count in outside.items()}


def _differ(own: Mention, found: Mention) -> bool:
    return any(a and b and a != b for a, b in ((own.type, found.type), (own.level, found.level)))


def _tag(mention: Mention | None) -> str:
    return tag_of(mention.type, mention.level) if mention else NO_MENTION
