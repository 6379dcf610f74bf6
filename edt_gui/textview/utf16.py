"""Qt counts UTF-16 units where the rest of the program counts code points. Only this module converts."""


def to_units(text: str, offset: int) -> int:
    return offset + sum(letter > "\uffff" for letter in text[:offset])


def from_units(text: str, units: int) -> int:
    """A place between two surrogates counts as after their character."""
    for offset, letter in enumerate(text):
        if units <= 0:
            return offset
        units -= 2 if letter > "\uffff" else 1
    return len(text)
