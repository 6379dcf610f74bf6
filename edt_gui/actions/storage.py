"""Backups, projects on a server, and opening projects from the desktop."""

from pathlib import Path
from typing import TYPE_CHECKING

from edt_engine.project import safety
from edt_gui import opening, plain
from edt_gui.actions.action import Action, Menu, WindowAction
from edt_gui.tasks import Task
from edt_gui.translation import later, tr
from edt_gui.workspace import Workspace

if TYPE_CHECKING:
    from edt_gui.window import MainWindow


def _is_file(workspace: Workspace) -> bool:
    return workspace.project.store.file is not None


def _back_up(workspace: Workspace) -> None:
    location = workspace.project.location

    def done(backup: Path) -> None:
        workspace.say(tr("Backed up to {path}", path=backup))

    Task(
        workspace.window,
        lambda _: safety.back_up(location),
        done,
        title=tr("Backing up…"),
        failed=lambda error: opening.report(workspace.bench.main_window, error),
    )


def _restore(workspace: Workspace) -> None:
    from edt_gui.dialogs.backups import BackupsDialog

    plain.show_dialog(BackupsDialog(workspace))


def _open_server(window: "MainWindow") -> None:
    prompt = tr("The project's URL. You will be asked for the password.")
    plain.ask_text(window, prompt, "postgresql://", lambda url: window.open_project(url.strip()))


def _add_to_desktop(window: "MainWindow") -> None:
    from edt_engine.cli.desktop import set_up_desktop

    done = tr("Added to the menu. .edt files now open by double click.")
    Task(window, lambda _: set_up_desktop(), lambda _: plain.tell(window, done))


ACTIONS = [
    WindowAction("add-to-desktop", later("Add to the desktop's menu"), Menu.HELP, _add_to_desktop),
    WindowAction("open-server", later("Open a project on a server…"), Menu.FILE, _open_server),
    Action("back-up", later("Back up now"), Menu.FILE, _back_up, _is_file, group="backups"),
    Action("restore", later("Restore a backup…"), Menu.FILE, _restore, _is_file, group="backups"),
]
