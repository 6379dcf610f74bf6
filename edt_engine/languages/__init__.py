"""Sentences, words and word lists of each language."""

import re
from functools import cache
from importlib import import_module

from edt_engine.languages.language import Language
from edt_engine.languages.lexicons import lexicon, word_list

__all__ = ["Language", "detect_language", "get_language", "lexicon", "word_list"]

# Imported on first use: Chinese loads a dictionary that English text should not wait for.
_CLASSES = {
    "zh": "zh:Chinese",
    "en": "en:English",
    "ar": "ar:Arabic",
}
_CODES = {
    **dict.fromkeys(("zho", "chi", "cmn", "yue", "lzh", "cn", "chinese", "中文"), "zh"),
    **dict.fromkeys(("eng", "english"), "en"),
    **dict.fromkeys(("ara", "arb", "arabic"), "ar"),
}
# Each match is roughly a word, so that a few Latin names do not outweigh the Chinese around them.
_WORDS = {
    "zh": re.compile("[\u3400-\u9fff\uf900-\ufaff\U00020000-\U0003ffff]"),
    "ar": re.compile("[\u0620-\u06d3\u0750-\u077f\ufb50-\ufdff\ufe70-\ufefc]+"),
    "en": re.compile("[A-Za-z]+"),
}
_SAMPLE = 20_000


def detect_language(text: str, usual: str | None = None) -> str:
    """`zh`, `ar` or `en`, by script. Text without letters counts as Chinese.

    Script cannot tell French from English, so where the `usual` language is another, that is the answer.
    """
    if usual and get_language(usual).code not in _WORDS:
        return usual
    return max(_WORDS, key=lambda code: len(_WORDS[code].findall(text, 0, _SAMPLE)))


def get_language(code: str) -> Language:
    """The language of a code such as `zh`, `zh-TW` or `eng`. An unknown one is cut at spaces."""
    primary = re.split("[-_]", code.strip().lower())[0]
    return _language(_CODES.get(primary, primary))


@cache
def _language(code: str) -> Language:
    if code not in _CLASSES:
        return Language(code)
    module, name = _CLASSES[code].split(":")
    language: Language = getattr(import_module(f"{__name__}.{module}"), name)(code)
    return language
