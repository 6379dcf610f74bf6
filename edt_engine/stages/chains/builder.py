"""Merges links into chains, best first, under what a person decided."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import count

from edt_engine.document import Mention, MentionKey, Step
from edt_engine.stages.draft import LINK_THRESHOLD, Link


class Chains:
    """Disjoint sets of mentions that refuse to join two decided entities, or a refused pair."""

    def __init__(
        self, decided: Mapping[MentionKey, str], refused: Iterable[tuple[MentionKey, MentionKey]]
    ) -> None:
        firsts: dict[str, MentionKey] = {}
        self._parents = {key: firsts.setdefault(entity, key) for key, entity in decided.items()}
        self.ids = {key: entity for entity, key in firsts.items()}  # by root
        self._enemies: dict[MentionKey, list[MentionKey]] = {}  # by root
        for one, other in refused:
            self._enemies.setdefault(self.root(one), []).append(other)
            self._enemies.setdefault(self.root(other), []).append(one)

    def root(self, key: MentionKey) -> MentionKey:
        parents = self._parents
        while (parent := parents.get(key, key)) != key:
            parents[key] = parents.get(parent, parent)
            key = parents[key]
        return key

    def join(self, one: MentionKey, other: MentionKey) -> bool:
        """Whether this made one chain of two."""
        kept, merged = self.root(one), self.root(other)
        if merged in self.ids:
            kept, merged = merged, kept
        if kept == merged or merged in self.ids:
            return False
        if merged in self._enemies:
            if any(self.root(enemy) == kept for enemy in self._enemies[merged]):
                return False
            self._enemies.setdefault(kept, []).extend(self._enemies.pop(merged))
        self._parents[merged] = kept
        return True


def build_chains(
    mentions: Sequence[Mention],
    links: Iterable[Link],
    decided: Mapping[MentionKey, str] | None = None,
    refused: Iterable[tuple[MentionKey, MentionKey]] = (),
    taken: Collection[str] = (),
) -> list[Mention]:
    """The mentions, each with an entity. New ids are neither decided nor `taken`."""
    decided = decided or {}
    chains = Chains(decided, refused)
    steps: dict[MentionKey, Step] = {}
    strong = [link for link in links if link.score >= LINK_THRESHOLD]
    for left, right, _, step in sorted(strong, key=lambda link: -link.score):
        if chains.join(left, right) and step:
            steps.setdefault(left if right in decided or right in steps else right, step)
    used = {*taken, *decided.values()}
    free_ids = (f"e{number}" for number in count(1) if f"e{number}" not in used)
    chained = []
    for mention in mentions:
        key = mention.key
        root = chains.root(key)
        if root not in chains.ids:
            chains.ids[root] = next(free_ids)
        trace = (*mention.trace, steps[key]) if key in steps and mention.suggested else mention.trace
        chained.append(replace(mention, entity=chains.ids[root], trace=trace))
    return chained
