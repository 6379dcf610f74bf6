"""What `resources/lexicons/LANGUAGE/classes.txt` says of a word: a title, a surname, a kind of building."""

from functools import cache

import regex

from edt_engine.languages import get_language, lexicon

_MARKS = regex.compile(r"[\p{Mn}ـ\xad\u200c\u200d]")
_ARABIC_ENDS = str.maketrans("ةى", "هي")
_ARABIC_PREFIXES = ("ال", "و", "وال", "بال", "لل", "ب", "ل", "ولل", "وبال", "فال", "كال")
_ARABIC_SUFFIXES = ("ه", "ون", "ين", "ات")


def plain(word: str) -> str:
    """A normalised word without its case, vowel marks and an abbreviation's stop."""
    word = word.lower()
    if not word.isascii():
        word = _MARKS.sub("", word).translate(_ARABIC_ENDS) or word
    return word[:-1] if word.endswith(".") and word[:-1].isalpha() else word


@cache
def word_classes(language: str) -> dict[str, dict[str, str]]:
    """Group, then plain word, then class."""
    groups: dict[str, dict[str, str]] = {group: {} for group in ("word", "name", "sound", "gender", "topic")}
    normalise = get_language(language).normalise
    for line in lexicon(language, "classes"):
        if line[0].startswith("["):
            group, name = groups[line[0][1:]], line[1][:-1]
        else:
            for word in plain(normalise(" ".join(line))).split():
                group.setdefault(word.replace("_", " "), name)
    return groups


def class_of(language: str, group: str, word: str) -> str:
    """The class of a plain word or of its stem, or the empty string."""
    classes = word_classes(language)[group]
    return classes.get(word) or next((classes[stem] for stem in stems(language, word) if stem in classes), "")


def stems(language: str, word: str) -> list[str]:
    """What the word may be without its inflection, the likeliest first."""
    if language == "en":
        if len(word) < 4 or not word.endswith("s") or word.endswith("ss"):
            return []
        return [word[:-1], *([word[:-2], f"{word[:-3]}y"] if word.endswith("es") else [])]
    if language == "ar":
        bare = [word[len(p) :] for p in _ARABIC_PREFIXES if word.startswith(p) and len(word) > len(p) + 2]
        short = [
            s[: -len(e)] for s in (word, *bare) for e in _ARABIC_SUFFIXES if s.endswith(e) and len(s) > 4
        ]
        return bare + short
    return [word[:-1]] if len(word) > 1 and word.endswith("们") else []
