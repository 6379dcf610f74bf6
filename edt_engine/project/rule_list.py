"""A project's rules as its linguist sees them: listed in words, and taken to and from files."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import NamedTuple

from edt_engine.atomic import replacing
from edt_engine.errors import InputError
from edt_engine.languages import get_language
from edt_engine.pipeline.recipe import load_recipe, stage_line
from edt_engine.pipeline.rulebook import STRING_RULES, Line, Rulebook, Templates
from edt_engine.pipeline.steering import layers, lines_of, outward, rule_ids
from edt_engine.plain_yaml import dump_yaml, read_yaml
from edt_engine.project.edits.rules import ImportRules, SwapRules
from edt_engine.project.project import Project
from edt_engine.stages import Phase, Setting, Wording
from edt_engine.stages.rule_stage import RuleStage
from edt_engine.tbl import Phrasebook

LARGEST_FILE = 20 * 2**20


class RuleRow(NamedTuple):
    line: Line
    text: str
    id: str = ""  # as traces name it
    number: int = 0  # its turn among all rules; 0 for a string, and for one that is no longer learned
    group: int = -1  # rules can trade turns within one
    inherited: bool = False  # from the base model
    kept: bool = False  # pinned or written
    off: bool = False


class Wordings:
    """Puts rules into words, whether a model has them or not."""

    def __init__(self, project: Project, locale: str) -> None:
        self._setting = Setting(get_language(project.language), project.scheme)
        self._locale = locale
        self.phrasebook = cache(self._phrasebook)

    def stage(self, name: str) -> RuleStage:
        stage = stage_line(name, name, {}, None).make(self._setting)
        assert isinstance(stage, RuleStage)
        return stage

    def says(self, line: Line) -> str:
        return self.phrasebook(line.stage).describe(line.rule)

    def _phrasebook(self, name: str) -> Phrasebook:
        return self.stage(name).phrasebook(Wording(self._locale))


def list_rules(project: Project, locale: str = "en") -> list[RuleRow]:
    """In the order in which they act, those that are switched off in their places, and then the strings."""
    book, says, base = project.settings.rulebook, Wordings(project, locale).says, project.models.base()
    model = project.models.under(replace(book, off=()))
    inherited = len(layers(base.cascade)) if base else 0
    parts = [
        (depth, layer, part)
        for phases in ((Phase.WORDS,), (Phase.MENTIONS, Phase.FEEDBACK), (Phase.CHAINS,))
        for depth, layer in enumerate(layers(model.cascade) if model else ())
        for part in layer.parts
        if part.stage.phase in phases
    ]
    own = {line.key: line for line in book.kept}
    rules: list[RuleRow] = []
    strings: list[RuleRow] = []
    for group, (depth, layer, part) in enumerate(parts):
        for id, line in zip(
            rule_ids(part.stage), lines_of(part, outward(layer, project.scheme)), strict=True
        ):
            key = line.key
            line = own.get(key, line) if line.rule.is_written else line
            row = RuleRow(line, says(line), id, kept=key in own, off=key in book.off_keys)
            row = row._replace(inherited=depth < inherited and not (row.kept and line.rule.is_written))
            if line.stage == STRING_RULES:
                strings.append(row)
            else:
                rules.append(row._replace(number=len(rules) + 1, group=group))
    listed = {row.line.key for row in rules + strings}
    gone = [RuleRow(line, says(line), off=True) for line in book.off if line.key not in listed]
    return [*rules, *gone, *sorted(strings, key=lambda row: not row.kept)]


def move(rows: Sequence[RuleRow], row: RuleRow, by: int) -> SwapRules | None:
    """The edit that lets a rule act one turn earlier (-1) or later (1). None at the end of its stage."""
    group = [other for other in rows if other.group == row.group >= 0]
    turn = next((turn for turn, other in enumerate(group) if other.number == row.number + by), None)
    return None if turn is None else SwapRules(row.line, group[turn].line, [other.line for other in group])


def recipe_templates(project: Project) -> dict[str, Templates]:
    """Of each stage of the project's recipe that learns rules."""
    settings = project.settings
    has_base = settings.base is not None
    recipe = load_recipe(settings.recipe, settings.language, has_base=has_base)
    setting = Setting(get_language(settings.language), settings.scheme, has_base, recipe.folder)
    return {
        line.stage: {template.name: [*map(str, template.features)] for template in stage.templates()}
        for line in recipe.lines
        if isinstance(stage := line.make(setting), RuleStage)
    }


def export_rules(project: Project, path: Path, locale: str = "en") -> int:
    """The project's own rules and every choice. Gives the number of rules."""
    book = project.settings.rulebook
    rows = [row for row in list_rules(project, locale) if row.kept or not (row.inherited or row.off)]
    whole = replace(book, kept=tuple(row.line for row in rows))
    with replacing(path) as file:
        file.write(dump_yaml(whole.to_data(Wordings(project, locale).says)).encode("utf-8"))
    return len(rows)


def rules_from_file(path: Path) -> ImportRules:
    """The rules of a file are all kept, since this project may never learn them."""
    if path.is_file() and path.stat().st_size > LARGEST_FILE:
        raise InputError(
            "a file of rules is at most {size} MB. Is this the right file?", path, size=LARGEST_FILE // 2**20
        )
    if Project.exists(path):
        raise InputError("this is a project. Export its rules, and import that file.", path)
    data = read_yaml(path)
    try:
        return ImportRules(Rulebook.from_data(data), path.name)
    except InputError as error:
        raise InputError(error.cause, path) from error
