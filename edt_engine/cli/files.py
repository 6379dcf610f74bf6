"""Commands that convert and compare files."""

from collections.abc import Callable
from typing import Annotated, Literal

from typer import Argument, Option

from edt_engine.cli import options
from edt_engine.cli.console import warn
from edt_engine.cli.scores import print_scores

# These have no text but their tokens, so the official scorer's alignment by position fits them.
_TOKEN_FORMATS = {"conll2012", "conllu", "bio", "pku", "segmented"}


def convert(
    inputs: options.Inputs,
    to: options.To = None,
    output: options.Output = None,
    annotator: options.Owner = None,
    format: options.Format = None,
    encoding: options.Encoding = None,
    language: options.Language = None,
    column: options.Column = None,
) -> None:
    """Convert to another format, and say what it cannot hold."""
    options.check_output(output, *inputs)
    options.write_out(
        options.Reader(format, encoding, language, column, annotator).stream(inputs), to, output
    )


def score(
    gold: Annotated[str, Argument(metavar="GOLD", help="The right annotations.")],
    system: Annotated[str, Argument(metavar="SYSTEM", help="The annotations to score, in any format.")],
    as_json: options.AsJson = False,
    output: options.Output = None,
    singletons: Annotated[bool, Option(help="Count chains of one mention.")] = True,
    spans: Annotated[Literal["heads", "extents"], Option(help="What must match.")] = "heads",
    weights: Annotated[str | None, Option(metavar="FILE", help="Weights of the ACE value, as YAML.")] = None,
    type: Annotated[list[str] | None, Option(metavar="LABEL", help="Score only this type.")] = None,
    level: Annotated[list[str] | None, Option(metavar="LABEL", help="Score only this level.")] = None,
    gold_annotator: Annotated[str | None, Option(metavar="NAME", help="Whose, if GOLD is a project.")] = None,
    system_annotator: Annotated[
        str | None, Option(metavar="NAME", help="Whose, if SYSTEM is a project.")
    ] = None,
    format: options.Format = None,
    encoding: options.Encoding = None,
    language: options.Language = None,
    column: options.Column = None,
) -> None:
    """Score one set of annotations against another."""
    from edt_engine import scoring

    options.check_output(output, gold, system, weights)
    readers = [
        options.Reader(format, encoding, language, column, who) for who in (gold_annotator, system_annotator)
    ]
    keys, responses = readers[0].read([gold]), readers[1].read([system])
    if open_ones := sum(mention.suggested for document in keys for mention in document.mentions or ()):
        warn([f"{open_ones:,} mentions of the gold are suggestions that nobody has reviewed."])
    scores = scoring.score(
        keys,
        responses,
        singletons=singletons,
        spans=spans,
        weights=weights,
        types=type or (),
        levels=level or (),
        by_position=all(file.format in _TOKEN_FORMATS for reader in readers for file in reader.report.files),
    )
    print_scores(scores, as_json, output)


COMMANDS: dict[str, Callable[..., None]] = {"convert": convert, "score": score}
