"""Scores of one version against another: a few beside the differences, and all of them in a dialog."""

from collections.abc import Iterator

from PySide6.QtCore import Qt
from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QApplication, QDialog, QGridLayout, QVBoxLayout, QWidget

from edt_engine.document import Document
from edt_engine.progress import Progress
from edt_engine.project import Project
from edt_engine.project.versions import Verdict, Version, score_versions
from edt_engine.scoring import PRF, Scores, score
from edt_gui import plain
from edt_gui.controls import Choice, button, row
from edt_gui.row_table import Column, RowModel, RowTable
from edt_gui.tasks import LatestTask, in_project
from edt_gui.translation import tr
from edt_gui.workspace import Workspace

Line = tuple[str, str, str, str]  # a measure, precision, recall, and F or its one value


def _figure(value: float | None) -> str:
    return "–" if value is None else f"{value:.1f}"


class ScoreBox(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._task = LatestTask(self)
        self._scored: tuple[Document, Document] | None = None
        grid = QGridLayout(self)
        grid.setContentsMargins(10, 2, 0, 0)
        grid.setVerticalSpacing(1)
        titles = (tr("Mention F"), tr("Precision / recall"), tr("CoNLL"), tr("Work left"))
        self.figures = [plain.label("", "strong") for _ in titles]
        for line, (title, figure) in enumerate(zip(titles, self.figures, strict=True)):
            grid.addWidget(plain.label(title, "muted"), line, 0)
            grid.addWidget(figure, line, 1, Qt.AlignmentFlag.AlignRight)
        self.caveat = plain.label("", "muted", wrap=True)
        grid.addWidget(self.caveat, len(titles), 0, 1, 2)
        grid.setRowStretch(len(titles) + 1, 1)
        self.setFixedWidth(self.fontMetrics().horizontalAdvance("0" * 30))

    def show_for(self, documents: tuple[Document, Document] | None, caveat: str) -> None:
        self.setVisible(documents is not None)
        self.caveat.setText(caveat)
        if documents is not None and documents != self._scored:
            self._scored = documents
            wanted = ("mentions", "conll", "work_left")
            self._task.run(lambda _: score(*documents, only=wanted), self._show)

    def _show(self, scores: Scores) -> None:
        mentions = scores.mentions
        both = f"{mentions.p:.1f} / {mentions.r:.1f}" if mentions else "–"
        texts = (
            _figure(mentions.f if mentions else None),
            both,
            _figure(scores.conll),
            _figure(scores.work_left),
        )
        for figure, text in zip(self.figures, texts, strict=True):
            figure.setText(text)


class ScoresDialog(QDialog):
    def __init__(
        self, workspace: Workspace, versions: tuple[Version, Version], names: tuple[str, str]
    ) -> None:
        super().__init__(workspace.window)
        self._workspace = workspace
        self._versions = versions
        self._task = LatestTask(self)
        self.setWindowTitle(tr("Scores"))
        self.resize(560, 600)
        scopes = [(tr("All documents"), None), (tr("This document"), [workspace.open_sheet.id])]
        self.scope = Choice(tr("Documents"), scopes)
        self.note = plain.label("", "muted", wrap=True)
        columns: list[Column[Line]] = [
            Column(tr("Measure"), lambda line: line[0]),
            Column(tr("Precision"), lambda line: line[1], 11),
            Column(tr("Recall"), lambda line: line[2], 11),
            Column(tr("F or value"), lambda line: line[3], 12),
        ]
        self.table = RowTable(tr("Scores"), RowModel(columns))
        heading = tr("{system}, scored against {reference}", system=names[1], reference=names[0])
        layout = QVBoxLayout(self)
        layout.addWidget(plain.label(heading, "strong", wrap=True))
        layout.addLayout(row(self.scope, None))
        layout.addWidget(self.table)
        layout.addWidget(self.note)
        layout.addLayout(row(button(tr("Copy"), self._copy), None, button(tr("Close"), self.reject)))
        self.scope.activated.connect(self._score)
        self._score()

    def hideEvent(self, event: QHideEvent) -> None:
        self._task.stop()

    def _score(self) -> None:
        versions, documents = self._versions, self.scope.value

        def work(project: Project, progress: Progress) -> Verdict:
            return score_versions(project, *versions, documents, progress)

        self.table.rows.reset()
        self.note.setText(tr("Scoring…"))
        self._task.run(in_project(self._workspace.project, work), self._show)

    def _show(self, verdict: Verdict) -> None:
        if verdict.scores is None:
            self.note.setText(
                tr("There is no reviewed text that both sides have. Accept some sentences first.")
            )
            return
        self.table.rows.reset(list(_lines(verdict.scores)))
        notes = [
            tr("The reviewed text of {n} document.|The reviewed text of {n} documents.", n=verdict.documents)
        ]
        if verdict.seen:
            notes.append(
                tr("The engine has learned from {n} of them, and will do worse on new text.", n=verdict.seen)
            )
        self.note.setText(" ".join(notes))

    def _copy(self) -> None:
        lines = [[column.title for column in self.table.rows.columns], *self.table.rows.rows]
        QApplication.clipboard().setText("\n".join("\t".join(line) for line in lines))


def _lines(scores: Scores) -> Iterator[Line]:
    measures: list[tuple[str, PRF | float | None]] = [
        (tr("Mentions"), scores.mentions),
        (tr("Spans, whatever their label"), scores.spans),
        *((tr("Type {name}", name=name), value) for name, value in scores.by_type.items()),
        *((tr("Level {name}", name=name), value) for name, value in scores.by_level.items()),
        *zip(
            ("MUC", "B³", "CEAF-m", "CEAF-e"),
            (scores.muc, scores.bcub, scores.ceafm, scores.ceafe),
            strict=True,
        ),
        *zip(("BLANC", "LEA", "CoNLL"), (scores.blanc, scores.lea, scores.conll), strict=True),
        *zip(("ACE 2005", "ACE 2008"), (scores.ace05, scores.ace08), strict=True),
        (tr("Work left"), scores.work_left),
    ]
    for name, value in measures:
        if isinstance(value, PRF):
            yield name, _figure(value.p), _figure(value.r), _figure(value.f)
        elif value is not None:
            yield name, "", "", _figure(value)
