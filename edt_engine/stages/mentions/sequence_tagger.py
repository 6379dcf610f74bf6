"""What the CRF, RRM and MaxEnt taggers share: from mentions to tags for training, and back.

Nested mentions take two models. One finds the outermost mentions in a sentence; the other reads the inside
of a mention, and is applied again to what it finds there.
"""

import json
from abc import abstractmethod
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, ClassVar, NamedTuple

import numpy as np

from edt_engine.document import Mention, Span, SpanSet, Step
from edt_engine.errors import InputError
from edt_engine.progress import Progress, part_of
from edt_engine.stages import Draft, Example, Files, Input, Phase, Setting, Stage, pack_arrays, unpack_arrays
from edt_engine.stages.mentions.name_list import NameList, Names, count_names
from edt_engine.stages.positions import Columns, Positions
from edt_engine.statistical.crf import Crf
from edt_engine.statistical.history import HistoryTagger
from edt_engine.statistical.keys import Floats, Integers, Keys, joined, key_matrix, key_of, ranges
from edt_engine.statistical.lattice import blocks
from edt_engine.statistical.prior import trust
from edt_engine.statistical.tagsets import OUTSIDE, Chunk, Tagset

Decoder = Crf | HistoryTagger

# Parts of the training documents, each of which is matched against the names of the other parts.
_NAME_FOLDS = 5
_DEEPEST = 8
_BLOCK = 8000  # positions decoded at once, which bounds the memory that a long document needs


class Label(NamedTuple):
    type: str | None
    level: str | None
    generic: bool

    @classmethod
    def of(cls, mention: Mention) -> "Label":
        return cls(mention.type, mention.level, mention.generic)

    def __str__(self) -> str:
        return " ".join(filter(None, (self.type, self.level, "generic" * self.generic))) or "a mention"


class _Batch(NamedTuple):
    features: Keys
    tags: Integers
    lengths: Integers


