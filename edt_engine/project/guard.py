"""Tells whether a new model is clearly worse than the current one, on text that neither has learned from."""

import hashlib
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from math import sqrt
from typing import NamedTuple

from edt_engine.document import Document, Layer, Mention, Review, Scheme, Span, SpanSet
from edt_engine.pipeline import Model

LEAST_REVIEWED = 2_000  # characters; with fewer, every model is adopted
_PASSAGE = 200  # characters, made up to whole sentences
_SHARE, _MOST = 0.15, 5_000  # of the reviewed characters are held out
# Clearly worse: by this many points of work left, and by this many times the chance spread of the edits.
_POINTS, _SPREADS = 5.0, 1.5


class Passage(NamedTuple):
    key: str  # a hash of its place, so the same passages are held out while the project grows
    lesson: Document
    span: Span
    reviewed: SpanSet


class Marks(NamedTuple):
    """How a model did on some passages."""

    characters: int
    edits: int
    work_left: float
    mention_f: float


def passages_of(lesson: Document) -> list[Passage]:
    """Those with a reviewed sentence."""
    review = lesson.review or Review()
    text = hashlib.blake2b(lesson.text.encode(), digest_size=16).digest()
    passages = []
    for number, group in groupby(lesson.sentences or (), key=lambda span: span[0] // _PASSAGE):
        sentences = list(group)
        runs = groupby(sentences, key=lambda span: review.covers(Layer.MENTIONS, *span))
        if reviewed := SpanSet(_around(list(run)) for is_reviewed, run in runs if is_reviewed):
            key = hashlib.blake2b(b"%d" % number, key=text, digest_size=5).hexdigest()
            passages.append(Passage(key, lesson, _around(sentences), reviewed))
    return passages


def reviewed_length(passages: Sequence[Passage]) -> int:
    return sum(end - start for passage in passages for start, end in passage.reviewed)


def to_hold_out(passages: Sequence[Passage]) -> list[Passage]:
    total = reviewed_length(passages)
    room = min(_SHARE * total, _MOST) if total >= LEAST_REVIEWED else 0
    held: list[Passage] = []
    for passage in sorted(passages, key=lambda passage: passage.key):
        # A text that is in the project twice is held out twice.
        if room <= 0 and not (held and held[-1].key == passage.key):
            break
        held.append(passage)
        room -= reviewed_length([passage])
    return held


def without(lesson: Document, spans: Collection[Span]) -> Document:
    """As if nobody had looked at the mentions and chains of these stretches."""
    gone, review = SpanSet(spans), lesson.review or Review()

    def stays(span: Sequence[int]) -> bool:
        return not gone.overlaps(span[0], max(span[1], span[0] + 1))

    return replace(
        lesson,
        mentions=lesson.mentions and [mention for mention in lesson.mentions if stays(mention.span)],
        review=replace(
            review,
            reviewed={
                layer: spans.difference(gone) if layer in (Layer.MENTIONS, Layer.CHAINS) else spans
                for layer, spans in review.reviewed.items()
            },
            rejected=frozenset(filter(stays, review.rejected)),
            linked=frozenset(filter(stays, review.linked)),
            refused=frozenset(pair for pair in review.refused if all(map(stays, pair))),
        ),
    )


def marks(model: Model, passages: Sequence[Passage], scheme: Scheme) -> Marks | None:
    """Each passage is annotated as a text of its own. None if there is no mention in them."""
    from edt_engine.scoring import score

    golds, outputs = [], []
    for gold, review in _excerpts(passages):
        output = model.suggest(replace(gold, mentions=None), scheme)
        covered = [m for m in output.mentions or () if review.coverage.includes(m.type, m.level)]
        golds.append(gold)
        outputs.append(replace(output, mentions=covered))
    if not any(gold.mentions for gold in golds):
        return None
    scores = score(golds, outputs, only=("mentions", "work_left"))
    assert scores.mentions and scores.edits is not None and scores.work_left is not None
    characters = reviewed_length(passages)
    return Marks(characters, scores.edits, round(scores.work_left, 1), round(scores.mentions.f, 1))


def is_clearly_worse(new: Marks, old: Marks) -> bool:
    beyond_chance = new.edits - old.edits > _SPREADS * sqrt(new.edits + old.edits)
    return beyond_chance and new.work_left - old.work_left > _POINTS


def _around(spans: Sequence[Span]) -> Span:
    return spans[0][0], spans[-1][1]


def _excerpts(passages: Sequence[Passage]) -> Iterator[tuple[Document, Review]]:
    for number, (_, lesson, _, reviewed) in enumerate(passages):
        review = lesson.review or Review()
        for start, end in reviewed:
            chained = review.covers(Layer.CHAINS, start, end)
            mentions = [
                Mention(m.start - start, m.end - start, m.type, m.level, m.entity if chained else None)
                for m in lesson.mentions or ()
                if start <= m.start and m.end <= end and not m.suggested
            ]
            yield (
                Document(f"{number} {start}", lesson.text[start:end], lesson.language, None, mentions),
                review,
            )
