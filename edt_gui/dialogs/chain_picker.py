"""The chains that the selected mentions may join, the likeliest first."""

from PySide6.QtCore import QRect, QRectF, Qt
from PySide6.QtGui import QColor, QKeyEvent, QPainter
from PySide6.QtWidgets import QCheckBox

from edt_engine.project import Candidate, edits, rank_chains
from edt_gui import plain
from edt_gui.actions.chains import brings_chains, link
from edt_gui.dialogs.chooser import Chooser
from edt_gui.panels.entity_rows import paint_entity, searchable, summarise
from edt_gui.panels.row_list import RowList, write, write_in_context
from edt_gui.textview.labels import in_context
from edt_gui.theme import Theme
from edt_gui.translation import tr
from edt_gui.workspace import Workspace


class CandidateList(RowList[Candidate]):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(tr("Chains"), lines=1.15)
        self._workspace = workspace

    def words(self, row: Candidate) -> str:
        return "{}[{}]{}".format(*in_context(self._workspace.open_sheet, row.nearest))

    def paint_row(self, painter: QPainter, rect: QRect, row: Candidate, theme: Theme) -> None:
        sheet = self._workspace.open_sheet
        if row in self.rows[:9]:
            cap = QRectF(rect.left() + 0.5, rect.center().y() - 7.5, 17, 17)
            painter.setPen(QColor(theme.muted))
            painter.setBrush(QColor(theme.bar))
            painter.drawRoundedRect(cap, 3, 3)
            painter.setPen(QColor(theme.text))
            painter.drawText(cap, Qt.AlignmentFlag.AlignCenter, str(self.rows.index(row) + 1))
        entity = QRect(rect.left() + 28, rect.top(), rect.width() * 9 // 20, rect.height())
        paint_entity(painter, entity, self._workspace, row.entity, summarise(sheet, row.entity), theme)
        rest = rect.adjusted(entity.width() + 44, 0, 0, 0)
        if row.refused:
            write(painter, rest, tr("refused"), theme.bad)
        else:
            words, backwards = in_context(sheet, row.nearest), self._workspace.bench.text.right_to_left
            write_in_context(painter, rest, words, QColor(theme.text), theme, backwards)


class ChainPicker(Chooser[Candidate]):
    def __init__(self, workspace: Workspace) -> None:
        prompt = tr("Press a digit, or type to filter")
        super().__init__(workspace.bench.main_window, CandidateList(workspace), prompt, 560)
        self._workspace = workspace
        sheet, mentions = workspace.open_sheet, workspace.mentions
        self._candidates = self._ranked()
        others = sum(map(sheet.chain_size, {mention.entity for mention in mentions})) - len(mentions)
        self.with_chain = QCheckBox(
            tr(
                "Bring the other mention of its chain (Tab)|Bring the {n} other mentions of its chain (Tab)",
                n=others,
            )
        )
        self.with_chain.setChecked(brings_chains(workspace))
        self.with_chain.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._keys = plain.label(
            tr("Enter or Space links · Shift+Del refuses the link · Esc closes"), "muted"
        )
        self.column.addWidget(self.with_chain)
        self.column.addWidget(self._keys)
        self.with_chain.setVisible(others > 0)
        self.list.selectionModel().currentChanged.connect(self._preview)
        workspace.picking = True
        workspace.changed.connect(self._rank_anew)
        workspace.selection_changed.connect(self.dismiss)

    def matching(self, wanted: str) -> list[Candidate]:
        sheet = self._workspace.open_sheet
        return [c for c in self._candidates if not wanted or wanted in searchable(sheet, c.entity)]

    def take(self, row: Candidate) -> None:
        link(self._workspace, row.entity, with_chains=self.with_chain.isChecked())

    def key_pressed(self, event: QKeyEvent) -> bool:
        number, mention = self.list.currentIndex().row(), self._workspace.mention
        if event.key() == Qt.Key.Key_Tab:
            self.with_chain.toggle()
        elif event.key() == Qt.Key.Key_Delete and event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            if number >= 0 and mention is not None:
                document, entity = self._workspace.open_sheet.id, self.list.rows[number].entity
                self._workspace.apply(edits.RefuseLink(document, mention.key, entity))
        else:
            return super().key_pressed(event)
        return True

    def typed(self, text: str) -> bool:
        if len(text) == 1 and text.isdecimal() and int(text):
            self.pick(int(text) - 1)
        elif text.isspace() and not self.filter.text():
            self.pick(self.list.currentIndex().row())
        else:
            return False
        return True

    def refill(self) -> None:
        super().refill()
        self._preview()

    def dismiss(self) -> None:
        if not self._closed:
            self._workspace.picking = False
            self._workspace.bench.point_at(None)
        super().dismiss()

    def _preview(self) -> None:
        number = self.list.currentIndex().row()
        if not self._closed:
            self._workspace.bench.point_at(self.list.rows[number].entity if number >= 0 else None)

    def _ranked(self) -> list[Candidate]:
        """Several mentions are likeliest to go where the earliest of them would."""
        mentions = sorted(self._workspace.mentions, key=lambda mention: mention.order)
        return rank_chains(self._workspace.open_sheet, *mentions)

    def _rank_anew(self) -> None:
        if self._workspace.mention is None or self._closed:
            self.dismiss()
            return
        candidates = self._ranked()
        if candidates != self._candidates:
            self._candidates = candidates
            self.refill()
