"""Labels, tooltips and small dialogs that show a user's text as it was typed, never as markup.

The dialogs return at once, and block only their own window.
"""

from collections.abc import Callable, Sequence
from html import escape

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QInputDialog, QLabel, QMessageBox, QWidget

from edt_engine.wording import Message
from edt_gui.translation import tr

_NOTICES_SHOWN, _NOTICES_IN_DETAILS = 3, 200


def label(text: str = "", role: str = "", *, wrap: bool = False) -> QLabel:
    """`role` is "muted", "heading", "strong" or "bad"."""
    widget = QLabel()
    widget.setTextFormat(Qt.TextFormat.PlainText)
    widget.setText(text)
    widget.setWordWrap(wrap)
    widget.setProperty("role", role)
    return widget


def tooltip(text: str) -> str:
    """For `setToolTip` and ToolTipRole, which would otherwise guess whether the text is HTML."""
    return f'<p style="white-space: pre-wrap">{escape(text)}</p>' if text else ""


def menu_text(text: str) -> str:
    """For menus, buttons and tabs, where an ampersand would underline the next letter."""
    return text.replace("&", "&&")


def one_line(text: str, limit: int = 80) -> str:
    words = " ".join(text[: limit * 4].split())
    return words if len(words) <= limit else words[: limit - 1] + "…"


def runs_backwards(letter: str) -> bool:
    """Whether it is of a script like Arabic or Hebrew."""
    return "\u0590" <= letter <= "\u08ff"


def isolated(text: str) -> str:
    """Keeps Arabic from reordering the numbers and words of the sentence that quotes it."""
    return f"\u2068{text}\u2069" if any(map(runs_backwards, text)) else text


def show_dialog(dialog: QDialog) -> None:
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.open()


def tell(parent: QWidget, text: str, details: str = "") -> None:
    show_dialog(_box(parent, QMessageBox.Icon.Information, text, details))


def tell_notices(parent: QWidget, notices: Sequence[Message], first: str = "") -> None:
    """A few of each kind, so that a thousand of one hide no other. More are under Details."""
    kinds: dict[str, list[Message]] = {}
    for notice in notices:
        kinds.setdefault(notice.template, []).append(notice)

    def worded(most: int) -> str:
        lines = []
        for kind in kinds.values():
            lines += [one_line(tr(notice.template, **notice.values), 300) for notice in kind[:most]]
            lines += [tr("and {n} more", n=len(kind) - most)] if kind[most:] else []
        return "\n".join(lines)

    short, long = worded(_NOTICES_SHOWN), worded(_NOTICES_IN_DETAILS)
    tell(parent, f"{first}\n{short}".strip(), "" if long == short else long)


def warn(parent: QWidget, text: str, details: str = "") -> None:
    show_dialog(_box(parent, QMessageBox.Icon.Warning, text, details))


def confirm(parent: QWidget, question: str, verb: str, then: Callable[[], object]) -> None:
    """Only for what cannot be undone. `verb` is on the button that goes ahead."""
    box = _box(parent, QMessageBox.Icon.Question, question, "")
    box.setStandardButtons(QMessageBox.StandardButton.Cancel)
    box.addButton(menu_text(verb), QMessageBox.ButtonRole.AcceptRole).clicked.connect(lambda: then())
    show_dialog(box)


def ask_text(
    parent: QWidget, prompt: str, text: str, then: Callable[[str], object], choices: Sequence[str] = ()
) -> None:
    """`choices` are offered, but any text may be typed."""
    dialog = QInputDialog(parent)
    dialog.setWindowTitle(tr("EDT Workbench"))
    dialog.setLabelText(menu_text(prompt))
    if choices:
        dialog.setComboBoxEditable(True)
        dialog.setComboBoxItems(list(choices))
    dialog.setTextValue(text)
    for caption in dialog.findChildren(QLabel):
        caption.setTextFormat(Qt.TextFormat.PlainText)
    dialog.resize(420, dialog.sizeHint().height())
    dialog.textValueSelected.connect(lambda value: then(value))
    show_dialog(dialog)


def _box(parent: QWidget, icon: QMessageBox.Icon, text: str, details: str) -> QMessageBox:
    box = QMessageBox(icon, tr("EDT Workbench"), "", QMessageBox.StandardButton.Ok, parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(text)
    box.setDetailedText(details)
    return box
