"""A project's models: its base, what was trained on top, and the history of those."""

import time
import zlib
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from edt_engine.languages import get_language
from edt_engine.pipeline import Model, load_model
from edt_engine.pipeline.encoder_starter import encoder_starter
from edt_engine.pipeline.rulebook import Rulebook
from edt_engine.pipeline.steering import steered
from edt_engine.project.grammar import with_grammar
from edt_engine.project.settings import AS_STREAM, ENCODER, STARTERS
from edt_engine.project.shelf import Shelf
from edt_engine.store import ModelRow

TRAINED = "trained"
BASE = "base"
TRIAL = "trial"
KEPT_IN_FULL = 4  # this many of the newest models are kept; older ones are thinned


class Trial(NamedTuple):
    """A model's twin for the guard, and the keys of the passages that it has not learned from."""

    model: Model
    held_out: frozenset[str]


class ModelShelf:
    def __init__(self, shelf: Shelf) -> None:
        self._shelf = shelf
        self._store = shelf.store
        self._loaded: dict[str, tuple[object, Model | None]] = {}
        self._in_use: tuple[str, Model | None] = "", None

    @property
    def stamp(self) -> str:
        """Suggestions with another stamp are out of date."""
        settings = self._shelf.settings
        return (
            f"{self.footing}:{settings.model}:{zlib.crc32(settings.rules.encode()):x}{settings.grammar_stamp}"
        )

    @property
    def footing(self) -> str:
        """The part of the stamp that retraining does not change: the base and the labels."""
        settings = self._shelf.settings
        scheme = settings.scheme
        labels = (scheme.type_names, scheme.level_names, scheme.nested, scheme.type_map, scheme.level_map)
        streamed = "+" if settings.grammar_use == AS_STREAM else ""
        return f"{settings.base}:{zlib.crc32(repr(labels).encode()):x}{streamed}"

    def base(self) -> Model | None:
        settings = self._shelf.settings
        if settings.base in STARTERS:
            return self.starter(settings.language)
        return self._load(BASE, settings.base, None)

    def starter(self, language: str) -> Model:
        if self._shelf.settings.base == ENCODER:
            return encoder_starter(language)
        return load_model(language=language)

    def current(self) -> Model | None:
        """As it was trained. None in a project that has no base and has learned nothing."""
        base = self.base()
        return self._load(TRAINED, self._shelf.settings.model, base) or base

    def in_use(self) -> Model | None:
        """What makes the suggestions: the current model under the project's rulebook."""
        if self._in_use[0] != self.stamp:
            self._in_use = self.stamp, self.under(self._shelf.settings.rulebook)
        return self._in_use[1]

    def under(self, book: Rulebook) -> Model | None:
        settings, model = self._shelf.settings, self.current()
        model = with_grammar(model, settings, is_base=model is self.base())
        return steered(
            model, book, settings.scheme, get_language(settings.language), is_base=model is self.base()
        )

    def current_row(self) -> ModelRow | None:
        return next((row for row in self.history() if row.id == self._shelf.settings.model), None)

    def fits(self, row: ModelRow | None) -> bool:
        """Whether a model was trained with the base, the labels and the recipe that the project has now."""
        trained = row and (row.summary.get("footing"), row.summary["recipe"])
        return trained == (self.footing, Path(self._shelf.settings.recipe).stem)

    def trial(self) -> Trial | None:
        """The current model's. Only the newest adopted model keeps one."""
        for row in self._store.models.rows():
            if row.kind == TRIAL and row.summary["of"] == self._shelf.settings.model:
                model = self._load(TRIAL, row.id, self.base())
                return Trial(model, frozenset(row.summary["held_out"])) if model else None
        return None

    def taught(self) -> int:
        """The project's clock when it last learned. A restored model does not turn it back."""
        adopted = (row.summary.get("revision", 0) for row in self.history() if row.summary.get("adopted"))
        return max(adopted, default=0) if self._shelf.settings.model else 0

    def base_name(self) -> str | None:
        """What a base that was brought from elsewhere was called."""
        base = self._shelf.settings.base
        return next((str(row.summary["name"]) for row in self._store.models.rows() if row.id == base), None)

    def history(self) -> list[ModelRow]:
        """The newest first."""
        return [row for row in self._store.models.rows() if row.kind == TRAINED]

    def store_base(self, model: Model, name: str) -> int:
        return self._add(BASE, {"name": name}, model.to_bytes())

    def store_trained(self, model: Model, summary: Mapping[str, Any], data: bytes | None = None) -> int:
        """`data` is the model without its base, for one who packs it before the project is locked."""
        with self._store.writing():
            history = self.history()
            number = history[0].summary["number"] + 1 if history else 1
            summary = {**summary, "number": number, "base": self._shelf.settings.base, "recipe": model.recipe}
            self._store.models.delete(set(_thinned_out(history, number)) - {self._shelf.settings.model or 0})
            return self._add(TRAINED, summary, data or model.to_bytes(with_base=False))

    def store_trial(self, model_id: int, trial: Trial, data: bytes) -> None:
        with self._store.writing():
            self._store.models.delete([row.id for row in self._store.models.rows() if row.kind == TRIAL])
            trial_id = self._add(TRIAL, {"of": model_id, "held_out": sorted(trial.held_out)}, data)
        self.keep_loaded(TRIAL, trial_id, trial.model)

    def keep_loaded(self, kind: str, model_id: int, model: Model) -> None:
        """Spares reading it back, and lets the next training recognise its stages."""
        self._loaded[kind] = (model_id, self._shelf.settings.base), model

    def store_relabelled(self, types: Mapping[str, str], levels: Mapping[str, str]) -> int | None:
        """A copy of the current model whose rules speak of the new labels."""
        row, model = self.current_row(), self.current()
        return self.store_trained(model.relabelled(types, levels), row.summary) if row and model else None

    def _add(self, kind: str, summary: Mapping[str, Any], data: bytes) -> int:
        with self._store.writing() as revision:
            self._store.models.add(ModelRow(revision, kind, time.time(), dict(summary)), data)
        return revision

    def _load(self, kind: str, model_id: object, base: Model | None) -> Model | None:
        if not isinstance(model_id, int):
            return None
        key = (model_id, self._shelf.settings.base)
        if kind not in self._loaded or self._loaded[kind][0] != key:
            data = self._store.models.data(model_id)
            self._loaded[kind] = key, None if data is None else Model.from_bytes(data, base)
        return self._loaded[kind][1]


def _thinned_out(history: Sequence[ModelRow], newest: int) -> list[int]:
    """The gaps between kept models double with their age, so the history grows with the log of its length."""
    numbers = {row.id: row.summary["number"] for row in history}
    return [
        id for id, number in numbers.items() if number % 2 ** ((newest - number) // KEPT_IN_FULL).bit_length()
    ]
