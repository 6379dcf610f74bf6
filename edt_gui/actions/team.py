"""Working with colleagues: names, assignments, copies, agreement and adjudication."""

from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QFileDialog

from edt_engine.progress import Progress
from edt_engine.project import GOLD, Project, SetKind
from edt_gui import plain
from edt_gui.actions.action import Action, Menu, has_document
from edt_gui.tasks import Task, in_project
from edt_gui.translation import later, tr
from edt_gui.workspace import Workspace


def people(project: Project) -> list[str]:
    known = [name for name, kind in project.owners().items() if kind == SetKind.ANNOTATOR]
    return list(dict.fromkeys(name for name in [project.annotator, *known] if name != GOLD))


def _work_as(workspace: Workspace) -> None:
    window, project = workspace.bench.main_window, workspace.project

    def change(name: str) -> None:
        if project.owners().get(name.strip()) is SetKind.SYSTEM:
            plain.warn(
                window, tr("“{name}” is an imported system, whose output cannot be changed.", name=name)
            )
        elif name.strip():
            window.open_project(project.address, name)

    prompt = tr("Your name. Each name has its own annotations.")
    plain.ask_text(window, prompt, people(project)[0] if people(project) else "", change, people(project))


def assign(workspace: Workspace, documents: list[str]) -> None:
    from edt_gui.dialogs.assign import AssignDialog

    plain.show_dialog(AssignDialog(workspace, documents, people(workspace.project)))


def merge_copies(workspace: Workspace) -> None:
    from edt_engine.project.merging import MergeCopy, MergeReport

    folder, kinds = workspace.preferences.get("folder", ""), f"{tr('Projects')} (*.edt)"
    names, _ = QFileDialog.getOpenFileNames(workspace.window, tr("Merge a copy"), folder, kinds)

    def merge(project: Project, progress: Progress) -> MergeReport:
        report = MergeReport()
        for number, name in enumerate(names):
            progress(number / len(names), name)
            with Project.open(name) as copy:
                project.apply(MergeCopy(copy, Path(name).stem, report=report))
        return report

    def tell(report: MergeReport) -> None:
        workspace.refresh()
        said = tr(
            "Merged. Documents with new work: {updated}. New documents: {added}.",
            updated=len({document for document, _ in report.updated}),
            added=len(report.added),
        )
        plain.tell_notices(workspace.window, report.warnings, said)

    if names:
        Task(workspace.window, in_project(workspace.project, merge), tell, title=tr("Merging…"))


def show_agreement(workspace: Workspace) -> None:
    from edt_engine.project.team import agreement_in
    from edt_gui.dialogs.agreement import AgreementDialog

    Task(
        workspace.window,
        in_project(workspace.project, lambda project, _: agreement_in(project)),
        lambda found: plain.show_dialog(AgreementDialog(workspace.window, found)),
        title=tr("Measuring agreement…"),
    )


def adjudicate(workspace: Workspace, document: str) -> None:
    """Go on as GOLD, take what all agree on, and show the differences."""
    from edt_engine.project.team import TakeUnanimous, overview

    window, project = workspace.bench.main_window, workspace.project
    shares = overview(project)[document]
    done = [name for name, share in shares.items() if share.finished and name != GOLD]
    if len(done) < 2 or not project.owners(document).keys() >= set(done):
        workspace.say(tr("Two annotators must finish this document first."), refusal=True)
        return

    def begin() -> None:
        if (project.annotator == GOLD or window.open_project(project.address, GOLD)) and window.bench:
            gold = window.bench.workspace
            gold.go_to(document)
            if not gold.open_sheet.decisions:
                gold.apply(TakeUnanimous(document, [gold.project.document(document, name) for name in done]))
            gold.show_panel("comparison")
            gold.focus_text()
            gold.say(tr("What all agree on is taken. Settle each difference, then finish the document."))

    # The workspace that asked is about to be closed, so its own call ends first.
    QTimer.singleShot(0, window, begin)


ACTIONS = [
    Action("work-as", later("Work as…"), Menu.TEAM, _work_as),
    Action(
        "assign",
        later("Assign the selected documents…"),
        Menu.TEAM,
        lambda workspace: assign(workspace, workspace.bench.documents.chosen() or [workspace.open_sheet.id]),
        has_document,
    ),
    Action("merge", later("Merge a copy…"), Menu.TEAM, merge_copies),
    Action("agreement", later("Agreement…"), Menu.TEAM, show_agreement, group="judge"),
    Action(
        "adjudicate",
        later("Adjudicate this document"),
        Menu.TEAM,
        lambda workspace: adjudicate(workspace, workspace.open_sheet.id),
        has_document,
        group="judge",
    ),
]
