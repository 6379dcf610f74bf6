"""The main window: a welcome page, or the bench of one project."""

from pathlib import Path

from PySide6.QtCore import QByteArray, QLibraryInfo, QLocale, QSize, Qt, QTimer, QTranslator
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QIcon, QResizeEvent
from PySide6.QtWidgets import QApplication, QMainWindow, QToolBar

from edt_engine.errors import EdtError
from edt_engine.project import GOLD
from edt_engine.project.safety import is_url
from edt_engine.shipped import resource
from edt_gui import opening, plain, translation
from edt_gui.actions.commands import Commands
from edt_gui.actions.exchange import take_in
from edt_gui.bench import Bench
from edt_gui.dialogs.chooser import Chooser
from edt_gui.panels.status import Status
from edt_gui.panels.welcome import WelcomePage
from edt_gui.preferences import Preferences
from edt_gui.sample import sample_project
from edt_gui.theme import apply_theme
from edt_gui.translation import error_text, tr

USUAL_SIZE = QSize(1400, 860)
_RECENT = 8
_REMEMBER_MS = 30_000  # so that even a power cut loses little of where the user was


class MainWindow(QMainWindow):
    def __init__(self, annotator: str | None = None) -> None:
        super().__init__()
        self.preferences = Preferences()
        self.bench: Bench | None = None
        self.status: Status | None = None
        self._annotator = annotator
        self._qt_wording = QTranslator(self)
        self._apply_language()
        self._apply_theme()
        self.setWindowIcon(QIcon(str(resource("icons", "edt.svg"))))
        self.setAcceptDrops(True)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)
        self.toolbar = QToolBar(self, movable=False, iconSize=QSize(16, 16))
        self.toolbar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextOnly)
        self.addToolBar(self.toolbar)
        self.statusBar().setSizeGripEnabled(False)
        if not self.restoreGeometry(QByteArray.fromBase64(self.preferences.get("geometry", "").encode())):
            self.resize(USUAL_SIZE.boundedTo(self.screen().availableSize() * 0.95))
        self.commands = Commands(self, None)
        self._show_welcome()
        QApplication.styleHints().colorSchemeChanged.connect(self._apply_theme)
        clock = QTimer(self, interval=_REMEMBER_MS)
        clock.timeout.connect(self._remember)
        clock.start()

    def recent_projects(self) -> list[str]:
        names: list[object] = self.preferences.get("recent", [])
        return [name for name in names if isinstance(name, str) and (is_url(name) or Path(name).is_file())]

    def open_project(self, location: str, annotator: str | None = None) -> bool:
        """If it cannot be opened, the user is told why and what was open stays open."""
        project = opening.try_to_open(self, location, annotator or self._annotator)
        if project is None:
            return False
        self._annotator = None  # the name on the command line is for the first project only
        self._clear()
        self.bench = bench = Bench(self, project)
        self.commands = bench.commands
        self.status = Status(bench.workspace, self.commands)
        self.statusBar().addWidget(self.status, 1)
        self.setCentralWidget(bench)
        for part in (self.toolbar, self.statusBar(), bench):
            part.show()
        bench.workspace.document_changed.connect(self._show_title)
        bench.workspace.changed.connect(self._show_title)
        if layout := self.layout():
            layout.activate()
        bench.resume()
        self._show_title()
        others = [name for name in self.recent_projects() if name != project.location]
        self.preferences.set("recent", [project.location, *others][:_RECENT])
        self.preferences.set("last", project.location)
        bench.safekeeper.warn_of_place()
        if self.commands.keymap_error:
            problem = error_text(self.commands.keymap_error)
            plain.warn(self, tr("Your own keys are not in use. {problem}", problem=problem))
        return True

    def open_sample(self) -> None:
        try:
            self.open_project(str(sample_project()))
        except EdtError as error:
            plain.warn(self, error_text(error))

    def close_project(self) -> None:
        self._clear()
        self.preferences.set("last", "")
        self.commands = Commands(self, None)
        self._show_welcome()

    def prefer(self, name: str, value: str) -> None:
        """Change the theme or the language, at once."""
        self.preferences.set(name, value)
        if name == "theme":
            self._apply_theme()
            return
        self._apply_language()
        if self.bench is None:
            self.close_project()
        else:
            project = self.bench.workspace.project
            self.open_project(project.address, project.annotator)

    def _apply_theme(self) -> None:
        apply_theme(self, self.preferences.get("theme", "system"))

    def _apply_language(self) -> None:
        code = self.preferences.get("language", "system")
        if code == "system":
            code = next(iter(QLocale().uiLanguages()), "en")[:2]
        translation.set_language(code)
        QApplication.removeTranslator(self._qt_wording)
        folder = QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath)
        if translation.language() == "zh" and self._qt_wording.load("qtbase_zh_CN", folder):
            QApplication.installTranslator(self._qt_wording)

    def _show_welcome(self) -> None:
        self.setCentralWidget(WelcomePage(self))
        self.toolbar.hide()
        self.statusBar().hide()
        self._show_title()

    def _show_title(self) -> None:
        parts = [tr("EDT Workbench")]
        if self.bench is not None:
            workspace = self.bench.workspace
            parts[:0] = [workspace.sheet.id if workspace.sheet else "", Path(workspace.project.location).stem]
            name = workspace.project.annotator
            if name != workspace.project.settings.default_annotator:
                parts.insert(2, tr("adjudicating") if name == GOLD else name)
        # Qt takes [*] in a title for the place of a mark, unless it is doubled.
        self.setWindowTitle(" – ".join(filter(None, parts)).replace("[*]", "[*][*]"))

    def _remember(self) -> None:
        if self.bench is not None:
            self.bench.remember()

    def _clear(self) -> None:
        for chooser in self.findChildren(Chooser):
            chooser.dismiss()
        if self.bench is not None:
            self.bench.shut()
        if self.status is not None:
            self.statusBar().removeWidget(self.status)
        self.commands.clear()
        for old in filter(None, (self.takeCentralWidget(), self.status, self.commands)):
            old.deleteLater()
        self.bench = self.status = None

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.commands.fit_toolbar()

    def closeEvent(self, event: QCloseEvent) -> None:
        QApplication.removeTranslator(self._qt_wording)
        if self.centralWidget() is not None:
            self.preferences.set("geometry", bytes(self.saveGeometry().toBase64().data()).decode())
            self._clear()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if event.mimeData().hasUrls() or event.mimeData().hasText():
            # Never a move, after which the other program would delete the original.
            event.setDropAction(Qt.DropAction.CopyAction)
            event.accept()

    def dropEvent(self, event: QDropEvent) -> None:
        event.setDropAction(Qt.DropAction.CopyAction)
        event.accept()
        paths = [url.toLocalFile() for url in event.mimeData().urls()]
        if len(paths) == 1 and paths[0].lower().endswith(".edt"):
            self.open_project(paths[0])
        elif self.bench is not None:
            take_in(self.bench.workspace, event.mimeData())
        else:
            plain.tell(self, tr("Make or open a project first. Then drop the documents on it."))
