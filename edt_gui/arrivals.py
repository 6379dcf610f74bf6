"""Brings new suggestions into the open document without disturbing the person who is editing it."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QTimer

from edt_engine.project import Outcome
from edt_engine.project.shelf import Renewal
from edt_gui.tasks import Task

if TYPE_CHECKING:
    from edt_gui.workspace import Workspace

_LONG = 8_000  # characters; a longer document takes its suggestions in through a thread
_LEFT_MS = 300


class Arrivals(QObject):
    """The sentence at the caret stays as it is until it is left, once a key or click has gone to the text."""

    def __init__(self, workspace: "Workspace") -> None:
        super().__init__(workspace)
        self._workspace = workspace
        self._shelf = workspace.project.shelf
        self._shelf.long_from = _LONG
        self._busy = False
        self._left = QTimer(self, interval=_LEFT_MS, singleShot=True)
        self._left.timeout.connect(self.fetch)
        workspace.selection_changed.connect(self._hold_on)
        workspace.changed.connect(self._follow)

    def let_go(self) -> None:
        self._shelf.steady = None

    def fetch(self) -> bool:
        """Gives whether the open sheet has yet to take in what is stored."""
        sheet = self._workspace.sheet
        if sheet is None or self._busy or self._workspace.signalsBlocked():
            return self._busy
        newer = sheet in self._shelf.behind()
        if not newer and not self._shelf.has_left(sheet):
            return False
        renewal = self._shelf.renewal(sheet, keeping=newer)
        if self._shelf.is_long(sheet):
            self._busy = True
            Task(self._workspace.window, lambda _: renewal.make().prepare(), lambda _: self._take(renewal))
        else:
            self._workspace.project.editor.renew(renewal)
        return self._busy

    def _take(self, renewal: Renewal) -> None:
        self._busy = False
        # Freeing the former suggestions takes as long as showing the new ones, so it waits its own turn.
        former = dict(vars(renewal.sheet))
        QTimer.singleShot(_LEFT_MS, self, lambda: former.clear())
        if self._workspace.project.editor.renew(renewal):
            self._workspace.engine.annotate_if_needed()
        else:
            self._left.start()

    def _hold_on(self) -> None:
        sheet = self._workspace.sheet
        self._shelf.steady = (sheet, self._workspace.selection.caret) if sheet else None
        if sheet and (sheet.kept or self._left.isActive()):
            self._left.start()

    def _follow(self, outcome: Outcome) -> None:
        if outcome.title and outcome.settings:
            self.let_go()  # whoever picks another model wants to see what it does
        elif outcome.title and outcome.entities:
            self._hold_on()
