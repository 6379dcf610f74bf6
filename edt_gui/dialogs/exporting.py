"""Chooses what to export and in which format, and shows beforehand what that format cannot hold."""

from pathlib import Path

from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QDialog, QFileDialog, QFormLayout, QVBoxLayout

from edt_engine.errors import EdtError
from edt_engine.formats import FORMATS, Feature, Losses
from edt_engine.project import SetKind
from edt_engine.project.exporting import Export, proposed_file
from edt_gui import plain
from edt_gui.controls import Buttons, Choice
from edt_gui.panels.sides import owner_title
from edt_gui.row_table import Column, RowModel, RowTable
from edt_gui.tasks import LatestTask, Task, in_project
from edt_gui.translation import error_text, tr
from edt_gui.workspace import Workspace


class ExportDialog(QDialog):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace.window)
        self._workspace = workspace
        self._task = LatestTask(self)
        self._documents = 0
        self.setWindowTitle(tr("Export"))
        self.resize(560, 460)
        project = workspace.project
        self.format = Choice(
            tr("Format"), ((tr(f.title), name) for name, f in FORMATS.items() if f.can_write)
        )
        self.format.choose(workspace.preferences.get("export-format", "jsonl"))
        owners = {project.annotator: SetKind.ANNOTATOR} | project.owners()
        titles = [(owner_title(name, kind, project.annotator), name) for name, kind in owners.items()]
        self.owner = Choice(tr("Annotations"), titles, width=24)
        scopes = [
            (tr("All documents"), "all"),
            (tr("Finished documents"), "finished"),
            (tr("This document"), "one"),
        ]
        self.scope = Choice(tr("Documents"), scopes)
        self.status = plain.label("", wrap=True)
        columns: list[Column[tuple[Feature, int]]] = [
            Column(tr("Not kept"), lambda loss: tr(loss[0].value)),
            Column(tr("How many"), lambda loss: f"{loss[1]:,}", 12),
        ]
        self.losses = RowTable(tr("Not kept"), RowModel(columns))
        self.buttons = Buttons(self, tr("Export…"))
        form = QFormLayout()
        for choice in (self.format, self.owner, self.scope):
            form.addRow(choice.accessibleName(), choice)
            choice.activated.connect(self._count)
        layout = QVBoxLayout(self)
        layout.addLayout(form)
        for widget in (self.status, self.losses, self.buttons):
            layout.addWidget(widget)
        self._count()

    @property
    def export(self) -> Export:
        document = self._workspace.open_sheet.id if self.scope.value == "one" else None
        return Export(self.format.value, self.owner.value, self.scope.value == "finished", document)

    def accept(self) -> None:
        export, workspace = self.export, self._workspace
        format = FORMATS[export.format]
        proposal = proposed_file(workspace.project, format.suffixes[0])
        if format.per_document:
            name = QFileDialog.getExistingDirectory(self, tr("Folder for the files"), str(proposal.parent))
        else:
            name, _ = QFileDialog.getSaveFileName(self, tr("Export"), str(proposal), f"*{format.suffixes[0]}")
        if not name:
            return
        workspace.preferences.set("export-format", export.format)
        super().accept()

        def report(losses: Losses) -> None:
            workspace.say(tr("Exported to {path}", path=name))
            if losses.notes:
                plain.tell(workspace.window, "\n".join(map(tr, losses.notes)))

        work = in_project(
            workspace.project, lambda project, progress: export.write(project, Path(name), progress)
        )
        Task(workspace.window, work, report, title=tr("Writing…"))

    def hideEvent(self, event: QHideEvent) -> None:
        self._task.stop()

    def _count(self) -> None:
        project = self._workspace.project
        self._documents = len(self.export.names(project))
        self.losses.rows.reset()
        self.buttons.go.setEnabled(bool(self._documents))
        self.status.setText(tr("Counting what this format cannot hold…"))
        self._task.run(in_project(project, self.export.losses), self._show, failed=self._complain)

    def _show(self, losses: Losses) -> None:
        self.losses.rows.reset(
            [(feature, losses.counts[feature]) for feature in Feature if feature in losses]
        )
        verdict = (
            tr("This format cannot hold the following.") if losses else tr("This format holds all of it.")
        )
        self.status.setText(f"{tr('{n} document.|{n} documents.', n=self._documents)} {verdict}")

    def _complain(self, error: EdtError) -> None:
        self.status.setText(error_text(error))
