"""Why an edit was not made."""

from edt_engine.errors import EdtError


class EditError(EdtError):
    """The project is as it was."""


class StaleError(EditError):
    """The edit was meant for something that another window or command has changed since."""

    def __init__(self) -> None:
        super().__init__("This was changed elsewhere in the meantime. The view is now up to date; try again.")
