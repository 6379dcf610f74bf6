"""Brings the declared actions to life: as menus, a toolbar, keys and hints."""

from collections.abc import Iterable
from functools import partial
from html import escape
from itertools import chain
from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, QObject, QPoint, QSize, Qt, Signal
from PySide6.QtGui import QAction, QIcon, QKeyEvent, QKeySequence, QPainter, QPixmap
from PySide6.QtWidgets import QMenu, QSizePolicy, QToolBar, QToolButton, QWidget

from edt_engine.document import Label, Scheme
from edt_engine.errors import InputError
from edt_engine.project import Outcome
from edt_gui import features, plain
from edt_gui.actions.action import Action, Menu, WindowAction
from edt_gui.actions.keymap import key_name, meanings, shipped_keymap, with_user_keys
from edt_gui.actions.mentions import type_actions
from edt_gui.theme import faded
from edt_gui.translation import tr
from edt_gui.workspace import Workspace

if TYPE_CHECKING:
    from edt_gui.window import MainWindow


class Commands(QObject):
    """Install it as an event filter on a widget in which the keys of the text should work."""

    updated = Signal()  # what is enabled may differ

    def __init__(self, window: "MainWindow", workspace: Workspace | None) -> None:
        super().__init__(window)
        self._window = window
        self._workspace = workspace
        self._declared = features.declared_actions()
        self._scheme: Scheme | None = None
        self.keymap_error: InputError | None = None
        self._keymap = shipped_keymap()
        try:
            self._keymap = with_user_keys(self._keymap, {action.id for action in self._declared})
        except InputError as error:
            self.keymap_error = error
        self.actions: dict[str, Action | WindowAction] = {}
        self.keys: dict[str, list[QKeySequence]] = {}
        self._items: dict[str, QAction] = {}
        self._text_keys: dict[str, str] = {}  # the actions that the event filter runs, by their keys
        self._watched: list[str] = []
        self._disabled: set[str] = set()
        self._menus: list[QMenu] = []
        self._build()
        if workspace is not None:
            workspace.changed.connect(self._follow)
            workspace.selection_changed.connect(self.update)
            workspace.look_changed.connect(self.update)
            workspace.engine.progressed.connect(self.update)

    def is_enabled(self, id: str) -> bool:
        action = self.actions[id]
        if isinstance(action, WindowAction):
            return True
        return self._workspace is not None and action.enabled(self._workspace)

    def trigger(self, id: str) -> None:
        action = self.actions[id]
        if isinstance(action, WindowAction):
            action.run(self._window)
        elif self._workspace is not None and action.enabled(self._workspace):
            action.run(self._workspace)
        if action.checked is not None:
            self.update()

    def key_of(self, id: str) -> str:
        return next(map(key_name, self.keys[id]), "")

    def update(self) -> None:
        """For what a button shows or a shortcut of Qt's needs. The rest waits until its menu opens."""
        self._enable(self._watched)
        self.updated.emit()

    def _enable_all(self) -> None:
        self._enable(self._items)

    def _enable(self, ids: Iterable[str]) -> None:
        for id in ids:
            action, item = self.actions[id], self._items[id]
            if (enabled := self.is_enabled(id)) == (id in self._disabled):
                self._disabled ^= {id}
                item.setEnabled(enabled)
            if isinstance(action, WindowAction):
                if action.checked:
                    item.setChecked(action.checked(self._window))
            elif action.checked and self._workspace:
                item.setChecked(action.checked(self._workspace))

    def hints(self) -> str:
        """HTML for the status bar."""
        keys: dict[str, list[str]] = {}
        for id, action in self.actions.items():
            if isinstance(action, Action) and action.hint and self.keys[id] and self.is_enabled(id):
                keys.setdefault(tr(action.hint), []).append(self.key_of(id))
        hints = (f"<b>{escape(' '.join(names))}</b>&nbsp;{escape(hint)}" for hint, names in keys.items())
        return "&nbsp; &nbsp; ".join(hints)

    def fit_toolbar(self) -> None:
        """Where their names have no room, the types show their keys alone rather than drop out of sight."""
        toolbar, styles = self._window.toolbar, Qt.ToolButtonStyle
        for style in (styles.ToolButtonTextBesideIcon, styles.ToolButtonIconOnly):
            for button in toolbar.findChildren(QToolButton):
                if button.property("role") == "type":
                    button.setToolButtonStyle(style)
            if toolbar.sizeHint().width() <= self._window.width():
                return

    def show_menu(self, place: QPoint, ids: list[str] | None = None) -> None:
        """Of these actions, or else of all that suit the selection in the text."""
        if ids is None:
            ids = [id for id, a in self.actions.items() if isinstance(a, Action) and a.in_context_menu]
        menu = QMenu(self._window)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._enable_all()
        self._fill(menu, [id for id in ids if self.is_enabled(id)])
        menu.popup(place)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress:
            for key in meanings(event):
                if id := self._text_keys.get(key.toString()):
                    self.trigger(id)
                    return True
        return False

    def clear(self) -> None:
        """Take everything out of the window, and stop following it."""
        self._window.menuBar().clear()
        self._window.toolbar.clear()
        for item in self._items.values():
            self._window.removeAction(item)
        for made in (*self._items.values(), *self._menus):
            made.deleteLater()
        self.actions, self._items, self._menus = {}, {}, []
        self._text_keys, self._watched, self._disabled = {}, [], set()

    def _follow(self, outcome: Outcome) -> None:
        if (
            self._workspace is not None
            and outcome.settings
            and self._workspace.project.scheme != self._scheme
        ):
            self._build()
        else:
            self.update()

    def _build(self) -> None:
        self.clear()
        self._scheme = self._workspace.project.scheme if self._workspace else None
        labels = self._scheme.types if self._scheme else ()
        types = type_actions(labels)
        self.actions = {action.id: action for action in (*types, *self._declared)}
        self.keys = {id: list(self._keymap.get(id, [])) for id in self.actions}
        taken = [key for keys in self.keys.values() for key in keys]
        for label, action in zip(labels, types, strict=True):
            if label.key and QKeySequence(label.key) not in taken:
                self.keys[action.id] = [QKeySequence(label.key)]
        self._items = {id: self._item(action) for id, action in self.actions.items()}
        in_text = [id for id, action in self.actions.items() if _in_text(action)]
        self._text_keys = {key.toString(): id for id in reversed(in_text) for key in self.keys[id]}
        buttons = {*chain(*features.TOOLBAR), *(action.id for action in types)}
        self._watched = [id for id in self.actions if id in buttons or (self.keys[id] and id not in in_text)]
        for place in Menu:
            ids = [id for id, action in self.actions.items() if action.menu is place]
            if self._workspace is not None or any(map(self.is_enabled, ids)):
                self._menus.append(self._window.menuBar().addMenu(tr(place.value)))
                self._fill(self._menus[-1], ids)
                self._menus[-1].aboutToShow.connect(self._enable_all)
        self._fill_toolbar(self._window.toolbar)
        for label, action in zip(labels, types, strict=True):
            self._add_type_button(self._window.toolbar, label, action.id)
        self.fit_toolbar()
        self.update()

    def _item(self, action: Action | WindowAction) -> QAction:
        title, key = tr(action.title), self.key_of(action.id)
        item = QAction(plain.menu_text(title), self, checkable=action.checked is not None)
        item.setToolTip(plain.tooltip(f"{title}  ({key})" if key else title))
        item.triggered.connect(partial(self._triggered, action.id))
        if not _in_text(action):
            item.setShortcuts(self.keys[action.id])
            self._window.addAction(item)
        elif key:
            # Not Qt's shortcut, which would take the key from every other widget.
            item.setText(f"{item.text()}\t{plain.menu_text(key)}")
        return item

    def _triggered(self, id: str, checked: bool = False) -> None:
        self.trigger(id)

    def _fill(self, menu: QMenu, ids: list[str]) -> None:
        groups: dict[tuple[Menu, str], list[QAction]] = {}
        for id in ids:
            groups.setdefault((self.actions[id].menu, self.actions[id].group), []).append(self._items[id])
        for group in sorted(groups, key=lambda group: group[1] == features.LAST_GROUP):
            menu.addSeparator()
            menu.addActions(groups[group])

    def _fill_toolbar(self, toolbar: QToolBar) -> None:
        for number, group in enumerate(features.TOOLBAR):
            if number:
                toolbar.addSeparator()
            for id in group:
                action = self.actions[id]
                assert isinstance(action, Action)
                self._items[id].setIconText(tr(action.button or action.title))
                toolbar.addAction(self._items[id])
        spacer = QWidget()
        spacer.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        toolbar.addWidget(spacer)

    def _add_type_button(self, toolbar: QToolBar, label: Label, id: str) -> None:
        """The legend of the colours and keys, and the way to give a type by mouse."""
        item = self._items[id]
        item.setIcon(_swatch(label.colour, self.key_of(id), self._window))
        item.setIconText(plain.menu_text(plain.one_line(label.name, 12)))
        item.setToolTip(plain.tooltip(f"{tr(label.title) or label.name}\n{tr(label.note)}".strip()))
        toolbar.addAction(item)
        button = toolbar.widgetForAction(item)
        assert isinstance(button, QToolButton)
        button.setProperty("role", "type")


def _in_text(action: Action | WindowAction) -> bool:
    return isinstance(action, Action) and action.in_text


def _swatch(colour: str, key: str, window: QWidget) -> QIcon:
    picture = QPixmap(QSize(48, 48))
    picture.fill(Qt.GlobalColor.transparent)
    with QPainter(picture) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(Qt.PenStyle.NoPen)
        ground = faded(colour, 1.0)
        painter.setBrush(ground)
        painter.drawRoundedRect(picture.rect(), 12, 12)
        font = window.font()
        font.setPixelSize(34)
        font.setBold(True)
        painter.setFont(font)
        painter.setPen(Qt.GlobalColor.black if ground.toHsv().value() > 215 else Qt.GlobalColor.white)
        painter.drawText(picture.rect(), Qt.AlignmentFlag.AlignCenter, key)
    return QIcon(picture)
