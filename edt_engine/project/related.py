"""Gives a model that reads across documents the names of a document's topic in the project."""

from edt_engine.document import Document
from edt_engine.pipeline import Model
from edt_engine.pipeline.together import reads_related, topics_of, with_related
from edt_engine.project.shelf import Shelf


class Related:
    def __init__(self, shelf: Shelf, annotator: str) -> None:
        self._shelf = shelf
        self._annotator = annotator
        self._clustered: list[tuple[int, int]] = []  # the ids and lengths of the documents at the time
        self._topic_of: dict[int, list[int]] = {}

    def added_to(self, document: Document, document_id: int, model: Model) -> Document:
        if not reads_related(model):
            return document
        others = (self._found_in(other, model) for other in self._topic(document_id) if other != document_id)
        return with_related(document, others, self._shelf.settings.scheme)

    def _topic(self, document_id: int) -> list[int]:
        documents = self._shelf.store.documents
        rows = documents.listing(self._annotator)
        if (present := [(row.document_id, row.length) for row in rows]) != self._clustered:
            texts = dict(documents.texts())
            ids = [row.document_id for row in rows]
            topics = topics_of((texts.get(row.document_id, ""), row.language) for row in rows)
            self._topic_of = {ids[n]: [ids[other] for other in topic] for topic in topics for n in topic}
            self._clustered = present
        return self._topic_of.get(document_id, [])

    def _found_in(self, document_id: int, model: Model) -> Document:
        """What the annotator sees there, or else what the model finds."""
        shown = self._shelf.fresh_sheet(self._shelf.own_set(document_id, self._annotator).id).document()
        return model.annotate(shown) if shown.mentions is None else shown
