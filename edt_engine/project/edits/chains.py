"""Edits of chains."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from edt_engine.document import EntityInfo, Mention, MentionKey
from edt_engine.project.edits.edit import SheetEdit
from edt_engine.project.edits.pen import Pen
from edt_engine.project.errors import EditError
from edt_engine.project.sheet import Sheet
from edt_engine.store import Fact


@dataclass(frozen=True)
class MoveMentions(SheetEdit):
    """Put mentions in the chain of `target`, and refuse them for the chains that they leave."""

    title = "Move to chain"
    mentions: Sequence[MentionKey]
    target: str

    def make(self, pen: Pen) -> None:
        company = {mention.key for mention in pen.chain(self.target)}
        mentions = [_typed_for(pen, mention, self.target) for mention in pen.mentions(self.mentions)]
        moving = [mention for mention in mentions if mention.key not in company]
        if moving:
            entity = pen.anchor(self.target, moving[0].start)
            _move(pen, moving, entity, company)
            # One that a suggestion had put there already would otherwise leave with the next model.
            for mention in (mention for mention in mentions if mention.key in company):
                pen.decide(mention)
                pen.put(Fact.MEMBERSHIP, mention.key, entity)


@dataclass(frozen=True)
class SplitEntity(SheetEdit):
    """Make mentions, from one chain or several, a chain of their own."""

    title = "Split off a chain"
    mentions: Sequence[MentionKey]

    def make(self, pen: Pen) -> None:
        mentions = pen.mentions(self.mentions)
        if not mentions:
            return
        entity = mentions[0].entity or ""
        whole = pen.sheet.overlay.chains[entity].issubset(self.mentions)
        _move(pen, mentions, pen.decided_id(entity) if whole else pen.new_entity(), set())


@dataclass(frozen=True)
class SplitEntityAt(SheetEdit):
    """Begin a new chain at a mention. The later ones go along, and the suggestions among them stay open."""

    title = "Split off a chain"
    mention: MentionKey

    def make(self, pen: Pen) -> None:
        [first] = pen.mentions([self.mention])
        chain = pen.chain(first.entity or "")
        later = chain[chain.index(first) :]
        if later == chain:
            raise EditError("The chain begins here already.")
        entity, company = pen.new_entity(), {mention.key for mention in later}
        pen.keep_rest_together(later)
        _leave_for(pen, first, entity, company)
        cluster_of = pen.sheet.overlay.cluster_of
        led = {cluster_of.get(first.key)}  # clusters whose open links follow a mention that has moved
        for key in (mention.key for mention in later[1:]):
            if pen.sheet.link_decided(key) or cluster_of[key] not in led:
                pen.seat(key, entity, company)
                led.add(cluster_of.get(key))
        pen.reconcile(company)


@dataclass(frozen=True)
class UnlinkMentions(SheetEdit):
    """Take each mention out of its chain, to stand alone."""

    title = "Unlink"
    mentions: Sequence[MentionKey]

    def make(self, pen: Pen) -> None:
        chained = [
            mention for mention in pen.mentions(self.mentions) if pen.sheet.chain_size(mention.entity) > 1
        ]
        pen.keep_rest_together(chained)
        for mention in chained:
            _leave_for(pen, mention, pen.new_entity(), {mention.key})


@dataclass(frozen=True)
class MergeEntities(SheetEdit):
    """Move every mention of `source`, and of any `others`, into `target`."""

    title = "Merge chains"
    source: str
    target: str
    others: Sequence[str] = ()

    def make(self, pen: Pen) -> None:
        chains = {entity: pen.chain(entity) for entity in (self.source, *self.others, self.target)}
        first = chains[self.source][0]
        pen.at(*first.span, first.key)
        if len(chains) == 1:
            return
        info = pen.sheet.info(self.target)
        entity = pen.anchor(self.target, first.start)
        for source in (source for source in chains if source != self.target):
            # The suggested members follow the decided ones, and stay suggestions.
            for key in sorted(pen.sheet.overlay.members.get(source) or [chains[source][0].key]):
                pen.put(Fact.MEMBERSHIP, key, entity)
            info = _combined(pen.sheet.info(source), info)
            pen.put(Fact.ENTITY, source, None)
        pen.reconcile({mention.key for chain in chains.values() for mention in chain})
        pen.put(Fact.ENTITY, entity, info)


@dataclass(frozen=True)
class LinkMention(SheetEdit):
    """Say that a mention refers to `target`. `brings_its_chain` tells whether it goes there alone."""

    title = "Link"
    mention: MentionKey
    target: str

    def make(self, pen: Pen) -> None:
        mention = pen.mention(self.mention)
        assert mention.entity is not None
        if mention.entity == self.target:
            others = pen.sheet.overlay.chains[self.target] - {mention.key}
            pen.seat(mention.key, pen.anchor(self.target, mention.start, avoiding=[mention.key]), others)
        elif brings_its_chain(pen.sheet, mention):
            MergeEntities(self.document, mention.entity, self.target).make(pen)
            pen.put(Fact.MEMBERSHIP, mention.key, pen.decided_id(self.target))
        else:
            MoveMentions(self.document, [mention.key], self.target).make(pen)
        pen.decide(_typed_for(pen, mention, self.target))
        pen.at(*mention.span, mention.key)


def brings_its_chain(sheet: Sheet, mention: Mention) -> bool:
    """Linking a mention anew corrects a suggested link, and adds to a decided one.

    So it goes alone only if a suggestion alone ties it to an earlier mention.
    """
    return sheet.link_decided(mention.key) or sheet.chain(mention.entity)[0].key == mention.key


@dataclass(frozen=True)
class RefuseLink(SheetEdit):
    """Say that a mention does not refer to `entity`, so that this is never suggested."""

    title = "Refuse link"
    mention: MentionKey
    entity: str

    def make(self, pen: Pen) -> None:
        [mention] = pen.mentions([self.mention])
        assert mention.entity is not None
        if mention.entity == self.entity:
            UnlinkMentions(self.document, [self.mention]).make(pen)
            return
        pen.decide(mention)
        pen.refuse(mention.key, (other.key for other in pen.chain(self.entity)))


@dataclass(frozen=True)
class RetypeEntity(SheetEdit):
    title = "Change the type of a chain"
    entity: str
    type: str | None

    def make(self, pen: Pen) -> None:
        pen.check_labels(self.type, None)
        chain = pen.chain(self.entity)
        pen.at(*chain[0].span)
        for mention in chain:
            if mention.type != self.type:
                pen.decide(mention, type=self.type)


@dataclass(frozen=True)
class DescribeEntity(SheetEdit):
    """Change what is known of an entity. None leaves a field as it is, and an empty value clears it."""

    title = "Edit entity"
    entity: str
    name: str | None = None
    global_id: str | None = None
    attributes: Mapping[str, Any] | None = None

    def make(self, pen: Pen) -> None:
        pen.at(*pen.chain(self.entity)[0].span)
        before = info = pen.sheet.info(self.entity) or EntityInfo()
        if self.name is not None:
            info = replace(info, name=self.name.strip() or None)
        if self.global_id is not None:
            info = replace(info, global_id=self.global_id or None)
        if self.attributes is not None:
            info = replace(info, attributes=dict(self.attributes))
        if info != before:
            pen.put(Fact.ENTITY, pen.anchor(self.entity), None if info == EntityInfo() else info)


@dataclass(frozen=True)
class DeleteEntities(SheetEdit):
    """Delete chains with all their mentions."""

    title = "Delete chain"
    entities: Sequence[str]

    def make(self, pen: Pen) -> None:
        pen.reject(pen.mentions(mention.key for entity in self.entities for mention in pen.chain(entity)))
        pen.draft.mention = None


def _typed_for(pen: Pen, mention: Mention, entity: str) -> Mention:
    """A pronoun's suggested type was a guess at what it refers to, so it gives way to that of its chain."""
    if not mention.suggested or mention.level != "PRO" or mention.entity == entity:
        return mention
    types = {other.type for other in pen.chain(entity)} - {None}
    return replace(mention, type=types.pop()) if len(types) == 1 else mention


def _move(pen: Pen, mentions: Sequence[Mention], entity: str, company: set[MentionKey]) -> None:
    company = company | {mention.key for mention in mentions}
    pen.keep_rest_together(mentions)
    for mention in mentions:
        _leave_for(pen, mention, entity, company)
    pen.reconcile(company)


def _leave_for(pen: Pen, mention: Mention, entity: str, company: set[MentionKey]) -> None:
    pen.decide(mention)
    pen.refuse(mention.key, pen.sheet.overlay.chains[mention.entity or ""] - company)
    pen.seat(mention.key, entity, company)


def _combined(source: EntityInfo | None, target: EntityInfo | None) -> EntityInfo | None:
    if source is None or target is None:
        return target or source
    return EntityInfo(
        target.name or source.name,
        target.global_id or source.global_id,
        {**source.attributes, **target.attributes},
        {**source.extra, **target.extra},
    )
