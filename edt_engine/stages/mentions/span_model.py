"""A semi-Markov CRF: it scores whole spans, and weighs all ways to choose some that do not overlap.

A label's score is the sum of three: of being a mention, of its type, and of its level. So a rare
pair such as FAC PRO borrows from all facilities and all pronouns. Nested mentions are found by reading
the inside of each mention in the same way.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from edt_engine.stages.mentions.evidence import Column, Evidence, running
from edt_engine.statistical.feature_table import Codes, FeatureTable, Singles, code_matrix
from edt_engine.statistical.keys import Floats, Integers, Keys, ranges
from edt_engine.statistical.semi_markov import SpanLattice

MentionLabel = tuple[str | None, str | None]  # type and level

_LONGEST = 32  # units
# Up to this many characters, a span may start and end inside the segmenter's words.
_FREE_SIZE = 4
# The score of a span before anything is learned: most spans are no mentions.
_UNLIKELY = -5.0
# The same where a base model has looked at the span and thinks nothing of it.
_PASSED_OVER = -8.0
# A span whose units alone score less than this is not scored as a whole. That spares half of them.
_UNPROMISING = -2.0
_LEAST_FREE = 0.01  # however sure a base model is, corrections can still outweigh it


class Spans(NamedTuple):
    """Stretches of units."""

    starts: Integers
    ends: Integers

    @property
    def ids(self) -> Integers:
        return (self.starts << 24) + (self.ends - self.starts)

    def take(self, chosen: Column) -> "Spans":
        return Spans(self.starts[chosen], self.ends[chosen])

    def find(self, others: "Spans") -> Integers:
        """Where each of the others stands among these, or -1."""
        if not len(self.starts):
            return np.full(len(others.starts), -1)
        ids, wanted = self.ids, others.ids
        order = np.argsort(ids, kind="stable")
        places = order[np.searchsorted(ids[order], wanted).clip(max=len(order) - 1)]
        return np.where(ids[places] == wanted, places, -1)


class Regions(NamedTuple):
    """What is read as one sequence: a sentence, or the inside of a mention."""

    starts: Integers
    ends: Integers
    inner: NDArray[np.bool_]

    def take(self, chosen: Integers) -> "Regions":
        return Regions(self.starts[chosen], self.ends[chosen], self.inner[chosen])


class Hints(NamedTuple):
    """What a base model found or considered, with its probability for each of our labels."""

    spans: Spans
    probabilities: Floats
    names: Keys  # of the base's own label, which may be none of ours


@dataclass(frozen=True, eq=False)
class Limits:
    """Frequent words that never open, close or lie in a mention rule out most spans before scoring."""

    longest: int
    never_first: Keys
    never_last: Keys
    never_inside: Keys


class Candidates:
    """The spans of some regions. `first` and `after` count the regions' units, laid end to end."""

    def __init__(self, regions: Regions, region: Integers, spans: Spans) -> None:
        self.regions, self.region, self.spans = regions, region, spans
        self.lengths = regions.ends - regions.starts
        self.units = ranges(regions.starts, self.lengths)
        shift = (np.cumsum(self.lengths) - self.lengths - regions.starts)[region]
        self.first, self.after = spans.starts + shift, spans.ends + shift

    def take(self, chosen: Column) -> "Candidates":
        return Candidates(self.regions, self.region[chosen], self.spans.take(chosen))

    @cached_property
    def lattice(self) -> SpanLattice:
        return SpanLattice(self.lengths, self.first, self.after)

    def factor_sums(self, of_units: Singles) -> Singles:
        """For each span, the sums of its first unit as first, its last as last, and all as inside."""
        opening, closing, inside = np.split(of_units, 3, axis=1)
        running = np.cumsum(inside, axis=0, dtype=np.float64)
        opening = (opening + inside - running).astype(np.float32)
        closing = (closing + running).astype(np.float32)
        sums: Singles = opening.take(self.first, axis=0) + closing.take(self.after - 1, axis=0)
        return sums

    def marginals(self, scores: Singles) -> Singles:
        """Labels × spans, from scores of the same shape."""
        best = scores.max(axis=0, initial=-1e4)
        weights = np.exp(scores - best)
        totals = np.maximum(weights.sum(axis=0), 1e-30)
        spans = self.lattice.marginals(best + np.log(totals, dtype=np.float64))
        weights *= (spans / totals).astype(np.float32)
        marginals: Singles = weights
        return marginals


