"""Chinese in either script, with rjieba's words and POS tags."""

import re
from functools import cached_property, lru_cache
from itertools import accumulate
from sys import intern
from typing import Any

from edt_engine.document import Span, Token
from edt_engine.languages.language import Language

_HAN = "\u3400-\u9fff\uf900-\ufaff\U00020000-\U0003ffff"
_IS_HAN = re.compile(f"[{_HAN}]")
_WRAP = re.compile(f"(?<=[{_HAN}·])[ \t]*(?:\r\n|[\r\n])[ \t]*(?=[{_HAN}·])")
# Neither library takes a lone surrogate, and OpenCC stops at a NUL.
_UNSAFE = re.compile("[\x00\ud800-\udfff]")
_FULL_WIDTH = re.compile("[０-９Ａ-Ｚａ-ｚ]")
_ATTRIBUTION = re.compile("[^。！？“”「」：，\r\n]{0,12}(说|說|问|問|道|答|喊|表示)。")
# rjieba's tags for people, places, organisations, other names, abbreviations and Latin letters.
_NAME_TAGS = frozenset({"nr", "nrt", "nrfg", "ns", "nt", "nz", "j", "eng"})
_CLOSING_QUOTES = '”’」』"'


class Chinese(Language):
    spaced = False

    def normalise(self, text: str) -> str:
        """Simplified script, with half-width letters and digits."""
        text = _FULL_WIDTH.sub(lambda match: chr(ord(match[0]) - 0xFEE0), _UNSAFE.sub("\ufffd", text))
        simplified: str = self._converter.convert(text)
        if len(simplified) == len(text):
            return simplified
        return "".join((self._converter.convert(character) or character)[0] for character in text)

    def cut(self, text: str, start: int, end: int) -> list[Token]:
        sentence = text[start:end]
        if not _WRAP.search(sentence):
            return self._tagged(sentence, start)
        dropped = {offset for match in _WRAP.finditer(sentence) for offset in range(*match.span())}
        kept = [start + offset for offset in range(len(sentence)) if offset not in dropped]
        return [
            Token(kept[first], kept[last - 1] + 1, pos)
            for first, last, pos in self._tagged(_WRAP.sub("", sentence), 0)
        ]

    def is_common_word(self, word: str) -> bool:
        return self._is_common(word)

    def wraps(self, text: str, sentence: Span) -> list[Span]:
        return [match.span() for match in _WRAP.finditer(text, *sentence)]

    def ends_sentence(self, text: str, start: int, end: int) -> bool:
        if text[end - 1] in _CLOSING_QUOTES and (text.startswith("的", end) or _ATTRIBUTION.match(text, end)):
            return False
        if text[start] == "…":
            return text[end - 1] in _CLOSING_QUOTES and text[end : end + 1] not in "，,、"
        if (
            text[start] in "!?."
            and text[start : start + 2] != ".."
            and start
            and _IS_HAN.match(text, start - 1)
        ):
            # Half-width stops in Chinese text have no space after them.
            return text[start] != "." or not text[end : end + 1].isascii() or text[end : end + 1].isspace()
        return super().ends_sentence(text, start, end)

    def runs_on(self, line: str, following: str) -> bool:
        before, after = line[-6:], following.lstrip()[:6]
        if before[-1] in "，、" or after[0] in "，、。；”）":
            return True
        return any(
            start < len(before) < end for start, end, _ in self._tagged(before + after, 0, guess=False)
        )

    def _tagged(self, sentence: str, offset: int, *, guess: bool = True) -> list[Token]:
        import rjieba

        tagged = rjieba.tag(self.normalise(sentence), guess)
        ends = accumulate((len(word) for word, _ in tagged), initial=offset)
        return [
            Token(start, start + len(word), intern(pos))
            for (word, pos), start in zip(tagged, ends, strict=False)
            if not word.isspace()
        ]

    @lru_cache(maxsize=20_000)  # noqa: B019 (a language lasts as long as the program)
    def _is_common(self, word: str) -> bool:
        tokens = self._tagged(word, 0, guess=False)
        return len(tokens) == 1 and tokens[0].pos not in _NAME_TAGS

    @cached_property
    def _converter(self) -> Any:
        import opencc

        return opencc.OpenCC("t2s")