class SequenceTagger(Stage):
    """Learns from reviewed sentences only. A subclass gives the features and the learner."""

    phase = Phase.MENTIONS
    decoder: ClassVar[type[Decoder]]
    marks_ends: ClassVar[bool]  # BIOE, or else IOB2

    def __init__(self, name: str, options: Mapping[str, Any], setting: Setting) -> None:
        super().__init__(name, options, setting)
        self.labels: list[Label] = []
        self.models: list[Decoder] = []  # for sentences, then for the inside of mentions
        self.names = NameList({})
        self.merged_affixes: list[str] = []
        self.needed_streams: list[str] = []
        self.mention_count = 0

    @abstractmethod
    def columns(self, positions: Positions, names: NameList) -> Columns:
        """The features, but for streams. `names` lists the mentions of other training documents."""

    @abstractmethod
    def fit(self, features: Keys, tags: Integers, lengths: Integers, progress: Progress) -> Decoder: ...

    @abstractmethod
    def reads(self, stream: str) -> bool: ...

    @property
    def keeps_names(self) -> bool:
        return True

    def label_of(self, mention: Mention) -> Label:
        return Label.of(mention)

    @property
    def input(self) -> Input:
        return Input.HELD_OUT

    @property
    def tagset(self) -> Tagset:
        return Tagset(len(self.labels), self.marks_ends)

    def train(self, examples: Sequence[Example], progress: Progress) -> None:
        examples = [example for example in examples if example.reviewed_sentences()]
        self._learn_affixes(examples)
        rows = [
            (example, self._positions(example.draft, example.reviewed_sentences())) for example in examples
        ]
        rows = [(example, positions) for example, positions in rows if len(positions)]
        golds = [self._spans(positions, example.gold.mentions) for example, positions in rows]
        self.labels = sorted({label for gold in golds for label in gold.values()}, key=repr)
        if not self.labels:
            return
        self.mention_count = sum(map(len, golds))
        everywhere = set.intersection(*(set(example.draft.streams) for example, _ in rows))
        self.needed_streams = sorted(filter(self.reads, everywhere))
        lists = self._learn_names([positions for _, positions in rows], golds)
        tables = [
            self._columns(positions, lists[index % _NAME_FOLDS]) | self._coverage_columns(example, positions)
            for index, (example, positions) in enumerate(rows)
        ]
        # A stream that only some documents bring leaves its columns empty in the others.
        names = dict.fromkeys(name for table in tables for name in table)
        levels: list[list[_Batch]] = [[], []]
        for (_, positions), table, gold in zip(rows, tables, golds, strict=True):
            blank = np.zeros(len(positions), np.uint64)
            features = key_matrix({name: table.get(name, blank) for name in names})
            for depth, batch in enumerate(self._batches(positions, features, gold)):
                levels[min(depth, 1)].append(batch)
        if not any(batch.tags.any() for batch in levels[1]):
            del levels[1]
        edges = (0, 0.8, 1) if len(levels) == 2 else (0, 1)
        for depth, batches in enumerate(levels):
            features, tags, lengths = (np.concatenate(part) for part in zip(*batches, strict=True))
            self.models.append(
                self.fit(features, tags, lengths, part_of(progress, *edges[depth : depth + 2]))
            )

    def apply(self, draft: Draft) -> None:
        if not self.models:
            return
        if missing := [name for name in self.needed_streams if name not in draft.streams]:
            raise InputError(
                "the model was trained with another system's output, as the stream {stream!r}, and "
                "this text comes without it. Give that system's output for this text too.",
                stream=missing[0],
            )
        positions = self._positions(draft, draft.sentences)
        found = list(self._find(positions)) if len(positions) else []
        # What the reviewed text never showed cannot be found here, so the base has the say on it.
        known = {label[:2] for label in self.labels}
        spans = {mention.span for mention in found}
        taken = SpanSet(() if self.setting.scheme.nested else spans)
        draft.mentions = found + [
            mention
            for mention in draft.mentions
            if (mention.type, mention.level) not in known
            and mention.span not in spans
            and not taken.overlaps(*mention.span)
        ]

    def save(self) -> Files:
        facts = {
            "labels": self.labels,
            "mention_count": self.mention_count,
            "merged_affixes": self.merged_affixes,
            "needed_streams": self.needed_streams,
            "names": self.names.labels,
        }
        return {
            "tagger.json": json.dumps(facts, ensure_ascii=False, indent=0).encode("utf-8", "surrogatepass"),
            **{f"depth-{n}.npz": pack_arrays(**model.to_arrays()) for n, model in enumerate(self.models)},
        }

    def load(self, files: Files) -> None:
        facts = json.loads(files["tagger.json"])
        self.labels = [
            Label(type and str(type), level and str(level), bool(generic))
            for type, level, generic in facts["labels"]
        ]
        self.mention_count = abs(int(facts["mention_count"]))
        self.merged_affixes = list(map(str, facts["merged_affixes"]))
        self.needed_streams = list(map(str, facts["needed_streams"]))
        self.names = NameList({name: str(label) for name, label in facts["names"].items()})
        depths = range(bool(self.labels) + ("depth-1.npz" in files))
        self.models = [self.decoder.from_arrays(unpack_arrays(files[f"depth-{n}.npz"])) for n in depths]
        if any(model.weights.label_count != self.tagset.size for model in self.models):
            raise ValueError("the weights do not fit the labels")

    def _learn_affixes(self, examples: Sequence[Example]) -> None:
        if self.setting.language.code == "ar":
            from edt_engine.languages.ar_affixes import affixes_to_merge

            self.merged_affixes = affixes_to_merge(
                replace(gold.document, tokens=draft.words, mentions=gold.mentions) for draft, gold in examples
            )

    def _learn_names(
        self, rows: Sequence[Positions], golds: Sequence[Mapping[Span, Label]]
    ) -> list[NameList]:
        """Keep the names, and return each fold's list. One that held a text's own would never be wrong."""
        folds: list[Names] = [Counter() for _ in range(_NAME_FOLDS)]
        for index, (positions, gold) in enumerate(zip(rows, golds, strict=True) if self.keeps_names else ()):
            spans = ((*span, str(label)) for span, label in gold.items())
            folds[index % _NAME_FOLDS].update(count_names(positions, spans))
        total: Names = sum(folds, Counter())
        self.names = NameList.by_majority(total)
        return [NameList.by_majority(total - fold) for fold in folds]

    def _positions(self, draft: Draft, sentences: Sequence[Span]) -> Positions:
        if not draft.language.spaced:
            return Positions.of_characters(draft, sentences)
        if self.merged_affixes:
            from edt_engine.languages.ar_affixes import remerge

            return Positions(draft, remerge(draft.text, draft.words, self.merged_affixes), sentences)
        return Positions(draft, draft.words, sentences)

    def _spans(self, positions: Positions, mentions: Iterable[Mention]) -> dict[Span, Label]:
        located = ((positions.locate(*mention.span), mention) for mention in mentions)
        return {span: self.label_of(mention) for span, mention in located if span[0] < span[1]}

    def _columns(self, positions: Positions, names: NameList) -> Columns:
        columns = {"label frequency": np.ones(len(positions), np.uint64), **self.columns(positions, names)}
        for name, mentions in sorted(positions.draft.streams.items()):
            if self.reads(name):
                columns |= positions.stream_columns(name, mentions)
        return columns

    def _coverage_columns(self, example: Example, positions: Positions) -> Columns:
        """Features that only a corpus with fewer labels has. They take the blame for what it leaves out."""
        lacking = [label for label in self.labels if not example.gold.review.coverage.includes(*label[:2])]
        if not lacking:
            return {}
        corpus = np.full(len(positions), key_of(repr(lacking)), np.uint64)
        return {"corpus": corpus, "unit in corpus": joined(corpus, positions.keys)}

    def _batches(self, positions: Positions, features: Keys, gold: Mapping[Span, Label]) -> Iterator[_Batch]:
        """The tags of the sentences, then those inside their mentions, and so on inwards."""
        numbers = {label: number for number, label in enumerate(self.labels)}
        layers = _layers((*span, numbers[label]) for span, label in gold.items())
        tags = [self.tagset.tags(layer, len(positions)) for layer in (*layers, [])]
        yield _Batch(features, tags[0], positions.lengths)
        for depth, layer in enumerate(layers if self.setting.scheme.nested else ()):
            if parents := _roomy(layer):
                rows, lengths, columns = _inside(positions, parents)
                yield _Batch(np.hstack([features[rows], key_matrix(columns)]), tags[depth + 1][rows], lengths)

    def _find(self, positions: Positions) -> Iterator[Mention]:
        columns = self._columns(positions, self.names)
        whole, tagset = key_matrix(columns), self.tagset
        features, names, rows, lengths = whole, list(columns), np.arange(len(positions)), positions.lengths
        base = self._base_layers(positions)
        parents: list[Chunk] = []
        for depth in range(_DEEPEST):
            model = self.models[min(depth, 1)]
            bias = self._bias(base[depth] if depth < len(base) else [], len(positions))[rows]
            decoded = (
                model.decode(features[block], part, tagset.grammar, bias[block])
                for block, part in blocks(lengths, _BLOCK)
            )
            tags, marginals = map(np.concatenate, zip(*decoded, strict=True))
            chunks, layer, outer = tagset.chunks(tags), [], {parent[:2] for parent in parents}
            confidences = tagset.confidences(chunks, tags, marginals)
            reasons = _reasons(model, features, tags, [chunk[0] for chunk in chunks], names)
            for (first, last, number), confidence, reason in zip(chunks, confidences, reasons, strict=True):
                start, end, label = int(rows[first]), int(rows[last - 1]) + 1, self.labels[number]
                if (start, end) not in outer:
                    layer.append((start, end, number))
                    step = Step(self.name, f"tagged as {label}; weightiest: {reason}", round(confidence, 3))
                    yield Mention(
                        positions.starts[start],
                        positions.ends[end - 1],
                        label.type,
                        label.level,
                        generic=label.generic,
                        confidence=step.confidence,
                        suggested=True,
                        trace=(step,),
                    )
            parents = _roomy(layer)
            if len(self.models) == 1 or not parents:
                return
            rows, lengths, around = _inside(positions, parents)
            features, names = np.hstack([whole[rows], key_matrix(around)]), [*columns, *around]

    def _base_layers(self, positions: Positions) -> list[list[Chunk]]:
        numbers = {label: number for number, label in enumerate(self.labels)}
        fitted = map(self.setting.scheme.fit, positions.draft.streams.get("base", ()))
        spans = self._spans(positions, filter(None, fitted))
        return _layers((*span, numbers[label]) for span, label in spans.items() if label in numbers)

    def _bias(self, base: Sequence[Chunk], size: int) -> Floats:
        """A lean towards the base's tags, for as long as too little is reviewed to learn their worth."""
        bias = np.zeros((size, self.tagset.size))
        if self.setting.has_base and self.reads("base"):
            bias[np.arange(size), self.tagset.tags(base, size)] = trust(self.mention_count)
        return bias


