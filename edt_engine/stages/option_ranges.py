"""Checks a stage's numeric options, which come from a user's recipe or model file."""

from collections.abc import Mapping

from edt_engine.errors import InputError
from edt_engine.stages.stage import Stage


def check_ranges(stage: Stage, ranges: Mapping[str, tuple[float, float]]) -> None:
    for name, (least, most) in ranges.items():
        if name in stage.options and not least <= stage.options[name] <= most:
            raise InputError(
                "`{name}` of {stage} must be from {least:g} to {most:g}.",
                name=name,
                stage=stage.name,
                least=least,
                most=most,
            )
