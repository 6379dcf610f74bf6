"""The differences between two annotations of one text. Neither has to be the sheet that is being edited."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import IntEnum, StrEnum

from edt_engine.document import Document, Mention, MentionKey, Span

Chain = tuple[Mention, ...]


class Side(IntEnum):
    """Kinds of difference are named as faults of the second side, with the first as the reference."""

    FIRST = 0
    SECOND = 1

    @property
    def other(self) -> "Side":
        return Side(1 - self)


class Kind(StrEnum):
    MISSING = "missing"  # only the first side has the mention
    SPURIOUS = "spurious"  # only the second has it
    BOUNDARY = "boundary"
    TYPE = "type"  # or level
    SPLIT = "split"  # the second side has one chain of the first in pieces
    MERGED = "merged"  # it has several chains of the first as one


@dataclass(frozen=True)
class Difference:
    """`versions` has what each side says: no mention or one, or for SPLIT and MERGED its chains."""

    kind: Kind
    span: Span  # where to look
    versions: tuple[tuple[Chain, ...], tuple[Chain, ...]]

    @property
    def of_chains(self) -> bool:
        return self.kind in (Kind.SPLIT, Kind.MERGED)

    @property
    def order(self) -> tuple[int, bool, int, str]:
        """Reading order. At one place, the mention comes before its chain."""
        return self.span[0], self.of_chains, -self.span[1], self.kind

    def mention(self, side: Side) -> Mention | None:
        return self.versions[side][0][0] if self.versions[side] else None


class Comparison:
    """Types, levels and chains are compared only where both sides have them."""

    def __init__(self, first: Document, second: Document) -> None:
        self.documents = first, second
        mentions = [document.mentions or () for document in self.documents]
        self.typed = all(any(m.type for m in side) for side in mentions)
        self.levelled = all(any(m.level for m in side) for side in mentions)
        self.pairs = _paired(*mentions)
        # By side: the other side's version of each of its mentions.
        self.partners = ({a.key: b for a, b in self.pairs}, {b.key: a for a, b in self.pairs})
        self.chains: list[dict[MentionKey, Chain]] = [
            {m.key: entity.mentions for entity in document.entities for m in entity.mentions}
            for document in self.documents
        ]
        self.chained = [document.has_chains for document in self.documents]
        found = list(self._of_mentions())
        if all(self.chained):
            found += [*self._of_chains(Side.FIRST), *self._of_chains(Side.SECOND)]
        self.differences = sorted(found, key=lambda difference: difference.order)

    def same_labels(self, one: Mention, other: Mention) -> bool:
        return (not self.typed or one.type == other.type) and (not self.levelled or one.level == other.level)

    def _of_mentions(self) -> Iterator[Difference]:
        for one, other in self.pairs:
            same_head = one.key == other.key
            if not same_head or not self.same_labels(one, other):
                kind = Kind.TYPE if same_head else Kind.BOUNDARY
                span = min(one.start, other.start), max(one.end, other.end)
                yield Difference(kind, span, (((one,),), ((other,),)))
        for mention in self.documents[0].mentions or ():
            if mention.key not in self.partners[0]:
                yield Difference(Kind.MISSING, mention.span, (((mention,),), ()))
        for mention in self.documents[1].mentions or ():
            if mention.key not in self.partners[1]:
                yield Difference(Kind.SPURIOUS, mention.span, ((), ((mention,),)))

    def _of_chains(self, side: Side) -> Iterator[Difference]:
        """The chains of `side` that the other side has in pieces."""
        partners, theirs = self.partners[side], self.chains[side.other]
        for entity in (entity for entity in self.documents[side].entities if len(entity.mentions) > 1):
            pieces: dict[int, tuple[Mention, Chain]] = {}
            for mention in entity.mentions:
                if partner := partners.get(mention.key):
                    chain = theirs[partner.key]
                    pieces.setdefault(id(chain), (mention, chain))
            if len(pieces) > 1:
                starts, chains = zip(*pieces.values(), strict=True)
                whole = (entity.mentions,)
                # The sides part where the second piece begins.
                if side is Side.FIRST:
                    yield Difference(Kind.SPLIT, starts[1].span, (whole, chains))
                else:
                    yield Difference(Kind.MERGED, starts[1].span, (chains, whole))


def _paired(first: Sequence[Mention], second: Sequence[Mention]) -> list[tuple[Mention, Mention]]:
    """Mentions with the same head, and of the rest those that overlap most."""
    unpaired = {mention.key: mention for mention in second}
    found = [(mention, unpaired.pop(mention.key, None)) for mention in first]
    pairs = [(one, other) for one, other in found if other]
    rest = list(unpaired.values())
    starts = [mention.start for mention in rest]
    reach = max((mention.end - mention.start for mention in rest), default=0)
    rivals = []
    for one in (one for one, other in found if other is None):
        for other in rest[bisect_left(starts, one.start - reach) : bisect_left(starts, one.end)]:
            shared = min(one.end, other.end) - max(one.start, other.start)
            if shared > 0:
                share = shared / (max(one.end, other.end) - min(one.start, other.start))
                rivals.append((one.type != other.type, -share, one, other))
    taken: set[MentionKey] = set()
    for _, _, one, other in sorted(rivals, key=lambda rival: rival[:2]):
        if one.key not in taken and other.key in unpaired:
            taken.add(one.key)
            pairs.append((one, unpaired.pop(other.key)))
    return pairs
