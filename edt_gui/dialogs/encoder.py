"""Asks before the encoder is downloaded, and tells how to install the extra if it is missing."""

from collections.abc import Callable

from PySide6.QtWidgets import QComboBox, QDialog, QFormLayout, QLineEdit, QVBoxLayout, QWidget

from edt_engine.encoder import storage
from edt_engine.encoder.download import CHINA_MIRROR, download
from edt_gui import plain
from edt_gui.controls import Buttons, button, row
from edt_gui.preferences import Preferences
from edt_gui.tasks import Task
from edt_gui.translation import tr


def with_encoder(parent: QWidget, preferences: Preferences, then: Callable[[], object]) -> None:
    """Calls `then` once the encoder is on this computer, and never if the user declines."""
    if not storage.is_installed():
        plain.show_dialog(InstallDialog(parent))
    elif storage.is_downloaded(storage.DEFAULT_ENCODER):
        then()
    else:
        dialog = DownloadDialog(parent, preferences)
        dialog.accepted.connect(then)
        plain.show_dialog(dialog)


class InstallDialog(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Install the encoder"))
        self.setMinimumWidth(520)
        self.command = QLineEdit(storage.install_command())
        self.command.setReadOnly(True)
        self.command.setAccessibleName(tr("Command"))
        self.copy = button(tr("Copy"), self._copy)
        note = tr("The encoder needs an extra. Run this in the folder of EDT Workbench, then start it again:")
        layout = QVBoxLayout(self)
        layout.addWidget(plain.label(note, wrap=True))
        layout.addWidget(self.command)
        layout.addLayout(row(None, self.copy, button(tr("Close"), self.reject)))

    def _copy(self) -> None:
        self.command.selectAll()
        self.command.copy()


class DownloadDialog(QDialog):
    """It stays open after a failure, so that another mirror can be tried."""

    def __init__(self, parent: QWidget, preferences: Preferences) -> None:
        super().__init__(parent)
        self._preferences = preferences
        self._task: Task[None] | None = None
        self.setWindowTitle(tr("Download the encoder"))
        self.setMinimumWidth(520)
        question = tr(
            "Download {name}? It takes {size} MB, once for all your projects. None of your text is sent.",
            name=storage.DEFAULT_ENCODER,
            size=storage.DEFAULT_MEGABYTES,
        )
        self.question = plain.label(question, wrap=True)
        self.mirror = QComboBox()
        self.mirror.setEditable(True)
        self.mirror.addItems(["", CHINA_MIRROR])
        self.mirror.setCurrentText(preferences.get("mirror", ""))
        form = QFormLayout()
        form.addRow(tr("Mirror"), self.mirror)
        hint = tr("Leave it empty for Hugging Face itself. In mainland China, choose or type a mirror.")
        form.addRow("", plain.label(hint, "muted", wrap=True))
        layout = QVBoxLayout(self)
        layout.addWidget(self.question)
        layout.addLayout(form)
        layout.addLayout(row(None, Buttons(self, tr("Download"))))

    def accept(self) -> None:
        if self._task and self._task in self.children() and self._task.running:
            return
        mirror = self.mirror.currentText().strip()
        self._preferences.set("mirror", mirror)
        self._task = Task(
            self,
            lambda progress: download(storage.DEFAULT_ENCODER, mirror, progress),
            lambda _: QDialog.accept(self),
            title=tr("Downloading the encoder…"),
        )

    def reject(self) -> None:
        if self._task:
            self._task.cancel()
        super().reject()
