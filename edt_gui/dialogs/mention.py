"""All that can be said of one mention and its entity, in one form and one step of undo."""

from collections.abc import Iterable

from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QFormLayout,
    QLineEdit,
    QPlainTextEdit,
)

from edt_engine.document import Label, Mention, Span
from edt_engine.project import edits
from edt_gui import plain
from edt_gui.controls import Buttons
from edt_gui.translation import tr
from edt_gui.workspace import Workspace


class MentionDialog(QDialog):
    def __init__(self, workspace: Workspace, mention: Mention) -> None:
        super().__init__(workspace.window)
        self._workspace = workspace
        self._sheet = sheet = workspace.open_sheet
        self._mention = mention
        entity = sheet.entity(mention.entity or "")
        self._old_name, self._old_subtype = entity.name or "", str(entity.info.attributes.get("subtype", ""))
        self.setWindowTitle(tr("Mention"))
        self.setMinimumWidth(460)
        self.type = _labels(sheet.scheme.types, mention.type)
        self.level = _labels(sheet.scheme.levels, mention.level)
        self.generic = QCheckBox(tr("Generic: a kind, not a particular one"))
        self.generic.setChecked(mention.generic)
        self.extent = self._keeper([mention.extent] if mention.extent else [])
        self.fragments = self._keeper(mention.fragments)
        self.comment = QPlainTextEdit(tabChangesFocus=True)
        self.comment.setPlainText(mention.comment or "")
        self.comment.setMaximumHeight(80)
        self.name = QLineEdit(self._old_name, placeholderText=sheet.name(mention.entity or ""))
        self.subtype = QComboBox(editable=True)
        self._offer_subtypes()
        self.subtype.setCurrentText(self._old_subtype)
        buttons = Buttons(self, tr("Save"))

        form = QFormLayout(self)
        form.addRow(tr("Head"), plain.label(plain.one_line(sheet.text_of(mention), 60) or "∅", "strong"))
        for title, field, wanted in (
            (tr("Extent"), self.extent, mention.extent),
            (tr("Fragments"), self.fragments, mention.fragments),
            (tr("Type"), self.type, sheet.scheme.types),
            (tr("Level"), self.level, sheet.scheme.levels),
            ("", self.generic, True),
            (tr("Comment"), self.comment, True),
            (tr("Name of the entity"), self.name, True),
            (tr("Subtype of the entity"), self.subtype, True),
        ):
            form.addRow(title, field)
            form.setRowVisible(field, bool(wanted))
        form.addRow(buttons)
        self.comment.setFocus()
        self.type.currentIndexChanged.connect(self._offer_subtypes)

    def accept(self) -> None:
        """If the edit is refused, the form stays open with what was typed."""
        sheet = self._sheet
        mention = sheet.mention(self._mention.key) or self._mention
        keys, entity = [mention.key], mention.entity or ""
        steps: list[edits.Edit] = []
        name, subtype = self.name.text(), self.subtype.currentText().strip()
        if (name, subtype) != (self._old_name, self._old_subtype):
            attributes = {**sheet.entity(entity).info.attributes, "subtype": subtype}
            attributes = {key: value for key, value in attributes.items() if key != "subtype" or value}
            steps.append(edits.DescribeEntity(sheet.id, entity, name, attributes=attributes))
        if self.type.currentData() != mention.type:
            steps.append(edits.RetypeMentions(sheet.id, keys, self.type.currentData()))
        if self.level.currentData() != mention.level:
            steps.append(edits.SetLevel(sheet.id, keys, self.level.currentData()))
        steps.append(
            edits.DescribeMention.of(
                sheet.id,
                mention,
                extent=mention.extent if self.extent.isChecked() else None,
                fragments=mention.fragments if self.fragments.isChecked() else (),
                generic=self.generic.isChecked(),
                comment=self.comment.toPlainText().strip(),
            )
        )
        if self._workspace.apply(edits.Batch(steps) if len(steps) > 1 else steps[0]) is not None:
            super().accept()

    def _keeper(self, spans: Iterable[Span]) -> QCheckBox:
        """Unticking it takes the spans away."""
        words = " … ".join(plain.one_line(self._sheet.text[start:end], 50) for start, end in spans)
        box = QCheckBox(plain.menu_text(words))
        box.setChecked(True)
        return box

    def _offer_subtypes(self) -> None:
        typed, types = self.subtype.currentText(), self._sheet.scheme.types
        self.subtype.clear()
        self.subtype.addItems(
            [name for t in types if t.name == self.type.currentData() for name in t.subtypes]
        )
        self.subtype.setCurrentText(typed)


def _labels(labels: Iterable[Label], current: str | None) -> QComboBox:
    box = QComboBox()
    box.addItem(tr("none"), None)
    for label in labels:
        box.addItem(f"{label.name}  {tr(label.title)}".strip(), label.name)
    box.setCurrentIndex(max(box.findData(current), 0))
    return box
