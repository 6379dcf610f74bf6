"""The command that shows how fast the engine learns from corrections."""

from collections.abc import Callable
from typing import Annotated

from typer import Option

from edt_engine.cli import options
from edt_engine.cli.console import progress_bar, put, put_json, table
from edt_engine.cli.models import Base, Recipe, prepare_training
from edt_engine.errors import EdtError


def simulate(
    inputs: options.Inputs,
    recipe: Recipe = "default",
    base: Base = None,
    every: Annotated[
        int, Option(min=0, metavar="CHARACTERS", help="Retrain after so many, not after each document.")
    ] = 0,
    as_json: options.AsJson = False,
    output: options.Output = None,
    annotator: options.Owner = None,
    format: options.Format = None,
    encoding: options.Encoding = None,
    language: options.Language = None,
    column: options.Column = None,
) -> None:
    """Measure how fast the engine learns.

    A perfect annotator corrects each gold document in turn, and the work left in each is printed.
    """
    from edt_engine.project import simulation

    options.check_output(output, *inputs, recipe, base)
    documents = options.Reader(format, encoding, language, column, annotator).read(inputs)
    if not documents:
        raise EdtError("The input has no documents. A simulation needs gold mentions.")
    below = prepare_training(recipe, base, documents[0].language)
    turns = []
    with progress_bar() as progress:
        for turn in simulation.simulate(documents, recipe, base=below, every=every):
            turns.append(turn)
            progress(len(turns) / len(documents), turn.id)
    overall = simulation.work_left_in(turns)
    if as_json:
        listed = [turn._asdict() | {"work_left": turn.work_left} for turn in turns]
        put_json({"documents": listed, "work_left": overall}, output)
        return
    rows = [("document", "corrected before", "characters", "edits", "work left")]
    for turn in turns:
        counts = (f"{turn.corrected_before:,}", f"{turn.characters:,}", f"{turn.edits:,}")
        rows.append((turn.id, *counts, _shown(turn.work_left)))
    characters, edits = sum(turn.characters for turn in turns), sum(turn.edits for turn in turns)
    put(table([*rows, ("all", "", f"{characters:,}", f"{edits:,}", _shown(overall))]), output)


def _shown(work_left: float | None) -> str:
    return "-" if work_left is None else f"{work_left:.1f}"


COMMANDS: dict[str, Callable[..., None]] = {"simulate": simulate}
