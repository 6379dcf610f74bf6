"""Commands that train, run and inspect models."""

import zipfile
from collections.abc import Callable, Sequence
from itertools import chain
from typing import TYPE_CHECKING, Annotated, Literal

from typer import Argument, Option

from edt_engine.cli import options
from edt_engine.cli.console import counter, progress_bar, put, say, warn
from edt_engine.cli.encoder import fetch, fetch_for_recipe
from edt_engine.cli.projects import open_project
from edt_engine.cli.scores import print_scores
from edt_engine.document import Document
from edt_engine.errors import EdtError
from edt_engine.formats.report import counted
from edt_engine.inputs import is_project

if TYPE_CHECKING:
    from edt_engine.pipeline import Model

Recipe = Annotated[str, Option("--recipe", metavar="NAME|FILE", help="Which stages to train.")]
Base = Annotated[str | None, Option("--base", metavar="MODEL|starter", help="Learn on top of this model.")]
Keep = Annotated[
    Literal["tokens", "mentions"] | None, Option("--keep", help="Take this layer from the input as it is.")
]
Streams = Annotated[
    list[str] | None,
    Option("--stream", metavar="NAME=PATH", help="A model, or another system's output, to use as features."),
]


def model_at(location: str, language: str | None = None) -> "Model":
    """A model file, a project's current model, or the language's starter, with or without the encoder."""
    from edt_engine.pipeline import load_model

    if location == "starter":
        return load_model(language=language)
    if location == "encoder":
        from edt_engine.pipeline.encoder_starter import encoder_starter

        fetch()
        return encoder_starter(language)
    if not is_project(location):
        return load_model(location)
    with open_project(location) as project:
        model = project.model()
    if model is None:
        raise EdtError(f"{project.location} has no model yet. Run `edt retrain` on it first.")
    return model


def prepare_training(recipe: str, base: str | None, language: str | None) -> "Model | None":
    """Gives the base model, and downloads the encoders that the recipe needs."""
    below = model_at(base, language) if base else None
    fetch_for_recipe(recipe, language or "zh", has_base=below is not None)
    return below


def train(
    inputs: options.Inputs,
    output: Annotated[str, Option("--output", "-o", metavar="MODEL", help="The model file to write.")],
    recipe: Recipe = "default",
    base: Base = None,
    stream: Streams = None,
    annotator: options.Owner = None,
    format: options.Format = None,
    encoding: options.Encoding = None,
    language: options.Language = None,
    column: options.Column = None,
) -> None:
    """Train a model, from nothing or on top of another. Types and levels come from the data."""
    from edt_engine import pipeline

    options.check_output(output, *inputs, recipe, *_paths_of(stream))
    documents = options.Reader(format, encoding, language, column, annotator).read(inputs)
    _require_lessons(documents)
    documents, streams = _with_streams(documents, stream)
    below = prepare_training(recipe, base, documents[0].language)
    with progress_bar() as progress:
        model = pipeline.train(documents, recipe, base=below, streams=streams, progress=progress)
    model.save(output)
    say(f"Trained {model.recipe} on {counted(len(documents), 'document')}, and wrote {output}.")


def tag(
    inputs: options.Inputs,
    model: Annotated[
        str | None, Option("--model", metavar="MODEL", help="A model or a project. By default the starter.")
    ] = None,
    keep: Keep = None,
    to: options.To = None,
    output: options.Output = None,
    jobs: Annotated[int, Option(metavar="N", help="Use this many processes; 0 for one on each core.")] = 1,
    cluster: Annotated[str | None, Option(metavar="ADDRESS", help="Run on this Dask scheduler.")] = None,
    stream: Streams = None,
    format: options.Format = None,
    encoding: options.Encoding = None,
    language: options.Language = None,
    column: options.Column = None,
) -> None:
    """Annotate text. Annotations in the input are ignored, except those kept.

    A bad document is reported and skipped. After an interruption, the same command goes on where it stopped.
    """
    from edt_engine import bulk

    options.check_output(output, *inputs, model, *_paths_of(stream))
    chosen = None if model in (None, "starter", "encoder") else model_at(str(model))
    reader = options.Reader(
        format, encoding, language, column, usual_language=chosen.language if chosen else None
    )
    documents = reader.stream(inputs, bulk=True)
    if model == "encoder" and (first := next(documents, None)):
        chosen, documents = model_at(model, first.language), chain([first], documents)
    if stream:
        documents = iter(_with_streams(list(documents), stream)[0])
    with counter(wanted=output not in (None, "-")) as count:
        report = bulk.tag(
            documents,
            output,
            model=chosen,
            keep=keep,
            format=to,
            jobs=jobs,
            cluster=cluster,
            on_skip=lambda fault: warn([f"skipped {fault}"]),
            on_progress=lambda report: count(f"{report.tagged:,} documents"),
        )
    if report.resumed:
        say(f"Went on from an interrupted run, which had done {counted(report.resumed, 'document')}.")
    for line in report.losses:
        say(line)


