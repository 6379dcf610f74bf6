"""Fits the span model to reviewed text."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from edt_engine.progress import Progress, part_of
from edt_engine.stages.mentions.evidence import Column, Evidence, running
from edt_engine.stages.mentions.span_model import (
    Hints,
    Limits,
    MentionLabel,
    Reader,
    Regions,
    SpanModel,
    Spans,
    factor_matrix,
)
from edt_engine.statistical.feature_table import Learner, Singles, code_matrix, frequent, merged
from edt_engine.statistical.keys import Integers, Keys, ranges

_BATCH = 2000  # units, at most
_FORBIDDEN = np.float32(-1e4)
_LEAST_WEIGHT = 0.05
# A span less likely than this in the second epoch is not looked at again, which drops most of them.
_NEGLIGIBLE = 5e-5
# With fewer mentions, most names in new text are unknown, and the weights depend much on chance. There is
# also time to look at every span, and to average several runs.
_LITTLE, _LITTLE_ON_BASE, _RUNS = 2500, 6000, 3
# A model of this few is too sure of itself. Its scores are scaled down, and lifted to make up for that.
_VERY_LITTLE, _DISTRUST, _LIFT = 1000, 0.24, 0.6


class Settings(NamedTuple):
    epochs: int = 14
    rate: float = 0.2
    dropout: float = 0.6
    rarity: float = 1.0  # of a little corpus, a feature that so many batches have is hidden half of the time
    inertia: float = 0.02  # how much evidence it takes before a feature's weight moves freely


class Marked(NamedTuple):
    """Reviewed stretches of sentences, and the mentions in them, ordered by start and the longer first."""

    sentences: Spans
    spans: Spans
    allowed: NDArray[np.bool_]  # spans × labels: a mention without a level may have any
    unseen: NDArray[np.bool_]  # texts × labels: those of which its corpus says nothing

    @property
    def units(self) -> Integers:
        return ranges(self.sentences.starts, self.sentences.ends - self.sentences.starts)


def train_span_model(
    evidence: Evidence,
    labels: Sequence[MentionLabel],
    gold: Marked,
    hints: Hints | None,
    *,
    nested: bool,
    settings: Settings,
    progress: Progress,
) -> SpanModel:
    """On top of a base, part of the text is kept back at first, to see how far the corrections carry."""
    limits = _limits(evidence, gold)
    reader = Reader(evidence, limits, hints)
    regions, homes = regions_of(gold, nested)
    kept_back = _kept_back(evidence, regions) & (hints is not None)
    groups = [
        [Batch(reader, gold, homes, regions, part[chosen], nested) for chosen in deal(regions.take(part))]
        for part in (np.flatnonzero(~kept_back), np.flatnonzero(kept_back))
        if len(part)
    ]
    early, late = groups[0], [batch for group in groups[1:] for batch in group]
    mentions = len(gold.spans.starts)
    little = mentions < (_LITTLE_ON_BASE if hints else _LITTLE)
    settings = settings if little else settings._replace(rarity=0)
    weights = _Weights(evidence, gold, [*early, *late], factor_matrix(labels), settings)
    random, runs = np.random.default_rng(0), _RUNS if little else 1
    trust = 0.0
    for run in range(runs):
        share = part_of(progress, run / runs, (run + 1) / runs)
        trust += _fit(weights, early, late, settings, random, share, narrowing=not little) / runs
        weights.end_run()
    weights.average_runs()
    doubt = 0 if hints else np.interp(mentions, (_VERY_LITTLE, _LITTLE), (1, 0))
    trust *= float(1 - _DISTRUST * doubt)
    of_units, of_spans = (part.table(_LEAST_WEIGHT, trust) for part in (weights.of_units, weights.of_spans))
    bias = weights.bias * np.float32(trust) + np.float32(_LIFT * doubt)
    return SpanModel(tuple(labels), limits, nested, of_units, of_spans, bias)


def _fit(
    weights: "_Weights",
    early: Sequence["Batch"],
    late: Sequence["Batch"],
    settings: Settings,
    random: np.random.Generator,
    progress: Progress,
    *,
    narrowing: bool,
) -> float:
    """Gives the trust that the weights deserve on the `late` batches, which join halfway."""
    batches, trust, epochs = early, 1.0, settings.epochs
    for epoch in range(epochs):
        if late and epoch == epochs // 2:
            trust = _trust(weights, late)
            batches = [*early, *late, *late]  # twice, to catch up
        # The last epochs take small steps, which does the work of averaging the weights.
        rate = settings.rate * min(1, 2 * (1 - epoch / epochs))
        for done, number in enumerate(random.permutation(len(batches))):
            progress((epoch + done / len(batches)) / epochs, "learning mentions")
            likelihoods = weights.learn(batches[number], rate)
            if narrowing and epoch == 1 < epochs // 2:
                batches[number].narrow(likelihoods > _NEGLIGIBLE, weights.of_spans)
    return trust


class _Weights:
    """The model while it learns."""

    def __init__(
        self,
        evidence: Evidence,
        gold: Marked,
        batches: Sequence["Batch"],
        factors: Singles,
        settings: Settings,
    ) -> None:
        unit_codes = code_matrix(evidence.unit_templates())
        supported = [batch.codes[:, batch.match >= 0] for batch in batches]
        span_codes = merged([*supported, frequent([batch.codes for batch in batches], 4)])
        width, manner = factors.shape[1], (settings.dropout, settings.inertia, settings.rarity)
        self.of_units = Learner(frequent([unit_codes[:, gold.units]], 2), 3 * width, *manner)
        self.of_spans = Learner(span_codes, width, *manner)
        self.bias, self._squares = np.zeros(len(factors), np.float32), np.ones(len(factors), np.float32)
        self._factors = factors
        self._runs: list[tuple[Singles, Singles, Singles]] = []
        self._units = {batch: self.of_units.batch(unit_codes[:, batch.candidates.units]) for batch in batches}
        for batch in batches:
            batch.prepare(self.of_spans)

    def scores(self, batch: "Batch") -> Singles:
        return self._scores(batch, self._units[batch].sums(), batch.features.sums())

    def learn(self, batch: "Batch", rate: float) -> Singles:
        """Take one step, and give the probability that each candidate had."""
        unit_sums, teach_units = self._units[batch].forward()
        span_sums, teach_spans = batch.features.forward()
        gradient, likelihoods = batch.gradient(self._scores(batch, unit_sums, span_sums))
        by_factor, by_label = gradient.T @ self._factors, gradient.sum(axis=1)
        teach_units(batch.by_unit(by_factor), rate)
        teach_spans(by_factor, rate)
        self._squares += by_label**2
        self.bias -= rate * by_label / np.sqrt(self._squares)
        return likelihoods

    def end_run(self) -> None:
        """Put the weights aside, and start again from none."""
        self._runs.append((self.of_units.restart(), self.of_spans.restart(), self.bias))
        self.bias, self._squares = np.zeros_like(self.bias), np.ones_like(self._squares)

    def average_runs(self) -> None:
        means = (np.mean(part, axis=0) for part in zip(*self._runs, strict=True))
        self.of_units.weights, self.of_spans.weights, self.bias = means

    def _scores(self, batch: "Batch", unit_sums: Singles, span_sums: Singles) -> Singles:
        sums = batch.candidates.factor_sums(unit_sums) + span_sums
        scores: Singles = self._factors @ sums.T + self.bias[:, None]
        return scores


def _kept_back(evidence: Evidence, regions: Regions) -> NDArray[np.bool_]:
    """Every fourth document, or of a few documents the last quarter of the text."""
    texts, owner = np.unique(evidence.units.owner[regions.starts], return_inverse=True)
    kept: NDArray[np.bool_] = (
        owner % 4 == 3 if len(texts) >= 8 else regions.starts > np.quantile(regions.starts, 0.75)
    )
    return kept


def _trust(weights: _Weights, batches: Sequence["Batch"]) -> float:
    """The share of the learned scores, from 0 to 1, under which unseen text is likeliest. By bisection."""
    scores = [weights.scores(batch) for batch in batches]
    trust, step = 0.5, 0.25
    for _ in range(4):
        slope = sum((b.gradient(trust * s)[0] * s).sum() for b, s in zip(batches, scores, strict=True))
        trust, step = trust - step if slope > 0 else trust + step, step / 2
    return trust


class Batch:
    """Some regions, with their candidates and the mention that each is, or -1."""

    def __init__(
        self, reader: Reader, gold: Marked, homes: Integers, regions: Regions, chosen: Integers, nested: bool
    ) -> None:
        self.reader, self.gold = reader, gold
        self.candidates = reader.candidates(regions.take(chosen), gold.spans)
        self.codes = reader.span_codes(self.candidates, nested)
        match = gold.spans.find(self.candidates.spans)
        self.match = np.where(homes[match] == chosen[self.candidates.region], match, -1)

    def prepare(self, learner: Learner) -> None:
        from scipy.sparse import csc_array

        first, after = self.candidates.first, self.candidates.after
        count, length = len(first), len(self.candidates.units)
        self.features = learner.batch(self.codes)
        edges = np.stack([first, length + after - 1], axis=1).ravel()
        self._edges = csc_array(
            (np.ones(2 * count, np.float32), edges, np.arange(count + 1) * 2), (2 * length, count)
        )
        self._prior = self.reader.prior(self.candidates, self.gold.allowed.shape[1])
        self._right = np.flatnonzero(self.match >= 0)
        self._open = None
        if self.gold.unseen.any():
            taken = np.zeros(length, bool)
            taken[ranges(first[self._right], (after - first)[self._right])] = True
            owner, before = self.reader.evidence.units.owner[self.candidates.spans.starts], running(taken)
            self._open = self.gold.unseen[owner].T & (before[first] == before[after])

    def narrow(self, likely: NDArray[np.bool_], learner: Learner) -> None:
        kept = likely | (self.match >= 0)
        self.candidates, self.codes, self.match = (
            self.candidates.take(kept),
            self.codes[:, kept],
            self.match[kept],
        )
        self.prepare(learner)

    def gradient(self, learned: Singles) -> tuple[Singles, Singles]:
        """Each score's marginal less its marginal given the gold, and each span's probability."""
        scores = learned + self._prior
        gradient = self.candidates.marginals(scores)
        likelihoods = gradient.sum(axis=0)
        wanted = np.where(self.gold.allowed[self.match[self._right]].T, scores[:, self._right], _FORBIDDEN)
        wanted = np.exp(wanted - wanted.max(axis=0))
        gradient[:, self._right] -= wanted / wanted.sum(axis=0)
        if self._open is not None:
            # Where the corpus is silent the base model is right, or those labels would drift unchecked.
            believed = scores if self.reader.hints is None else self._prior
            gradient -= self.candidates.marginals(np.where(self._open, believed, _FORBIDDEN))
        return gradient, likelihoods

    def by_unit(self, by_span: Singles) -> Singles:
        """The reverse of `Candidates.factor_sums`."""
        opening, closing = np.split(self._edges @ by_span, 2)
        return np.hstack([opening, closing, np.cumsum(opening - closing, axis=0) + closing])


def _limits(evidence: Evidence, gold: Marked) -> Limits:
    units, (starts, ends) = evidence.units, gold.spans
    read = gold.units

    def never(among: Column, places: Integers) -> Keys:
        words, counts = np.unique(evidence.word_key[read[among[read]]], return_counts=True)
        hits = np.sort(evidence.word_key[places[among[places]]])
        used = np.searchsorted(hits, words, "right") - np.searchsorted(hits, words)
        return words[(counts >= 50) & (used * 1000 <= counts)]

    longest = int(np.quantile(ends - starts, 0.995)) + 2
    return Limits(
        max(longest, 12),
        never(units.opens, starts),
        never(units.closes, ends - 1),
        never(units.opens & units.closes, ranges(starts, ends - starts)),
    )


def _parents(spans: Spans) -> Integers:
    """The mention around each, -1 for none, and -2 for one that crosses an earlier one."""
    parents, ends = [], spans.ends.tolist()
    around: list[int] = []
    for number, start in enumerate(spans.starts.tolist()):
        while around and ends[around[-1]] <= start:
            around.pop()
        if around and ends[number] > ends[around[-1]]:
            parents.append(-2)
        else:
            parents.append(around[-1] if around else -1)
            around.append(number)
    return np.array(parents, np.intp)


def regions_of(gold: Marked, nested: bool) -> tuple[Regions, Integers]:
    """The regions to learn from, and the one in which each mention is to be found."""
    sentences, spans, parents = gold.sentences, gold.spans, _parents(gold.spans)
    opened = (spans.ends - spans.starts > 1) & (parents > -2) & nested
    numbers = np.where(opened, len(sentences.starts) + np.cumsum(opened) - 1, -1)
    homes = np.searchsorted(sentences.starts, spans.starts, "right") - 1
    homes = np.where(parents == -1, homes, np.where(parents >= 0, numbers[parents.clip(0)], -1))
    starts, ends = (np.append(one, other[opened]) for one, other in zip(sentences, spans, strict=True))
    return Regions(starts, ends, np.arange(len(starts)) >= len(sentences.starts)), homes


def deal(regions: Regions) -> list[Integers]:
    """Random batches. A small corpus gets small ones, so that it still takes enough steps."""
    lengths = regions.ends - regions.starts
    order = np.random.default_rng(0).permutation(len(lengths))
    size = np.clip(lengths.sum() // 30, 100, _BATCH)
    return np.split(order, np.flatnonzero(np.diff(np.cumsum(lengths[order]) // size)) + 1)
