"""Which of the labels in stored outputs a search wants."""

from collections.abc import Callable
from functools import cache

from edt_engine.document import Mention, Scheme, Span
from edt_engine.store import Surveyed, read_labels

# Of a document's spans, those that may be hits whatever their labels.
Sieve = Callable[[Surveyed, list[Span]], list[Span]]


def unsifted(row: Surveyed, spans: list[Span]) -> list[Span]:
    return spans


class Labels:
    """A type and a level, either of which may be None for any.

    Outputs keep their own labels, which the scheme may have renamed or dropped since.
    """

    def __init__(self, scheme: Scheme, type: str | None, level: str | None, sieve: Sieve = unsifted) -> None:
        self.type, self.level, self.sieve = type, level, sieve
        self._scheme = scheme
        # Each of these takes one of an outline's `labels`.
        self.suggestion = cache(self._suggestion)
        self.of_engine = cache(lambda line: self.has(self.suggestion(line)))
        self.of_system = cache(
            lambda line: self.has(scheme.map_mention(Mention(0, 0, *read_labels(line)[:2])))
        )

    def has(self, mention: Mention | None) -> bool:
        return bool(mention and self.type in (None, mention.type) and self.level in (None, mention.level))

    def may_follow(self, type: str | None, level: str | None) -> bool:
        """Whether an echo with these labels can be wanted. One that it lacks stays the suggestion's own."""
        return (self.type is None or type in (None, self.type)) and (
            self.level is None or level in (None, self.level)
        )

    def _suggestion(self, line: bytes) -> Mention | None:
        """A mention with the labels that the engine's suggestion is shown with, if it is shown."""
        type, level, suggested = read_labels(line)
        return self._scheme.fit(Mention(0, 0, type, level)) if suggested else None
