"""Loads sheets from the store, and keeps those in use up to date."""

from collections import deque
from collections.abc import Iterable
from dataclasses import replace
from weakref import WeakValueDictionary

from edt_engine.document import Document
from edt_engine.project.errors import EditError
from edt_engine.project.settings import ENGINE, GOLD, NOTHING, WORDS_OF, Settings, uses_engine
from edt_engine.project.sheet import Sheet
from edt_engine.store import DocumentRow, SetKind, SetRow, Store


class Shelf:
    def __init__(self, store: Store) -> None:
        self.store = store
        self.opened_at = store.revision()
        self.settings = Settings.from_values(store.settings())
        # One sheet for each set, so whoever holds it sees every edit.
        self._sheets: WeakValueDictionary[int, Sheet] = WeakValueDictionary()
        self._recent: deque[Sheet] = deque(maxlen=8)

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

    def is_loaded(self, set_id: int) -> bool:
        return set_id in self._sheets

    def loaded(self) -> list[Sheet]:
        return list(self._sheets.values())

    def behind(self) -> list[Sheet]:
        """The loaded sheets that the store has newer decisions or suggestions for."""
        sheets = self.loaded()
        stored = self.store.documents.revisions([sheet.owner.id for sheet in sheets])
        return [s for s in sheets if stored.get(s.owner.id) != (s.owner.revision, s.output_revision)]

    def reload_settings(self) -> bool:
        """Gives whether every sheet looks different under them."""
        old, new = self.settings, Settings.from_values(self.store.settings())
        if new != old:
            self.settings = new
        return (old.scheme_yaml, old.suggestions) != (new.scheme_yaml, new.suggestions)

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
            decisions = self.store.documents.decisions(set_id)
            output = self.store.outputs.get(set_id)
            own = output and output.unpack(document.text)
            proposed = self._proposed(document, owner.source, own)
        sheet.load(document, owner, decisions, proposed, self.settings.scheme)
        sheet.stamp = output.stamp if output and own else ""
        sheet.output_revision = output.revision if output else 0

    def _proposed(self, document: DocumentRow, source: str, engine: Document | None) -> Document:
        proposed = Document("", document.text, tokens=engine.tokens if engine else None)
        if engine and engine.mentions is not None and uses_engine(source) and self.settings.suggestions:
            fitted = filter(None, map(self.settings.scheme.fit, engine.mentions))
            proposed = replace(engine, mentions=list(fitted))
        kind, colon, name = source.partition(":")
        system = self.find_set(document.id, name) if name else None
        if system is None or system.removed:
            return proposed
        theirs = self.system_output(document, system)
        if kind + colon == WORDS_OF:
            return replace(proposed, tokens=theirs.tokens)
        mentions = theirs.mentions and [replace(mention, suggested=True) for mention in theirs.mentions]
        return replace(theirs, mentions=mentions)
