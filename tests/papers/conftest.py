import re
from itertools import count

import pytest
import yaml

from edt_engine.document import Document, Mention

_MARK = re.compile(r"\[|\|([^\]]*)\]")


@pytest.fixture(scope="session")
def marked():
    """Makes a document of text such as `[[his|PER PRO e1] son|PER NOM e2] left`. A `*` means generic."""
    numbers = count()

    def document(markup, language, **more):
        text, starts, mentions, done = "", [], [], 0
        for mark in _MARK.finditer(markup):
            text, done = text + markup[done : mark.start()], mark.end()
            if mark[0] == "[":
                starts.append(len(text))
            else:
                labels = mark[1].strip("*").split()
                mentions.append(Mention(starts.pop(), len(text), *labels, generic="*" in mark[1]))
        return Document(f"d{next(numbers)}", text + markup[done:], language, mentions=mentions, **more)

    return document


@pytest.fixture
def recipe(tmp_path):
    """Writes a user's recipe of these stages."""

    def write(*stages):
        path = tmp_path / "recipe.yaml"
        path.write_text(yaml.safe_dump({"stages": list(stages)}), encoding="utf-8")
        return path

    return write
