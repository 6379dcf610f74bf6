"""Sentences as the row of positions that a sequence tagger labels, with columns of features for them."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from functools import cached_property, lru_cache

import numpy as np
import regex

from edt_engine.document import Mention, Span, Token
from edt_engine.stages.draft import Draft
from edt_engine.stages.word_classes import plain
from edt_engine.statistical.keys import Integers, Keys, joined, key_of, keys_of, ranges, shifted

Columns = dict[str, Keys]  # by a name that a trace can show

_CHARACTER = regex.compile(r"(?!\s)\X")
_KINDS = (
    ("numeral", regex.compile("[〇○零一二三四五六七八九十百千万亿两]")),
    ("date", regex.compile("[年月日时分秒]$")),
    ("four digits", regex.compile(r"\d{4}$")),
    ("digits", regex.compile(r"\d+$")),
    ("number", regex.compile(r"\d")),
    ("initial", regex.compile(r"\p{Lu}\.?$")),
    ("capitals", regex.compile(r"\p{Lu}[\p{Lu}.]")),
    ("capitalised", regex.compile(r"\p{Lu}")),
    ("lower case", regex.compile(r"\p{Ll}")),
    ("letters", regex.compile(r"\p{L}")),
)
PUNCTUATION = "punctuation"


class Positions:
    """The `units` (characters or words) that lie in `sentences`, which stand end to end."""

    def __init__(self, draft: Draft, units: Sequence[Token], sentences: Sequence[Span]) -> None:
        rows = [units[bisect_left(units, (start,)) : bisect_left(units, (end,))] for start, end in sentences]
        self.draft = draft
        self.units = [unit for row in rows for unit in row]
        self.lengths = np.array([len(row) for row in rows if row], np.intp)
        self.starts = [unit.start for unit in self.units]
        self.ends = [unit.end for unit in self.units]
        self.spellings = [draft.string(unit) for unit in self.units]
        # For each position, one past the last of its sentence.
        self.limits: list[int] = np.repeat(np.cumsum(self.lengths), self.lengths).tolist()

    @classmethod
    def of_characters(cls, draft: Draft, sentences: Sequence[Span]) -> "Positions":
        """A joined emoji, or a letter with its accents, is one character. White space is none."""
        matches = (match for span in sentences for match in _CHARACTER.finditer(draft.text, *span))
        return cls(draft, [Token(*match.span()) for match in matches], sentences)

    def __len__(self) -> int:
        return len(self.units)

    @cached_property
    def forms(self) -> list[str]:
        """The spellings without case and vowel marks."""
        return [_plain(spelling) for spelling in self.spellings]

    @cached_property
    def keys(self) -> Keys:
        return keys_of(self.forms)

    @cached_property
    def kinds(self) -> Keys:
        return keys_of(map(kind_of, self.spellings))

    @cached_property
    def after_space(self) -> Integers:
        return (np.array(self.starts) > np.array([0, *self.ends[:-1]])).astype(np.intp)

    def near(self, column: Keys, *offsets: int) -> Keys:
        """The column's values at these offsets from each position, taken together."""
        values = [shifted(column, offset, self.lengths) for offset in offsets]
        return values[0] if len(values) == 1 else joined(*values)

    def window(self, name: str, column: Keys, *groups: int | tuple[int, ...]) -> Columns:
        """A column for each offset, or group of offsets."""
        offsets = [group if isinstance(group, tuple) else (group,) for group in groups]
        return {name + _where(group): self.near(column, *group) for group in offsets}

    def local_columns(self, name: str) -> Columns:
        """Unigrams and bigrams in a window of five, and the two neighbours together."""
        return self.window(name, self.keys, -2, -1, 0, 1, 2, (-2, -1), (-1, 0), (0, 1), (1, 2), (-1, 1))

    def spelling_columns(self) -> Columns:
        """Affixes and capitals, which tell for a word what its characters would."""
        columns = self.window("shape", self.kinds, -1, 0, 1, (-1, 0, 1))
        for size in range(1, 5):
            columns[f"prefix of {size}"] = keys_of(form[:size] for form in self.forms)
            columns[f"suffix of {size}"] = keys_of(form[-size:] for form in self.forms)
        return columns

    def word_columns(self, words: Sequence[Token]) -> Columns:
        """For characters: where each stands in its word, and that word with its POS."""
        spans = [self.locate(word.start, word.end) for word in words]
        place = self.marks((*span, "word") for span in spans)
        spelt = self.marks((*span, self.draft.string(word)) for span, word in zip(spans, words, strict=True))
        tag = self.marks((*span, word.pos or "") for span, word in zip(spans, words, strict=True))
        return {
            **self.window("place in word", place, 0, (-1, 0, 1)),
            "character and its place in word": joined(place, self.keys),
            "word": spelt,
            **self.window("POS", tag, -1, 0, 1),
        }

    def stream_columns(self, name: str, mentions: Iterable[Mention]) -> Columns:
        """Another tagger's output, whatever its labels. Of nested mentions, both ends of the nest show."""
        spans = [(*self.locate(m.start, m.end), f"{m.type} {m.level}") for m in mentions]
        inner = self.marks(sorted(spans, key=lambda span: span[0] - span[1]))
        outer = self.marks(sorted(spans, key=lambda span: span[1] - span[0]))
        return {
            **self.window(f"output of {name}", outer, -1, 0, 1),
            f"inner output of {name}": np.where(inner != outer, inner, np.uint64(0)),
        }

    def locate(self, start: int, end: int) -> Span:
        """The positions that some text touches, within one sentence. Empty if there are none."""
        first, last = bisect_right(self.ends, start), bisect_left(self.starts, end)
        return (first, min(last, self.limits[first])) if first < last and start < end else (first, first)

    def marks(self, spans: Iterable[tuple[int, int, str]]) -> Keys:
        """Each position's label, with whether it is the first or last of its span. Later spans win."""
        column = np.full(len(self), key_of("outside"), np.uint64)
        if found := [span for span in spans if span[0] < span[1]]:
            starts, ends, labels = zip(*found, strict=True)
            sizes = np.subtract(ends, starts)
            places = ranges(np.array(starts), sizes)
            edges = places == np.repeat(starts, sizes), places + 1 == np.repeat(ends, sizes)
            column[places] = joined(np.repeat(keys_of(labels), sizes), *edges)
        return column


@lru_cache(maxsize=1 << 16)
def kind_of(spelling: str) -> str:
    return next((kind for kind, pattern in _KINDS if pattern.match(spelling)), PUNCTUATION)


_plain = lru_cache(maxsize=1 << 16)(plain)


def _where(offsets: tuple[int, ...]) -> str:
    return (
        "" if offsets == (0,) else f" at {' '.join(f'{offset:+d}' if offset else '0' for offset in offsets)}"
    )
