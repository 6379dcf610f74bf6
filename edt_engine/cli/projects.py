"""Commands that work on a project."""

from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice
from typing import TYPE_CHECKING, Annotated

from typer import Option

from edt_engine.cli import options
from edt_engine.cli.console import progress_bar, say, warn
from edt_engine.document import Document
from edt_engine.formats.report import counted

if TYPE_CHECKING:
    from edt_engine.project import Annotated as EngineRun
    from edt_engine.project import Project


def open_project(location: str, annotator: str | None = None) -> "Project":
    from edt_engine.project import Project

    return Project.open(location, annotator=annotator)


def open_to_change(location: str, annotator: str | None = None) -> "Project":
    """Back up first. Trouble with the backup folder must not keep anyone from working."""
    from edt_engine.project import DamagedError, StoreError, safety

    project = open_project(location, annotator)
    _warn_of_place(project)
    try:
        safety.back_up_if_due(project.address)
    except DamagedError:
        project.close()
        raise
    except StoreError as error:
        warn([str(error)])
    return project


def _warn_of_place(project: "Project") -> None:
    from edt_engine.project import safety

    if risk := safety.place_risk(project):
        warn([safety.PLACE_WARNINGS[risk]])


def new(
    project: options.ProjectPath,
    language: Annotated[str, Option(metavar="CODE", help="zh, en and ar have a starter model.")] = "zh",
    scheme: Annotated[
        str | None, Option(metavar="NAME|FILE", help="The labels. By default those of the starter.")
    ] = None,
) -> None:
    """Make a project."""
    from edt_engine.project import Project

    with Project.create(project, language=language, scheme=scheme) as made:
        labels = " ".join(made.scheme.type_names) or "no types"
        say(f"Made {made.location} for {made.language}, with {labels}.")
        _warn_of_place(made)
        if made.settings.base is None:
            warn([f"there is no starter model for {made.language}: suggestions begin after you retrain."])


def import_(
    project: options.ProjectPath,
    inputs: options.Inputs,
    gold: Annotated[bool, Option("--gold", help="The annotations are right, not output to review.")] = False,
    annotator: Annotated[
        str | None, Option(metavar="NAME", help="Whose they are: a person with --gold, or else a system.")
    ] = None,
    format: options.Format = None,
    encoding: options.Encoding = None,
    language: options.Language = None,
    column: options.Column = None,
) -> None:
    """Add documents to a project."""
    with open_to_change(project) as opened:
        reader = options.Reader(format, encoding, language, column, usual_language=opened.language)
        documents = reader.read(inputs)
        report = opened.import_documents(documents, gold=gold, annotator=annotator)
    warn(report.warnings)
    for line in reader.report.summary():
        say(line)
    parts = [f"Added {counted(len(report.added), 'document')}"]
    if report.extended:
        parts.append(f"added annotations to {len(report.extended):,}")
    if report.unchanged:
        parts.append(f"{len(report.unchanged):,} already there")
    say("; ".join(parts) + ".")


def annotate(project: options.ProjectPath, annotator: options.Annotator = None) -> None:
    """Suggest annotations for what is not reviewed."""
    with open_to_change(project, annotator) as opened, progress_bar() as progress:
        result = opened.annotate(progress=progress)
        if not opened.settings.suggestions:
            warn(["suggestions are switched off in this project, so they are not shown or exported."])
    _tell_changes(result)


def retrain(
    project: options.ProjectPath,
    annotator: options.Annotator = None,
    force: Annotated[
        bool, Option("--force", help="Adopt the new model even if it is clearly worse.")
    ] = False,
) -> None:
    """Learn from the project's corrections, then annotate."""
    with open_to_change(project, annotator) as opened, progress_bar() as progress:
        result = opened.retrain(progress, guarded=not force)
    if result.turned_down:
        new, current = result.turned_down
        say(
            f"The new model was not adopted: on held-out text it leaves {new:.0f}% of the work, and the "
            f"current one {current:.0f}%. Check the latest annotations, or run again with --force."
        )
    elif result.taught_by:
        rules = f"{counted(len(result.new_rules), 'new rule')}, {result.dropped_rules:,} dropped"
        say(f"Learned from {counted(result.taught_by, 'document')}: {rules}.")
    else:
        say("There is nothing to learn from yet: correct or accept some annotations, or import with --gold.")
    _tell_changes(result)


def export(
    project: options.ProjectPath,
    to: options.To = None,
    output: options.Output = None,
    annotator: options.Owner = None,
    reviewed: Annotated[bool, Option("--reviewed", help="Only finished documents.")] = False,
) -> None:
    """Write what the window shows."""
    from edt_engine.store import SetKind

    with open_project(project) as opened:
        documents = opened.documents(annotator, finished_only=reviewed)
        first = list(islice(documents, 1))
        if not first:
            warn(
                [
                    _why_nothing(opened, annotator)
                    if reviewed
                    else "the project has no document, so there is none to write."
                ]
            )
        blank: list[str] = []
        options.write_out(_noting_blank(chain(first, documents), blank), to, output)
        if (
            blank
            and opened.settings.suggestions
            and opened.owners().get(annotator or "") is not SetKind.SYSTEM
        ):
            whose = f" --annotator {annotator}" if annotator else ""
            count = counted(len(blank), "document")
            warn([f"{count} had no annotations yet. `edt annotate PROJECT{whose}` suggests some."])


def _why_nothing(project: "Project", annotator: str | None) -> str:
    from edt_engine.project.team import overview

    shares = (item for people in overview(project).values() for item in people.items())
    others = ", ".join(dict.fromkeys(name for name, share in shares if share.finished))
    if not others:
        return "no document is finished, so there is none to write."
    return (
        f"“{annotator or project.annotator}” has no finished document, so there is none to write. "
        f"With --annotator, name one who has: {others}."
    )


def _noting_blank(documents: Iterable[Document], blank: list[str]) -> Iterator[Document]:
    for document in documents:
        if document.mentions is None:
            blank.append(document.id)
        yield document


def _tell_changes(result: "EngineRun") -> None:
    changed = counted(result.suggestions_changed, "suggestion")
    say(f"Annotated {counted(result.documents, 'document')}: {changed} changed.")


COMMANDS: dict[str, Callable[..., None]] = {
    "new": new,
    "import": import_,
    "annotate": annotate,
    "retrain": retrain,
    "export": export,
}
