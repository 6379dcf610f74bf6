"""The word lists in `resources/lexicons/LANGUAGE/`."""

from functools import cache

from edt_engine.shipped import resource


@cache
def lexicon(language: str, name: str) -> tuple[tuple[str, ...], ...]:
    """The lines of a list, each cut at white space. A list that the language lacks is empty."""
    path = resource("lexicons", language, f"{name}.txt")
    if not (language.isalpha() and path.is_file()):
        return ()
    lines = path.read_text(encoding="utf-8").splitlines()
    return tuple(tuple(line.split()) for line in lines if line.strip() and not line.startswith("#"))


@cache
def word_list(language: str, name: str) -> frozenset[str]:
    return frozenset(word for line in lexicon(language, name) for word in line)
