"""Writes the 2005 layout, with all that NIST's scorers demand."""

import re
import zlib
from bisect import bisect_left
from collections.abc import Iterator
from functools import cache
from xml.sax.saxutils import escape

from edt_engine.document import Document, Entity, EntityInfo, Mention, Scheme, Span, load_scheme, trim
from edt_engine.formats.apf.reader import LEVELS, PLAIN_ATTRIBUTES, SOURCE_KEY, TYPES, UNKNOWN_SOURCE
from edt_engine.formats.filenames import FileNames
from edt_engine.formats.losses import Feature, Losses
from edt_engine.formats.report import shown
from edt_engine.formats.safe_xml import FORBIDDEN
from edt_engine.wording import Message

KEEPS = frozenset(
    {
        *(Feature.IDS, Feature.MENTIONS, Feature.TYPES, Feature.LEVELS, Feature.CHAINS, Feature.EXTENTS),
        *(Feature.GENERIC, Feature.ATTRIBUTES, Feature.ENTITY_NAMES, Feature.GLOBAL_IDS),
        *(Feature.ENTITY_ATTRIBUTES, Feature.EXTRA),
    }
)

_CLASSES = ("SPC", "GEN", "NEG", "USP")
_FILLED_IN = Message(
    "apf demands a type, subtype and class of each entity, and a level of each mention. "
    "Those that were missing are filled in, and marked by comments."
)


def files(document: Document, losses: Losses) -> dict[str, str]:
    holders: list[Document | Mention | EntityInfo] = [
        document,
        *(document.mentions or ()),
        *document.entity_info.values(),
    ]
    losses.add(Feature.EXTRA, sum(len(each.extra) for each in holders) - (SOURCE_KEY in document.extra))
    writer = _Writer(document, losses)
    return {".apf.xml": "\n".join(writer.lines()) + "\n", ".sgm": writer.sgm()}


@cache
def _scheme() -> Scheme:
    return load_scheme("ace2005")


