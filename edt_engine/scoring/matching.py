"""Which system mention is which gold mention, in two documents with one text."""

from collections import Counter, defaultdict, deque
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from edt_engine.document import Document, Mention
from edt_engine.scoring.coreference import Overlap

Spans = Literal["heads", "extents"]


class Member(NamedTuple):
    """A mention, with its chain's number and the start and end of that chain."""

    mention: Mention
    chain: int
    reach: tuple[int, int]


@dataclass(frozen=True)
class Matching:
    pairs: list[tuple[Member, Member]]
    missing: list[Member]
    spurious: list[Member]
    repeats: int  # system mentions that were left out because they repeat a matched span

    def overlap(self) -> Overlap:
        gold = Counter(g.chain for g, _ in self.pairs)
        system = Counter(s.chain for _, s in self.pairs)
        gold.update(member.chain for member in self.missing)
        system.update(member.chain for member in self.spurious)
        return Overlap(gold, system, Counter((g.chain, s.chain) for g, s in self.pairs))


def match_mentions(gold: Document, system: Document, spans: Spans = "heads") -> Matching:
    """Pair mentions that have the same span.

    As in the CoNLL scorer, a system earns nothing by repeating a right span: the copy in its
    earliest chain stays. Where the gold itself has several on a span, as many may match.
    """
    answers = _by_span(system, spans)
    pairs: list[tuple[Member, Member]] = []
    missing: list[Member] = []
    repeats = 0
    for span, wanted in _by_span(gold, spans).items():
        given = answers.pop(span, [])
        repeats += max(0, len(given) - len(wanted))
        if not given:
            missing += wanted
        elif len(wanted) == 1:
            pairs.append((wanted[0], given[0]))
        else:
            for one, other in _pair_stacked(wanted, given[: len(wanted)]):
                if other is None:
                    missing.append(one)
                else:
                    pairs.append((one, other))
    return Matching(pairs, missing, [member for group in answers.values() for member in group], repeats)


def _by_span(document: Document, spans: Spans) -> dict[Hashable, list[Member]]:
    groups: dict[Hashable, list[Member]] = {}
    for number, entity in enumerate(document.entities):
        reach = entity.mentions[0].start, entity.mentions[-1].end
        for m in entity.mentions:
            span = m.span if spans == "heads" else m.fragments or m.extent or m.span
            groups.setdefault(span, []).append(Member(m, number, reach))
    return groups


_LIKENESS: tuple[Callable[[Member], Hashable], ...] = (
    lambda m: (m.mention.type, m.mention.level, m.mention.extent, m.mention.fragments, m.reach),
    lambda m: (m.mention.type, m.mention.level, m.reach),
    lambda m: (m.mention.type, m.mention.level),
    lambda m: m.reach,
    lambda m: None,
)


def _pair_stacked(gold: Sequence[Member], system: Sequence[Member]) -> Iterator[tuple[Member, Member | None]]:
    """Among mentions with one span, pair the most alike first, so that their order in a file is no matter."""
    for likeness in _LIKENESS:
        waiting: dict[Hashable, deque[Member]] = defaultdict(deque)
        for member in system:
            waiting[likeness(member)].append(member)
        unpaired = []
        for member in gold:
            if alike := waiting[likeness(member)]:
                yield member, alike.popleft()
            else:
                unpaired.append(member)
        gold, system = unpaired, [member for alike in waiting.values() for member in alike]
    for member in gold:
        yield member, None
