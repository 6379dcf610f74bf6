"""The project's grammar and glossary, with the grammar's matches in the open document as it is typed."""

from bisect import bisect_left
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QFileDialog, QMenu, QPushButton, QSplitter, QStackedWidget

from edt_engine.atomic import replacing
from edt_engine.errors import EdtError, InputError
from edt_engine.grammar import Matcher, grammar_text, parse_grammar
from edt_engine.grammar.glossary import Glossary
from edt_engine.languages import get_language
from edt_engine.plain_yaml import read_text
from edt_engine.progress import Progress
from edt_engine.project import Outcome, Project, edits
from edt_engine.project.search import Hit
from edt_engine.project.settings import AS_STAGE, AS_STREAM, UNUSED
from edt_gui import plain
from edt_gui.controls import Choice, button, row
from edt_gui.panels.lazy import LazyPanel
from edt_gui.panels.source_text import SourceText
from edt_gui.row_table import Column, RowModel, RowTable
from edt_gui.tasks import LatestTask
from edt_gui.translation import error_text, tr
from edt_gui.workspace import Mark, Workspace

_LARGEST_FILE = 4 * 2**20


class Finding(NamedTuple):
    """A match, or a fault, which has no label."""

    line: int
    label: str
    what: Hit | str


class GrammarPanel(LazyPanel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, delay=250)
        self._task = LatestTask(self)
        self._stored = ("", UNUSED, "")
        self.grammar = SourceText(
            tr("Grammar"), tr("Write a grammar here, or start from an example under File.")
        )
        self.glossary = SourceText(
            tr("Glossary"), tr("One term a line, as in “越位: offside”. It shows in tooltips.")
        )
        self.page = Choice(
            tr("What to edit"), [(tr("Grammar"), self.grammar), (tr("Glossary"), self.glossary)]
        )
        uses = [
            (tr("Only show matches"), UNUSED),
            (tr("Suggest its matches"), AS_STAGE),
            (tr("Learn from its matches"), AS_STREAM),
        ]
        self.use = Choice(tr("How the engine uses the grammar"), uses)
        self.apply = button(tr("Apply"), self._apply)
        self.status = plain.label("", "muted")
        self.status.setMinimumWidth(1)
        columns: list[Column[Finding]] = [
            Column(tr("Line"), lambda found: str(found.line), 6),
            Column(tr("Label"), lambda found: found.label or tr("fault"), 8),
            Column(tr("Context"), lambda found: found.what),
        ]
        self.found = RowTable(tr("Matches and faults"), RowModel(columns))
        self.found.setProperty("flat", True)
        self._editors = QStackedWidget()
        body = QSplitter(childrenCollapsible=False)
        body.addWidget(self._editors)
        body.addWidget(self.found)
        body.setSizes([4000, 4000])
        self.column.addLayout(row(self.page, self._file_button(), self.use, self.apply, self.status, None))
        self.column.addWidget(body, 1)
        self.setFocusProxy(self.grammar)
        self._follow_settings()

        for editor in (self.grammar, self.glossary):
            self._editors.addWidget(editor)
            editor.textChanged.connect(self._typed)
        self.page.currentIndexChanged.connect(self._turn_page)
        self.use.currentIndexChanged.connect(self._typed)
        self.found.visited.connect(self._visit)
        self.found.entered.connect(self._edit)
        workspace.changed.connect(self._follow)
        workspace.document_changed.connect(self.renew_now)

    def renew(self) -> None:
        sheet, source = self.workspace.sheet, self.page.value.toPlainText()
        is_glossary = self.page.value is self.glossary
        name, text = (sheet.id, sheet.text) if sheet else ("", "")
        language = get_language(sheet.language if sheet else self.workspace.project.language)
        words = list(sheet.tokens()) if sheet and source and not is_glossary else []
        starts = [start for start, _ in sheet.sentences] if sheet else []

        def work(progress: Progress) -> list[Finding]:
            if is_glossary:
                fault = tr("Give a term, a colon and its meaning.")
                return [Finding(line, "", fault) for line in Glossary(source).bad_lines]
            grammar = parse_grammar(source, language.normalise)
            cuts = [*(bisect_left(words, (start,)) for start in starts), len(words)]
            matches = Matcher(grammar).find(
                language.normalise(text), [words[a:b] for a, b in pairwise(cuts)], progress
            )
            return [
                *(Finding(fault.line, "", error_text(fault)) for fault in grammar.faults),
                *(
                    Finding(rule.line, rule.label, Hit.at(name, text, start, end))
                    for start, end, rule in matches
                ),
            ]

        self._task.run(work, self._show)

    def hideEvent(self, event: QHideEvent) -> None:
        self._task.cancel()
        self.stale = True
        self.workspace.set_marks("grammar", "", [])
        # There is no Save command, so closing the project must not lose what was typed.
        if self.workspace.bench.isHidden() and self.apply.isEnabled():
            if parse_grammar(self.grammar.toPlainText()).faults:
                self.use.choose(UNUSED)
            self._apply()

    def _file_button(self) -> QPushButton:
        files = QPushButton(tr("File"))
        menu = QMenu(files)
        menu.addAction(tr("Start from a small example"), lambda: self.start_from("example"))
        menu.addAction(tr("Start from the sports grammar"), lambda: self.start_from("sports"))
        menu.addSeparator()
        menu.addAction(tr("Read from a file…"), self.read_file)
        menu.addAction(tr("Write to a file…"), self.write_file)
        files.setMenu(menu)
        return files

    def start_from(self, name: str) -> None:
        self.page.choose(self.grammar)
        self.grammar.replace_all(grammar_text(name))

    def read_file(self) -> None:
        name, _ = QFileDialog.getOpenFileName(
            self, tr("Read from a file…"), "", "*.yaml *.yml *.txt *.tsv *.csv"
        )
        try:
            if name and (Project.exists(Path(name)) or Path(name).stat().st_size > _LARGEST_FILE):
                raise InputError("a grammar or glossary is a text file of at most 4 MB.", name)
            if name:
                self.page.value.replace_all(read_text(Path(name)))
        except EdtError as error:
            plain.warn(self, error_text(error))

    def write_file(self) -> None:
        suffix = ".yaml" if self.page.value is self.grammar else ".txt"
        name, _ = QFileDialog.getSaveFileName(self, tr("Write to a file…"), "", f"*{suffix}")
        try:
            if name:
                with replacing(name if name.endswith(suffix) else name + suffix) as file:
                    file.write(self.page.value.toPlainText().encode("utf-8"))
        except EdtError as error:
            plain.warn(self, error_text(error))

    def _written(self) -> tuple[str, str, str]:
        return self.grammar.toPlainText(), self.use.value, self.glossary.toPlainText()

    def _typed(self) -> None:
        self.apply.setEnabled(self._written() != self._stored)
        self.renew_soon()

    def _turn_page(self) -> None:
        self._editors.setCurrentWidget(self.page.value)
        self.use.setVisible(self.page.value is self.grammar)
        self.renew_now()

    def _apply(self) -> None:
        grammar, use, glossary = self._written()
        if glossary != self._stored[2]:
            self.workspace.apply(edits.SetGlossary(glossary))
        changed = (grammar, use) != self._stored[:2]
        if changed and self.workspace.apply(edits.SetGrammar(grammar, use)) and use == AS_STREAM:
            self.workspace.say(tr("From the next retraining, the engine learns which matches are right."))

    def _follow(self, outcome: Outcome) -> None:
        self._follow_settings()
        if self.workspace.sheet and outcome.touches(self.workspace.sheet):
            self.renew_soon()

    def _follow_settings(self) -> None:
        """After an undo or a colleague's change. What is being typed stays."""
        settings = self.workspace.project.settings
        old, self._stored = self._stored, (settings.grammar, settings.grammar_use, settings.glossary)
        for editor, was, now in zip((self.grammar, self.glossary), old[::2], self._stored[::2], strict=True):
            if now != was == editor.toPlainText():
                editor.setPlainText(now)
        if settings.grammar_use != old[1]:
            self.use.choose(settings.grammar_use)
        self.apply.setEnabled(self._written() != self._stored)

    def _show(self, findings: list[Finding]) -> None:
        faults = [found.line for found in findings if not found.label]
        marks = [Mark(*f.what.span, f.label) for f in findings if isinstance(f.what, Hit)]
        counts = (
            [tr("{n} match here|{n} matches here", n=len(marks))] if self.page.value is self.grammar else []
        )
        counts += [tr("{n} fault|{n} faults", n=len(faults))] if faults else []
        self.status.setText(tr(", ").join(counts))
        self.page.value.tint_lines(faults)
        if findings != self.found.rows.rows:
            self.found.rows.reset(findings)
        self.workspace.set_marks("grammar", self.workspace.sheet.id if self.workspace.sheet else "", marks)

    def _visit(self) -> None:
        if found := self.found.current:
            self.page.value.go_to_line(found.line)
            if isinstance(found.what, Hit):
                self.workspace.go_to(found.what.document, found.what.span)
            else:
                self.workspace.say(found.what, refusal=True)

    def _edit(self) -> None:
        self.page.value.setFocus()
