"""No interface string lacks its Chinese."""

import ast
import re
from pathlib import Path
from string import Formatter

import edt_engine.project
import edt_gui
from edt_engine.document import load_scheme, scheme_names
from edt_gui.translation import catalogue

# Calls that put their text on screen.
SHOWING = re.compile(
    r"set(Text|ToolTip|WindowTitle|PlaceholderText|AccessibleName)|add(Item|Row|Tab|Action|Menu)"
    r"|Q(Label|PushButton|CheckBox|RadioButton|GroupBox|Action)|say|tell|warn|ask_text"
)


def nodes(package):
    for path in Path(package.__file__).parent.rglob("*.py"):
        yield from ast.walk(ast.parse(path.read_text(encoding="utf-8")))


def calls(package):
    for node in nodes(package):
        if isinstance(node, ast.Call):
            yield getattr(node.func, "id", getattr(node.func, "attr", "")), node.args


def literals(node):
    if isinstance(node, ast.IfExp):
        return literals(node.body) + literals(node.orelse)
    return [node.value] if isinstance(node, ast.Constant) and isinstance(node.value, str) else []


def wordings():
    found = set()
    for package in (edt_gui, edt_engine.project):
        for name, arguments in calls(package):
            if name in ("tr", "later", "EditError", "Notice") and arguments:
                found.update(literals(arguments[0]))
    for node in nodes(edt_engine.project):
        if isinstance(node, ast.Assign) and getattr(node.targets[0], "id", "") == "title":
            found.update(literals(node.value))
    for scheme in map(load_scheme, scheme_names()):
        found.update(label.title for label in scheme.types + scheme.levels if label.title)
    return found | {edt_engine.project.StaleError().message.template}


def fields(wording):
    return {name for _, name, _, _ in Formatter().parse(wording) if name}


def test_every_wording_has_its_chinese():
    assert sorted(wordings() - catalogue("zh").keys()) == []


def test_a_translation_has_the_fields_of_its_original():
    wrong = [en for en, zh in catalogue("zh").items() if fields(en) - {"n"} != fields(zh) - {"n"}]
    assert wrong == []


def test_no_english_goes_to_the_screen_past_the_catalogue():
    shown = [
        text
        for name, arguments in calls(edt_gui)
        if SHOWING.fullmatch(name) or name == "label"
        for argument in arguments[: 2 if name in ("tell", "warn", "ask_text", "addTab") else 1]
        for text in literals(argument)
    ]
    assert [text for text in shown if re.search("[A-Z][a-z]{2}", text)] == []
