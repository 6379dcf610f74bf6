"""Chains from the links of formats that have only relations."""

import re
from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import TypeVar

from edt_engine.document import Mention
from edt_engine.formats.losses import Feature, Losses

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


def with_chains(mentions: Mapping[Key, Mention], links: Sequence[tuple[Key, Key]]) -> list[Mention]:
    """The mentions in their entities. With no link at all, chains are taken as not annotated."""
    if not links:
        return list(mentions.values())
    entities = entity_ids(sorted(mentions, key=lambda key: mentions[key].order), links)
    return [replace(mention, entity=entities[key]) for key, mention in mentions.items()]


def chains_to_link(mentions: Sequence[Mention], losses: Losses) -> list[list[int]]:
    """The chains of two or more, as places in `mentions`. Links cannot say that all mentions stand alone."""
    chains: defaultdict[str, list[int]] = defaultdict(list)
    for index, mention in enumerate(mentions):
        if mention.entity is not None:
            chains[mention.entity].append(index)
    linked = [chain for chain in chains.values() if len(chain) > 1]
    if not linked:
        losses.add(Feature.LONE_CHAINS, len(chains))
    return linked
