"""Where the sides of a comparison come from, and how one scores against the other."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path

from edt_engine import formats
from edt_engine.document import Document, Layer, Scheme, SpanSet
from edt_engine.pipeline import Model
from edt_engine.progress import Progress, silent
from edt_engine.project.edits.documents import listed
from edt_engine.project.project import Project
from edt_engine.project.sheet import Sheet
from edt_engine.scoring import Scores, score
from edt_engine.scoring.alignment import respaced
from edt_engine.store import SetKind


@dataclass(frozen=True)
class OwnerVersion:
    """An annotator's work, the adjudicated gold, or a system's output as it was imported."""

    name: str

    def of(self, project: Project, sheet: Sheet) -> Document | None:
        if self.name == sheet.owner.name:
            return sheet.document()
        return project.document(sheet.id, self.name) if self.name in project.owners(sheet.id) else None


@dataclass(frozen=True)
class EngineVersion:
    """What the current model makes of the bare text, without anyone's decisions."""

    def of(self, project: Project, sheet: Sheet) -> Document | None:
        model = project.learner.model_for(sheet.language)
        return annotated_afresh(model, project.scheme, sheet.id, sheet.text) if model else None


@dataclass(frozen=True, eq=False)
class FileVersion:
    """Annotations that stay outside the project. A document is found by its text, white space aside."""

    name: str
    documents: Sequence[Document] = field(repr=False)

    @classmethod
    def read(cls, paths: Sequence[Path]) -> "FileVersion":
        return cls(listed([path.name for path in paths]), formats.read(paths))

    def of(self, project: Project, sheet: Sheet) -> Document | None:
        found = self._by_ink.get(_ink(sheet.text))
        if not found:
            return None
        theirs = next((document for document in found if document.id == sheet.id), found[0])
        moved = theirs if theirs.text == sheet.text else respaced(theirs, sheet.text)
        return moved and project.scheme.map_document(replace(moved, id=sheet.id, review=None))

    @cached_property
    def _by_ink(self) -> dict[str, list[Document]]:
        found: dict[str, list[Document]] = {}
        for document in self.documents:
            found.setdefault(_ink(document.text), []).append(document)
        return found


Version = OwnerVersion | EngineVersion | FileVersion


def annotated_afresh(model: Model, scheme: Scheme, id: str, text: str) -> Document:
    document = model.annotate(Document(id, text))
    return replace(document, mentions=list(filter(None, map(scheme.fit, document.mentions or ()))))


@dataclass(frozen=True)
class Verdict:
    scores: Scores | None  # None if no text could be scored
    documents: int = 0
    seen: int = 0  # of those, the ones that the engine was trained on, if it is a side


def score_versions(
    project: Project,
    reference: Version,
    system: Version,
    documents: Iterable[str] | None = None,
    progress: Progress = silent,
) -> Verdict:
    """Of a person's version only reviewed text counts: the rest is still the suggestions that it began as."""
    names = [info.id for info in project.listing()] if documents is None else list(documents)
    for version in (reference, system):
        if isinstance(version, OwnerVersion) and project.owners().get(version.name) != SetKind.SYSTEM:
            begun = {row.name for row in project.store.documents.listing(version.name) if row.progress}
            names = [name for name in names if name in begun]
    pairs, seen = [], 0
    for number, name in enumerate(names):
        progress(number / len(names), "Scoring")
        sheet = project.sheet(name)
        gold = reference.of(project, sheet)
        other = gold and system.of(project, sheet)
        if gold and other:
            part = _reviewed(gold, other)
            if part:
                pairs.append((_within(gold, part), _within(other, part)))
                model = EngineVersion() in (reference, system) and project.learner.model_for(sheet.language)
                seen += bool(model and model.has_seen(sheet.text))
    if not pairs:
        return Verdict(None)
    return Verdict(score([gold for gold, _ in pairs], [other for _, other in pairs]), len(pairs), seen)


def _reviewed(*documents: Document) -> SpanSet:
    part = whole = SpanSet([(0, len(documents[0].text))])
    for document in documents:
        if document.review is not None:
            part = part.difference(whole.difference(document.review.reviewed.get(Layer.MENTIONS, SpanSet())))
    return part


def _within(document: Document, part: SpanSet) -> Document:
    last = len(document.text) - 1
    kept = [m for m in document.mentions or () if part.overlaps(min(m.start, last), min(m.start, last) + 1)]
    # Words are left out, because accepting a sentence does not vouch for them.
    return replace(document, tokens=None, mentions=kept)


def _ink(text: str) -> str:
    return "".join(text.split())
