"""Vectors on disk, one file for each passage. The least recently used go when the folder is full.

Files appear by renaming and are checked when read, so processes share the folder without locks.
"""

import hashlib
import os
import secrets
import struct
import zlib
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from edt_engine.errors import EdtError

FOLDER_VARIABLE, LIMIT_VARIABLE = "EDT_CACHE", "EDT_CACHE_MB"
_DEFAULT_LIMIT = 2000  # MB
_SUFFIX = ".vectors"
_HEADER = struct.Struct("<3I")  # a checksum of the rest, pieces, width
_CHECKS = 20  # how often the folder is measured while a limit's worth is written


class Pieces(NamedTuple):
    """The word pieces of a passage. A vector is its row of `steps`, one byte a number, times its scale."""

    spans: NDArray[np.int32]
    scales: NDArray[np.float32]
    steps: NDArray[np.int8]

    @property
    def vectors(self) -> NDArray[np.float32]:
        return self.steps.astype(np.float32) * self.scales[:, None]


def in_bytes(vectors: NDArray[np.float32]) -> tuple[NDArray[np.float32], NDArray[np.int8]]:
    """The scales and the steps."""
    scales = np.abs(vectors).max(axis=1, initial=1e-9) / np.float32(127)
    return scales, np.rint(vectors / scales[:, None]).astype(np.int8)


class VectorCache:
    """A folder that cannot be written costs time, but is no error."""

    def __init__(self, folder: Path, limit: int) -> None:
        self.folder, self.limit = folder, limit
        self._unmeasured = limit  # bytes written since the folder was last measured

    def get(self, key: str) -> Pieces | None:
        path = self._path(key)
        try:
            data = path.read_bytes()
            checksum, count, width = _HEADER.unpack_from(data)
        except (OSError, struct.error):
            return None
        if zlib.crc32(memoryview(data)[4:]) != checksum:
            return None
        with suppress(OSError):
            os.utime(path)
        return Pieces(
            np.frombuffer(data, "<i4", 2 * count, _HEADER.size).reshape(count, 2),
            np.frombuffer(data, "<f4", count, _HEADER.size + 8 * count),
            np.frombuffer(data, np.int8, count * width, _HEADER.size + 12 * count).reshape(count, width),
        )

    def put(self, key: str, pieces: Pieces) -> None:
        arrays = pieces.spans.astype("<i4"), pieces.scales.astype("<f4"), pieces.steps
        body = struct.pack("<2I", *pieces.steps.shape) + b"".join(array.tobytes() for array in arrays)
        data = struct.pack("<I", zlib.crc32(body)) + body
        if len(data) > self.limit - self.limit // _CHECKS:
            return
        # It has the suffix too, so that one left by a killed process is cleared away in its turn.
        draft = self.folder / f"part-{secrets.token_hex(8)}{_SUFFIX}"
        try:
            self.folder.mkdir(parents=True, exist_ok=True, mode=0o700)
            draft.write_bytes(data)
            draft.replace(self._path(key))
            self._unmeasured += len(data)
            if self._unmeasured >= self.limit // _CHECKS:
                self._make_room()
        except OSError:
            with suppress(OSError):
                draft.unlink()

    def _make_room(self) -> None:
        """Leaves enough free for what is written before the next check."""
        self._unmeasured = 0
        files = []
        with os.scandir(self.folder) as entries:
            for entry in entries:
                # Another process may be clearing the same files.
                with suppress(OSError):
                    if entry.name.endswith(_SUFFIX):
                        files.append((entry.stat().st_mtime_ns, entry.stat().st_size, entry.path))
        excess = sum(size for _, size, _ in files) - (self.limit - self.limit // _CHECKS)
        for _, size, path in sorted(files):
            if excess <= 0:
                break
            excess -= size
            with suppress(OSError):
                Path(path).unlink()

    def _path(self, key: str) -> Path:
        return self.folder / (hashlib.sha256(key.encode("utf-8")).hexdigest()[:32] + _SUFFIX)


def user_cache() -> VectorCache:
    from platformdirs import user_cache_path

    limit = os.environ.get(LIMIT_VARIABLE, "").strip() or str(_DEFAULT_LIMIT)
    if not limit.isdecimal():
        raise EdtError(
            "{variable} must be a whole number of megabytes, not {limit!r}.",
            variable=LIMIT_VARIABLE,
            limit=limit[:40],
        )
    folder = os.environ.get(FOLDER_VARIABLE) or user_cache_path("edt-workbench", appauthor=False)
    return VectorCache(Path(folder).expanduser() / "vectors", int(limit) * 10**6)
