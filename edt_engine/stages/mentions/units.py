"""Text as the span model reads it: units, with a column for each thing that is known of them.

A unit is a word where spaces part words, and elsewhere a character or a run of Latin letters or digits.
White space is no unit, so a mention reads the same across a wrapped line.
"""

import re
from collections.abc import Iterable, Sequence
from functools import cache, cached_property, lru_cache
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from edt_engine.document import Span, Token
from edt_engine.languages import Language, get_language
from edt_engine.stages.draft import Draft
from edt_engine.stages.word_classes import class_of, plain, stems, word_classes
from edt_engine.statistical.feature_table import Index
from edt_engine.statistical.keys import Integers, Keys, key_of, keys_of

_CHARACTER = re.compile(r"[A-Za-zÀ-ÖØ-öø-ɏ]+|[0-9]+|\S")
_BASE, _MODULUS = 0x9E3779B97F4A7C15, 2**64
_MARGIN = 4  # the farthest that a feature looks past an edge


class Form(NamedTuple):
    """The keys of what a unit's spelling tells."""

    key: int
    stem: int
    shape: int
    word_class: int
    name_class: int
    sound: int
    kind: int  # the word class, or else a guess from the spelling
    prefix: int
    long_prefix: int
    last: int
    suffix: int
    long_suffix: int


class Units:
    """Several texts laid end to end. With `whole_words`, clitics stay on their word."""

    def __init__(self, texts: Sequence[Draft], language: Language, *, whole_words: bool = False) -> None:
        self.language = language
        self.bases = np.cumsum([0, *(len(text.text) + 1 for text in texts)])
        joined = "\n".join(text.normal for text in texts)
        words = [word for text in texts for word in text.tokens]
        word_spans = self._spans([[word[:2] for word in text.tokens] for text in texts])
        if language.spaced:
            spans = _whole_words(joined, word_spans) if whole_words else word_spans
        else:
            spans = _span_array(match.span() for match in _CHARACTER.finditer(joined))
        self.starts, self.ends = spans[:, 0], spans[:, 1]
        self.count = len(spans)
        self.owner = np.searchsorted(self.bases, self.starts, "right") - 1
        self._joined = joined
        self._describe(self._strings(spans))
        sentences = self._spans([text.sentences for text in texts])
        # An edge on each side of every sentence also sets apart text that is in none.
        self.sentence = np.searchsorted(np.sort(np.append(sentences, self.bases)), self.starts, "right")
        self._place_in_words(word_spans, words)

    def strings(self, starts: Integers, ends: Integers) -> Keys:
        """A key for what each span of units says, equal to `string_key` of its text."""
        keys: Keys = (self._sums[ends] - self._sums[starts]) * self._inverses[starts]
        return keys ^ (keys >> np.uint64(32))

    def near(self, column: NDArray[Any], offset: int) -> NDArray[Any]:
        """Each unit's neighbour at `offset`, or 1 past the edge of its sentence."""
        return np.append(column, np.ones(1, column.dtype))[self._neighbours[offset]]

    def at(self, column: NDArray[Any], places: Integers) -> NDArray[Any]:
        """The column at one place for each unit, or 1 where that is in another sentence."""
        clipped = places.clip(0, self.count - 1)
        same = (self.sentence[clipped] == self.sentence) & (clipped == places)
        return np.where(same, column[clipped], np.ones(1, column.dtype))

    def locate(self, text: int, spans: Iterable[Span]) -> tuple[Integers, Integers, NDArray[np.bool_]]:
        """The units that each span of a text touches, and whether it is exactly those."""
        first, last = (_span_array(spans) + self.bases[text]).T
        starts, ends = np.searchsorted(self.ends, first, "right"), np.searchsorted(self.starts, last)
        exact = starts < ends
        exact[exact] = (self.starts[starts[exact]] == first[exact]) & (
            self.ends[ends[exact] - 1] == last[exact]
        )
        return starts, ends, exact

    @cached_property
    def dictionary(self) -> "Lookup":
        """The POS of each word of rjieba's dictionary that the texts hold, however they were cut."""
        found: set[str] = set()
        if self.language.code == "zh":
            import rjieba

            # Without white space, so that a word is found across a wrapped line.
            found = {word for word in rjieba.cut_all("".join(self._joined.split())) if len(word) > 1}
        entries = np.array([_dictionary_entry(word) for word in found], np.uint64).reshape(-1, 2)
        return Lookup(entries[:, 0], entries[:, 1])

    @cached_property
    def _neighbours(self) -> dict[int, Integers]:
        padded, places = np.pad(self.sentence, _MARGIN, constant_values=-1), np.arange(self.count)
        return {
            offset: np.where(padded[places + _MARGIN + offset] == self.sentence, places + offset, -1)
            for offset in range(-_MARGIN, _MARGIN + 1)
        }

    def _spans(self, by_text: Sequence[Sequence[Span]]) -> Integers:
        shifts = np.repeat(self.bases[:-1], [len(spans) for spans in by_text])
        spans: Integers = _span_array(chain.from_iterable(by_text)) + shifts[:, None]
        return spans

    def _strings(self, spans: Integers) -> list[str]:
        return [self._joined[start:end] for start, end in zip(*spans.T.tolist(), strict=True)]

    def _describe(self, spellings: list[str]) -> None:
        numbers = {spelling: number for number, spelling in enumerate(dict.fromkeys(spellings))}
        table = np.array([describe(self.language.code, spelling) for spelling in numbers], np.uint64)
        rows = np.fromiter(map(numbers.__getitem__, spellings), np.intp, self.count)
        columns = np.ascontiguousarray(table.reshape(-1, len(Form._fields))[rows].T)
        self.form = dict(zip(Form._fields, columns, strict=True))
        self._sums = np.append(np.uint64(0), np.cumsum(self.form["key"] * _powers(_BASE, self.count)))
        self._inverses = _powers(pow(_BASE, -1, _MODULUS), self.count + 1)
        points = np.frombuffer(self._joined.encode("utf-32-le", "surrogatepass"), np.uint32)
        breaks = np.append(0, np.cumsum((points == ord("\n")) | (points == ord("\r"))))
        before = np.append(0, self.ends)[:-1]
        self.after_space = before < self.starts
        if not self.language.spaced:
            self.after_space &= breaks[before] == breaks[self.starts]

    def _place_in_words(self, spans: Integers, words: Sequence[Token]) -> None:
        token = np.searchsorted(spans[:, 0], self.starts, "right")
        self.pos = keys_of(["", *(word.pos or "" for word in words)])[token]
        self.opens = (np.diff(token, prepend=-1) != 0) | (np.diff(self.sentence, prepend=-1) != 0)
        self.word = np.cumsum(self.opens) - 1
        firsts = np.flatnonzero(self.opens)
        self.word_start, self.word_end = firsts[self.word], np.append(firsts[1:], self.count)[self.word]
        self.closes = self.word_end == np.arange(self.count) + 1


