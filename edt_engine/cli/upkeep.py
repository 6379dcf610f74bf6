"""Commands that check, back up and move a project."""

from collections.abc import Callable
from typing import Annotated

from typer import Argument, Option

from edt_engine.cli import options
from edt_engine.cli.console import progress_bar, put, say
from edt_engine.cli.projects import open_project
from edt_engine.errors import InputError
from edt_engine.formats.report import counted


def check(
    project: options.ProjectPath, annotator: options.Annotator = None, output: options.Output = None
) -> None:
    """Look for damage, and for inconsistent annotations. Only damage makes it fail."""
    from edt_engine.project.checks import check_project
    from edt_engine.project.safety import find_faults

    with open_project(project, annotator) as opened:
        if faults := find_faults(opened):
            put(faults, output)
            raise InputError("the project is damaged. `edt restore` brings back a backup.", opened.location)
        with progress_bar() as progress:
            findings = check_project(opened, progress=progress)
    put(map(str, findings), output)
    say(f"The project is sound. Its annotations have {counted(len(findings), 'spot')} worth a look.")


def backup(project: options.ProjectPath) -> None:
    """Back the project up now, into the folder beside it."""
    from edt_engine.project.safety import back_up

    say(f"Wrote {back_up(project)}.")


def restore(
    project: options.ProjectPath,
    backup: Annotated[str | None, Option(metavar="FILE", help="By default the newest sound one.")] = None,
) -> None:
    """Make a new project from a backup. The old file stays as it is."""
    from edt_engine.project import safety

    say(f"Restored as {safety.restore(project, backup)}.")


def copy(
    project: options.ProjectPath,
    target: Annotated[str, Argument(metavar="TARGET", help="A new .edt file, or an empty database's URL.")],
) -> None:
    """Copy a whole project. Either side is a file or a PostgreSQL database."""
    from edt_engine.project.safety import is_url, without_password

    with open_project(project) as opened:
        opened.copy_to(target)
    say(f"Copied {opened.location} to {without_password(target) if is_url(target) else target}.")


COMMANDS: dict[str, Callable[..., None]] = {
    "check": check,
    "backup": backup,
    "restore": restore,
    "copy": copy,
}
