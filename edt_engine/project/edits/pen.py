"""The strokes that edits of a sheet are made of."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace
from itertools import count
from typing import Any

from edt_engine.document import Layer, Mention, MentionKey, Span, SpanSet, trim
from edt_engine.project.draft import Draft
from edt_engine.project.errors import EditError
from edt_engine.project.overlay import loose_id
from edt_engine.project.sheet import Sheet
from edt_engine.store import Fact


class Pen:
    """While an edit is being made, `sheet` still shows what the annotator saw."""

    def __init__(self, draft: Draft, sheet: Sheet) -> None:
        self.draft = draft
        self.sheet = sheet
        self.decisions = sheet.decisions
        self._overlay = sheet.overlay
        self._fresh_ids = (
            f"e{n}" for n in count(len(self._overlay.clusters) + len(self._overlay.members) + 1)
        )
        self._decided_ids: dict[str, str] = {}

    def put(self, fact: Fact, key: Any, value: Any) -> None:
        self.draft.put(self.sheet, fact, key, value)

    def at(self, start: int, end: int, mention: MentionKey | None = None) -> None:
        """Say where the edit happens, for the history and for the view to go there on undo."""
        words = " ".join(self.sheet.text[start : min(end, start + 40)].split())
        draft = self.draft
        draft.document_id, draft.position, draft.detail, draft.mention = (
            self.sheet.row.id,
            start,
            words,
            mention,
        )

    # Checking what an edit names

    def mention(self, key: MentionKey) -> Mention:
        mention = self.sheet.mention(key)
        if mention is None:
            raise EditError("There is no mention at {start}-{end}.", start=key[0], end=key[1])
        return mention

    def mentions(self, keys: Iterable[MentionKey]) -> list[Mention]:
        """The edit is said to happen at the first."""
        mentions = sorted({self.mention(key) for key in keys}, key=lambda mention: mention.order)
        if mentions:
            self.at(*mentions[0].span, mentions[0].key)
        return mentions

    def chain(self, entity: str) -> list[Mention]:
        if entity not in self._overlay.chains:
            raise EditError("There is no entity “{entity}” in this document.", entity=entity)
        return self.sheet.chain(entity)

    def span(self, start: int, end: int) -> Span:
        """Inside the text, and without white space at its edges."""
        if not 0 <= start <= end <= len(self.sheet.text):
            raise EditError("{start}-{end} lies outside the text.", start=start, end=end)
        span = trim(self.sheet.text, start, end)
        if start < end and span[0] == span[1]:
            raise EditError("The selection holds only white space.")
        return span

    def check_labels(self, type: str | None, level: str | None) -> None:
        scheme = self.sheet.scheme
        for label, known in ((type, scheme.type_names), (level, scheme.level_names)):
            if label is not None and label not in known:
                raise EditError("The scheme has no label “{label}”.", label=label)

    # Mentions

    def decide(self, mention: Mention, **changes: Any) -> Mention:
        """Make a mention, with any changes, the annotator's own."""
        decided = replace(mention, entity=None, suggested=False, confidence=None, trace=(), **changes)
        self.put(Fact.MENTION, decided.key, decided)
        if decided.key not in self._overlay.shown:
            self.put(Fact.REJECTION, decided.span, None)
        return decided

    def reject(self, mentions: Collection[Mention]) -> None:
        """Take mentions away for good, and leave their chains otherwise as they are."""
        keys = {mention.key for mention in mentions}
        self.keep_rest_together(mentions)
        for mention in mentions:
            for fact in (Fact.MENTION, Fact.MEMBERSHIP, Fact.REFUSAL):
                self.put(fact, mention.key, None)
            # A rejection is of a span, and must not take others with the same head along.
            for twin in self.sheet.mentions_touching(*mention.span):
                if twin.span == mention.span and twin.key not in keys:
                    self.decide(twin)
            self.put(Fact.REJECTION, mention.span, True)

    # Chains

    def new_entity(self) -> str:
        taken = (self._overlay.clusters, self._overlay.members, self.decisions.entities)
        return next(id for id in self._fresh_ids if not any(id in ids for ids in taken))

    def decided_id(self, entity: str) -> str:
        """The id under which a shown chain is decided. It keeps the one it has, and so its number."""
        if entity not in self._decided_ids:
            decided = entity
            if entity not in self._overlay.members:
                if entity == loose_id(min(self._overlay.chains[entity])):
                    decided = self.new_entity()
                    self.sheet.share_number(entity, decided)
                self.put(Fact.ENTITY, decided, self.sheet.info(entity))
            self._decided_ids[entity] = decided
        return self._decided_ids[entity]

    def anchor(self, entity: str, near: int = 0, avoiding: Collection[MentionKey] = ()) -> str:
        """Pin a shown chain to one of its mentions, so that it outlives the suggestions that made it.

        That mention is not accepted by this: nobody has looked at it.
        """
        decided = self.decided_id(entity)
        keys = self._overlay.chains[entity].difference(avoiding)
        if keys and keys.isdisjoint(self._overlay.members.get(entity, ())):
            self.put(
                Fact.MEMBERSHIP, min(keys, key=lambda key: (key[0] > near, abs(near - key[0]), key)), decided
            )
        return decided

    def keep_rest_together(self, leaving: Collection[Mention]) -> None:
        """Suggested members hang on a decided one of their cluster, and its refusals keep others out.

        Another member takes over both from one that leaves.
        """
        keys = {mention.key for mention in leaving}
        overlay = self._overlay
        for entity in sorted({mention.entity or "" for mention in leaving} & overlay.members.keys()):
            chain, members = overlay.chains[entity], overlay.members[entity]
            clusters = {overlay.cluster_of.get(key, "") for key in keys & members}
            heirs = [key for name in sorted(clusters) for key in self._adrift(name, entity, keys)]
            for key in heirs:
                self.seat(key, entity, chain)
            if heir := min([*(members - keys), *heirs], default=None):
                kept_out = overlay.refused_by(keys & members) - chain - self.decisions.memberships.keys()
                self.refuse(heir, kept_out & overlay.shown.keys())
            elif chain <= keys and entity not in self._decided_ids:
                self.put(Fact.ENTITY, entity, None)

    def _adrift(self, cluster: str, entity: str, leaving: set[MentionKey]) -> Iterator[MentionKey]:
        """The suggested members of a cluster that must be pinned for the others to stay in the entity."""
        overlay, memberships = self._overlay, self.decisions.memberships
        mates = [key for key in overlay.clusters.get(cluster, ()) if key in overlay.shown]
        if {memberships[key] for key in mates if key in memberships and key not in leaving} == {entity}:
            return
        members = overlay.members[entity]
        leader = next((key for key in mates if key in members), None)
        for key in mates:
            if key in members:
                leader = key
            elif leader in leaving and key not in leaving and key in overlay.chains[entity]:
                leader = key
                yield key

    def seat(self, key: MentionKey, entity: str, company: Collection[MentionKey]) -> None:
        """Put a mention in a decided entity whose chain is `company`, and let nothing else follow it."""
        overlay = self._overlay
        self.put(Fact.MEMBERSHIP, key, entity)
        mates = overlay.clusters.get(overlay.cluster_of.get(key, ""), ())
        followers = (
            mate for mate in mates if mate in overlay.shown and mate not in self.decisions.memberships
        )
        self.refuse(key, (mate for mate in followers if mate not in company))

    def refuse(self, key: MentionKey, others: Iterable[MentionKey]) -> None:
        refused = self.decisions.refusals.get(key, frozenset()).union(others) - {key}
        self.put(Fact.REFUSAL, key, refused or None)

    def reconcile(self, keys: set[MentionKey]) -> None:
        """Forget refusals between mentions that are now one chain."""
        for key in sorted(self.decisions.refusals.keys() & keys):
            self.put(Fact.REFUSAL, key, self.decisions.refusals[key] - keys or None)

    # Review

    def mark(self, layer: Layer, span: Span, *, reviewed: bool = True) -> None:
        before = self.decisions.reviewed(layer)
        after = SpanSet([*before, span]) if reviewed else before.difference(SpanSet([span]))
        self.put(Fact.REVIEW, layer, after or None)
        if layer is Layer.MENTIONS:
            self.put(Fact.SET, "progress", sum(end - start for start, end in after) / len(self.sheet.text))
