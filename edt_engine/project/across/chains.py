"""What is kept of a document's chains, to compare them with those of others."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from edt_engine.document import Entity, EntityInfo, Mention
from edt_engine.languages import get_language
from edt_engine.project.across.names import Name, Reach, lists_for, reach_of
from edt_engine.project.search import Hit
from edt_engine.project.sheet import Sheet
from edt_engine.stages.names import NameLists, is_name

# The key of an entity's `extra` for the project-wide ids that it is known not to have.
NOT_GLOBAL = "not_global"
_NONE: frozenset[str] = frozenset()  # shared, as there may be 300,000 chains


@dataclass(frozen=True, slots=True, eq=False)
class Chain:
    """A chain that has a name or a project-wide id."""

    hit: Hit  # the mention with its main name, by which it is found again
    stack: int
    size: int
    name: Name
    reach: Reach
    given_name: str | None
    global_id: str | None
    refused: frozenset[str]

    @property
    def document(self) -> str:
        return self.hit.document

    @property
    def place(self) -> tuple[str, int, int, int]:
        return self.hit.document, self.hit.start, self.hit.end, self.stack


def chains_of(sheet: Sheet) -> Iterator[Chain]:
    """Each goes by one name only, so that a wrong link in one document cannot fuse two entities in all."""
    lists = lists_for(sheet.language, sheet.scheme)
    entities = sorted(map(sheet.entity, sheet.entity_ids()), key=lambda entity: entity.mentions[0].order)
    for entity in entities:
        info = entity.info
        if main := _main_name(sheet, entity, lists):
            mention, name = main
            reach = reach_of(name, lists)
        elif info.global_id:
            mention, name, reach = entity.mentions[0], Name(sheet.language, entity.type, ""), Reach.NOWHERE
        else:
            continue
        hit, size = Hit.at(sheet.id, sheet.text, *mention.span), len(entity.mentions)
        yield Chain(hit, mention.stack, size, name, reach, info.name, info.global_id, refused_by(info))


def refused_by(info: EntityInfo) -> frozenset[str]:
    ids = info.extra.get(NOT_GLOBAL)
    return frozenset(map(str, ids)) if isinstance(ids, list) else _NONE


def _main_name(sheet: Sheet, entity: Entity, lists: NameLists) -> tuple[Mention, Name] | None:
    """The commonest of its most telling names."""
    language, type = get_language(sheet.language), entity.type
    first: dict[Name, Mention] = {}
    counts: Counter[Name] = Counter()
    for mention in entity.mentions:
        if not is_name(mention, sheet.scheme):
            continue
        words = sheet.text_of(mention)
        # Hard-wrapped Chinese breaks its lines inside names.
        words = ("" if "\n" in words and not language.spaced else " ").join(words.split())
        name = Name(sheet.language, type, language.normalise(words))
        # Without a level, only the words tell a name from a description.
        if (
            words
            and not language.is_pronoun(words)
            and (mention.level or not language.is_common_word(name.string))
        ):
            first.setdefault(name, mention)
            counts[name] += 1
    if not first:
        return None
    name = max(first, key=lambda name: (reach_of(name, lists), counts[name], len(name.string)))
    return first[name], name
