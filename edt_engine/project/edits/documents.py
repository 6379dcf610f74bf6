"""Edits of whole documents."""

from collections.abc import Sequence
from dataclasses import dataclass

from edt_engine.project.draft import Draft
from edt_engine.project.edits.edit import Edit
from edt_engine.project.errors import EditError
from edt_engine.project.settings import ENGINE, NOTHING, SYSTEM, WORDS_OF
from edt_engine.store import Change, Fact, SetKind


@dataclass(frozen=True)
class RenameDocument(Edit):
    title = "Rename document"
    document: str
    name: str

    def plan(self, draft: Draft) -> None:
        document_id = draft.shelf.document_id(self.document)
        name = " ".join(self.name.split())
        if not name:
            raise EditError("A document needs a name.")
        if draft.store.documents.find(name) not in (None, document_id):
            raise EditError("There is already a document “{name}”.", name=name)
        draft.document_id, draft.detail = document_id, f"{self.document} → {name}"
        draft.record(Change(Fact.DOCUMENT, document_id, "name", self.document, name))


@dataclass(frozen=True)
class RemoveDocuments(Edit):
    """They stay in the file with their annotations, so that this can be undone."""

    title = "Remove document"
    documents: Sequence[str]

    def plan(self, draft: Draft) -> None:
        ids = [draft.shelf.document_id(document) for document in self.documents]
        draft.document_id = ids[0] if len(ids) == 1 else None
        draft.detail = listed(self.documents)
        for document_id in ids:
            draft.record(Change(Fact.DOCUMENT, document_id, "removed", False, True))


@dataclass(frozen=True)
class SetSource(Edit):
    """Choose where the suggestions in these documents come from: ENGINE, NOTHING or an imported system."""

    title = "Change source of suggestions"
    documents: Sequence[str]
    source: str

    def plan(self, draft: Draft) -> None:
        draft.detail = listed(self.documents)
        for document in self.documents:
            document_id = draft.shelf.document_id(document)
            sets = draft.store.documents.sets_of(document_id)
            names = [row.name for row in sets if row.kind == SetKind.SYSTEM and not row.removed]
            systems = [kind + name for name in names for kind in (SYSTEM, WORDS_OF)]
            if self.source not in (ENGINE, NOTHING, *systems):
                name = self.source.partition(":")[2] or self.source
                raise EditError("“{document}” has no output of “{name}”.", document=document, name=name)
            own = draft.shelf.own_set(document_id, draft.annotator)
            draft.record(Change(Fact.SET, own.id, "source", own.source, self.source))


def listed(names: Sequence[str]) -> str:
    return ", ".join(names[:3]) + (f" (+{len(names) - 3})" if len(names) > 3 else "")