class Reader:
    """Lists the candidates of a text and their features, alike in training and in use."""

    def __init__(self, evidence: Evidence, limits: Limits, hints: Hints | None) -> None:
        self.evidence, self.hints = evidence, hints
        units, word = evidence.units, evidence.word_key
        self._longest = min(limits.longest, _LONGEST)
        self._may_open = ~(np.isin(word, limits.never_first) & units.opens)
        self._may_close = ~(np.isin(word, limits.never_last) & units.closes)
        # The segmenter often joins a name to the one character before it, or cuts past a listed ending.
        self._may_open_long = evidence.places - units.word_start <= 1
        self._may_close_long = units.closes | (evidence.class_to != 0)
        barred = np.isin(word, limits.never_inside) & units.opens & units.closes
        self._room = np.minimum.accumulate(np.where(barred, evidence.places, units.count)[::-1])[::-1]
        if hints is not None:
            self._read_hints(hints)

    def candidates(self, regions: Regions, known: Spans | None = None) -> Candidates:
        """`known` spans, and those of the base model, are candidates whatever the limits say."""
        lengths = regions.ends - regions.starts
        region, places = np.repeat(np.arange(len(lengths)), lengths), ranges(regions.starts, lengths)
        reach = np.minimum(np.minimum(self._room[places], regions.ends[region]) - places, self._longest)
        reach = (
            np.where(self._may_open_long[places], reach, np.minimum(reach, _FREE_SIZE))
            * self._may_open[places]
        )
        starts, owner = np.repeat(places, reach), np.repeat(region, reach)
        ends = ranges(places + 1, reach)
        fits = self._may_close[ends - 1] & (self._may_close_long[ends - 1] | (ends - starts <= _FREE_SIZE))
        found = [(owner[fits], starts[fits], ends[fits])]
        for extra in (known, self.hints and self.hints.spans):
            if extra is not None:
                low, high = (np.searchsorted(extra.starts, edge) for edge in (regions.starts, regions.ends))
                owner, spans = np.repeat(np.arange(len(low)), high - low), extra.take(ranges(low, high - low))
                fits = spans.ends <= regions.ends[owner]
                found.append((owner[fits], *spans.take(fits)))
        owner, starts, ends = map(np.concatenate, zip(*found, strict=True))
        kept = np.flatnonzero(~(regions.inner[owner] & (ends - starts == lengths[owner])))
        if len(found) > 1:
            ids = (owner << 40) + ((starts - regions.starts[owner]) << 20) + ends - starts
            kept = kept[np.unique(ids[kept], return_index=True)[1]]
        return Candidates(regions, owner[kept], Spans(starts[kept], ends[kept]))

    def span_codes(self, candidates: Candidates, nested: bool) -> Codes:
        (starts, ends), regions, region = candidates.spans, candidates.regions, candidates.region
        templates = list(chain(*self.evidence.span_templates(starts, ends).values()))
        if nested:
            at_edges = (starts == regions.starts[region]) + 2 * (ends == regions.ends[region])
            place = regions.inner[region] * (1 + at_edges)
            kind, tag = self.evidence.units.form["kind"], self.evidence.tag
            templates += [
                (place, self.evidence.tag_left[starts]),
                (place, self.evidence.tag_right[ends - 1]),
                (place, kind[starts], ends - starts > 1),
                (place, tag[ends - 1]),
            ]
        if self.hints is not None:
            hint = self.hints.spans.find(candidates.spans)
            name, grade = self._hint_names[hint], self._hint_grades[hint]
            first, last = self._hint_cover[starts], self._hint_cover[ends - 1]
            edges = self._hint_opens[starts] + 2 * self._hint_closes[ends - 1]
            templates += [(grade,), (name, grade > 2), (first, last, edges, grade > 2)]
        return code_matrix(templates)

    def prior(self, candidates: Candidates, labels: int) -> Singles:
        """The scores to which the weights add. With no weights, they give back what the base model said."""
        shape = labels, len(candidates.first)
        if self.hints is None:
            return np.full(shape, _UNLIKELY - np.log(labels), np.float32)
        prior: Singles = self._hint_scores.take(self.hints.spans.find(candidates.spans), axis=1)
        return prior

    def _read_hints(self, hints: Hints) -> None:
        count, (starts, ends) = self.evidence.units.count, hints.spans
        sizes, total = ends - starts, hints.probabilities.sum(axis=1)
        floor = np.exp(_PASSED_OVER) / hints.probabilities.shape[1]
        free = chance_of_none(hints.spans, total, count)
        odds = (hints.probabilities + 0.003 * total[:, None]) / free[:, None] + floor
        self._hint_scores = np.log(np.vstack([odds, np.full(odds.shape[1], floor)]).T).astype(np.float32)
        self._hint_names = np.append(hints.names, np.uint64(0))
        self._hint_grades = np.append(np.digitize(total, (0, 0.05, 0.4, 0.8)), 0)
        sure = total >= 0.4
        self._hint_cover = np.zeros(count, np.uint64)
        self._hint_cover[ranges(starts[sure], sizes[sure])] = np.repeat(hints.names[sure], sizes[sure])
        self._hint_opens, self._hint_closes = np.zeros((2, count), bool)
        self._hint_opens[starts[sure]] = self._hint_closes[ends[sure] - 1] = True


