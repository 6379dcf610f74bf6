"""Keeps the sentence that is being edited as it is, while new suggestions arrive for the rest."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from edt_engine.document import Document, Mention, MentionKey, Span, Token
from edt_engine.project.sheet import Sheet


@dataclass(frozen=True)
class Steady:
    """What a sheet proposes in a stretch of its text."""

    span: Span
    tokens: Sequence[Token]
    mentions: Sequence[Mention]
    clusters: dict[str, list[MentionKey]]  # those of the mentions, with their members elsewhere

    @classmethod
    def of(cls, sheet: Sheet, span: Span) -> "Steady":
        mentions = sheet.overlay.proposed_in(*span)
        clusters = {m.entity: list(sheet.overlay.clusters[m.entity]) for m in mentions if m.entity}
        return cls(span, sheet.words.proposed_in(*span), mentions, clusters)

    def kept_in(self, proposed: Document) -> Document:
        start, end = self.span
        outside = [
            m for m in proposed.mentions or () if not (start <= m.start < end or m.start < start < m.end)
        ]
        successors = self._successors({mention.key: mention.entity for mention in outside})
        mentions = [*outside, *(replace(m, entity=successors.get(m.entity or "")) for m in self.mentions)]
        tokens = proposed.tokens and [
            *(token for token in proposed.tokens if token.end <= start or end <= token.start),
            *self.tokens,
        ]
        return replace(proposed, tokens=tokens, mentions=mentions or (proposed.mentions and []))

    def _successors(self, now: dict[MentionKey, str | None]) -> dict[str, str]:
        """A cluster goes where its nearest member went, best an earlier one. No two become one."""
        start = self.span[0]
        successors: dict[str, str] = {}
        for cluster, keys in self.clusters.items():
            free = [key for key in keys if now.get(key) and now[key] not in successors.values()]
            nearest = min(free, key=lambda key: (key[0] > start, abs(key[0] - start)), default=None)
            successors[cluster] = (nearest and now[nearest]) or f"k{start}_{len(successors)}"
        return successors
