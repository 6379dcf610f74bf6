"""Light and dark colours. A widget finds the ones in force with `theme_of`."""

from dataclasses import dataclass
from functools import cache
from string import Template

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication, QWidget

from edt_engine.shipped import resource

# The least contrast of small text with its ground, by the Web Content Accessibility Guidelines.
_READABLE = 4.5


@dataclass(frozen=True)
class Theme:
    dark: bool
    paper: str  # behind the text
    panel: str
    bar: str
    line: str
    text: str
    muted: str
    accent: str
    selection: str
    good: str
    bad: str
    notice: str

    def ink(self, colour: str) -> QColor:
        """A scheme's colour, made dark or light enough to write with on this paper."""
        return QColor(_readable(colour, self.paper, self.dark))


LIGHT = Theme(
    dark=False,
    paper="#FFFFFF",
    panel="#F9FAFB",
    bar="#F1F3F5",
    line="#DDE1E6",
    text="#1C1F23",
    muted="#666D75",
    accent="#0072B2",
    selection="#DCEAF7",
    good="#00805E",
    bad="#B84A00",
    notice="#F0C419",
)
DARK = Theme(
    dark=True,
    paper="#1B1E22",
    panel="#22262B",
    bar="#2A2F35",
    line="#3B424A",
    text="#E6E8EB",
    muted="#9BA3AD",
    accent="#56B4E9",
    selection="#2B4660",
    good="#3CC9A0",
    bad="#FF9A57",
    notice="#C9A227",
)


def theme_of(widget: QWidget) -> Theme:
    """Ask when painting, so that a change of theme shows at once."""
    return DARK if QApplication.palette(widget).window().color().lightness() < 128 else LIGHT


def faded(colour: QColor | str, opacity: float) -> QColor:
    result = QColor(colour)
    result.setAlphaF(opacity)
    return result


def apply_theme(window: QWidget, name: str) -> None:
    """`name` is "light", "dark" or "system"."""
    system_is_dark = QApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
    theme = DARK if name == "dark" or (name != "light" and system_is_dark) else LIGHT
    QApplication.setPalette(_palette(theme))
    style = Template(resource("window.qss").read_text(encoding="utf-8"))
    window.setStyleSheet(style.substitute(vars(theme)))


def contrast(one: QColor, other: QColor) -> float:
    darker, lighter = sorted((_luminance(one), _luminance(other)))
    return (lighter + 0.05) / (darker + 0.05)


def _luminance(colour: QColor) -> float:
    channels = (colour.redF(), colour.greenF(), colour.blueF())
    red, green, blue = (c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in channels)
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue


@cache
def _readable(colour: str, paper: str, lighten: bool) -> str:
    ink = QColor(colour)
    while contrast(ink, QColor(paper)) < _READABLE:
        lightness = min(max(ink.lightness() + (4 if lighten else -4), 0), 255)
        ink = QColor.fromHsl(ink.hslHue(), ink.hslSaturation(), lightness)
    return ink.name()


def _palette(theme: Theme) -> QPalette:
    role = QPalette.ColorRole
    palette = QPalette(QColor(theme.bar), QColor(theme.panel))
    texts = (role.WindowText, role.Text, role.ButtonText, role.HighlightedText, role.ToolTipText)
    colours = {
        **dict.fromkeys(texts, theme.text),
        role.Base: theme.paper,
        role.AlternateBase: theme.panel,
        role.ToolTipBase: theme.paper,
        role.Highlight: theme.selection,
        role.PlaceholderText: theme.muted,
        role.Link: theme.accent,
        role.Accent: theme.accent,
    }
    for part, colour in colours.items():
        palette.setColor(part, QColor(colour))
    for part in texts:
        palette.setColor(QPalette.ColorGroup.Disabled, part, faded(theme.muted, 0.7))
    return palette
