"""Who has which document, and how far each has got."""

from edt_engine.project import GOLD, Outcome
from edt_engine.project.team import Share, overview
from edt_gui import plain
from edt_gui.actions import team
from edt_gui.controls import button, row
from edt_gui.panels.lazy import LazyPanel
from edt_gui.row_table import Column, RowModel, RowTable
from edt_gui.translation import tr
from edt_gui.workspace import Workspace

Line = tuple[str, dict[str, Share]]


def _people(line: Line) -> str:
    return "  ·  ".join(
        f"{plain.isolated(name)} {_state(share)}" for name, share in line[1].items() if name != GOLD
    )


def _state(share: Share) -> str:
    return "✓" if share.finished else f"{share.progress:.0%}"


def _adjudication(line: Line) -> str:
    shares = line[1]
    if GOLD in shares:
        return tr("finished") if shares[GOLD].finished else tr("begun")
    return tr("ready") if sum(share.finished for share in shares.values()) > 1 else ""


class TeamPanel(LazyPanel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, delay=400)
        columns: list[Column[Line]] = [
            Column(tr("Document"), lambda line: line[0], 26),
            Column(tr("Annotators"), _people),
            Column(tr("Adjudication"), _adjudication, 14),
        ]
        self.table = RowTable(tr("Team"), RowModel(columns))
        self.table.setProperty("flat", True)
        self.table.setSelectionMode(RowTable.SelectionMode.ExtendedSelection)
        self.buttons = {
            "assign": button(tr("Assign…"), self._assign),
            "merge": button(tr("Merge a copy…"), self._merge),
            "agreement": button(tr("Agreement…"), self._agreement),
            "adjudicate": button(tr("Adjudicate"), self._adjudicate),
        }
        me = plain.label(tr("You work as {name}", name=plain.isolated(workspace.project.annotator)), "muted")
        self.column.addLayout(row(me, None, *self.buttons.values()))
        self.column.addWidget(self.table, 1)
        self.table.entered.connect(self._open)
        workspace.changed.connect(self._follow)

    def renew(self) -> None:
        current, sheet = self.table.current, self.workspace.sheet
        lines = list(overview(self.workspace.project).items())
        if lines != self.table.rows.rows:
            self.table.rows.reset(lines)
            wanted = current[0] if current else sheet and sheet.id
            self.table.point_at(next((n for n, line in enumerate(lines) if line[0] == wanted), 0))
        for name in ("assign", "adjudicate"):
            self.buttons[name].setEnabled(bool(lines))

    def _follow(self, outcome: Outcome) -> None:
        self.renew_soon()

    def _open(self) -> None:
        if line := self.table.current:
            self.workspace.go_to(line[0])

    def _assign(self) -> None:
        chosen = [
            self.table.rows.rows[index.row()][0] for index in self.table.selectionModel().selectedRows()
        ]
        if chosen:
            team.assign(self.workspace, chosen)

    def _merge(self) -> None:
        team.merge_copies(self.workspace)

    def _agreement(self) -> None:
        team.show_agreement(self.workspace)

    def _adjudicate(self) -> None:
        if line := self.table.current:
            team.adjudicate(self.workspace, line[0])
