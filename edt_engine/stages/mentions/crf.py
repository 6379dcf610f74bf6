"""The CRF name tagger of Mao et al. (2008), with its 0/1 and non-local features."""

from collections.abc import Mapping
from typing import Any, ClassVar

import numpy as np

from edt_engine.document import Mention
from edt_engine.errors import InputError
from edt_engine.progress import Progress
from edt_engine.stages import Setting
from edt_engine.stages.mentions.name_list import NameList, count_names, matches
from edt_engine.stages.mentions.sequence_tagger import Label, SequenceTagger
from edt_engine.stages.positions import Columns, Positions
from edt_engine.statistical.crf import Crf, train_crf
from edt_engine.statistical.keys import Integers, Keys, key_of

_NON_LOCAL = ("none", "NF1", "NF2", "NF3")


class CrfTagger(SequenceTagger):
    decoder = Crf
    marks_ends = True
    defaults: ClassVar[Mapping[str, Any]] = {
        "binary": False,  # find mentions without their labels: the 0/1 tagger
        "non_local": "none",  # what a listed name tells: its edges (NF1), its label (NF2) or both (NF3)
        "first_pass": "",  # the stream whose names join the list; its tags are not features
        "streams": True,
        "words": False,  # read the words and POS too, where the units are characters
        "l2": 0.03,
        "iterations": 60,
    }

    def __init__(self, name: str, options: Mapping[str, Any], setting: Setting) -> None:
        super().__init__(name, options, setting)
        if options["non_local"].casefold() not in map(str.casefold, _NON_LOCAL):
            raise InputError(
                "`non_local` of {name} must be one of: {known}.", name=name, known=", ".join(_NON_LOCAL)
            )
        self.non_local = options["non_local"].upper()

    @property
    def keeps_names(self) -> bool:
        return bool(self.non_local != "NONE")

    def label_of(self, mention: Mention) -> Label:
        return Label(None, None, False) if self.options["binary"] else Label.of(mention)

    def reads(self, stream: str) -> bool:
        return bool(self.options["streams"] and stream != self.options["first_pass"])

    def columns(self, positions: Positions, names: NameList) -> Columns:
        if self.setting.language.spaced:
            columns = positions.local_columns("word") | positions.spelling_columns()
        else:
            columns = positions.local_columns("character")
            if self.options["words"]:
                columns |= positions.word_columns(positions.draft.words)
        if self.keeps_names:
            columns |= positions.window("list of names", self._listed(positions, names), -1, 0, 1)
        return columns

    def fit(self, features: Keys, tags: Integers, lengths: Integers, progress: Progress) -> Crf:
        l2, iterations = self.options["l2"], self.options["iterations"]
        return train_crf(
            features, tags, lengths, self.tagset.size, l2=l2, iterations=iterations, progress=progress
        )

    def _listed(self, positions: Positions, names: NameList) -> Keys:
        first_pass = positions.draft.streams.get(self.options["first_pass"], ())
        spans = ((*positions.locate(*mention.span), str(Label.of(mention))) for mention in first_pass)
        found = matches(positions, names, NameList.by_majority(count_names(positions, spans)))
        if self.non_local == "NF1":
            return positions.marks((start, end, "name") for start, end, _ in found)
        if self.non_local == "NF3":
            return positions.marks(found)
        column = np.full(len(positions), key_of("outside"), np.uint64)
        for start, end, label in found:
            column[start:end] = key_of(label)
        return column
