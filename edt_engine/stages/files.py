"""A stage's files in a model. The same values always give the same bytes, and reading runs no code."""

import io
import json
import re
import zipfile
from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from edt_engine.plain_yaml import dump_yaml, parse_yaml

Files = Mapping[str, bytes]

_UNPRINTABLE = re.compile("[\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]")


def pack_zip(files: Files, *, compress: bool, level: int | None = None) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, data in files.items():
            # A ZipInfo of our own carries neither today's date nor this system's name.
            entry = zipfile.ZipInfo(name)
            entry.create_system = 3
            entry.external_attr = 0o644 << 16
            archive.writestr(entry, data, zipfile.ZIP_DEFLATED if compress else zipfile.ZIP_STORED, level)
    return buffer.getvalue()


def pack_arrays(**arrays: NDArray[Any]) -> bytes:
    """An `.npz` file. It is not compressed, because the model around it is."""
    files = {}
    for name, array in arrays.items():
        buffer = io.BytesIO()
        np.save(buffer, array, allow_pickle=False)
        files[f"{name}.npy"] = buffer.getvalue()
    return pack_zip(files, compress=False)


def unpack_arrays(data: bytes) -> dict[str, NDArray[Any]]:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(entry.file_size for entry in archive.infolist()) > len(data):
            raise ValueError("its arrays are compressed twice")
        return {
            name.removesuffix(".npy"): np.load(io.BytesIO(archive.read(name)), allow_pickle=False)
            for name in archive.namelist()
        }


def pack_yaml(data: Any) -> bytes:
    return dump_yaml(data).encode("utf-8")


def pack_lines(items: Iterable[Any]) -> bytes:
    """A YAML list with one item a line, which is easy to read, and many times quicker to write."""
    encode = json.JSONEncoder(ensure_ascii=False).encode
    text = "".join(f"- {encode(item)}\n" for item in items) or "[]\n"
    return _UNPRINTABLE.sub(lambda match: f"\\u{ord(match[0]):04x}", text).encode("utf-8")


def unpack_lines(data: bytes) -> Any:
    """What `pack_lines` wrote, many times quicker than as YAML. Numbers may come back as strings."""
    lines = data.decode("utf-8").removesuffix("\n").split("\n")
    if all(line.startswith("- ") for line in lines):
        with suppress(ValueError):  # someone has edited the file
            return [json.loads(line[2:]) for line in lines]
    return unpack_yaml(data)


def unpack_yaml(data: bytes) -> Any:
    """Every scalar comes back as a string."""
    return parse_yaml(data.decode("utf-8"), "a stage's file")
