"""From CorefUD's Entity brackets to mentions."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

from edt_engine.document import EntityInfo, Mention, Span
from edt_engine.formats import limits
from edt_engine.formats.brackets import parse_brackets
from edt_engine.formats.conllu.escapes import unescape_field
from edt_engine.formats.report import shown
from edt_engine.formats.source import Source
from edt_engine.wording import Message

# Keys of the `other` field that hold what CorefUD has no place for. Any other key is an attribute.
OWN_KEYS = ("type", "level", "headspan", "generic", "comment", "name", "global")
ENTITY_PREFIX = "entity."  # marks an attribute of the entity

_PART = re.compile(r"(.+)\[([0-9]{1,4})/([0-9]{1,4})\]")
_RELATIONS = {
    "Bridge": Message("bridging links."),
    **dict.fromkeys(("SplitAnte", "Split"), Message("split antecedents.")),
}


@dataclass(slots=True)
class Node:
    """A word, or an empty node."""

    line: int
    form: str
    upos: str
    xpos: str
    misc: dict[str, str]
    empty: bool
    span: Span = (0, 0)


@dataclass
class _Draft:
    entity: str
    values: dict[str, str]
    part_count: int
    line: int
    parts: list[range] = field(default_factory=list)  # of nodes


def read_mentions(
    nodes: Sequence[Node], fields: Sequence[str], source: Source, *, chains: bool
) -> tuple[list[Mention], dict[str, EntityInfo]]:
    """`fields` are those that `# global.Entity` declares."""
    mentions = []
    entities: dict[str, EntityInfo] = {}
    for draft in _drafts(nodes, fields, source):
        if len(draft.parts) < draft.part_count:
            source.repaired("a discontinuous mention lacks a part, and has only those found.", draft.line)
        other = _other(draft.values)
        own = {key: other.pop(key) for key in OWN_KEYS if key in other}
        of_entity = {
            k.removeprefix(ENTITY_PREFIX): other.pop(k) for k in list(other) if k.startswith(ENTITY_PREFIX)
        }
        info = EntityInfo(
            own.get("name") or None, own.get("global") or other.pop("identity", None), of_entity
        )
        if chains and info != EntityInfo():
            entities.setdefault(draft.entity, info)
        pieces = [_span(nodes, part[0], part[-1]) for part in draft.parts]
        whole = min(piece[0] for piece in pieces), max(piece[1] for piece in pieces)
        head = _head(draft, own.get("headspan") or draft.values.get("head"), nodes, source) or whole
        type = own.get("type", draft.values.get("etype") or draft.values.get("entity"))
        mentions.append(
            Mention(
                *head,
                type=type or None,
                level=own.get("level") or None,
                entity=draft.entity if chains else None,
                extent=None if head == whole else whole,
                fragments=tuple(pieces) if len(pieces) > 1 else (),
                generic=own.get("generic", "").lower() in ("yes", "true"),
                comment=own.get("comment") or None,
                attributes=other,
            )
        )
    return mentions, entities


def _drafts(nodes: Sequence[Node], fields: Sequence[str], source: Source) -> list[_Draft]:
    drafts: list[_Draft] = []
    opened: dict[str, list[tuple[_Draft, int]]] = defaultdict(list)
    unfinished: dict[tuple[str, int], list[_Draft]] = defaultdict(list)  # by entity and the part awaited
    depth = 0
    for index, node in enumerate(nodes):
        for key in _RELATIONS.keys() & node.misc.keys():
            source.not_kept(_RELATIONS[key], node.line)
        for label, opens, closes in parse_brackets(node.misc.get("Entity", ""), source, node.line):
            values = dict(zip(fields, label.split("-", len(fields) - 1), strict=False))
            id = values.get("eid") or values.get("GRP") or label
            entity, part, parts = (m[1], int(m[2]), int(m[3])) if (m := _PART.fullmatch(id)) else (id, 1, 1)
            depth += opens - closes
            limits.check_nesting(depth, source.name, node.line)
            if opens:
                if not unfinished[entity, part]:
                    drafts.append(_Draft(entity, values, parts, node.line))
                    unfinished[entity, part].append(drafts[-1])
                opened[entity].append((unfinished[entity, part].pop(), index))
            if closes:
                if not opened[entity]:
                    cause = Message(
                        "a mention of {entity} closes here, but none is open. Mend the brackets.",
                        entity=shown(entity),
                    )
                    raise source.error(cause, node.line)
                # A plain mention may open inside a part of a discontinuous one, and close after it.
                stack = opened[entity]
                alike = (i for i in reversed(range(len(stack))) if stack[i][0].part_count == parts)
                draft, first = stack.pop(next(alike, -1))
                draft.parts.append(range(first, index + 1))
                if len(draft.parts) < draft.part_count:
                    unfinished[entity, len(draft.parts) + 1].append(draft)
    for entity, stack in opened.items():
        if stack:
            cause = Message(
                "a mention of {entity} opens here, but never closes. Mend the brackets.", entity=shown(entity)
            )
            raise source.error(cause, nodes[stack[0][1]].line)
    return drafts


def _other(values: dict[str, str]) -> dict[str, str]:
    """The declared fields beyond the usual ones, and the keys of `other`."""
    usual = ("eid", "GRP", "etype", "entity", "head", "other")
    pairs = [(key, value) for key, value in values.items() if value and key not in usual]
    pairs += [item.partition(":")[::2] for item in values.get("other", "").split(",") if item]
    return {unescape_field(key): unescape_field(value) for key, value in pairs}


def _head(draft: _Draft, written: str | None, nodes: Sequence[Node], source: Source) -> Span | None:
    """`written` is the head's position among the mention's nodes, or its first and last, as `2..3`."""
    if not written:
        return None
    match = re.fullmatch(r"([0-9]{1,9})(?:\.\.([0-9]{1,9}))?", written)
    first, last = (
        (_nth(draft.parts, int(n)) for n in (match[1], match[2] or match[1])) if match else (None, None)
    )
    if first is None or last is None or last < first:
        source.repaired(
            "a mention's head is not among its words, so the whole mention is the head.", draft.line
        )
        return None
    return _span(nodes, first, last)


def _nth(parts: Sequence[range], position: int) -> int | None:
    for part in parts:
        if 0 < position <= len(part):
            return part[position - 1]
        position -= len(part)
    return None


def _span(nodes: Sequence[Node], first: int, last: int) -> Span:
    """Empty nodes at an edge add no text."""
    while first < last and nodes[first].empty:
        first += 1
    while first < last and nodes[last].empty:
        last -= 1
    return nodes[first].span[0], nodes[last].span[1]
