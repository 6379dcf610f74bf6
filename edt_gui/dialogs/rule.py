"""Writes or edits a rule by choosing from lists, and shows what it would do in the project."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, cast

from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QDialog, QFormLayout, QVBoxLayout, QWidget

from edt_engine.errors import InputError
from edt_engine.languages import get_language
from edt_engine.pipeline.rulebook import STRING_RULES, Line, Rulebook, rule_stages
from edt_engine.project import edits
from edt_engine.project.rule_effects import cases_of, preview
from edt_engine.project.rule_form import Options, Question, RuleForm
from edt_engine.project.rule_list import Wordings
from edt_engine.stages.labels import NO_MENTION, tag_of
from edt_engine.tbl import ANY, TAG, WRITTEN, Feature, Rule
from edt_gui import plain
from edt_gui.controls import Buttons, Choice, button, row
from edt_gui.panels.cases import CaseList
from edt_gui.rule_words import stage_title
from edt_gui.translation import language, tr
from edt_gui.workspace import Workspace

if TYPE_CHECKING:
    from edt_gui.panels.rules import RulesPanel

_PREVIEW_MS = 500
_FIRST_STAGES = (STRING_RULES, "mention-rules", "link-rules")


class _Value(Choice):
    """One of some options, or any text where there are none."""

    def prepare(self, options: Options, value: str = "", *, hints: Options | None = None) -> None:
        options = [(_shown(text, value), value) for text, value in options]
        self.setEditable(not options or hints is not None)
        self.offer([*(hints or ()), *options])
        if value and value not in self.values and not self.isEditable():
            self.offer([*options, (value, value)])
        if value in self.values:
            self.choose(value)
        elif self.isEditable():
            self.setEditText(value)

    @property
    def text(self) -> str:
        typed = self.currentText().strip()
        number = self.findText(typed)
        return str(self.values[number]) if 0 <= number < len(self.values) else typed


def _shown(text: str, value: str) -> str:
    return tr("no mention") if value == NO_MENTION else tr(text) if text == value else text


class _Condition(QWidget):
    changed = Signal()

    def __init__(
        self, form: RuleForm, lists: Sequence[str], feature: Feature, value: str, listed: bool
    ) -> None:
        super().__init__()
        self._form, self._lists = form, lists
        places = form.places()
        if feature.offset not in (offset for _, offset in places):
            places.append((f"{feature.offset:+}", feature.offset))
        self.place = Choice(tr("Where"), places)
        self.question = Choice(tr("What is asked"), width=22)
        self.value = _Value(tr("Value"), width=14)
        self.remove = button("✕", self._remove)
        self.remove.setAccessibleName(tr("Remove this condition"))
        self.remove.setFixedWidth(2 * self.fontMetrics().height())
        layout = row(self.place, self.question, self.value, self.remove)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setStretch(1, 3)
        layout.setStretch(2, 2)
        self.setLayout(layout)
        self.place.setVisible(len(places) > 1)
        self.remove.setVisible(not form.is_about_strings)
        self.removed = False
        self.place.choose(feature.offset)
        self._offer_questions()
        fitting = [q for q in self.question.values if (q.column, q.listed) == (feature.column, listed)]
        chosen = next((q for q in fitting if q.value == value), None) if value else None
        self.question.choose(
            chosen or next((q for q in fitting if q.value is None), fitting[0] if fitting else None)
        )
        self._offer_values(value)
        self.place.currentIndexChanged.connect(self._follow_place)
        self.question.currentIndexChanged.connect(self._follow_question)
        self.value.currentTextChanged.connect(self.changed)

    @property
    def test(self) -> tuple[Feature, str, bool] | None:
        """The feature, the value and whether that names a list. None while the value is missing."""
        question: Question = self.question.value
        value = self.value.text or None if question.value is None else question.value
        return None if value is None else (Feature(question.column, self.place.value), value, question.listed)

    def _offer_questions(self) -> None:
        self.question.offer((question.text, question) for question in self._form.questions(self.place.value))

    def _offer_values(self, value: str) -> None:
        question: Question = self.question.value
        names = [(name, name) for name in self._lists]
        self.value.prepare(names if question.listed else self._form.values(question.column), value)
        self.value.setVisible(question.value is None)

    def _follow_place(self) -> None:
        self._offer_questions()
        self._follow_question()

    def _follow_question(self) -> None:
        question: Question = self.question.value
        typed = self.value.isEditable() and not question.listed and not self._form.values(question.column)
        self._offer_values(self.value.text if typed else "")
        self.changed.emit()

    def _remove(self) -> None:
        self.removed = True
        self.hide()
        self.changed.emit()


class RuleDialog(QDialog):
    def __init__(self, workspace: Workspace, instead: Line | None = None) -> None:
        super().__init__(workspace.window)
        self._workspace, self._instead = workspace, instead
        self._says = Wordings(workspace.project, language()).says
        self._conditions: list[_Condition] = []
        self.setWindowTitle(tr("Edit rule") if instead else tr("Write rule"))
        stages = dict.fromkeys([*_FIRST_STAGES, *rule_stages()])
        self.stage = Choice(tr("Rule about"), [(stage_title(stage), stage) for stage in stages])
        self.more = button(tr("Add a condition"), self._add_condition)
        self.old, self.new = _Value(tr("And it is now"), width=16), _Value(tr("Then make it"), width=16)
        self.sentence = plain.label("", "strong", wrap=True)
        self.cases = CaseList(workspace)
        self.buttons = Buttons(self, tr("Keep rule"))
        self._rows = QVBoxLayout()
        self._fields = QFormLayout()
        self._fields.addRow(tr("Rule about"), row(self.stage, None, self.more))
        self._fields.addRow(tr("If"), self._rows)
        self._fields.addRow(tr("And it is now"), self.old)
        self._fields.addRow(tr("Then make it"), self.new)
        layout = QVBoxLayout(self)
        layout.addLayout(self._fields)
        layout.addWidget(self.sentence)
        layout.addWidget(self.cases, 1)
        layout.addWidget(self.buttons)
        self.resize(760, 500)
        self._timer = QTimer(self, singleShot=True, interval=_PREVIEW_MS)
        self._timer.timeout.connect(self._preview)
        for tag in (self.old, self.new):
            tag.currentTextChanged.connect(self._follow)
        line = instead or _from_selection(workspace)
        self.stage.choose(line.stage)
        self._fill(line.rule)
        self.stage.currentIndexChanged.connect(self._start_again)

    @property
    def conditions(self) -> list[_Condition]:
        return [condition for condition in self._conditions if not condition.removed]

    def accept(self) -> None:
        line, _ = self._line()
        if line and self._workspace.apply(edits.WriteRule(line, self._instead)) is not None:
            cast("RulesPanel", self._workspace.show_panel("rules")).point_at(line)
            super().accept()

    def done(self, result: int) -> None:
        self._timer.stop()
        self.cases.stop()
        super().done(result)

    def _start_again(self) -> None:
        self._fill(Rule((), ANY, ""))

    def _fill(self, rule: Rule) -> None:
        self._form = form = RuleForm(self._workspace.project, self.stage.value, language())
        for condition in self._conditions:
            condition.hide()
            condition.deleteLater()
        self._conditions = []
        tags, anything = form.values(TAG), [(tr("anything"), ANY)]
        self.old.prepare([*anything, *tags] if tags else [], rule.old, hints=None if tags else anything)
        self.new.prepare(tags, rule.new)
        self._fields.setRowVisible(self.old, not form.is_about_strings)
        self.more.setVisible(not form.is_about_strings)
        tests = [*((*test, False) for test in rule.conditions), *((*test, True) for test in rule.among)]
        for test in tests or [(form.first_feature(), "", False)]:
            self._add(*test)

    def _add_condition(self) -> None:
        self._add(self._form.first_feature(), "", False)

    def _add(self, feature: Feature, value: str, listed: bool) -> None:
        condition = _Condition(
            self._form, list(self._workspace.project.settings.rulebook.lists), feature, value, listed
        )
        condition.changed.connect(self._follow)
        self._conditions.append(condition)
        self._rows.addWidget(condition)
        condition.value.setFocus()
        self._follow()

    def _line(self) -> tuple[Line | None, str]:
        """The rule and how it reads, or else what it lacks."""
        tests = [test for condition in self.conditions if (test := condition.test)]
        if not tests or len(tests) < len(self.conditions) or not self.new.text:
            return None, tr("Fill in each condition, and what the rule does.")
        if len({(feature, listed) for feature, _, listed in tests}) < len(tests):
            return None, tr("Two conditions ask the same thing. For one of several words, use a word list.")
        if self.old.text == self.new.text:
            return None, tr("This rule would change nothing.")
        for feature, value, _ in tests:
            if feature.column.startswith(("prefix", "suffix")) and len(value) != int(feature.column[-1]):
                return None, tr(
                    "Give as many characters as the condition has dots: {n}.", n=int(feature.column[-1])
                )
        said, among = (tuple((f, v) for f, v, listed in tests if listed == side) for side in (False, True))
        rule = Rule(said, self.old.text or ANY, self.new.text, template=WRITTEN, among=among)
        project = self._workspace.project
        try:
            book = Rulebook.from_data([Line(self.stage.value, rule).to_data()])
        except InputError as error:
            return None, tr(error.cause)
        [line] = book.fitted(project.scheme, get_language(project.language)).kept
        return line, self._says(line)

    def _follow(self) -> None:
        line, sentence = self._line()
        self.sentence.setText(sentence)
        self.buttons.go.setEnabled(line is not None)
        self.cases.clear()
        self._timer.start()

    def _preview(self) -> None:
        line, _ = self._line()
        if line is not None:
            book = self._workspace.project.settings.rulebook.written(line, self._instead)
            if self._instead and self._instead.key == line.key:
                self.cases.search(lambda project, progress: cases_of(project, line, progress))
            else:
                self.cases.search(lambda project, progress: preview(project, book, progress))


def _from_selection(workspace: Workspace) -> Line:
    mention, sheet = workspace.mention, workspace.sheet
    start, end = mention.span if mention else workspace.selection.span
    words = plain.one_line(sheet.text[start:end], 60) if sheet else ""
    tag = tag_of(mention.type, mention.level) if mention else ""
    return Line(STRING_RULES, Rule(((Feature("string"), words),), ANY, tag))
