"""Edits of the project's rulebook. Each acts at the next annotation, without retraining."""

import json
from abc import abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from edt_engine.errors import InputError
from edt_engine.pipeline.rulebook import Line, Rulebook, Templates, rule_class
from edt_engine.project.draft import Draft
from edt_engine.project.edits.edit import Edit
from edt_engine.project.errors import EditError
from edt_engine.stages import Wording


class RuleEdit(Edit):
    @abstractmethod
    def revised(self, book: Rulebook) -> Rulebook: ...

    @property
    def detail(self) -> str:
        return ""

    def plan(self, draft: Draft) -> None:
        old = draft.settings.rulebook
        book = self.revised(old)
        for line in book.kept:
            for name in (name for _, name in line.rule.among if name not in book.lists):
                raise EditError("A rule needs the word list “{name}”.", name=name)
            if line.key not in old.kept_keys:
                _check_labels(line, draft)
        data = book.to_data()
        try:
            Rulebook.from_data(data)
        except InputError as error:
            raise EditError("The rules cannot be stored: {cause}", cause=error.cause) from error
        draft.detail = self.detail
        draft.put_setting("rules", json.dumps(data) if data else "")


def _check_labels(line: Line, draft: Draft) -> None:
    scheme = draft.settings.scheme

    def known(name: str, own: Sequence[str], mapped: Mapping[str, str | None]) -> str:
        if name not in (*own, "-", "") and not mapped.get(name):
            raise EditError("The scheme has no label “{label}”.", label=name)
        return name

    wording = Wording(
        type=lambda name: known(name, scheme.type_names, scheme.type_map),
        level=lambda name: known(name, scheme.level_names, scheme.level_map),
    )
    rule_class(line.stage).relabelled(line.rule, wording)


@dataclass(frozen=True)
class _OfOneRule(RuleEdit):
    line: Line

    @property
    def detail(self) -> str:
        rule = self.line.rule
        return f"{' '.join(value for _, value in (*rule.conditions, *rule.among))} → {rule.new}"


class SwitchOffRule(_OfOneRule):
    title = "Switch off rule"

    def revised(self, book: Rulebook) -> Rulebook:
        return book.switched(self.line, on=False)


class SwitchOnRule(_OfOneRule):
    title = "Switch on rule"

    def revised(self, book: Rulebook) -> Rulebook:
        return book.switched(self.line, on=True)


class PinRule(_OfOneRule):
    """It goes on acting even if retraining no longer learns it."""

    title = "Pin rule"

    def revised(self, book: Rulebook) -> Rulebook:
        return book.pinned(self.line)


class ReleaseRule(_OfOneRule):
    """Unpin a learned rule, or delete a written one."""

    title = "Release rule"

    def revised(self, book: Rulebook) -> Rulebook:
        return book.released(self.line)


@dataclass(frozen=True)
class WriteRule(_OfOneRule):
    """A new rule acts after the others of its stage. An edited one takes the turn of `instead`."""

    title = "Write rule"
    instead: Line | None = None

    def revised(self, book: Rulebook) -> Rulebook:
        return book.written(self.line, self.instead)


@dataclass(frozen=True)
class SwapRules(_OfOneRule):
    title = "Reorder rules"
    other: Line
    acting: Sequence[Line]  # the rules of their stage, in order

    def revised(self, book: Rulebook) -> Rulebook:
        return book.swapped(self.acting, self.line, self.other)


@dataclass(frozen=True)
class SetTemplates(RuleEdit):
    """For the next retraining. A stage that is not named has the recipe's."""

    title = "Edit templates"
    templates: Mapping[str, Templates]

    def revised(self, book: Rulebook) -> Rulebook:
        return replace(book, templates=self.templates)


@dataclass(frozen=True)
class SetWordLists(RuleEdit):
    title = "Edit word lists"
    lists: Mapping[str, Sequence[str]]

    def revised(self, book: Rulebook) -> Rulebook:
        return replace(book, lists=self.lists)


@dataclass(frozen=True)
class ImportRules(RuleEdit):
    title = "Import rules"
    book: Rulebook
    name: str = ""

    @property
    def detail(self) -> str:
        return self.name

    def revised(self, book: Rulebook) -> Rulebook:
        return book.joined(self.book)
