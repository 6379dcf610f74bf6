"""The CRF word segmenter and POS tagger of Mao et al. (2008)."""

import json
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any, ClassVar

import numpy as np

from edt_engine.document import Layer
from edt_engine.progress import Progress
from edt_engine.stages import Draft, Example, Files, Phase, Stage, pack_arrays, unpack_arrays, with_tags
from edt_engine.stages.positions import PUNCTUATION, Columns, Positions
from edt_engine.stages.words.boundaries import OPENS_WORD, TAGS, boundary_tags, recut
from edt_engine.statistical.crf import Crf, train_crf
from edt_engine.statistical.keys import joined, key_matrix, key_of, keys_of
from edt_engine.statistical.prior import trust

_POS_FOLDS = 10


class CrfSegmenter(Stage):
    phase = Phase.WORDS
    defaults: ClassVar[Mapping[str, Any]] = {
        "base_words": True,  # read the words that came before: the language's own, or the base model's
        "l2": 0.3,
        "iterations": 100,
    }
    crf: Crf | None = None
    word_count = 0

    def train(self, examples: Sequence[Example], progress: Progress) -> None:
        features, tags, lengths = [], [], []
        for example in examples:
            positions = Positions.of_characters(example.draft, example.reviewed_sentences(Layer.WORDS))
            if len(positions) and example.gold.document.tokens:
                features.append(key_matrix(self._columns(positions)))
                tags.append(boundary_tags(positions, example.gold.document.tokens))
                lengths.append(positions.lengths)
        if features:
            self.word_count = int(OPENS_WORD[np.concatenate(tags)].sum())
            arrays = np.concatenate(features), np.concatenate(tags), np.concatenate(lengths)
            l2, iterations = self.options["l2"], self.options["iterations"]
            self.crf = train_crf(*arrays, TAGS.size, l2=l2, iterations=iterations, progress=progress)

    def apply(self, draft: Draft) -> None:
        if self.crf is None or not (positions := Positions.of_characters(draft, draft.sentences)):
            return
        bias = np.where(positions.after_space[:, None], TAGS.grammar.first, 0.0)
        if self.options["base_words"]:
            bias[np.arange(len(positions)), boundary_tags(positions, draft.tokens)] += trust(self.word_count)
        tags, _ = self.crf.decode(key_matrix(self._columns(positions)), positions.lengths, TAGS.grammar, bias)
        draft.tokens = recut(positions, OPENS_WORD[tags])

    def save(self) -> Files:
        if self.crf is None:
            return {}
        return {"weights.npz": pack_arrays(**self.crf.to_arrays(), word_count=np.array(self.word_count))}

    def load(self, files: Files) -> None:
        if files:
            arrays = unpack_arrays(files["weights.npz"])
            self.crf, self.word_count = Crf.from_arrays(arrays), abs(int(arrays["word_count"]))
            if self.crf.weights.label_count != TAGS.size:
                raise ValueError("the weights do not fit the tags")

    def _columns(self, positions: Positions) -> Columns:
        columns = {
            **positions.local_columns("character"),
            "punctuation": (positions.kinds == key_of(PUNCTUATION)).astype(np.uint64) + np.uint64(1),
            **positions.window("shape", positions.kinds, (-1, 0, 1)),
            **positions.window("space", positions.after_space.astype(np.uint64), (0, 1)),
        }
        if self.options["base_words"]:
            words = positions.draft.tokens
            sorts = positions.marks(
                (*positions.locate(start, end), f"{pos} {min(end - start, 5)}") for start, end, pos in words
            )
            columns |= positions.word_columns(words)
            columns |= positions.window("POS and length", sorts, 0, (-1, 0), (0, 1))
            # How another standard cuts a word shows in its kind and one character: a surname, a suffix.
            for at, character in ((-1, 0), (0, -1), (0, 0), (0, 1)):
                pair = positions.near(sorts, at), positions.near(positions.keys, character)
                columns[f"POS and length at {at} with character {character}"] = joined(*pair)
        return columns


