"""What every edit has in common."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar

from edt_engine.project.draft import Draft
from edt_engine.project.edits.pen import Pen


class Edit(ABC):
    """Something that an annotator does. It says what changes; storing and undoing are the same for all."""

    title: ClassVar[str]

    @abstractmethod
    def plan(self, draft: Draft) -> None: ...


@dataclass(frozen=True)
class SheetEdit(Edit):
    """An edit of the annotator's own view of one document."""

    document: str

    def plan(self, draft: Draft) -> None:
        sheet = draft.sheet(self.document)
        self.make(Pen(draft, sheet))
        draft.count(sheet)
        draft.show()

    @abstractmethod
    def make(self, pen: Pen) -> None: ...


@dataclass(frozen=True)
class Batch(Edit):
    """Several edits, in any documents, as one step. Each sees the result of those before it."""

    title = "Several edits"
    edits: Sequence[Edit]
    detail: str = ""

    def plan(self, draft: Draft) -> None:
        for edit in self.edits:
            edit.plan(draft)
        draft.detail = self.detail or draft.detail
        if len(draft.sheets) > 1:
            draft.document_id = draft.position = draft.mention = None
