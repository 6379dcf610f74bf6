"""Chooses a backup to make a new project from."""

from PySide6.QtWidgets import QDialog, QVBoxLayout

from edt_engine.project import safety
from edt_gui import opening, plain
from edt_gui.controls import Buttons
from edt_gui.row_table import Column, RowModel, RowTable
from edt_gui.translation import tr
from edt_gui.workspace import Workspace


class BackupsDialog(QDialog):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace.window)
        self._workspace = workspace
        self.setWindowTitle(tr("Restore a backup"))
        backups = safety.list_backups(workspace.project.location)
        columns: list[Column[safety.Backup]] = [
            Column(tr("Made"), lambda backup: f"{backup.time:%Y-%m-%d %H:%M:%S}", 22),
            Column("", lambda backup: tr("before an upgrade") if backup.label else ""),
        ]
        self.table = RowTable(tr("Backups"), RowModel(columns))
        self.table.rows.reset(backups)
        self.table.point_at(0)
        self.table.entered.connect(self.accept)
        buttons = Buttons(self, tr("Restore"))
        buttons.go.setEnabled(bool(backups))
        note = tr("The backup is opened as a new project. This one stays as it is.")
        layout = QVBoxLayout(self)
        layout.addWidget(plain.label(note if backups else tr("This project has no backups yet."), wrap=True))
        layout.addWidget(self.table)
        layout.addWidget(buttons)
        self.resize(460, 340)

    def accept(self) -> None:
        backup, workspace = self.table.current, self._workspace
        super().accept()
        if backup is not None:
            opening.restore(workspace.bench.main_window, workspace.project.location, backup.path)
