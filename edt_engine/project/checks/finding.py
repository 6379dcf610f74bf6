"""What a check reports."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from edt_engine.document import Document, Mention
from edt_engine.languages import get_language
from edt_engine.project.search import Hit


class Place(NamedTuple):
    hit: Hit
    mention: Mention

    @classmethod
    def of(cls, document: Document, mention: Mention) -> "Place":
        return cls(Hit.at(document.id, document.text, *mention.span), mention)


@dataclass(frozen=True)
class Finding:
    """The wording and its values are kept apart, for the window to translate."""

    template: str
    values: Mapping[str, str]
    places: tuple[Place, ...]  # the likeliest mistake first

    @property
    def message(self) -> str:
        return self.template.format(**self.values)

    def __str__(self) -> str:
        hit = self.places[0].hit
        return f"{hit.document}, {hit.start}-{hit.end}: {self.message}"


def words_of(document: Document, mention: Mention) -> str:
    return " ".join(document.text_of(mention).split()) or "∅"


def tally(counts: Counter[str]) -> str:
    return ", ".join(f"{label} ×{count}" for label, count in counts.most_common())


def is_pronoun(document: Document, mention: Mention) -> bool:
    """By its level, such as PRO or PRON, or else by its words, since a scheme may have no such level."""
    words = document.text_of(mention)
    if not words or (mention.level or "").upper() in ("PRO", "PRON", "PRONOUN"):
        return True
    return get_language(document.language or "zh").is_pronoun(words)
