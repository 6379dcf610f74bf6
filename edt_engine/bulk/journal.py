"""What a run has finished, kept beside its output so that it can go on after an interruption."""

import struct
import zlib
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from edt_engine.bulk.tagger import Tagged

# For each document: a checksum of the input, the length of its line, and a checksum of that.
_ENTRY = struct.Struct("<III")
_FILES = ("tagger", "index", "lines")


class Journal:
    """It is trusted only as far as the tagger, each input and each stored line are still the same."""

    def __init__(self, output: Path, fingerprint: str) -> None:
        self.folder = output.with_name(f".{output.name}.unfinished")
        self.folder.mkdir(parents=True, exist_ok=True)
        stamp, index, lines = (self.folder / name for name in _FILES)
        same = (
            all(path.exists() for path in (stamp, index, lines))
            and stamp.read_bytes() == fingerprint.encode()
        )
        self._index, self._lines = (path.open("r+b" if same else "w+b") for path in (index, lines))
        stamp.write_bytes(fingerprint.encode())
        self.has_past = self._replaying = same

    def replay(self, checksum: int) -> Tagged | None:
        """The result for the next document, or None from the first one that has to be tagged."""
        if not self._replaying:
            return None
        places = self._index.tell(), self._lines.tell()
        entry = self._index.read(_ENTRY.size)
        if len(entry) == _ENTRY.size:
            of_input, length, of_line = _ENTRY.unpack(entry)
            line = self._lines.read(length) if of_input == checksum else b""
            if line and zlib.crc32(line) == of_line:
                return Tagged(line) if line.startswith(b"{") else Tagged(b"", line[1:-1].decode())
        self._replaying = False
        for file, place in zip((self._index, self._lines), places, strict=True):
            file.seek(place)
            file.truncate()
        return None

    def append(self, checksum: int, tagged: Tagged) -> None:
        line = tagged.line or f"!{' '.join(tagged.fault.split())}\n".encode(errors="replace")
        self._lines.write(line)
        self._index.write(_ENTRY.pack(checksum, len(line), zlib.crc32(line)))

    def flush(self) -> None:
        self._lines.flush()
        self._index.flush()

    def lines(self) -> Iterator[bytes]:
        """Those of the documents that were replayed or appended."""
        self._lines.truncate(self._lines.tell())
        self._lines.seek(0)
        return (line for line in self._lines if line.startswith(b"{"))

    def close(self) -> None:
        for file in (self._index, self._lines):
            with suppress(OSError):  # on a full disk, what could not be written is tagged again
                file.close()

    def remove(self) -> None:
        self.close()
        with suppress(OSError):
            for name in _FILES:
                (self.folder / name).unlink()
            self.folder.rmdir()
