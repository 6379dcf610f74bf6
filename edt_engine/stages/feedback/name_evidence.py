"""What coreference says of each name in a document, and in the related documents of its topic."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from functools import cached_property

from edt_engine.document import Mention, Scheme
from edt_engine.stages.chains.name_resolver import NAME_AND_NAME, Name, related_names, resolve
from edt_engine.stages.draft import Draft
from edt_engine.stages.names import RELATED, NameLists, is_name


def related_to(draft: Draft) -> Mapping[Name, int]:
    return {(string, type): count for string, type, count in draft.cache.get(RELATED, ())}


class Evidence:
    """Mentions go by their numbers in `mentions`. Names in related documents count as mentions too."""

    def __init__(self, draft: Draft, mentions: Sequence[Mention], scheme: Scheme, lists: NameLists) -> None:
        self.draft, self.mentions, self.lists = draft, mentions, lists
        self.names = [number for number, mention in enumerate(mentions) if is_name(mention, scheme)]
        self.name_set = set(self.names)
        self.ties = resolve(draft, mentions, scheme, lists)
        related = related_to(draft)
        self._node: dict[Name, int] = {name: len(mentions) + n for n, name in enumerate(related)}
        self._parents = list(range(len(mentions) + len(related)))
        for tie in self.ties:
            self._join(tie.left, tie.right)
        for number in self.names:
            self._join(number, self._node.setdefault(self.name(number), number))
        if related:
            for name, other, _ in related_names(self._node, lists, draft.language):
                self._join(self._node[name], self._node[other])
        weights = [1] * len(mentions) + list(related.values())
        self._sizes: Counter[int] = Counter()
        for node, weight in enumerate(weights):
            self._sizes[self._root(node)] += weight

    def name(self, number: int) -> Name:
        return self.draft.string(self.mentions[number]), self.mentions[number].type

    def size(self, number: int) -> int:
        """How many mentions its entity has."""
        return self._sizes[self._root(number)]

    @cached_property
    def entities_named(self) -> dict[str, dict[str | None, int]]:
        """For each string, the size of the entity that it names as each type."""
        found: dict[str, dict[str | None, int]] = defaultdict(dict)
        for (string, type), node in self._node.items():
            found[string][type] = self.size(node)
        return dict(found)

    @cached_property
    def _holding(self) -> dict[str, list[str]]:
        found: dict[str, list[str]] = defaultdict(list)
        for string in self.entities_named:
            for character in dict.fromkeys(string):
                found[character].append(string)
        return found

    def names_holding(self, string: str) -> list[str]:
        """It is among them itself."""
        return [other for other in min((self._holding[c] for c in string), key=len) if string in other]

    def factors(self) -> dict[int, list[float]]:
        """For each name, those of the paper's Table 3."""
        draft, lists = self.draft, self.lists
        as_antecedent: dict[int, list[float]] = defaultdict(list)
        for tie in self.ties:
            as_antecedent[tie.left].append(tie.weight)
        first: dict[int, int] = {}
        longest: dict[int, str] = {}
        for number in self.names:
            root = self._root(number)
            first.setdefault(root, number)
            longest[root] = max(longest.get(root, ""), self.name(number)[0], key=len)
        named = sum(self._sizes[root] for root in first)
        idioms = {at for t in draft.tokens if t.pos in ("i", "l") for at in range(t.start, t.end)}
        ending_at = {token.end: draft.string(token) for token in draft.tokens}
        starting_at = {token.start: draft.string(token) for token in draft.tokens}
        factors = {}
        for number in self.names:
            mention, root = self.mentions[number], self._root(number)
            string, type = self.name(number)
            weights = as_antecedent[number] or [NAME_AND_NAME * (self.size(number) > 1)]
            around = (ending_at.get(mention.start, ""), starting_at.get(mention.end, ""))
            factors[number] = [
                sum(weights) / len(weights),
                first[root] == number,
                longest[root].endswith(string),
                mention.start in idioms,
                type == lists.person
                and (lists.is_surname(string[0]) or lists.word_class(around[1]) == "say"),
                type == lists.person and any(map(lists.is_title, filter(None, around))),
                type == lists.organisation and bool(lists.ending(string, type)),
                self.size(number) / named,
            ]
        return factors

    def _root(self, node: int) -> int:
        while self._parents[node] != node:
            self._parents[node] = self._parents[self._parents[node]]
            node = self._parents[node]
        return node

    def _join(self, one: int, other: int) -> None:
        self._parents[self._root(one)] = self._root(other)
