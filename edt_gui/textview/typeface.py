"""Fonts, the measures that follow from them, and shaped runs of text."""

from typing import cast

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QFont, QFontMetricsF, QPainter, QTextLayout, QTextOption
from PySide6.QtWidgets import QApplication

from edt_engine.languages import get_language
from edt_gui.textview import utf16

# Left to itself, Qt may take Japanese shapes for Chinese characters.
CHINESE_FAMILIES = ["Microsoft YaHei", "PingFang SC", "Noto Sans CJK SC", "Source Han Sans SC"]
_FAMILIES = {
    "zh": CHINESE_FAMILIES,
    "ar": ["Noto Naskh Arabic", "Segoe UI", "Geeza Pro"],
    "en": ["Segoe UI", "Helvetica Neue", "Noto Sans"],
}
_PIXELS = {"zh": 20, "ar": 22}
_KEPT_RUNS = 20_000


class Run:
    """A short text of one direction, shaped once and drawn wherever it occurs."""

    def __init__(self, text: str, font: QFont, right_to_left: bool) -> None:
        self.text = text
        option = QTextOption(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignAbsolute)
        option.setWrapMode(QTextOption.WrapMode.NoWrap)
        option.setTextDirection(
            Qt.LayoutDirection.RightToLeft if right_to_left else Qt.LayoutDirection.LeftToRight
        )
        self._layout = QTextLayout(text, font)
        self._layout.setTextOption(option)
        self._layout.setCacheEnabled(True)
        self._layout.beginLayout()
        self._line = self._layout.createLine()
        self._layout.endLayout()
        self.width = self._line.naturalTextWidth()
        self._ascent = self._line.ascent()

    def draw(self, painter: QPainter, x: float, baseline: float) -> None:
        self._layout.draw(painter, QPointF(x, baseline - self._ascent))

    def x_of(self, offset: int) -> float:
        x, _ = cast(tuple[float, int], self._line.cursorToX(utf16.to_units(self.text, offset)))
        return x

    def glyph_of(self, offset: int) -> tuple[float, bool] | None:
        """Where a character is drawn, and whether from right to left.

        A caret's place would not do: where the direction changes, it may be at either end of a stretch.
        """
        units = utf16.to_units(self.text, offset)
        for glyphs in self._line.glyphRuns(units, utf16.to_units(self.text, offset + 1) - units):
            return glyphs.positions()[0].x(), glyphs.isRightToLeft()
        return None

    def offset_at(self, x: float) -> int:
        return utf16.from_units(self.text, self._line.xToCursor(x))


class Typeface:
    """All lengths are in pixels, and grow with the zoom."""

    def __init__(self, language: str, zoom: float) -> None:
        rules = get_language(language)
        self.right_to_left = rules.right_to_left
        self.spaced = rules.spaced
        self.em = em = round(_PIXELS.get(rules.code, 18) * zoom)
        self.font = QFont(QApplication.font())
        self.font.setFamilies([*_FAMILIES.get(rules.code, []), *QApplication.font().families()])
        self.font.setPixelSize(em)
        self.label_font = QFont(QApplication.font())
        self.label_font.setPixelSize(max(round(11 * zoom), 9))
        self.bold_label_font = QFont(self.label_font)
        self.bold_label_font.setBold(True)

        self.text_height = round(em * (1.65 if self.right_to_left else 1.5))
        self.baseline = round(em * 1.13)
        self.lane = self.label_font.pixelSize() + 5  # the height of a label
        self.headroom = round(13 * zoom)  # above a row, for arcs
        self.padding = round(4 * zoom)
        self.nesting = 3  # how much higher a box reaches than one inside it
        self.space = max(QFontMetricsF(self.font).horizontalAdvance(" "), em * 0.3)
        self.word_gap = round(em * 0.26)
        self.gutter = round(22 + 30 * zoom)
        self._runs: dict[tuple[str, bool, bool | None], Run] = {}

    def run(self, text: str, right_to_left: bool = False) -> Run:
        return self._shaped(text, right_to_left, None)

    def label(self, text: str, *, bold: bool = False) -> Run:
        return self._shaped(text, False, bold)

    def _shaped(self, text: str, right_to_left: bool, bold_label: bool | None) -> Run:
        key = (text, right_to_left, bold_label)
        if key not in self._runs:
            if len(self._runs) > _KEPT_RUNS:
                self._runs.clear()
            font = {None: self.font, False: self.label_font, True: self.bold_label_font}[bold_label]
            self._runs[key] = Run(text, font, right_to_left)
        return self._runs[key]
