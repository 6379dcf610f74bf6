"""How far a name can be trusted to mean the same entity in another document."""

from enum import IntEnum
from functools import lru_cache
from typing import NamedTuple

from edt_engine.document import Scheme
from edt_engine.languages import get_language
from edt_engine.stages.names import NameLists

# What schemes call people, organisations and places, in the order of NameLists.
_KINDS = (
    ("PER", "PERSON", "PN"),
    ("ORG", "ORGANIZATION", "ORGANISATION", "TN"),
    ("GPE", "LOC", "LOCATION", "LN"),
)
_COMMONEST_SURNAMES = "王李张刘陈"  # with one more character, they have too many namesakes
_FAMILIAR = ("老", "小", "阿")  # before a surname


class Name(NamedTuple):
    language: str
    type: str | None
    string: str  # normalised


class Reach(IntEnum):
    NOWHERE = 0  # a pronoun, or a bare surname
    TWINS = 1  # the very same name, within the topic
    TOPIC = 2  # related names too
    PROJECT = 3  # and the same name or an alias in any topic


def lists_for(language: str, scheme: Scheme) -> NameLists:
    types = {name.upper(): name for name in scheme.type_names}
    return NameLists(language, *(next((types[n] for n in names if n in types), "") for names in _KINDS))


@lru_cache(maxsize=100_000)
def reach_of(name: Name, lists: NameLists) -> Reach:
    language, string = get_language(name.language), name.string
    if language.is_pronoun(string):
        return Reach.NOWHERE
    if len(string) > 1 and len(language.alias_groups(string)) == 1 and name.type != lists.person:
        return Reach.PROJECT
    if name.type in (None, lists.person):
        return _of_person(string, lists, spaced=language.spaced)
    # Every town has its 市政府.
    local = not language.spaced and lists.ending(string[0], lists.place)
    generic = lists.ending(string, name.type) == string or language.is_common_word(string)
    return Reach.TOPIC if len(string) < 2 or local or generic else Reach.PROJECT


def _of_person(string: str, lists: NameLists, *, spaced: bool) -> Reach:
    if spaced:
        return (
            Reach.PROJECT if sum(not lists.is_title(word) for word in string.split()) > 1 else Reach.NOWHERE
        )
    titled = (string[:size] for size in range(1, len(string)) if lists.is_title(string[size:]))
    bare = next(titled, string[1:] if string.startswith(_FAMILIAR) else string)
    if len(bare) < 2 or lists.is_surname(bare):
        return Reach.NOWHERE
    if any(separator in bare for separator in "·‧・• "):
        return Reach.PROJECT
    if bare.isascii():
        return Reach.NOWHERE
    # No list tells a whole name like 苏哈托 from a surname like 克林顿.
    if lists.is_transliterated(bare) and not lists.is_surname(bare[0]):
        return Reach.TWINS
    crowded = len(bare) == 2 and bare[0] in _COMMONEST_SURNAMES
    return Reach.TOPIC if crowded or get_language(lists.language).is_common_word(bare) else Reach.PROJECT
