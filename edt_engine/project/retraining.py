"""Trains a project's next model, and lets the guard decide whether it is adopted.

A model that has learned from everything cannot be scored. So each has a *trial* twin, trained in the same
way but without some held-out passages, and the twins of the current and the new model are compared.
"""

import gc
import zlib
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from edt_engine.document import Document
from edt_engine.pipeline import Model, train
from edt_engine.pipeline.cascade import Part
from edt_engine.pipeline.memo import Memo
from edt_engine.pipeline.recalling import recalling
from edt_engine.pipeline.recipe import load_recipe
from edt_engine.pipeline.seen import Seen
from edt_engine.pipeline.training import collecting_rarely
from edt_engine.progress import Progress, part_of
from edt_engine.project import guard
from edt_engine.project.grammar import grammar_streams
from edt_engine.project.guard import Marks, Passage
from edt_engine.project.lessons import Lessons
from edt_engine.project.models import ModelShelf, Trial
from edt_engine.project.shelf import Shelf
from edt_engine.stages.mentions.memory import Memory
from edt_engine.stages.rule_stage import RuleStage

_GROWTH = 0.025  # the change in reviewed text after which the statistical stages are trained again
_LITTLE = 5_000  # reviewed characters; with fewer, everything is trained every time
_MUCH = 200_000  # with more, memory counts for more than the time of a sweep


@dataclass
class Candidate:
    model: Model | None  # None where there is nothing to learn from
    trial: Trial | None
    summary: dict[str, Any]  # for the history

    @property
    def adopted(self) -> bool:
        return bool(self.summary["adopted"])


