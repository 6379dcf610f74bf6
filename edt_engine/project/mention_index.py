"""Finds mentions by where they are, without looking at the rest."""

from bisect import bisect_left, insort
from collections.abc import Collection, Iterator

from edt_engine.document import Mention, MentionKey


class MentionIndex:
    """The keys of mentions, in reading order."""

    def __init__(self, mentions: Collection[Mention] = ()) -> None:
        self._orders = sorted(mention.order for mention in mentions)
        self._reach = 0  # how far from its start any mention has ever reached
        for mention in mentions:
            self.widen(mention)

    def add(self, mention: Mention) -> None:
        insort(self._orders, mention.order)
        self.widen(mention)

    def widen(self, mention: Mention) -> None:
        if mention.extent or mention.fragments or mention.end - mention.start > self._reach:
            first, last = outer_span(mention)
            self._reach = max(self._reach, mention.start - first, last - mention.start)

    def remove(self, mention: Mention) -> None:
        del self._orders[bisect_left(self._orders, mention.order)]

    def near(self, start: int, end: int) -> Iterator[MentionKey]:
        """At least every mention that touches the span with its head, extent or fragments."""
        low = bisect_left(self._orders, (start - self._reach,))
        high = bisect_left(self._orders, (end + self._reach + 1,))
        return (_key(order) for order in self._orders[low:high])

    def after(self, order: tuple[int, ...]) -> MentionKey | None:
        """The first mention that does not come before `order`."""
        index = bisect_left(self._orders, order)
        return _key(self._orders[index]) if index < len(self._orders) else None

    def before(self, order: tuple[int, ...]) -> MentionKey | None:
        index = bisect_left(self._orders, order)
        return _key(self._orders[index - 1]) if index else None

    def __iter__(self) -> Iterator[MentionKey]:
        return map(_key, self._orders)


def outer_span(mention: Mention) -> tuple[int, int]:
    """From the first character of any part of the mention to the last."""
    if not mention.extent and not mention.fragments:
        return mention.start, mention.end
    spans = (mention.span, mention.extent or mention.span, *mention.fragments)
    return min(start for start, _ in spans), max(end for _, end in spans)


def _key(order: tuple[int, int, int]) -> MentionKey:
    return order[0], -order[1], order[2]
