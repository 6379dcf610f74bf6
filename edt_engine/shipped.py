"""Finds the data that ships in the package."""

from importlib.resources import files
from pathlib import Path


def resource(*parts: str) -> Path:
    """The path of a file or folder under `resources/`."""
    return Path(str(files("edt_resources"))).joinpath(*parts)
