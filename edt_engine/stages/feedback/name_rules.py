"""Five rules by which coreference corrects a doubtful name.

Each gives the name as it should be: itself if the rule has nothing to say, and None to discard it.
"""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from edt_engine.document import Mention
from edt_engine.stages.feedback.name_evidence import Evidence


def lengthen(evidence: Evidence, number: int) -> Mention | None:
    """中国艺术 before 团 becomes 中国艺术团, if that is a name elsewhere. A bare designator is no name."""
    mention, text = evidence.mentions[number], evidence.draft.normal
    string, type = evidence.name(number)
    for whole in sorted(evidence.names_holding(string), key=len, reverse=True):
        start = mention.start - whole.index(string)
        if whole != string and start >= 0 and text.startswith(whole, start):
            types = evidence.entities_named[whole]
            return replace(
                mention, start=start, end=start + len(whole), type=max(types, key=types.__getitem__)
            )
    is_bare = type == evidence.lists.organisation and evidence.lists.ending(string, type) == string
    return None if is_bare else mention


def shorten(evidence: Evidence, number: int) -> Mention | None:
    """A lone name that holds a well-attested one becomes that one."""
    mention, (string, _) = evidence.mentions[number], evidence.name(number)
    if evidence.size(number) == 1 and not evidence.lists.ending(string, mention.type):
        for length in range(min(len(string) - 1, 30), 1, -1):
            for at in (0, len(string) - length):
                types = evidence.entities_named.get(string[at : at + length], {})
                if types and max(types.values()) >= 2:
                    start = mention.start + at
                    return replace(
                        mention, start=start, end=start + length, type=max(types, key=types.__getitem__)
                    )
    return mention


def retype(evidence: Evidence, number: int) -> Mention | None:
    """A lone 克里姆林 takes the type of a well-attested 克里姆林宫."""
    mention, (string, type) = evidence.mentions[number], evidence.name(number)
    if evidence.size(number) == 1 and len(string) > 1:
        for whole in sorted(evidence.names_holding(string), key=len):
            for other, size in evidence.entities_named[whole].items():
                if other != type and size >= 2:
                    return replace(mention, type=other)
    return mention


def part_at_title(evidence: Evidence, number: int) -> Mention | None:
    """In 斯里兰卡 总理 班达拉耐克, only one is the person. The less attested is retyped, or goes."""
    mentions, lists = evidence.mentions, evidence.lists
    mention, (string, type) = mentions[number], evidence.name(number)
    if type != lists.person:
        return mention
    for rival in range(max(number - 2, 0), min(number + 3, len(mentions))):
        left, right = (mentions[n] for n in sorted((number, rival)))
        between = evidence.draft.normal[left.end : right.start].strip()
        if (
            rival in evidence.name_set
            and mentions[rival].type == type
            and between
            and lists.is_title(between)
        ):
            # On a tie the second is the person, since a title mostly stands before its holder.
            if (evidence.size(number), number) > (evidence.size(rival), rival):
                continue
            others = [t for t in evidence.entities_named[string] if t in (lists.place, lists.organisation)]
            return replace(mention, type=others[0]) if others else None
    return mention


def drop_abbreviation(evidence: Evidence, number: int) -> Mention | None:
    """A lone 中 is no name, unless another abbreviation stands beside it, as in 中美."""
    mentions, mention = evidence.mentions, evidence.mentions[number]
    if mention.end - mention.start > 1 or mention.type != evidence.lists.place or evidence.size(number) > 1:
        return mention
    beside = (m for m in mentions[max(number - 1, 0) : number + 2] if m.end - m.start == 1)
    return mention if any(abs(m.start - mention.start) == 1 for m in beside) else None


class NameRule(NamedTuple):
    correct: Callable[[Evidence, int], Mention | None]
    en: str
    zh: str


RULES = {
    "1": NameRule(
        lengthen,
        "Lengthen a doubtful name to a name that the text has elsewhere, and drop a bare designator",
        "若不确定的名称与前后文字合起来是文中别处的名称，则加长；单独的通名不算名称",
    ),
    "2": NameRule(
        shorten,
        "Shorten a doubtful name that stands alone to a part of it that is mentioned more than once",
        "若不确定的名称孤立出现，而其一部分被多次提及，则缩短为该部分",
    ),
    "3": NameRule(
        retype,
        "Give a doubtful name that stands alone the type of a repeated name that holds it",
        "若不确定的名称孤立出现，而包含它的名称被多次提及，则改用后者的类型",
    ),
    "4": NameRule(
        part_at_title,
        "Of two persons' names around one title, retype or drop the one that is mentioned less",
        "同一头衔前后都是人名时，改正或删去提及较少的一个",
    ),
    "5": NameRule(
        drop_abbreviation,
        "Drop a doubtful abbreviation that stands alone, with no other abbreviation beside it",
        "不确定的简称孤立出现，且旁边没有其他简称时，删去",
    ),
}
