"""The status bar: the keys that apply now, the last message, and the engine's progress."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QHBoxLayout, QLabel, QProgressBar, QSizePolicy, QToolButton, QWidget

from edt_engine.project import Outcome
from edt_gui import plain
from edt_gui.actions.commands import Commands
from edt_gui.translation import tr
from edt_gui.workspace import Workspace

_HINT_MS = 60  # the text is painted first


class Status(QWidget):
    def __init__(self, workspace: Workspace, commands: Commands) -> None:
        super().__init__()
        self._workspace = workspace
        self._commands = commands
        self.message = ""
        self._refusal = False
        self.hints = QLabel(textFormat=Qt.TextFormat.RichText)
        self.hints.setProperty("role", "muted")
        self._said = plain.label()
        self._refused = plain.label(role="bad")
        self._step = plain.label(role="muted")
        self._bar = QProgressBar(maximum=100, textVisible=False)
        self._bar.setFixedWidth(110)
        self._bar.setAccessibleName(tr("Progress of the engine"))
        self.cancel = QToolButton(autoRaise=True)
        self.cancel.setText(tr("Cancel"))
        # Long words are cut off rather than widening the window.
        self.hints.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.setFixedHeight(self.fontMetrics().height() + 6)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(10, 0, 8, 0)
        layout.addWidget(self.hints, 1)
        for widget in (self._said, self._refused, self._step, self._bar, self.cancel):
            layout.addWidget(widget)

        self._timer = QTimer(self, interval=_HINT_MS, singleShot=True)
        self._timer.timeout.connect(self._show_hints)
        # An edit clears the message and then says "Saved" again, which needs no new layout.
        self._saying = QTimer(self, interval=0, singleShot=True)
        self._saying.timeout.connect(self._show_message)
        self.cancel.clicked.connect(workspace.engine.cancel)
        commands.updated.connect(self._timer.start)
        workspace.said.connect(self._say)
        workspace.changed.connect(self._follow)
        workspace.engine.progressed.connect(self._show_progress)
        self._show_progress()

    def _say(self, text: str, refusal: bool) -> None:
        self.message, self._refusal = text, refusal
        self._saying.start()

    def _show_message(self) -> None:
        shown = plain.one_line(self.message, 140)
        self._said.setText("" if self._refusal else shown)
        self._refused.setText(shown if self._refusal else "")

    def _follow(self, outcome: Outcome) -> None:
        if outcome.title and not self.message:
            self._say(tr("Saved"), False)

    def _show_hints(self) -> None:
        self.hints.setText(self._commands.hints())

    def _show_progress(self) -> None:
        job = self._workspace.engine.job
        for widget in (self._step, self._bar, self.cancel):
            widget.setVisible(job is not None)
        if job is not None:
            self._step.setText(tr("Annotating…") if job.task == "annotate" else tr("Retraining…"))
            self._bar.setValue(round(job.share * 100))