class _Writer:
    def __init__(self, document: Document, losses: Losses) -> None:
        self.document = document
        self.losses = losses
        self.text, replaced = FORBIDDEN.subn(" ", document.text)
        losses.add(Feature.CHARACTERS, replaced)
        self.id = " ".join(FORBIDDEN.sub(" ", document.id).split())
        losses.add(Feature.IDS, self.id != document.id)
        # An XML id cannot start with a digit, and the scorers want ids that differ between documents.
        plain = re.fullmatch(r"[A-Za-z](?:-?[\w.])*", self.id, re.ASCII)
        self.prefix = self.id if plain else f"D{zlib.crc32(self.id.encode()):08X}"
        # Offsets count the SGM as it is written, from its top and without its tags.
        self.escaped = [match.start() for match in re.finditer("[&<>]", self.text)]
        self.added = [len(f"\n{escape(self.id)}\n\n")]
        for offset in self.escaped:
            self.added.append(self.added[-1] + len(escape(self.text[offset])) - 1)

    def sgm(self) -> str:
        return f"<DOC>\n<DOCID>{escape(self.id)}</DOCID>\n<TEXT>\n{escape(self.text)}\n</TEXT>\n</DOC>\n"

    def lines(self) -> Iterator[str]:
        uri = FileNames().stem_for(self.document.id) + ".sgm"
        kind = str(self.document.extra.get(SOURCE_KEY, UNKNOWN_SOURCE))
        yield '<?xml version="1.0" encoding="UTF-8"?>'
        yield '<!DOCTYPE source_file SYSTEM "apf.v5.1.1.dtd">'
        yield f"<source_file{self._attributes(URI=uri, SOURCE=kind, TYPE='text', ENCODING='UTF-8')}>"
        yield f"<document{self._attributes(DOCID=self.id)}>"
        for number, entity in enumerate(self.document.entities, 1):
            yield from self._entity(entity, f"{self.prefix}-E{number}")
        yield "</document>"
        yield "</source_file>"

    def _entity(self, entity: Entity, id: str) -> Iterator[str]:
        mentions = [m for m in entity.mentions if self.text[m.start : m.end].strip()]
        self.losses.add(Feature.EMPTY, len(entity.mentions) - len(mentions))
        if not mentions:
            return
        values, filled_in = self._labels(entity)
        yield f"  <entity{self._attributes(ID=id, **values)}>"
        yield from self._comment(id, filled_in + ["CHAIN"] * (entity.id is None))
        for number, mention in enumerate(mentions, 1):
            self.losses.add(Feature.TYPES, mention.type != entity.type)
            self.losses.add(Feature.GENERIC, mention.generic != (values["CLASS"] == "GEN"))
            yield from self._mention(mention, f"{id}-{number}")
        if entity.name:
            named = next((m for m in mentions if m.level == "NAM"), mentions[0])
            name = f"<name{self._attributes(NAME=entity.name)}>{self._charseq(named.span)}</name>"
            yield f"    <entity_attributes>{name}</entity_attributes>"
        if entity.info.global_id:
            yield f"    <external_link{self._attributes(RESOURCE='project', ID=entity.info.global_id)}/>"
        yield "  </entity>"

    def _labels(self, entity: Entity) -> tuple[dict[str, str], list[str]]:
        """TYPE, SUBTYPE and CLASS, and which of them are filled in."""
        type = (entity.type or "").strip() or "PER"
        if (short := TYPES.get(type.upper(), type.upper())) in _scheme().type_names:
            type = short
        else:
            self.losses.note(
                "{name} is no ACE type. It is written, but NIST's scorers will refuse it.", name=shown(type)
            )
        self.losses.add(Feature.SPELLING, entity.type not in (None, type))
        subtypes = next((label.subtypes for label in _scheme().types if label.name == type), ())
        given = entity.info.attributes
        values = {"TYPE": type} if entity.type else {}
        subtype = given.get("subtype")
        if isinstance(subtype, str) and subtype.strip() and (subtype in subtypes or not subtypes):
            values["SUBTYPE"] = subtype
        if given.get("class") in _CLASSES:
            values["CLASS"] = given["class"]
        self.losses.add(Feature.ENTITY_ATTRIBUTES, len(given) - len(values.keys() - {"TYPE"}))
        if all(mention.generic for mention in entity.mentions):
            values.setdefault("CLASS", "GEN")
        defaults = {"TYPE": type, "SUBTYPE": subtypes[0] if subtypes else "Underspecified", "CLASS": "SPC"}
        return defaults | values, [name for name in defaults if name not in values]

    def _mention(self, mention: Mention, id: str) -> Iterator[str]:
        given = (mention.level or "").upper()
        level = LEVELS.get(given) or _scheme().level_map.get(given) or given
        known = level in _scheme().level_names
        self.losses.add(Feature.LEVELS, bool(given) and not known)
        self.losses.add(Feature.SPELLING, known and level != mention.level)
        kept = {
            name.upper(): value
            for name, value in mention.attributes.items()
            if name in PLAIN_ATTRIBUTES and isinstance(value, str)
        }
        if mention.attributes.get("metonymy") == "true":
            kept["METONYMY_MENTION"] = "TRUE"
        self.losses.add(Feature.ATTRIBUTES, len(kept) != len(mention.attributes))
        extent = mention.extent if mention.extent and self.text[slice(*mention.extent)].strip() else None
        self.losses.add(Feature.EXTENTS, extent != mention.extent)
        self.losses.add(Feature.EDGES, any(s and trim(self.text, *s) != s for s in (mention.span, extent)))
        yield from self._comment(id, [] if known else ["TYPE"])
        yield f"    <entity_mention{self._attributes(ID=id, TYPE=level if known else 'NAM', **kept)}>"
        yield f"      <extent>{self._charseq(extent or mention.span)}</extent>"
        yield f"      <head>{self._charseq(mention.span)}</head>"
        yield "    </entity_mention>"

    def _comment(self, id: str, filled_in: list[str]) -> Iterator[str]:
        if filled_in:
            self.losses.note(_FILLED_IN)
            yield f"    <!-- not annotated in {id}: {' '.join(filled_in)} -->"

    def _charseq(self, span: Span) -> str:
        span = trim(self.text, *span)
        start, end = (offset + self.added[bisect_left(self.escaped, offset)] for offset in span)
        quoted = escape(self.text[slice(*span)], {"\r": "&#13;"})
        return f'<charseq START="{start}" END="{end - 1}">{quoted}</charseq>'

    def _attributes(self, **values: str) -> str:
        """Always in double quotes, which is all that the scorers read."""
        entities = {'"': "&quot;", "\n": "&#10;", "\r": "&#13;", "\t": "&#9;"}
        written = "".join(f' {name}="{escape(value, entities)}"' for name, value in values.items())
        written, replaced = FORBIDDEN.subn(" ", written)
        self.losses.add(Feature.CHARACTERS, replaced)
        return written