def evaluate(
    inputs: options.Inputs,
    recipe: Recipe = "default",
    folds: Annotated[int, Option(help="Document i is in fold i mod this.")] = 3,
    also: Annotated[list[str] | None, Option(metavar="INPUT", help="Always train on this too.")] = None,
    keep: Keep = None,
    base: Base = None,
    stream: Streams = None,
    as_json: options.AsJson = False,
    output: options.Output = None,
    annotator: options.Owner = None,
    format: options.Format = None,
    encoding: options.Encoding = None,
    language: options.Language = None,
    column: options.Column = None,
) -> None:
    """Score a recipe by cross-validation."""
    from edt_engine import pipeline

    options.check_output(output, *inputs, *(also or ()), recipe, base, *_paths_of(stream))
    reader = options.Reader(format, encoding, language, column, annotator)
    documents, streams = _with_streams(gold_only(reader.read(inputs)), stream)
    extra = _with_streams(reader.read(also), stream)[0] if also else []
    below = prepare_training(recipe, base, documents[0].language)
    with progress_bar() as progress:
        scores = pipeline.evaluate(
            documents,
            recipe,
            folds=folds,
            also=extra,
            keep=keep,
            base=below,
            streams=streams,
            progress=progress,
        )
    print_scores(scores, as_json, output)


def rules(
    model: Annotated[str, Argument(metavar="MODEL|PROJECT", help="A model, a project, or `starter`.")],
    language: Annotated[str, Option(metavar="CODE", help="Which starter.")] = "zh",
    locale: Annotated[Literal["en", "zh"], Option(help="The language to say the rules in.")] = "en",
    output: options.Output = None,
) -> None:
    """Print the rules in words. They stand in the order in which they apply."""
    from edt_engine.pipeline.repairs import count_repairs, repair_table

    options.check_output(output, model)
    if is_project(model):
        with open_project(model) as project:
            entries, repairs = project.rules(locale), count_repairs(project.model())
    else:
        loaded = model_at(model, language)
        entries, repairs = loaded.rules(locale), count_repairs(loaded)
    lines = []
    heading = None
    for number, rule in enumerate(entries, 1):
        if heading != (heading := rule.stage + (" (of the base model)" if rule.inherited else "")):
            lines.append(f"{heading}:")
        lines.append(f"{number:5}. {rule.text} (fixed {rule.fixed}, broke {rule.broke})")
    if any(count.fixed for count in repairs):
        lines += ["", "repair rules by kind and context:", *repair_table(repairs)]
    if not entries:
        say("This model has no rules.")
    put(lines, output)


def gold_only(documents: Sequence[Document]) -> list[Document]:
    """Scoring against open suggestions would measure agreement with the engine, not with people."""
    gold = [
        document
        for document in documents
        if not any(mention.suggested for mention in document.mentions or ())
        and (document.review is None or document.review.finished or document.mentions is None)
    ]
    _require_lessons(gold)
    if len(gold) < len(documents):
        warn([f"{counted(len(documents) - len(gold), 'unfinished document')} left out."])
    return gold


def _require_lessons(documents: Sequence[Document]) -> None:
    from edt_engine.document import as_gold
    from edt_engine.stages import Gold

    if not any(Gold(document).teaches for document in as_gold(documents)):
        raise EdtError(
            "The input has no words or mentions to learn from. Give annotated documents, not suggestions."
        )


def _paths_of(streams: Sequence[str] | None) -> list[str]:
    return [stream.partition("=")[2] for stream in streams or ()]


def _with_streams(
    documents: list[Document], streams: Sequence[str] | None
) -> tuple[list[Document], dict[str, "Model"]]:
    from edt_engine import pipeline
    from edt_engine.inputs import read

    models = {}
    for stream in streams or ():
        name, _, path = stream.partition("=")
        if not name or not path:
            raise EdtError(f"--stream takes NAME=PATH, not {stream!r}.")
        if path in ("starter", "encoder") or zipfile.is_zipfile(path):
            models[name] = model_at(path, documents[0].language if documents else None)
        else:
            documents = pipeline.with_stream(documents, name, read(path))
    return documents, models


COMMANDS: dict[str, Callable[..., None]] = {"train": train, "tag": tag, "evaluate": evaluate, "rules": rules}
