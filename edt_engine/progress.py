"""How long jobs report to whoever is waiting."""

from collections.abc import Callable

# Called with the share done, from 0 to 1, and the name of the step under way.
Progress = Callable[[float, str], None]


def silent(share: float, step: str) -> None:
    """Report to nobody."""


def part_of(progress: Progress, start: float, end: float) -> Progress:
    """Let a step count from 0 to 1 while it fills only `start` to `end` of the whole job."""
    return lambda share, step: progress(start + share * (end - start), step)
