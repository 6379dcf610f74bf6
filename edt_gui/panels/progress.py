"""Plots of how much correcting the suggestions need, over time and by type."""

from collections.abc import Sequence
from html import escape
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent
from PySide6.QtGui import QColor

from edt_engine.project import Outcome
from edt_engine.project.tally import NOTHING
from edt_engine.project.workload import Workload, workload
from edt_gui import plain
from edt_gui.panels.lazy import LazyPanel
from edt_gui.tasks import LatestTask, in_project
from edt_gui.textview.labels import type_colour
from edt_gui.theme import faded, theme_of
from edt_gui.translation import tr
from edt_gui.workspace import Workspace

_MOST_TYPES = 7  # the commonest; more would not be legible
_HEIGHT = 190


class ProgressPanel(LazyPanel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, delay=600)
        self.workload = Workload()
        self._task = LatestTask(self)
        self.summary = plain.label("", "muted")
        self.summary.setMinimumWidth(1)
        self.board = pg.GraphicsLayoutWidget()
        self.board.setAccessibleName(tr("Progress"))
        self.board.setMinimumHeight(_HEIGHT)
        self.board.ci.setContentsMargins(0, 0, 0, 0)
        self.rate, self.accepted, self.scores, self.confusion = self._plots = [
            self.board.addPlot(enableMenu=False) for _ in range(4)
        ]
        for plot in self._plots:
            plot.setMouseEnabled(False, False)
            plot.hideButtons()
        self.confusion.invertY(True)
        self.column.addWidget(self.summary)
        self.column.addWidget(self.board, 1)
        workspace.changed.connect(self._follow)

    def renew(self) -> None:
        self._task.run(in_project(self.workspace.project, lambda own, _: workload(own)), self._draw)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self.renew_soon()

    def _follow(self, outcome: Outcome) -> None:
        if outcome.title:
            self.renew_soon()

    def _draw(self, work: Workload) -> None:
        self.workload, theme, stretches = work, theme_of(self), work.stretches
        self.board.setBackground(theme.panel)
        for plot in self._plots:
            plot.clear()
        reviewed = tr("characters reviewed")
        self._frame(self.rate, tr("Corrections per 1,000 characters"), reviewed)
        self._frame(self.accepted, tr("Suggestions accepted, %"), reviewed)
        self._frame(self.scores, tr("F score by type"), tr("type"))
        self._frame(self.confusion, tr("Confusion of types"), tr("suggested ↓  decided →"))
        rates = [(stretch.until, stretch.rate) for stretch in stretches]
        self._curve(self.rate, rates, theme.accent, max((rate for _, rate in rates), default=0) or 1)
        shares = [(s.until, s.accepted_share) for s in stretches if s.accepted_share is not None]
        self._curve(self.accepted, shares, theme.good, 100)
        self._bars(work)
        self._grid(work)
        self.summary.setText(
            tr(
                "{corrections} corrections in {characters} characters; {accepted} suggestions accepted",
                corrections=f"{sum(stretch.corrections for stretch in stretches):,}",
                characters=f"{stretches[-1].until:,}",
                accepted=f"{sum(stretch.accepted for stretch in stretches):,}",
            )
            if stretches
            else tr("The plots fill as you correct and accept sentences.")
        )

    def _frame(self, plot: Any, title: str, below: str) -> None:
        theme, font = theme_of(self), self.font()
        font.setPointSizeF(0.85 * font.pointSizeF())
        size = f"{font.pointSizeF():.0f}pt"
        plot.setTitle(escape(title), color=theme.text, size=size)
        for side in ("left", "bottom"):
            axis = plot.getAxis(side)
            axis.setPen(theme.line)
            axis.setTextPen(theme.muted)
            axis.setStyle(tickFont=font, maxTickLevel=0)
            axis.enableAutoSIPrefix(False)
        plot.getAxis("bottom").setLabel(escape(below), **{"color": theme.muted, "font-size": size})

    def _curve(self, plot: Any, points: Sequence[tuple[int, float]], colour: str, top: float) -> None:
        xs, ys = [x for x, _ in points], [y for _, y in points]
        pen = pg.mkPen(colour, width=2)
        plot.plot(
            xs, ys, pen=pen, symbol="o", symbolSize=5, symbolBrush=colour, symbolPen=None, antialias=True
        )
        plot.setRange(xRange=(0, max(xs, default=1000)), yRange=(0, top), padding=0.06)

    def _bars(self, work: Workload) -> None:
        scores, theme, scheme = work.scores()[:_MOST_TYPES], theme_of(self), self.workspace.project.scheme
        for place, score in enumerate(scores):
            colour = type_colour(scheme, score.type)
            bar = pg.BarGraphItem(x=[place], height=[score.f], width=0.7, brush=colour, pen=pg.mkPen(None))
            about = tr(
                "{type}: precision {p}, recall {r}",
                type=score.type,
                p=round(score.precision),
                r=round(score.recall),
            )
            bar.setToolTip(plain.tooltip(about))
            self.scores.addItem(bar)
            self._write(self.scores, f"{score.f:.0f}", place, score.f, theme.text, anchor=(0.5, 0.85))
        self.scores.getAxis("bottom").setTicks([_ticks([score.type for score in scores])])
        self.scores.setRange(xRange=(-0.6, max(len(scores), 1) - 0.4), yRange=(0, 115), padding=0)

    def _grid(self, work: Workload) -> None:
        theme, types = theme_of(self), [*work.types[:_MOST_TYPES], NOTHING]
        counts = np.array([[work.confusion[suggested, decided] for decided in types] for suggested in types])
        errors = counts * (1 - np.eye(len(types)))
        for (suggested, decided), count in np.ndenumerate(counts):
            if count:
                right = suggested == decided
                strength = 0.25 if right else 0.15 + 0.5 * errors[suggested, decided] / errors.max()
                brush: QColor = faded(theme.good if right else theme.bad, strength)
                cell = pg.BarGraphItem(
                    x=[decided], y=[suggested], width=0.94, height=0.94, brush=brush, pen=pg.mkPen(None)
                )
                self.confusion.addItem(cell)
                self._write(self.confusion, str(count), decided, suggested, theme.text, anchor=(0.5, 0.5))
        for side in ("left", "bottom"):
            self.confusion.getAxis(side).setTicks([_ticks(types)])
        edges = (-0.5, len(types) - 0.5)
        self.confusion.setRange(xRange=edges, yRange=edges, padding=0)

    def _write(
        self, plot: Any, text: str, x: float, y: float, colour: str, anchor: tuple[float, float]
    ) -> None:
        item = pg.TextItem(text, color=colour, anchor=anchor)
        item.setFont(plot.getAxis("left").style["tickFont"])
        item.setPos(x, y)
        plot.addItem(item)


def _ticks(types: Sequence[str]) -> list[tuple[int, str]]:
    return [(place, type[:4] or "–") for place, type in enumerate(types)]
