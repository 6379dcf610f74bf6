"""Annotating a project's documents, and learning from what people decided in them."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from edt_engine.document import Document
from edt_engine.languages import get_language
from edt_engine.pipeline import Model, has_starter, load_model, train
from edt_engine.progress import Progress, part_of
from edt_engine.project.errors import StaleError
from edt_engine.project.models import ModelShelf
from edt_engine.project.settings import ENGINE, STARTER, uses_engine
from edt_engine.project.sheet import Sheet
from edt_engine.project.shelf import Shelf
from edt_engine.project.suggestions import count_changed, renewed
from edt_engine.store import Change, Fact, SetKind, SetRow, pack


@dataclass
class Annotated:
    """What a run of the engine changed."""

    documents: int = 0  # that it annotated
    changed: dict[str, int] = field(default_factory=dict)  # suggestions that differ, by document
    taught_by: int = 0  # after retraining: the documents that it learned from
    new_rules: list[str] = field(default_factory=list)  # ids
    dropped_rules: int = 0

    @property
    def suggestions_changed(self) -> int:
        return sum(self.changed.values())


class Learner:
    def __init__(self, shelf: Shelf, models: ModelShelf, annotator: str) -> None:
        self._shelf = shelf
        self._store = shelf.store
        self._models = models
        self._annotator = annotator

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
        if _same_language(language, settings.language):
            return self._models.current()
        return load_model(language=language) if settings.base == STARTER and has_starter(language) else None

    def lessons(self) -> list[Document]:
        """Of each document that someone worked on, the view that teaches, without its open suggestions."""
        best: dict[int, SetRow] = {}
        lessons = []
        with self._store.reading():
            # Everyone shares the model, which would show one annotator's answers to the other.
            blind = self._store.documents.under_blind_annotation()
            for row in self._store.documents.decided_sets():
                if row.document_id not in blind or row.kind == SetKind.GOLD:
                    best[row.document_id] = max(best.get(row.document_id, row), row, key=self._authority)
            for row in best.values():
                document = self._shelf.fresh_sheet(row.id).document()
                if _same_language(document.language or "", self._shelf.settings.language):
                    lessons.append(_decided_part(document))
        return lessons

    def train(self, progress: Progress) -> Annotated:
        """Learn on top of the base, and make the result the project's model."""
        settings = self._shelf.settings
        progress(0.0, "Reading the corrections")
        lessons = self.lessons()
        before = self._own_rules(self._models.current())
        model = None
        if lessons:
            model = train(
                lessons,
                settings.recipe,
                base=self._models.base(),
                scheme=settings.scheme,
                language=settings.language,
                progress=part_of(progress, 0.05, 1.0),
            )
        after = self._own_rules(model)
        if model is not None or settings.model is not None:
            self._adopt(model, {"documents": len(lessons), "rules": len(after)})
        new_rules = [rule for rule in after if rule not in before]
        return Annotated(
            taught_by=len(lessons), new_rules=new_rules, dropped_rules=len(before.keys() - after)
        )

    def _adopt(self, model: Model | None, summary: dict[str, int]) -> None:
        settings = self._shelf.settings
        with self._store.writing():
            stored = self._store.settings()
            if (stored.get("base"), stored["scheme_yaml"]) != (settings.base, settings.scheme_yaml):
                raise StaleError
            model_id = model and self._models.store_trained(model, summary)
            self._store.write([Change(Fact.SETTING, 0, "model", settings.model, model_id)])

    def _own_rules(self, model: Model | None) -> dict[str, None]:
        if model is None or model is self._models.base():
            return {}
        return dict.fromkeys(rule.id for rule in model.rules() if not rule.inherited)

    def _authority(self, row: SetRow) -> tuple[bool, bool, float, bool]:
        return row.finished, row.kind == SetKind.GOLD, row.progress, row.name == self._annotator

    def _annotate(self, sheet: Sheet) -> int:
        model, stamp = self.model_for(sheet.language), self._models.stamp
        before = sheet.document()
        output = Document("", sheet.text) if model is None else model.suggest(before, sheet.scheme)
        stored = self._store.outputs.get(sheet.owner.id)
        earlier = stored and stored.unpack(sheet.text)
        packed = pack(renewed(sheet, (earlier and earlier.mentions) or (), output), stamp)
        with self._store.writing() as revision:
            # Suggestions for a text that was mended meanwhile would take the place of ones that fit.
            if self._store.documents.get(sheet.row.id).text == sheet.text:
                self._store.outputs.put(sheet.owner.id, packed, revision)
        return count_changed(before, output) if self._shelf.settings.suggestions else 0


def _same_language(one: str, other: str) -> bool:
    return get_language(one).code == get_language(other).code


def _decided_part(document: Document) -> Document:
    linked = document.review.linked if document.review else frozenset()
    mentions = document.mentions and [m for m in document.mentions if not m.suggested or m.key in linked]
    return replace(document, mentions=mentions)
