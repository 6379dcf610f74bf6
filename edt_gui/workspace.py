"""What all parts of a window share: the project, the open document and the selection."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import TYPE_CHECKING, NamedTuple

from PySide6.QtCore import QObject, Qt, QTimer, Signal
from PySide6.QtWidgets import QApplication, QWidget

from edt_engine.document import Layer, Mention, MentionKey, Span
from edt_engine.errors import EdtError
from edt_engine.project import EditError, Outcome, Project, Sheet
from edt_engine.project.edits import MENTION_LAYERS, WORD_LAYERS, Edit
from edt_gui import plain
from edt_gui.engine import Engine
from edt_gui.preferences import Preferences
from edt_gui.translation import error_text, tr

if TYPE_CHECKING:
    from edt_gui.bench import Bench

_REFRESH_MS = 1000


class Mode(StrEnum):
    MENTIONS = "mentions"  # coloured by type
    CHAINS = "chains"  # coloured by entity
    WORDS = "words"  # with their POS


@dataclass(frozen=True)
class Selection:
    """Either the characters from `anchor` to `caret`, or mentions, of which the last is the current one."""

    anchor: int = 0
    caret: int = 0
    mentions: tuple[MentionKey, ...] = ()

    @property
    def span(self) -> Span:
        return min(self.anchor, self.caret), max(self.anchor, self.caret)

    @property
    def has_text(self) -> bool:
        return self.anchor != self.caret


class Mark(NamedTuple):
    """A stretch that a panel points out: a search hit, or with a `label` a difference."""

    start: int
    end: int
    label: str = ""  # a word or two, written under the text


class Workspace(QObject):
    """It lives as long as its project is open. Connect its signals to methods of widgets, not to lambdas."""

    changed = Signal(object)  # Outcome: something was stored, by an edit, an undo, the engine or others
    document_changed = Signal()  # `sheet` is another
    selection_changed = Signal()
    look_changed = Signal()  # the mode, the marks, the held mention or `only_chain`
    reveal_wanted = Signal()  # the text should scroll to the caret
    said = Signal(str, bool)  # for the status bar: the words, and whether they are a refusal

    def __init__(self, project: Project, preferences: Preferences, bench: "Bench") -> None:
        super().__init__(bench)
        self.project = project
        self.preferences = preferences
        self.bench = bench
        self.sheet: Sheet | None = None
        self.selection = Selection()
        self.mode = Mode.MENTIONS
        self.only_chain = False  # whether all but the selected chain is dimmed
        self.held: MentionKey | None = None  # a mention that waits to be tied to one far away
        self.last_mention: MentionKey | None = None  # the one selected last, even if text is selected now
        self.picking = False  # whether the chain picker is open
        self.can_undo = self.can_redo = False
        self._read_log()
        self.engine = Engine(self)
        self._marks: dict[str, tuple[str, list[Mark]]] = {}
        self._carets: dict[str, int] = {}
        self._remarked_on: tuple[Sheet | None, Selection] | None = None
        self.selection_changed.connect(self._drop_remark)
        self._clock = QTimer(self, interval=_REFRESH_MS)
        self._clock.timeout.connect(self.refresh)
        self._clock.start()
        project.subscribe(self._follow)

    def close(self) -> None:
        self._clock.stop()
        self.engine.stop()
        self.blockSignals(True)
        self.project.close()

    @property
    def window(self) -> QWidget:
        """The parent for dialogs, which then close with the project."""
        return self.bench

    @property
    def open_sheet(self) -> Sheet:
        """For an action that is only enabled while a document is open."""
        assert self.sheet is not None
        return self.sheet

    @property
    def mentions(self) -> list[Mention]:
        """The selected ones."""
        sheet = self.sheet
        return [m for key in self.selection.mentions if (m := sheet.mention(key))] if sheet else []

    @property
    def mention(self) -> Mention | None:
        keys = self.selection.mentions
        return self.sheet.mention(keys[-1]) if self.sheet and keys else None

    @property
    def current_mention(self) -> Mention:
        """For an action that is only enabled while a mention is selected."""
        assert self.mention is not None
        return self.mention

    @property
    def aiming(self) -> bool:
        """Whether the user is in the middle of picking a chain, or of a drag."""
        return self.picking or bool(QApplication.mouseButtons() & Qt.MouseButton.LeftButton)

    @property
    def layers(self) -> tuple[Layer, ...]:
        """Those that accepting a sentence settles."""
        return WORD_LAYERS if self.mode is Mode.WORDS else MENTION_LAYERS

    def say(self, text: str, *, refusal: bool = False) -> None:
        self._remarked_on = None
        self.said.emit(text, refusal)

    def remark(self, text: str) -> None:
        """Say something about the selection, until that changes."""
        self.say(text)
        self._remarked_on = (self.sheet, self.selection)

    def _drop_remark(self) -> None:
        if self._remarked_on not in (None, (self.sheet, self.selection)):
            self.say("")

    def show_panel(self, panel: str) -> QWidget:
        """Bring a tab to the front, building it if this is its first use."""
        return self.bench.tabs.show_panel(panel)

    def focus_text(self) -> None:
        self.bench.text.setFocus()

    # Editing

    def apply(self, edit: Edit) -> Outcome | None:
        """Store an edit. If it cannot be made, the user is told why and the result is None."""
        outcome = self._guarded(lambda: self.project.apply(edit))
        if outcome and outcome.mention and self.sheet and outcome.document == self.sheet.id:
            moved = self.selection.has_text or outcome.mention not in self.selection.mentions
            if moved and self.sheet.mention(outcome.mention):
                self.select_mentions([outcome.mention], reveal=False)
        return outcome

    def undo(self) -> None:
        self._retrace(self.project.undo, tr("Undone"))

    def redo(self) -> None:
        self._retrace(self.project.redo, tr("Redone"))

    def refresh(self) -> None:
        """Catch up with the engine and with other windows, unless that would move what is being aimed at."""
        if self.aiming:
            return
        try:
            self.project.refresh()
        except EdtError as error:
            self.say(error_text(error), refusal=True)

    def _guarded(self, step: Callable[[], Outcome]) -> Outcome | None:
        self.say("")
        try:
            return step()
        except EditError as error:
            self.say(error_text(error), refusal=True)
        except EdtError as error:
            plain.warn(self.window, error_text(error))
        return None

    def _retrace(self, step: Callable[[], Outcome], verb: str) -> None:
        outcome = self._guarded(step)
        if not outcome:
            return
        if outcome.document is not None and outcome.position is not None:
            self.open_document(outcome.document)
            sheet, at = self.open_sheet, outcome.position
            if not any(key[0] == at for key in self.selection.mentions):
                there = [m for m in sheet.mentions_touching(at, at) if m.start == at]
                named = [m for m in there if sheet.text_of(m) == outcome.detail] or there
                self.go_to(sheet.id, named[0].span if named else (at, at))
            self.reveal_wanted.emit()
        detail = plain.isolated(plain.one_line(outcome.detail, 30))
        self.say(f"{verb}: {tr(outcome.title)}  {detail}".rstrip())

    def _read_log(self) -> None:
        self.can_undo, self.can_redo = self.project.store.log.can_undo_and_redo(self.project.annotator)

    def _follow(self, outcome: Outcome) -> None:
        if outcome.title or outcome.listing:
            self._read_log()
        sheet = self.sheet
        gone = sheet is not None and (sheet.row.removed or sheet.owner.removed)
        before = self.selection
        if sheet is not None and outcome.touches(sheet):
            end = len(sheet.text)
            kept = tuple(key for key in before.mentions if sheet.mention(key))
            self.selection = Selection(min(before.anchor, end), min(before.caret, end), kept)
            self.held = self.held if self.held and sheet.mention(self.held) else None
        if gone or (sheet is None and outcome.listing):
            self._open_neighbour()
        self.changed.emit(outcome)
        if self.selection != before:
            self.selection_changed.emit()
        if outcome.listing or outcome.settings:
            self.engine.annotate_if_needed()

    # Moving about

    def open_document(self, document: str | None) -> None:
        if document == (self.sheet and self.sheet.id) and not (self.sheet and self.sheet.row.removed):
            return
        sheet = None if document is None else self.project.sheet(document)
        if self.sheet is not None:
            self._carets[self.sheet.id] = self.selection.caret
        caret = min(self._carets.get(sheet.id, 0), len(sheet.text)) if sheet else 0
        self.sheet, self.selection = sheet, Selection(caret, caret)
        self.held = self.last_mention = None
        self.document_changed.emit()
        self.selection_changed.emit()
        self.reveal_wanted.emit()
        self.engine.document_opened()

    def _open_neighbour(self) -> None:
        rows = self.project.store.documents.listing(self.project.annotator)
        former = self.sheet.row.id if self.sheet else 0
        near = [row for row in rows if row.document_id > former] or rows[-1:]
        self.open_document(near[0].name if near else None)

    def go_to(self, document: str, span: Span | None = None) -> None:
        """Open a document and show a span: as a selected mention if one has that head, else as text."""
        try:
            self.open_document(document)
        except EdtError as error:
            self.say(error_text(error), refusal=True)
            return
        if span is not None:
            if mention := self.open_sheet.mention_on(*span):
                self.select_mentions([mention.key])
            else:
                self.select_text(*span)

    def select_text(self, anchor: int, caret: int | None = None, *, reveal: bool = True) -> None:
        end = len(self.open_sheet.text)
        anchor, caret = (min(max(at, 0), end) for at in (anchor, anchor if caret is None else caret))
        self.select(Selection(anchor, caret), reveal=reveal)

    def select_mentions(self, keys: Iterable[MentionKey], *, reveal: bool = True) -> None:
        keys = tuple(keys)
        caret = keys[-1][0] if keys else self.selection.caret
        self.select(replace(self.selection, anchor=caret, caret=caret, mentions=keys), reveal=reveal)

    def select(self, selection: Selection, *, reveal: bool = True) -> None:
        if selection != self.selection:
            self.selection = selection
            self.last_mention = selection.mentions[-1] if selection.mentions else self.last_mention
            self.selection_changed.emit()
        if reveal:
            self.reveal_wanted.emit()

    # The look of the text

    def set_mode(self, mode: Mode) -> None:
        self.mode = mode
        if mode is Mode.WORDS and self.selection.mentions:
            self.select_mentions([], reveal=False)
        self.look_changed.emit()

    def show_only_chain(self, only: bool) -> None:
        self.only_chain = only
        self.look_changed.emit()

    def hold(self, mention: MentionKey | None) -> None:
        self.held = mention
        self.look_changed.emit()

    def set_marks(self, owner: str, document: str, marks: Iterable[Mark]) -> None:
        """Replace all of an owner's marks. They show while that document is open."""
        marked = (document, sorted(marks))
        if marked != self._marks.get(owner, (document, [])):
            self._marks[owner] = marked
            self.look_changed.emit()

    def marks(self) -> Iterator[Mark]:
        """Those of the open document."""
        for document, marks in self._marks.values():
            if self.sheet is not None and document == self.sheet.id:
                yield from marks
