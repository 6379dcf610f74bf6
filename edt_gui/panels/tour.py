"""A strip above the text that teaches the correction loop in five steps, and lets the user try each."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QHBoxLayout, QPushButton

from edt_gui import plain
from edt_gui.translation import later, tr
from edt_gui.workspace import Workspace

# A name in braces is an action, and stands for its key.
_STEPS = (
    later(
        "Dashed boxes are the engine's suggestions. Click one, or press {next-mention} to go from one to "
        "the next."
    ),
    later(
        "Wrong type? Press the letter shown at the top right. No mention at all? Press {delete-mention}. To"
        " add one, select its text and press a letter."
    ),
    later(
        "Mentions with the same number are one entity. {link} links a mention to a chain, and {unlink} "
        "takes it out. You can also drag its label onto another."
    ),
    later(
        "When a sentence is right, {accept-sentence} accepts it. Every edit is saved at once, and {undo} "
        "undoes it."
    ),
    later(
        "Retrain ({retrain}) learns rules from your corrections and improves the other documents. {palette}"
        " finds every command."
    ),
)


class Tour(QFrame):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self.setObjectName("tour")
        self._workspace = workspace
        self._step = 0
        self.words = plain.label(wrap=True)
        self._count = plain.label(role="strong")
        self.next_button = QPushButton(tr("Next"))
        self.close_button = QPushButton(tr("Close"))
        layout = QHBoxLayout(self)
        layout.setContentsMargins(14, 6, 8, 6)
        layout.addWidget(self._count)
        layout.addWidget(self.words, 1)
        for button in (self.next_button, self.close_button):
            button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
            layout.addWidget(button)
        self.next_button.clicked.connect(self._advance)
        self.close_button.clicked.connect(self._end)
        workspace.document_changed.connect(self.begin_if_due)
        self.hide()

    def begin_if_due(self) -> None:
        """It speaks of the text, so it waits for the first document."""
        workspace = self._workspace
        if self.isHidden() and workspace.sheet and not workspace.preferences.get("toured", False):
            self.begin()

    def begin(self) -> None:
        self._step = -1
        self._advance()
        self.show()

    def _advance(self) -> None:
        self._step += 1
        commands = self._workspace.bench.commands
        self.words.setText(tr(_STEPS[self._step], **{id: commands.key_of(id) for id in commands.keys}))
        self._count.setText(f"{self._step + 1}/{len(_STEPS)} ")
        self.next_button.setVisible(self._step + 1 < len(_STEPS))

    def _end(self) -> None:
        self._workspace.preferences.set("toured", True)
        self.hide()
