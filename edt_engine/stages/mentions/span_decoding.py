"""From the span model's scores to the probability of each likely mention."""

from typing import NamedTuple

import numpy as np

from edt_engine.stages.mentions.span_model import Candidates, Reader, Regions, SpanModel, Spans
from edt_engine.statistical.feature_table import Singles, code_matrix
from edt_engine.statistical.keys import Floats, Integers, ranges

LEAST_LIKELY = 0.015  # of a span that is reported at all
_BLOCK = 6000  # units scored at once, which bounds the memory that a long document needs
_DEEPEST = 3
_HOPELESS = -7.0  # a score from which no span recovers


class Manner(NamedTuple):
    # Training text is easier than new text, so the weights alone would be too sure of themselves.
    sharpness: float = 0.72
    shift: float = 0.9  # makes up for dropout, whose noise raises the weight of every span in training
    consistency: float = 2.0  # how far a string leans towards its surest occurrence in the document


class Findings(NamedTuple):
    spans: Spans
    probabilities: Singles  # spans × labels


def find_spans(model: SpanModel, reader: Reader, manner: Manner) -> Findings:
    units = reader.evidence.units
    unit_sums = model.of_units.sums(code_matrix(reader.evidence.unit_templates()))
    firsts = np.flatnonzero(np.diff(units.sentence, prepend=-1))
    regions = Regions(firsts, np.append(firsts[1:], units.count), np.zeros(len(firsts), bool))
    candidates, scores = _scored(model, reader, regions, unit_sums, manner)
    found = _likely(candidates, _consistent(reader, candidates, scores, manner.consistency))
    latest = found
    for _ in range(_DEEPEST if model.nested else 0):
        total = latest.probabilities.sum(axis=1)
        opened = apart(latest.spans, total, 0.1, nested=False)
        opened = np.sort(opened[(latest.spans.ends - latest.spans.starts)[opened] > 1])
        if not len(opened):
            break
        regions = Regions(*latest.spans.take(opened), np.ones(len(opened), bool))
        candidates, scores = _scored(model, reader, regions, unit_sums, manner)
        inner = candidates.marginals(scores)
        latest = _likely(candidates, inner * _enclosure(latest, candidates.spans))
        found = _summed(found, latest)
    return found


def apart(spans: Spans, merits: Floats, least: float, *, nested: bool) -> Integers:
    """The best spans first, leaving out any that overlaps a better one, or with `nested`, crosses it."""
    order = np.flatnonzero(merits >= least)
    order = order[np.argsort(-merits[order], kind="stable")]
    chosen = []
    around: dict[int, list[tuple[int, int]]] = {}
    for number, start, end in zip(
        order.tolist(), *(edges.tolist() for edges in spans.take(order)), strict=True
    ):
        others = [other for unit in range(start, end) for other in around.get(unit, ())]
        if not others or (nested and not any(a < start < b < end or start < a < end < b for a, b in others)):
            chosen.append(number)
            for unit in range(start, end):
                around.setdefault(unit, []).append((start, end))
    return np.array(chosen, np.intp)


def _scored(
    model: SpanModel, reader: Reader, regions: Regions, unit_sums: Singles, manner: Manner
) -> tuple[Candidates, Singles]:
    """The spans that have a chance at all, with their scores."""
    blocks = np.cumsum(regions.ends - regions.starts) // _BLOCK
    parts = []
    for chosen in np.split(np.arange(len(blocks)), np.flatnonzero(np.diff(blocks)) + 1):
        candidates = model.promising(reader, reader.candidates(regions.take(chosen)), unit_sums)
        learned = model.scores(reader, candidates, unit_sums)
        # A base model's probabilities are softened already.
        trust = manner.sharpness if reader.hints is None else 1
        scores = manner.sharpness * learned + trust * reader.prior(candidates, len(model.labels))
        kept = scores.max(axis=0) > _HOPELESS
        parts.append((chosen[candidates.region[kept]], *candidates.spans.take(kept), scores[:, kept]))
    region, starts, ends, scores = (np.concatenate(column, axis=-1) for column in zip(*parts, strict=True))
    return Candidates(regions, region, Spans(starts, ends)), scores + np.float32(manner.shift)


def _consistent(reader: Reader, candidates: Candidates, scores: Singles, strength: float) -> Singles:
    """The marginals, once each string has leaned towards what its other occurrences are."""
    first, spans, units = candidates.marginals(scores), candidates.spans, reader.evidence.units
    if not strength or not first.size:
        return first
    _, string = np.unique(units.strings(*spans), return_inverse=True)
    own, surest = np.maximum(first.sum(axis=0), 1e-20), np.zeros(len(string), np.float32)
    np.maximum.at(surest, string, own)
    # A single character is too often part of some other word.
    lean = (surest[string] - own) * ((spans.ends - spans.starts > 1) | units.language.spaced)
    others = (np.stack([np.bincount(string, row) for row in first])[:, string] - first).clip(0)
    votes = others / (others.sum(axis=0) + 1)
    votes -= (votes * first).sum(axis=0) / own
    return candidates.marginals((scores + strength * (lean + votes / 2)).astype(np.float32))


def _likely(candidates: Candidates, marginals: Singles) -> Findings:
    kept = marginals.sum(axis=0) >= LEAST_LIKELY
    return Findings(candidates.spans.take(kept), marginals[:, kept].T)


def _enclosure(outer: Findings, spans: Spans) -> Singles:
    """The probability that each span lies inside a longer one of `outer`."""
    (starts, ends), total = outer.spans, outer.probabilities.sum(axis=1)
    order = np.argsort(spans.starts, kind="stable")
    low, high = (np.searchsorted(spans.starts[order], edges) for edges in (starts, ends))
    around, inside = np.repeat(np.arange(len(low)), high - low), order[ranges(low, high - low)]
    holds = (spans.ends[inside] <= ends[around]) & (spans.ids[inside] != outer.spans.ids[around])
    return np.bincount(inside, total[around] * holds, len(order)).astype(np.float32)


def _summed(one: Findings, other: Findings) -> Findings:
    spans = Spans(*map(np.append, one.spans, other.spans))
    _, firsts, same = np.unique(spans.ids, return_index=True, return_inverse=True)
    sums = np.zeros((len(firsts), one.probabilities.shape[1]), np.float32)
    np.add.at(sums, same, np.vstack([one.probabilities, other.probabilities]))
    return Findings(spans.take(firsts), sums / np.maximum(sums.sum(axis=1, keepdims=True), 1))
