"""Drives the real window with key and mouse events, and speaks of the text by its words."""

from PySide6.QtCore import QEvent, QPoint, Qt
from PySide6.QtGui import QInputMethodEvent, QKeyEvent, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QDialog, QFileDialog, QMessageBox, QProgressDialog

from edt_engine.document import Document, Mention
from edt_engine.project import Project, edits
from edt_gui.dialogs.chooser import Chooser
from edt_gui.engine import AUTOMATIC, Engine
from edt_gui.preferences import Preferences
from edt_gui.tasks import Task
from edt_gui.window import MainWindow

LEFT = Qt.MouseButton.LeftButton
PLAIN = Qt.KeyboardModifier.NoModifier
CTRL = Qt.KeyboardModifier.ControlModifier
SHIFT = Qt.KeyboardModifier.ShiftModifier


class Editor:
    def __init__(self, qtbot, folder, monkeypatch):
        self.qtbot, self.folder, self._monkeypatch = qtbot, folder, monkeypatch
        # A process for every test would be slow, so the engine annotates unasked only after `use_engine`.
        self._annotate_if_needed = Engine.annotate_if_needed
        monkeypatch.setattr(Engine, "annotate_if_needed", lambda engine: None)
        Preferences().set("toured", True)
        Preferences().set(AUTOMATIC, False)
        self.path = folder / "新闻 100%.edt"
        Project.create(self.path, scheme="ace2003").close()
        self.start()
        self.window.open_project(str(self.path))

    def start(self):
        self.window = MainWindow()
        self.window.resize(1366, 728)
        self.window.show()
        self._activate(self.window)

    def quit(self):
        self.window.close()
        self.window.deleteLater()

    def reopen(self):
        """Close the window, and start another on the same project."""
        location = self.project.location
        self.quit()
        self.start()
        self.window.open_project(location)
        self.settle()

    def use_engine(self):
        self._monkeypatch.setattr(Engine, "annotate_if_needed", self._annotate_if_needed)
        self.workspace.engine.annotate_if_needed()

    @property
    def workspace(self):
        return self.window.bench.workspace

    @property
    def bench(self):
        return self.window.bench

    @property
    def project(self):
        return self.workspace.project

    @property
    def sheet(self):
        return self.workspace.sheet

    @property
    def view(self):
        return self.bench.text

    # Setting up

    def open(self, text, suggested=(), name="doc", language="zh", **layers):
        """`suggested` is {words: type}, or (words, type, entity) in reading order: a system's output."""
        rows = [(*row, None) for row in suggested.items()] if isinstance(suggested, dict) else suggested
        mentions, start = [], 0
        for words, type, entity in rows:
            start = text.index(words, start)
            mentions.append(Mention(start, start + len(words), type, "NAM", entity))
            start += 1
        layers.setdefault("mentions", mentions or None)
        self.project.import_documents([Document(name, text, language, **layers)])
        self.workspace.go_to(name)
        self.view.setFocus()
        self.settle()

    def use_scheme(self, scheme):
        self.project.apply(edits.ChangeScheme(scheme))

    def choose_files(self, paths):
        """Answers the system's file dialogs, which a test cannot type into."""
        names = [str(path) for path in paths]
        self._monkeypatch.setattr(QFileDialog, "getOpenFileNames", lambda *_, **__: (names, ""))
        self._monkeypatch.setattr(QFileDialog, "getOpenFileName", lambda *_, **__: (names[0], ""))
        self._monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_, **__: (names[0], ""))
        self._monkeypatch.setattr(QFileDialog, "getExistingDirectory", lambda *_, **__: names[0])

    def import_files(self, paths):
        self.choose_files(paths)
        self.press("Ctrl+I")
        self.confirm()

    def confirm(self):
        """Go through with an import or export as it is proposed."""
        self.wait()
        if (dialog := self.dialog()) and not isinstance(dialog, QMessageBox):
            self.press("Return")
            self.wait()

    # The keyboard

    def press(self, *keys):
        for name in keys:
            chord = QKeySequence(name)[0]
            key = Qt.Key.Key_Backtab if name == "Shift+Tab" else chord.key()
            QTest.keyClick(self._focus(), key, chord.keyboardModifiers())
            self.settle()

    def type(self, text):
        """Latin letters come as keys, and others from the input method."""
        if text.isascii():
            QTest.keyClicks(self._focus(), text)
        else:
            self.compose("pinyin")
            self.compose("", commit=text)
        self.settle()

    def compose(self, letters, commit=""):
        event = QInputMethodEvent(letters, [])
        event.setCommitString(commit)
        QApplication.sendEvent(self._focus(), event)

    def press_foreign(self, letter, scan_code, virtual_key):
        event = QKeyEvent(QEvent.Type.KeyPress, ord(letter), PLAIN, scan_code, virtual_key, 0, letter)
        QApplication.sendEvent(self._focus(), event)

    def run(self, action):
        assert self.window.commands.is_enabled(action), f"{action} is disabled"
        self.window.commands.trigger(action)
        self.settle()

    def retrain(self):
        self.press("Ctrl+R")
        self.wait()

    # The mouse

    def span(self, words, nth=0):
        start = -1
        for _ in range(nth + 1):
            start = self.sheet.text.index(words, start + 1)
        return start, start + len(words)

    def mention(self, words, nth=0):
        return self.sheet.mention_on(*self.span(words, nth))

    def point(self, offset):
        """Where a click puts the caret at an offset."""
        if self.view.caret_rect(offset).isEmpty():
            self.view.show_offset(offset)
        return self.view.caret_rect(offset).center() + QPoint(1, 0)

    def boxes(self, mention):
        """Those on screen, each with the y of its row."""
        return [(b, y) for row, y in self.view.viewport.rows for b in row.boxes if b.part.key == mention.key]

    def label_point(self, mention):
        self.point(mention.start)
        box, y = self.boxes(mention)[0]
        return box.label_rect.center().toPoint() + QPoint(0, y)

    def word_point(self, words, nth=0):
        """On the first of its letters."""
        start, _ = self.span(words, nth)
        y = self.point(start).y()
        row = self.view.viewport.flow.row_at(start)
        left, right = row.stretches(start, start + 1)[0]
        return QPoint(round((left + right) / 2), y)

    def click(self, words, nth=0, modifiers=PLAIN):
        """On the mention with these words, by its label if others are in the way, or else on the text."""
        point, mention = self.word_point(words, nth), self.mention(words, nth)
        if mention and self.boxes(mention):
            under = [box.part.key for box in self.view.viewport.hit(point.toPointF()).boxes]
            point = point if under == [mention.key] else self.label_point(mention)
        self.click_at(point, modifiers)

    def click_at(self, point, modifiers=PLAIN, widget=None):
        QTest.mouseClick(widget or self.view, LEFT, modifiers, point)
        self.settle()

    def put_caret(self, offset):
        self.click_at(self.point(offset))

    def select(self, words, nth=0):
        """By dragging over the words."""
        start, end = self.span(words, nth)
        self.press("Esc")
        self.drag(self.point(start), self.point(end))

    def drag(self, start, end, widget=None):
        widget = widget or self.view
        QTest.mousePress(widget, LEFT, PLAIN, start)
        for point in ((start + end) / 2, end):
            QTest.mouseMove(widget, point)
        QTest.mouseRelease(widget, LEFT, PLAIN, end)
        self.settle()

    def row_point(self, rows, number):
        """The middle of a row of a list, in the list's viewport."""
        rows.scrollTo(rows.index_of(number))
        return rows.visualRect(rows.index_of(number)).center()

    def click_row(self, rows, number, modifiers=PLAIN):
        self.click_at(self.row_point(rows, number), modifiers, rows.viewport())

    # What the window shows

    def mentions(self):
        return {self.sheet.text_of(mention): mention.type for mention in self.sheet.mentions()}

    def selected(self):
        return [self.sheet.text_of(mention) for mention in self.workspace.mentions]

    def chains(self):
        return [[self.sheet.text_of(m) for m in entity.mentions] for entity in self.sheet.document().entities]

    def words(self):
        return "/".join(map(self.sheet.text_of, self.sheet.tokens()))

    def drawn(self):
        """The words and label of every box on screen."""
        parts = {box.part for row, _ in self.view.viewport.rows for box in row.boxes}
        parts = sorted(parts, key=lambda part: (part.start, -part.end, part.label))
        return [(self.sheet.text[part.start : part.end], part.label) for part in parts]

    def listed(self, rows):
        return [rows.index_of(number).data() for number in range(len(rows.rows))]

    def status(self):
        return self.window.status.message

    def panel(self, id):
        panel = self.workspace.show_panel(id)
        self.settle()
        return panel

    def dialog(self):
        """The open dialog or card, if there is one."""
        found = [*self.window.findChildren(Chooser), *self.window.findChildren(QDialog)]
        return next(
            (d for d in reversed(found) if d.isVisible() and not isinstance(d, QProgressDialog)), None
        )

    def message(self):
        """Reads a message box and closes it."""
        self.qtbot.waitUntil(lambda: isinstance(self.dialog(), QMessageBox))
        box = self.dialog()
        text = box.text()
        box.close()
        self.settle()
        return text

    # Waiting

    def settle(self):
        QApplication.processEvents()

    def wait(self):
        """For background work and the engine."""

        def idle():
            working = self.window.bench is not None and self.workspace.engine.job is not None
            return not working and not any(task.running for task in self.window.findChildren(Task))

        self.qtbot.waitUntil(idle, timeout=180_000)
        self.settle()

    def _focus(self):
        dialog = self.dialog()
        window = dialog.window() if dialog else self.window
        self._activate(window)
        return QApplication.activePopupWidget() or window.focusWidget() or window

    def _activate(self, window):
        # Without a window manager, nothing else hands the focus on.
        if QApplication.activeWindow() is not window:
            window.activateWindow()
            assert QTest.qWaitForWindowActive(window)
