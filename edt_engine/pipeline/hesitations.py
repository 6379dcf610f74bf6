"""Where a model nearly chose otherwise. Its output does not show that, and a reviewer wants to know."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from enum import StrEnum
from typing import NamedTuple

from edt_engine.document import Mention, MentionKey, Scheme, Span
from edt_engine.pipeline.cascade import fitted
from edt_engine.pipeline.unwrapping import Unwrapped
from edt_engine.stages import Draft, Link
from edt_engine.stages.draft import LINK_THRESHOLD, NEAR_MISSES
from edt_engine.stages.labels import tag_of

LEAST_CHANCE = 0.1
# The linker's doubts come true this often, beside those of the span model.
_LINK_DOUBT = 0.7


class About(StrEnum):
    MENTION = "mention"  # a suggested one may be wrong
    EDGES = "edges"  # a suggested one may start or end elsewhere
    MISSED = "missed"  # there may be one where none is suggested
    LINK = "link"  # a suggested one may be wrong
    UNLINKED = "unlinked"  # a mention that starts a chain may belong to an earlier one


class Hesitation(NamedTuple):
    about: About
    span: Span
    chance: float  # that the output is wrong here
    tag: str = ""  # of the mention
    other: Span | None = None  # of the antecedent, or of the other reading


def hesitations(draft: Draft, unwrapped: Unwrapped, scheme: Scheme) -> list[Hesitation]:
    """Of a draft that has been through all stages, in the offsets of the source."""
    missed = fitted(draft.streams.get(NEAR_MISSES, ()), scheme)
    return [
        found._replace(span=unwrapped.span(found.span), other=found.other and unwrapped.span(found.other))
        for found in (*_rivals(missed, draft.mentions, nested=scheme.nested), *_links(draft))
        if found.chance >= LEAST_CHANCE
    ]


def link_chance(link: Link) -> float:
    """A rule's confidence is in what it did, which may have been to unlink."""
    step = link.step
    return step.confidence if step and step.confidence is not None and not step.rule else link.score


def _rivals(missed: Sequence[Mention], found: Sequence[Mention], *, nested: bool) -> Iterator[Hesitation]:
    """Spans that overlap are readings of one spot. The suggestion there leads them, or else the likeliest."""
    spans = {mention.span for mention in found}
    leaders = {} if nested else {at: mention for mention in found for at in range(*mention.span)}
    rivals: dict[Mention, list[Mention]] = defaultdict(list)
    for mention in sorted(missed, key=lambda mention: -(mention.confidence or 0)):
        if mention.span not in spans:
            leader = next((leaders[at] for at in range(*mention.span) if at in leaders), mention)
            leaders.update(dict.fromkeys(range(*leader.span), leader))
            rivals[leader].append(mention)
    for leader, readings in rivals.items():
        chance, tag = (
            round(min(sum(m.confidence or 0 for m in readings), 1), 2),
            tag_of(leader.type, leader.level),
        )
        if leader.span in spans:
            yield Hesitation(About.EDGES, leader.span, chance, tag, readings[0].span)
        else:
            yield Hesitation(About.MISSED, leader.span, chance, tag)


def _links(draft: Draft) -> Iterator[Hesitation]:
    """A link to what is no mention at all is that mention's fault, and is not doubted twice."""
    real = {mention.key: (mention.suggested and mention.confidence) or 1 for mention in draft.mentions}
    offered: dict[MentionKey, list[Link]] = defaultdict(list)
    for link in draft.links:
        offered[link.right].append(link)
    for key, options in offered.items():
        best = max(options, key=lambda link: link.score)
        if best.score >= LINK_THRESHOLD:
            about, chance = About.LINK, 1 - link_chance(best)
        else:
            about, chance = About.UNLINKED, min(sum(map(link_chance, options)), 1)
        chance *= _LINK_DOUBT * real.get(best.left, 1)
        yield Hesitation(about, key[:2], round(chance, 2), other=best.left[:2])
