"""The default recipe's mention detector: the span model as a stage, from nothing or on top of a base."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any, ClassVar

import numpy as np

from edt_engine.document import Layer, Mention, SpanSet, Step
from edt_engine.progress import Progress
from edt_engine.stages import (
    Draft,
    Example,
    Files,
    Phase,
    Setting,
    Stage,
    pack_arrays,
    pack_yaml,
    unpack_arrays,
    unpack_yaml,
)
from edt_engine.stages.draft import NEAR_MISSES, LabelChances
from edt_engine.stages.mentions.base_hints import base_hints, may_be
from edt_engine.stages.mentions.evidence import Evidence
from edt_engine.stages.mentions.span_decoding import Manner, apart, find_spans
from edt_engine.stages.mentions.span_features import evidence_in, evidence_of
from edt_engine.stages.mentions.span_model import Hints, Limits, MentionLabel, Reader, SpanModel, Spans
from edt_engine.stages.mentions.span_training import Marked, Settings, train_span_model
from edt_engine.stages.mentions.units import Units
from edt_engine.stages.option_ranges import check_ranges
from edt_engine.statistical.feature_table import FeatureTable
from edt_engine.statistical.keys import keys_of

_RANGES = {
    **{"epochs": (1, 1000), "rate": (0.001, 1), "dropout": (0, 0.9), "inertia": (0.001, 100)},
    **{"sharpness": (0.1, 2), "shift": (-5, 5), "consistency": (0, 10), "threshold": (0.02, 1)},
    "rarity": (0, 100),
}


class SpanTagger(Stage):
    phase = Phase.MENTIONS
    defaults: ClassVar[Mapping[str, Any]] = {
        **Settings()._asdict(),
        **Manner()._asdict(),
        "threshold": 0.35,  # the least probability of a suggestion
        "least_mentions": 1,  # with fewer in reviewed text, the stage leaves drafts alone
    }

    _model: SpanModel | None = None
    _whole_words = False

    def __init__(self, name: str, options: Mapping[str, Any], setting: Setting) -> None:
        super().__init__(name, options, setting)
        check_ranges(self, _RANGES)

    def train(self, examples: Sequence[Example], progress: Progress) -> None:
        examples = [example for example in examples if example.gold.reviewed(Layer.MENTIONS)]
        drafts = [example.draft for example in examples]
        marked = [
            [m for m in gold.mentions if m.start < m.end and gold.review.covers(Layer.MENTIONS, *m.span)]
            for _, gold in examples
        ]
        if sum(map(len, marked)) < max(1, self.options["least_mentions"]):
            return
        units = Units(drafts, self.setting.language)
        self._whole_words = _keeps_words_whole(units, marked)
        if self._whole_words:
            units = Units(drafts, self.setting.language, whole_words=True)
        labels = self._labels([mention for mentions in marked for mention in mentions], drafts)
        gold = _gold(units, examples, marked, labels)
        if len(gold.spans.starts):
            layers = [*marked, *(draft.mentions for draft in drafts if self.setting.has_base)]
            inner = sum(other.start < one.end for mentions in layers for one, other in pairwise(mentions))
            nested = self.setting.scheme.nested and inner > 0.01 * sum(map(len, layers))
            hints = self._hints(units, drafts, labels)
            self._model = self._learn(drafts, evidence_of(units), labels, gold, hints, nested, progress)

    def apply(self, draft: Draft) -> None:
        if self._model is None or not draft.tokens:
            return
        evidence = evidence_in(draft, whole_words=self._whole_words)
        model, units = self._model_for(draft, self._model, evidence), evidence.units
        reader = Reader(evidence, model.limits, self._hints(units, [draft], model.labels))
        manner = Manner(*(self.options[name] for name in Manner._fields))
        spans, probabilities = find_spans(model, reader, manner)
        labels, best = probabilities.argmax(axis=1), probabilities.max(axis=1).astype(float)
        # A wrong label costs the annotator one edit, and so does a mention that is missing.
        merits = (best + probabilities.sum(axis=1)) / 2
        chosen = apart(spans, merits, self.options["threshold"], nested=model.nested)
        reasons = model.reasons(evidence, spans.take(chosen), labels[chosen])
        reason_for = dict(zip(chosen.tolist(), reasons, strict=True))
        earlier = {mention.span: mention for mention in draft.mentions}
        columns = units.starts[spans.starts], units.ends[spans.ends - 1], labels, best.round(3)
        rows = zip(*(column.tolist() for column in columns), strict=True)
        found: list[Mention] = []
        missed: list[Mention] = []
        for number, (start, end, label, confidence) in enumerate(rows):
            reason, (type, level) = reason_for.get(number), model.labels[label]
            trace = (
                self._trace(earlier.get((start, end)), (type, level), reason, confidence) if reason else ()
            )
            mention = Mention(start, end, type, level, confidence=confidence, suggested=True, trace=trace)
            (found if reason else missed).append(mention)
        draft.mentions = [*found, *_beyond(model, units, draft.mentions, found)]
        draft.streams = {**draft.streams, NEAR_MISSES: missed}
        offsets = np.stack(columns[:2], axis=1).astype(np.int32)
        draft.label_chances = LabelChances(model.labels, offsets, probabilities.astype(np.float16))

    def save(self) -> Files:
        model = self._model
        if model is None:
            return {}
        limits = model.limits
        about = {
            "labels": [[type or "", level or ""] for type, level in model.labels],
            "longest": limits.longest,
            "nested": int(model.nested),
            "whole_words": int(self._whole_words),
        }
        weights = pack_arrays(
            **model.of_units.to_arrays("units"),
            **model.of_spans.to_arrays("spans"),
            bias=model.bias,
            never_first=limits.never_first,
            never_last=limits.never_last,
            never_inside=limits.never_inside,
        )
        return {"model.yaml": pack_yaml(about), "weights.npz": weights}

    def load(self, files: Files) -> None:
        if not files:
            return
        about, arrays = unpack_yaml(files["model.yaml"]), unpack_arrays(files["weights.npz"])
        self._whole_words = bool(int(about["whole_words"]))
        self._model = SpanModel(
            tuple((type or None, level or None) for type, level in about["labels"]),
            Limits(
                int(about["longest"]), arrays["never_first"], arrays["never_last"], arrays["never_inside"]
            ),
            bool(int(about["nested"])),
            FeatureTable.from_arrays(arrays, "units"),
            FeatureTable.from_arrays(arrays, "spans"),
            arrays["bias"].astype(np.float32),
        )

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
        settings = Settings(*(self.options[name] for name in Settings._fields))
        return train_span_model(
            evidence, labels, gold, hints, nested=nested, settings=settings, progress=progress
        )

    def _model_for(self, draft: Draft, model: SpanModel, evidence: Evidence) -> SpanModel:
        """A subclass may add what it knows of this draft."""
        return model

    def _trace(
        self, earlier: Mention | None, label: MentionLabel, reason: str, confidence: float
    ) -> tuple[Step, ...]:
        if earlier is None:
            return (Step(self.name, f"found mainly by {reason}", confidence),)
        same = (earlier.type, earlier.level) == label
        action = "checked against the reviewed text" if same else f"relabelled, mainly by {reason}"
        return (*earlier.trace, Step(self.name, action, confidence))

    def _labels(self, marked: Sequence[Mention], drafts: Sequence[Draft]) -> list[MentionLabel]:
        """Those of the gold and of the base. One that lacks a part counts only if no other fills it in."""
        labels = dict.fromkeys((mention.type, mention.level) for mention in marked)
        if self.setting.has_base:
            labels |= dict.fromkeys((m.type, m.level) for draft in drafts for m in draft.mentions)
        return [one for one in labels if not any(one != other and may_be(one, other) for other in labels)]

    def _hints(self, units: Units, drafts: Sequence[Draft], labels: Sequence[MentionLabel]) -> Hints | None:
        return base_hints(units, drafts, labels, self.setting.scheme) if self.setting.has_base else None


def _beyond(
    model: SpanModel, units: Units, earlier: Sequence[Mention], found: Sequence[Mention]
) -> list[Mention]:
    """Earlier mentions whose edges or label the model cannot judge stay, unless a new one overlaps."""
    if not earlier:
        return []
    _, _, exact = units.locate(0, (mention.span for mention in earlier))
    known = {
        label for label in {(m.type, m.level) for m in earlier} if any(may_be(label, x) for x in model.labels)
    }
    taken = SpanSet(mention.span for mention in found)
    return [
        mention
        for mention, fits in zip(earlier, exact, strict=True)
        if not (fits and (mention.type, mention.level) in known) and not taken.overlaps(*mention.span)
    ]


def _keeps_words_whole(units: Units, marked: Sequence[Sequence[Mention]]) -> bool:
    """Whether the text has clitics, and the annotators take them into the mention with their word."""
    if units.language.code != "ar":
        return False
    letters = units.form["shape"] == keys_of(["letter"])
    attached = np.append(letters & ~units.after_space & (units.near(letters, -1)), False)
    located = [units.locate(number, (m.span for m in mentions)) for number, mentions in enumerate(marked)]
    starts, ends, _ = map(np.concatenate, zip(*located, strict=True))
    return bool(np.mean(attached[starts] | attached[ends]) < 0.02)


def _gold(
    units: Units,
    examples: Sequence[Example],
    marked: Sequence[Sequence[Mention]],
    labels: Sequence[MentionLabel],
) -> Marked:
    stretch = np.zeros(units.count, np.intp)
    found: dict[tuple[int, int], MentionLabel] = {}
    for number, ((_, gold), mentions) in enumerate(zip(examples, marked, strict=True)):
        starts, ends, _ = units.locate(number, gold.reviewed(Layer.MENTIONS))
        for count, (start, end) in enumerate(zip(starts, ends, strict=True), 1):
            stretch[start:end] = count
        starts, ends, _ = units.locate(number, (mention.span for mention in mentions))
        for mention, start, end in zip(mentions, starts.tolist(), ends.tolist(), strict=True):
            if start < end and units.sentence[start] == units.sentence[end - 1]:
                found.setdefault((start, end), (mention.type, mention.level))
    edges = np.flatnonzero((np.diff(units.sentence, prepend=-1) != 0) | (np.diff(stretch, prepend=-1) != 0))
    sentences = Spans(edges, np.append(edges[1:], units.count)).take(stretch[edges] > 0)
    order = sorted(found, key=lambda span: (span[0], -span[1]))
    rows = {label: [may_be(label, other) for other in labels] for label in set(found.values())}
    return Marked(
        sentences,
        Spans(*np.array(order, np.intp).reshape(-1, 2).T),
        np.array([rows[found[span]] for span in order], bool).reshape(-1, len(labels)),
        np.array([[not gold.review.coverage.includes(*label) for label in labels] for _, gold in examples]),
    )
