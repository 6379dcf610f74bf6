"""Several annotators in one project: who does which document, and how far they agree."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, NamedTuple

from edt_engine.document import Document, Layer, Span, Token
from edt_engine.project.comparison import Comparison
from edt_engine.project.draft import Draft
from edt_engine.project.edits.documents import listed
from edt_engine.project.edits.edit import Edit, SheetEdit
from edt_engine.project.edits.pen import Pen
from edt_engine.project.errors import EditError
from edt_engine.project.project import Project
from edt_engine.project.settings import GOLD
from edt_engine.project.taking import TakeAgreed
from edt_engine.store import Change, Fact, SetKind

if TYPE_CHECKING:
    from edt_engine.scoring import Agreement


@dataclass(frozen=True)
class AssignDocuments(Edit):
    """Give documents to annotators, or take them off their lists. Their work stays either way.

    A document that is given to two or more is annotated blind.
    """

    title = "Assign documents"
    documents: Sequence[str]
    annotators: Sequence[str]
    assigned: bool = True

    def plan(self, draft: Draft) -> None:
        names = [" ".join(name.split()) for name in self.annotators]
        if not names or not all(names) or GOLD in names:
            raise EditError("Name an annotator. “{name}” is kept for the adjudicated result.", name=GOLD)
        owners = draft.store.documents.owners()
        for name in names:
            if owners.get(name) is SetKind.SYSTEM:
                raise EditError("“{name}” is an imported system, whose output cannot be changed.", name=name)
        draft.detail = f"{listed(self.documents)} → {listed(names)}"
        for document in self.documents:
            document_id = draft.shelf.document_id(document)
            for name in names:
                if self.assigned or draft.shelf.find_set(document_id, name):
                    own = draft.shelf.own_set(document_id, name)
                    draft.record(Change(Fact.SET, own.id, "assigned", own.assigned, self.assigned))


class Share(NamedTuple):
    """One person's part in one document."""

    assigned: bool
    progress: float
    finished: bool


def overview(project: Project) -> dict[str, dict[str, Share]]:
    """By document, then by person, for those who were given it or have worked on it. GOLD is among them."""
    documents = project.store.documents
    with project.store.reading():
        names = {row.document_id: row.name for row in documents.listing(project.annotator)}
        worked = {row.id for row in documents.decided_sets()}
        shares: dict[str, dict[str, Share]] = {name: {} for name in names.values()}
        for row in documents.all_sets():
            if row.document_id in names and not row.removed and (row.assigned or row.id in worked):
                shares[names[row.document_id]][row.name] = Share(row.assigned, row.progress, row.finished)
    return shares


def agreement_in(project: Project, annotators: Sequence[str] = ()) -> "Agreement":
    """Between the named annotators, or all. The adjudicated gold counts only if it is named."""
    from edt_engine.scoring import agreement

    shares = overview(project)
    known = list(dict.fromkeys(name for people in shares.values() for name in people))
    for name in annotators:
        if name not in known:
            raise EditError(
                "There is no annotator or system “{name}”, only {names}.", name=name, names=", ".join(known)
            )
    work: dict[str, list[Document]] = {name: [] for name in annotators or known if annotators or name != GOLD}
    for document, people in shares.items():
        if len(sharing := people.keys() & work.keys()) > 1:
            for name in sharing:
                work[name].append(project.document(document, name))
    return agreement(work)


@dataclass(frozen=True)
class TakeUnanimous(SheetEdit):
    """Begin an adjudication: take the mentions, links and words that all of `versions` have alike."""

    title = "Take what all agree on"
    versions: Sequence[Document]

    def make(self, pen: Pen) -> None:
        self._take_words(pen)
        others = [{mention.key: mention for mention in version.mentions or ()} for version in self.versions]
        shared = []
        for key, mention in others[0].items():
            twins = [theirs.get(key) for theirs in others]
            if all(
                twin and not twin.suggested and (twin.type, twin.level) == (mention.type, mention.level)
                for twin in twins
            ):
                # Two mentions are one chain only if they are for everyone.
                shared.append(
                    replace(mention, entity=repr([twin and (twin.entity or key) for twin in twins]))
                )
        common = replace(self.versions[0], mentions=shared, entity_info={}, review=None)
        TakeAgreed(self.document, Comparison(common, common)).make(pen)

    def _take_words(self, pen: Pen) -> None:
        """Only of sentences whose words someone reviewed, and that nobody who did cut differently."""
        sheet = pen.sheet
        for number, span in enumerate(sheet.sentences):
            judges = [v for v in self.versions if v.review and v.review.covers(Layer.WORDS, *span)]
            cuts = {_words_in(judge, span) for judge in judges}
            if len(cuts) == 1 and not sheet.is_reviewed(number, Layer.WORDS):
                for word in (words := cuts.pop()):
                    pen.put(Fact.BOUNDARY, word.start, True)
                    pen.put(Fact.BOUNDARY, word.end, True)
                pen.mark(Layer.WORDS, sheet.block(number))
                if all(judge.review and judge.review.covers(Layer.POS, *span) for judge in judges):
                    for word in words:
                        pen.put(Fact.POS, (word.start, word.end), word.pos)
                    pen.mark(Layer.POS, sheet.block(number))


def _words_in(document: Document, span: Span) -> tuple[Token, ...]:
    tokens = document.tokens or ()
    first, last = (bisect_left(tokens, edge, key=lambda token: token.start) for edge in span)
    return tuple(tokens[first:last])