class Lookup:
    """From the keys of strings to a value, which is 0 for any other string."""

    def __init__(self, keys: Keys, values: Keys) -> None:
        codes, firsts = np.unique(keys.astype(np.uint32), return_index=True)
        self._index, self._values = Index(codes), np.append(np.uint64(0), values[firsts])

    def __call__(self, keys: Keys) -> Keys:
        return self._values[self._index.find(keys.astype(np.uint32))]


@cache
def class_lookup(code: str, group: str = "word") -> Lookup:
    """The class of a string of units."""
    classes, spaced = word_classes(code)[group], get_language(code).spaced
    keys = [string_key(word.split() if spaced else _CHARACTER.findall(word)) for word in classes]
    return Lookup(np.array(keys, np.uint64), keys_of(classes.values()))


def string_key(forms: Sequence[str]) -> int:
    key = 0
    for form in reversed(forms):
        key = (key * _BASE + key_of(form)) % _MODULUS
    return key ^ (key >> 32)


@lru_cache(maxsize=1 << 16)
def describe(code: str, spelling: str) -> Form:
    word = plain(spelling)
    stem = next(iter(stems(code, word)), word)
    shape, word_class = _shape(spelling), class_of(code, "word", word)
    kind = word_class or shape
    if code == "en" and shape == "a" and not word_class:
        kind = next((end for end in ("ly", "ed", "ing", "ous", "ful", "al", "s") if word.endswith(end)), "a")
    elif code == "ar" and not word_class and word.startswith(("ال", "وال", "بال", "لل")):
        kind = "adjective" if word.endswith(("ي", "يه")) else "definite"
    elif code == "zh" and shape in ("letter", "一"):
        kind = _dictionary_tag(word)
    classes = word_class, class_of(code, "name", word), class_of(code, "sound", word)
    affixes = word[:2], word[:4], word[-1:], word[-2:], word[-3:]
    return Form(*map(key_of, (word, stem, shape, *classes, kind, *affixes)))


def _shape(spelling: str) -> str:
    first = spelling[0]
    if first.isdigit():
        return "0000" if len(spelling) == 4 else "0"
    if first.isupper():
        return "A." if len(spelling.rstrip(".")) == 1 else "AA" if spelling.isupper() else "Aa"
    if first.islower():
        return "a"
    if first.isalpha():
        return "一" if first in "〇零一二三四五六七八九十百千万亿两" else "letter"
    return (
        first if ord(first) < 0x2100 or 0x3000 <= ord(first) < 0x3020 or ord(first) >> 8 == 0xFF else "sign"
    )


@lru_cache(maxsize=1 << 17)
def _dictionary_entry(word: str) -> tuple[int, int]:
    return string_key(word), key_of(_dictionary_tag(word))


def _dictionary_tag(word: str) -> str:
    import rjieba

    tagged = rjieba.tag(word, False)
    return str(tagged[0][1]) if len(tagged) == 1 else "several"


def _whole_words(text: str, spans: Integers) -> Integers:
    attached = [
        start == before and text[start].isalpha() and plain(text[max(0, start - 3) : start])[-1].isalpha()
        for before, start in zip(spans[:-1, 1].tolist(), spans[1:, 0].tolist(), strict=True)
    ]
    if not any(attached):
        return spans
    apart = ~np.array(attached)
    return np.stack([spans[np.append(True, apart), 0], spans[np.append(apart, True), 1]], axis=1)


def _span_array(spans: Iterable[Span]) -> Integers:
    return np.fromiter(chain.from_iterable(spans), np.intp).reshape(-1, 2)


def _powers(base: int, count: int) -> Keys:
    factors = np.full(count, base, np.uint64)
    factors[:1] = 1
    return np.cumprod(factors)
