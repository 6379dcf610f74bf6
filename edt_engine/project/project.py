"""A project as scripts, the CLI and the window use it."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from os import PathLike
from typing import NamedTuple, Self

from edt_engine.document import Document, Scheme, load_scheme
from edt_engine.errors import EdtError
from edt_engine.languages import get_language
from edt_engine.pipeline import Model, RuleEntry, has_starter, load_model
from edt_engine.progress import Progress, part_of, silent
from edt_engine.project.editor import Editor, Outcome
from edt_engine.project.edits import Edit
from edt_engine.project.errors import EditError
from edt_engine.project.importing import ImportDocuments, ImportReport
from edt_engine.project.learning import Annotated, Learner
from edt_engine.project.models import ModelShelf
from edt_engine.project.settings import ENGINE, GOLD, STARTER, Settings
from edt_engine.project.sheet import Sheet
from edt_engine.project.shelf import Shelf
from edt_engine.store import LogEntry, SetKind, Store

Location = str | PathLike[str]


class DocumentInfo(NamedTuple):
    """A line in the list of documents, as one annotator sees it."""

    id: str
    language: str
    length: int
    progress: float  # the share of its text whose mentions are reviewed
    finished: bool
    source: str
    assigned: bool = False


class Project:
    """An open project, acting as one annotator. Every edit is stored at once: there is nothing to save.

    Use it from one thread. Other threads and processes open the project for themselves.
    """

    def __init__(self, store: Store, annotator: str | None = None) -> None:
        self.store = store
        self.shelf = Shelf(store)
        self.models = ModelShelf(self.shelf)
        self.annotator = " ".join((annotator or "").split()) or self.settings.default_annotator
        self.learner = Learner(self.shelf, self.models, self.annotator)
        self.editor = Editor(self.shelf, self.annotator)

    @classmethod
    def create(
        cls, location: Location, *, language: str = "zh", scheme: Scheme | Location | None = None
    ) -> Self:
        """With the language's starter as its base, and by default that starter's labels."""
        language = get_language(language).code
        if not language:
            raise EdtError("A project needs a language, such as zh or en.")
        base = STARTER if has_starter(language) else None
        if scheme is None:
            scheme = load_model(language=language).scheme if base else load_scheme("ace2003")
        elif not isinstance(scheme, Scheme):
            scheme = load_scheme(scheme)
        return cls(Store.create(location, vars(Settings(language, scheme.to_yaml(), base=base))))

    @classmethod
    def open(cls, location: Location, *, annotator: str | None = None) -> Self:
        store = Store.open(location)
        try:
            return cls(store, annotator)
        except BaseException:
            store.close()
            raise

    @staticmethod
    def exists(location: Location) -> bool:
        """Whether there is a project here, rather than some other file or nothing."""
        return Store.holds_project(location)

    def reopen(self, annotator: str | None = None) -> "Project":
        """A second connection, for the thread that calls this or to act as someone else."""
        return Project.open(self.address, annotator=annotator or self.annotator)

    def copy_to(self, location: Location) -> None:
        """Copy all of it to a new file or an empty database."""
        self.store.copy_to(location)

    def close(self) -> None:
        self.store.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    @property
    def location(self) -> str:
        """The file's path, or the URL without its password: fit to show, log and remember."""
        return self.store.location

    @property
    def address(self) -> str:
        """What another process needs to open the project. It may hold a password."""
        return self.store.address

    @property
    def settings(self) -> Settings:
        return self.shelf.settings

    @property
    def language(self) -> str:
        return self.settings.language

    @property
    def scheme(self) -> Scheme:
        return self.settings.scheme

    # Reading

    def listing(self, annotator: str | None = None) -> list[DocumentInfo]:
        """In the order of import."""
        return [
            DocumentInfo(
                row.name,
                row.language,
                row.length,
                row.progress or 0.0,
                bool(row.finished),
                row.source or ENGINE,
                bool(row.assigned),
            )
            for row in self.store.documents.listing(annotator or self.annotator)
        ]

    def owners(self, document: str | None = None) -> dict[str, SetKind]:
        """The annotators and systems that have annotations, in one document or in any.

        Someone who shares a document with a colleague sees other people's work on it only after finishing it.
        """
        if document is None:
            return self.store.documents.owners()
        rows = self.store.documents.sets_of(self.shelf.document_id(document))
        given = [row for row in rows if row.assigned]
        blind = len(given) > 1 and any(row.name == self.annotator and not row.finished for row in given)
        return {
            row.name: SetKind(row.kind)
            for row in rows
            if not row.removed
            and (
                row.kind == SetKind.SYSTEM
                or row.name == self.annotator
                # A colleague who has only opened it has no version yet.
                or (not blind and self.store.documents.version(row.id))
            )
        }

    def sheet(self, document: str) -> Sheet:
        """The annotator's live view of a document."""
        return self.shelf.sheet(self.shelf.own_set(self.shelf.document_id(document), self.annotator).id)

    def document(self, document: str, owner: str | None = None) -> Document:
        """What the window shows an annotator, or a system's output as it was imported."""
        document_id = self.shelf.document_id(document)
        row = self.shelf.find_set(document_id, owner or self.annotator)
        if row is None and owner in (None, self.annotator):
            row = self.shelf.own_set(document_id, self.annotator)
        if row is None or row.removed:
            raise EditError("“{document}” has no annotations by “{name}”.", document=document, name=owner)
        if row.kind == SetKind.SYSTEM:
            return self.shelf.system_output(self.store.documents.get(document_id), row)
        return self.shelf.fresh_sheet(row.id).document()

    def documents(self, owner: str | None = None, *, finished_only: bool = False) -> Iterator[Document]:
        """Every document, or with `owner` those that this annotator or system has.

        Without `owner`, a document whose adjudication is finished comes as its gold.
        """
        if owner is not None and owner not in (known := [*self.owners(), self.annotator]):
            names = ", ".join(dict.fromkeys(known))
            raise EditError(
                "There is no annotator or system “{name}”, only {names}.", name=owner, names=names
            )
        return self._documents(owner, finished_only)

    def _documents(self, owner: str | None, finished_only: bool) -> Iterator[Document]:
        listing = self.store.documents.listing
        adjudicated = set() if owner else {row.name for row in listing(GOLD) if row.finished}
        theirs = set(self.names(owner, finished_only=finished_only))
        for row in listing(self.annotator):
            if row.name in adjudicated:
                yield self.document(row.name, GOLD)
            elif row.name in theirs:
                yield self.document(row.name, owner)

    def names(self, owner: str | None = None, *, finished_only: bool = False) -> list[str]:
        """Of the documents that an annotator or a system has. Whoever has the project open has all."""
        listing, owner = self.store.documents.listing, owner or self.annotator
        # A system finishes nothing, so of its output that counts which the annotator has finished.
        judge = self.annotator if self.owners().get(owner) is SetKind.SYSTEM else owner
        finished = {row.name for row in listing(judge) if row.finished}
        return [
            row.name
            for row in listing(owner)
            if (row.set_id is not None or owner == self.annotator)
            and (row.name in finished or not finished_only)
        ]

    # Editing

    def apply(self, edit: Edit) -> Outcome:
        """Make and store an edit. If it raises, nothing has changed."""
        return self.editor.apply(edit)

    def undo(self) -> Outcome:
        return self.editor.undo()

    def redo(self) -> Outcome:
        return self.editor.redo()

    def next_undo(self) -> LogEntry | None:
        return self.store.log.next_undo(self.annotator)

    def next_redo(self) -> LogEntry | None:
        return self.store.log.next_redo(self.annotator)

    def history(self, limit: int | None = None) -> list[LogEntry]:
        """The annotator's edits, the newest first. Undone ones are there until another edit is made."""
        return self.store.log.entries(self.annotator, limit)

    def refresh(self) -> Outcome:
        """Catch up with what others have stored. Cheap enough to call every second."""
        return self.editor.refresh()

    def subscribe(self, listener: Callable[[Outcome], None]) -> None:
        """`listener` is told of every change, once it is stored."""
        self.editor.listeners.append(listener)

    def import_documents(
        self,
        documents: Iterable[Document],
        *,
        gold: bool = False,
        annotator: str | None = None,
        types: Mapping[str, str | None] | None = None,
        levels: Mapping[str, str | None] | None = None,
    ) -> ImportReport:
        """Annotations in them are a system's output to review, or with `gold` a person's decisions."""
        edit = ImportDocuments(list(documents), gold, annotator, types or {}, levels or {})
        self.apply(edit)
        return edit.report

    # The engine

    def model(self) -> Model | None:
        return self.models.in_use()

    def rules(self, locale: str = "en") -> list[RuleEntry]:
        """Those that were not learned in this project are `inherited`."""
        model = self.model()
        rules = model.rules(locale) if model else []
        return [rule._replace(inherited=True) for rule in rules] if self._is_bare_base() else rules

    def _is_bare_base(self) -> bool:
        return self.models.current() is self.models.base() and not self.settings.rulebook.kept

    def is_outdated(self, sheet: Sheet) -> bool:
        """Whether the current model has yet to make the sheet's suggestions."""
        return self.learner.is_outdated(sheet)

    def annotate(
        self,
        documents: Sequence[str] | None = None,
        progress: Progress = silent,
        *,
        outdated_only: bool = False,
        first: Sequence[str] = (),
    ) -> Annotated:
        """Replace the engine's suggestions. Decisions, finished documents and systems under review stay."""
        self.refresh()
        if isinstance(documents, str):
            documents = [documents]
        elif documents is None:
            names = self.learner.open_documents(outdated_only=outdated_only)
            documents = sorted(names, key=lambda name: name not in first)
        try:
            return self.learner.annotate(documents, progress)
        finally:
            self.refresh()

    def learn(self, progress: Progress = silent, adopted: Callable[[], object] = lambda: None) -> Annotated:
        """Retrain as the window does when edits pause: only what is due, and the rules first.

        It annotates nothing, but calls `adopted` for each new model.
        """
        self.refresh()
        result = Annotated()
        for rules_only in self.learner.retrainer.due(progress):
            learned = self.learner.train(progress, rules_only=rules_only)
            result = replace(learned, new_rules=result.new_rules + learned.new_rules)
            self.refresh()
            if not learned.turned_down:
                adopted()
        return result

    def retrain(
        self, progress: Progress = silent, *, first: Sequence[str] = (), guarded: bool = True
    ) -> Annotated:
        """Learn from decided spots and reviewed sentences, on top of the base, then annotate.

        If `guarded`, a new model that is clearly worse than the current one only goes into the history.
        """
        self.refresh()
        learned = self.learner.train(part_of(progress, 0.0, 0.7), guarded=guarded)
        annotated = self.annotate(progress=part_of(progress, 0.7, 1.0), first=first)
        return replace(learned, documents=annotated.documents, changed=annotated.changed)
