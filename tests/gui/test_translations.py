"""No interface string, and no message of the engine, lacks its Chinese."""

import ast
import re
from collections import defaultdict

import pytest

from edt_engine.document import load_scheme, scheme_names
from edt_engine.formats import ENCODINGS, FORMATS, Feature
from edt_engine.plain_yaml import read_yaml
from edt_engine.shipped import resource
from edt_gui.translation import LANGUAGES, catalogue
from tests.gui.wordings import fields, is_text, modules, name_of, uses, uses_in

# Calls that put their text on screen.
SHOWING = re.compile(
    r"set(Text|ToolTip|WindowTitle|PlaceholderText|AccessibleName)|add(Item|Row|Tab|Action|Menu)"
    r"|Q(Label|PushButton|CheckBox|RadioButton|GroupBox|Action)|say|tell|warn|ask_text"
)
PROPER_NAMES = {
    "EDT JSON Lines",
    "CoNLL-2012",
    "ACE APF",
    "WebAnno TSV 3",
    "doccano",
    "Label Studio",
    "UTF-8",
}


def nodes(folder):
    return (node for file, tree in modules().items() if file.startswith(folder) for node in ast.walk(tree))


def literals(node):
    if isinstance(node, ast.IfExp):
        return literals(node.body) + literals(node.orelse)
    return [node.value] if is_text(node) else []


def titles():
    """The wordings that are data."""
    found = {*Feature, *ENCODINGS.values(), *(format.title for format in FORMATS.values())}
    for node in nodes("edt_engine/project/"):
        if isinstance(node, ast.Assign) and name_of(node.targets[0]) == "title":
            found.update(literals(node.value))
    for scheme in map(load_scheme, scheme_names()):
        labels = scheme.types + scheme.levels
        found.update(text for label in labels for text in (label.title, label.note) if text)
    found.update(read_yaml(path)["description"] for path in resource("recipes").glob("*.yaml"))
    return found - PROPER_NAMES


def test_every_wording_has_its_chinese():
    wordings = {use.template for use in uses() if use.template} | titles()
    assert sorted(wordings - catalogue("zh").keys()) == []


def test_no_wording_is_put_together_before_it_is_translated():
    assert [use.place for use in uses() if use.template is None] == []


def test_a_wording_is_given_just_the_values_that_it_names():
    given = (use for use in uses() if use.template and use.values is not None)
    wrong = [use.place for use in given if fields(use.template) ^ use.values.keys() not in _spare(use)]
    assert wrong == []


def _spare(use):
    """`n` may only choose between a singular and a plural."""
    return [set(), {"n"}] if "n" in use.values else [set()]


def test_no_english_phrase_is_passed_as_a_value():
    values = ((use.place, value) for use in uses() for value in (use.values or {}).values())
    assert [place for place, value in values if re.search("[a-z] [a-z]", "/".join(literals(value)))] == []


@pytest.mark.parametrize("code", LANGUAGES)
def test_a_translation_has_the_fields_of_its_original(code):
    wrong = [
        english
        for english, wording in catalogue(code).items()
        if fields(english) - {"n"} != fields(wording) - {"n"} or fields(wording) - fields(english)
    ]
    assert wrong == []


@pytest.mark.parametrize("code", LANGUAGES)
def test_no_translation_has_outlived_its_original(code):
    written = {node.value for node in nodes("edt_") if is_text(node)} | titles()
    written |= {load_scheme(name).name for name in scheme_names()}
    written |= read_yaml(resource("translations", "zh", "libraries.yaml")).keys()
    # A trace is stored as text, which a stage may join from two parts, as in f"linked as {reason}".
    parts = {node.value for node in nodes("edt_engine/stages/") if is_text(node)}
    left = catalogue(code).keys() - written
    assert (
        sorted(text for text in left if not any({text[:n], text[n:]} <= parts for n in range(len(text))))
        == []
    )


def test_no_wording_has_two_translations():
    found = defaultdict(set)
    for path in resource("translations", "zh").glob("*.yaml"):
        for english, chinese in read_yaml(path).items():
            found[english].add(chinese)
    assert {english: each for english, each in found.items() if len(each) > 1} == {}


def test_no_english_goes_to_the_screen_past_the_catalogue():
    shown = [
        argument
        for call in nodes("edt_gui/")
        if isinstance(call, ast.Call) and (SHOWING.fullmatch(name := name_of(call.func)) or name == "label")
        for argument in call.args[: 2 if name in ("tell", "warn", "ask_text", "addTab") else 1]
    ]
    assert [
        text for argument in shown for text in literals(argument) if re.search("[A-Z][a-z]{2}", text)
    ] == []


@pytest.mark.parametrize(
    ("statements", "templates"),
    [
        ('raise StoreError("no {x}.", path, x=1)', ["no {x}."]),
        ('raise EdtError(f"no {x}.")', [None]),
        ('cause = "no " + x; raise source.error(cause, 3)', [None]),
        ('source.skipped("one." if x else "other.")', ["one.", "other."]),
        ('causes = {1: "one.", 2: Message("two.")}; raise InputError(causes[x])', ["one.", "two."]),
    ],
)
def test_wordings_are_found_however_they_are_written(statements, templates):
    tree = ast.parse(f"def read(): {statements}")
    assert {use.template for use in uses_in(tree, "")} == set(templates)
