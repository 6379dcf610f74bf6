"""The span model, together with a head that reads a pretrained encoder's vectors.

The two are trained apart and their scores are averaged. Trained as one, the word features would explain
the training text, and leave the head little to learn.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields
from typing import Any, ClassVar

import numpy as np

from edt_engine.encoder.head import Head, Trainer
from edt_engine.errors import EdtError
from edt_engine.progress import Progress, part_of
from edt_engine.stages import Draft, Files, pack_arrays, unpack_arrays
from edt_engine.stages.mentions.evidence import Evidence
from edt_engine.stages.mentions.span_model import Candidates, Hints, MentionLabel, Reader, SpanModel, Spans
from edt_engine.stages.mentions.span_training import Batch, Marked, deal, regions_of
from edt_engine.stages.mentions.spans import SpanTagger
from edt_engine.stages.unit_vectors import ENCODER_OPTIONS, UnitVectors, VectorSource
from edt_engine.statistical.feature_table import Learner, Singles
from edt_engine.statistical.keys import Integers

ENCODER = "the encoder"  # as a trace names this kind of evidence

_SAMPLE = 4000  # units by which the vectors are standardised


class EncodedSpanTagger(SpanTagger):
    defaults: ClassVar[Mapping[str, Any]] = {
        **SpanTagger.defaults,
        **ENCODER_OPTIONS,
        "shift": 0.3,  # less than for the word features alone, since the head needs no such lift
        "head_share": 0.6,  # of the scores
        "head_size": 128,
        "head_epochs": 6,
        "head_rate": 0.003,
        "head_dropout": 0.2,
    }

    _source: VectorSource
    _head: Head

    def save(self) -> Files:
        files = super().save()
        return files and {
            **files,
            **self._source.to_files(),
            "head.npz": pack_arrays(**self._head.to_arrays()),
        }

    def load(self, files: Files) -> None:
        super().load(files)
        if self._model:
            self._source = VectorSource.from_files(files)
            self._head = Head.from_arrays(unpack_arrays(files["head.npz"]))
            if self._head.outputs != self._model.of_units.width:
                raise ValueError("the head does not fit the labels")

    def _learn(
        self,
        drafts: Sequence[Draft],
        evidence: Evidence,
        labels: Sequence[MentionLabel],
        gold: Marked,
        hints: Hints | None,
        nested: bool,
        progress: Progress,
    ) -> SpanModel:
        if not (0 <= self.options["head_dropout"] < 1 <= self.options["head_size"] <= 1024):
            raise EdtError(
                "In {name}, set `head_dropout` from 0 to below 1, and `head_size` from 1 to 1024.",
                name=self.name,
            )
        self._source = VectorSource.named_by(self.options, self.setting)
        vectors = self._source.vectors(drafts, evidence.units, part_of(progress, 0, 0.5))
        model = super()._learn(drafts, evidence, labels, gold, hints, nested, part_of(progress, 0.5, 0.6))
        reader = Reader(evidence, model.limits, hints)
        self._head = self._trained_head(model, reader, gold, vectors, part_of(progress, 0.6, 1))
        return model

    def _model_for(self, draft: Draft, model: SpanModel, evidence: Evidence) -> SpanModel:
        return _Averaged(
            **{part.name: getattr(model, part.name) for part in fields(model)},
            head=self._head,
            share=self.options["head_share"],
            vectors=self._source.vectors([draft], evidence.units),
        )

    def _trained_head(
        self, model: SpanModel, reader: Reader, gold: Marked, vectors: UnitVectors, progress: Progress
    ) -> Head:
        regions, homes = regions_of(gold, model.nested)
        batches = [Batch(reader, gold, homes, regions, chosen, model.nested) for chosen in deal(regions)]
        featureless = Learner(np.zeros(0, np.uint32), 1, 0, 1)
        for batch in batches:
            batch.prepare(featureless)
        sample = vectors.of(gold.units[:: 1 + len(gold.units) // _SAMPLE])
        head = Head.untrained(sample, self.options["head_size"], model.of_units.width)
        trainer, random = Trainer(head, self.options["head_dropout"]), np.random.default_rng(0)
        order = [n for _ in range(self.options["head_epochs"]) for n in random.permutation(len(batches))]
        for step, number in enumerate(order):
            done = step / len(order)
            progress(done, "learning mentions")
            batch, candidates = batches[number], batches[number].candidates
            of_units, backward = head.forward(
                vectors.of(candidates.units), candidates.lengths, candidates.regions.inner, trainer.dropout
            )
            gradient, _ = batch.gradient(_span_scores(model, candidates, of_units))
            rate = self.options["head_rate"] * min((step + 1) / 10, 1 - done)
            trainer.step(backward(batch.by_unit(gradient.T @ model.factors)), rate)
        # Rounded as in the file, so that the model gives the same output before and after it is saved.
        return Head.from_arrays(head.to_arrays())


@dataclass(frozen=True, eq=False)
class _Averaged(SpanModel):
    """The span model and the head, for one text."""

    head: Head
    share: float
    vectors: UnitVectors
    _favoured: list[Integers] = field(default_factory=list)  # ids of spans that the head is the surer of

    def promising(self, reader: Reader, candidates: Candidates, unit_sums: Singles) -> Candidates:
        """The head finds names of which the word features think nothing."""
        return candidates

    def scores(self, reader: Reader, candidates: Candidates, unit_sums: Singles) -> Singles:
        of_units, _ = self.head.forward(
            self.vectors.of(candidates.units), candidates.lengths, candidates.regions.inner
        )
        own, theirs = _span_scores(self, candidates, of_units), super().scores(reader, candidates, unit_sums)
        self._favoured.append(candidates.spans.ids[own.max(axis=0) > theirs.max(axis=0)])
        return np.float32(self.share) * own + np.float32(1 - self.share) * theirs

    def reasons(self, evidence: Evidence, spans: Spans, labels: Integers) -> list[str]:
        favoured = np.isin(spans.ids, np.concatenate(self._favoured))
        others = super().reasons(evidence, spans, labels)
        return [ENCODER if ours else other for ours, other in zip(favoured, others, strict=True)]


def _span_scores(model: SpanModel, candidates: Candidates, of_units: Singles) -> Singles:
    """Labels × spans."""
    scores: Singles = model.factors @ candidates.factor_sums(of_units).T
    return scores
