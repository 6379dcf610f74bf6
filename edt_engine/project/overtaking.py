"""Whether others' later edits stand in the way of undoing or redoing one."""

import zlib
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from rapidfuzz.distance import Prefix

from edt_engine.document import Mention, Scheme, SpanSet
from edt_engine.project.mention_index import outer_span
from edt_engine.store import Change, Fact, LogEntry, Store

_Label = tuple[str, str]  # "type" or "level", and its name


class _TextMark(NamedTuple):
    document: int
    reach: int
    length: int
    checksum: int  # of the text up to `reach`


def is_built_on(store: Store, entry: LogEntry, changes: Sequence[Change]) -> bool:
    """`changes` are those that undoing or redoing the entry would make."""
    # What others have undone since may have left the log, so only the project as it is can tell of that.
    if entry.undone and (_lost_its_text(store, entry) or _lost_its_labels(store, changes)):
        return True
    later = store.log.by_others_since(entry)
    checks = [_moves_their_text, _clashes_in_labels, *([] if entry.undone else [_has_been_moved])]
    return bool(later) and any(check(store, changes, later) for check in checks)


def text_marks(store: Store, changes: Sequence[Change]) -> list[_TextMark]:
    """Of the texts that an edit's offsets lie in, but for those that it changes itself."""
    mended = {change.owner for change in changes if (change.fact, change.key) == (Fact.DOCUMENT, "text")}
    return [
        _text_mark(store, document, reach)
        for document, reach in _reaches(store, changes).items()
        if document not in mended
    ]


def _text_mark(store: Store, document: int, reach: int) -> _TextMark:
    text = store.documents.get(document).text
    return _TextMark(document, reach, len(text), zlib.crc32(text[:reach].encode()))


def _lost_its_text(store: Store, entry: LogEntry) -> bool:
    """As in `_has_been_moved`, a mend that keeps the length moves nothing."""
    marks = map(_TextMark._make, store.log.stood_on(entry))
    pairs = ((mark, _text_mark(store, mark.document, mark.reach)) for mark in marks)
    return any(then.length != now.length and then.checksum != now.checksum for then, now in pairs)


def _lost_its_labels(store: Store, changes: Sequence[Change]) -> bool:
    used = _used_labels(changes)
    schemes = [change.new for change in changes if (change.fact, change.key) == (Fact.SETTING, "scheme_yaml")]
    return bool(used and used - _labels_of(schemes[0] if schemes else store.settings()["scheme_yaml"]))


def _moves_their_text(store: Store, changes: Sequence[Change], later: Sequence[LogEntry]) -> bool:
    """It would shift or hide a text that someone else has worked on since."""
    at_stake = {
        owner
        for fact, owner, key, _, new in changes
        if fact is Fact.DOCUMENT and (key == "text" or (key == "removed" and new))
    }
    sets = {row.id for document in at_stake for row in store.documents.sets_of(document)}
    return any(entry.document_id in at_stake for entry in later) or any(
        change.owner in (at_stake if change.fact is Fact.DOCUMENT else sets)
        for change in _changes_in(store, later, {None} if at_stake else set())
    )


def _has_been_moved(store: Store, changes: Sequence[Change], later: Sequence[LogEntry]) -> bool:
    """Someone has mended the text since, so that its offsets would now mean other words."""
    reach = _reaches(store, changes)
    return any(
        len(old) != len(new) and Prefix.similarity(old, new) < reach.get(owner, 0)
        for fact, owner, key, old, new in _changes_in(store, later, {None, *reach})
        if fact is Fact.DOCUMENT and key == "text"
    )


def _clashes_in_labels(store: Store, changes: Sequence[Change], later: Sequence[LogEntry]) -> bool:
    """It would bring back a label that someone has taken from the scheme, or take away one that they use."""
    everywhere = {entry.document_id for entry in later}
    used, dropped = _used_labels(changes), _dropped_labels(changes)
    return bool(
        (used and used & _dropped_labels(list(_changes_in(store, later, {None}))))
        or (dropped and dropped & _used_labels(list(_changes_in(store, later, everywhere))))
    )


def _changes_in(store: Store, entries: Sequence[LogEntry], documents: set[int | None]) -> Iterator[Change]:
    """Of the edits made in these documents. None stands for those that were not made in just one."""
    for entry in entries:
        if entry.document_id in documents:
            yield from store.log.changes(entry)


def _reaches(store: Store, changes: Sequence[Change]) -> dict[int, int]:
    """By document, the last offset that they speak of, if they speak of any."""
    by_set: dict[int, int] = {}
    for change in changes:
        if change.fact not in (Fact.SETTING, Fact.DOCUMENT) and (offset := _reach(change)):
            by_set[change.owner] = max(by_set.get(change.owner, 0), offset)
    reaches: dict[int, int] = {}
    for set_id, offset in by_set.items():
        document = store.documents.get_set(set_id).document_id
        reaches[document] = max(reaches.get(document, 0), offset)
    return reaches


def _reach(change: Change) -> int:
    """The last offset that it speaks of."""
    key = change.key
    offsets = [key] if isinstance(key, int) else [key[1]] if isinstance(key, tuple) else []
    for value in (change.old, change.new):
        if isinstance(value, Mention):
            offsets.append(outer_span(value)[1])
        elif isinstance(value, SpanSet | frozenset):
            offsets += (span[1] for span in value)
    return max(offsets, default=0)


def _used_labels(changes: Sequence[Change]) -> set[_Label]:
    mentions = [change.new for change in changes if change.fact is Fact.MENTION and change.new]
    return {("type", m.type) for m in mentions if m.type} | {("level", m.level) for m in mentions if m.level}


def _dropped_labels(changes: Sequence[Change]) -> set[_Label]:
    dropped: set[_Label] = set()
    for fact, _, key, old, new in changes:
        if fact is Fact.SETTING and key == "scheme_yaml":
            dropped |= _labels_of(old) - _labels_of(new)
    return dropped


@lru_cache(maxsize=4)
def _labels_of(scheme_yaml: str) -> frozenset[_Label]:
    scheme = Scheme.from_yaml(scheme_yaml)
    types, levels = scheme.type_names, scheme.level_names
    return frozenset([*(("type", name) for name in types), *(("level", name) for name in levels)])
