"""Shows what files hold before they are imported, and asks what only the user can know."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import (
    QDialog,
    QFormLayout,
    QHBoxLayout,
    QLineEdit,
    QRadioButton,
    QTabWidget,
    QVBoxLayout,
)

from edt_engine.document import Document
from edt_engine.formats import ENCODINGS, FORMATS
from edt_engine.project.import_preview import ImportPreview, ReadOptions, preview_import
from edt_engine.project.importing import DEFAULT_SYSTEM, ImportDocuments
from edt_engine.project.scheme_draft import FACETS, map_of
from edt_gui import plain
from edt_gui.controls import Buttons, Choice, row
from edt_gui.dialogs.import_views import DocumentPreview, ReportTable
from edt_gui.dialogs.label_maps import LabelMaps
from edt_gui.row_table import Column, RowModel, RowTable
from edt_gui.tasks import LatestTask
from edt_gui.translation import text_languages, tr
from edt_gui.workspace import Workspace


class ImportDialog(QDialog):
    def __init__(
        self,
        workspace: Workspace,
        paths: Sequence[Path],
        preview: ImportPreview,
        then: Callable[[ImportDocuments], object],
    ) -> None:
        super().__init__(workspace.window)
        self._project = workspace.project
        self._paths = paths
        self._then = then
        self._preview = preview
        self._usual_language = workspace.project.language
        self._task = LatestTask(self)
        self.setWindowTitle(tr("Import"))
        self.resize(1040, 620)

        readable = [(tr(format.title), name) for name, format in FORMATS.items() if format.can_read]
        self.format = Choice(tr("Format"), [(tr("Detect"), None), *readable], width=22)
        encodings = [(tr(title), name) for name, title in ENCODINGS.items()]
        self.encoding = Choice(tr("Encoding"), [(tr("Detect"), None), *encodings], width=22)
        self.language = Choice(tr("Language"), [(tr("Detect"), None), *text_languages()], width=22)
        self.column = QLineEdit(placeholderText=tr("Its heading, letter or number"))
        self.system = QRadioButton(tr("A system's output, to review"))
        self.system.setChecked(True)
        self.gold = QRadioButton(tr("Gold: reviewed already"))
        self.owner = QLineEdit()
        self._owner_title = plain.label()
        self._owner_title.setBuddy(self.owner)
        columns: list[Column[Document]] = [
            Column(tr("Document"), lambda document: document.id),
            Column(tr("Characters"), lambda document: f"{len(document.text):,}", 11),
            Column(tr("Mentions"), lambda document: f"{len(document.mentions or ()):,}", 10),
        ]
        self.documents = RowTable(tr("Documents"), RowModel(columns))
        self.text = DocumentPreview()
        self.labels = LabelMaps(tr("Add to the scheme"))
        self.report = ReportTable()
        self.tabs = QTabWidget()
        self.tabs.addTab(self.labels, "")
        self.tabs.addTab(self.report, "")
        self.status = plain.label("", "muted", wrap=True)
        self.buttons = Buttons(self, tr("Import"))
        self._lay_out()

        self._typing = QTimer(self, singleShot=True, interval=400)
        self._typing.timeout.connect(self._read)
        self.column.textEdited.connect(self._wait_for_column)
        for choice in (self.format, self.encoding, self.language):
            choice.activated.connect(self._read)
        self.gold.toggled.connect(self._name_owner)
        self.documents.visited.connect(self._show_document)
        self.labels.changed.connect(self._show_document)
        self._name_owner()
        self._show(preview)

    def _lay_out(self) -> None:
        self._form = form = QFormLayout()
        form.addRow(tr("Format"), self.format)
        form.addRow(tr("Encoding"), self.encoding)
        form.addRow(tr("Language"), self.language)
        form.addRow(tr("Text column"), self.column)
        form.addRow(tr("Annotations"), self.system)
        form.addRow("", self.gold)
        form.addRow(self._owner_title, self.owner)
        left, right, body = QVBoxLayout(), QVBoxLayout(), QHBoxLayout()
        left.addLayout(form)
        left.addWidget(self.documents)
        right.addWidget(self.text, 3)
        right.addWidget(self.tabs, 2)
        body.addLayout(left, 1)
        body.addLayout(right, 2)
        layout = QVBoxLayout(self)
        layout.addLayout(body, 1)
        bottom = row(self.status, self.buttons)
        bottom.setStretch(0, 1)
        layout.addLayout(bottom)

    def accept(self) -> None:
        owner = " ".join(self.owner.text().split()) or None
        maps = (self.labels.overruled(facet) for facet in FACETS)
        edit = ImportDocuments(self._preview.documents, self.gold.isChecked(), owner, next(maps), next(maps))
        super().accept()
        self._then(edit)

    def hideEvent(self, event: QHideEvent) -> None:
        self._typing.stop()
        self._task.cancel()

    def _wait_for_column(self) -> None:
        self.buttons.go.setEnabled(False)
        self._typing.start()

    def _read(self) -> None:
        column = self.column.text().strip() or None
        chosen = (self.format.value, self.encoding.value, self.language.value, column)
        options = ReadOptions(*chosen, usual_language=self._usual_language)
        paths = self._paths
        self.buttons.go.setEnabled(False)
        self.status.setText(tr("Reading…"))
        self._task.run(lambda progress: preview_import(paths, options, progress), self._show)

    def _show(self, preview: ImportPreview) -> None:
        self._preview, scheme, report = preview, self._project.scheme, preview.report
        formats, encodings = (
            {getattr(f, key) for f in report.files} - {None} for key in ("format", "encoding")
        )
        _name_detected(self.format, [tr(FORMATS[name].title) for name in formats])
        _name_detected(self.encoding, [tr(ENCODINGS.get(name, name)) for name in encodings])
        tabular = formats & {"csv", "xlsx"} or self.column.text() or preview.error or report.failed
        self._form.setRowVisible(self.column, bool(tabular))
        for widget in (self.system, self.gold, self.owner):
            self._form.setRowVisible(widget, preview.annotated)

        foreign = {facet: preview.foreign_labels(scheme, facet) for facet in FACETS}
        self.labels.show_maps(scheme, foreign, preview.labels)
        self.report.show_preview(preview)
        unknown = sum(map(len, foreign.values()))
        self.tabs.setTabText(0, tr("Foreign labels ({n})", n=unknown))
        self.tabs.setTabText(1, tr("Report ({n})", n=max(len(report.notes) + len(report.files), 1)))
        self.tabs.setTabVisible(0, bool(unknown))
        self.tabs.setCurrentIndex(0 if unknown and not report.failed else 1)

        chosen = self.documents.row
        self.documents.rows.reset(preview.documents)
        self.documents.point_at(chosen)
        self._show_document()
        count = len(preview.documents)
        self.buttons.go.setText(tr("Import {n} document|Import {n} documents", n=count))
        self.buttons.go.setEnabled(bool(count))
        failed = len(report.failed)
        left_out = tr(
            "{n} file cannot be read, and is left out.|{n} files cannot be read, and are left out.", n=failed
        )
        self.status.setText(tr("Nothing can be imported.") if not count else left_out if failed else "")

    def _show_document(self) -> None:
        scheme, document = self._project.scheme, self.documents.current
        if document is None:
            self.text.setPlainText(tr(self._preview.error.message) if self._preview.error else "")
            return
        types, levels = ({**map_of(scheme, facet), **self.labels.overruled(facet)} for facet in FACETS)
        scheme = replace(scheme, type_map=types, level_map=levels)
        self.text.show_document(scheme.map_document(document), scheme)

    def _name_owner(self) -> None:
        gold = self.gold.isChecked()
        self._owner_title.setText(tr("Annotator") if gold else tr("System"))
        self.owner.setPlaceholderText(self._project.annotator if gold else DEFAULT_SYSTEM)


def _name_detected(choice: Choice, found: list[str]) -> None:
    if choice.value is None:
        detected = tr("Detected: {name}", name=", ".join(sorted(found)))
        choice.setItemText(0, detected if found else tr("Detect"))