def chance_of_none(spans: Spans, probabilities: Floats, count: int) -> Floats:
    """For each span, the chance that its units are in no span at all.

    Its probability divided by this is the weight under which the lattice gives that probability back.
    """
    (starts, ends), sizes = spans, spans.ends - spans.starts
    taken = np.bincount(ranges(starts, sizes), np.repeat(probabilities, sizes), count)
    bridged = taken - np.bincount(starts, probabilities, count)
    # The logarithms of the chances that a unit is in no span, and that none runs across its start.
    skipped, parted = (np.log(np.maximum(1 - part, _LEAST_FREE)) for part in (taken, bridged))
    steps = np.append(0, np.cumsum(skipped - parted))
    free = np.exp(skipped[starts] + steps[ends] - steps[starts + 1])
    # Nested spans are no rivals, so each is weighed only against its own absence.
    nested = running(taken > 1.05)
    chances: Floats = np.where(
        nested[ends] > nested[starts], np.maximum(1 - probabilities, _LEAST_FREE), free
    )
    return np.maximum(chances, 1e-12)


def factor_matrix(labels: Sequence[MentionLabel]) -> Singles:
    """Labels × factors."""
    columns = [[True] * len(labels)]
    for part in zip(*labels, strict=True):
        names = list(dict.fromkeys(part))
        columns += [[value == name for value in part] for name in names if len(names) > 1]
    return np.array(columns, np.float32).T


@dataclass(frozen=True, eq=False)
class SpanModel:
    labels: tuple[MentionLabel, ...]
    limits: Limits
    nested: bool
    of_units: FeatureTable
    of_spans: FeatureTable
    bias: Singles

    def __post_init__(self) -> None:
        width = self.factors.shape[1]
        if (self.of_units.width, self.of_spans.width, self.bias.shape) != (
            3 * width,
            width,
            (len(self.labels),),
        ):
            raise ValueError("the weights do not fit the labels")

    @cached_property
    def factors(self) -> Singles:
        return factor_matrix(self.labels)

    def promising(self, reader: Reader, candidates: Candidates, unit_sums: Singles) -> Candidates:
        """The candidates that are worth scoring as a whole."""
        sums = candidates.factor_sums(unit_sums[candidates.units])
        kept = (self.factors @ sums.T).max(axis=0) > _UNPROMISING
        if reader.hints is not None:
            kept |= reader.hints.spans.find(candidates.spans) >= 0
        return candidates.take(kept)

    def scores(self, reader: Reader, candidates: Candidates, unit_sums: Singles) -> Singles:
        """Labels × spans: what the weights add to the prior."""
        own = self.of_spans.sums(reader.span_codes(candidates, self.nested))
        sums = candidates.factor_sums(unit_sums[candidates.units]) + own
        scores: Singles = self.factors @ sums.T + self.bias[:, None]
        return scores

    def reasons(self, evidence: Evidence, spans: Spans, labels: Integers) -> list[str]:
        """For each span, the kind of evidence about it as a whole that speaks most for its label."""
        kinds = evidence.span_templates(*spans)
        parts = self.of_spans.parts(code_matrix(list(chain(*kinds.values()))))
        votes = np.einsum("tsf,sf->ts", parts, self.factors[labels])
        firsts = np.cumsum([0, *map(len, kinds.values())])[:-1]
        names = list(kinds)
        return [names[kind] for kind in np.add.reduceat(votes, firsts).argmax(axis=0).tolist()]
