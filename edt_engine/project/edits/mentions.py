"""Edits of mentions."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from edt_engine.document import Layer, Mention, MentionKey, Span, SpanSet
from edt_engine.project.edits.edit import SheetEdit
from edt_engine.project.edits.pen import Pen
from edt_engine.project.errors import EditError
from edt_engine.project.guesses import guess_level, level_after_resizing
from edt_engine.project.overlay import loose_id


@dataclass(frozen=True)
class AddMention(SheetEdit):
    """Mark a span, or relabel the mention that has it. Without a level, one is guessed."""

    title = "Add mention"
    start: int
    end: int
    type: str | None = None
    level: str | None = None

    def make(self, pen: Pen) -> None:
        pen.check_labels(self.type, self.level)
        span = pen.span(self.start, self.end)
        old = pen.sheet.mention_on(*span)
        level = self.level or (old and old.level) or guess_level(pen.sheet, *span)
        mention = pen.decide(old or Mention(*span), type=self.type, level=level)
        pen.at(*span, mention.key)
        if old is None:
            pen.reject(_displaced(pen, span))
            _settle_if_reviewed(pen, mention)


@dataclass(frozen=True)
class AcceptMentions(SheetEdit):
    """Confirm suggestions as they are, and leave their links open."""

    title = "Accept mention"
    mentions: Sequence[MentionKey]

    def make(self, pen: Pen) -> None:
        for mention in pen.mentions(self.mentions):
            pen.decide(mention)


@dataclass(frozen=True)
class RetypeMentions(SheetEdit):
    title = "Change type"
    mentions: Sequence[MentionKey]
    type: str | None

    def make(self, pen: Pen) -> None:
        pen.check_labels(self.type, None)
        for mention in pen.mentions(self.mentions):
            pen.decide(mention, type=self.type)


@dataclass(frozen=True)
class SetLevel(SheetEdit):
    title = "Change level"
    mentions: Sequence[MentionKey]
    level: str | None

    def make(self, pen: Pen) -> None:
        pen.check_labels(None, self.level)
        for mention in pen.mentions(self.mentions):
            pen.decide(mention, level=self.level)


@dataclass(frozen=True)
class DescribeMention(SheetEdit):
    """Replace all that a mention has beside its head, type, level and chain."""

    title = "Edit mention"
    mention: MentionKey
    extent: Span | None
    fragments: Sequence[Span]
    generic: bool
    comment: str | None
    attributes: Mapping[str, Any]

    @classmethod
    def of(cls, document: str, mention: Mention, **changes: Any) -> "DescribeMention":
        """An edit that changes only the named fields."""
        values = (mention.extent, mention.fragments, mention.generic, mention.comment, mention.attributes)
        return replace(cls(document, mention.key, *values), **changes)

    def make(self, pen: Pen) -> None:
        [mention] = pen.mentions([self.mention])
        fragments = tuple(SpanSet(pen.span(*fragment) for fragment in self.fragments))
        pen.decide(
            mention,
            extent=self.extent and pen.span(*self.extent),
            fragments=fragments if len(fragments) > 1 else (),
            generic=self.generic,
            comment=self.comment or None,
            attributes=dict(self.attributes),
        )


@dataclass(frozen=True)
class ResizeMention(SheetEdit):
    """Move the edges of a head. The mention keeps its type and its chain."""

    title = "Resize mention"
    mention: MentionKey
    start: int
    end: int

    def make(self, pen: Pen) -> None:
        [old] = pen.mentions([self.mention])
        start, end = span = pen.span(self.start, self.end)
        if span == old.span:
            return
        if start == end and old.start < old.end:
            raise EditError("A mention cannot shrink to nothing. Delete it instead.")
        rival = pen.sheet.mention_on(start, end)
        if rival and not rival.suggested:
            raise EditError("“{words}” is a mention already.", words=pen.sheet.text_of(rival))

        assert old.entity is not None
        displaced = _displaced(pen, span)
        if pen.sheet.overlay.nested:
            # The edge may only be passing through them. They are hidden while it crosses them.
            displaced = [mention for mention in displaced if pen.sheet.link_decided(mention.key)]
        gone = {old, *displaced, *filter(None, [rival])}
        refused = pen.decisions.refusals.get(old.key, ())
        company = pen.sheet.overlay.chains[old.entity]
        entity = None
        if len(company) > 1 or pen.sheet.link_decided(old.key) or pen.sheet.info(old.entity):
            entity = pen.anchor(
                old.entity, old.start, avoiding=[m.key for m in (*gone, *_displaced(pen, span))]
            )
        pen.reject(gone)

        extent = old.extent and (min(old.extent[0], start), max(old.extent[1], end))
        level, fragments = level_after_resizing(pen.sheet, old, *span), _refit(old, span)
        new = pen.decide(old, start=start, end=end, stack=0, level=level, extent=extent, fragments=fragments)
        pen.at(start, end, new.key)
        if entity is None:
            pen.sheet.share_number(old.entity, loose_id(new.key))
            _settle_if_reviewed(pen, new)
        else:
            pen.refuse(new.key, refused)
            for key, others in list(pen.decisions.refusals.items()):
                if old.key in others:
                    pen.refuse(key, [new.key])
            pen.seat(new.key, entity, company)
            pen.reconcile(company | {new.key})


@dataclass(frozen=True)
class DeleteMentions(SheetEdit):
    """Delete or reject. Either way the span is not suggested again."""

    title = "Delete mention"
    mentions: Sequence[MentionKey]

    def make(self, pen: Pen) -> None:
        pen.reject(pen.mentions(self.mentions))
        pen.draft.mention = None


def _displaced(pen: Pen, span: Span) -> list[Mention]:
    """The suggestions that a head drawn here shows to be wrong."""
    clash = pen.sheet.overlay.clash
    return [
        mention
        for mention in pen.sheet.mentions_touching(*span)
        if mention.suggested and clash(mention, span)
    ]


def _settle_if_reviewed(pen: Pen, mention: Mention) -> None:
    """In reviewed text a new mention stands alone until it is linked: no suggestion has a say there."""
    if pen.decisions.reviewed(Layer.CHAINS).covers(*mention.span):
        entity = pen.new_entity()
        pen.sheet.share_number(loose_id(mention.key), entity)
        pen.seat(mention.key, entity, ())


def _refit(mention: Mention, span: Span) -> tuple[Span, ...]:
    """Where the head is the whole of a discontinuous mention, its outer fragments follow its edges."""
    fragments = mention.fragments
    if not fragments or mention.span != (fragments[0][0], fragments[-1][1]):
        return fragments
    kept = [fragment for fragment in fragments if span[0] < fragment[1] and fragment[0] < span[1]]
    return ((span[0], kept[0][1]), *kept[1:-1], (kept[-1][0], span[1])) if len(kept) > 1 else ()
