"""Asks where a new project goes, its language and its labels."""

from itertools import count
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QStandardPaths
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QFileDialog,
    QFormLayout,
    QHBoxLayout,
    QLineEdit,
)

from edt_engine.document import load_scheme, scheme_names
from edt_engine.errors import EdtError
from edt_engine.project import Project, edits
from edt_gui import plain
from edt_gui.controls import Buttons, button
from edt_gui.translation import error_text, text_languages, tr

if TYPE_CHECKING:
    from edt_gui.window import MainWindow

_SUFFIX = ".edt"


class NewProjectDialog(QDialog):
    def __init__(self, window: "MainWindow") -> None:
        super().__init__(window)
        self._window = window
        self.setWindowTitle(tr("New project"))
        self.setMinimumWidth(540)
        documents = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
        folders = (Path(name) for name in (window.preferences.get("folder", ""), documents) if name)
        self._folder = next((folder for folder in folders if folder.is_dir()), Path.home())
        proposals = (self._folder / f"{tr('project')}-{number}{_SUFFIX}" for number in count(1))
        self.path = QLineEdit(str(next(path for path in proposals if not path.exists())))
        self.path.setAccessibleName(tr("File"))
        browse = button(tr("Browse…"), self._browse)
        self.language = QComboBox()
        for name, code in text_languages():
            self.language.addItem(name, code)
        self.scheme = QComboBox()
        self.scheme.addItem(tr("The labels of the starter model"), None)
        for name in scheme_names():
            scheme = load_scheme(name)
            self.scheme.addItem(
                f"{tr(scheme.name)}   {plain.one_line(' '.join(scheme.type_names), 40)}", name
            )
        self.suggestions = QCheckBox(tr("Show the engine's suggestions"))
        self.suggestions.setChecked(True)
        self.problem = plain.label(role="bad", wrap=True)
        buttons = Buttons(self, tr("Create"))

        place = QHBoxLayout()
        place.addWidget(self.path, 1)
        place.addWidget(browse)
        form = QFormLayout(self)
        form.addRow(tr("File"), place)
        form.addRow(tr("Language"), self.language)
        form.addRow(tr("Labels"), self.scheme)
        form.addRow("", self.suggestions)
        form.addRow(self.problem)
        form.addRow(buttons)

    def accept(self) -> None:
        name = self.path.text().strip().strip('"')
        if not name:
            self.problem.setText(tr("Give the project a file name."))
            return
        path = self._folder / Path(name if name.lower().endswith(_SUFFIX) else name + _SUFFIX).expanduser()
        try:
            with Project.create(
                path, language=self.language.currentData(), scheme=self.scheme.currentData()
            ) as new:
                if not self.suggestions.isChecked():
                    new.apply(edits.ShowSuggestions(False))
        except EdtError as error:
            self.problem.setText(error_text(error))
            return
        super().accept()
        self._window.preferences.set("folder", str(path.parent))
        self._window.open_project(str(path))

    def _browse(self) -> None:
        kinds = f"{tr('Projects')} (*{_SUFFIX})"
        options = QFileDialog.Option.DontConfirmOverwrite  # an existing file is refused, never replaced
        name, _ = QFileDialog.getSaveFileName(
            self, tr("New project"), self.path.text(), kinds, options=options
        )
        if name:
            self.path.setText(name)
