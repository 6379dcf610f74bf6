"""The tabs under the text. A panel is built when it is first shown."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QSplitter, QStackedWidget, QTabBar, QVBoxLayout, QWidget

from edt_gui.features import PANELS
from edt_gui.translation import tr
from edt_gui.workspace import Workspace

_USUAL_HEIGHT = 150
_SPARE = 8  # a panel grows a little once it is styled and filled


class PanelTabs(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._built: dict[str, QWidget] = {}
        self._stack = QStackedWidget()
        self.bar = QTabBar(expanding=False, drawBase=False)
        self.bar.setAccessibleName(tr("Panels"))
        self.bar.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        for panel in PANELS:
            self.bar.addTab(tr(panel.title))
        self.setFocusProxy(self.bar)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(4, 0, 4, 0)
        layout.setSpacing(0)
        layout.addWidget(self.bar)
        layout.addWidget(self._stack, 1)
        self.bar.currentChanged.connect(self._show)
        self.bar.tabBarClicked.connect(self._show)

    @property
    def current(self) -> str:
        return PANELS[self.bar.currentIndex()].id

    @property
    def folded(self) -> bool:
        return self._stack.isHidden()

    def show_panel(self, id: str) -> QWidget:
        number = [panel.id for panel in PANELS].index(id)
        self.bar.setCurrentIndex(number)
        self._show(number)
        return self._built[id]

    def toggle(self) -> None:
        """Folded, only the tabs are left."""
        if self.folded:
            self.show_panel(self.current)
        else:
            self._stack.hide()
            self._set_height(self.bar.sizeHint().height())

    def minimumSizeHint(self) -> QSize:
        # A wide panel must not make the window too large for a small screen.
        return QSize(200, self.bar.sizeHint().height())

    def _show(self, number: int) -> None:
        if number < 0:
            return
        panel = PANELS[number]
        if panel.id not in self._built:
            self._built[panel.id] = panel.build(self._workspace)
            self._stack.addWidget(self._built[panel.id])
        self._stack.setCurrentWidget(self._built[panel.id])
        self._stack.show()
        needed = self._built[panel.id].minimumSizeHint().height() + self.bar.sizeHint().height() + _SPARE
        wanted = min(max(needed, _USUAL_HEIGHT), self.window().height() * 2 // 5)
        if self.height() < wanted:
            self._set_height(wanted)

    def _set_height(self, height: int) -> None:
        splitter = self.parentWidget()
        if isinstance(splitter, QSplitter) and self.isVisible():
            splitter.setSizes([sum(splitter.sizes()) - height, height])
