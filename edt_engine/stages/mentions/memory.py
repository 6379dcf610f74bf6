"""A memory of decided strings. A rule needs two corrections, but one should be enough for a name."""

import hashlib
from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, ClassVar

from edt_engine.document import Layer, Mention, MentionKey, Span, SpanSet, Step
from edt_engine.progress import Progress
from edt_engine.stages.draft import Draft
from edt_engine.stages.examples import Example
from edt_engine.stages.files import Files, pack_lines, unpack_yaml
from edt_engine.stages.labels import NO_MENTION, labels_of, show_tag, tag_of
from edt_engine.stages.rule_stage import phrases
from edt_engine.stages.stage import Phase, RuleEntry, Setting, Stage, Wording

_LONGEST = 60  # characters; longer mentions hardly recur
# What a suggestion that was passed over weighs against a rejection. 美国 may be rejected in one film title.
_PASSED_OVER = 0.15
_NAME_DOTS = frozenset("·‧・•")


@dataclass(frozen=True)
class Entry:
    """A string's usual tag, with how often people gave it that tag, and how often another or none."""

    string: str
    tag: str
    agreed: int
    disagreed: int

    @property
    def id(self) -> str:
        return "s" + hashlib.blake2b(f"{self.tag} {self.string}".encode(), digest_size=5).hexdigest()

    @property
    def confidence(self) -> float:
        return round((self.agreed + 1) / (self.agreed + self.disagreed + 2), 3)


class Finder:
    """Finds the places where known strings could be mentions."""

    def __init__(self, strings: Collection[str]) -> None:
        self.strings = strings
        sizes = defaultdict(set)
        for string in strings:
            sizes[string[:2]].add(len(string))
        self.sizes = {start: sorted(found, reverse=True) for start, found in sizes.items()}

    def spans(self, draft: Draft, within: Span | None = None) -> Iterator[Span]:
        """From the left, the longest first, without overlaps. Single characters are never looked for."""
        text, free = draft.normal, 0
        first, last = within or (0, len(text))
        for start in [i for i in range(first, last - 1) if text[i : i + 2] in self.sizes]:
            for size in self.sizes[text[start : start + 2]] if start >= free else ():
                end = start + size
                known = end <= last and text[start:end] in self.strings
                if known and not any(_breaks_word(draft, edge, size) for edge in (start, end)):
                    yield start, end
                    free = end
                    break


def _breaks_word(draft: Draft, edge: int, size: int) -> bool:
    """Segmenters glue unknown names to their neighbours, so only a real word stands in a name's way."""
    if not _NAME_DOTS.isdisjoint(draft.normal[edge - 1 : edge + 1]):
        return True
    index = bisect_left(draft.tokens, (edge,)) - 1
    if index < 0 or draft.tokens[index].end <= edge:
        return False
    if (
        draft.language.spaced
        or draft.normal[edge - 1 : edge + 1].isascii()
        or draft.boundaries.get(edge) is False
    ):
        return True
    # Three characters are seldom side by side by chance, unless they are part of one longer word.
    token = draft.tokens[index]
    return (size < 3 or token.end - token.start > size) and draft.language.is_common_word(draft.string(token))


