"""Finds in the source every wording that the window can show."""

import ast
import re
from functools import cache
from pathlib import Path
from typing import NamedTuple

import edt_engine
import edt_gui

# Calls whose first argument is a template, beside the subclasses of EdtError.
WORDING = {"tr", "later", "Message"}
METHODS = {"error", "skip_or_raise", "skipped", "repaired", "assumed", "not_kept"}  # of a reader's source
# Only the command line runs these, but for the last, which makes messages of other programs' words.
NOT_IN_THE_WINDOW = ("edt_engine/cli/", "edt_engine/bulk/", "edt_gui/launcher.py", "edt_engine/wording.py")
BUT = ("edt_engine/cli/desktop.py",)


class Use(NamedTuple):
    place: str
    template: str | None  # None where it is put together at run time, so that no catalogue can have it
    values: dict[str, ast.expr] | None  # None where they are given elsewhere


@cache
def modules():
    return {
        path.relative_to(folder.parent).as_posix(): ast.parse(path.read_text(encoding="utf-8"))
        for folder in (Path(package.__file__).parent for package in (edt_engine, edt_gui))
        for path in sorted(folder.rglob("*.py"))
    }


def name_of(node):
    return getattr(node, "id", getattr(node, "attr", ""))


def is_text(node):
    return isinstance(node, ast.Constant) and isinstance(node.value, str)


def fields(template):
    return set(re.findall(r"\{([\w-]+)(?:[!}]|:\S)", template.replace("{{", "")))


@cache
def errors(base="EdtError"):
    classes = [
        node for tree in modules().values() for node in ast.walk(tree) if isinstance(node, ast.ClassDef)
    ]
    found = {base}
    while more := {c.name for c in classes if found & set(map(name_of, c.bases))} - found:
        found |= more
    return found


@cache
def uses():
    return [
        use
        for file, tree in modules().items()
        if not file.startswith(NOT_IN_THE_WINDOW) or file in BUT
        for use in uses_in(tree, file)
    ]


def uses_in(tree, file):
    for scope in tree.body:
        for call in ast.walk(scope):
            if isinstance(call, ast.Call) and call.args and _takes_template(call, scope):
                place = f"{file}:{call.lineno}"
                placed = name_of(call.func) in errors("InputError") | METHODS | {"Fault"}
                values = {k.arg: k.value for k in call.keywords if not (placed and k.arg in ("path", "line"))}
                given = None if None in values or name_of(call.func) == "later" else values
                yield from (Use(place, text, given) for text in _templates(call.args[0], scope, tree))


def _takes_template(call, scope):
    name, owner = name_of(call.func), name_of(getattr(call.func, "value", None))
    if name == "__init__":
        return getattr(scope, "name", "") in errors()
    of_source = name in METHODS and owner in ("source", "_source", "member", "self")
    return name in WORDING | errors() or of_source or (name, owner) == ("note", "losses")


def _templates(node, scope, tree):
    """The texts that an expression can be. A Message is left out, since it is found where it is made."""
    match node:
        case ast.Constant(str() as text) if text:
            yield text
        case ast.JoinedStr() | ast.BinOp() | ast.Call(ast.Attribute(attr="format") | ast.Name("str")):
            yield None
        case ast.IfExp(body=one, orelse=other) | ast.BoolOp(values=[one, other]):
            yield from _templates(one, scope, tree)
            yield from _templates(other, scope, tree)
        case ast.Subscript(table) | ast.Call(ast.Attribute(table, "get")):
            yield from _templates(table, scope, tree)
        case ast.Dict(values=values):
            yield from (text for value in values for text in _templates(value, scope, tree))
        case ast.Name(name):
            for statement in (*ast.walk(scope), *tree.body):
                if isinstance(statement, ast.Assign) and name_of(statement.targets[0]) == name:
                    yield from _templates(statement.value, ast.Pass(), ast.Module([], []))
