"""What every stage is.

The pipeline makes a stage from its line in a recipe, then calls either `train` or `load`, and then `apply`
on any number of drafts. A stage that had nothing to learn from must leave drafts as they are.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from pathlib import Path
from typing import Any, ClassVar, NamedTuple

from edt_engine.document import Scheme
from edt_engine.languages import Language
from edt_engine.progress import Progress
from edt_engine.stages.draft import Draft
from edt_engine.stages.examples import Example
from edt_engine.stages.files import Files


class Phase(Enum):
    """What a stage writes. In each phase, the base model's stages run first."""

    WORDS = auto()  # `tokens`
    MENTIONS = auto()  # `mentions`, or the working `words`
    CHAINS = auto()  # `links`
    FEEDBACK = auto()  # `mentions`, which come with their entities and are linked again afterwards


class Input(Enum):
    """The drafts that a stage is trained on."""

    FITTED = auto()  # from the earlier stages, which were trained on the same text
    HELD_OUT = auto()  # from copies of the earlier stages that were trained on the other folds
    DECIDED = auto()  # the decided mentions in place of the engine's, with the earlier stages' links


@dataclass(frozen=True)
class Setting:
    """What the stages of one model have in common."""

    language: Language
    scheme: Scheme  # holds every label of the training data
    has_base: bool = False
    folder: Path | None = None  # of the recipe, for options that name files; None in a loaded model


class RuleEntry(NamedTuple):
    id: str  # derived from the rule's content, so it outlives retraining
    stage: str
    text: str
    fixed: int
    broke: int
    inherited: bool = False  # whether it belongs to the base model


class Wording(NamedTuple):
    """How to print rules: in which language, and under which names for types and levels."""

    locale: str = "en"
    type: Callable[[str], str] = str
    level: Callable[[str], str] = str


class Stage(ABC):
    phase: ClassVar[Phase]
    # The options that a recipe may set. Each is converted to its default's type: bool, int, float, str,
    # list or dict. The items of lists and dicts stay strings.
    defaults: ClassVar[Mapping[str, Any]] = {}
    # The defaults that change when the stage corrects a good tagger: on a base, or with `cautious: yes`.
    cautious: ClassVar[Mapping[str, Any]] = {}
    learns: ClassVar[bool] = True  # if not, cross-validation need not train copies of it

    def __init__(self, name: str, options: Mapping[str, Any], setting: Setting) -> None:
        self.name = name  # for traces and progress
        self.options = options
        self.setting = setting

    @property
    def input(self) -> Input:
        return Input.FITTED

    @abstractmethod
    def train(self, examples: Sequence[Example], progress: Progress) -> None:
        """Learn, deterministically. Files that the options name are read here and nowhere else."""

    @abstractmethod
    def apply(self, draft: Draft) -> None:
        """Replace the layer that the phase names. The pipeline sorts the mentions afterwards."""

    @abstractmethod
    def save(self) -> Files:
        """All that `load` needs, by file name."""

    @abstractmethod
    def load(self, files: Files) -> None:
        """Any exception is reported as a damaged model, so check here what `apply` relies on."""

    def rules(self, wording: Wording) -> list[RuleEntry]:
        """In the order of application."""
        return []
