"""Chains from the links of formats that have only relations."""

import re
from collections.abc import Hashable, Iterable, Sequence
from typing import TypeVar

Key = TypeVar("Key", bound=Hashable)

_IDENTITY = re.compile(
    r"co[-_ ]?ref.*|equiv(alent|alence)?|alias|ident(ity|ical)?|same([-_ ]?(as|entity))?|ana(phor(a|ic)?)?"
    r"|cata(phor(a|ic)?)?|appos(ition|itive)?|antecedent|refers?[-_ ]?to|[共同]指.*|指代.*|回指",
    re.IGNORECASE,
)


def means_identity(relation: str) -> bool:
    """Whether a relation of this name says that two mentions are one entity."""
    return _IDENTITY.fullmatch(relation.strip()) is not None


def entity_ids(keys: Sequence[Key], links: Iterable[tuple[Key, Key]]) -> dict[Key, str]:
    """The entity of each mention: e1, e2 and so on, in the order of `keys`."""
    parents = {key: key for key in keys}

    def root(key: Key) -> Key:
        while parents[key] != key:
            parents[key] = parents[parents[key]]
            key = parents[key]
        return key

    for one, other in links:
        parents[root(one)] = root(other)
    names: dict[Key, str] = {}
    return {key: names.setdefault(root(key), f"e{len(names) + 1}") for key in keys}
