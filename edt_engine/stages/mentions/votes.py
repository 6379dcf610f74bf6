"""How people decided each string, for the memory. A retraining reads only the documents that it must."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from sys import intern
from typing import NamedTuple

from edt_engine.document import Layer, Mention, Scheme, Span, SpanSet
from edt_engine.stages.examples import Example
from edt_engine.stages.labels import NO_MENTION, labels_of, tag_of
from edt_engine.stages.mentions.finder import Finder

_LONGEST = 60  # characters; longer mentions hardly recur
_FEW = 500  # with more strings new to it, a text is read again without asking whether it holds one


class Fix(NamedTuple):
    """A decision that differs from the base model's output."""

    string: str
    tag: str
    level: str | None  # of the base's mention, or else of the added one
    adds: bool


class Decided:
    """What one document tells the memory."""

    def __init__(self, example: Example, scheme: Scheme) -> None:
        draft, gold = example
        self._marked = SpanSet(gold.by_span)
        tags = dict(_decisions(example, self._marked))
        self._denied = {span for span, tag in tags.items() if tag == NO_MENTION}
        strings = {span: intern(draft.normal[slice(*span)]) for span in tags}
        self.votes = Counter((strings[s], tag) for s, tag in tags.items() if 0 < s[1] - s[0] <= _LONGEST)
        self.passed_over = [draft.string(mention) for mention in draft.mentions if gold.passed_over(mention)]
        # The project's own stages have learned from this very text, so only the base can tell what is news.
        found = {m.span: m for m in filter(None, map(scheme.fit, draft.streams.get("base", ())))}
        self.fixes = {
            Fix(strings[span], tag, old.level if old else labels_of(tag)[1], adds=not old)
            for span, tag in tags.items()
            if not _bears(old := found.get(span), tag)
        }
        self.looked_for: frozenset[str] = frozenset()
        self.unmarked: list[str] = []  # those of `looked_for` that reviewed text leaves unmarked

    def look_for(self, finder: Finder, example: Example) -> None:
        draft, covers = example.draft, example.gold.reviewed(Layer.MENTIONS).covers
        self.unmarked = [
            intern(draft.normal[slice(*span)])
            for span in finder.spans(draft)
            if span not in self._denied and not self._marked.overlaps(*span) and covers(*span)
        ]


def decided_in(example: Example, scheme: Scheme) -> Decided:
    draft, gold = example
    return draft.kept("decided strings", (gold, draft.layers, scheme), lambda: Decided(example, scheme))


def count_votes(examples: Sequence[Example], decided: Sequence[Decided]) -> dict[str, Counter[str]]:
    """How often each decided string was given each tag."""
    votes: dict[str, Counter[str]] = defaultdict(Counter)
    for each in decided:
        for (string, tag), count in each.votes.items():
            votes[string][tag] += count
    strings = frozenset(votes)
    finder, changed_since = Finder(strings), cache(strings.symmetric_difference)
    # A string that reviewed text leaves unmarked was rejected there, suggested or not.
    for example, each in zip(examples, decided, strict=True):
        changed, text = changed_since(each.looked_for), example.draft.normal
        stale = len(changed) > _FEW or any(string in text for string in changed)
        if stale and example.gold.reviewed(Layer.MENTIONS):
            each.look_for(finder, example)
        each.looked_for = strings
        for string in each.unmarked:
            tags = votes[string]
            # A corpus denies only the labels that it marks.
            usual = max(tags, key=lambda tag: (tag != NO_MENTION, tags[tag]))
            if example.gold.review.coverage.includes(*labels_of(usual)):
                tags[NO_MENTION] += 1
    return votes


def _decisions(example: Example, marked: SpanSet) -> Iterator[tuple[Span, str]]:
    draft, gold = example
    denied = {*gold.review.rejected, *(mention.span for mention in draft.mentions if gold.denies(mention))}
    for span in sorted(denied):
        # 中国 is not wrong everywhere because a person once stretched it to 中国银行.
        if not marked.covers(*span):
            yield span, NO_MENTION
    for mention in gold.mentions:
        if not mention.fragments:
            yield mention.span, tag_of(mention.type, mention.level)


def _bears(mention: Mention | None, tag: str) -> bool:
    if mention is None or tag == NO_MENTION:
        return mention is None and tag == NO_MENTION
    type, level = labels_of(tag)
    return type in (None, mention.type) and level in (None, mention.level)
