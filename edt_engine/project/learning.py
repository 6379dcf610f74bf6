"""Annotating a project's documents, and learning from what people decided in them."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from edt_engine.document import Document
from edt_engine.pipeline import Model, has_starter
from edt_engine.pipeline.training import collecting_rarely
from edt_engine.progress import Progress
from edt_engine.project import rule_news
from edt_engine.project.errors import StaleError
from edt_engine.project.lessons import same_language
from edt_engine.project.models import TRAINED, ModelShelf
from edt_engine.project.related import Related
from edt_engine.project.retraining import Candidate, Retrainer
from edt_engine.project.settings import ENGINE, STARTERS, WORDS_OF, Settings, uses_engine
from edt_engine.project.sheet import Sheet
from edt_engine.project.shelf import Shelf
from edt_engine.project.suggestions import HESITATIONS, count_changed, renewed
from edt_engine.store import TAUGHT, WORDS_FROM, Change, Fact, pack

_TRAINED_UNDER = ("base", "model", "recipe", "scheme_yaml")


@dataclass
class Annotated:
    """What a run of the engine changed."""

    documents: int = 0  # that it annotated
    changed: dict[str, int] = field(default_factory=dict)  # suggestions that differ, by document
    taught_by: int = 0  # after retraining: the documents that it learned from
    new_rules: list[str] = field(default_factory=list)  # ids
    dropped_rules: int = 0
    turned_down: tuple[float, float] | None = (
        None  # by the guard: the new model's work left, and the current's
    )

    @property
    def suggestions_changed(self) -> int:
        return sum(self.changed.values())


class Learner:
    def __init__(self, shelf: Shelf, models: ModelShelf, annotator: str) -> None:
        self._shelf = shelf
        self._store = shelf.store
        self._models = models
        self._annotator = annotator
        self.retrainer = Retrainer(shelf, models, annotator)
        self._related = Related(shelf, annotator)

    def open_documents(self, *, outdated_only: bool) -> list[str]:
        """Those that are not finished and take their suggestions from the engine."""
        stamp = self._models.stamp
        return [
            row.name
            for row in self._store.documents.listing(self._annotator)
            if not row.finished
            and uses_engine(row.source or ENGINE)
            and not (outdated_only and row.stamp == stamp)
        ]

    def neglected_documents(self) -> list[str]:
        """Open ones without suggestions for this base and these labels. The rest can wait until opened."""
        footing = self._models.footing + ":"
        stamps = {row.name: row.stamp or "" for row in self._store.documents.listing(self._annotator)}
        names = self.open_documents(outdated_only=True)
        return [name for name in names if not stamps.get(name, "").startswith(footing)]

    def is_due(self, name: str) -> bool:
        """Whether the model or a decision has changed since the document was annotated."""
        document_id = self._store.documents.find(name)
        row = None if document_id is None else self._shelf.find_set(document_id, self._annotator)
        output = self._store.outputs.get(row.id) if row else None
        return not (row and output and output.stamp == self._models.stamp and output.revision > row.revision)

    def is_outdated(self, sheet: Sheet) -> bool:
        return uses_engine(sheet.source) and not sheet.finished and sheet.stamp != self._models.stamp

    def annotate(self, names: Sequence[str], progress: Progress) -> Annotated:
        """Each document is stored as it is done, so stopping halfway loses nothing."""
        result = Annotated()
        for number, name in enumerate(names):
            progress(number / len(names), "Annotating")
            document_id = self._store.documents.find(name)
            if document_id is None:
                continue
            sheet = self._shelf.fresh_sheet(self._shelf.own_set(document_id, self._annotator).id)
            if uses_engine(sheet.source) and not sheet.finished:
                result.documents += 1
                if changed := self._annotate(sheet):
                    result.changed[name] = changed
        return result

    def model_for(self, language: str) -> Model | None:
        """A document in another language than the project's gets that language's starter."""
        settings = self._shelf.settings
        if same_language(language, settings.language):
            return self._models.in_use()
        return self._models.starter(language) if settings.base in STARTERS and has_starter(language) else None

    def lessons(self) -> list[Document]:
        """Of each document that someone worked on, the view that teaches, without its open suggestions."""
        return self.retrainer.lessons.read()

    @collecting_rarely()
    def train(self, progress: Progress, *, rules_only: bool = False, guarded: bool = True) -> Annotated:
        """Learn on top of the base, and make the result the project's model unless it is clearly worse."""
        settings, footing, current = self._shelf.settings, self._models.footing, self._models.current()
        candidate = self.retrainer.candidate(progress, rules_only=rules_only, guarded=guarded)
        before = None if current is self._models.base() else current
        came, went = rule_news.changes(before, candidate.model)
        candidate.summary |= {
            "footing": footing,
            "came": rule_news.listed(candidate.model, came),
            "went": rule_news.listed(before, went),
        }
        if candidate.model is not None or settings.model is not None:
            self._keep(candidate, settings)
        result = Annotated(taught_by=candidate.summary["documents"])
        if candidate.adopted:
            return replace(result, new_rules=came, dropped_rules=len(went))
        marks = candidate.summary["marks"], candidate.summary["marks_before"]
        return replace(result, turned_down=(marks[0]["work_left"], marks[1]["work_left"]))

    def _keep(self, candidate: Candidate, settings: Settings) -> None:
        """`settings` are those that it was trained under."""
        model, trial = candidate.model, candidate.trial if candidate.adopted else None
        # Packed first, because the annotator's edits wait while the project is being written.
        data, trial_data = (
            m.to_bytes(with_base=False) if m else None for m in (model, trial.model if trial else None)
        )
        with self._store.writing():
            stored = Settings.from_values(self._store.settings())
            if any(getattr(stored, name) != getattr(settings, name) for name in _TRAINED_UNDER):
                raise StaleError
            model_id = model and self._models.store_trained(model, candidate.summary, data)
            if candidate.adopted:
                self._store.write([Change(Fact.SETTING, 0, "model", settings.model, model_id)])
        if model and model_id and candidate.adopted:
            self._models.keep_loaded(TRAINED, model_id, model)
            if trial and trial_data:
                self._models.store_trial(model_id, trial, trial_data)

    def _taught(self, sheet: Sheet) -> int:
        """Where the model learns nothing from the annotator, their decided strings keep echoing."""
        foreign = not same_language(sheet.language, self._shelf.settings.language)
        blind = sheet.owner.assigned and sheet.row.id in self._store.documents.under_blind_annotation()
        return 0 if foreign or blind else self._models.taught()

    def _annotate(self, sheet: Sheet) -> int:
        model, stamp = self.model_for(sheet.language), self._models.stamp
        before = self._shelf.for_engine(sheet)
        before = self._related.added_to(before, sheet.row.id, model) if model else before
        output, hesitations = model.weigh(before, sheet.scheme) if model else (Document("", sheet.text), [])
        stored = self._store.outputs.get(sheet.owner.id)
        earlier = stored and stored.unpack(sheet.text)
        suggestions = renewed(sheet, (earlier and earlier.mentions) or (), output)
        words = sheet.source.removeprefix(WORDS_OF) if sheet.source.startswith(WORDS_OF) else ""
        extra = {TAUGHT: self._taught(sheet), HESITATIONS: hesitations, WORDS_FROM: words}
        packed = pack(replace(suggestions, extra=extra), stamp)
        with self._store.writing() as revision:
            # Suggestions for a text that was mended meanwhile would take the place of ones that fit.
            if self._store.documents.get(sheet.row.id).text == sheet.text:
                self._store.outputs.put(sheet.owner.id, packed, revision)
        return count_changed(before, output) if self._shelf.settings.suggestions else 0