class Memory(Stage):
    """Adds, retypes and withdraws mentions whose string people have nearly always decided one way."""

    phase = Phase.MENTIONS
    defaults: ClassVar[Mapping[str, Any]] = {
        "agreement": 0.75,  # the share of a string's decisions that must agree
        "common_word": 3,  # how many decisions it takes for a string that is not a name
    }

    def __init__(self, name: str, options: Mapping[str, Any], setting: Setting) -> None:
        super().__init__(name, options, setting)
        self.use([])

    def train(self, examples: Sequence[Example], progress: Progress) -> None:
        standing = Counter(
            draft.string(mention)
            for draft, gold in examples
            for mention in draft.mentions
            if gold.passed_over(mention)
        )
        entries = (self.entry(string, tags, standing[string]) for string, tags in _votes(examples).items())
        self.use(sorted(filter(None, entries), key=lambda entry: (-entry.agreed, entry.string)))

    def entry(self, string: str, tags: Counter[str], passed_over: int = 0) -> Entry | None:
        """None if the decisions about a string disagree too much."""
        [(tag, agreed)] = tags.most_common(1)
        doubts = _PASSED_OVER * passed_over if tag == NO_MENTION else 0
        settled = agreed >= self.options["agreement"] * (tags.total() + doubts)
        if settled and not self.setting.language.is_pronoun(string):
            return Entry(string, tag, agreed, tags.total() - agreed)
        return None

    def apply(self, draft: Draft) -> None:
        if self.entries:
            draft.mentions = self.revised(draft.mentions, draft)

    def revised(self, found: Iterable[Mention], draft: Draft, within: Span | None = None) -> list[Mention]:
        """The mentions that were found in a stretch of the text, as the memory would have them."""
        mentions = [kept for mention in found if (kept := self._corrected(mention, draft))]
        around: dict[int, list[Mention]] = defaultdict(list)
        for mention in mentions:
            for offset in range(*mention.span):
                around[offset].append(mention)
        added = []
        displaced: set[MentionKey] = set()
        for start, end in self.finder.spans(draft, within):
            entry = self.entries[draft.normal[start:end]]
            rivals = [mention for offset in range(start, end) for mention in around.get(offset, ())]
            if self.setting.scheme.nested:
                rivals = [m for m in rivals if m.span == (start, end) or _crosses(m, start, end)]
            labels = labels_of(entry.tag)
            if self._suffices(entry, labels[1], adding=True) and not any(
                m.start <= start and end <= m.end for m in rivals
            ):
                displaced.update(mention.key for mention in rivals)
                trace = (self._step(entry),)
                added.append(
                    Mention(start, end, *labels, confidence=entry.confidence, suggested=True, trace=trace)
                )
        return [*(mention for mention in mentions if mention.key not in displaced), *added]

    def rules(self, wording: Wording) -> list[RuleEntry]:
        return [
            RuleEntry(entry.id, self.name, _describe(entry, wording), entry.agreed, entry.disagreed)
            for entry in self.entries.values()
        ]

    def save(self) -> Files:
        return {"strings.yaml": pack_lines(map(vars, self.entries.values()))}

    def load(self, files: Files) -> None:
        self.use(
            Entry(
                str(item["string"]), str(item["tag"]), abs(int(item["agreed"])), abs(int(item["disagreed"]))
            )
            for item in unpack_yaml(files["strings.yaml"])
        )

    def use(self, entries: Iterable[Entry]) -> None:
        self.entries = {entry.string: entry for entry in entries}
        self.finder = Finder({entry.string for entry in self.entries.values() if entry.tag != NO_MENTION})

    def _corrected(self, mention: Mention, draft: Draft) -> Mention | None:
        entry = self.entries.get(draft.string(mention))
        if entry is None or not self._suffices(entry, mention.level, adding=False):
            return mention
        if entry.tag == NO_MENTION:
            return None
        type, level = labels_of(entry.tag)
        type, level = type or mention.type, level or mention.level
        if (type, level) == (mention.type, mention.level):
            return mention
        trace = (*mention.trace, self._step(entry))
        return replace(mention, type=type, level=level, confidence=entry.confidence, trace=trace)

    def _suffices(self, entry: Entry, level: str | None, *, adding: bool) -> bool:
        """One decision is enough for a name. A scheme lists the level of names first."""
        if entry.agreed - entry.disagreed >= self.options["common_word"]:
            return True
        is_name = level is None or level in self.setting.scheme.level_names[:1]
        return is_name and not (adding and self.setting.language.is_common_word(entry.string))

    def _step(self, entry: Entry) -> Step:
        return Step(self.name, _describe(entry, Wording()), entry.confidence, entry.id)


def _votes(examples: Sequence[Example]) -> dict[str, Counter[str]]:
    """How often each decided string was given each tag."""
    votes: dict[str, Counter[str]] = defaultdict(Counter)
    decisions = [dict(_decisions(example)) for example in examples]
    for (draft, _), decided in zip(examples, decisions, strict=True):
        for (start, end), tag in decided.items():
            if 0 < end - start <= _LONGEST:
                votes[draft.normal[start:end]][tag] += 1
    # A string that reviewed text leaves unmarked was rejected there, suggested or not.
    finder = Finder(votes)
    for (draft, gold), decided in zip(examples, decisions, strict=True):
        marked = SpanSet(gold.by_span)
        for span in finder.spans(draft) if gold.reviewed(Layer.MENTIONS) else ():
            tags = votes[draft.normal[slice(*span)]]
            mention = Mention(*span, *labels_of(tags.most_common(1)[0][0]))
            if span not in decided and not marked.overlaps(*span) and gold.denies(mention):
                tags[NO_MENTION] += 1
    return votes


def _decisions(example: Example) -> Iterator[tuple[Span, str]]:
    draft, gold = example
    marked = SpanSet(gold.by_span)
    denied = {*gold.review.rejected, *(mention.span for mention in draft.mentions if gold.denies(mention))}
    for span in sorted(denied):
        # 中国 is not wrong everywhere because a person once stretched it to 中国银行.
        if not marked.covers(*span):
            yield span, NO_MENTION
    for mention in gold.mentions:
        if not mention.fragments:
            yield mention.span, tag_of(mention.type, mention.level)


def _crosses(mention: Mention, start: int, end: int) -> bool:
    return mention.start < start < mention.end < end or start < mention.start < end < mention.end


def _describe(entry: Entry, wording: Wording) -> str:
    book = phrases(wording.locale, "memory")
    tag = show_tag(entry.tag, wording, book["unlabelled"])
    phrase: str = book["withdraw" if entry.tag == NO_MENTION else "mark"]
    return phrase.format(string=entry.string, tag=tag)
