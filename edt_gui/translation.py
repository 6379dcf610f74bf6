"""The language of the interface. Catalogues map the English wording to another language's."""

from functools import cache

from edt_engine.errors import EdtError
from edt_engine.plain_yaml import read_yaml
from edt_engine.shipped import resource
from edt_engine.wording import translate

LANGUAGES = {"en": "English", "zh": "简体中文"}

_language = "en"


def set_language(code: str) -> None:
    """Widgets that exist already keep their wording."""
    global _language
    _language = code if code in LANGUAGES else "en"


def language() -> str:
    return _language


@cache
def catalogue(code: str) -> dict[str, str]:
    """All the files of a language, merged."""
    paths = sorted(resource("translations", code).glob("*.yaml"))
    return {english: wording for path in paths for english, wording in (read_yaml(path) or {}).items()}


def tr(english: str, /, **values: object) -> str:
    """A template with its values, or a Message of the engine, in the interface's language."""
    return translate(catalogue(_language), english, **values)


def later(english: str) -> str:
    """Marks a wording in a table, which goes through `tr` when it is shown."""
    return english


def text_languages() -> list[tuple[str, str]]:
    """The name and code of each language that a project or a file is offered."""
    return [(tr("Chinese"), "zh"), (tr("English"), "en"), (tr("Arabic"), "ar")]


def error_text(error: EdtError) -> str:
    return tr(error.message)
