"""Other ways to count offsets than in code points."""

import re
from bisect import bisect_left, bisect_right

_ASTRAL = "[\U00010000-\U0010ffff]"


class Counting:
    """How another program counts in a text: in UTF-16 units, with CRLF as one character, or both."""

    def __init__(self, text: str, *, utf16: bool = False, crlf_as_one: bool = False) -> None:
        pattern = "|".join(part for part, used in ((_ASTRAL, utf16), ("\r\n", crlf_as_one)) if used)
        # The places just after each character that is counted differently, in both countings.
        self._ours = [0]
        self._theirs = [0]
        for match in re.finditer(pattern, text) if pattern else ():
            shift = self._theirs[-1] - self._ours[-1] + (-1 if match[0] == "\r\n" else 1)
            self._ours.append(match.end())
            self._theirs.append(match.end() + shift)

    @property
    def differs(self) -> bool:
        return len(self._ours) > 1

    def to_code_points(self, offset: int) -> int:
        index = max(bisect_right(self._theirs, offset) - 1, 0)
        return self._ours[index] + offset - self._theirs[index]

    def from_code_points(self, offset: int) -> int:
        index = max(bisect_left(self._ours, offset + 1) - 1, 0)
        return self._theirs[index] + offset - self._ours[index]
