"""The dialog around the pages, with the ready schemes and YAML files."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtGui import QAction, QFontDatabase
from PySide6.QtWidgets import (
    QCheckBox,
    QDialog,
    QFileDialog,
    QLineEdit,
    QMenu,
    QPlainTextEdit,
    QPushButton,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from edt_engine.atomic import replacing
from edt_engine.document import Scheme, load_scheme, scheme_names
from edt_engine.errors import EdtError
from edt_engine.project.exporting import proposed_file
from edt_engine.project.scheme_draft import FACETS, Facet, SchemeDraft, map_of, names_of
from edt_gui import plain
from edt_gui.controls import Buttons, button, row
from edt_gui.dialogs.label_maps import LabelMaps
from edt_gui.dialogs.scheme.labels import FateDialog, LabelsPage
from edt_gui.translation import error_text, tr
from edt_gui.workspace import Workspace

_YAML_FILES = "YAML (*.yaml *.yml)"


class MapsPage(QWidget):
    def __init__(self, draft: SchemeDraft) -> None:
        super().__init__()
        self._draft = draft
        self.maps = LabelMaps(tr("Forget this label"))
        note = tr("How the labels of a model or of an imported file are read in this project.")
        adders = (
            button(tr("Map a type…"), partial(self._ask, "type")),
            button(tr("Map a level…"), partial(self._ask, "level")),
        )
        layout = QVBoxLayout(self)
        layout.addWidget(plain.label(note, "muted", wrap=True))
        layout.addWidget(self.maps)
        layout.addLayout(row(*adders, None))

    def load(self) -> None:
        scheme = self._draft.scheme
        self.maps.show_maps(scheme, {facet: map_of(scheme, facet) for facet in FACETS})

    def leave(self) -> bool:
        for facet in FACETS:
            mapping = map_of(self._draft.scheme, facet) | self.maps.overruled(facet)
            self._draft.set_map(facet, {name: to for name, to in mapping.items() if to != name})
        return True

    def _ask(self, facet: Facet, *_: object) -> None:
        plain.ask_text(self, tr("The label as the model or file has it"), "", partial(self._add, facet))

    def _add(self, facet: Facet, name: str) -> None:
        self.leave()
        scheme, name = self._draft.scheme, name.strip()
        own = names_of(scheme, facet)
        if name and name not in own:
            self._draft.set_map(facet, {name: next(iter(own), None), **map_of(scheme, facet)})
            self.load()
            self.maps.choices[facet, name].setFocus()


class YamlPage(QPlainTextEdit):
    complained = Signal(str)

    def __init__(self, draft: SchemeDraft) -> None:
        super().__init__()
        self._draft = draft
        self.setAccessibleName("YAML")
        self.setTabChangesFocus(True)
        self.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))

    def load(self) -> None:
        self.setPlainText(self._draft.scheme.to_yaml())

    def leave(self) -> bool:
        try:
            self._draft.scheme = Scheme.from_yaml(self.toPlainText(), "YAML")
        except EdtError as error:
            self.complained.emit(error_text(error))
            return False
        return True


class SchemeDialog(QDialog):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace.window)
        self._workspace = workspace
        self.draft = draft = SchemeDraft(workspace.project)
        self.setWindowTitle(tr("Scheme"))
        self.resize(780, 540)
        self.name = QLineEdit()
        self.name.setAccessibleName(tr("Name"))
        self.nested = QCheckBox(tr("Suggest mentions inside mentions"))
        self.types, self.levels = LabelsPage(draft, "type"), LabelsPage(draft, "level")
        self.maps, self.yaml = MapsPage(draft), YamlPage(draft)
        self._pages: list[LabelsPage | MapsPage | YamlPage] = [self.types, self.levels, self.maps, self.yaml]
        self._page = self._pages[0]
        self.tabs = QTabWidget()
        for page, title in zip(
            self._pages, (tr("Types"), tr("Levels"), tr("Label maps"), "YAML"), strict=True
        ):
            self.tabs.addTab(page, title)
        self.complaint = plain.label("", "bad", wrap=True)
        self.ready = QPushButton(tr("Ready schemes"))
        self.ready.setAutoDefault(False)
        self.ready.setMenu(QMenu(self))
        for name in scheme_names():
            self.ready.menu().addAction(tr(load_scheme(name).name)).setData(name)
        self.ready.menu().triggered.connect(self._take_ready)

        layout = QVBoxLayout(self)
        layout.addLayout(row(plain.label(tr("Name")), self.name, self.nested))
        layout.addWidget(self.tabs)
        layout.addWidget(self.complaint)
        files = button(tr("Load…"), self.load_file), button(tr("Save as…"), self.save_file)
        layout.addLayout(row(self.ready, *files, None, Buttons(self, tr("Apply"))))
        for complainer in (self.types, self.levels, self.yaml):
            complainer.complained.connect(self.complaint.setText)
        self.tabs.currentChanged.connect(self._turn_page)
        self._load()
        self.types.list.setFocus()

    def accept(self) -> None:
        if not self._commit():
            return
        for facet in FACETS:
            for name in self.draft.orphans(facet):
                plain.show_dialog(FateDialog(self, self.draft, facet, name, self._go_on))
                return
        if deleted := [name for facet in FACETS for name in self.draft.deleted(facet)]:
            question = tr(
                "This deletes every mention labelled {labels}. Undo brings them back.",
                labels=", ".join(deleted),
            )
            plain.confirm(self, question, tr("Delete them"), self._apply)
        else:
            self._apply()

    def _go_on(self) -> None:
        self._load()
        self.accept()

    def _apply(self) -> None:
        try:
            self._workspace.project.apply(self.draft.edit())
        except EdtError as error:
            self.complaint.setText(error_text(error))
        else:
            super().accept()

    def _load(self) -> None:
        self._page.load()
        self.name.setText(self.draft.scheme.name)
        self.nested.setChecked(self.draft.scheme.nested)
        self.complaint.clear()
        # The text of the YAML page says these too.
        for widget in (self.name, self.nested):
            widget.setEnabled(self._page is not self.yaml)

    def _leave(self) -> bool:
        if self._page is not self.yaml:
            name = self.name.text().strip() or self.draft.scheme.name
            self.draft.scheme = replace(self.draft.scheme, name=name, nested=self.nested.isChecked())
        return self._page.leave()

    def _commit(self) -> bool:
        if committed := self._leave():
            self._load()
        return committed

    def _turn_page(self, index: int) -> None:
        if self._pages[index] is self._page:
            return
        if self._leave():
            self._page = self._pages[index]
            self._load()
        else:
            self.tabs.setCurrentWidget(self._page)

    def _take_ready(self, action: QAction) -> None:
        self._take(action.data())

    def _take(self, source: str) -> None:
        try:
            self.draft.start_from(load_scheme(source))
        except EdtError as error:
            self.complaint.setText(error_text(error))
        else:
            self._load()

    def load_file(self) -> None:
        folder = self._workspace.preferences.get("folder", "")
        name, _ = QFileDialog.getOpenFileName(self, tr("Load a scheme"), folder, _YAML_FILES)
        if name:
            self._take(name)

    def save_file(self) -> None:
        if not self._commit():
            return
        proposal = str(proposed_file(self._workspace.project, ".yaml"))
        name, _ = QFileDialog.getSaveFileName(self, tr("Save the scheme"), proposal, _YAML_FILES)
        if name:
            try:
                with replacing(name if name.lower().endswith((".yaml", ".yml")) else f"{name}.yaml") as file:
                    file.write(self.draft.scheme.to_yaml().encode())
            except EdtError as error:
                self.complaint.setText(error_text(error))
