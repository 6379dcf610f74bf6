"""Two versions of the open document: their differences, their scores, and a key to take either side."""

from collections import Counter

from PySide6.QtCore import QEvent, QObject
from PySide6.QtGui import QHideEvent, QKeyEvent
from PySide6.QtWidgets import QHBoxLayout, QMenu, QPushButton

from edt_engine.document import Document, Mention, Span
from edt_engine.project import Outcome, Sheet
from edt_engine.project.comparison import Chain, Comparison, Difference, Kind, Side
from edt_engine.project.taking import TakeAgreed, TakeSide, side_held
from edt_gui import plain
from edt_gui.actions.keymap import meanings
from edt_gui.controls import Choice, button, row
from edt_gui.dialogs.scores import ScoreBox, ScoresDialog
from edt_gui.panels.lazy import LazyPanel
from edt_gui.panels.sides import Sides
from edt_gui.row_table import Column, RowModel, RowTable
from edt_gui.textview.labels import labelled
from edt_gui.translation import later, tr
from edt_gui.workspace import Mark, Workspace

KINDS = {
    Kind.MISSING: later("missing"),
    Kind.SPURIOUS: later("spurious"),
    Kind.BOUNDARY: later("boundary"),
    Kind.TYPE: later("type"),
    Kind.SPLIT: later("split"),
    Kind.MERGED: later("merged"),
}
_SHOWN_OF_CHAINS = 3  # different strings


def _words(document: Document, mention: Mention, limit: int) -> str:
    return plain.isolated(plain.one_line(document.text_of(mention), limit) or "∅")


def _sketch(document: Document, chain: Chain, strings: int) -> str:
    distinct = list(dict.fromkeys(_words(document, mention, 16) for mention in chain))
    return ", ".join(distinct[:strings]) + f" ({len(chain)})"


def _is_decided(sheet: Sheet, difference: Difference) -> bool:
    if difference.of_chains:
        mention = sheet.mention_on(*difference.span)
        return mention is not None and sheet.link_decided(mention.key)
    keys = (mention.key for mention in map(difference.mention, Side) if mention)
    return any(key in sheet.decisions.mentions or key[:2] in sheet.decisions.rejections for key in keys)


