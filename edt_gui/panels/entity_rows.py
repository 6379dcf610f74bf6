"""How an entity is summed up in one row of a list."""

from typing import NamedTuple

from PySide6.QtCore import QPointF, QRect, Qt
from PySide6.QtGui import QPainter

from edt_engine.document import Mention
from edt_engine.project import Sheet
from edt_gui import plain
from edt_gui.panels.row_list import RIGHT, write
from edt_gui.textview.labels import mention_colour
from edt_gui.theme import Theme
from edt_gui.workspace import Mode, Workspace


class Summary(NamedTuple):
    name: str
    types: str  # more than one shows a fault
    first: Mention


def summarise(sheet: Sheet, entity: str) -> Summary:
    shown = sheet.overlay.shown
    keys = sheet.overlay.chains[entity]
    first = shown[min(keys)]
    types = sorted(
        {shown[key].type or "" for key in keys} - {""}, key=lambda type: (type != first.type, type)
    )
    return Summary(plain.one_line(sheet.name(entity)), "/".join(types), first)


def paint_entity(
    painter: QPainter, rect: QRect, workspace: Workspace, entity: str, summary: Summary, theme: Theme
) -> None:
    """A dot in its colour, its number and name, and at the right its type and size."""
    sheet = workspace.open_sheet
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(theme.ink(mention_colour(sheet, summary.first, by_chain=workspace.mode is Mode.CHAINS)))
    painter.drawEllipse(QPointF(rect.left() + 5, rect.center().y() + 1), 4.5, 4.5)
    facts = f"{plain.one_line(summary.types, 14)}  ×{sheet.chain_size(entity)}"
    taken = write(painter, rect, facts, theme.bad if "/" in summary.types else theme.muted, RIGHT)
    number = write(painter, rect.adjusted(17, 0, 0, 0), str(sheet.number(entity)), theme.muted)
    number = max(number, painter.fontMetrics().horizontalAdvance("000"))
    write(painter, rect.adjusted(17 + number + 4, 0, -taken - 6, 0), summary.name, theme.text)


def searchable(sheet: Sheet, entity: str) -> str:
    """What a filter looks through: an entity's number and name, and the words and types of its mentions."""
    info = sheet.info(entity)
    mentions = (sheet.overlay.shown[key] for key in sheet.overlay.chains[entity])
    words = {f"{sheet.text_of(mention)}\n{mention.type or ''}" for mention in mentions}
    return "\n".join((str(sheet.number(entity)), (info and info.name) or "", *words)).casefold()
