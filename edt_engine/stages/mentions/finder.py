"""Looks for many strings at once, where the words allow them."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Collection, Iterator

from edt_engine.document import Span
from edt_engine.stages.draft import Draft

_NAME_DOTS = frozenset("·‧・•")


class Finder:
    """Finds the places where known strings could be mentions."""

    def __init__(self, strings: Collection[str]) -> None:
        self.strings = strings
        sizes = defaultdict(set)
        for string in strings:
            sizes[string[:2]].add(len(string))
        self.sizes = {start: sorted(found, reverse=True) for start, found in sizes.items()}

    def spans(self, draft: Draft, within: Span | None = None) -> Iterator[Span]:
        """From the left, the longest first, without overlaps. Single characters are never looked for."""
        text, free = draft.normal, 0
        first, last = within or (0, len(text))
        for start in [i for i in range(first, last - 1) if text[i : i + 2] in self.sizes]:
            for size in self.sizes[text[start : start + 2]] if start >= free else ():
                end = start + size
                known = end <= last and text[start:end] in self.strings
                if known and not any(_breaks_word(draft, edge, size) for edge in (start, end)):
                    yield start, end
                    free = end
                    break


def _breaks_word(draft: Draft, edge: int, size: int) -> bool:
    """Segmenters glue unknown names to their neighbours, so only a real word stands in a name's way."""
    if not _NAME_DOTS.isdisjoint(draft.normal[edge - 1 : edge + 1]):
        return True
    index = bisect_left(draft.tokens, (edge,)) - 1
    if index < 0 or draft.tokens[index].end <= edge:
        return False
    if (
        draft.language.spaced
        or draft.normal[edge - 1 : edge + 1].isascii()
        or draft.boundaries.get(edge) is False
    ):
        return True
    # Three characters are seldom side by side by chance, unless they are part of one longer word.
    token = draft.tokens[index]
    return (size < 3 or token.end - token.start > size) and draft.language.is_common_word(draft.string(token))
