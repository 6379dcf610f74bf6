"""What stages learn from: the engine's output beside what a person decided, and only that."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

from edt_engine.document import Document, Layer, Mention, MentionKey, Review, Span, SpanSet
from edt_engine.stages.draft import CONFIDENT, Draft


class Gold:
    """The decisions in a document. Untouched suggestions are left out."""

    def __init__(self, document: Document) -> None:
        self.document = document
        self.review = document.review or Review()
        self.mentions = tuple(mention for mention in document.mentions or () if not mention.suggested)
        # The entity of each mention that a person put in one.
        self.entities: dict[MentionKey, str] = {
            mention.key: mention.entity
            for mention in document.mentions or ()
            if mention.entity is not None and self.review.link_decided(mention)
        }

    @property
    def teaches(self) -> bool:
        review = self.review
        spots = (self.mentions, self.entities, review.rejected, review.refused, review.boundaries, review.pos)
        return any(spots) or any(review.reviewed.values())

    def reviewed(self, layer: Layer) -> SpanSet:
        """The text that is gold in a layer. For words and POS, the gold is `document.tokens` there."""
        return self.review.reviewed.get(layer) or SpanSet()

    @cached_property
    def by_span(self) -> dict[Span, Mention]:
        return {mention.span: mention for mention in reversed(self.mentions)}

    def denies(self, mention: Mention) -> bool:
        """Whether a person has ruled out any mention on this span, of the kind suggested."""
        if mention.span in self.by_span:
            return False
        return mention.span in self.review.rejected or (
            self.review.covers(Layer.MENTIONS, *mention.span)
            and self.review.coverage.includes(mention.type, mention.level)
        )

    def passed_over(self, mention: Mention) -> bool:
        """Whether a person left a confident suggestion alone, and went on to decide something after it.

        That teaches nothing, but it speaks against overturning such suggestions for the sake of lone fixes.
        """
        return (
            (mention.confidence or 1) >= CONFIDENT
            and mention.end <= self._last_decision
            and not self._looked_at.overlaps(*mention.span)
        )

    @cached_property
    def _looked_at(self) -> SpanSet:
        return SpanSet([*self.by_span, *self.review.rejected, *self.reviewed(Layer.MENTIONS)])

    @cached_property
    def _last_decision(self) -> int:
        return max((start for start, _ in self._looked_at), default=0)

    def same_entity(self, one: MentionKey, other: MentionKey) -> bool | None:
        """None where nobody has decided."""
        if one in self.entities and other in self.entities:
            return self.entities[one] == self.entities[other]
        if (one, other) in self.review.refused or (other, one) in self.review.refused:
            return False
        return None


class Example(NamedTuple):
    draft: Draft  # the output of the base and the earlier stages; not to be changed
    gold: Gold

    def reviewed_sentences(self, layer: Layer = Layer.MENTIONS) -> Sequence[Span]:
        reviewed = self.gold.reviewed(layer)
        return [sentence for sentence in self.draft.sentences if reviewed.covers(*sentence)]
