"""Brings new suggestions into the open document without disturbing the person who is editing it."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QTimer

from edt_engine.errors import EdtError
from edt_engine.languages import get_language
from edt_engine.project import Outcome
from edt_engine.project.shelf import Renewal
from edt_gui.tasks import Task
from edt_gui.translation import error_text

if TYPE_CHECKING:
    from edt_gui.workspace import Workspace

_LONG = 8_000  # characters; a longer document takes its suggestions in through a thread
_LEFT_MS = 300
_FREEING_MS = 20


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
        self._former: list[object] = []
        self._freeing = QTimer(self, interval=_FREEING_MS)
        self._freeing.timeout.connect(self._free)
        workspace.document_changed.connect(self._prepare)
        workspace.selection_changed.connect(self._hold_on)
        workspace.changed.connect(self._follow)

    @property
    def under_way(self) -> bool:
        return self._busy or self._left.isActive()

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
        if self._workspace.aiming:
            self._left.start()
            return True
        renewal = self._shelf.renewal(sheet, keeping=newer)
        if self._shelf.is_long(sheet):
            self._busy = True
            window = self._workspace.window
            Task(window, lambda _: renewal.make().prepare(), lambda _: self._take(renewal), failed=self._fail)
        else:
            self._workspace.project.editor.renew(renewal)
        return self._busy

    def _prepare(self) -> None:
        """So that the first fix is echoed as quickly as the next."""
        sheet = self._workspace.sheet
        if sheet and (echoes := sheet.echoes):
            get_language(sheet.language).words("。")  # loading a dictionary holds up every thread
            if self._shelf.is_long(sheet):
                Task(self._workspace.window, lambda _: echoes.prepare(), lambda _: None)

    def _take(self, renewal: Renewal) -> None:
        self._busy = False
        self._former += [value for each in (renewal.sheet, renewal.make()) for value in vars(each).values()]
        self._freeing.start()
        if not self._workspace.aiming and self._workspace.project.editor.renew(renewal):
            self._workspace.engine.annotate_if_needed()
        else:
            self._left.start()

    def _fail(self, error: EdtError) -> None:
        self._busy = False
        self._workspace.say(error_text(error), refusal=True)

    def _free(self) -> None:
        """Freeing the former suggestions takes longer than showing the new ones, so it is done in parts."""
        del self._former[-1:]
        if not self._former:
            self._freeing.stop()

    def _hold_on(self) -> None:
        sheet = self._workspace.sheet
        self._shelf.steady = (sheet, self._workspace.selection.caret) if sheet else None
        if sheet and (sheet.kept or self._left.isActive()):
            self._left.start()

    def _follow(self, outcome: Outcome) -> None:
        # An edit of the text may also bring the news of a model that was adopted meanwhile.
        if outcome.title and outcome.entities:
            self._hold_on()
        elif outcome.title and outcome.settings:
            self.let_go()  # whoever picks another model wants to see what it does
