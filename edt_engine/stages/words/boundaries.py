"""Words as a tag for each character, and back."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from edt_engine.document import Token
from edt_engine.stages import with_tags
from edt_engine.stages.positions import Positions
from edt_engine.statistical.keys import Integers
from edt_engine.statistical.tagsets import Tagset

# A word of one character is outside every chunk, which makes the usual four tags.
TAGS = Tagset(1, ends=True)
OPENS_WORD = np.isfinite(TAGS.grammar.first)  # for each tag

Flags = NDArray[np.bool_]


def openings(positions: Positions, words: Iterable[Token]) -> Flags:
    """Whether one of the words starts at each character."""
    return _completed(positions, np.isin(positions.starts, [edge for word in words for edge in word[:2]]))


def boundary_tags(positions: Positions, words: Iterable[Token]) -> Integers:
    opens = openings(positions, words)
    closes = np.append(opens[1:], True)
    return np.where(opens, np.where(closes, 0, 1), np.where(closes, 3, 2))


def recut(positions: Positions, opens: Flags) -> list[Token]:
    """The words that start at these characters, with the POS that the draft had there."""
    firsts = np.flatnonzero(_completed(positions, opens)).tolist()
    words = (
        Token(positions.starts[first], positions.ends[last - 1])
        for first, last in zip(firsts, [*firsts[1:], len(opens)], strict=True)
    )
    return with_tags(words, positions.draft.tokens)


def _completed(positions: Positions, opens: Flags) -> Flags:
    """White space and the edge of a sentence always part words."""
    opens = opens | (positions.after_space > 0)
    opens[np.cumsum(positions.lengths) - positions.lengths] = True
    return opens
