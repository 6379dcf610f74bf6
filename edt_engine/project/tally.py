"""What an edit did, in counts that its entry in the edit log keeps. A key with nothing to count is left out.

corrections  by kind: added, deleted, resized, relabelled, links, words
accepted     suggestions that were taken as they were
reviewed     characters whose mentions became reviewed; negative for a reopened sentence
types        {suggested type: {decided type: count}}, with NOTHING for no mention
strings      {string: {tag: count}}, the decisions that other occurrences are to follow
known        the same for imported gold, which only gives weight
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any

from edt_engine.document import Layer, Mention, Span, SpanSet
from edt_engine.project.sheet import Sheet
from edt_engine.stages.labels import NO_MENTION, tag_of
from edt_engine.store import Change, Fact

Tally = dict[str, Any]

NOTHING = ""
UNTYPED = "?"
_LONGEST = 60  # characters; longer mentions hardly recur


def count_edit(tally: Tally, sheet: Sheet, changes: Sequence[Change]) -> None:
    """The sheet's decisions hold the changes, and it still shows what the annotator saw."""
    facts = {change.fact for change in changes}
    corrections = _count_mentions(tally, sheet, changes)
    if Fact.REVIEW not in facts and not corrections:
        if not facts.isdisjoint((Fact.BOUNDARY, Fact.POS, Fact.BREAK)):
            corrections["words"] = 1
        elif _relinks(changes):
            corrections["links"] = 1
    for kind, count in corrections.items():
        _add(tally, ("corrections", kind), count)
    for fact, _, key, old, new in changes:
        if fact is Fact.REVIEW and key == Layer.MENTIONS:
            _add(tally, ("reviewed",), _length(new) - _length(old))
        elif fact is Fact.MENTION:
            _vote(tally, "strings", sheet.text, old, -1)
            _vote(tally, "strings", sheet.text, new, 1)
        elif (
            fact is Fact.REJECTION and 0 < key[1] - key[0] <= _LONGEST and not _stretched(sheet, key, changes)
        ):
            _add(tally, ("strings", sheet.text[slice(*key)], NO_MENTION), 1 if new else -1)


def count_gold(tally: Tally, text: str, mentions: Iterable[Mention]) -> None:
    for mention in mentions:
        _vote(tally, "known", text, mention, 1)


def _count_mentions(tally: Tally, sheet: Sheet, changes: Sequence[Change]) -> Counter[str]:
    shown = sheet.overlay.shown
    rejected = {change.key for change in changes if change.fact is Fact.REJECTION and change.new}
    gone = [mention for span in sorted(rejected) if (mention := sheet.mention_on(*span))]
    corrections: Counter[str] = Counter()
    for fact, _, key, _, new in changes:
        if fact is not Fact.MENTION or new is None:
            continue
        seen = shown.get(key)
        if seen is None:
            seen = next((m for m in gone if m.start < new.end and new.start < m.end), None)
            gone = [mention for mention in gone if mention is not seen]
            corrections["resized" if seen else "added"] += 1
        elif (seen.type, seen.level) != (new.type, new.level):
            corrections["relabelled"] += 1
        elif seen.suggested:
            _add(tally, ("accepted",), 1)
        if seen is None or seen.suggested:
            _add(tally, ("types", _type(seen), _type(new)), 1)
    for mention in gone:
        corrections["deleted"] += 1
        if mention.suggested:
            _add(tally, ("types", _type(mention), NOTHING), 1)
    return corrections


def _relinks(changes: Sequence[Change]) -> bool:
    """Naming an entity pins it to one mention, which is no correction."""
    links = sum(change.fact in (Fact.MEMBERSHIP, Fact.REFUSAL) for change in changes)
    names = any(change.fact is Fact.ENTITY and change.new for change in changes)
    return links > 1 or (links == 1 and not names)


def _stretched(sheet: Sheet, span: Span, changes: Sequence[Change]) -> bool:
    """中国 is not wrong everywhere because a person once stretched it to 中国银行."""
    drawn = (c.key for c in changes if c.fact is Fact.MENTION and c.new and c.key not in sheet.overlay.shown)
    return any(start <= span[0] and span[1] <= end and (start, end) != span for start, end, _ in drawn)


def _vote(tally: Tally, key: str, text: str, mention: Mention | None, count: int) -> None:
    if mention and not mention.fragments and 0 < mention.end - mention.start <= _LONGEST:
        _add(tally, (key, text[mention.start : mention.end], tag_of(mention.type, mention.level)), count)


def _type(mention: Mention | None) -> str:
    return NOTHING if mention is None else mention.type or UNTYPED


def _length(spans: SpanSet | None) -> int:
    return sum(end - start for start, end in spans or ())


def _add(counts: Tally, path: Sequence[str], count: int) -> None:
    key, *rest = path
    if rest:
        _add(counts.setdefault(key, {}), rest, count)
    else:
        counts[key] = counts.get(key, 0) + count
    if not counts[key]:
        del counts[key]
