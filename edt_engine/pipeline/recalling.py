"""A model that does not work out again what one of its stages has made of the same draft."""

from copy import copy
from dataclasses import replace
from functools import partial

from edt_engine.pipeline.cascade import Cascade, Part
from edt_engine.pipeline.memo import Memo
from edt_engine.pipeline.model import Model
from edt_engine.stages import Draft, Stage


def recalling(model: Model, memo: Memo) -> Model:
    """For scoring models that share stages on the same texts. Its traces may be out of date."""
    return Model(_recalling(model.cascade, memo))


def _recalling(cascade: Cascade, memo: Memo) -> Cascade:
    parts = []
    for line, stage in cascade.parts:
        double = copy(stage)
        vars(double)["apply"] = partial(_apply, stage, memo)
        parts.append(Part(line, double))
    return replace(cascade, parts=tuple(parts), base=cascade.base and _recalling(cascade.base, memo))


def _apply(stage: Stage, memo: Memo, draft: Draft) -> None:
    def applied() -> dict[str, object]:
        result = draft.copy()
        stage.apply(result)
        return {name: value for name, value in vars(result).items() if name != "cache"}

    inputs = draft.layers, draft.links, draft.boundaries
    vars(draft).update(memo.get(("applied", stage, draft.text), inputs, applied))
