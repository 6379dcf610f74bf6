"""What the stages that deal in names agree on: which mentions are names, and what the word lists say."""

from collections.abc import Mapping
from math import exp
from typing import Any, NamedTuple

from edt_engine.document import Mention, Scheme
from edt_engine.stages.word_classes import class_of, plain, word_classes

_LISTED = {"country": "place", "city": "place", "organisation-name": "organisation"}
_ENDS = {"organisation-end": "organisation", "polity-end": "place"}
_LONGEST_END = 4
# An HMM's words are not independent, as it believes, so its margins overstate how sure it can be.
_MARGIN_SCALE = 3.0

# Under this key of a document's `extra`, and of its draft's cache: [string, type, count] for each name
# that was found in related documents.
RELATED = "related names"
# A recipe says which of its types the lists and rules speak of.
KIND_OPTIONS = {"person": "", "organisation": "", "place": ""}


def name_level(scheme: Scheme) -> str | None:
    """ACE's, or else the scheme's first. None where there are no levels, and every mention is a name."""
    return "NAM" if "NAM" in scheme.level_names else next(iter(scheme.level_names), None)


def is_name(mention: Mention, scheme: Scheme) -> bool:
    return mention.start < mention.end and mention.level in (None, name_level(scheme))


def confidence_of(margin: float) -> float:
    return round(1 / (1 + exp(-margin / _MARGIN_SCALE)), 4)


class NameLists(NamedTuple):
    language: str
    person: str
    organisation: str
    place: str

    @classmethod
    def of(cls, language: str, options: Mapping[str, Any]) -> "NameLists":
        return cls(language, *(options[kind] for kind in KIND_OPTIONS))

    def word_class(self, word: str) -> str:
        return class_of(self.language, "word", plain(word))

    def listed_type(self, name: str) -> str:
        """The type of a well-known name, or the empty string."""
        kind = _LISTED.get(self.word_class(name))
        return getattr(self, kind) if kind else ""

    def is_title(self, word: str) -> bool:
        return self.word_class(word) in ("title", "honorific")

    def is_surname(self, word: str) -> bool:
        return class_of(self.language, "name", plain(word)) in ("surname", "rare-surname")

    def ending(self, name: str, type: str | None) -> str:
        """The longest designator of that type which the name ends in, such as 大学 or 省."""
        ends = [name.rpartition(" ")[2], *(name[-size:] for size in range(_LONGEST_END, 0, -1))]
        for end in ends:
            found = self.word_class(end)
            kind = _ENDS.get(found) or {"organisation": "organisation", "polity": "place"}.get(found)
            if kind and getattr(self, kind) == type:
                return end
        return ""

    def is_transliterated(self, name: str) -> bool:
        sounds = word_classes(self.language)["sound"]
        foreign = sum(sounds.get(character) == "foreign" or character == "·" for character in name)
        return len(name) > 1 and foreign >= 0.7 * len(name)
