"""Chooses who is to annotate some documents."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QLineEdit, QListWidget, QListWidgetItem, QVBoxLayout

from edt_engine.project.edits import Batch
from edt_engine.project.team import AssignDocuments, overview
from edt_gui import plain
from edt_gui.controls import Buttons
from edt_gui.translation import tr
from edt_gui.workspace import Workspace

State = Qt.CheckState


class AssignDialog(QDialog):
    def __init__(self, workspace: Workspace, documents: list[str], people: list[str]) -> None:
        super().__init__(workspace.window)
        self._workspace, self._documents = workspace, documents
        self.setWindowTitle(tr("Assign documents"))
        shares = overview(workspace.project)
        self.people = QListWidget()
        self.people.setAccessibleName(tr("Annotators"))
        self._before = {}
        for name in people:
            given = {name in shares[id] and shares[id][name].assigned for id in documents}
            state = (
                State.PartiallyChecked if len(given) > 1 else State.Checked if any(given) else State.Unchecked
            )
            self._before[name] = state
            QListWidgetItem(name, self.people).setCheckState(state)
        self.newcomers = QLineEdit(placeholderText=tr("More names, with commas between them"))
        self.newcomers.setAccessibleName(tr("More names, with commas between them"))
        layout = QVBoxLayout(self)
        layout.addWidget(
            plain.label(
                tr("Who annotates this document?|Who annotates these {n} documents?", n=len(documents))
            )
        )
        layout.addWidget(self.people)
        layout.addWidget(self.newcomers)
        layout.addWidget(plain.label(tr("Two or more annotate blind until they finish."), "muted", wrap=True))
        layout.addWidget(Buttons(self, tr("Assign")))
        self.newcomers.setFocus()

    def accept(self) -> None:
        items = (self.people.item(row) for row in range(self.people.count()))
        changed = {
            item.text(): item.checkState() for item in items if item.checkState() != self._before[item.text()]
        }
        typed = self.newcomers.text().replace("，", ",").replace("、", ",").split(",")
        changed |= {name.strip(): State.Checked for name in typed if name.strip()}
        steps = [
            AssignDocuments(self._documents, names, state is State.Checked)
            for state in (State.Unchecked, State.Checked)
            if (names := [name for name, new in changed.items() if new is state])
        ]
        if steps:
            self._workspace.apply(steps[0] if len(steps) == 1 else Batch(steps))
        super().accept()
