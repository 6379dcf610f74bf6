"""Which mentions a format can write."""

from collections.abc import Iterable
from dataclasses import replace

from edt_engine.document import Document, Mention, trim
from edt_engine.formats.losses import Feature, Losses


def trimmed_mentions(document: Document, losses: Losses) -> list[Mention]:
    """The mentions that have text, without white space at their edges, in order."""
    kept = []
    for mention in document.mentions or ():
        start, end = trim(document.text, mention.start, mention.end)
        if start == end:
            losses.add(Feature.EMPTY)
        elif (start, end) == mention.span:
            kept.append(mention)
        else:
            losses.add(Feature.EDGES)
            kept.append(replace(mention, start=start, end=end))
    return sorted(kept, key=lambda mention: mention.order)


def untangled(mentions: Iterable[Mention], losses: Losses, *, depth: int) -> list[Mention]:
    """Of ordered mentions, those that brackets `depth` deep can show. The first and longest win."""
    kept: list[Mention] = []
    around: list[Mention] = []
    for mention in mentions:
        while around and around[-1].end <= mention.start:
            around.pop()
        if around and around[-1].span == mention.span:
            losses.add(Feature.SAME_SPAN)
        elif around and around[-1].end < mention.end:
            losses.add(Feature.CROSSING)
        elif len(around) == depth:
            losses.add(Feature.NESTED)
        else:
            kept.append(mention)
            around.append(mention)
    return kept
