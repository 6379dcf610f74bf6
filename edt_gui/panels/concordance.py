"""Every hit of a search in the project, amid its context."""

from functools import lru_cache

from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QCheckBox, QLineEdit, QSizePolicy

from edt_engine.errors import EdtError
from edt_engine.project import Outcome
from edt_engine.project.everywhere import Fix, MakeWord, Mark
from edt_engine.project.search import Hit, Query, State, mentions_over, search, state_at
from edt_gui import plain
from edt_gui.controls import Choice, button, row
from edt_gui.dialogs.fix_all import FixAllDialog, described
from edt_gui.feed import Feed
from edt_gui.panels.lazy import LazyPanel
from edt_gui.row_table import Column, RowModel, RowTable
from edt_gui.translation import error_text, later, tr
from edt_gui.workspace import Mark as TextMark
from edt_gui.workspace import Workspace

MOST_HITS = 100_000
_STATES = {
    State.ANY: later("Any state"),
    State.MARKED: later("Mentions"),
    State.SUGGESTED: later("Suggested"),
    State.DECIDED: later("Decided"),
    State.REJECTED: later("Rejected"),
    State.UNMARKED: later("Not marked"),
}


class ConcordancePanel(LazyPanel):
    """A hit stays in the list while it is being corrected; only its label follows."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, delay=200)
        # Enough for the visible rows. A sheet that is held on to follows every edit.
        self._sheet = lru_cache(maxsize=32)(workspace.project.sheet)
        self._by_document: dict[str, list[Hit]] = {}
        self.feed: Feed[Hit] = Feed(self, self._receive, self._ended)

        self.text = QLineEdit(placeholderText=tr("Find in all documents"), clearButtonEnabled=True)
        self.text.setAccessibleName(tr("Find in all documents"))
        self.text.setMinimumWidth(120)
        self.pattern = QCheckBox(tr("Pattern"))
        self.pattern.setToolTip(plain.tooltip(tr("A regular expression, such as .+大学")))
        self.case = QCheckBox(tr("Match case"))
        self.whole = QCheckBox(tr("Whole words"))
        self.type = Choice(tr("Type"))
        self.level = Choice(tr("Level"))
        self.state = Choice(tr("State"), ((tr(title), state) for state, title in _STATES.items()))
        self.tag = QLineEdit(placeholderText=tr("POS"))
        self.tag.setAccessibleName(tr("POS"))
        self.tag.setFixedWidth(56)
        self.count = plain.label("", "muted")
        self.count.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.fix = button(tr("Fix all…"), self.fix_all)
        columns: list[Column[Hit]] = [
            Column(tr("Document"), lambda hit: hit.document, 18),
            Column(tr("Context"), lambda hit: hit),
            Column(tr("Now"), self._label, 26),
        ]
        self.table = RowTable(tr("Hits"), RowModel(columns))
        self.table.setProperty("flat", True)
        self.table.horizontalHeader().hide()
        self.column.addLayout(row(self.text, self.type, self.level, self.state, self.tag, self.fix))
        options = row(self.pattern, self.case, self.whole)
        options.addWidget(self.count, 1)
        self.column.addLayout(options)
        self.column.addWidget(self.table)
        self._offer_labels()

        for field in (self.text, self.tag):
            field.textChanged.connect(self.renew_soon)
            field.returnPressed.connect(self._go_to_hits)
        for box in (self.pattern, self.case, self.whole):
            box.toggled.connect(self.renew_now)
        for choice in (self.type, self.level, self.state):
            choice.currentIndexChanged.connect(self.renew_now)
        self.table.visited.connect(self._visit)
        self.table.entered.connect(self._enter)
        workspace.changed.connect(self._follow)
        workspace.document_changed.connect(self._mark)

    @property
    def query(self) -> Query:
        flags = (self.pattern.isChecked(), self.case.isChecked(), self.whole.isChecked())
        labels = (self.type.value, self.level.value, self.tag.text().strip() or None)
        return Query(self.text.text(), *flags, *labels, self.state.value)

    def ask(self, words: str) -> None:
        """Take the focus, and with `words` look for them."""
        if words:
            self.pattern.setChecked(False)
            self.text.setText(words)
            self.catch_up()
        self.text.selectAll()
        self.text.setFocus()

    def renew(self) -> None:
        self._by_document = {}
        self._sheet.cache_clear()
        self.table.rows.reset()
        self.fix.setEnabled(False)
        self.count.setText(tr("Searching…"))
        self.feed.start(search(self.workspace.project, self.query))

    def fix_all(self) -> None:
        query, types = self.query, self.workspace.project.scheme.type_names
        fix: Fix = MakeWord(query.pos) if query.pos else Mark(query.type or next(iter(types), None))
        plain.show_dialog(FixAllDialog(self.workspace, query, fix))

    def catch_up(self) -> None:
        super().catch_up()
        self._mark()

    def hideEvent(self, event: QHideEvent) -> None:
        self.stale |= self.feed.running
        self.feed.stop()
        self._mark()

    def _receive(self, hits: list[Hit]) -> None:
        rows = self.table.rows
        hits = hits[: MOST_HITS - len(rows.rows)]
        rows.extend(hits)
        for hit in hits:
            self._by_document.setdefault(hit.document, []).append(hit)
        self.fix.setEnabled(bool(rows.rows))
        self._mark()
        if len(rows.rows) == MOST_HITS:
            self.feed.stop()
            self.count.setText(tr("The first {n} hits. Narrow the search to see the rest.", n=MOST_HITS))
        else:
            self.count.setText(f"{self._counted()}…")

    def _ended(self, error: EdtError | None) -> None:
        self.count.setText(error_text(error) if error else self._counted() if self.query else "")

    def _counted(self) -> str:
        hits = tr("{n} hit|{n} hits", n=len(self.table.rows.rows))
        documents = tr("{n} document|{n} documents", n=len(self._by_document))
        return tr("{hits} in {documents}", hits=hits, documents=documents)

    def _label(self, hit: Hit) -> str:
        try:
            sheet = self._sheet(hit.document)
        except EdtError:
            return ""
        if state_at(sheet, *hit.span) is State.REJECTED:
            return tr("Rejected")
        return described(hit, mentions_over(sheet, *hit.span))

    def _offer_labels(self) -> None:
        scheme = self.workspace.project.scheme
        for choice, anything, names in (
            (self.type, tr("Any type"), scheme.type_names),
            (self.level, tr("Any level"), scheme.level_names),
        ):
            choice.offer([(anything, None), *((name, name) for name in names)])
            choice.setVisible(bool(names))

    def _follow(self, outcome: Outcome) -> None:
        if outcome.settings:
            self._offer_labels()
        # Only an edit has a title: the engine's results move no hit.
        if outcome.title and (outcome.listing or outcome.settings):
            self.renew_soon()
        self.table.viewport().update()

    def _mark(self) -> None:
        if sheet := self.workspace.sheet:
            hits = self._by_document.get(sheet.id, []) if self.isVisible() else []
            self.workspace.set_marks("concordance", sheet.id, [TextMark(*hit.span) for hit in hits])

    def _go_to_hits(self) -> None:
        self.renew_now()
        self.table.setFocus()

    def _visit(self) -> None:
        if hit := self.table.current:
            self.workspace.go_to(hit.document, hit.span)

    def _enter(self) -> None:
        self.table.point_at(self.table.row)
        self._visit()
        self.workspace.focus_text()
