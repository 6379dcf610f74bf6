"""A project's own grammar: a stage of its model, or a stream of features for training."""

from dataclasses import replace
from functools import lru_cache

from edt_engine.document import Scheme
from edt_engine.languages import get_language
from edt_engine.pipeline import Model
from edt_engine.pipeline.cascade import Cascade, Part
from edt_engine.pipeline.recipe import stage_line
from edt_engine.project.settings import AS_STAGE, AS_STREAM, Settings
from edt_engine.stages import Setting
from edt_engine.stages.mentions.grammar import GRAMMAR, GrammarStage


def grammar_streams(settings: Settings) -> dict[str, Model]:
    return {GRAMMAR: _alone(settings)} if settings.grammar_use == AS_STREAM else {}


def with_grammar(model: Model | None, settings: Settings, *, is_base: bool) -> Model | None:
    """The model with the grammar as it is now, which takes no retraining."""
    if model and not is_base and GRAMMAR in model.cascade.streams and settings.grammar_use == AS_STREAM:
        streams = {**model.cascade.streams, GRAMMAR: _alone(settings).cascade}
        return Model(replace(model.cascade, streams=streams))
    if settings.grammar_use != AS_STAGE:
        return model
    own = _alone(settings).cascade
    if model is None:
        return Model(own)
    if is_base:
        return Model(replace(own, setting=replace(own.setting, has_base=True), base=model.cascade))
    # It stands in for the recipe's grammar, and what was remembered from decisions overrules it.
    parts = list(model.cascade.parts)
    stages = [line.stage for line, _ in parts]
    place = next((stages.index(stage) for stage in (GRAMMAR, "memory") if stage in stages), len(parts))
    parts[place : place + (GRAMMAR in stages)] = own.parts
    return Model(replace(model.cascade, parts=tuple(parts)))


def _alone(settings: Settings) -> Model:
    return _compiled(settings.grammar, settings.language, settings.scheme_yaml)


@lru_cache(maxsize=2)
def _compiled(text: str, language: str, scheme_yaml: str) -> Model:
    setting = Setting(get_language(language), Scheme.from_yaml(scheme_yaml))
    line = stage_line(GRAMMAR, GRAMMAR, {}, None)
    stage = GrammarStage(line.name, line.options, setting)
    stage.use(text)
    return Model(Cascade(GRAMMAR, setting, (Part(line, stage),)))
