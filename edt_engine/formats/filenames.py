"""File names from document ids, which may hold anything."""

import re
import unicodedata

_UNSAFE = re.compile(r'[\x00-\x1f\x7f<>:"/\\|?*\ud800-\udfff]|^[. ~]|[. ]$')
_WINDOWS_DEVICE = re.compile(
    r"(con|prn|aux|nul|com[\d¹²³]|lpt[\d¹²³]|conin\$|conout\$) *(\.|$)", re.IGNORECASE
)
_MOST_BYTES = 150


class FileNames:
    """Gives out stems that are safe on every system, and differ even where letter case does not count."""

    def __init__(self) -> None:
        self._taken: dict[str, int] = {}

    def stem_for(self, id: str) -> str:
        short = id.encode("utf-8", "replace")[:_MOST_BYTES].decode("utf-8", "ignore")
        safe = _UNSAFE.sub("_", short) or "document"
        if _WINDOWS_DEVICE.match(safe):
            safe = f"_{safe}"
        stem = safe
        while _folded(stem) in self._taken:
            self._taken[_folded(safe)] += 1
            stem = f"{safe}-{self._taken[_folded(safe)]}"
        self._taken[_folded(stem)] = 1
        return stem


def _folded(name: str) -> str:
    return unicodedata.normalize("NFC", name).casefold()