class Retrainer:
    def __init__(self, shelf: Shelf, models: ModelShelf, annotator: str) -> None:
        self._shelf = shelf
        self._models = models
        self._memo = Memo()
        self._warm = False  # whether the memo holds what renewing the rules needs
        self.lessons = Lessons(shelf, annotator, self._memo)

    def due(self, progress: Progress) -> list[bool]:
        """The trainings that the latest edits call for: for each, whether it is of the rules only."""
        models = self._models
        last, current, trial = next(iter(models.history()), None), models.current_row(), self._renewable()
        tried = models.fits(last) and last and (current or not last.summary["adopted"])
        if last and tried and last.summary["decisions"] == self._decisions():
            return []
        settled = self._reviewed_at_whole()
        if not trial or settled < _LITTLE:
            return [False]
        reviewed = guard.reviewed_length(self.lessons.passages(self.lessons.read(progress)))
        has_rules = any(isinstance(part.stage, RuleStage | Memory) for part in trial.model.cascade.parts)
        grown = abs(reviewed - settled) >= _GROWTH * settled
        return [True] * has_rules + [False] * grown

    def warm_up(self, progress: Progress) -> None:
        """Renew the rules for nothing while there is time, so that it is quick after the next edit."""
        if not self._warm and self._renewable():
            with collecting_rarely():
                self.candidate(progress, rules_only=True)
            # The caches have grown enough to call for a full sweep, which is not to fall into a renewal.
            gc.collect()

    def candidate(self, progress: Progress, *, rules_only: bool = False, guarded: bool = True) -> Candidate:
        # Edits that come while the lessons are read count as not learned, whether they are or not.
        summary: dict[str, Any] = {"revision": self._shelf.store.revision(), "decisions": self._decisions()}
        lessons = self.lessons.read(part_of(progress, 0.0, 0.05))
        passages = self.lessons.passages(lessons)
        summary |= {"documents": len(lessons), "reviewed": guard.reviewed_length(passages), "adopted": True}
        if not lessons:
            return Candidate(None, None, summary)

        current, rival = self._models.current(), self._models.trial()
        first, second = part_of(progress, 0.05, 0.5), part_of(progress, 0.55, 1.0)
        sample = self.lessons.sample(lessons)
        kept: list[Part] = []
        whole = True
        trial = None
        if rules_only and current and rival and self._renewable():
            # Passages that are new since the statistical stages were trained are not held out, so that
            # every new correction teaches. The one set of rules serves both twins.
            held = [passage for passage in passages if passage.key in rival.held_out]
            settled = _parts_but(RuleStage, _mixed(current, Memory, rival.model))
            ruled = self._train(self.lessons.without(lessons, held), settled, sample, first)
            kept, whole = _parts_but(Memory, ruled), False
            trial = Trial(_mixed(rival.model, RuleStage, ruled), rival.held_out)
        elif held := guard.to_hold_out(passages):
            model = self._train(self.lessons.without(lessons, held), (), sample, first)
            trial = Trial(model, frozenset(passage.key for passage in held))
            self._memo.forget_about([part.stage for part in model.cascade.parts])
            if summary["reviewed"] > _MUCH:
                gc.collect()  # the twin's tables, before the model's own take as much again
        if trial:
            progress(0.5, "Comparing with the current model")
            new, old = self._compare(
                trial.model, rival or (Trial(current, frozenset()) if current else None), held
            )
            summary |= {"marks": new and new._asdict(), "marks_before": old and old._asdict()}
            summary["adopted"] = not (guarded and new and old and guard.is_clearly_worse(new, old))
        # Even a model that is turned down is finished, since the user may still choose it.
        model = self._train(lessons, kept, sample, second)
        self._memo.forget_unused()
        self._warm, summary["whole"] = not whole, whole
        summary["reviewed_at_whole"] = summary["reviewed"] if whole else self._reviewed_at_whole()
        return Candidate(model, trial, summary)

    def _reviewed_at_whole(self) -> int:
        """Every model hands it on, because the last whole one may have left the history."""
        return int(next((row.summary.get("reviewed_at_whole", 0) for row in self._models.history()), 0))

    def _renewable(self) -> Trial | None:
        """The current model's twin, if its rules can be renewed alone. An upgrade may change a recipe."""
        trial = self._models.trial() if self._models.fits(self._models.current_row()) else None
        if trial is None:
            return None
        model = trial.model
        recipe = load_recipe(self._shelf.settings.recipe, model.language, has_base=model.base is not None)
        same = [line.name for line in recipe.lines] == [part.line.name for part in model.cascade.parts]
        return trial if same else None

    def _decisions(self) -> int:
        """A checksum that changes with any decision, and with the user's templates."""
        sets = [(row.id, row.revision) for row in self._shelf.store.documents.decided_sets()]
        return zlib.crc32(repr((sets, self._shelf.settings.rulebook.templates)).encode())

    def _train(
        self, lessons: Sequence[Document], kept: Sequence[Part], sample: set[str], progress: Progress
    ) -> Model:
        settings = self._shelf.settings
        return train(
            lessons,
            settings.recipe,
            base=self._models.base(),
            scheme=settings.scheme,
            language=settings.language,
            streams=grammar_streams(settings),
            templates=settings.rulebook.templates,
            progress=progress,
            kept=kept,
            memo=self._memo,
            sample=sample,
        )

    def _compare(
        self, new: Model, rival: Trial | None, held: Sequence[Passage]
    ) -> tuple[Marks | None, Marks | None]:
        """On the passages that the rival has not learned from either. Without any, the new stands alone."""
        scheme, base = self._shelf.settings.scheme, new.base
        held = [passage for passage in held if not (base and base.has_seen(passage.lesson.text))]
        fair = [
            p for p in held if rival and (p.key in rival.held_out or not rival.model.has_seen(p.lesson.text))
        ]
        new = recalling(new, self._memo)
        if rival is None or not fair:
            return guard.marks(new, held, scheme), None
        return guard.marks(new, fair, scheme), guard.marks(recalling(rival.model, self._memo), fair, scheme)


def _parts_but(kind: type, model: Model) -> list[Part]:
    return [part for part in model.cascade.parts if not isinstance(part.stage, kind)]


def _mixed(model: Model, kind: type, donor: Model) -> Model:
    """The model with the donor's stages of one kind. Both are of one recipe."""
    pairs = zip(model.cascade.parts, donor.cascade.parts, strict=True)
    parts = tuple(theirs if isinstance(own.stage, kind) else own for own, theirs in pairs)
    return Model(
        replace(model.cascade, parts=parts, seen=Seen.joined([model.cascade.seen, donor.cascade.seen]))
    )
