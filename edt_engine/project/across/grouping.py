"""Gathers chains into entities: by their ids where people decided, and by their names elsewhere."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache

from edt_engine.document import Scheme
from edt_engine.languages import get_language
from edt_engine.progress import Progress
from edt_engine.project.across.chains import Chain
from edt_engine.project.across.names import Name, Reach, lists_for
from edt_engine.stages.chains.name_resolver import related_names
from edt_engine.stages.names import NameLists


@dataclass(frozen=True, slots=True, eq=False)
class Group:
    """One entity. Its chains that lack its id are only suggested."""

    id: str | None
    name: str
    given_name: str | None
    type: str | None
    chains: tuple[Chain, ...]
    documents: int
    suggested: int  # how many chains wait to be confirmed

    @classmethod
    def of(cls, chains: Sequence[Chain]) -> "Group":
        confirmed = [chain for chain in chains if chain.global_id]
        given = _commonest([chain.given_name for chain in confirmed or chains if chain.given_name])
        words = _commonest([chain.hit.words for chain in confirmed or chains]) or ""
        return cls(
            confirmed[0].global_id if confirmed else None,
            given or " ".join(words.split()) or "∅",
            given,
            _commonest([chain.name.type for chain in chains if chain.name.type]),
            tuple(chains),
            len({chain.document for chain in chains}),
            len(chains) - len(confirmed) if len(chains) > 1 else 0,
        )


def _commonest(values: Sequence[str]) -> str | None:
    """The longer wins a tie."""
    if len(values) < 2:
        return values[0] if values else None
    counts = Counter(values)
    return max(counts, key=lambda value: (counts[value], len(value)))


def groups_of(
    documents: Sequence[Sequence[Chain]], topics: Sequence[Sequence[int]], scheme: Scheme, progress: Progress
) -> list[Group]:
    """Those in the most documents come first. `topics` holds numbers of documents."""
    chains = [chain for document in documents for chain in document]
    parts = _Partition()
    for same in _gathered((chain.global_id, chain) for chain in chains if chain.global_id).values():
        for chain in same:
            parts.join(same[0], chain)
    # Topics first: where a name has several bearers, a chain goes to the one in its own topic.
    for number, topic in enumerate(topics):
        progress(0.6 * number / len(topics), "Comparing names")
        if len(topic) > 1:
            _join_in_topic(parts, [chain for n in topic for chain in documents[n]], scheme)
    distinctive = _gathered((_key(chain.name), chain) for chain in chains if chain.reach is Reach.PROJECT)
    for same in distinctive.values():
        progress(0.7, "Comparing names")
        parts.join_namesakes(same)
    groups = []
    for members in _gathered((parts.part_of(chain) or chain, chain) for chain in chains).values():
        progress(0.9, "Comparing names")
        groups.append(Group.of(members))
    return sorted(groups, key=lambda group: -group.documents)


def _join_in_topic(parts: "_Partition", chains: Sequence[Chain], scheme: Scheme) -> None:
    bearers: dict[Name, list[Chain]] = defaultdict(list)
    for chain in chains:
        if chain.reach:
            bearers[chain.name].append(chain)
    for same in bearers.values():
        parts.join_namesakes(same)
    for language in dict.fromkeys(name.language for name in bearers):
        names = tuple(
            n for n, same in bearers.items() if n.language == language and same[0].reach >= Reach.TOPIC
        )
        for short, long in _related(names, lists_for(language, scheme)):
            for chain in bearers[short]:
                # Within a document, whether two names are one entity has been settled by its chains.
                if all(other.document != chain.document for other in bearers[long]):
                    any(parts.join(other, chain) for other in bearers[long])


@lru_cache(maxsize=4096)
def _related(names: tuple[Name, ...], lists: NameLists) -> list[tuple[Name, Name]]:
    code = lists.language
    pairs = related_names([(name.string, name.type) for name in names], lists, get_language(code))
    return [(Name(code, short[1], short[0]), Name(code, long[1], long[0])) for short, long, _ in pairs]


@lru_cache(maxsize=100_000)
def _key(name: Name) -> Hashable:
    """The same for aliases."""
    aliases = get_language(name.language).alias_groups(name.string)
    return (name.language, name.type, aliases[0]) if len(aliases) == 1 else name


def _gathered(pairs: Iterable[tuple[Hashable, Chain]]) -> dict[Hashable, list[Chain]]:
    gathered = defaultdict(list)
    for key, chain in pairs:
        gathered[key].append(chain)
    return gathered


@dataclass(slots=True, eq=False)
class _Part:
    chains: list[Chain]
    id: str | None
    refused: frozenset[str]


class _Partition:
    """It never joins two ids, nor a chain and an id that it was split from."""

    def __init__(self) -> None:
        self._parts: dict[Chain, _Part] = {}

    def part_of(self, chain: Chain) -> _Part | None:
        """None for a chain that was never compared with another."""
        return self._parts.get(chain)

    def join(self, one: Chain, other: Chain) -> bool:
        large, small = self._part(one), self._part(other)
        if large is small:
            return True
        if (
            (large.id and small.id and large.id != small.id)
            or large.id in small.refused
            or small.id in large.refused
        ):
            return False
        if len(large.chains) < len(small.chains):
            large, small = small, large
        large.chains += small.chains
        large.id = large.id or small.id
        if small.refused:
            large.refused |= small.refused
        for chain in small.chains:
            self._parts[chain] = large
        return True

    def join_namesakes(self, chains: Sequence[Chain]) -> None:
        """Each goes to the largest confirmed entity that will have it, or else to the others."""
        if chains[0].document == chains[-1].document:
            return
        parts = sorted(
            dict.fromkeys(map(self._part, chains)), key=lambda part: (not part.id, -len(part.chains))
        )
        heads: list[Chain] = []
        for part in parts:
            if part.id or not any(self.join(head, part.chains[0]) for head in heads):
                heads.append(part.chains[0])

    def _part(self, chain: Chain) -> _Part:
        if chain not in self._parts:
            self._parts[chain] = _Part([chain], chain.global_id, chain.refused)
        return self._parts[chain]
