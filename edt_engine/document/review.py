"""What a person looked at and decided, beyond the mentions themselves."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum

from edt_engine.document.annotations import Mention, MentionKey
from edt_engine.document.spans import Span, SpanSet


class Layer(StrEnum):
    WORDS = "words"
    POS = "pos"
    MENTIONS = "mentions"
    CHAINS = "chains"


@dataclass(frozen=True)
class Coverage:
    """The labels that a corpus uses. It says nothing of others: a corpus of names denies no pronoun."""

    types: frozenset[str] = frozenset()  # empty where the corpus marks no types
    levels: frozenset[str] = frozenset()

    def includes(self, type: str | None, level: str | None) -> bool:
        return (not self.types or type is None or type in self.types) and (
            not self.levels or level is None or level in self.levels
        )


@dataclass(frozen=True)
class Review:
    """Reviewed text is gold in its layer. Elsewhere only the spots named here, and decided mentions, are."""

    reviewed: Mapping[Layer, SpanSet] = field(default_factory=dict)
    rejected: frozenset[Span] = frozenset()  # heads that are no mention
    linked: frozenset[MentionKey] = frozenset()  # mentions whose entity is decided, outside reviewed chains
    refused: frozenset[tuple[MentionKey, MentionKey]] = frozenset()  # pairs that are not one entity
    boundaries: Mapping[int, bool] = field(default_factory=dict)  # offset: is there a word boundary?
    pos: Mapping[Span, str] = field(default_factory=dict)
    coverage: Coverage = Coverage()
    finished: bool = False

    def covers(self, layer: Layer, start: int, end: int) -> bool:
        return layer in self.reviewed and self.reviewed[layer].covers(start, end)

    def link_decided(self, mention: Mention) -> bool:
        """Whether a person put the mention in its entity. Two such entities are kept apart."""
        if mention.entity is None:
            return False
        return mention.key in self.linked or (
            not mention.suggested and self.covers(Layer.CHAINS, mention.start, mention.end)
        )
