"""Whether others' later edits stand in the way of undoing or redoing one."""

from collections.abc import Iterator, Sequence

from rapidfuzz.distance import Prefix

from edt_engine.document import Mention, Scheme, SpanSet
from edt_engine.project.mention_index import outer_span
from edt_engine.store import Change, Fact, LogEntry, Store

_Label = tuple[str, str]  # "type" or "level", and its name


def is_built_on(store: Store, entry: LogEntry, changes: Sequence[Change]) -> bool:
    """`changes` are those that undoing or redoing the entry would make."""
    later = store.log.by_others_since(entry)
    checks = (_moves_their_text, _has_been_moved, _clashes_in_labels)
    return bool(later) and any(check(store, changes, later) for check in checks)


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
    by_set: dict[int, int] = {}
    for change in changes:
        if change.fact not in (Fact.SETTING, Fact.DOCUMENT):
            by_set[change.owner] = max(by_set.get(change.owner, 0), _reach(change))
    reach: dict[int, int] = {}
    for set_id, offset in by_set.items():
        document = store.documents.get_set(set_id).document_id
        reach[document] = max(reach.get(document, 0), offset)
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
    return {("type", m.type) for m in mentions} | {("level", m.level) for m in mentions}


def _dropped_labels(changes: Sequence[Change]) -> set[_Label]:
    dropped: set[_Label] = set()
    for fact, _, key, old, new in changes:
        if fact is Fact.SETTING and key == "scheme_yaml":
            dropped |= _labels_of(old) - _labels_of(new)
    return dropped


def _labels_of(scheme_yaml: str) -> set[_Label]:
    scheme = Scheme.from_yaml(scheme_yaml)
    return {("type", name) for name in scheme.type_names} | {("level", name) for name in scheme.level_names}
