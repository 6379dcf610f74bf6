"""Chooses where documents get their suggestions."""

from PySide6.QtWidgets import QCheckBox, QDialog, QVBoxLayout

from edt_engine.project import ENGINE, NOTHING, SYSTEM, WORDS_OF, SetKind
from edt_engine.project.edits import SetSource
from edt_gui import plain
from edt_gui.controls import Buttons, Choice
from edt_gui.translation import tr
from edt_gui.workspace import Workspace


class SourceDialog(QDialog):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace.window)
        self._workspace = workspace
        self.setWindowTitle(tr("Source of suggestions"))
        self.setMinimumWidth(440)
        sheet = workspace.open_sheet
        options = [(tr("The engine"), ENGINE)]
        for name, kind in workspace.project.owners(sheet.id).items():
            if kind == SetKind.SYSTEM:
                options.append((tr("System: {name}", name=name), SYSTEM + name))
                options.append((tr("The engine, with the words of {name}", name=name), WORDS_OF + name))
        self.source = Choice(tr("Source of suggestions"), [*options, (tr("No suggestions"), NOTHING)])
        self.source.choose(sheet.source)
        self.everywhere = QCheckBox(tr("In every unfinished document that has this source"))
        note = tr("Your decisions stay, and so does a system's output. Only the open suggestions change.")
        layout = QVBoxLayout(self)
        for widget in (self.source, self.everywhere, plain.label(note, "muted", wrap=True)):
            layout.addWidget(widget)
        layout.addWidget(Buttons(self, tr("Apply")))

    def accept(self) -> None:
        project, source = self._workspace.project, self.source.value
        documents = [self._workspace.open_sheet.id]
        if self.everywhere.isChecked():
            rows = project.store.documents.listing(source.partition(":")[2])
            having = {row.name for row in rows if row.set_id is not None or source in (ENGINE, NOTHING)}
            documents += [info.id for info in project.listing() if info.id in having and not info.finished]
        super().accept()
        self._workspace.apply(SetSource(list(dict.fromkeys(documents)), source))