class CrfPosTagger(Stage):
    phase = Phase.WORDS
    defaults: ClassVar[Mapping[str, Any]] = {"base_tags": True, "l2": 0.1, "iterations": 60}
    crf: Crf | None = None
    tags: Sequence[str] = ()
    lexicon: Mapping[str, Sequence[str]] = {}  # each word's tags, the commonest first
    word_count = 0

    def train(self, examples: Sequence[Example], progress: Progress) -> None:
        rows, golds = [], []
        for example in examples:
            tagged = [token for token in example.gold.document.tokens or () if token.pos]
            for sentence in example.reviewed_sentences(Layer.POS):
                if positions := Positions(example.draft, tagged, [sentence]):
                    golds.append([unit.pos or "" for unit in positions.units])
                    positions.units = with_tags(positions.units, example.draft.tokens)
                    rows.append(positions)
        if not rows:
            return
        folds: list[Counter[tuple[str, str]]] = [Counter() for _ in range(_POS_FOLDS)]
        for index, (positions, gold) in enumerate(zip(rows, golds, strict=True)):
            folds[index * _POS_FOLDS // len(rows)].update(zip(positions.forms, gold, strict=True))
        total = sum(folds, Counter[tuple[str, str]]())
        # A sentence is read with the other folds' lexicon, so that training meets new words too.
        lexicons = [_lexicon(total - fold) for fold in folds]
        self.lexicon, self.tags, self.word_count = (
            _lexicon(total),
            sorted({t for _, t in total}),
            total.total(),
        )
        features = [
            key_matrix(self._columns(positions, lexicons[index * _POS_FOLDS // len(rows)]))
            for index, positions in enumerate(rows)
        ]
        numbers = {tag: number for number, tag in enumerate(self.tags)}
        self.crf = train_crf(
            np.concatenate(features),
            np.array([numbers[tag] for gold in golds for tag in gold]),
            np.array([len(gold) for gold in golds]),
            len(self.tags),
            l2=self.options["l2"],
            iterations=self.options["iterations"],
            progress=progress,
        )

    def apply(self, draft: Draft) -> None:
        if self.crf is None or not (positions := Positions(draft, draft.tokens, draft.sentences)):
            return
        before = keys_of(unit.pos or "" for unit in positions.units)
        bias = (before[:, None] == keys_of(self.tags)) * trust(self.word_count) * self.options["base_tags"]
        features = key_matrix(self._columns(positions, self.lexicon))
        tags, _ = self.crf.decode(features, positions.lengths, bias=bias)
        draft.tokens = [
            unit._replace(pos=self.tags[tag])
            for unit, tag in zip(positions.units, tags.tolist(), strict=True)
        ]

    def save(self) -> Files:
        if self.crf is None:
            return {}
        facts = {"tags": self.tags, "word_count": self.word_count, "lexicon": self.lexicon}
        return {
            "weights.npz": pack_arrays(**self.crf.to_arrays()),
            "lexicon.json": json.dumps(facts, ensure_ascii=False).encode("utf-8", "surrogatepass"),
        }

    def load(self, files: Files) -> None:
        if files:
            self.crf, facts = (
                Crf.from_arrays(unpack_arrays(files["weights.npz"])),
                json.loads(files["lexicon.json"]),
            )
            self.tags, self.word_count = list(map(str, facts["tags"])), abs(int(facts["word_count"]))
            self.lexicon = {word: list(map(str, tags)) for word, tags in facts["lexicon"].items()}
            if self.crf.weights.label_count != len(self.tags):
                raise ValueError("the weights do not fit the tags")

    def _columns(self, positions: Positions, lexicon: Mapping[str, Sequence[str]]) -> Columns:
        known = [lexicon.get(form, ()) for form in positions.forms]
        columns = {
            **positions.local_columns("word"),
            **positions.spelling_columns(),
            "ambiguous": keys_of("yes" if len(tags) > 1 else "" for tags in known),
            **positions.window("commonest POS", keys_of(tags[0] if tags else "" for tags in known), -1, 0, 1),
        }
        if self.options["base_tags"]:
            columns |= positions.window("POS", keys_of(unit.pos or "" for unit in positions.units), -1, 0, 1)
        return columns


def _lexicon(counts: Counter[tuple[str, str]]) -> dict[str, list[str]]:
    lexicon: dict[str, list[str]] = {}
    for (word, tag), _ in counts.most_common():
        lexicon.setdefault(word, []).append(tag)
    return lexicon
