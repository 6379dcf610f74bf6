"""Lays a person's decisions over suggestions. What comes out is what the window shows.

Only what an edit touches is worked out again, so an edit costs the same in a long document as in a short one.
"""

from bisect import insort
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import count

from edt_engine.document import Layer, Mention, MentionKey, Span, SpanSet
from edt_engine.project.mention_index import MentionIndex
from edt_engine.store import Change, Decisions, Fact


def loose_id(key: MentionKey) -> str:
    """The entity of a mention that nobody has put in a chain."""
    return "m{}_{}_{}".format(*key)


class Overlay:
    """`proposed` is the source's output. Its chains are called clusters here, to tell them from those shown.

    A proposed mention that is not `suggested` only says which cluster a decided mention belongs to.
    """

    def __init__(
        self, decisions: Decisions, proposed: Sequence[Mention], length: int, *, nested: bool
    ) -> None:
        self._decisions = decisions
        self._length = length
        self.nested = nested
        self._suggested = {mention.key: mention for mention in proposed if mention.suggested}
        self._suggested_index = MentionIndex(self._suggested.values())
        self._added = {key: m for key, m in decisions.mentions.items() if key not in self._suggested}
        self._added_index = MentionIndex(self._added.values())
        self.cluster_of = {mention.key: mention.entity for mention in proposed if mention.entity}
        self.clusters: dict[str, list[MentionKey]] = {}
        for key, cluster in self.cluster_of.items():
            self.clusters.setdefault(cluster, []).append(key)
        self.members: dict[str, set[MentionKey]] = {}  # of decided entities
        for key, entity in decisions.memberships.items():
            self.members.setdefault(entity, set()).add(key)

        self._bare: dict[MentionKey, Mention] = {}  # what is shown, before it is given its chain
        self.shown: dict[MentionKey, Mention] = {}
        self.index = MentionIndex()
        self.chains: dict[str, set[MentionKey]] = {}
        self._refresh(sorted(self._suggested.keys() | self._added.keys()), set())

    def update(self, changes: Iterable[Change]) -> set[str]:
        """Catch up with changes that the decisions already hold. Gives the entities that look different."""
        keys: set[MentionKey] = set()
        linked: set[MentionKey] = set()  # whose links were decided or refused
        entities: set[str] = set()
        for fact, _, key, old, new in changes:
            if fact is Fact.MENTION:
                self._note_added(key, new)
                keys.update((key, *self._suggested_index.near(*key[:2])))
            elif fact is Fact.REJECTION:
                keys.update(self._suggested_index.near(*key))
            elif fact is Fact.MEMBERSHIP:
                self._note_membership(key, old, new)
                keys.add(key)
                linked.add(key)
                entities.update(filter(None, (old, new)))
            elif fact is Fact.REFUSAL:
                sides = {key, *((old or frozenset()) ^ (new or frozenset()))}
                linked.update(sides)
                entities.update(filter(None, map(self._decisions.memberships.get, sides)))
            elif fact is Fact.REVIEW and key == Layer.MENTIONS:
                for span in (old or SpanSet()).difference(new or SpanSet()):
                    keys.update(self._suggested_index.near(*span))
                for span in (new or SpanSet()).difference(old or SpanSet()):
                    keys.update(self._suggested_index.near(*span))
            elif fact is Fact.ENTITY:
                entities.add(key)
        clusters = {name for entity in entities for name in (entity, entity.rpartition(".")[0])}
        linked.update(*(self.members.get(entity, ()) for entity in entities))
        clusters.update(filter(None, map(self.cluster_of.get, linked)))
        return self._refresh(keys, clusters) | entities

    def propose(self, changes: Mapping[MentionKey, Mention | None]) -> set[str]:
        """Replace single mentions of the source's output. Gives the entities that look different."""
        keys = set(changes)
        clusters: set[str] = set()
        for key, mention in changes.items():
            if key in self._suggested:
                self._suggested_index.remove(self._suggested.pop(key))
            if mention and mention.suggested:
                self._suggested[key] = mention
                self._suggested_index.add(mention)
            if decided := self._decisions.mentions.get(key):
                self._note_added(key, decided)
                keys.update(self._suggested_index.near(*decided.span))
            if old := self.cluster_of.pop(key, None):
                clusters.add(old)
                self.clusters[old].remove(key)
                if not self.clusters[old]:
                    del self.clusters[old]
            if mention and mention.entity:
                self.cluster_of[key] = mention.entity
                clusters.add(mention.entity)
                insort(self.clusters.setdefault(mention.entity, []), key, key=lambda k: (k[0], -k[1], k[2]))
        return self._refresh(keys, clusters)

    def proposed_in(self, start: int, end: int) -> list[Mention]:
        """The source's mentions that start in a span, as far as they have a part in what is shown."""
        keys = {*self._suggested_index.near(start, end), *self.index.near(start, end)}
        return [
            self._suggested.get(key) or Mention(key[0], key[1], entity=self.cluster_of[key], stack=key[2])
            for key in sorted(keys)
            if start <= key[0] < end and (key in self._suggested or key in self.cluster_of)
        ]

    def _note_added(self, key: MentionKey, mention: Mention | None) -> None:
        if key in self._added:
            self._added_index.remove(self._added.pop(key))
        if mention is not None and key not in self._suggested:
            self._added[key] = mention
            self._added_index.add(mention)

    def _note_membership(self, key: MentionKey, old: str | None, new: str | None) -> None:
        if old is not None:
            _discard(self.members, old, key)
        if new is not None:
            self.members.setdefault(new, set()).add(key)

    def _refresh(self, keys: Iterable[MentionKey], clusters: set[str]) -> set[str]:
        """`clusters` are chained anew, and so are those that a mention enters or leaves."""
        touched: set[str] = set()
        renewed = set()
        for key in keys:
            mention = self._decisions.mentions.get(key) or self._standing_suggestion(key)
            before = self._bare.get(key)
            if mention is not before:
                renewed.add(key)
            if mention is None:
                self._bare.pop(key, None)
                self._hide(key, touched)
            else:
                self._bare[key] = mention
            if key not in self.cluster_of:
                if mention is not None:
                    entity = self._decisions.memberships.get(key) or loose_id(key)
                    self._show(key, entity, key in renewed, touched)
            elif (mention is None) != (before is None):
                clusters.add(self.cluster_of[key])
            elif key in renewed and self.cluster_of[key] not in clusters:
                self._show(key, self.shown[key].entity or "", True, touched)
        shown = self.shown
        for cluster in clusters & self.clusters.keys():
            for key, entity in self._chain_cluster(cluster):
                if key in renewed or shown[key].entity != entity:
                    self._show(key, entity, True, touched)
        return touched

    def _standing_suggestion(self, key: MentionKey) -> Mention | None:
        mention = self._suggested.get(key)
        if mention is None or mention.span in self._decisions.rejections:
            return None
        reviewed = self._decisions.reviews.get(Layer.MENTIONS)
        spot = min(mention.start, self._length - 1)
        if reviewed and reviewed.covers(spot, spot + 1):
            return None
        if self._added and any(
            self.clash(mention, added[:2]) for added in self._added_index.near(*mention.span)
        ):
            return None
        return mention

    def clash(self, suggestion: Mention, drawn: Span) -> bool:
        """Whether a mention that a person drew takes the suggestion's place."""
        start, end = drawn
        if max(start, suggestion.start) >= min(end, suggestion.end):
            return False
        crossing = (start - suggestion.start) * (end - suggestion.end) > 0
        return crossing or not self.nested

    def _chain_cluster(self, cluster: str) -> list[tuple[MentionKey, str]]:
        """Undecided mentions follow the nearest decided one of their cluster that does not refuse them."""
        memberships = self._decisions.memberships
        keys = [key for key in self.clusters[cluster] if key in self._bare]
        nearest = list(dict.fromkeys(memberships[key] for key in keys if key in memberships))
        rest = self._free_id(cluster)
        if not nearest:
            return [(key, rest) for key in keys]
        open_links = any(key not in memberships for key in keys)
        refused = {id: self.refused_by(self.members[id]) for id in nearest} if open_links else {}
        chained = []
        for key in keys:
            entity = memberships.get(key)
            if entity is None:
                for entity in nearest:
                    if key not in refused[entity]:
                        break
                else:
                    entity = rest
            elif nearest[0] != entity:
                nearest.remove(entity)
                nearest.insert(0, entity)
            chained.append((key, entity))
        return chained

    def refused_by(self, members: set[MentionKey]) -> set[MentionKey]:
        """A refusal holds whichever of the two sides made it."""
        refused: set[MentionKey] = set()
        for key, others in self._decisions.refusals.items():
            if key in members:
                refused |= others
            elif not others.isdisjoint(members):
                refused.add(key)
        return refused

    def _free_id(self, cluster: str) -> str:
        if cluster not in self.members:
            return cluster
        names = (f"{cluster}.{number}" for number in count(1))
        return next(name for name in names if name not in self.members and name not in self.clusters)

    def _show(self, key: MentionKey, entity: str, renewed: bool, touched: set[str]) -> None:
        before = self.shown.get(key)
        if before is not None and before.entity == entity and not renewed:
            return
        mention = self._bare[key]
        self.shown[key] = mention if mention.entity == entity else replace(mention, entity=entity)
        if before is None:
            self.index.add(mention)
        else:
            self.index.widen(mention)
            self._leave(before, touched)
        self.chains.setdefault(entity, set()).add(key)
        touched.add(entity)

    def _hide(self, key: MentionKey, touched: set[str]) -> None:
        if mention := self.shown.pop(key, None):
            self.index.remove(mention)
            self._leave(mention, touched)

    def _leave(self, mention: Mention, touched: set[str]) -> None:
        assert mention.entity is not None
        _discard(self.chains, mention.entity, mention.key)
        touched.add(mention.entity)


def _discard(groups: dict[str, set[MentionKey]], name: str, key: MentionKey) -> None:
    groups[name].discard(key)
    if not groups[name]:
        del groups[name]
