"""Why an edit was not made, and what to know of one that was."""

from edt_engine.errors import EdtError


class EditError(EdtError):
    """The project is as it was. The wording and its values are kept apart, for the window to translate."""

    def __init__(self, template: str, **values: object) -> None:
        super().__init__(template.format(**values))
        self.template = template
        self.values = values


class Notice(str):
    """A warning in English, which keeps its wording and values for the window to translate."""

    template: str
    values: dict[str, object]

    def __new__(cls, template: str, **values: object) -> "Notice":
        notice = super().__new__(cls, template.format(**values))
        notice.template, notice.values = template, values
        return notice


class StaleError(EditError):
    """The edit was meant for something that another window or command has changed since."""

    def __init__(self) -> None:
        super().__init__("This was changed elsewhere in the meantime. The view is now up to date; try again.")
