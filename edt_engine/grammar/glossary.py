"""A user's glossary: on each line a term, and what it means."""

import re
from collections.abc import Callable

_LONGEST_TERM = 60
_PARTING = (re.compile("\t"), re.compile("[:：=]"), re.compile(r"[\s,，]"))


class Glossary:
    def __init__(self, text: str, normalise: Callable[[str], str] = str) -> None:
        self._normalise = normalise
        self.entries: dict[str, list[tuple[str, str]]] = {}  # terms and meanings, by the normalised term
        self.bad_lines: list[int] = []
        for number, line in enumerate(map(str.strip, text.split("\n")), 1):
            if not line or line.startswith("#"):
                continue
            parts = next((mark.split(line, maxsplit=1) for mark in _PARTING if mark.search(line)), [line, ""])
            term, meaning = map(str.strip, parts)
            if term and meaning and len(term) <= _LONGEST_TERM:
                self.entries.setdefault(normalise(term).lower(), []).append((term, meaning))
            else:
                self.bad_lines.append(number)

    def at(self, text: str, offset: int, *, whole_words: bool = False) -> list[tuple[str, str]]:
        """The terms that hold the character at `offset`, the longest first, with their meanings."""
        first = max(0, offset - _LONGEST_TERM)
        near, at = self._normalise(text[first : offset + _LONGEST_TERM + 1]), offset - first
        edges = [
            edge
            for edge in range(len(near) + 1)
            if not (whole_words and 0 < edge < len(near) and near[edge - 1 : edge + 1].isalnum())
        ]
        terms = (near[start:end].lower() for start in edges if start <= at for end in edges if end > at)
        found = sorted(dict.fromkeys(filter(self.entries.__contains__, terms)), key=len, reverse=True)
        return [entry for term in found for entry in self.entries[term]]
