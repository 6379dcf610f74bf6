"""The page of the types, or of the levels: a list, and a form for the chosen one."""

import re
from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtGui import QColor, QIcon, QPixmap
from PySide6.QtWidgets import (
    QColorDialog,
    QDialog,
    QFormLayout,
    QHBoxLayout,
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QPlainTextEdit,
    QVBoxLayout,
    QWidget,
)

from edt_engine.document import Label
from edt_engine.document.scheme import PALETTE
from edt_engine.errors import EdtError
from edt_engine.project.scheme_draft import Facet, SchemeDraft, labels_of, names_of
from edt_gui import plain
from edt_gui.controls import Buttons, Choice, button, row
from edt_gui.translation import error_text, tr


def _swatch(colour: str) -> QIcon:
    if not colour:
        return QIcon()
    pixmap = QPixmap(14, 14)
    pixmap.fill(QColor(colour))
    return QIcon(pixmap)


def _stored(typed: str, wording: str) -> str:
    """A ready scheme's wording is shown translated, and stays translatable unless it was changed."""
    return wording if typed == tr(wording) else typed


class FateDialog(QDialog):
    """Asks what becomes of the mentions that have a label which goes."""

    def __init__(
        self, parent: QWidget, draft: SchemeDraft, facet: Facet, name: str, then: Callable[[], object]
    ):
        super().__init__(parent)
        self.setWindowTitle(tr("Merge or remove"))
        others = [other for other in names_of(draft.scheme, facet) if other != name]
        last = tr("Delete them") if others else tr("Keep them without a label")
        merges = [(tr("Merge into {label}", label=other), other) for other in others]
        self.fate = Choice(tr("Merge or remove"), [*merges, (last, None)])
        layout = QVBoxLayout(self)
        layout.addWidget(
            plain.label(tr("What becomes of the mentions labelled {label}?", label=name), wrap=True)
        )
        layout.addWidget(self.fate)
        layout.addWidget(Buttons(self, tr("OK")))
        self._settle = partial(draft.merge, facet, name)
        self._then = then

    def accept(self) -> None:
        self._settle(self.fate.value)
        super().accept()
        self._then()


