"""What holds for a whole project."""

import json
import zlib
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from edt_engine.document import Scheme
from edt_engine.grammar.glossary import Glossary
from edt_engine.languages import get_language
from edt_engine.pipeline.rulebook import Rulebook

DEFAULT_ANNOTATOR = "annotator"
GOLD = "gold"  # the owner of the adjudicated annotations
STARTER = "starter"
ENCODER = "encoder"  # a recipe, and the starter that goes with it
STARTERS = (STARTER, ENCODER)

# Where a document's suggestions come from. The last two are followed by an imported system's name.
ENGINE = "engine"
NOTHING = "none"
SYSTEM = "system:"
WORDS_OF = "words:"  # its words, and the engine's mentions

# What the engine does with the project's grammar.
UNUSED = "unused"
AS_STAGE = "stage"
AS_STREAM = "stream"


def starter_for(recipe: str) -> str:
    return ENCODER if recipe == ENCODER else STARTER


def uses_engine(source: str) -> bool:
    return source == ENGINE or source.startswith(WORDS_OF)


@dataclass(frozen=True)
class Settings:
    language: str
    scheme_yaml: str
    recipe: str = "default"
    base: str | int | None = None  # one of STARTERS, the id of a stored model, or nothing
    model: int | None = None  # the stored model that was trained on top of the base
    suggestions: bool = True  # whether the engine's mentions are shown
    default_annotator: str = DEFAULT_ANNOTATOR
    rules: str = ""  # the rulebook, as JSON
    grammar: str = ""  # as YAML
    grammar_use: str = UNUSED
    glossary: str = ""

    @cached_property
    def scheme(self) -> Scheme:
        return Scheme.from_yaml(self.scheme_yaml)

    @cached_property
    def rulebook(self) -> Rulebook:
        book = Rulebook.from_data(json.loads(self.rules or "{}"))
        return book.fitted(self.scheme, get_language(self.language))

    @cached_property
    def terms(self) -> Glossary:
        return Glossary(self.glossary, get_language(self.language).normalise)

    @cached_property
    def grammar_stamp(self) -> str:
        used = self.grammar_use != UNUSED
        return f":{self.grammar_use}{zlib.crc32(self.grammar.encode('utf-8', 'replace')):x}" if used else ""

    @classmethod
    def from_values(cls, values: dict[str, Any]) -> "Settings":
        return cls(**{key: value for key, value in values.items() if key in cls.__dataclass_fields__})
