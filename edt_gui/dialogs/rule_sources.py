"""Edits what rules are made from: word lists, and the templates that learned rules follow."""

import re
from collections.abc import Iterable

from PySide6.QtWidgets import QDialog, QPlainTextEdit, QVBoxLayout

from edt_engine.errors import InputError
from edt_engine.pipeline.rulebook import Templates, rule_class
from edt_engine.project import edits
from edt_engine.project.rule_list import Wordings, recipe_templates
from edt_engine.tbl import parse_templates
from edt_gui import plain
from edt_gui.controls import Buttons, Choice, button, row
from edt_gui.rule_words import stage_title
from edt_gui.translation import language, tr
from edt_gui.workspace import Workspace


class _Pages(QDialog):
    """Several named texts, of which one shows at a time."""

    def __init__(self, workspace: Workspace, title: str, hint: str, pages: dict[str, str]) -> None:
        super().__init__(workspace.window)
        self.workspace = workspace
        self.pages = pages
        self.setWindowTitle(title)
        self.page = Choice(title, width=24)
        self.text = QPlainTextEdit(tabChangesFocus=True)
        self.text.setAccessibleName(title)
        self.note = plain.label("", "muted", wrap=True)
        self.problem = plain.label("", "bad", wrap=True)
        self.top = row(self.page, None)
        layout = QVBoxLayout(self)
        layout.addWidget(plain.label(hint, wrap=True))
        layout.addLayout(self.top)
        layout.addWidget(self.text, 1)
        layout.addWidget(self.note)
        layout.addWidget(self.problem)
        layout.addWidget(Buttons(self, tr("Save")))
        self.resize(600, 520)
        self.page.currentIndexChanged.connect(self.turn)
        self.text.textChanged.connect(self.keep)

    def offer(self, titles: Iterable[str], name: str = "") -> None:
        self.page.offer(zip(titles, self.pages, strict=True))
        self.page.choose(name)
        self.turn()

    def turn(self) -> None:
        self.text.setEnabled(bool(self.pages))
        self.text.setPlainText(self.pages.get(self.page.value, ""))
        self.text.setFocus()

    def keep(self) -> None:
        self.problem.hide()
        if self.page.value in self.pages:
            self.pages[self.page.value] = self.text.toPlainText()

    def save(self, edit: edits.Edit) -> None:
        if self.workspace.apply(edit) is not None:
            super().accept()
        else:
            self.refuse(tr("This cannot be saved. The status bar says why."))

    def refuse(self, problem: str) -> None:
        self.problem.setText(problem)
        self.problem.show()


class WordListsDialog(_Pages):
    def __init__(self, workspace: Workspace) -> None:
        hint = tr(
            "One word or name on each line. A rule can then ask whether a word or string is in the list."
        )
        lists = workspace.project.settings.rulebook.lists
        super().__init__(workspace, tr("Word lists"), hint, {name: "\n".join(w) for name, w in lists.items()})
        self.top.addWidget(button(tr("New list…"), self._ask_name))
        self.top.addWidget(button(tr("Delete list"), self._delete))
        if not self.pages:
            self.pages[tr("my words")] = ""
        self.offer(self.pages)

    def keep(self) -> None:
        super().keep()
        self.note.setText(tr("{n} entry|{n} entries", n=len(_words(self.text.toPlainText()))))

    def accept(self) -> None:
        known = self.workspace.project.settings.rulebook.lists
        lists = {name: _words(text) for name, text in self.pages.items() if text.strip() or name in known}
        self.save(edits.SetWordLists(lists))

    def _ask_name(self) -> None:
        plain.ask_text(self, tr("Name of the list"), "", self._add)

    def _add(self, name: str) -> None:
        if name := " ".join(name.split()):
            self.pages.setdefault(name, "")
            self.offer(self.pages, name)

    def _delete(self) -> None:
        self.pages.pop(self.page.value, None)
        self.offer(self.pages)


def _words(text: str) -> list[str]:
    return list(dict.fromkeys(filter(None, (" ".join(line.split()) for line in text.splitlines()))))


class TemplatesDialog(_Pages):
    def __init__(self, workspace: Workspace) -> None:
        self._usual = recipe_templates(workspace.project)
        own = workspace.project.settings.rulebook.templates
        hint = tr(
            "A template names the features that a learned rule may test together, one template on each line. "
            "word-1 is the previous word, and pos+1 the POS of the next. They act at the next retraining."
        )
        pages = {stage: _as_lines(own.get(stage, usual)) for stage, usual in self._usual.items()}
        super().__init__(workspace, tr("Rule templates"), hint, pages)
        self.top.addWidget(button(tr("Back to the recipe's"), self._reset))
        self.offer(map(stage_title, self.pages), "mention-rules")

    def turn(self) -> None:
        super().turn()
        if not self.pages:
            self.note.setText(tr("The project's recipe learns no rules."))
            return
        stage = Wordings(self.workspace.project, language()).stage(self.page.value)
        self.note.setText(tr("Features: {names}", names=", ".join([*stage.columns, "tag-1", "tag+1"])))

    def accept(self) -> None:
        own = self.workspace.project.settings.rulebook.templates
        templates = {stage: kept for stage, kept in own.items() if stage not in self.pages}
        for stage, text in self.pages.items():
            try:
                parse_templates(written := _from_lines(text), rule_class(stage).columns)
            except InputError as error:
                self.page.choose(stage)
                self.refuse(tr(error.cause))
                return
            if written != self._usual[stage]:
                templates[stage] = written
        self.save(edits.SetTemplates(templates))

    def _reset(self) -> None:
        self.text.setPlainText(_as_lines(self._usual.get(self.page.value, {})))


def _as_lines(templates: Templates) -> str:
    return "".join(f"{name}: {', '.join(features)}\n" for name, features in templates.items())


def _from_lines(text: str) -> dict[str, list[str]]:
    """A line may lack its name, and may have been typed with Chinese punctuation."""
    templates: dict[str, list[str]] = {}
    for number, line in enumerate(filter(str.strip, text.splitlines()), 1):
        name, _, features = line.replace("：", ":").rpartition(":")
        name = name.strip() or f"T{number}"
        templates[f"{name}-{number}" if name in templates else name] = re.findall(
            r"[^\s,，、\[\]]+", features
        )
    return templates
