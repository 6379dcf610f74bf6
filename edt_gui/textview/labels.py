"""How a mention or an entity is named and coloured, in the text and in every list."""

from edt_engine.document import Mention, Scheme
from edt_engine.document.scheme import PALETTE
from edt_engine.project import Sheet
from edt_gui.plain import isolated, one_line
from edt_gui.translation import tr

_CONTEXT = 40


def mention_label(sheet: Sheet, mention: Mention) -> str:
    """Its type and the number of its entity, such as "Per 3". A star means generic, a pencil a comment."""
    signs = "*" * mention.generic + " ✎" * bool(mention.comment)
    return f"{_type_and_level(sheet.scheme, mention)} {sheet.number(mention.entity or '')}{signs}".lstrip()


def chain_label(sheet: Sheet, mention: Mention) -> str:
    entity = mention.entity or ""
    number = str(sheet.number(entity))
    return number if sheet.chain_size(entity) == 1 else f"{number} {one_line(sheet.name(entity), 10)}"


def quoted_name(sheet: Sheet, entity: str | None) -> str:
    """To stand in a sentence of the interface."""
    return isolated(one_line(sheet.name(entity or ""), 24))


def type_colour(scheme: Scheme, type: str | None) -> str:
    return next((label.colour for label in scheme.types if label.name == type), "") or PALETTE[-1]


def mention_colour(sheet: Sheet, mention: Mention, *, by_chain: bool = False) -> str:
    """By type, or by entity where that is asked for or there are no types. Then lone mentions are grey."""
    if sheet.scheme.types and not by_chain:
        return type_colour(sheet.scheme, mention.type)
    if sheet.chain_size(mention.entity) == 1:
        return PALETTE[-1]
    return PALETTE[(sheet.number(mention.entity or "") - 1) % (len(PALETTE) - 1)]


def labelled(mention: Mention) -> str:
    """Its type and level in short, such as "PER PRO"."""
    return " ".join(filter(None, (mention.type, mention.level))) or tr("mention")


def described(scheme: Scheme, mention: Mention) -> str:
    """Its type and level in full, such as "person, pronoun"."""
    labels = ((scheme.types, mention.type), (scheme.levels, mention.level))
    titles = (
        next((tr(label.title) for label in known if label.name == name and label.title), name)
        for known, name in labels
    )
    return tr(", ").join(title for title in titles if title)


def in_context(sheet: Sheet, mention: Mention) -> tuple[str, str, str]:
    """The words before it in its sentence, its own, and those after it."""
    start, end = sheet.sentences[sheet.sentence_at(mention.start)]
    before = sheet.text[max(start, mention.start - _CONTEXT) : mention.start]
    after = sheet.text[mention.end : min(end, mention.end + _CONTEXT)]
    before, after = (" ".join(f"|{side}|".split())[1:-1] for side in (before, after))
    return before, one_line(sheet.text_of(mention)) or "∅", after


def _type_and_level(scheme: Scheme, mention: Mention) -> str:
    """Capitals tell the level where they can: PER is a name, Per a nominal and per a pronoun."""
    type, levels = one_line(mention.type or "", 14), scheme.level_names
    if mention.level not in levels or len(levels) == 1:
        return type
    rank = 2 if levels[1:] == ("PRO",) and mention.level == "PRO" else levels.index(mention.level)
    if type.isupper() and len(type) > 1 and rank < 3:
        return (type, type.capitalize(), type.lower())[rank]
    return type if rank == 0 and type else f"{type}·{mention.level}".lstrip("·")
