"""Takes one side of a comparison into the annotator's sheet, whatever that sheet holds so far."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from edt_engine.document import Layer, Mention, MentionKey
from edt_engine.project.comparison import Chain, Comparison, Difference, Side
from edt_engine.project.edits import SheetEdit
from edt_engine.project.edits.pen import Pen
from edt_engine.project.errors import StaleError
from edt_engine.project.search import mentions_over
from edt_engine.project.sheet import Sheet
from edt_engine.store import Fact


@dataclass(frozen=True)
class TakeSide(SheetEdit):
    """Settle differences as one side has them."""

    title = "Take one side"
    comparison: Comparison
    differences: Sequence[Difference]
    side: Side

    def make(self, pen: Pen) -> None:
        taker = _Taker(pen, self.comparison, self.side)
        for difference in self.differences:
            if difference.of_chains:
                for chain in difference.versions[self.side]:
                    taker.take_chain(chain)
            else:
                taker.take_mention(difference.mention(self.side), difference.mention(self.side.other))
        if self.differences:
            pen.at(*self.differences[0].span)


@dataclass(frozen=True)
class TakeAgreed(SheetEdit):
    """Accept or add every mention that both sides have alike, unless the sheet has decided otherwise."""

    title = "Take what both sides have"
    comparison: Comparison

    def make(self, pen: Pen) -> None:
        comparison, decisions = self.comparison, pen.decisions
        taker = _Taker(pen, comparison, Side.FIRST)
        chains: dict[tuple[MentionKey, MentionKey], list[Mention]] = {}
        for one, other in comparison.pairs:
            if one.key == other.key and comparison.same_labels(one, other):
                both = (comparison.chains[0][one.key][0].key, comparison.chains[1][one.key][0].key)
                chains.setdefault(both, []).append(one)
        for chain in chains.values():
            for mention in chain:
                if mention.key not in decisions.mentions and mention.span not in decisions.rejections:
                    taker.take_mention(mention, None, chain)
        pen.draft.document_id, pen.draft.detail = pen.sheet.row.id, self.document


def side_held(sheet: Sheet, comparison: Comparison, difference: Difference) -> Side | None:
    """The side that the sheet agrees with at this difference, if it agrees with just one."""
    held = [side for side in Side if _holds(sheet, comparison, difference, side)]
    return held[0] if len(held) == 1 else None


def _holds(sheet: Sheet, comparison: Comparison, difference: Difference, side: Side) -> bool:
    if difference.of_chains:
        partners = comparison.partners[side]
        [whole] = min(difference.versions, key=len)
        # Only the mentions at stake count: those of the one chain that the other side has in pieces.
        at_stake = {m.key for m in whole if m.key in comparison.partners[len(difference.versions[0]) > 1]}
        shared = (
            [m for m in chain if m.key in partners and at_stake & {m.key, partners[m.key].key}]
            for chain in difference.versions[side]
        )
        entities = [{m.entity for m in _present(sheet, comparison, side, chain)} for chain in shared]
        return all(len(one) == 1 for one in entities) and len(set().union(*entities)) == len(entities)
    wanted, unwanted = difference.mention(side), difference.mention(side.other)
    if wanted is None:
        return unwanted is None or sheet.mention(unwanted.key) is None
    shown = sheet.mention(wanted.key)
    return shown is not None and comparison.same_labels(shown, wanted)


def _present(sheet: Sheet, comparison: Comparison, side: Side, mentions: Iterable[Mention]) -> list[Mention]:
    """The sheet's mentions for those of a side, even where it still has the other side's edges."""
    partners = comparison.partners[side]
    found = (sheet.mention(m.key) or sheet.mention(partners.get(m.key, m).key) for m in mentions)
    return [mention for mention in found if mention]


class _Taker:
    def __init__(self, pen: Pen, comparison: Comparison, side: Side) -> None:
        if comparison.documents[side].text != pen.sheet.text:
            raise StaleError
        self._pen = pen
        self._sheet = pen.sheet
        self._comparison = comparison
        self._side = side

    def take_mention(
        self, wanted: Mention | None, unwanted: Mention | None, chain: Sequence[Mention] = ()
    ) -> None:
        """A new mention joins `chain`, which by default is the one that it has on its side."""
        sheet, pen = self._sheet, self._pen
        shown = wanted and sheet.mention(wanted.key)
        old = unwanted and sheet.mention(unwanted.key)
        if wanted:
            pen.check_labels(wanted.type, wanted.level)
        if old and old is not shown:
            pen.reject([old])
        elif unwanted and not sheet.mention_on(*unwanted.span):
            pen.put(Fact.REJECTION, unwanted.span, True)
        if wanted and shown:
            pen.decide(self._relabelled(shown, wanted, shown))
        elif wanted:
            self._add(wanted, old, chain or self._comparison.chains[self._side][wanted.key])
        self._show()

    def take_chain(self, chain: Chain) -> None:
        """Make these mentions one chain, with no others in it. That accepts none of their labels."""
        pen, chains = self._pen, self._sheet.overlay.chains
        mentions = _present(self._sheet, self._comparison, self._side, chain)
        if not mentions:
            return
        keys = {mention.key for mention in mentions}
        whole = next((m.entity for m in mentions if m.entity and chains[m.entity] <= keys), None)
        entity = pen.decided_id(whole) if whole else pen.new_entity()
        pen.keep_rest_together(mentions)
        for mention in mentions:
            pen.refuse(mention.key, chains[mention.entity or ""] - keys)
            pen.seat(mention.key, entity, keys)
        pen.reconcile(keys)
        self._show()

    def _add(self, wanted: Mention, old: Mention | None, chain: Sequence[Mention]) -> None:
        sheet, comparison = self._sheet, self._comparison
        mates = sheet.chain(old.entity) if old else _present(sheet, comparison, self._side, chain)
        self._show()
        self._make_room(wanted)
        self._pen.decide(self._relabelled(wanted, wanted, old or wanted))
        self._show()
        pen = self._pen
        mates = [shown for mate in mates if mate.key != wanted.key and (shown := sheet.mention(mate.key))]
        if mates:
            mate = min(mates, key=lambda mate: (mate.start > wanted.start, abs(mate.start - wanted.start)))
            company = sheet.overlay.chains[mate.entity or ""] | {wanted.key}
            pen.seat(wanted.key, pen.anchor(mate.entity or "", wanted.start, avoiding=[wanted.key]), company)
            pen.reconcile(company)
        elif comparison.chained[self._side] or pen.decisions.reviewed(Layer.CHAINS).covers(*wanted.span):
            pen.seat(wanted.key, pen.new_entity(), ())

    def _relabelled(self, mention: Mention, wanted: Mention, present: Mention) -> Mention:
        """A side without types, or without levels, does not take away those that are there."""
        type = wanted.type if self._comparison.typed else wanted.type or present.type
        level = wanted.level if self._comparison.levelled else wanted.level or present.level
        return replace(mention, type=type, level=level)

    def _make_room(self, wanted: Mention) -> None:
        """A new mention hides the suggestions that it clashes with, so those that the side has are kept."""
        sheet, comparison = self._sheet, self._comparison
        rivals = [
            m
            for m in mentions_over(sheet, *wanted.span)
            if m.suggested and sheet.overlay.clash(m, wanted.span)
        ]
        known = (comparison.chains[self._side], comparison.partners[self._side.other])
        kept = [rival for rival in rivals if any(rival.key in keys for keys in known)]
        for rival in kept:
            self._pen.decide(rival)
        self._pen.reject([rival for rival in rivals if rival not in kept])

    def _show(self) -> None:
        """Each step sees the result of the one before, with a pen that remembers nothing of it."""
        self._pen.draft.show()
        self._pen = Pen(self._pen.draft, self._sheet)
