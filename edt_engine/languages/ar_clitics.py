"""Cuts an Arabic word into attached particles, a stem and an attached pronoun.

Every way to cut the word is scored by a log-linear model, which `scripts/build_arabic_clitics.py` learns.
"""

import gzip
import json
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from edt_engine.languages.lexicons import word_list
from edt_engine.shipped import resource

MODEL = ("models", "ar-clitics.json.gz")
# Each attached particle is one letter. The article stays on its noun, as in the treebank.
PARTICLES = {"و": "CCONJ", "ف": "CCONJ", "ب": "ADP", "ل": "ADP", "ك": "ADP", "س": "PART"}
PRONOUNS = ("ه", "ها", "هم", "هما", "هن", "ك", "كم", "كما", "كن", "نا", "ني", "ي")
_PREFIXES = tuple(first + second for first in ("", "و", "ف") for second in ("", "ب", "ل", "ك", "س"))
_ROOT_LETTER = re.compile("[^اأإآويىتمنسةءئؤ]")
_HOST_ENDINGS = {"ت": "ة", "ا": "ى", "ئ": "ء", "ؤ": "ء", "و": "وا"}


class Cut(NamedTuple):
    prefix: str
    stem: str
    pronoun: str

    @property
    def free_stem(self) -> str:
        """The stem with the alif that its article loses after the preposition lam."""
        return "ا" + self.stem if self.prefix.endswith("ل") and self.stem.startswith("ل") else self.stem


@dataclass(frozen=True)
class CliticModel:
    weights: Mapping[str, float]
    known: Mapping[str, tuple[int, int]]  # the treebank's words: the length of the prefix and of the pronoun
    vocabulary: frozenset[str]  # words seen in running text

    def cut(self, word: str) -> Cut:
        """`word` has letters only: no vowel marks."""
        if word in word_list("ar", "whole-words"):
            return Cut("", word, "")
        if word in self.known:
            prefix, pronoun = self.known[word]
            return Cut(word[:prefix], word[prefix : len(word) - pronoun], word[len(word) - pronoun :])
        cuts = list(possible_cuts(word))
        if len(cuts) == 1:
            return cuts[0]
        for cut in cuts:
            if cut.pronoun and cut.stem in word_list("ar", "pronoun-hosts") and _is_plain_host(cut):
                return cut
            if not cut.pronoun and cut.stem in word_list("ar", "whole-words"):
                return cut
        return max(cuts, key=self._score)

    def _score(self, cut: Cut) -> float:
        return sum(self.weights.get(name, 0) for name in features(cut, self.vocabulary))


def _is_plain_host(cut: Cut) -> bool:
    """With more particles before them, the short prepositions spell common nouns: ف+ل+ك is "orbit"."""
    return cut.prefix in ("", "و") and (cut.pronoun != "ني" or cut.stem.endswith("ن"))


def possible_cuts(word: str) -> Iterator[Cut]:
    """The first leaves the word whole."""
    for prefix in filter(word.startswith, _PREFIXES):
        for pronoun in filter(word.endswith, ("", *PRONOUNS)):
            stem = word[len(prefix) : len(word) - len(pronoun)]
            if prefix.endswith("س") and not stem.startswith(tuple("يتنأا")):
                continue
            if len(stem) > 1 or not (prefix or pronoun) or (pronoun and stem in ("ب", "ل")):
                yield Cut(prefix, stem, pronoun)


def features(cut: Cut, vocabulary: frozenset[str]) -> list[str]:
    """A true stem turns up in the vocabulary with other affixes too. The word itself is no evidence."""
    prefix, stem, pronoun = cut.prefix[-1:], cut.free_stem, cut.pronoun
    kind = f"{bool(prefix):d}{bool(pronoun):d}"
    definite = stem.startswith("ال")
    pattern = _ROOT_LETTER.sub("_", stem)
    found = [f"prefix {cut.prefix}", f"pronoun {pronoun}", f"stem {stem}", f"pattern {pattern}"]
    found += [f"length {kind} {min(len(stem), 8)}", f"definite {definite} {pronoun}"]
    found += [f"pattern after {prefix} {pattern}", f"pattern before {pronoun} {pattern}"]
    for size in (1, 2, 3):
        found += [f"begins {prefix} {stem[:size]}", f"ends {pronoun} {stem[-size:]}"]
        found += [f"begins {kind[0]} {stem[:size]}", f"ends {kind[1]} {stem[-size:]}"]
    found += [f"pattern begins {prefix} {pattern[:4]}", f"pattern ends {pronoun} {pattern[-4:]}"]
    bare = stem[2:] if definite else stem
    spellings = {bare, bare[:-1] + _HOST_ENDINGS.get(bare[-1:], bare[-1:])} if pronoun else {bare}
    relatives = {
        "alone": spellings,
        "article": {start + form for form in spellings for start in ("ال", "وال", "بال", "لل")},
        "particle": {start + form for form in spellings for start in "وبل"},
        "pronoun": {re.sub("ة$", "ت", bare) + end for end in PRONOUNS[:3]},
        "ending": {
            start + bare.removesuffix("ة") + end
            for start in ("", "ال")
            for end in ("ة", "ات", "ية", "ين", "ون", "ت", "ا")
        },
    }
    seen = [name for name, forms in relatives.items() if (forms & vocabulary) - {"".join(cut)}]
    found += [f"seen {name} {context}" for name in seen for context in ("", kind, f"{prefix}+{pronoun}")]
    return [*found, f"relatives {len(seen)} {min(len(bare), 5)}"]


@cache
def shipped_model() -> CliticModel:
    data = json.loads(gzip.decompress(resource(*MODEL).read_bytes()))
    return CliticModel(data["weights"], data["known"], frozenset(data["vocabulary"]))
