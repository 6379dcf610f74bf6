"""Brings in the work that a colleague did on a copy of the project."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from itertools import count

from rapidfuzz.distance import Levenshtein

from edt_engine.document import Document, Scheme
from edt_engine.project.draft import Draft
from edt_engine.project.edits.edit import Edit
from edt_engine.project.errors import EditError
from edt_engine.project.project import Project
from edt_engine.project.shifting import Shift
from edt_engine.store import TAUGHT, Change, Decisions, DocumentRow, Fact, Output, SetKind, SetRow, pack
from edt_engine.wording import Message

# Texts of one name that differ by no more than this share are one text, with typos mended on one side.
_MENDED_SHARE = 0.1
_TAKEN_FIELDS = ("source", "finished", "coverage", "progress")


@dataclass
class MergeReport:
    added: list[str] = field(default_factory=list)  # documents that only the copy had
    updated: list[tuple[str, str]] = field(default_factory=list)  # documents, each with whose work came in
    warnings: list[Message] = field(default_factory=list)


@dataclass(frozen=True)
class MergeCopy(Edit):
    """Work that is newer in the copy replaces its own earlier state here, and never anything else.

    Where both sides worked on a document under one name, the copy's work comes in under a name of its own,
    made with `label`. `annotator` renames the copy's default annotator, for a colleague who gave no name.
    """

    title = "Merge a copy"
    copy: Project
    label: str
    annotator: str | None = None
    report: MergeReport = field(default_factory=MergeReport, compare=False)

    def plan(self, draft: Draft) -> None:
        if self.copy.location == draft.store.location:
            raise EditError("A project cannot be merged with itself.")
        draft.detail = self.label
        theirs = self.copy.scheme
        scheme = draft.settings.scheme.making_room(theirs.type_names, theirs.level_names)
        if scheme != draft.settings.scheme:
            draft.put_setting("scheme_yaml", scheme.to_yaml())
            self.report.warnings.append(
                Message("The copy's scheme has more labels. They were added to this one.")
            )
        with self.copy.store.reading():
            merger = _Merger(self, draft, scheme)
            for row in self.copy.store.documents.listing(self.copy.annotator):
                merger.merge(self.copy.store.documents.get(row.document_id))


class _Merger:
    def __init__(self, edit: MergeCopy, draft: Draft, scheme: Scheme) -> None:
        self._edit, self._draft, self._scheme = edit, draft, scheme
        self._report = edit.report
        self._ours, self._theirs = draft.store, edit.copy.store
        self._by_text = {hash(text): id for id, text in self._ours.documents.texts()}
        self._taken: set[int | str] = set()  # ids of our documents that are matched, and names given out

    def merge(self, theirs: DocumentRow) -> None:
        ours = self._counterpart(theirs) or self._add(theirs)
        self._taken.add(ours.id)
        shifts = _shifts(theirs.text, ours.text)
        if shifts:
            self._report.warnings.append(
                Message(
                    "{document}: the copy's text differs a little. This one was kept.", document=ours.name
                )
            )
        for owner in self._theirs.documents.sets_of(theirs.id):
            if not owner.removed:
                output = _moved_output(self._theirs.outputs.get(owner.id), theirs.text, shifts)
                if owner.kind == SetKind.SYSTEM:
                    self._merge_system(ours, owner, output)
                else:
                    self._merge_person(ours, owner, self._decisions(ours, owner, shifts), output)

    def _counterpart(self, theirs: DocumentRow) -> DocumentRow | None:
        """The document of the same name, or else of the same text: either side may have renamed it."""
        documents = self._ours.documents
        limit = int(len(theirs.text) * _MENDED_SHARE)
        for found in (documents.find(theirs.name), self._by_text.get(hash(theirs.text))):
            if found is not None and found not in self._taken:
                row = documents.get(found)
                if Levenshtein.distance(row.text, theirs.text, score_cutoff=limit, score_hint=8) <= limit:
                    return row
        return None

    def _add(self, theirs: DocumentRow) -> DocumentRow:
        names = (theirs.name if number == 1 else f"{theirs.name}-{number}" for number in count(1))
        name = next(n for n in names if n not in self._taken and self._ours.documents.find(n) is None)
        row = replace(theirs, name=name)
        self._draft.add_document(row)
        self._taken.add(name)
        self._report.added.append(name)
        return row

    def _merge_system(self, document: DocumentRow, theirs: SetRow, output: Document | None) -> None:
        ours = self._draft.shelf.find_set(document.id, theirs.name)
        if output is None:
            return
        if ours is None:
            self._draft.add_system(replace(theirs, document_id=document.id), pack(output))
            self._report.updated.append((document.name, theirs.name))
        elif ours.kind == SetKind.SYSTEM and ours.removed:  # by undoing an earlier merge or import
            self._draft.record(Change(Fact.SET, ours.id, "removed", True, False))

    def _decisions(self, document: DocumentRow, owner: SetRow, shifts: list[Shift]) -> Decisions:
        decisions = self._theirs.documents.decisions(owner.id)
        try:
            for shift in shifts:
                decisions = shift.decisions(decisions)
        except EditError as error:
            raise EditError(
                "The copy of “{document}” has a mention on words that this text lacks. Mend one to match.",
                document=document.name,
            ) from error
        kept = {key: new for key, old in decisions.mentions.items() if (new := self._scheme.map_mention(old))}
        if dropped := len(decisions.mentions) - len(kept):
            self._report.warnings.append(
                Message(
                    "{document}: {count} mentions have labels that this scheme drops.",
                    document=document.name,
                    count=dropped,
                )
            )
        return replace(decisions, mentions=kept)

    def _merge_person(
        self, document: DocumentRow, theirs: SetRow, new: Decisions, output: Document | None
    ) -> None:
        version = self._theirs.documents.version(theirs.id)
        if not version and not theirs.assigned:
            return  # it was only looked at
        is_default = theirs.name == self._edit.copy.settings.default_annotator
        wanted = (is_default and self._edit.annotator) or theirs.name
        for number in count():
            name = (
                wanted
                if number == 0
                else f"{wanted} ({self._edit.label}{f' {number}' if number > 1 else ''})"
            )
            found = self._draft.shelf.find_set(document.id, name)
            if found and found.kind == SetKind.SYSTEM:
                continue
            ours = self._draft.shelf.own_set(document.id, name)
            old, our_version = self._ours.documents.decisions(ours.id), self._ours.documents.version(ours.id)
            same = old == new and ours.finished == theirs.finished
            if same or not old or _includes(version, our_version) or _includes(our_version, version):
                break
        self._draft.record(
            Change(Fact.SET, ours.id, "assigned", ours.assigned, ours.assigned or theirs.assigned)
        )
        if not same and (not _includes(our_version, version) or (new and not old)):
            self._take(ours, theirs, old.changes_to(new, ours.id), output)
            self._report.updated.append((document.name, name))
            if name != wanted:
                self._report.warnings.append(
                    Message(
                        "{document}: both sides worked on it as {wanted}. The copy's work is now “{name}”.",
                        document=document.name,
                        wanted=wanted,
                        name=name,
                    )
                )
            self._draft.record(Change(Fact.VERSION, ours.id, "", our_version, version))
        elif same and _includes(version, our_version):
            self._draft.versions[ours.id] = version

    def _take(self, ours: SetRow, theirs: SetRow, changes: list[Change], output: Document | None) -> None:
        for key in _TAKEN_FIELDS:
            changes.append(Change(Fact.SET, ours.id, key, getattr(ours, key), getattr(theirs, key)))
        # Their suggestions come too, so that the document looks here as they left it. The engine renews them.
        earlier = self._ours.outputs.get(ours.id)
        taken = output and pack(_untaught(output)).to_value()
        changes.append(Change(Fact.OUTPUT, ours.id, "", earlier and earlier.to_value(), taken))
        for change in changes:
            self._draft.record(change)


def _includes(one: Mapping[str, int], other: Mapping[str, int]) -> bool:
    """Whether the first version of a set has seen every edit that the second has."""
    return all(one.get(writer, -1) >= revision for writer, revision in other.items())


def _shifts(old: str, new: str) -> list[Shift]:
    """The mends that turn one text into the other, the last first so that offsets hold."""
    shifts = []
    for step in reversed(Levenshtein.opcodes(old, new, score_hint=8).as_list()):
        kind, start, end, new_start, new_end = step
        if kind != "equal":
            shifts.append(Shift(old, start, end, new[new_start:new_end]))
            old = shifts[-1].text
    return shifts


def _moved_output(output: Output | None, text: str, shifts: list[Shift]) -> Document | None:
    unpacked = output and output.unpack(text)
    if unpacked is None:
        return None
    for shift in shifts:
        unpacked = shift.output(unpacked)
    return unpacked


def _untaught(output: Document) -> Document:
    """The copy's clock means nothing here, and its model may have learned none of this project's edits."""
    return replace(output, extra={key: value for key, value in output.extra.items() if key != TAUGHT})
