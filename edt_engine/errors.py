"""Errors that a user can act on. The CLI and the window show them without a traceback."""

from os import PathLike
from typing import Any

from edt_engine.wording import Message, foreign


class EdtError(Exception):
    """Something cannot be done. The message says why, and what to do next.

    It is given as a Message, or as a template and its values, so that the window can translate it.
    """

    def __init__(self, template: str, /, **values: object) -> None:
        self.message = Message(template, **values)
        super().__init__(self.message)

    def __reduce__(self) -> tuple[Any, ...]:
        """To reach another process whole, whatever arguments a subclass takes."""
        return Exception.__new__, (type(self), *self.args), vars(self)


class InputError(EdtError):
    """A fault in a user's file, with its place where that is known."""

    def __init__(
        self,
        cause: str,
        /,
        path: str | PathLike[str] | None = None,
        line: int | None = None,
        **values: object,
    ) -> None:
        self.cause = Message(cause, **values)
        self.path = path if isinstance(path, str | None) else str(path)
        self.line = line
        if self.path and line:
            super().__init__("{path}, line {line}: {cause}", path=self.path, line=line, cause=self.cause)
        elif line:
            super().__init__("line {line}: {cause}", line=line, cause=self.cause)
        elif self.path:
            super().__init__("{path}: {cause}", path=self.path, cause=self.cause)
        else:
            super().__init__(self.cause)


def unreadable(error: OSError, path: str | PathLike[str]) -> InputError:
    return InputError("cannot be read: {reason}.", path, reason=foreign(error.strerror or error))


def unwritable(error: OSError, path: str | PathLike[str]) -> InputError:
    reason = foreign(error.strerror or error)
    return InputError("cannot be written: {reason}. Choose another place.", path, reason=reason)
