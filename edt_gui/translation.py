"""The language of the interface. Catalogues map the English wording to another language's."""

from functools import cache

from edt_engine.errors import EdtError, InputError
from edt_engine.plain_yaml import read_yaml
from edt_engine.shipped import resource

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
    """The wording in the interface's language, with its {fields} filled in.

    English may give a singular and a plural, as in "{n} rule|{n} rules", and `n` chooses.
    """
    wording = catalogue(_language).get(english, english)
    if "n" in values and "|" in wording:
        wording = wording.split("|")[values["n"] != 1]
    return wording.format(**values) if values else wording


def later(english: str) -> str:
    """Marks a wording in a table, which goes through `tr` when it is shown."""
    return english


def error_text(error: EdtError) -> str:
    """An error that keeps its wording apart from its values can be translated."""
    if isinstance(error, InputError):
        return str(InputError(tr(error.cause), error.path, error.line))
    template = getattr(error, "template", None)
    return tr(str(error)) if template is None else tr(template, **getattr(error, "values", {}))
