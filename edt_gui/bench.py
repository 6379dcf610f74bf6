"""The window's content while a project is open: documents, text, entities and the tabs below."""

from typing import TYPE_CHECKING, Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QGridLayout, QSplitter, QWidget

from edt_engine.project import Project
from edt_gui import plain
from edt_gui.actions.commands import Commands
from edt_gui.features import PANELS
from edt_gui.panels.documents import DocumentsPanel
from edt_gui.panels.entities import EntitiesPanel
from edt_gui.panels.tabs import PanelTabs
from edt_gui.panels.tour import Tour
from edt_gui.safekeeping import Safekeeper
from edt_gui.tasks import Task
from edt_gui.textview.view import TextView
from edt_gui.textview.viewport import Place
from edt_gui.translation import tr
from edt_gui.workspace import Mode, Workspace

if TYPE_CHECKING:
    from edt_gui.window import MainWindow

_REMEMBERED_PROJECTS = 30


class Bench(QWidget):
    def __init__(self, window: "MainWindow", project: Project) -> None:
        super().__init__()
        self.main_window = window
        self.workspace = workspace = Workspace(project, window.preferences, self)
        self.text = TextView(workspace)
        self.documents: DocumentsPanel = DocumentsPanel(workspace)
        self.entities: EntitiesPanel = EntitiesPanel(workspace)
        self.tabs = PanelTabs(workspace)
        self.tour = Tour(workspace)
        self.commands = Commands(window, workspace)
        self.safekeeper = Safekeeper(workspace)
        self._holding = plain.label(role="banner", wrap=True)
        self._holding.hide()

        page = QWidget()
        page.setObjectName("page")
        grid = QGridLayout(page)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setSpacing(0)
        grid.addWidget(self.tour, 0, 0, 1, 3)
        for column, widget in enumerate((self.text, self.text.strip, self.text.scroll_bar)):
            grid.addWidget(widget, 1, column)
        grid.addWidget(self._holding, 2, 0, 1, 3)
        grid.setRowStretch(1, 1)
        middle = _splitter(Qt.Orientation.Vertical, [page, self.tabs], 0)
        whole = _splitter(Qt.Orientation.Horizontal, [self.documents, middle, self.entities], 1)
        self._splitters: dict[str, tuple[QSplitter, list[int]]] = {
            "columns": (whole, [210, 860, 290]),
            "rows": (middle, [520, 150]),
            "lists": (self.entities, [400, 270]),
        }
        layout = QGridLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(whole)

        for widget in (self.text, self.entities.list, self.entities.chain):
            widget.installEventFilter(self.commands)
        self.text.menu_wanted.connect(self.commands.show_menu)
        workspace.look_changed.connect(self._show_held)
        workspace.selection_changed.connect(self._show_held)

    def point_at(self, entity: str | None) -> None:
        """Stress the entity that a link would go to."""
        self.text.point_at(entity)
        self.entities.point_at(entity)

    def focus_next_area(self) -> None:
        areas: list[QWidget] = [self.text, self.entities.list, self.entities.chain, self.tabs, self.documents]
        focus = QApplication.focusWidget()
        here = next((n for n, area in enumerate(areas) if focus and area.isAncestorOf(focus)), -1)
        areas[(here + 1) % len(areas)].setFocus()

    def resume(self) -> None:
        """Go to where the user stopped in this project, or else to its first unfinished document."""
        workspace, preferences = self.workspace, self.workspace.preferences
        for name, (splitter, usual) in self._splitters.items():
            sizes = preferences.get(name, usual)
            splitter.setSizes(sizes if all(isinstance(size, int) for size in sizes) else usual)
        places: dict[str, Any] = preferences.get("places", {})
        match places.get(workspace.project.location):
            case [str(document), int(caret), int(top), int(y), str(mode)] if self.documents.has(document):
                workspace.set_mode(Mode(mode) if mode in list(Mode) else Mode.MENTIONS)
                workspace.open_document(document)
                workspace.select_text(caret, reveal=False)
                self.text.move_to(Place(top, y))
            case _:
                workspace.open_document(
                    self.documents.neighbour(1, unfinished=True) or self.documents.neighbour(1)
                )
        self.tabs.show_panel(PANELS[0].id)
        if preferences.get("folded", False):
            self.tabs.toggle()
        self.tour.begin_if_due()
        self.text.setFocus()

    def remember(self) -> None:
        workspace, preferences = self.workspace, self.workspace.preferences
        for name, (splitter, _) in self._splitters.items():
            preferences.set(name, splitter.sizes())
        preferences.set("folded", self.tabs.folded)
        if workspace.sheet is not None:
            places: dict[str, Any] = preferences.get("places", {})
            places.pop(workspace.project.location, None)
            place = [workspace.sheet.id, workspace.selection.caret, *self.text.place, workspace.mode]
            kept = list(places.items())[-_REMEMBERED_PROJECTS:]
            preferences.set("places", dict([*kept, (workspace.project.location, place)]))

    def shut(self) -> None:
        self.remember()
        self.hide()  # panels end their own work when they are hidden
        self.safekeeper.stop()
        for task in self.findChildren(Task):
            task.stop()
        self.workspace.close()

    def _show_held(self) -> None:
        sheet, held = self.workspace.sheet, self.workspace.held
        if sheet is not None and held is not None:
            self._holding.setText(
                tr(
                    "Holding “{words}”. Select a mention anywhere and press {key} to tie them and come back. "
                    "{cancel} lets go.",
                    words=plain.isolated(plain.one_line(sheet.text[held[0] : held[1]], 24)),
                    key=self.commands.key_of("hold"),
                    cancel=self.commands.key_of("deselect"),
                )
            )
        self._holding.setVisible(held is not None)


def _splitter(orientation: Qt.Orientation, parts: list[QWidget], growing: int) -> QSplitter:
    splitter = QSplitter(orientation, handleWidth=1)
    for part in parts:
        splitter.addWidget(part)
    splitter.setStretchFactor(growing, 1)
    splitter.setCollapsible(growing, False)
    return splitter
