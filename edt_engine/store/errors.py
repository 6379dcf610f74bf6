"""How a project's storage can fail."""

from pathlib import Path

from edt_engine.errors import InputError
from edt_engine.wording import Message


class StoreError(InputError):
    """The project's file or database failed. What was stored before is still there."""


class DamagedError(StoreError):
    """The file is left as it is. `backup` is the newest sound one, if there is any."""

    def __init__(self, path: str | Path, backup: Path | None) -> None:
        remedy = (
            Message("It has no backup.")
            if backup is None
            else Message("`edt restore` brings back its backup {name}.", name=backup.name)
        )
        super().__init__("the project is damaged, and was left as it is. {remedy}", path, remedy=remedy)
        self.backup = backup


class PasswordError(StoreError):
    """The database server wants a password, or another one."""
