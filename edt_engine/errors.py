"""Errors that a user can act on. The CLI and the window show them without a traceback."""

from os import PathLike


class EdtError(Exception):
    """Something cannot be done. The message says why, and what to do next."""


class InputError(EdtError):
    """A fault in a user's file, with its place where that is known."""

    def __init__(self, cause: str, path: str | PathLike[str] | None = None, line: int | None = None) -> None:
        super().__init__(cause, path, line)
        self.cause = cause
        self.path = None if path is None else str(path)
        self.line = line

    def __str__(self) -> str:
        place = ", ".join(part for part in (self.path, self.line and f"line {self.line}") if part)
        return f"{place}: {self.cause}" if place else self.cause
