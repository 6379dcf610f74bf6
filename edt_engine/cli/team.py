"""Commands for a project that several people work on."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from edt_engine.cli import options
from edt_engine.cli.console import put, put_json, say, table, warn
from edt_engine.cli.projects import open_project, open_to_change
from edt_engine.formats.report import counted

if TYPE_CHECKING:
    from edt_engine.scoring.agreement import Figures


def assign(
    project: options.ProjectPath,
    annotator: Annotated[list[str], Option(metavar="NAME", help="Name two for blind double annotation.")],
    documents: Annotated[list[str] | None, Argument(metavar="[DOCUMENT]...", help="By default all.")] = None,
    withdraw: Annotated[bool, Option("--withdraw", help="Take the documents off their lists.")] = False,
) -> None:
    """Give documents to annotators."""
    from edt_engine.project.team import AssignDocuments

    with open_to_change(project) as opened:
        names = documents or [row.id for row in opened.listing()]
        opened.apply(AssignDocuments(names, annotator, not withdraw))
    verb = "Withdrew {} from {}." if withdraw else "Assigned {} to {}."
    say(verb.format(counted(len(names), "document"), ", ".join(annotator)))


def merge(
    project: options.ProjectPath,
    copies: Annotated[list[str], Argument(metavar="COPY...", help="Copies that colleagues have worked on.")],
    annotator: Annotated[
        str | None, Option(metavar="NAME", help="Whose work it is, if they gave no name in their copy.")
    ] = None,
) -> None:
    """Bring in the work done on copies of the project."""
    from edt_engine.project.merging import MergeCopy

    with open_to_change(project) as opened:
        for location in copies:
            with open_project(location) as copy:
                edit = MergeCopy(copy, Path(copy.location).stem, annotator)
                opened.apply(edit)
            warn(edit.report.warnings)
            added, updated = len(edit.report.added), len({document for document, _ in edit.report.updated})
            say(f"{copy.location}: new work on {counted(updated, 'document')}; {added:,} added.")


def agreement(
    project: options.ProjectPath,
    annotator: Annotated[list[str] | None, Option(metavar="NAME", help="Only between these.")] = None,
    as_json: options.AsJson = False,
    output: options.Output = None,
) -> None:
    """Measure how far annotators agree. Only text that both have reviewed counts."""
    from edt_engine.project.team import agreement_in

    with open_project(project) as opened:
        found = agreement_in(opened, annotator or ())
    if not found.pairs:
        warn(["no two annotators have reviewed the same text yet."])
    if as_json:
        put_json(found.to_json(), output)
        return
    rows = [["", "F", "kappa", "alpha", "CoNLL"]]
    if len(found.pairs) > 1:
        rows += _rows("All", found.overall)
    for pair, figures in found.pairs.items():
        rows += _rows(" and ".join(pair), figures)
    put(table(rows) if found.pairs else [], output)


def _rows(title: str, figures: "Figures") -> list[list[str]]:
    measures = [
        ("  Words", figures.words),
        ("  Mentions", figures.mentions),
        *((f"    {type}", of_type.mentions) for type, of_type in figures.by_type.items()),
        ("  Chains", figures.chains),
        *((f"    {type}", of_type.chains) for type, of_type in figures.by_type.items()),
    ]
    rows = [[f"{title} ({counted(figures.documents, 'document')})"]]
    for name, found in measures:
        if found is not None:
            cells = zip((found.f, found.kappa, found.alpha, found.conll), (1, 2, 2, 1), strict=True)
            rows.append([name, *("" if value is None else f"{value:.{digits}f}" for value, digits in cells)])
    return rows


COMMANDS: dict[str, Callable[..., None]] = {"assign": assign, "merge": merge, "agreement": agreement}
