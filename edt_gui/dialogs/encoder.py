"""Asks before the encoder is downloaded, and tells how to install the extra if it is missing."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QComboBox, QDialog, QFormLayout, QLineEdit, QProgressBar, QVBoxLayout, QWidget

from edt_engine.encoder import storage
from edt_engine.encoder.download import CHINA_MIRROR, download
from edt_engine.errors import EdtError
from edt_gui import plain
from edt_gui.controls import Buttons, button, row
from edt_gui.preferences import Preferences
from edt_gui.tasks import LatestTask
from edt_gui.translation import error_text, tr

_POLL_MS = 100


def with_encoder(parent: QWidget, preferences: Preferences, then: Callable[[], object]) -> None:
    """Calls `then` once the encoder is on this computer, and never if the user declines."""
    if not storage.is_installed():
        plain.show_dialog(InstallDialog(parent))
    elif storage.is_downloaded(storage.DEFAULT_ENCODER):
        then()
    elif under_way := [dialog for dialog in parent.findChildren(DownloadDialog) if dialog.isVisible()]:
        under_way[0].raise_()
    else:
        dialog = DownloadDialog(parent, preferences)
        dialog.accepted.connect(then)
        dialog.show()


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
    """It does not block the window, and stays open after a failure, so that another mirror can be tried."""

    def __init__(self, parent: QWidget, preferences: Preferences) -> None:
        super().__init__(parent)
        self._preferences = preferences
        self._task = LatestTask(self)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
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
        self.bar = QProgressBar()
        self.status = plain.label(wrap=True)
        self.buttons = Buttons(self, tr("Download"))
        timer = QTimer(self)
        timer.timeout.connect(lambda: self.bar.setValue(int(100 * self._task.share)))
        timer.start(_POLL_MS)
        layout = QVBoxLayout(self)
        layout.addWidget(self.question)
        layout.addLayout(form)
        layout.addWidget(self.bar)
        layout.addWidget(self.status)
        layout.addLayout(row(None, self.buttons))
        self._show_state("")

    def accept(self) -> None:
        if self._task.busy:
            return
        mirror = self.mirror.currentText().strip()
        self._preferences.set("mirror", mirror)
        work = partial(download, storage.DEFAULT_ENCODER, mirror)
        self._task.run(work, lambda _: QDialog.accept(self), failed=self._failed)
        self._show_state(tr("You can go on working. The project switches to the encoder when this is done."))

    def reject(self) -> None:
        self._task.cancel()
        super().reject()

    def _failed(self, error: EdtError) -> None:
        self._show_state(error_text(error))

    def _show_state(self, status: str) -> None:
        self.status.setText(status)
        self.bar.setVisible(self._task.busy)
        self.mirror.setEnabled(not self._task.busy)
        self.buttons.go.setEnabled(not self._task.busy)