class ComparingPanel(LazyPanel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, delay=80)
        self.comparison: Comparison | None = None
        self.sides = Sides(self, workspace)
        self.kind = Choice(tr("Kind of difference"))
        self.scores = ScoreBox()
        self.note = plain.label("", "muted", wrap=True)
        columns: list[Column[Difference]] = [
            Column(tr("Kind"), lambda difference: tr(KINDS[difference.kind]), 11),
            Column("", lambda difference: self._version(difference, Side.FIRST)),
            Column("", lambda difference: self._version(difference, Side.SECOND)),
        ]
        self.table = RowTable(tr("Differences"), RowModel(columns))
        self.table.setProperty("flat", True)
        self.note.setMinimumHeight(self.table.minimumHeight())
        self.takers = [button(tr("Take left"), self._take_first), button(tr("Take right"), self._take_second)]
        self.more = QPushButton(tr("More"))
        self.more.setMenu(self._menu())

        first, second = self.sides.choices
        against = plain.label(tr("against"), "muted")
        self.column.addLayout(row(first, against, second, self.kind, None, *self.takers, self.more))
        body = QHBoxLayout()
        body.addWidget(self.table, 1)
        body.addWidget(self.note, 1)
        body.addWidget(self.scores)
        self.column.addLayout(body, 1)

        self.sides.changed.connect(self.renew_now)
        self.kind.activated.connect(self._list)
        self.table.installEventFilter(self)
        self.table.visited.connect(self._visit)
        self.table.entered.connect(workspace.focus_text)
        workspace.changed.connect(self._follow)
        workspace.document_changed.connect(self._start_over)
        workspace.selection_changed.connect(self._follow_selection)

    def renew(self) -> None:
        documents, why_not = self.sides.documents()
        if documents is None:
            self.comparison = None
        elif self.comparison is None or documents != self.comparison.documents:
            self.comparison = Comparison(*documents)
        self.scores.show_for(documents, self.sides.caveat())
        for side in Side:
            self.table.rows.rename(side + 1, self.sides.name(side))
        counts = Counter(d.kind for d in self.comparison.differences) if self.comparison else Counter()
        kinds = [(f"{tr(title)} ({counts[kind]})", kind) for kind, title in KINDS.items()]
        self.kind.offer([(tr("All differences ({n})", n=counts.total()), None), *kinds])
        self.note.setText(why_not or tr("The two sides agree."))
        self.note.setVisible(not counts)
        self.table.setVisible(bool(counts))
        self.more.setEnabled(self.comparison is not None)
        self._list()

    def step(self, by: int) -> None:
        """To the next difference or the one before, counted from the place in the text."""
        self.catch_up()
        current = self.table.current
        if (
            current
            and not self._is_at(current)
            and (current.span[0] - self.workspace.selection.caret) * by > 0
        ):
            self._visit()
        else:
            self.table.step(by)

    def take(self, side: Side) -> None:
        """Settle the current difference, and go on to the next."""
        self.catch_up()
        difference = self.table.current
        if self.comparison is None or difference is None:
            return
        if not self._is_at(difference):
            # Nothing is changed out of sight.
            self._visit()
            return
        edit = TakeSide(self.workspace.open_sheet.id, self.comparison, [difference], side)
        if self.workspace.apply(edit) is not None:
            self.catch_up()  # taking a chain may settle later differences too
            rows = self.table.rows.rows
            later = (number for number, other in enumerate(rows) if other.order > difference.order)
            if (number := next(later, None)) is not None:
                self.table.point_at(number)
                self._visit()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """Of the keys of the text, only those that take a side work in the list."""
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress:
            keys = self.workspace.bench.commands.keys
            for side, action in zip(Side, ("take-left", "take-right"), strict=True):
                if any(key in keys[action] for key in meanings(event)):
                    self.take(side)
                    return True
        return False

    def hideEvent(self, event: QHideEvent) -> None:
        self.stale = True
        self._mark([])

    def _menu(self) -> QMenu:
        menu = QMenu(self)
        menu.addAction(tr("Take left for all that are listed"), self._take_all_first)
        menu.addAction(tr("Take right for all that are listed"), self._take_all_second)
        menu.addAction(tr("Take what both sides have"), self._take_agreed)
        menu.addSeparator()
        menu.addAction(tr("Swap the sides"), self.sides.swap)
        menu.addAction(tr("Score the reviewed text…"), self.score)
        return menu

    def score(self) -> None:
        names = (self.sides.name(Side.FIRST), self.sides.name(Side.SECOND))
        plain.show_dialog(ScoresDialog(self.workspace, self.sides.versions, names))

    def _list(self) -> None:
        """The list is made anew, and the user keeps the place in it."""
        before, top = self.table.current, self.table.verticalScrollBar().value()
        found = self.comparison.differences if self.comparison else []
        rows = [difference for difference in found if self.kind.value in (None, difference.kind)]
        self.table.rows.reset(rows)
        self.table.verticalScrollBar().setValue(top)
        place = before.order if before else (self.workspace.selection.caret,)
        self.table.point_at(next((n for n, d in enumerate(rows) if d.order >= place), len(rows)))
        for taker in self.takers:
            taker.setEnabled(bool(rows))
        self._mark(rows)

    def _mark(self, differences: list[Difference]) -> None:
        kinds: dict[Span, list[str]] = {}
        for difference in differences:
            kinds.setdefault(difference.span, []).append(tr(KINDS[difference.kind]))
        marks = [Mark(*span, ", ".join(names)) for span, names in kinds.items()]
        self.workspace.set_marks("comparison", self.workspace.sheet.id if self.workspace.sheet else "", marks)

    def _version(self, difference: Difference, side: Side) -> str:
        """With a tick where the sheet agrees with this side. Its own side has one where that is decided."""
        comparison, sheet = self.comparison, self.workspace.sheet
        if comparison is None or sheet is None:
            return ""
        document, chains = comparison.documents[side], difference.versions[side]
        if difference.of_chains:
            # Pieces get fewer words each, so that all of them are in sight.
            parts = [_sketch(document, chain, max(_SHOWN_OF_CHAINS // len(chains), 1)) for chain in chains]
        else:
            parts = [f"{_words(document, mention, 40)}  {labelled(mention)}" for [mention] in chains]
        telling = not self.sides.has_own or _is_decided(sheet, difference)
        held = telling and side_held(sheet, comparison, difference) is side
        return "✓ " * held + ("  |  ".join(parts) or "—")

    def _is_at(self, difference: Difference) -> bool:
        mention = self.workspace.mention
        start, end = mention.span if mention else self.workspace.selection.span
        return difference.span[0] <= start and end <= difference.span[1]

    def _visit(self) -> None:
        if (difference := self.table.current) and (sheet := self.workspace.sheet):
            mentions = [] if difference.of_chains else filter(None, map(difference.mention, Side))
            span = next((m.span for m in mentions if sheet.mention(m.key)), difference.span)
            self.workspace.go_to(sheet.id, span)

    def _follow_selection(self) -> None:
        current, rows = self.table.current, self.table.rows.rows
        if self.isVisible() and current and not self._is_at(current):
            caret = self.workspace.selection.caret
            at_or_after = (n for n, d in enumerate(rows) if d.span[0] >= caret or self._is_at(d))
            self.table.point_at(next(at_or_after, len(rows)))

    def _follow(self, outcome: Outcome) -> None:
        sheet = self.workspace.sheet
        if outcome.listing or outcome.settings or (sheet and outcome.touches(sheet)):
            self.renew_soon()

    def _start_over(self) -> None:
        self.comparison = None
        self.table.rows.reset()
        self.renew_soon()

    def _take_first(self) -> None:
        self.take(Side.FIRST)

    def _take_second(self) -> None:
        self.take(Side.SECOND)

    def _take_all_first(self) -> None:
        self._take_all(Side.FIRST)

    def _take_all_second(self) -> None:
        self._take_all(Side.SECOND)

    def _take_all(self, side: Side) -> None:
        self.catch_up()
        if self.comparison:
            listed = self.table.rows.rows
            self.workspace.apply(TakeSide(self.workspace.open_sheet.id, self.comparison, listed, side))

    def _take_agreed(self) -> None:
        self.catch_up()
        if self.comparison:
            self.workspace.apply(TakeAgreed(self.workspace.open_sheet.id, self.comparison))
