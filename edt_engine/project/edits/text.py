"""The one edit that changes a text."""

from dataclasses import dataclass

from edt_engine.project.draft import Draft
from edt_engine.project.edits.edit import Edit
from edt_engine.project.errors import EditError
from edt_engine.project.shifting import Shift
from edt_engine.store import Change, Fact, SetKind, pack


@dataclass(frozen=True)
class MendText(Edit):
    """Replace a stretch of the text. The annotations of every annotator and system move along."""

    title = "Mend text"
    document: str
    start: int
    end: int
    replacement: str

    def plan(self, draft: Draft) -> None:
        row = draft.sheet(self.document).row
        if not 0 <= self.start <= self.end <= len(row.text):
            raise EditError("{start}-{end} lies outside the text.", start=self.start, end=self.end)
        shift = Shift(row.text, self.start, self.end, self.replacement)
        if shift.text == row.text:
            return
        if not shift.text.strip():
            raise EditError("This would leave the document empty. Remove the document instead.")
        draft.document_id, draft.position = row.id, self.start
        draft.detail = f"{row.text[self.start : self.end][:20]} → {self.replacement[:20]}"
        draft.record(Change(Fact.DOCUMENT, row.id, "text", row.text, shift.text))
        sentences = [list(span) for span in shift.sentences((start, end) for start, end in row.sentences)]
        draft.record(Change(Fact.DOCUMENT, row.id, "sentences", row.sentences, sentences))

        for owner in draft.store.documents.sets_of(row.id):
            output = draft.store.outputs.get(owner.id)
            if output and (unpacked := output.unpack(row.text)):
                moved = pack(shift.output(unpacked), output.stamp)
                draft.record(Change(Fact.OUTPUT, owner.id, "", output.to_value(), moved.to_value()))
            if owner.kind != SetKind.SYSTEM:
                old = draft.store.documents.decisions(owner.id)
                for change in old.changes_to(shift.decisions(old), owner.id):
                    draft.record(change)
