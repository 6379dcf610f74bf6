"""Brings documents into a project, without ever overwriting a person's work."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import count
from typing import Any

from edt_engine.document import Document, Layer, Scheme, as_gold
from edt_engine.document.records import from_record, to_record
from edt_engine.errors import InputError
from edt_engine.languages import detect_language
from edt_engine.project.draft import Draft
from edt_engine.project.edits.documents import listed
from edt_engine.project.edits.edit import Edit
from edt_engine.project.errors import EditError
from edt_engine.project.intake import (
    collide,
    decisions_in,
    open_part,
    review_fields,
    sentences_of,
)
from edt_engine.project.settings import ENGINE, GOLD, SYSTEM, WORDS_OF
from edt_engine.project.tally import count_gold
from edt_engine.scoring.alignment import respaced
from edt_engine.store import Change, Decisions, DocumentRow, Fact, SetKind, SetRow, pack
from edt_engine.wording import Message

DEFAULT_SYSTEM = "system"


@dataclass
class ImportReport:
    added: list[str] = field(default_factory=list)  # ids of new documents
    extended: list[str] = field(default_factory=list)  # documents that were there, and got annotations
    unchanged: list[str] = field(default_factory=list)  # all of it was there already
    warnings: list[Message] = field(default_factory=list)


@dataclass(frozen=True)
class ImportDocuments(Edit):
    """`owner` names the annotator of gold annotations, or else the system whose output they are.

    `types` and `levels` map foreign labels onto the scheme's, or to None to drop them, from now on.
    """

    title = "Import"
    documents: Sequence[Document]
    gold: bool = False
    owner: str | None = None
    types: Mapping[str, str | None] = field(default_factory=dict)
    levels: Mapping[str, str | None] = field(default_factory=dict)
    report: ImportReport = field(default_factory=ImportReport, compare=False)

    def plan(self, draft: Draft) -> None:
        for document in self.documents:
            _check(document)
        empty = [document.id for document in self.documents if not _has_text(document)]
        if empty and len(empty) == len(self.documents):
            raise InputError("the document {document} has no text.", document=empty[0])
        if empty:
            self.report.warnings.append(
                Message("These documents have no text, and were left out: {names}.", names=listed(empty))
            )
        scheme = self._widened_scheme(draft.settings.scheme)
        if scheme != draft.settings.scheme:
            draft.put_setting("scheme_yaml", scheme.to_yaml())
        owner = " ".join((self.owner or "").split()) or (draft.annotator if self.gold else DEFAULT_SYSTEM)
        kind = draft.store.documents.owners().get(owner)
        is_person = kind in (SetKind.ANNOTATOR, SetKind.GOLD) or owner in (draft.annotator, GOLD)
        if self.gold and kind is SetKind.SYSTEM:
            raise EditError("“{name}” is an imported system, whose output cannot be changed.", name=owner)
        if not self.gold and is_person:
            owner = _imported(owner)

        importer = _Importer(draft, self.report, owner)
        documents = map(importer.on_our_text, self.documents)
        if self.gold:
            for document in filter(_has_text, as_gold(documents)):
                importer.add_gold(scheme.map_document(document))
        else:
            for document in filter(_has_text, documents):
                importer.add_output(document)
        draft.detail = listed(self.report.added + self.report.extended)

    def _widened_scheme(self, scheme: Scheme) -> Scheme:
        scheme = replace(
            scheme, type_map={**scheme.type_map, **self.types}, level_map={**scheme.level_map, **self.levels}
        )
        mentions = [mention for document in self.documents for mention in document.mentions or ()]
        kept = [mention for mention in mentions if scheme.map_mention(mention)]
        if len(kept) < len(mentions):
            dropped = len(mentions) - len(kept)
            self.report.warnings.append(
                Message(
                    "{count} mentions were left out, because the scheme drops their labels.", count=dropped
                )
            )
        wider = scheme.making_room((m.type for m in kept if m.type), (m.level for m in kept if m.level))
        if added := ", ".join(wider.type_names[len(scheme.types) :]):
            self.report.warnings.append(
                Message("These types were added to the scheme: {names}.", names=added)
            )
        if added := ", ".join(wider.level_names[len(scheme.levels) :]):
            self.report.warnings.append(
                Message("These levels were added to the scheme: {names}.", names=added)
            )
        if self.gold and not wider.nested and any(document.has_nesting for document in self.documents):
            self.report.warnings.append(
                Message("The scheme now allows nested suggestions, as the data has nesting.")
            )
            wider = replace(wider, nested=True)
        return Scheme.from_yaml(wider.to_yaml())


class _Importer:
    def __init__(self, draft: Draft, report: ImportReport, owner: str) -> None:
        self._draft = draft
        self._store = draft.store
        self._report = report
        self._owner = owner
        self._new: dict[str, DocumentRow] = {}
        self._pending: dict[int, Decisions] = {}  # by set: as they will be, for a document that comes twice
        self._extras: dict[int, dict[str, Any]] = {}  # likewise, by document

    def on_our_text(self, document: Document) -> Document:
        """Formats with a word on each row lose white space, so a text comes back from a tagger without it."""
        annotated = document.review is None and (document.mentions is not None or document.tokens)
        found = self._store.documents.find(document.id) if annotated else None
        text = document.text if found is None else self._store.documents.get(found).text
        if text == document.text or (moved := respaced(document, text)) is None:
            return document
        return moved

    def add_output(self, document: Document) -> None:
        row, is_new = self._place(document)
        annotated = document.mentions is not None or document.tokens
        system = self._add_system(row, document, self._owner, offered=True) if annotated else None
        own = self._draft.shelf.own_set(row.id, self._draft.annotator)
        if system and not own.finished and (document.mentions is not None or own.source == ENGINE):
            self._draft.record(Change(Fact.SET, own.id, "source", own.source, system.source))
        self._note(row, is_new, system is not None)

    def add_gold(self, document: Document) -> None:
        row, is_new = self._place(document)
        own = self._draft.shelf.own_set(row.id, self._owner)
        old = self._pending.get(own.id) or self._store.documents.decisions(own.id)
        new = decisions_in(document)
        changes = [change for change in old.changes_to(new, own.id) if change.new is not None]
        changed = bool(changes)
        if changes and collide(old, changes):
            system = self._add_system(row, document, _imported(self._owner), offered=False)
            changed = system is not None
            if system:
                self._report.warnings.append(
                    Message(
                        "{document} already has annotations by {owner}, which were kept. "
                        "The imported ones are there to compare, as “{name}”.",
                        document=row.name,
                        owner=self._owner,
                        name=system.name,
                    )
                )
        else:
            count_gold(self._draft.tally, row.text, (c.new for c in changes if c.fact is Fact.MENTION))
            if any((change.fact, change.key) == (Fact.REVIEW, Layer.MENTIONS) for change in changes):
                changes += review_fields(own, document)
            if row.name in self._new:
                # Hiding the document undoes these too, so the log need not hold a whole corpus.
                self._store.write(changes)
            else:
                for change in changes:
                    self._draft.record(change)
                self._pending[own.id] = old.updated(new)
            if self._store.outputs.get(own.id) is None and (rest := open_part(document)):
                self._store.outputs.put(own.id, pack(rest), self._draft.revision)
        if unused := sorted(document.entity_info.keys() - {m.entity for m in document.mentions or ()}):
            self._report.warnings.append(
                Message(
                    "{document}: these entities have no mention, and were left out: {names}.",
                    document=row.name,
                    names=listed(unused),
                )
            )
        self._note(row, is_new, self._add_unknown_keys(row, document) or changed)

    def _add_unknown_keys(self, row: DocumentRow, document: Document) -> bool:
        """Those that the document lacks. Gives whether there were any."""
        old = self._extras.get(row.id, row.extra)
        if document.extra.keys() <= old.keys():
            return False
        self._extras[row.id] = {**document.extra, **old}
        self._draft.record(Change(Fact.DOCUMENT, row.id, "extra", old, self._extras[row.id]))
        return True

    def _place(self, document: Document) -> tuple[DocumentRow, bool]:
        """The document with this id and text, which is added if there is none."""
        wanted = document.id if document.id.strip() else "document"
        for number in count(1):
            name = wanted if number == 1 else f"{wanted}-{number}"
            found = self._store.documents.find(name)
            row = self._new.get(name) or (None if found is None else self._store.documents.get(found))
            if row is None:
                break
            if row.text == document.text:
                return row, False
        if name != wanted:
            self._report.warnings.append(
                Message(
                    "Another text already has the id {wanted}, so this one is {name}.",
                    wanted=wanted,
                    name=name,
                )
            )
        language = document.language or detect_language(document.text, self._draft.settings.language)
        sentences = [list(span) for span in sentences_of(document, language)]
        row = DocumentRow(0, name, language, document.text, sentences, dict(document.extra))
        self._draft.add_document(row)
        self._new[name] = row
        return row, True

    def _add_system(
        self, row: DocumentRow, document: Document, wanted: str, *, offered: bool
    ) -> SetRow | None:
        """None if the document has this very output already. Its `source` is what reviewers begin with."""
        output = pack(replace(document, review=None))
        name, number = wanted, 1
        while system := self._draft.shelf.find_set(row.id, name):
            stored = self._store.outputs.get(system.id)
            if system.kind == SetKind.SYSTEM and stored and stored.data == output.data:
                self._draft.record(Change(Fact.SET, system.id, "removed", system.removed, False))
                return system if system.removed else None
            number += 1
            name = f"{wanted} {number}"
        source = (WORDS_OF if document.mentions is None else SYSTEM) + name if offered else ENGINE
        system = SetRow(0, row.id, SetKind.SYSTEM, name, source)
        self._draft.add_system(system, output)
        return system

    def _note(self, row: DocumentRow, is_new: bool, changed: bool) -> None:
        report = self._report
        (report.added if is_new else report.extended if changed else report.unchanged).append(row.name)


def _has_text(document: Document) -> bool:
    return bool(document.text.strip())


def _imported(owner: str) -> str:
    return f"{owner} (imported)"


def _check(document: Document) -> None:
    if "\0" in document.text + document.id:
        raise InputError(
            "the document {document} holds a NUL character, so it is not plain text.", document=document.id
        )
    try:
        record = to_record(document)
        from_record(record)
        json.dumps(record, ensure_ascii=False, allow_nan=False).encode()
    except InputError as error:
        raise InputError(
            "in the document {document}, {cause}", document=document.id, cause=error.cause
        ) from error
    except (TypeError, ValueError) as error:
        raise InputError(
            "the document {document} holds a value that cannot be stored: {error}.",
            document=document.id,
            error=error,
        ) from error