class LabelsPage(QWidget):
    complained = Signal(str)

    def __init__(self, draft: SchemeDraft, facet: Facet) -> None:
        super().__init__()
        self._draft = draft
        self._facet = facet
        self._shown: Label | None = None
        self.list = QListWidget()
        self.list.setAccessibleName(tr("Types") if facet == "type" else tr("Levels"))
        self.name, self.title, self.colour, self.subtypes = (QLineEdit() for _ in range(4))
        self.key = QLineEdit(maxLength=1)
        self.note = QPlainTextEdit()
        self.note.setTabChangesFocus(True)
        self._picker = button(tr("Choose…"), self._pick_colour)
        self._form = QWidget()
        form = QFormLayout(self._form)
        form.setContentsMargins(8, 0, 0, 0)
        form.addRow(tr("Name"), self.name)
        form.addRow(tr("In words"), self.title)
        if facet == "type":
            self.colour.setAccessibleName(tr("Colour"))
            self.subtypes.setPlaceholderText(tr("Separated by commas"))
            form.addRow(tr("Key"), self.key)
            form.addRow(tr("Colour"), row(self.colour, self._picker))
            form.addRow(tr("Subtypes"), self.subtypes)
        form.addRow(tr("Guideline"), self.note)

        left = QVBoxLayout()
        left.addWidget(self.list)
        if facet == "level":
            left.addWidget(plain.label(tr("Order levels from names to pronouns."), "muted"))
        self._removal = button(tr("Merge or remove…"), self.remove)
        moves = button(tr("Move up"), self._move_up), button(tr("Move down"), self._move_down)
        left.addLayout(row(button(tr("Add"), self.add), self._removal))
        left.addLayout(row(*moves))
        layout = QHBoxLayout(self)
        layout.addLayout(left, 2)
        layout.addWidget(self._form, 3)
        self.list.currentRowChanged.connect(self._choose)
        for field in (self.name, self.title, self.key, self.colour, self.subtypes):
            field.editingFinished.connect(self.commit)

    def load(self, name: str | None = None) -> None:
        """Show the draft, with the label `name` chosen."""
        names = names_of(self._draft.scheme, self._facet)
        chosen = names.index(name) if name in names else min(max(self.list.currentRow(), 0), len(names) - 1)
        self.list.blockSignals(True)
        self.list.clear()
        for label in labels_of(self._draft.scheme, self._facet):
            self._describe(QListWidgetItem(self.list), label)
        self.list.setCurrentRow(chosen)
        self.list.blockSignals(False)
        self._fill()

    def commit(self) -> bool:
        """Put the form into the draft. False, with a complaint, if it cannot be."""
        if self._shown is None:
            return True
        subtypes = tuple(filter(None, map(str.strip, re.split("[,，、]", self.subtypes.text()))))
        name, title, key, colour = (field.text() for field in (self.name, self.title, self.key, self.colour))
        title, note = _stored(title, self._shown.title), _stored(self.note.toPlainText(), self._shown.note)
        label = Label(name, title, key, colour, note, subtypes)
        index = names_of(self._draft.scheme, self._facet).index(self._shown.name)
        try:
            self._draft.update(self._facet, self._shown.name, label)
        except EdtError as error:
            self.complained.emit(error_text(error))
            return False
        self.complained.emit("")
        self._shown = labels_of(self._draft.scheme, self._facet)[index]
        self._describe(self.list.item(index), self._shown)
        self._picker.setIcon(_swatch(self._shown.colour))
        return True

    def leave(self) -> bool:
        """Commit, and let go of the draft, which another page may change."""
        if not self.commit():
            return False
        self._shown = None
        return True

    def add(self) -> None:
        if self.commit():
            plain.ask_text(self, tr("Name of the new label"), "", self._add)

    def remove(self) -> None:
        if self.commit() and self._shown:
            plain.show_dialog(FateDialog(self, self._draft, self._facet, self._shown.name, self.load))

    def _add(self, name: str) -> None:
        try:
            self._draft.add(self._facet, name)
        except EdtError as error:
            self.complained.emit(error_text(error))
            return
        self.load(names_of(self._draft.scheme, self._facet)[-1])
        self.title.setFocus()

    def _describe(self, item: QListWidgetItem, label: Label) -> None:
        item.setText("   ".join(filter(None, (label.name, label.key and f"[{label.key}]", tr(label.title)))))
        item.setIcon(_swatch(label.colour))

    def _choose(self) -> None:
        if self.commit():
            self._fill()
        elif self._shown:
            # What was typed stays in sight until it is mended.
            self.list.blockSignals(True)
            self.list.setCurrentRow(names_of(self._draft.scheme, self._facet).index(self._shown.name))
            self.list.blockSignals(False)

    def _fill(self) -> None:
        labels = labels_of(self._draft.scheme, self._facet)
        self._shown = None
        label = labels[self.list.currentRow()] if labels else Label("")
        self._form.setEnabled(bool(labels))
        self._removal.setEnabled(bool(labels))
        self.name.setText(label.name)
        self.title.setText(tr(label.title))
        self.key.setText(label.key)
        self.colour.setText(label.colour)
        self.subtypes.setText(", ".join(label.subtypes))
        self.note.setPlainText(tr(label.note))
        self._picker.setIcon(_swatch(label.colour))
        self._shown = label if labels else None

    def _move_up(self) -> None:
        self._move(-1)

    def _move_down(self) -> None:
        self._move(1)

    def _move(self, step: int) -> None:
        if self.commit() and self._shown:
            self._draft.move(self._facet, self._shown.name, step)
            self.load(self._shown.name)

    def _pick_colour(self) -> None:
        for index, colour in enumerate(PALETTE):
            QColorDialog.setCustomColor(index, QColor(colour))
        dialog = QColorDialog(QColor(self.colour.text()), self)
        dialog.colorSelected.connect(self._set_colour)
        plain.show_dialog(dialog)

    def _set_colour(self, colour: QColor) -> None:
        self.colour.setText(colour.name().upper())
        self.commit()
