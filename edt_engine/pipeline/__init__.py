"""Recipes, training, models and their files."""

from edt_engine.pipeline.evaluation import evaluate
from edt_engine.pipeline.model import Model, has_starter, load_model
from edt_engine.pipeline.recipe import recipe_names
from edt_engine.pipeline.streams import with_stream
from edt_engine.pipeline.training import train
from edt_engine.stages import RuleEntry

__all__ = [
    "Model",
    "RuleEntry",
    "evaluate",
    "has_starter",
    "load_model",
    "recipe_names",
    "train",
    "with_stream",
]
