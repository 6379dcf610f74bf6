"""The `edt` command. Each command is a thin wrapper, and imports what it needs only when it runs."""

import glob
import os
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Annotated, Protocol

import typer

from edt_engine import __version__
from edt_engine.cli import encoder, files, models, projects, simulation, team, upkeep
from edt_engine.cli.console import say, use_utf8
from edt_engine.cli.desktop import desktop
from edt_engine.errors import EdtError


class OpenWindow(Protocol):
    """The engine knows no Qt, so whoever starts the command hands it the window."""

    def __call__(self, project: str | None, *, sample: bool, annotator: str | None) -> int: ...


app = typer.Typer(
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)


def _print_version(asked: bool) -> None:
    if asked:
        print(f"EDT Workbench {__version__}")
        raise typer.Exit


@app.callback()
def _edt(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Annotate entities and coreference. `edt` or `edt PROJECT` opens the window.

    An INPUT is a file, a folder, a project, or - for standard input.
    """


def open_window(
    context: typer.Context,
    project: Annotated[str | None, typer.Argument(metavar="[PROJECT]")] = None,
    sample: Annotated[bool, typer.Option("--sample", help="Open the sample project.")] = False,
    annotator: Annotated[str | None, typer.Option(metavar="NAME", help="Work as this annotator.")] = None,
) -> None:
    """Open the window. The word `open` may be left out."""
    raise typer.Exit(context.obj(project, sample=sample, annotator=annotator))


COMMANDS: dict[str, Callable[..., None]] = {
    "open": open_window,
    "desktop": desktop,
    **projects.COMMANDS,
    **models.COMMANDS,
    **simulation.COMMANDS,
    **encoder.COMMANDS,
    **files.COMMANDS,
    **upkeep.COMMANDS,
    **team.COMMANDS,
}
for _name, _command in COMMANDS.items():
    app.command(_name)(_command)


def main(arguments: Sequence[str], window: OpenWindow) -> int:
    use_utf8()
    if sys.platform == "win32":
        arguments = expand_wildcards(arguments)
    try:
        app(["open", *arguments] if _asks_for_window(arguments) else list(arguments), "edt", obj=window)
    except SystemExit as stop:
        return stop.code if isinstance(stop.code, int) else 0
    except EdtError as error:
        say(f"Error: {error}")
    except OSError as error:
        say(f"Error: {error.filename or 'the output'}: {error.strerror}.")
    return 1


def expand_wildcards(arguments: Sequence[str]) -> list[str]:
    """The shells of Windows leave `*.txt` to the program. Brackets are ordinary there."""
    expanded = []
    for argument in arguments:
        is_pattern = any(mark in argument for mark in "*?") and "://" not in argument
        found = glob.glob(argument.replace("[", "[[]")) if is_pattern else []  # noqa: PTH207
        expanded += sorted(found) or [argument]
    return expanded


def _asks_for_window(arguments: Sequence[str]) -> bool:
    if not arguments:
        # The shell asks for completions by running the command without arguments.
        return "_EDT_COMPLETE" not in os.environ
    first = arguments[0]
    if first in COMMANDS:
        return False
    if first.startswith("-"):
        return first.partition("=")[0] in ("--sample", "--annotator")
    # Any other bare word is more likely a mistyped command than a project.
    return any(mark in first for mark in "./\\") or Path(first).exists()


__all__ = ["COMMANDS", "app", "main"]
