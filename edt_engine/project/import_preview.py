"""Reads files ahead of an import, so that the user can see what they hold and what is left to decide."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from edt_engine import formats
from edt_engine.document import Document, Mention, Scheme
from edt_engine.errors import InputError
from edt_engine.progress import Progress, silent
from edt_engine.project.importing import ImportDocuments, ImportReport
from edt_engine.project.project import Project
from edt_engine.project.scheme_draft import FACETS, Facet, names_of
from edt_engine.project.watched import Watched
from edt_engine.wording import Message


@dataclass(frozen=True)
class ReadOptions:
    """What is None is detected."""

    format: str | None = None
    encoding: str | None = None
    language: str | None = None
    column: str | None = None
    usual_language: str | None = None  # the project's


@dataclass
class ImportPreview:
    documents: list[Document] = field(default_factory=list)
    report: formats.Report = field(default_factory=formats.Report)
    error: InputError | None = None  # why nothing could be read
    labels: dict[Facet, Counter[str]] = field(default_factory=lambda: {facet: Counter() for facet in FACETS})
    annotated: bool = False

    @property
    def is_plain(self) -> bool:
        """Whether it is clean text, about which there is nothing to ask or to tell."""
        formats_read = {file.format for file in self.report.files}
        return bool(self.documents) and not self.report.notes and formats_read <= {"text", "docx"}

    @property
    def encoding_guessed(self) -> bool:
        return any(file.encoding and not file.encoding.startswith("utf") for file in self.report.files)

    def foreign_labels(self, scheme: Scheme, facet: Facet) -> dict[str, str | None]:
        """Labels that the scheme lacks, the commonest first, each with what the import would make of it.

        That is one of the scheme's, None if it is dropped, or itself if it is added to the scheme.
        """
        fates = {}
        for name, _ in self.labels[facet].most_common():
            if name not in names_of(scheme, facet):
                mapped = scheme.map_mention(
                    Mention(0, 0, name) if facet == "type" else Mention(0, 0, None, name)
                )
                fates[name] = (mapped.type or mapped.level) if mapped else None
        return fates


def preview_import(paths: Sequence[Path], options: ReadOptions, progress: Progress = silent) -> ImportPreview:
    preview = ImportPreview()
    try:
        for document in formats.iter_documents(paths, **vars(options), report=preview.report):
            progress(0.0, document.id)
            if not document.text.strip():
                cause = Message("the document has no text.")
                preview.report.notes.append(formats.Note(formats.NoteKind.SKIPPED, document.id, None, cause))
                continue
            preview.documents.append(document)
            preview.annotated |= document.mentions is not None or bool(document.tokens)
            for mention in document.mentions or ():
                preview.labels["type"].update(filter(None, [mention.type]))
                preview.labels["level"].update(filter(None, [mention.level]))
    except InputError as error:
        # A file that breaks off halfway is not imported in part without a word.
        return ImportPreview(report=preview.report, error=error)
    return preview


def import_with_progress(project: Project, edit: ImportDocuments, progress: Progress) -> ImportReport:
    """If `progress` raises, nothing is imported."""
    project.apply(replace(edit, documents=Watched(edit.documents, progress)))
    return edit.report
