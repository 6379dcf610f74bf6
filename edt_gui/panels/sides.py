"""The two choices of what to compare, and the documents that they stand for."""

from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QFileDialog, QWidget

from edt_engine.document import Document
from edt_engine.errors import EdtError
from edt_engine.progress import Progress
from edt_engine.project import GOLD, Outcome, Project, SetKind, Sheet
from edt_engine.project.comparison import Side
from edt_engine.project.versions import EngineVersion, FileVersion, OwnerVersion, Version, annotated_afresh
from edt_gui.controls import Choice
from edt_gui.tasks import LatestTask, Task, in_project
from edt_gui.translation import error_text, tr
from edt_gui.workspace import Workspace

_ANOTHER_FILE = "another file"


def owner_title(name: str, kind: SetKind, annotator: str) -> str:
    if name == annotator:
        return tr("Mine ({name})", name=name)
    return tr("System: {name}", name=name) if kind == SetKind.SYSTEM else tr("Annotator: {name}", name=name)


class Sides(QObject):
    changed = Signal()

    def __init__(self, panel: QWidget, workspace: Workspace) -> None:
        super().__init__(panel)
        self._panel = panel
        self._workspace = workspace
        self._own = OwnerVersion(workspace.project.annotator)
        self._files: list[FileVersion] = []
        self._picked: dict[Side, Version] = {}  # by the user; the rest follows the document
        self._fetched: dict[Version, Document | str] = {}  # or why there is none
        self._task = LatestTask(panel)
        self._seen_by_engine = False
        self.choices = Choice(tr("Left side, the reference"), width=13), Choice(tr("Right side"), width=13)
        self.choices[0].activated.connect(self._pick_first)
        self.choices[1].activated.connect(self._pick_second)
        workspace.document_changed.connect(self._forget)
        workspace.changed.connect(self._follow)

    @property
    def versions(self) -> tuple[Version, Version]:
        return self.choices[0].value, self.choices[1].value

    @property
    def has_own(self) -> bool:
        return self._own in self.versions

    def name(self, side: Side) -> str:
        return self.choices[side].currentText()

    def pick(self, side: Side, version: Version) -> None:
        if isinstance(version, FileVersion) and version not in self._files:
            self._files.append(version)
        self._picked[side] = version
        self._fetched.pop(version, None)
        self.changed.emit()

    def swap(self) -> None:
        self._picked = dict(zip(Side, reversed(self.versions), strict=True))
        self.changed.emit()

    def documents(self) -> tuple[tuple[Document, Document] | None, str]:
        """Both sides of the open document, or else why they are not there."""
        sheet = self._workspace.sheet
        self._offer(sheet)
        if sheet is None:
            return None, tr("Open a document to compare.")
        first, second = (self._fetch(sheet, side) for side in Side)
        if isinstance(first, str):
            return None, first
        return (None, second) if isinstance(second, str) else ((first, second), "")

    def caveat(self) -> str:
        """What makes the scores look better than they are."""
        sheet = self._workspace.sheet
        if EngineVersion() in self.versions and self._seen_by_engine:
            return tr("The engine has learned from this text.")
        return tr("Open suggestions count too.") if self.has_own and sheet and not sheet.finished else ""

    def _offer(self, sheet: Sheet | None) -> None:
        project = self._workspace.project
        owners = {project.annotator: SetKind.ANNOTATOR} | project.owners()
        options: list[tuple[str, object]] = [
            (owner_title(name, kind, project.annotator), OwnerVersion(name)) for name, kind in owners.items()
        ]
        options.append((tr("The engine"), EngineVersion()))
        options += [(tr("File: {name}", name=file.name), file) for file in self._files]
        options.append((tr("A file…"), _ANOTHER_FILE))
        here = project.owners(sheet.id) if sheet else {}
        others = sorted(
            here.keys() - {project.annotator}, key=lambda name: (here[name] != SetKind.SYSTEM, name)
        )
        people = [name for name in others if here[name] == SetKind.ANNOTATOR]
        likely: list[Version] = [self._own, OwnerVersion(others[0]) if others else EngineVersion()]
        if project.annotator == GOLD and len(people) > 1:
            likely = [OwnerVersion(name) for name in people]
        for side, choice in zip(Side, self.choices, strict=True):
            choice.offer(options)
            choice.choose(likely[side])
            choice.choose(self._picked.get(side, likely[side]))

    def _fetch(self, sheet: Sheet, side: Side) -> Document | str:
        version = self.versions[side]
        if version == self._own:
            return sheet.document(words=False)  # which are not compared, and take longest to list
        if version not in self._fetched:
            try:
                if isinstance(version, EngineVersion):
                    self._fetched[version] = self._ask_engine(sheet)
                else:
                    absent = tr("{name} has no annotations of this document.", name=self.name(side))
                    self._fetched[version] = version.of(self._workspace.project, sheet) or absent
            except EdtError as error:
                self._fetched[version] = error_text(error)
        return self._fetched[version]

    def _ask_engine(self, sheet: Sheet) -> str:
        language, id, text = sheet.language, sheet.id, sheet.text

        def work(project: Project, _: Progress) -> tuple[Document, bool] | None:
            model = project.learner.model_for(language)
            if model is None:
                return None
            return annotated_afresh(model, project.scheme, id, text), model.has_seen(text)

        self._task.run(in_project(self._workspace.project, work), self._annotated)
        return tr("The engine is reading the text…")

    def _annotated(self, result: tuple[Document, bool] | None) -> None:
        no_model = tr("The project has no model yet. Correct something and retrain first.")
        self._fetched[EngineVersion()], self._seen_by_engine = result or (no_model, False)
        self.changed.emit()

    def _follow(self, outcome: Outcome) -> None:
        """The engine's side stays while it learns from the sides that are taken, until it is picked again."""
        if outcome.title and not outcome.entities:
            self._forget()
        elif outcome.listing and (sheet := self._workspace.sheet):
            self._fetched = {
                version: found
                for version, found in self._fetched.items()
                if not isinstance(version, OwnerVersion)
                and (self._task.busy if isinstance(found, str) else found.text == sheet.text)
            }

    def _forget(self) -> None:
        self._fetched = {}
        self._task.cancel()

    def _pick_first(self) -> None:
        self._picked_in(Side.FIRST)

    def _pick_second(self) -> None:
        self._picked_in(Side.SECOND)

    def _picked_in(self, side: Side) -> None:
        value = self.choices[side].value
        if value != _ANOTHER_FILE:
            self.pick(side, value)
            return
        self.changed.emit()  # back to what was chosen, until the file is read
        folder = self._workspace.preferences.get("folder", "")
        names, _ = QFileDialog.getOpenFileNames(self._panel, tr("Compare with files"), folder)
        if names:
            paths = [Path(name) for name in names]
            Task(
                self._panel,
                lambda _: FileVersion.read(paths),
                lambda f: self.pick(side, f),
                title=tr("Reading…"),
            )
