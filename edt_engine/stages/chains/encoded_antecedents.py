"""The antecedent ranker, which also reads where a pretrained encoder places each mention.

The vectors are cut down to the main axes along which the training mentions differ. Each axis, as low,
middle or high, is a feature like any other, so the ranker's hidden layer can combine it with the rest.
"""

from collections.abc import Mapping, Sequence
from typing import Any, ClassVar, NamedTuple

import numpy as np

from edt_engine.document import Layer
from edt_engine.progress import Progress
from edt_engine.stages import Draft, Example, Files, pack_arrays, unpack_arrays
from edt_engine.stages.chains.antecedent_pairs import SAME, Pairs
from edt_engine.stages.chains.antecedents import AntecedentRanker
from edt_engine.stages.mentions.evidence import Template
from edt_engine.stages.mentions.span_features import evidence_in
from edt_engine.stages.unit_vectors import ENCODER_OPTIONS, VectorSource
from edt_engine.statistical.feature_table import Singles, code_matrix
from edt_engine.statistical.keys import ranges
from edt_engine.statistical.ranker import Choices

_AXES, _PAIRED_AXES = 24, 12
_SAMPLE = 6000  # mentions from which the axes are found
# It keeps these features apart from those that have the same place in the ranker's own list.
_OURS = np.array(1 << 40)


class _Axes(NamedTuple):
    centre: Singles
    directions: Singles  # scaled, so that mentions have a spread of 1 along each


class EncodedRanker(AntecedentRanker):
    defaults: ClassVar[Mapping[str, Any]] = {**AntecedentRanker.defaults, **ENCODER_OPTIONS}

    _source: VectorSource
    _axes: _Axes | None = None

    def train(self, examples: Sequence[Example], progress: Progress) -> None:
        self._source = VectorSource.named_by(self.options, self.setting)
        drafts = [d for d, gold in examples if gold.reviewed(Layer.CHAINS) and d.mentions and d.tokens]
        if drafts:
            step = 1 + sum(len(draft.mentions) for draft in drafts) // _SAMPLE
            self._axes = _main_axes(np.vstack([self._vectors(draft)[::step].copy() for draft in drafts]))
        super().train(examples, progress)
        if self._ranker is None:
            self._axes = None

    def save(self) -> Files:
        if self._axes is None:
            return {}
        return {**super().save(), **self._source.to_files(), "axes.npz": pack_arrays(**self._axes._asdict())}

    def load(self, files: Files) -> None:
        super().load(files)
        if files:
            self._source = VectorSource.from_files(files)
            self._axes = _Axes(**unpack_arrays(files["axes.npz"]))
            if self._axes.directions.shape != (*self._axes.centre.shape, _AXES):
                raise ValueError("the axes do not fit together")

    def _choices(self, draft: Draft) -> tuple[Pairs, Choices]:
        pairs, choices = super()._choices(draft)
        if self._axes is None:
            return pairs, choices
        places = (self._vectors(draft) - self._axes.centre) @ self._axes.directions
        codes = code_matrix([(*template, _OURS) for template in _templates(pairs, places)])
        return pairs, choices._replace(pair_codes=np.vstack([choices.pair_codes, codes]))

    def _vectors(self, draft: Draft) -> Singles:
        """The mean over each mention. One without text, such as a dropped pronoun, borrows the next unit."""
        units = evidence_in(draft).units
        starts, ends, _ = units.locate(0, (mention.span for mention in draft.mentions))
        starts = np.minimum(starts, units.count - 1)
        sizes = np.maximum(ends - starts, 1)
        vectors = self._source.vectors([draft], units).of(ranges(starts, sizes))
        means: Singles = np.add.reduceat(vectors, np.cumsum(sizes) - sizes) / sizes[:, None].astype(
            np.float32
        )
        return means


def _main_axes(sample: Singles) -> _Axes:
    """Principal components. Where the sample has too few, the last directions are zero."""
    centre, spread = sample.mean(axis=0), sample.std(axis=0) + 1e-3
    standard = (sample - centre) / spread
    variances, axes = np.linalg.eigh(standard.T @ standard / len(sample))
    kept = np.flatnonzero(variances > 1e-2)[::-1][:_AXES]
    directions = np.zeros((len(centre), _AXES), np.float32)
    directions[:, : len(kept)] = axes[:, kept] / np.sqrt(variances[kept]) / spread[:, None]
    return _Axes(centre, directions)


def _templates(pairs: Pairs, places: Singles) -> list[Template]:
    profiles, i, j = pairs.profiles, pairs.earlier, pairs.later
    kind, same = profiles.kind[j], pairs.relation == SAME
    kinds = profiles.kind[i] * 3 + kind
    bands = np.digitize(places, (-0.5, 0.5)).astype(np.uint8).T
    bearings = places / (np.linalg.norm(places, axis=1, keepdims=True) + 1e-9)
    likeness = (6 * (np.einsum("ij,ij->i", bearings[i], bearings[j]) + 1)).astype(np.intp)
    return [
        (kinds, pairs.relation, likeness),
        (kinds, profiles.type[j], same, likeness),
        (profiles.role[j], kinds, same, likeness),
        *((kind, same, band[j]) for band in bands),
        *((kind, band[i]) for band in bands),
        *((kind, band[i], band[j]) for band in bands[:_PAIRED_AXES]),
    ]
