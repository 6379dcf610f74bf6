"""Arabic, with attached particles and pronouns as words of their own."""

import unicodedata
from functools import lru_cache

import regex

from edt_engine.document import Token
from edt_engine.languages.ar_clitics import PARTICLES, shipped_model
from edt_engine.languages.language import Language
from edt_engine.languages.lexicons import word_list

WORD = regex.compile(
    r"""
      (?P<arabic>[\p{Arabic}&&\p{L}][[\p{Arabic}&&\p{L}]\p{M}ـ\u200c\u200d]*)
    | (?:https?://|www\.)[!-~]*[A-Za-z0-9/]
    | [\p{L}--\p{scx=Arabic}][\w--\p{scx=Arabic}]*(?:['’.@-][\w--\p{scx=Arabic}]+)*
    | \d+(?:[.,:/٫٬]\d+)*
    | \.{2,} | \S
    """,
    regex.VERBOSE | regex.V1,
)
_NO_LETTER = regex.compile(r"[\p{M}ـ\u200c\u200d]")
_PERSIAN_FORMS = str.maketrans("یک", "يك")
_PLAIN = str.maketrans("أإآٱیک٠١٢٣٤٥٦٧٨٩۰۱۲۳۴۵۶۷۸۹،؛؟", "اااايك01234567890123456789,;?")
# The glyph of each letter in each position, as text copied out of a PDF has it.
_PLAIN |= {
    glyph: ord(letter.translate(_PLAIN))
    for glyph in range(0xFE80, 0xFEF5)
    if len(letter := unicodedata.normalize("NFKC", chr(glyph))) == 1
}
# Standing alone, these spell other words: "as", "how many", "be", "here is".
_ONLY_ATTACHED = frozenset({"ي", "ني", "نا", "ك", "كما", "كم", "كن", "ه", "ها"})


class Arabic(Language):
    def normalise(self, text: str) -> str:
        """With one alif, and Western digits and punctuation."""
        return text.translate(_PLAIN)

    def is_pronoun(self, word: str) -> bool:
        return letters(self.normalise(word)) in word_list("ar", "pronouns")

    def ends_sentence(self, text: str, start: int, end: int) -> bool:
        # Writers often leave out the space after a stop. A single letter before one is an initial.
        before, after = text[max(0, start - 2) : start], text[end : end + 2]
        if text[start:end] in ".؟!" and all(len(side) == 2 and _is_arabic(side) for side in (before, after)):
            return True
        return not after.lstrip().startswith(("،", "؛", "»")) and super().ends_sentence(text, start, end)

    def cut(self, text: str, start: int, end: int) -> list[Token]:
        """Clitics and pronouns get a Universal Dependencies tag; other words get none."""
        words: list[Token] = []
        for match in WORD.finditer(text, start, end):
            if match["arabic"]:
                at = match.start()
                words += [Token(at + first, at + last, pos) for first, last, pos in _pieces(match[0])]
            else:
                words.append(Token(*match.span()))
        return words


def letters(word: str) -> str:
    """The word without vowel marks and stretching, in the usual letters."""
    return unicodedata.normalize("NFKC", _NO_LETTER.sub("", word)).translate(_PERSIAN_FORMS)


def _is_arabic(text: str) -> bool:
    return all("ء" <= character <= "ي" for character in text)


@lru_cache(maxsize=1 << 16)
def _pieces(word: str) -> tuple[Token, ...]:
    # Where each letter starts. The letters of a ligature share a place, so no cut can fall between them.
    places = [offset for offset, character in enumerate(word) for _ in letters(character)] + [len(word)]
    cut = shipped_model().cut("".join(map(letters, word)))
    plain = cut.stem.translate(_PLAIN)
    is_free_pronoun = not cut.pronoun and plain in word_list("ar", "pronouns") and plain not in _ONLY_ATTACHED
    parts = [(1, PARTICLES.get(particle)) for particle in cut.prefix]
    parts += [(len(cut.stem), "PRON" if is_free_pronoun else None), (len(cut.pronoun), "PRON")]
    pieces, start, used = [], 0, 0
    for size, pos in parts:
        used += size
        if places[used] > start:
            pieces.append(Token(start, places[used], pos))
            start = places[used]
    return tuple(pieces)
