"""A language that is written with spaces. Others override what differs."""

import re
from collections.abc import Iterator, Sequence
from functools import cached_property

import regex

from edt_engine.document import Span, Token, trim
from edt_engine.languages.lexicons import lexicon, word_list
from edt_engine.languages.wrapping import LINE, soft_breaks

# Text without stops is still cut, because the annotator accepts one sentence at a time.
LONGEST_SENTENCE = 1000

_STOP = re.compile("[。｡！？!?؟۔.…]+[”’」』）)\\]】»]*")
_TITLE_OR_ASIDE = re.compile(r"《[^《》]{1,60}》|〈[^〈〉]{1,60}〉|（[^（）。]{1,60}）|\([^().]{1,60}\)")
_PAUSE = re.compile(r"[，；,;،؛]\s*|\s+")
_WORD = regex.compile(r"\w+(?:(?:['’-]|(?<=\d)[.,:](?=\d))\w+)*|\S")
_CLUSTER = regex.compile(r"\X")
_MAY_CLUSTER = regex.compile(
    r"[\p{GCB=Extend}\p{GCB=ZWJ}\p{GCB=SpacingMark}\p{GCB=Prepend}\p{GCB=RI}\p{GCB=L}\p{GCB=V}\p{GCB=T}]"
)
_RIGHT_TO_LEFT = frozenset({"ar", "fa", "he", "ps", "ug", "ur", "yi"})


class Language:
    """Subclasses override `cut`, `ends_sentence` and `normalise`.

    The lists `pronouns`, `aliases` and `abbreviations` are read from the language's lexicons.
    """

    spaced = True  # whether white space parts words

    def __init__(self, code: str) -> None:
        self.code = code
        self.right_to_left = code in _RIGHT_TO_LEFT

    def normalise(self, text: str) -> str:
        """The text as features see it, offset for offset."""
        return text

    def is_pronoun(self, word: str) -> bool:
        return self.normalise(word).lower() in word_list(self.code, "pronouns")

    def is_common_word(self, word: str) -> bool:
        """Whether a normalised string is everyday vocabulary, and so not a name wherever it stands."""
        return word.islower()

    def are_aliases(self, one: str, other: str) -> bool:
        """Whether the lexicon gives two normalised names for one thing."""
        return not set(self.alias_groups(one)).isdisjoint(self.alias_groups(other))

    def alias_groups(self, name: str) -> Sequence[int]:
        """Numbers that a normalised name shares with its aliases."""
        return self._alias_groups.get(name, ())

    @cached_property
    def _alias_groups(self) -> dict[str, list[int]]:
        groups: dict[str, list[int]] = {}
        for number, names in enumerate(lexicon(self.code, "aliases")):
            for name in names:
                groups.setdefault(name.replace("_", " "), []).append(number)
        return groups

    def sentences(self, text: str) -> list[Span]:
        """Every character but white space is in one sentence."""
        spans = (
            trim(text, *piece)
            for paragraph in self._paragraphs(text)
            for sentence in self._sentences(text, *paragraph)
            for piece in _short_pieces(text, *sentence)
        )
        return [(start, end) for start, end in spans if start < end]

    def words(self, text: str, sentences: Sequence[Span] | None = None) -> list[Token]:
        """The words of the sentences. None splits a grapheme cluster, such as a joined emoji."""
        tokens: list[Token] = []
        for start, end in self.sentences(text) if sentences is None else sentences:
            words = self.cut(text, start, end)
            tokens += _whole_clusters(text, words) if _MAY_CLUSTER.search(text, start, end) else words
        return tokens

    def cut(self, text: str, start: int, end: int) -> list[Token]:
        """The words of one sentence, with offsets into `text`."""
        return [Token(*match.span()) for match in _WORD.finditer(text, start, end)]

    def ends_sentence(self, text: str, start: int, end: int) -> bool:
        """Whether the stop at `start`, with its closing quotes up to `end`, is the end of a sentence."""
        after = text[end : end + 8]
        following = after.lstrip()[:1]
        if following and following in "，,、；;：:":
            return False
        if text[start] in "。｡！？":
            return True
        if not after[:1].isspace() or following.islower():
            return False
        if text[start] != ".":
            return True
        word = (text[max(0, start - 12) : start].split() or [""])[-1].lstrip("(“‘\"'")
        is_initial = word.rpartition(".")[2].isupper() and len(word.rpartition(".")[2]) == 1
        is_item_number = word.isdigit() and text[max(0, start - len(word) - 1) : start - len(word)] in "\r\n"
        return not (is_initial or is_item_number or word.lower() in word_list(self.code, "abbreviations"))

    def wraps(self, text: str, sentence: Span) -> list[Span]:
        """The line breaks in a sentence that part no words, and that taggers should read across."""
        return []

    def runs_on(self, line: str, following: str) -> bool:
        """Whether the words on either side of a line break show that it only wraps."""
        return following.lstrip()[:1].islower()

    def _paragraphs(self, text: str) -> Iterator[Span]:
        soft = set(soft_breaks(text, self.runs_on))
        start = 0
        for line in LINE.finditer(text):
            if line.span(2) not in soft:
                yield start, line.end(1)
                start = line.end()

    def _sentences(self, text: str, start: int, end: int) -> Iterator[Span]:
        enclosed = {
            offset for match in _TITLE_OR_ASIDE.finditer(text, start, end) for offset in range(*match.span())
        }
        quotes, counted = 0, start
        for stop in _STOP.finditer(text, start, end):
            cut = stop.end()
            # A straight quote looks the same at both ends, so only counting tells that it closes.
            quotes += text.count('"', counted, cut)
            counted = cut
            if quotes % 2 and text.startswith('"', cut, end):
                cut += 1
            if stop.start() not in enclosed and self.ends_sentence(text, stop.start(), cut):
                cut = _cluster_end(text, cut - 1, end)
                yield start, cut
                start = cut
        yield start, end


def _short_pieces(text: str, start: int, end: int) -> Iterator[Span]:
    while end - start > LONGEST_SENTENCE:
        limit = start + LONGEST_SENTENCE
        pauses = [pause.end() for pause in _PAUSE.finditer(text, start + LONGEST_SENTENCE // 2, limit)]
        wanted = pauses[-1] if pauses else limit
        cut = next(match.end() for match in _CLUSTER.finditer(text, start, end) if match.end() >= wanted)
        yield start, cut
        start = cut
    yield start, end


def _cluster_end(text: str, start: int, limit: int) -> int:
    match = _CLUSTER.match(text, start, limit)
    return match.end() if match else limit


def _whole_clusters(text: str, words: list[Token]) -> list[Token]:
    if not words:
        return words
    edges = {match.start() for match in _CLUSTER.finditer(text, words[0].start, words[-1].end)}
    whole: list[Token] = []
    for word in words:
        if word.start not in edges and whole[-1].end == word.start:
            whole[-1] = whole[-1]._replace(end=word.end)
        else:
            whole.append(word)
    return whole
