"""Opening a project, and what the user is offered when that fails."""

from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QInputDialog, QLineEdit

from edt_engine.errors import EdtError
from edt_engine.project import GOLD, DamagedError, PasswordError, Project, safety
from edt_gui import plain
from edt_gui.tasks import Task
from edt_gui.translation import error_text, tr

if TYPE_CHECKING:
    from edt_gui.window import MainWindow


def try_to_open(window: "MainWindow", address: str, annotator: str | None) -> Project | None:
    """Without a name, as whoever last worked in the project on this computer."""
    location = safety.without_password(address) if safety.is_url(address) else str(Path(address).absolute())
    names: dict[str, str] = window.preferences.get("annotators", {})
    try:
        project = Project.open(address, annotator=annotator or names.get(location))
    except PasswordError:
        _ask_password(window, address, annotator)
    except EdtError as error:
        report(window, error)
    else:
        # Adjudicating is never resumed unasked: a person's own work would end up in the gold.
        if annotator and project.annotator != GOLD:
            window.preferences.set("annotators", names | {location: project.annotator})
        return project
    return None


def report(window: "MainWindow", error: EdtError) -> None:
    """A damaged project comes with the offer of its newest sound backup."""
    if not isinstance(error, DamagedError):
        plain.warn(window, error_text(error))
        return
    path, backup = str(error.path), error.backup
    said = tr("“{name}” is damaged. It was left as it is.", name=Path(path).name)
    if backup is None:
        plain.warn(window, f"{said} {tr('It has no backup.')}")
        return
    time = next(found.time for found in safety.list_backups(path) if found.path == backup)
    offer = tr("Its newest sound backup is of {time}. Open a copy of that?", time=f"{time:%Y-%m-%d %H:%M}")
    plain.confirm(window, f"{said} {offer}", tr("Restore"), lambda: restore(window, path, backup))


def restore(window: "MainWindow", location: str, backup: Path) -> None:
    def opened(copy: Path) -> None:
        annotator = window.preferences.get("annotators", {"": ""}).get(location)
        if window.open_project(str(copy), annotator) and window.bench:
            window.bench.workspace.say(tr("Restored as {name}. The old file is unchanged.", name=copy.name))

    Task(window, lambda _: safety.restore(location, backup), opened, title=tr("Restoring…"))


def _ask_password(window: "MainWindow", address: str, annotator: str | None) -> None:
    dialog = QInputDialog(window)
    dialog.setWindowTitle(tr("EDT Workbench"))
    # The label guesses whether its text is HTML, which a URL can make it believe.
    dialog.setLabelText(plain.tooltip(tr("Password for {url}", url=safety.without_password(address))))
    dialog.setTextEchoMode(QLineEdit.EchoMode.Password)
    dialog.textValueSelected.connect(
        lambda password: window.open_project(safety.with_password(address, password), annotator)
    )
    plain.show_dialog(dialog)
