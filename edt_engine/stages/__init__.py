"""The steps that recipes are made of. `stage.py` says how to write one, and `catalogue.py` names them."""

from edt_engine.stages.draft import Draft, Link, with_tags
from edt_engine.stages.examples import Example, Gold
from edt_engine.stages.files import Files, pack_arrays, pack_yaml, unpack_arrays, unpack_yaml
from edt_engine.stages.stage import Input, Phase, RuleEntry, Setting, Stage, Wording

__all__ = [
    "Draft",
    "Example",
    "Files",
    "Gold",
    "Input",
    "Link",
    "Phase",
    "RuleEntry",
    "Setting",
    "Stage",
    "Wording",
    "pack_arrays",
    "pack_yaml",
    "unpack_arrays",
    "unpack_yaml",
    "with_tags",
]
