"""YAML in which every scalar is a string, because `on`, `no` and `1.10` are words to a linguist."""

import codecs
from pathlib import Path
from typing import Any

import yaml

from edt_engine.errors import InputError, unreadable
from edt_engine.wording import foreign

_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)


def parse_yaml(text: str, source: str) -> Any:
    """Nested dicts, lists and strings. `source` names the text in errors."""
    try:
        return yaml.load(text, Loader=_LOADER)
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else None
        raise InputError(
            "this is not valid YAML: {problem}.", source, line, problem=foreign(error.problem)
        ) from error
    except (yaml.YAMLError, RecursionError) as error:
        raise InputError("this is not YAML text.", source) from error


def read_yaml(path: Path) -> Any:
    return parse_yaml(read_text(path), str(path))


def read_text(path: Path) -> str:
    """A file of settings as Notepad saves it: UTF-8, UTF-16, or the code page of Chinese Windows."""
    try:
        data = path.read_bytes()
    except OSError as error:
        raise unreadable(error, path) from error
    utf16 = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    for encoding in ("utf-16",) if utf16 else ("utf-8-sig", "gb18030"):
        try:
            return data.decode(encoding)
        except UnicodeDecodeError:
            continue
    raise InputError("the encoding is not known. Save the file as UTF-8.", path)


def dump_yaml(data: Any) -> str:
    return yaml.safe_dump(data, allow_unicode=True, sort_keys=False, width=110)
