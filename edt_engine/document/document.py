"""A text with its annotations."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise
from typing import Any

from edt_engine.document.annotations import Entity, EntityInfo, Mention, Token
from edt_engine.document.review import Review
from edt_engine.document.spans import Span


@dataclass(frozen=True)
class Document:
    """A layer that is None is not annotated; one that is empty was found to hold nothing.

    Layers are kept as tuples in reading order, whatever order they are given in.
    `review` is None for a plain document, whose decided annotations are all that is known of it.
    """

    id: str
    text: str
    language: str | None = None
    tokens: Sequence[Token] | None = None
    mentions: Sequence[Mention] | None = None
    sentences: Sequence[Span] | None = None
    entity_info: Mapping[str, EntityInfo] = field(default_factory=dict)
    review: Review | None = None
    extra: Mapping[str, Any] = field(default_factory=dict)  # unknown JSONL keys

    def __post_init__(self) -> None:
        if self.tokens is not None:
            object.__setattr__(self, "tokens", tuple(sorted(self.tokens, key=lambda token: token[:2])))
        if self.sentences is not None:
            object.__setattr__(self, "sentences", tuple(sorted(self.sentences)))
        if self.mentions is not None:
            object.__setattr__(self, "mentions", _in_order(self.mentions))

    @property
    def has_chains(self) -> bool:
        return any(mention.entity is not None for mention in self.mentions or ())

    @property
    def has_nesting(self) -> bool:
        """Whether one mention's head lies inside or across another's."""
        spans = [mention.span for mention in self.mentions or () if mention.start < mention.end]
        return any(second[0] < first[1] and first != second for first, second in pairwise(spans))

    @cached_property
    def entities(self) -> tuple[Entity, ...]:
        """Every chain, in the order of first mentions. A mention in no chain is an entity by itself."""
        chains: dict[object, list[Mention]] = {}
        for mention in self.mentions or ():
            chains.setdefault(mention.key if mention.entity is None else mention.entity, []).append(mention)
        return tuple(
            Entity(chain[0].entity, tuple(chain), self.entity_info.get(chain[0].entity or "", EntityInfo()))
            for chain in chains.values()
        )

    def text_of(self, mention: Mention | Token) -> str:
        return self.text[mention.start : mention.end]


def _in_order(mentions: Iterable[Mention]) -> tuple[Mention, ...]:
    ordered: list[Mention] = []
    for mention in sorted(mentions, key=lambda mention: mention.order):
        if ordered and ordered[-1].span == mention.span and ordered[-1].stack >= mention.stack:
            mention = replace(mention, stack=ordered[-1].stack + 1)
        ordered.append(mention)
    return tuple(ordered)
