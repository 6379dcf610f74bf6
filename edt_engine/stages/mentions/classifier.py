"""The RRM and MaxEnt mention detectors of Florian et al. (2004), with their four groups of features."""

import json
from collections.abc import Mapping, Sequence
from functools import lru_cache, partial
from pathlib import Path
from typing import Any, ClassVar

import numpy as np

from edt_engine.errors import InputError
from edt_engine.plain_yaml import read_text
from edt_engine.progress import Progress
from edt_engine.stages import Example, Files, Setting
from edt_engine.stages.mentions.name_list import NameList, matches
from edt_engine.stages.mentions.sequence_tagger import SequenceTagger
from edt_engine.stages.positions import Columns, Positions
from edt_engine.stages.word_classes import class_of, plain, stems
from edt_engine.statistical.classifiers import train_maxent, train_rrm
from edt_engine.statistical.history import HistoryTagger, train_history_tagger
from edt_engine.statistical.keys import Integers, Keys, joined, keys_of

GROUPS = ("surface", "nlp", "gazetteers", "streams")
_SHARED = {"features": list(GROUPS), "gazetteers": []}  # the latter are files with a name on each line
# RRM's scores lie between about -1 and 1. This stretches them before the soft-max.
_RRM_SHARPNESS = 2.5

_class_of = lru_cache(maxsize=1 << 16)(class_of)


class ClassifierTagger(SequenceTagger):
    decoder = HistoryTagger
    marks_ends = False

    def __init__(self, name: str, options: Mapping[str, Any], setting: Setting) -> None:
        super().__init__(name, options, setting)
        self.groups = options["features"]
        if not self.groups or not all(group in GROUPS for group in self.groups):
            raise InputError(
                "`features` of {name} must list some of: {known}.", name=name, known=", ".join(GROUPS)
            )
        self.gazetteers: dict[str, NameList] = {}

    @property
    def keeps_names(self) -> bool:
        return "gazetteers" in self.groups

    def reads(self, stream: str) -> bool:
        return "streams" in self.groups

    def train(self, examples: Sequence[Example], progress: Progress) -> None:
        for name in self.options["gazetteers"]:
            text = self.setting.language.normalise(read_text((self.setting.folder or Path()) / str(name)))
            entries = ("".join(map(plain, line.split())) for line in text.splitlines())
            self.gazetteers[str(name)] = NameList(dict.fromkeys(filter(None, entries), "listed"))
        super().train(examples, progress)

    def save(self) -> Files:
        entries = {name: list(gazetteer.labels) for name, gazetteer in self.gazetteers.items()}
        return {**super().save(), "gazetteers.json": json.dumps(entries, ensure_ascii=False).encode("utf-8")}

    def load(self, files: Files) -> None:
        super().load(files)
        for name, entries in json.loads(files["gazetteers.json"]).items():
            self.gazetteers[name] = NameList(dict.fromkeys(map(str, entries), "listed"))

    def columns(self, positions: Positions, names: NameList) -> Columns:
        columns: Columns = {}
        if "surface" in self.groups:
            columns |= self._surface(positions)
        if "nlp" in self.groups:
            columns |= self._nlp(positions)
        if "gazetteers" in self.groups:
            columns |= self._gazetteers(positions, names)
        return columns

    def _surface(self, positions: Positions) -> Columns:
        if self.setting.language.spaced:
            return positions.local_columns("word") | positions.spelling_columns()
        return positions.local_columns("character") | positions.window("shape", positions.kinds, (-1, 0, 1))

    def _nlp(self, positions: Positions) -> Columns:
        language = self.setting.language
        if not language.spaced:
            return positions.word_columns(positions.draft.words)
        roots = keys_of(next(iter(stems(language.code, form)), form) for form in positions.forms)
        tags = keys_of(unit.pos or "none" for unit in positions.units)
        # A clitic's host is the longest piece of the written word.
        written = np.cumsum(positions.after_space | (positions.kinds != np.roll(positions.kinds, 1)))
        order = np.lexsort((np.array([-len(form) for form in positions.forms]), written))
        hosts = order[np.searchsorted(written[order], written)]
        return {
            **positions.window("stem", roots, -2, -1, 0, 1, 2),
            **positions.window("POS", tags, -1, 0, 1),
            "host of the clitic": np.where(hosts != np.arange(len(hosts)), roots[hosts], np.uint64(0)),
        }

    def _gazetteers(self, positions: Positions, names: NameList) -> Columns:
        code = self.setting.language.code
        if self.setting.language.spaced:
            classes = keys_of(_class_of(code, "word", form) for form in positions.forms)
        else:
            classes = positions.marks(
                (*positions.locate(*word[:2]), _class_of(code, "word", plain(positions.draft.string(word))))
                for word in positions.draft.words
            )
        name_parts = keys_of(
            _class_of(code, "name", form) + _class_of(code, "sound", form) for form in positions.forms
        )
        # The paper's "gap": a word's class in the lexicon, or else its shape.
        gap = np.where(classes != 0, classes, joined(name_parts, positions.kinds))
        columns = {
            **positions.window("list of names", positions.marks(matches(positions, names)), -1, 0, 1),
            **positions.window("word class", gap, -1, 0, 1, (-1, 0), (0, 1)),
            **positions.window("part of a name", name_parts, -1, 0, 1, (-1, 0, 1)),
        }
        for name, gazetteer in self.gazetteers.items():
            columns[f"gazetteer {name}"] = positions.marks(matches(positions, gazetteer))
        return columns


class RrmTagger(ClassifierTagger):
    defaults: ClassVar[Mapping[str, Any]] = {**_SHARED, "l2": 1.0, "iterations": 10}

    def fit(self, features: Keys, tags: Integers, lengths: Integers, progress: Progress) -> HistoryTagger:
        l2, iterations = self.options["l2"], self.options["iterations"]
        fit = partial(
            train_rrm, label_count=self.tagset.size, l2=l2, iterations=iterations, progress=progress
        )
        return train_history_tagger(features, tags, lengths, fit, _RRM_SHARPNESS)


class MaxentTagger(ClassifierTagger):
    defaults: ClassVar[Mapping[str, Any]] = {**_SHARED, "l2": 0.2, "iterations": 50}

    def fit(self, features: Keys, tags: Integers, lengths: Integers, progress: Progress) -> HistoryTagger:
        l2, iterations = self.options["l2"], self.options["iterations"]
        fit = partial(
            train_maxent, label_count=self.tagset.size, l2=l2, iterations=iterations, progress=progress
        )
        return train_history_tagger(features, tags, lengths, fit)
