"""What the evidence for a mention is made of, in any language."""

from abc import ABC, abstractmethod
from typing import Any

import numpy as np
from numpy.typing import NDArray

from edt_engine.stages.mentions.units import Units, class_lookup
from edt_engine.statistical.keys import Integers, Keys, joined, keys_of

Column = NDArray[Any]
Template = tuple[Column, ...]

# The kinds of evidence, as a trace names them.
WORDING, LISTS, FORM, CONTEXT = "its wording", "the word lists", "its form", "the words around it"

_LONGEST_ENTRY = 7  # of a word list or the dictionary, in units
# Classes that tell what the name before them is.
_CUES = (("organisation",), ("title", "honorific", "kin"), ("polity", "polity-end"), ("say",))
_REFERENTS = (
    ("organisation", "organisation-name"),
    ("title", "kin", "person", "people", "honorific"),
    ("polity", "country", "city"),
    ("region", "region-name"),
    ("facility", "vehicle"),
)


class Evidence(ABC):
    """Columns that many templates share, worked out once for all units."""

    tag: Keys  # the word's class, or else its POS or its look
    tag_left: Keys
    tag_right: Keys

    def __init__(self, units: Units) -> None:
        self.units = units
        self.places = np.arange(units.count)
        self.classes = class_lookup(units.language.code)
        self.word_key = units.strings(units.word_start, units.word_end)
        self.left, self.right = units.near(units.form["key"], -1), units.near(units.form["key"], 1)
        grams = [self._grams(size) for size in range(1, _LONGEST_ENTRY + 1)]
        self._match_lists(grams)
        self._count_repeats(grams)
        # What kind of thing was last spoken of tells whether "we" is a company or some people.
        kinds = _numbered(self.class_to, _REFERENTS) * units.closes
        latest = np.append(0, np.maximum.accumulate(self.places * (kinds != 0)))[:-1]
        self.referent = kinds[latest] * (units.owner[latest] == units.owner)
        firms, people = (np.bincount(units.owner, kinds == kind) for kind in (1, 2))
        self.topic = ((firms + 1) * 6 // (firms + people + 4)).astype(np.intp)[units.owner]

    @abstractmethod
    def unit_templates(self) -> list[Template]:
        """Evidence that a unit opens a mention, closes one or lies in one."""

    @abstractmethod
    def span_templates(self, starts: Integers, ends: Integers) -> dict[str, list[Template]]:
        """Evidence about spans as a whole, by its kind."""

    def heads(self, starts: Integers, ends: Integers) -> Integers:
        return ends - 1

    def elsewhere(self, starts: Integers, sizes: Integers) -> tuple[Column, Column]:
        """How often the document has the string, and the cues that follow it anywhere there.

        The first also says whether it always goes on alike to the left or right, as part of a name does.
        """
        size = np.minimum(sizes, _LONGEST_ENTRY + 1)
        longer = np.minimum(sizes + 1, _LONGEST_ENTRY + 1)
        count = self.repeats[size, starts]
        stuck = (self.repeats[longer, starts] == count) + 2 * (self.repeats[longer, starts - 1] == count)
        return np.where(count > 1, np.minimum(count, 4) * 4 + stuck, 0), self._cues[size, starts]

    def _grams(self, size: int) -> tuple[Integers, Keys]:
        sentence = self.units.sentence
        starts = np.flatnonzero(sentence[size - 1 :] == sentence[: max(0, len(sentence) - size + 1)])
        return starts, self.units.strings(starts, starts + size)

    def _match_lists(self, grams: list[tuple[Integers, Keys]]) -> None:
        """For each unit, the longest listed string that starts there, ends there, and runs on past it."""
        units = self.units
        self.class_from, self.class_to, self.pos_from, self.pos_to = np.zeros((4, units.count), np.uint64)
        self.size_from, self.size_to, self.entry_from, self.entry_to = np.zeros((4, units.count), np.int8)
        self.across = np.zeros(units.count, np.int8)
        for size, (starts, keys) in enumerate(grams, 1):
            classes = units.form["word_class"] if size == 1 else self.classes(keys)
            at, classes = starts[classes != 0], classes[classes != 0]
            self.class_from[at] = self.class_to[at + size - 1] = classes
            self.size_from[at] = self.size_to[at + size - 1] = size
            if size > 1 and not units.language.spaced:
                tags = units.dictionary(keys)
                at, tags = starts[tags != 0], tags[tags != 0]
                self.pos_from[at] = self.pos_to[at + size - 1] = tags
                self.entry_from[at] = self.entry_to[at + size - 1] = size
                for inside in range(size - 1):
                    self.across[at + inside] = size

    def _count_repeats(self, grams: list[tuple[Integers, Keys]]) -> None:
        units = self.units
        self.repeats = np.zeros((_LONGEST_ENTRY + 2, units.count + 1), np.int32)
        self._cues = np.zeros(self.repeats.shape, np.uint8)
        cue = (1 << units.near(_numbered(self.class_from, _CUES) + 1, 1)) >> 2
        for size, (starts, keys) in enumerate(grams, 1):
            in_text = joined(keys, units.owner[starts])
            _, same, counts = np.unique(in_text, return_inverse=True, return_counts=True)
            self.repeats[size, starts] = counts[same]
            found, following = np.zeros_like(counts), cue[starts + size - 1]
            np.bitwise_or.at(found, same[following != 0], following[following != 0])
            self._cues[size, starts] = (found * (counts > 1))[same]


def among(column: Keys, *names: str) -> NDArray[np.bool_]:
    """Where a column holds the key of one of the names."""
    found: NDArray[np.bool_] = (column == keys_of(names)[:, None]).any(axis=0)
    return found


def running(flags: Column) -> Integers:
    """How many flags are set before each place, up to the one past the end."""
    return np.append(0, np.cumsum(flags))


def _numbered(classes: Keys, groups: tuple[tuple[str, ...], ...]) -> Integers:
    return np.select([among(classes, *group) for group in groups], range(1, len(groups) + 1), 0)
