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
    clusters: dict[
        str, list[MentionKey]
    ]  # those of the mentions, with the members that they are to stay with

    @classmethod
    def of(cls, sheet: Sheet, span: Span) -> "Steady":
        """An open link is to stay in the chain that shows it, which may be only a part of its cluster.

        Beneath a decided link the cluster stays, so that undoing the decision shows the old link.
        """
        overlay = sheet.overlay
        mentions = overlay.proposed_in(*span)
        shown = {m.key: seen.entity or "" for m in mentions if m.entity and (seen := sheet.mention(m.key))}
        open_links = [key for key in shown if not sheet.link_decided(key)]
        chains = dict.fromkeys(shown[key] for key in open_links)
        clusters = {f"chain {entity}": _holders(sheet, entity, span) for entity in chains}
        names = {overlay.cluster_of[key]: f"chain {shown[key]}" for key in reversed(open_links)}
        kept = []
        for mention in mentions:
            name = mention.entity
            if shown.get(mention.key) in chains:
                name = f"chain {shown[mention.key]}"
            elif name in names:
                name = names[name]
            elif name:
                clusters[name] = list(overlay.clusters[name])
            kept.append(replace(mention, entity=name))
        return cls(span, sheet.words.proposed_in(*span), kept, clusters)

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
            nearest = min(free, key=lambda key: (key[0] > start, abs(key[0] - start), key), default=None)
            successors[cluster] = (nearest and now[nearest]) or f"k{start}_{len(successors)}"
        return successors


def _holders(sheet: Sheet, entity: str, span: Span) -> list[MentionKey]:
    """A chain's decided members outside the span, or else all its members."""
    decided = [key for key in sheet.overlay.members.get(entity, ()) if not span[0] <= key[0] < span[1]]
    return decided or list(sheet.overlay.chains[entity])
