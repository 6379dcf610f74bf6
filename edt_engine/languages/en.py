"""English, cut as the treebanks cut it: `do n't`, `Anna 's`, `Mr.`, `well-known`.

Text that is already cut in this way keeps its words.
"""

import regex

from edt_engine.document import Span, Token, trim
from edt_engine.languages.language import Language
from edt_engine.languages.lexicons import word_list

_WORD = regex.compile(
    r"""
      (?:https?://|www\.)[^\s<>"“”]*[\w/]
    | [\w.+-]{1,64}@\w+(?:[.-]\w+)+
    | (?:\p{L}\.){2,}(?!\p{L})
    | (?<!\w)['’](?i:s|d|m|ll|re|ve|em|tis|twas|\d0s)\b
    | (?P<plain>[\p{L}\p{N}][\p{L}\p{N}\p{M}\xad]*
        (?:(?:['’‐‑-]|(?<=\p{Lu})&(?=\p{Lu})|(?<=\d)[.,:/](?=\d)|(?<=Ph)\.(?=D))
           [\p{L}\p{N}][\p{L}\p{N}\p{M}\xad]*)*)
    | -{2,} | \.{2,} | \S
    """,
    regex.VERBOSE,
)
_CONTRACTION = regex.compile(r"(?i)(?:n['’]t|['’](?:s|d|m|ll|re|ve))$")
_SPACED_CLOSERS = regex.compile(r"""(?:[”’)\]»](?:[ \t]+|$))+|["'_ ]+$""")
_PLAIN = str.maketrans("‘’“”‐‑\xa0", "''\"\"-- ")
# Abbreviations that often end a sentence, unlike a title.
_FINAL = regex.compile(r"(?i)(?:\b(?:etc|inc|ltd|corp|co|jr|sr|esq)|\b\p{L}\.\p{L})$")
_NEXT_WORD = regex.compile(r"""\s+["“‘']?(\p{Lu}\p{Ll}*)\b(?!\.)""")
_NUMBERED = regex.compile(r"(?i)\b(?:no|nos|fig|art|sec|ch|p)\.(?= ?\d)")


class English(Language):
    def normalise(self, text: str) -> str:
        """With straight quotes and plain hyphens."""
        return text.translate(_PLAIN)

    def sentences(self, text: str) -> list[Span]:
        sentences: list[Span] = []
        for start, end in super().sentences(text):
            # In text that is already cut into words, a space stands between a stop and its closing quote.
            if sentences and text[sentences[-1][1] : start] == " ":
                closers = _SPACED_CLOSERS.match(text, start, end)
                if closers:
                    sentences[-1] = trim(text, sentences[-1][0], closers.end())
                    start = closers.end()
            if start < end:
                sentences.append((start, end))
        return sentences

    def ends_sentence(self, text: str, start: int, end: int) -> bool:
        if text[start:end] == ".":
            before = text[max(0, start - 6) : start]
            if _FINAL.search(before):
                following = _NEXT_WORD.match(text, end)
                return following is not None and following[1].lower() in word_list("en", "openers")
            if _NUMBERED.search(text[max(0, start - 4) : end + 2]):
                return False
            if before.endswith(" I") and before[-3:-2].islower() and text[end : end + 1].isspace():
                return True
        return super().ends_sentence(text, start, end)

    def cut(self, text: str, start: int, end: int) -> list[Token]:
        words: list[Token] = []
        for match in _WORD.finditer(text, start, end):
            first, last = match.span()
            if words and first < words[-1].end:
                continue
            if match["plain"]:
                word = match[0]
                if text.startswith(".", last, end) and _keeps_stop(word, text[last + 1 : end]):
                    last += 1
                elif not word.isalnum() and (ending := _CONTRACTION.search(word)) and ending.start():
                    words.append(Token(first, first + ending.start()))
                    first += ending.start()
            words.append(Token(first, last))
        return words


def _keeps_stop(word: str, rest: str) -> bool:
    if rest.startswith(".."):
        return False
    if len(word) == 1 and word.isupper():
        return word != "I" or any(map(str.isalnum, rest))
    return word.lower() in word_list("en", "abbreviations") or bool(_NUMBERED.match(f"{word}.{rest[:2]}"))
