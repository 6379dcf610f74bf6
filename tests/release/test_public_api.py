"""Programs written against a release keep working.

`python -m tests.release.test_public_api` prints the pins.
"""

import dataclasses
import inspect
from pathlib import Path

import typer.main

import edt_engine
from edt_engine import cli
from edt_engine.project import Sheet, edits

PINS = Path(__file__).with_name("public_api.txt")
METHODS = {
    edt_engine.Document: "entities has_chains text_of",
    edt_engine.Entity: "name type",
    edt_engine.Mention: "key span",
    edt_engine.Model: "annotate language recipe rules save scheme",
    edt_engine.Project: "annotate apply close copy_to create document documents history "
    "import_documents language listing location model open redo refresh reopen retrain rules scheme sheet "
    "subscribe undo",
    Sheet: "chain document id mention mention_on mentions text tokens",
}


def parameters(name, function):
    for place, parameter in enumerate(inspect.signature(function).parameters.values()):
        position = "" if parameter.kind is parameter.KEYWORD_ONLY else f" at {place}"
        default = parameter.default
        plain = default is None or isinstance(default, bool | int | str)
        value = " required" if default is parameter.empty else f" = {default!r}" if plain else " optional"
        yield f"{name}({parameter.name}){position}{value}"


def surface():
    for prefix, module in (("edt", edt_engine), ("edits", edits)):
        for name in module.__all__:
            value = getattr(module, name)
            yield f"{prefix}.{name}"
            if inspect.isfunction(value) or dataclasses.is_dataclass(value) or hasattr(value, "_fields"):
                yield from parameters(f"{prefix}.{name}", value)
    for owner, names in METHODS.items():
        for name in names.split():
            yield f"{owner.__name__}.{name}"
            if inspect.isroutine(member := getattr(owner, name)) and callable(member):
                yield from parameters(f"{owner.__name__}.{name}", member)
    for name, command in typer.main.get_command(cli.app).commands.items():
        yield f"$ edt {name}"
        for parameter in command.params:
            for flag in (*parameter.opts, *parameter.secondary_opts):
                yield f"$ edt {name} {flag}" + (
                    " required" if parameter.required else f" = {parameter.default!r}"
                )
    yield from (f"format {name}" for name in edt_engine.formats.FORMATS)
    yield from (f"recipe {name}" for name in edt_engine.pipeline.recipe_names())
    yield from (f"scheme {name}" for name in edt_engine.document.scheme_names())


def test_nothing_that_was_released_has_changed_or_gone():
    assert sorted(set(PINS.read_text(encoding="utf-8").splitlines()) - set(surface())) == []


def test_what_is_new_is_pinned_too():
    assert sorted(set(surface()) - set(PINS.read_text(encoding="utf-8").splitlines())) == []


if __name__ == "__main__":
    print("\n".join(surface()))
