"""A strip beside the scroll bar that shows where the selected chain occurs, and what is reviewed."""

from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from edt_engine.document import MentionKey, SpanSet
from edt_gui import plain
from edt_gui.textview.labels import mention_colour
from edt_gui.theme import faded, theme_of
from edt_gui.translation import tr
from edt_gui.workspace import Mode, Workspace

_WIDTH = 13
_TICK = 3
_NEAR = 6  # a click this close to a tick goes to its mention


class ChainStrip(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self.setFixedWidth(_WIDTH)
        self.setAccessibleName(tr("Where the chain occurs"))
        self.setToolTip(plain.tooltip(tr("Where the chain occurs")))

    def ticks(self) -> dict[int, MentionKey]:
        """The mentions of the selected chain by their height, one to a pixel."""
        sheet, mention = self._workspace.sheet, self._workspace.mention
        if sheet is None or mention is None:
            return {}
        scale = self._scale()
        return {int(key[0] * scale): key for key in sheet.overlay.chains[mention.entity or ""]}

    def _scale(self) -> float:
        return (self.height() - _TICK) / len(self._workspace.open_sheet.text)

    def paintEvent(self, event: QPaintEvent) -> None:
        theme, workspace = theme_of(self), self._workspace
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(theme.paper))
            if workspace.sheet is None:
                return
            scale = self._scale()
            for start, end in workspace.sheet.decisions.reviewed(workspace.layers[0]):
                bar = QRectF(_WIDTH - 2, start * scale, 2, max((end - start) * scale, 1))
                painter.fillRect(bar, faded(theme.good, 0.6))
            for y in {int(mark.start * scale) for mark in workspace.marks()}:
                painter.fillRect(0, y, 5, _TICK, QColor(theme.notice))
            if mention := workspace.mention:
                ink = theme.ink(
                    mention_colour(workspace.sheet, mention, by_chain=workspace.mode is Mode.CHAINS)
                )
                for top, bottom in SpanSet((y, y + _TICK) for y in self.ticks()):
                    painter.fillRect(3, top, 7, bottom - top, ink)
                painter.fillRect(0, int(mention.start * scale), _WIDTH, _TICK, QColor(theme.text))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self._workspace.sheet is None:
            return
        y, ticks = event.position().y(), self.ticks()
        nearest = min(ticks, key=lambda tick: abs(tick - y), default=None)
        if nearest is not None and abs(nearest - y) <= _NEAR:
            self._workspace.select_mentions([ticks[nearest]])
        else:
            self._workspace.bench.text.show_offset(int(y / self._scale()))
