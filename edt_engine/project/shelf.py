"""Loads sheets from the store, and keeps those in use up to date."""

from collections import deque
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import cache
from typing import NamedTuple
from weakref import WeakValueDictionary

from edt_engine.document import Document, Layer, Span
from edt_engine.languages import get_language
from edt_engine.pipeline.streams import WORDS, with_stream
from edt_engine.project.echoes import DecidedStrings, Echoes
from edt_engine.project.errors import EditError
from edt_engine.project.settings import ENGINE, GOLD, NOTHING, WORDS_OF, Settings, uses_engine
from edt_engine.project.sheet import Sheet
from edt_engine.project.steady import Steady
from edt_engine.store import Decisions, DocumentRow, SetKind, SetRow, Store


class Shelf:
    def __init__(self, store: Store) -> None:
        self.store = store
        self.opened_at = store.revision()
        self.settings = Settings.from_values(store.settings())
        # One sheet for each set, so whoever holds it sees every edit.
        self._sheets: WeakValueDictionary[int, Sheet] = WeakValueDictionary()
        self._recent: deque[Sheet] = deque(maxlen=8)
        self._strings: dict[tuple[str, str], DecidedStrings] = {}  # by annotator and language
        # The sheet being edited and a place in it. New suggestions leave the sentence there as it is.
        self.steady: tuple[Sheet, int] | None = None
        # Sheets of so many characters get new suggestions only by `renewal`, as that takes a while.
        self.long_from: int | None = None

    def document_id(self, name: str) -> int:
        document_id = self.store.documents.find(name)
        if document_id is None:
            raise EditError("The project has no document “{name}”.", name=name)
        return document_id

    def find_set(self, document_id: int, owner: str) -> SetRow | None:
        return next((row for row in self.store.documents.sets_of(document_id) if row.name == owner), None)

    def own_set(self, document_id: int, owner: str) -> SetRow:
        """A person's set of a document, which is begun if there is none."""
        row = self.find_set(document_id, owner)
        if row is None:
            with self.store.writing() as revision:
                row = self.find_set(document_id, owner) or self._begin_set(document_id, owner, revision)
        if row.kind == SetKind.SYSTEM:
            raise EditError("“{name}” is an imported system, whose output cannot be changed.", name=owner)
        return row

    def sheet(self, set_id: int) -> Sheet:
        sheet = self._sheets.get(set_id)
        if sheet is None:
            sheet = self._sheets[set_id] = self.fresh_sheet(set_id)
            self._recent.append(sheet)
        return sheet

    def fresh_sheet(self, set_id: int) -> Sheet:
        """A snapshot of what is stored, which does not follow edits."""
        sheet = Sheet()
        self._load(sheet, set_id)
        return sheet

    def renewal(self, sheet: Sheet, *, keeping: bool = True) -> "Renewal":
        """The way to give a sheet, whose decisions are up to date, the suggestions that are stored now."""
        span = self._steady_span(sheet)
        kept = Steady.of(sheet, span) if span and keeping else None
        with self.store.reading():
            make = self._maker(sheet.row, replace(sheet.owner), Decisions().updated(sheet.decisions), kept)
        return Renewal(sheet, cache(make), self._state(sheet))

    def renew(self, renewal: "Renewal") -> bool:
        """False if the annotator has edited it or moved on meanwhile."""
        sheet = renewal.sheet
        if renewal.state != self._state(sheet):
            return False
        made = renewal.make()
        self._echo(made, renumber=not sheet.stamp)
        if sheet.stamp:
            made.keep_numbers(sheet, sheet.landmarks(*self._steady_span(sheet) or (0, 0)))
        vars(sheet).update(vars(made))
        return True

    def has_left(self, sheet: Sheet) -> bool:
        """Whether a sentence that is no longer being edited still waits for its new suggestions."""
        if sheet.kept is None or sheet.kept == self._steady_span(sheet):
            return False
        return not sheet.decisions.reviewed(Layer.MENTIONS).covers(*sheet.kept)

    def echo(self) -> dict[Sheet, set[str]]:
        """Let the loaded sheets follow the decided strings. Gives the entities that look different."""
        sheets = self.loaded()
        for strings in {sheet.echoes.strings for sheet in sheets if sheet.echoes}:
            strings.catch_up()
        return {sheet: entities for sheet in sheets if (entities := sheet.echo())}

    def is_loaded(self, set_id: int) -> bool:
        return set_id in self._sheets

    def loaded(self) -> list[Sheet]:
        return list(self._sheets.values())

    def behind(self) -> list[Sheet]:
        """The loaded sheets that the store has newer decisions or suggestions for."""
        sheets = self.loaded()
        stored = self.store.documents.revisions([sheet.owner.id for sheet in sheets])
        return [s for s in sheets if stored.get(s.owner.id) != (s.owner.revision, s.output_revision)]

    def catch_up(self) -> list[Sheet]:
        """Gives the sheets that were loaded again."""
        behind = self.behind()
        stored = self.store.documents.revisions([sheet.owner.id for sheet in behind])
        reloaded = []
        for sheet in behind:
            if stored[sheet.owner.id][0] != sheet.owner.revision:
                self.reload([sheet])
            elif self.is_long(sheet) or not self.renew(self.renewal(sheet)):
                continue
            reloaded.append(sheet)
        return reloaded

    def is_long(self, sheet: Sheet) -> bool:
        return self.long_from is not None and len(sheet.text) >= self.long_from

    def reload_settings(self) -> bool:
        """Gives whether every sheet looks different under them."""
        old, new = self.settings, Settings.from_values(self.store.settings())
        if new != old:
            self.settings = new
        forgets = old.rules != new.rules and old.rulebook.forgotten != new.rulebook.forgotten
        return forgets or (old.scheme_yaml, old.suggestions) != (new.scheme_yaml, new.suggestions)

    def reload(self, sheets: Iterable[Sheet]) -> None:
        for sheet in sheets:
            self._load(sheet, sheet.owner.id)

    def forget(self, set_ids: Iterable[int]) -> None:
        for set_id in set_ids:
            self._sheets.pop(set_id, None)

    def system_output(self, document: DocumentRow, system: SetRow) -> Document:
        """As it was imported, under the project's labels."""
        output = self.store.outputs.get(system.id)
        unpacked = (output and output.unpack(document.text)) or Document("", document.text)
        return self.settings.scheme.map_document(replace(unpacked, id=document.name))

    def for_engine(self, sheet: Sheet, within: Span | None = None) -> Document:
        """What the sheet shows. One that takes a system's words brings them, for the engine to repair."""
        document, name = sheet.document(within), sheet.source.removeprefix(WORDS_OF)
        system = self.find_set(sheet.row.id, name) if name != sheet.source else None
        theirs = None if system is None or system.removed else self.system_output(sheet.row, system)
        return with_stream([document], WORDS, [theirs])[0] if theirs and theirs.tokens else document

    def _begin_set(self, document_id: int, owner: str, revision: int) -> SetRow:
        source = NOTHING if owner == GOLD else ENGINE
        for system in self.store.documents.sets_of(document_id):
            # A newcomer reviews the system output that the document came with.
            if system.kind == SetKind.SYSTEM and not system.removed and owner != GOLD:
                source = system.source
        kind = SetKind.GOLD if owner == GOLD else SetKind.ANNOTATOR
        row = SetRow(0, document_id, kind, owner, source, revision=revision)
        self.store.documents.add_set(row)
        return row

    def _load(self, sheet: Sheet, set_id: int) -> None:
        with self.store.reading():
            owner = self.store.documents.get_set(set_id)
            document = self.store.documents.get(owner.document_id)
            make = self._maker(document, owner, self.store.documents.decisions(set_id))
            # Unpacked in here, where damaged bytes are reported as a damaged project.
            vars(sheet).update(vars(make()))
        self._echo(sheet)

    def _steady_span(self, sheet: Sheet) -> Span | None:
        if self.steady is None or self.steady[0] is not sheet or not sheet.stamp:
            return None
        return sheet.block(sheet.sentence_at(self.steady[1]))

    def _state(self, sheet: Sheet) -> tuple[object, ...]:
        return sheet.overlay, sheet.owner.revision, self._steady_span(sheet)

    def _echo(self, sheet: Sheet, *, renumber: bool = True) -> None:
        if sheet.echoes and not sheet.finished:
            sheet.echoes.strings.catch_up()
            if sheet.echo() and renumber:
                sheet.renumber()

    def _maker(
        self, document: DocumentRow, owner: SetRow, decisions: Decisions, kept: Steady | None = None
    ) -> Callable[[], Sheet]:
        """Reads the store. What it gives does not, so any thread may call that."""
        settings = self.settings
        output = self.store.outputs.get(owner.id)
        kind, colon, name = owner.source.partition(":")
        system = self.find_set(document.id, name) if name else None
        theirs = None if system is None or system.removed else self.system_output(document, system)
        suggests = uses_engine(owner.source) and settings.suggestions
        strings = self.decided_strings(owner.name, document.language)

        def make() -> Sheet:
            own = output and output.unpack(document.text)
            proposed = Document("", document.text, tokens=own.tokens if own else None)
            if own and own.mentions is not None and suggests:
                proposed = replace(own, mentions=list(filter(None, map(settings.scheme.fit, own.mentions))))
            # The engine's words count only if it started from those that the sheet takes now.
            current = own and output and output.words_of == (name if kind + colon == WORDS_OF else "")
            if theirs and kind + colon == WORDS_OF:
                proposed = proposed if current else replace(proposed, tokens=theirs.tokens)
            elif theirs:
                mentions = theirs.mentions and [replace(m, suggested=True) for m in theirs.mentions]
                proposed = replace(theirs, mentions=mentions)
            if kept:
                proposed = kept.kept_in(proposed)
            taught = output.taught if own and output else 0
            off = settings.rulebook.forgotten
            echoes = Echoes(strings, document, proposed, settings.scheme, taught, off) if suggests else None
            sheet = Sheet()
            sheet.load(document, owner, decisions, proposed, settings.scheme, echoes)
            sheet.stamp = output.stamp if output and current else ""
            sheet.output_revision = output.revision if output else 0
            sheet.kept = kept.span if kept else None
            return sheet

        return make

    def decided_strings(self, annotator: str, language: str) -> DecidedStrings:
        if (annotator, language) not in self._strings:
            self._strings[annotator, language] = DecidedStrings(self.store, annotator, get_language(language))
        return self._strings[annotator, language]


class Renewal(NamedTuple):
    sheet: Sheet
    make: Callable[[], Sheet]  # the long part, which may be called beforehand in another thread
    state: tuple[object, ...]  # what it was made for
