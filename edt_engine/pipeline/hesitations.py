"""Where a model nearly chose otherwise. Its output does not show that, and a reviewer wants to know."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from enum import StrEnum
from typing import NamedTuple

from edt_engine.document import Mention, MentionKey, Scheme, Span, SpanSet
from edt_engine.pipeline.cascade import fitted
from edt_engine.pipeline.unwrapping import Unwrapped
from edt_engine.stages import Draft, Link
from edt_engine.stages.draft import LINK_THRESHOLD, NEAR_MISSES
from edt_engine.stages.labels import tag_of

LEAST_CHANCE = 0.1
# In new text a model underrates the words that it does not know: where it gives a mention one chance in
# seven, there is one nearly half the time. So a near miss counts as this many independent chances.
_UNDERRATED = 3


class About(StrEnum):
    MENTION = "mention"  # a suggested one may be wrong
    MISSED = "missed"  # there may be one where none is suggested
    LINK = "link"  # a suggested one may be wrong
    UNLINKED = "unlinked"  # a mention that starts a chain may belong to an earlier one


class Hesitation(NamedTuple):
    about: About
    span: Span
    chance: float  # that the output is wrong here
    tag: str = ""  # of the mention
    other: Span | None = None  # of the antecedent


def hesitations(draft: Draft, unwrapped: Unwrapped, scheme: Scheme) -> list[Hesitation]:
    """Of a draft that has been through all stages, in the offsets of the source."""
    missed = fitted(draft.streams.get(NEAR_MISSES, ()), scheme)
    return [
        found._replace(span=unwrapped.span(found.span), other=found.other and unwrapped.span(found.other))
        for found in (*_missed(missed, draft.mentions, nested=scheme.nested), *_links(draft.links))
        if found.chance >= LEAST_CHANCE
    ]


def link_chance(link: Link) -> float:
    """A rule's confidence is in what it did, which may have been to unlink."""
    step = link.step
    return step.confidence if step and step.confidence is not None and not step.rule else link.score


def _missed(missed: Sequence[Mention], found: Sequence[Mention], *, nested: bool) -> Iterator[Hesitation]:
    """Spans that overlap are rival readings of one spot, so the likeliest speaks for all."""
    spans = {mention.span for mention in found}
    taken = SpanSet(() if nested else spans)
    leaders: dict[int, Mention] = {}  # by offset
    chances: dict[Mention, float] = defaultdict(float)
    for mention in sorted(missed, key=lambda mention: -(mention.confidence or 0)):
        if mention.span not in spans and not taken.overlaps(*mention.span):
            leader = next((leaders[at] for at in range(*mention.span) if at in leaders), mention)
            leaders.update(dict.fromkeys(range(*leader.span), leader))
            chances[leader] += mention.confidence or 0
    for m, chance in chances.items():
        if chance >= LEAST_CHANCE:
            corrected = round(1 - max(1 - chance, 0) ** _UNDERRATED, 2)
            yield Hesitation(About.MISSED, m.span, corrected, tag_of(m.type, m.level))


def _links(links: Sequence[Link]) -> Iterator[Hesitation]:
    offered: dict[MentionKey, list[Link]] = defaultdict(list)
    for link in links:
        offered[link.right].append(link)
    for key, options in offered.items():
        best = max(options, key=lambda link: link.score)
        if best.score >= LINK_THRESHOLD:
            about, chance = About.LINK, 1 - link_chance(best)
        else:
            about, chance = About.UNLINKED, min(sum(map(link_chance, options)), 1)
        yield Hesitation(about, key[:2], round(chance, 2), other=best.left[:2])
