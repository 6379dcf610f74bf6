"""Actions that open and close projects, change the look of the window, or help."""

from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QFileDialog

import edt_engine
from edt_engine.errors import unwritable
from edt_engine.shipped import resource
from edt_gui import plain
from edt_gui.actions.action import Action, Menu, WindowAction
from edt_gui.actions.keymap import user_keymap_path
from edt_gui.features import LAST_GROUP
from edt_gui.preferences import user_folder
from edt_gui.translation import LANGUAGES, later, tr

if TYPE_CHECKING:
    from edt_gui.window import MainWindow


def _new(window: "MainWindow") -> None:
    from edt_gui.dialogs.new_project import NewProjectDialog

    plain.show_dialog(NewProjectDialog(window))


def _open(window: "MainWindow") -> None:
    kinds = f"{tr('Projects')} (*.edt);;{tr('All files')} (*)"
    name, _ = QFileDialog.getOpenFileName(
        window, tr("Open project"), window.preferences.get("folder", ""), kinds
    )
    if name:
        window.preferences.set("folder", str(Path(name).parent))
        window.open_project(name)


def _palette(window: "MainWindow") -> None:
    from edt_gui.dialogs.palette import Palette

    Palette(window).show_at(None)


def _change_keys(window: "MainWindow") -> None:
    path = user_keymap_path()
    try:
        if not path.exists():
            lines = resource("keymap.yaml").read_text(encoding="utf-8").splitlines()
            examples = (f"# {line}" if line[:1].isalpha() else line for line in lines)
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text("\n".join(examples) + "\n", encoding="utf-8")
    except OSError as error:
        plain.warn(window, tr(unwritable(error, path).message))
        return
    QDesktopServices.openUrl(QUrl.fromLocalFile(path))
    advice = tr(
        "In {path}, take the # off a line and change its key. Then open the project again.", path=path
    )
    plain.tell(window, advice)


def _about(window: "MainWindow") -> None:
    words = tr(
        "EDT Workbench {version}\nMIT licence; the models carry their own.\n\nPreferences and log: {folder}",
        version=edt_engine.__version__,
        folder=user_folder(),
    )
    plain.tell(window, words)


def _choice(name: str, value: str, title: str) -> WindowAction:
    return WindowAction(
        f"{name}-{value}",
        title,
        Menu.VIEW,
        lambda window: window.prefer(name, value),
        lambda window: window.preferences.get(name, "system") == value,
        group=name,
    )


ACTIONS = [
    WindowAction("new-project", later("New project…"), Menu.FILE, _new),
    WindowAction("open-project", later("Open project…"), Menu.FILE, _open),
    WindowAction("open-sample", later("Try the sample"), Menu.FILE, lambda window: window.open_sample()),
    Action(
        "close-project",
        later("Close project"),
        Menu.FILE,
        lambda workspace: workspace.bench.main_window.close_project(),
        group=LAST_GROUP,
    ),
    WindowAction("quit", later("Quit"), Menu.FILE, lambda window: window.close(), group=LAST_GROUP),
    _choice("theme", "system", later("Theme of the system")),
    _choice("theme", "light", later("Light theme")),
    _choice("theme", "dark", later("Dark theme")),
    _choice("language", "system", later("Language of the system")),
    *(_choice("language", code, name) for code, name in LANGUAGES.items()),
    WindowAction("palette", later("Find a command…"), Menu.HELP, _palette),
    Action("tour", later("Take the tour"), Menu.HELP, lambda workspace: workspace.bench.tour.begin()),
    WindowAction("change-keys", later("Change keys…"), Menu.HELP, _change_keys),
    WindowAction("about", later("About"), Menu.HELP, _about, group=LAST_GROUP),
]
