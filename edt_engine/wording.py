"""Messages that are English strings, and can still be said in another language."""

from collections.abc import Mapping


class Message(str):
    """The English sentence, which remembers the `template` and the `values` that it was made of.

    A template has fields as `str.format` reads them. It may give a singular and a plural, as in
    "{n} rule|{n} rules", and `n` chooses. A value that is a Message is translated too. Any other
    value is a user's text, and is never looked up or read as a template.
    """

    template: str
    values: dict[str, object]

    def __new__(cls, template: str, /, **values: object) -> "Message":
        if isinstance(template, Message):
            return template
        message = super().__new__(cls, _filled(template, values))
        message.template = template
        # As text, whatever they were, they can go to another process.
        message.values = {
            name: value if isinstance(value, str | int | float | None) else str(value)
            for name, value in values.items()
        }
        return message


def translate(catalogue: Mapping[str, str], template: str, /, **values: object) -> str:
    """A Message, or a template with its values, in the catalogue's words. What that lacks stays English."""
    if isinstance(template, Message):
        return translate(catalogue, template.template, **template.values)
    worded = {
        name: translate(catalogue, value) if isinstance(value, Message) else value
        for name, value in values.items()
    }
    return _filled(catalogue.get(template, template), worded)


def foreign(text: object) -> Message:
    """What a library or the system said of a fault. A catalogue has only the commonest of these."""
    return Message(str(text))


def _filled(template: str, values: Mapping[str, object]) -> str:
    if "n" in values and "|" in template:
        template = template.split("|")[values["n"] != 1]
    return template.format(**values) if values else template