def _layers(chunks: Iterable[Chunk]) -> list[list[Chunk]]:
    """The outermost chunks, those directly inside them, and so on. Of two that cross, the later is lost."""
    layers: list[list[Chunk]] = []
    open_ends: list[int] = []
    for chunk in sorted(chunks, key=lambda chunk: (chunk[0], -chunk[1])):
        while open_ends and open_ends[-1] <= chunk[0]:
            open_ends.pop()
        if len(open_ends) < _DEEPEST and (not open_ends or chunk[1] <= open_ends[-1]):
            if len(layers) == len(open_ends):
                layers.append([])
            layers[len(open_ends)].append(chunk)
            open_ends.append(chunk[1])
    return layers


def _roomy(chunks: Iterable[Chunk]) -> list[Chunk]:
    return [chunk for chunk in chunks if chunk[1] - chunk[0] > 1]


def _inside(positions: Positions, parents: Sequence[Chunk]) -> tuple[Integers, Integers, Columns]:
    """The positions in some mentions, as sequences, and what each knows of the mention around it."""
    starts, ends, labels = np.array(parents).T
    lengths = ends - starts
    rows = ranges(starts, lengths)
    before, after = rows - np.repeat(starts, lengths), np.repeat(ends, lengths) - rows - 1
    place = joined(before.clip(max=2), after.clip(max=2))
    columns = {
        "place in the outer mention": joined(place, np.repeat(labels, lengths)),
        "unit and its place in the outer mention": joined(place, positions.keys[rows]),
        "start of the outer mention": joined(place, np.repeat(positions.keys[starts], lengths)),
        "end of the outer mention": joined(place, np.repeat(positions.keys[ends - 1], lengths)),
    }
    return rows, lengths, columns


def _reasons(model: Decoder, features: Keys, tags: Integers, at: list[int], names: list[str]) -> list[str]:
    """For each of some positions, the two features that most favour its tag over none."""
    scores = model.weights.scores(features[at].reshape(-1, 1))
    gains = scores[np.arange(len(scores)), np.repeat(tags[at], len(names))] - scores[:, OUTSIDE]
    best = np.argsort(-gains.reshape(-1, len(names)), kind="stable")[:, :2]
    return [", ".join(names[column] for column in row) for row in best.tolist()]
