"""The stretches of a text that the encoder reads at once."""

from collections.abc import Iterator, Sequence

import regex

from edt_engine.document import Span

_SIZE = 200  # words, or Chinese characters: enough context, while attention stays cheap
_WORD = regex.compile(r"\p{Han}|[^\W\p{Han}]+|\S")
# Multilingual BERT knows none of these marks, which Chinese uses all the time.
_KNOWN_MARKS = str.maketrans("“”‘’—–…`", "\"\"''--.'")


def passages(text: str, sentences: Sequence[Span]) -> Iterator[tuple[int, str]]:
    """Whole sentences, packed together, each passage with its offset."""
    start = end = size = 0
    for first, last in sentences:
        words = len(_WORD.findall(text, first, last))
        if size and size + words > _SIZE:
            yield start, text[start:end].translate(_KNOWN_MARKS)
            size = 0
        start, end, size = start if size else first, last, size + words
    if size:
        yield start, text[start:end].translate(_KNOWN_MARKS)
