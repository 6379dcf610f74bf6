"""What a project's models learn from: of each document that someone worked on, the decided part."""

import hashlib
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from edt_engine.document import Document
from edt_engine.languages import get_language
from edt_engine.pipeline.memo import Memo
from edt_engine.progress import Progress, silent
from edt_engine.project import guard
from edt_engine.project.guard import Passage
from edt_engine.project.shelf import Shelf
from edt_engine.store import SetKind, SetRow

# In reviewed characters. Training the span model takes about 6 kB for each.
_SAMPLE, _LATEST = 300_000, 100_000


class Lessons:
    """A document that has not changed is not read again, and comes as the same object."""

    def __init__(self, shelf: Shelf, annotator: str, memo: Memo) -> None:
        self._shelf = shelf
        self._annotator = annotator
        self._memo = memo
        self._edited: dict[str, int] = {}  # the project's clock at each lesson's last edit

    def read(self, progress: Progress = silent) -> list[Document]:
        documents, settings = self._shelf.store.documents, self._shelf.settings
        # Everyone shares the model, which would show one annotator's answers to the other.
        blind = documents.under_blind_annotation()
        best: dict[int, SetRow] = {}
        for row in documents.decided_sets():
            if row.document_id not in blind or row.kind == SetKind.GOLD:
                best[row.document_id] = max(best.get(row.document_id, row), row, key=self._authority)
        lessons = []
        for number, row in enumerate(best.values()):
            progress(number / len(best), "Reading the corrections")
            inputs = (row.revision, settings.scheme_yaml)
            lesson = self._memo.get(("lesson", row.id), inputs, partial(self._lesson, row.id))
            if same_language(lesson.language or "", settings.language):
                lessons.append(lesson)
                self._edited[lesson.id] = row.revision
        return lessons

    def passages(self, lessons: Sequence[Document]) -> list[Passage]:
        return [
            passage
            for lesson in lessons
            for passage in self._memo.get(
                ("passages", lesson.id), (lesson,), partial(guard.passages_of, lesson)
            )
        ]

    def sample(self, lessons: Sequence[Document]) -> set[str]:
        """The ids of those that the statistical mention stages learn from, whose memory grows with the text.

        The latest edited come first. The others are drawn by a hash, so the sample changes little.
        """
        reviewed = {lesson.id: guard.reviewed_length(self.passages([lesson])) for lesson in lessons}
        chosen = {id for id, size in reviewed.items() if not size}
        total = 0
        latest = sorted(reviewed, key=self._edited.__getitem__, reverse=True)
        drawn = sorted(reviewed, key=lambda id: hashlib.blake2b(id.encode(), digest_size=8).digest())
        for ids, limit in ((latest, _LATEST), (drawn, _SAMPLE)):
            for id in ids:
                if total < limit and id not in chosen:
                    chosen.add(id)
                    total += reviewed[id]
        return chosen

    def without(self, lessons: Sequence[Document], held: Sequence[Passage]) -> list[Document]:
        rest = []
        for lesson in lessons:
            spans = sorted(passage.span for passage in held if passage.lesson is lesson)
            masked = partial(guard.without, lesson, spans)
            rest.append(self._memo.get(("without", lesson.id), (lesson, spans), masked) if spans else lesson)
        return rest

    def _lesson(self, set_id: int) -> Document:
        document = self._shelf.for_engine(self._shelf.fresh_sheet(set_id))
        linked = document.review.linked if document.review else frozenset()
        mentions = document.mentions and [m for m in document.mentions if not m.suggested or m.key in linked]
        return replace(document, mentions=mentions)

    def _authority(self, row: SetRow) -> tuple[bool, bool, float, bool]:
        return row.finished, row.kind == SetKind.GOLD, row.progress, row.name == self._annotator


def same_language(one: str, other: str) -> bool:
    return get_language(one).code == get_language(other).code
