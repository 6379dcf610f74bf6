"""Edits that settle text, or open it again."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass

from edt_engine.document import Layer, Mention, Span
from edt_engine.project.edits.edit import SheetEdit
from edt_engine.project.edits.pen import Pen
from edt_engine.store import Fact

MENTION_LAYERS = (Layer.MENTIONS, Layer.CHAINS)
WORD_LAYERS = (Layer.WORDS, Layer.POS)


@dataclass(frozen=True)
class AcceptSentence(SheetEdit):
    """Say that the sentence at `position` is right as it is shown, in these layers."""

    title = "Accept sentence"
    position: int
    layers: Collection[Layer] = MENTION_LAYERS

    def make(self, pen: Pen) -> None:
        sentence = pen.sheet.sentence_at(self.position)
        pen.at(*pen.sheet.sentences[sentence])
        _settle(pen, pen.sheet.block(sentence), pen.sheet.mentions_of(sentence), self.layers)


@dataclass(frozen=True)
class ReopenSentence(SheetEdit):
    """Take the review marks off a sentence. What was decided in it stays decided."""

    title = "Reopen sentence"
    position: int
    layers: Collection[Layer] = MENTION_LAYERS

    def make(self, pen: Pen) -> None:
        sentence = pen.sheet.sentence_at(self.position)
        start, end = block = pen.sheet.block(sentence)
        pen.at(*pen.sheet.sentences[sentence])
        for layer in self.layers:
            if layer is Layer.WORDS and pen.sheet.is_reviewed(sentence, layer):
                # The mark was all that kept suggested boundaries out of these words.
                for offset in range(start, end):
                    pen.put(Fact.BOUNDARY, offset, pen.sheet.words.is_cut(offset))
            pen.mark(layer, block, reviewed=False)
        if Layer.MENTIONS in self.layers:
            pen.put(Fact.SET, "finished", False)


@dataclass(frozen=True)
class FinishDocument(SheetEdit):
    title = "Finish document"
    layers: Collection[Layer] = MENTION_LAYERS

    def make(self, pen: Pen) -> None:
        pen.draft.document_id, pen.draft.detail = pen.sheet.row.id, self.document
        _settle(pen, (0, len(pen.sheet.text)), list(pen.sheet.mentions()), self.layers)
        if Layer.MENTIONS in self.layers:
            pen.put(Fact.SET, "finished", True)


@dataclass(frozen=True)
class ReopenDocument(SheetEdit):
    """It no longer counts as finished. Its sentences stay reviewed."""

    title = "Reopen document"

    def make(self, pen: Pen) -> None:
        pen.draft.document_id, pen.draft.detail = pen.sheet.row.id, self.document
        pen.put(Fact.SET, "finished", False)


def _settle(pen: Pen, block: Span, mentions: list[Mention], layers: Collection[Layer]) -> None:
    if Layer.MENTIONS in layers or Layer.CHAINS in layers:
        for mention in mentions:
            pen.decide(mention)
    if Layer.CHAINS in layers:
        _settle_links(pen, mentions)
    if Layer.WORDS in layers or Layer.POS in layers:
        for word in pen.sheet.tokens(*block):
            pen.put(Fact.BOUNDARY, word.start, True)
            pen.put(Fact.BOUNDARY, word.end, True)
            if Layer.POS in layers:
                pen.put(Fact.POS, (word.start, word.end), word.pos)
    for layer in layers:
        pen.mark(layer, block)


def _settle_links(pen: Pen, mentions: Iterable[Mention]) -> None:
    overlay = pen.sheet.overlay
    seen = set()
    for mention in mentions:
        entity = mention.entity or ""
        if entity not in seen and entity not in overlay.members:
            # Someone who skips ahead settles a link to a mention that is itself still open.
            earlier = [key for key in overlay.chains[entity] if key[0] < mention.start]
            if earlier:
                pen.put(Fact.MEMBERSHIP, max(earlier), pen.decided_id(entity))
        seen.add(entity)
        pen.put(Fact.MEMBERSHIP, mention.key, pen.decided_id(entity))
