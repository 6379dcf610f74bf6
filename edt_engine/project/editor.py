"""The one way in for edits: each is one transaction and one step of undo."""

import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field

from edt_engine.document import MentionKey
from edt_engine.project.draft import Draft
from edt_engine.project.edits.edit import Edit
from edt_engine.project.errors import EditError, StaleError
from edt_engine.project.overtaking import is_built_on, text_marks
from edt_engine.project.sheet import Sheet
from edt_engine.project.shelf import Renewal, Shelf
from edt_engine.store import Change, Fact, LogEntry

# Fields of a set that decide what its sheet is made from.
_LOADED_FROM = {"source", "removed"}


@dataclass
class Outcome:
    """What changed, so that a view can refresh that and no more. False if nothing did."""

    title: str = ""
    detail: str = ""
    document: str | None = None  # where it happened
    position: int | None = None
    mention: MentionKey | None = None  # the mention that the edit made or moved
    entities: dict[Sheet, set[str]] = field(default_factory=dict)  # edited sheets, and what differs in each
    reloaded: set[Sheet] = field(default_factory=set)  # sheets in which anything may differ
    listing: bool = False  # documents came, went or were renamed, or several changed
    settings: bool = False  # the scheme, the model or another setting

    def __bool__(self) -> bool:
        return bool(self.entities or self.reloaded or self.listing or self.settings)

    def touches(self, sheet: Sheet) -> bool:
        return sheet in self.entities or sheet in self.reloaded


