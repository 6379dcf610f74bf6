"""What a form offers for a rule of any stage. It all comes from the stage's wording and templates."""

from itertools import product
from typing import NamedTuple

from edt_engine.pipeline.rulebook import STRING_RULES
from edt_engine.project.project import Project
from edt_engine.project.rule_list import Wordings
from edt_engine.stages.labels import NO_MENTION, tag_of
from edt_engine.tbl import TAG, Feature

Options = list[tuple[str, str]]  # what is shown, and the value
_GAP = "…"


class Question(NamedTuple):
    """Something that a condition can ask of a position."""

    text: str
    column: str
    value: str | None = None  # None if it is to be filled in
    listed: bool = False  # whether that is the name of a word list


class RuleForm:
    def __init__(self, project: Project, stage: str, locale: str = "en") -> None:
        wordings = Wordings(project, locale)
        self.stage = wordings.stage(stage)
        self.is_about_strings = stage == STRING_RULES
        self._book = wordings.phrasebook(stage)
        self._scheme = project.scheme
        self._has_lists = bool(project.settings.rulebook.lists)

    def places(self) -> list[tuple[str, int]]:
        """Neighbours are offered only where the stage's own templates look at any."""
        offsets = {feature.offset for template in self.stage.templates() for feature in template.features}
        offsets |= {-2, -1, 0, 1, 2} if offsets - {0} else {0}
        return [(self._book.place(offset), offset) for offset in sorted(offsets, key=lambda n: (abs(n), n))]

    def questions(self, offset: int) -> list[Question]:
        questions = []
        for column in dict.fromkeys((*self.stage.naming, *self.stage.columns, *([TAG] if offset else []))):
            phrase = self._book.phrases["columns"].get(column, f"{column} = {{value}}")
            for value, text in phrase.items() if isinstance(phrase, dict) else [("other", phrase)]:
                size = column[-1] if column.startswith(("prefix", "suffix")) else ""
                # Examples tell a question about the type from one about the level.
                examples = " / ".join(shown for shown, _ in self.values(column)[:2])
                shown = text.format(place="", value=examples + _GAP * int(size or 1)).strip()
                questions.append(Question(shown, column, None if "{value}" in text else value))
                if self._has_lists and "“{value}”" in text and not size:
                    words = self._book.phrases["listed"].format(name=_GAP)
                    shown = text.replace("“{value}”", words).format(place="").strip()
                    questions.append(Question(shown, column, listed=True))
        return questions

    def values(self, column: str) -> Options:
        """Empty where any text may be typed."""
        types, levels = self._scheme.type_names, self._scheme.level_names
        values = {
            TAG: [*(tag_of(*labels) for labels in product(types or [None], levels or [None])), NO_MENTION],
            "type": types,
            "level": levels,
        }.get(self.stage.labelled.get(column, ""), self.stage.tags if column == TAG else ())
        return [(self._book.show(column, value), value) for value in values]

    def first_feature(self) -> Feature:
        return Feature(self.stage.naming[0] if self.stage.naming else self.stage.columns[0])
