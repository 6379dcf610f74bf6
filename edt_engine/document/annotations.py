"""Words, mentions and entities."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from edt_engine.document.spans import Span

# The start and end of a mention's head, and its `stack` number. Unique within a document.
MentionKey = tuple[int, int, int]


class Token(NamedTuple):
    """A linguistic word. White space is none, though a hard-wrapped word holds its line break."""

    start: int
    end: int
    pos: str | None = None


class Step(NamedTuple):
    """One thing that a stage did on the way to a suggestion."""

    stage: str
    action: str  # in words
    confidence: float | None = None
    rule: str | None = None  # the id of the rule that acted, if one did


@dataclass(frozen=True, slots=True)
class Mention:
    """`start` and `end` give the head, or the whole mention where no head is marked.

    They are equal for a dropped pronoun. `fragments` are the pieces of a discontinuous mention.
    """

    start: int
    end: int
    type: str | None = None
    level: str | None = None
    entity: str | None = None
    extent: Span | None = None
    fragments: tuple[Span, ...] = ()
    generic: bool = False
    confidence: float | None = None
    comment: str | None = None
    attributes: Mapping[str, Any] = field(default_factory=dict, hash=False)
    suggested: bool = False
    trace: tuple[Step, ...] = field(default=(), compare=False, repr=False)
    stack: int = 0  # tells apart mentions with the same head; Document numbers them
    extra: Mapping[str, Any] = field(default_factory=dict, hash=False)  # unknown JSONL keys

    @property
    def span(self) -> Span:
        return self.start, self.end

    @property
    def key(self) -> MentionKey:
        return self.start, self.end, self.stack

    @property
    def order(self) -> tuple[int, int, int]:
        """The one order of mentions: by start, and the longer first."""
        return self.start, -self.end, self.stack


@dataclass(frozen=True, slots=True)
class EntityInfo:
    """What is known of an entity beside its mentions."""

    name: str | None = None
    global_id: str | None = None  # the same in every document that speaks of this entity
    attributes: Mapping[str, Any] = field(default_factory=dict, hash=False)  # such as ACE subtype and class
    extra: Mapping[str, Any] = field(default_factory=dict, hash=False)


@dataclass(frozen=True, slots=True)
class Entity:
    """A chain of mentions, in reading order. `id` is None for a mention that is in no chain."""

    id: str | None
    mentions: tuple[Mention, ...]
    info: EntityInfo = field(default_factory=EntityInfo)

    @property
    def type(self) -> str | None:
        """The commonest type of its mentions; the earliest wins a tie."""
        counts = Counter(mention.type for mention in self.mentions if mention.type)
        return counts.most_common(1)[0][0] if counts else None

    @property
    def name(self) -> str | None:
        return self.info.name