class Editor:
    def __init__(self, shelf: Shelf, annotator: str) -> None:
        self._shelf = shelf
        self._store = shelf.store
        self._seen = shelf.opened_at  # the project's clock when all that is loaded was known to be current
        self.annotator = annotator
        self.echoes_at_once = True  # if not, whoever edits calls `echo` when it has shown the edit
        self.listeners: list[Callable[[Outcome], None]] = []

    def apply(self, edit: Edit) -> Outcome:
        with self._drafting() as (draft, outcome):
            edit.plan(draft)
            draft.show()
            outcome.title = edit.title
            if changes := draft.changes:
                place = (draft.detail, draft.document_id, draft.position, draft.tally)
                entry = LogEntry(draft.revision, self.annotator, time.time(), edit.title, *place)
                self._store.log.append(entry, changes)
        return outcome

    def undo(self) -> Outcome:
        return self._replay(undo=True)

    def redo(self) -> Outcome:
        return self._replay(undo=False)

    def refresh(self) -> Outcome:
        """Catch up with what another window, command or background job has stored."""
        outcome = Outcome()
        with self._store.reading():
            revision = self._store.revision()
            if revision != self._seen:
                self._catch_up(outcome)
        self._seen = revision
        self._follow_with_echoes(outcome)
        return outcome

    def echo(self) -> Outcome:
        """Suggest and withdraw the other occurrences of the strings that were just decided."""
        outcome = Outcome(entities=self._shelf.echo())
        self._tell(outcome)
        return outcome

    def renew(self, renewal: Renewal) -> Outcome:
        outcome = Outcome(reloaded={renewal.sheet} if self._shelf.renew(renewal) else set())
        self._tell(outcome)
        return outcome

    def _follow_with_echoes(self, outcome: Outcome) -> None:
        self._tell(outcome)
        if outcome and self.echoes_at_once:
            self.echo()

    def _catch_up(self, outcome: Outcome) -> None:
        settings = self._shelf.settings
        if self._shelf.reload_settings():
            self._shelf.reload(sheets := self._shelf.loaded())
        else:
            sheets = self._shelf.catch_up()
        outcome.reloaded.update(sheets)
        outcome.settings |= self._shelf.settings is not settings
        outcome.listing = True

    def _replay(self, *, undo: bool) -> Outcome:
        log = self._store.log
        self.refresh()
        with self._drafting() as (draft, outcome):
            entry = log.next_undo(self.annotator) if undo else log.next_redo(self.annotator)
            if entry is not None:
                changes = log.changes(entry)
                if undo:
                    changes = [change.inverse() for change in reversed(changes)]
                if is_built_on(self._store, entry, changes):
                    raise _overtaken(entry)
                for change in changes:
                    self._repeat(draft, change, entry)
                draft.show()
                marks = text_marks(self._store, changes) if undo else ()
                log.mark(entry, draft.revision, undone=undo, stood_on=marks)
                outcome.title = entry.title
                draft.detail, draft.document_id, draft.position = (
                    entry.detail,
                    entry.document_id,
                    entry.position,
                )
        return outcome

    def _repeat(self, draft: Draft, change: Change, entry: LogEntry) -> None:
        fact, owner, key, old, new = change
        documents = self._store.documents
        sheet = None
        if fact is Fact.OUTPUT or (fact is Fact.SETTING and key == "model"):
            # The engine has moved on, but only the logged value fits the text and labels that come back.
            draft.record(change)
            return
        if fact is Fact.VERSION:
            # So that a merge that was undone can be made again. Edits made here since still count.
            since = {writer: at for writer, at in documents.version(owner).items() if old.get(writer) != at}
            draft.record(change._replace(new=new | since))
            return
        if fact is Fact.SETTING:
            current = getattr(draft.settings, key)
        elif fact is Fact.DOCUMENT:
            row = documents.get(owner)
            current = getattr(row, key)
            name = new if key == "name" else row.name if key == "removed" and not new else None
            if name and documents.find(name) not in (None, owner):
                raise EditError("There is already a document “{name}”.", name=name)
        elif fact is Fact.SET and not self._shelf.is_loaded(owner):
            current = getattr(documents.get_set(owner), key)
        else:
            sheet = draft.sheet_of(owner)
            current = getattr(sheet.owner, key) if fact is Fact.SET else sheet.decisions.of(fact).get(key)
        if current != old:
            raise _overtaken(entry)
        if sheet is None:
            draft.record(change)
        else:
            draft.put(sheet, fact, key, new)

    @contextmanager
    def _drafting(self) -> Iterator[tuple[Draft, Outcome]]:
        """Stores what the block drafts. If anything fails, sheets go back to what is stored."""
        outcome = Outcome()
        draft = None
        try:
            with self._store.writing() as revision:
                behind = revision != self._seen + 1
                draft = Draft(self._shelf, self.annotator, revision, self._stale_sheets() if behind else ())
                yield draft, outcome
                changes = draft.changes
                self._store.write(changes, draft.versions)
                if draft.document_id is not None and changes:
                    outcome.document = self._store.documents.name_of(draft.document_id)
        except BaseException as error:
            if draft is not None:
                draft.take_back()
                # A set that was begun for this edit has gone with it, and its id will be given out again.
                self._shelf.forget(id for id, s in draft.sheets.items() if s.owner.revision == draft.revision)
            if isinstance(error, StaleError):
                self.refresh()
            raise
        self._report(draft, changes, outcome)
        if behind:
            with self._store.reading():
                self._catch_up(outcome)
        self._seen = revision
        self._follow_with_echoes(outcome)

    def _stale_sheets(self) -> list[Sheet]:
        if self._store.settings()["scheme_yaml"] != self._shelf.settings.scheme_yaml:
            raise StaleError
        sheets = self._shelf.behind()
        stored = self._store.documents.revisions([sheet.owner.id for sheet in sheets])
        # Newer suggestions are no obstacle: an edit wins over them.
        return [sheet for sheet in sheets if stored[sheet.owner.id][0] != sheet.owner.revision]

    def _report(self, draft: Draft, changes: Sequence[Change], outcome: Outcome) -> None:
        outcome.detail, outcome.position, outcome.mention = draft.detail, draft.position, draft.mention
        documents: set[int] = set()
        edited: set[int] = set()
        reloaded: set[int] = set()
        for change in changes:
            if change.fact is Fact.SETTING:
                outcome.settings = True
            elif change.fact is Fact.DOCUMENT:
                documents.add(change.owner)
            elif draft.is_taken(change) and not (change.fact is Fact.SET and change.key in _LOADED_FROM):
                edited.add(change.owner)
            else:
                reloaded.add(change.owner)
        outcome.listing = bool(documents or reloaded or len(edited) > 1)
        for set_id in edited:
            draft.sheets[set_id].owner.revision = draft.revision
            outcome.entities[draft.sheets[set_id]] = draft.entities.get(set_id, set())
        everything = outcome.settings and self._shelf.reload_settings()
        outcome.reloaded.update(
            sheet
            for sheet in self._shelf.loaded()
            if everything or sheet.owner.id in reloaded or sheet.row.id in documents
        )
        self._shelf.reload(outcome.reloaded)

    def _tell(self, outcome: Outcome) -> None:
        if outcome:
            for listener in list(self.listeners):
                listener(outcome)


def _overtaken(entry: LogEntry) -> EditError:
    return EditError(
        "“{title}” cannot be undone or redone: someone has built on it since.", title=entry.title
    )
