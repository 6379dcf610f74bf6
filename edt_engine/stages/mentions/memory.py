"""A memory of decided strings. A rule needs two corrections, but one should be enough for a name."""

import hashlib
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any, ClassVar

from edt_engine.document import Mention, MentionKey, Span, Step
from edt_engine.progress import Progress
from edt_engine.stages.draft import Draft
from edt_engine.stages.examples import Example
from edt_engine.stages.files import Files, pack_lines, unpack_lines
from edt_engine.stages.labels import NO_MENTION, labels_of, show_tag
from edt_engine.stages.mentions.finder import Finder
from edt_engine.stages.mentions.votes import Fix, count_votes, decided_in
from edt_engine.stages.rule_stage import phrases
from edt_engine.stages.stage import Phase, RuleEntry, Setting, Stage, Wording

# What a suggestion that was passed over weighs against a rejection. 美国 may be rejected in one film title.
_PASSED_OVER = 0.15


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
        # The strings that the base model already treats as they were decided, or that change nothing yet.
        self.confirmed: frozenset[str] = frozenset()

    def train(self, examples: Sequence[Example], progress: Progress) -> None:
        decided = [decided_in(example, self.setting.scheme) for example in examples]
        standing = Counter(string for each in decided for string in each.passed_over)
        votes = count_votes(examples, decided)
        entries = (self.entry(string, tags, standing[string]) for string, tags in votes.items())
        self.use(sorted(filter(None, entries), key=lambda entry: (-entry.agreed, entry.string)))
        fixes = (fix for each in decided for fix in each.fixes)
        self.confirmed = frozenset(self.entries) - {fix.string for fix in fixes if self._makes(fix)}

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
                trace = (_step(self.name, entry),)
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
        lines = (self._line(entry) for entry in self.entries.values())
        return {"strings.yaml": pack_lines(lines)}

    def load(self, files: Files) -> None:
        items = unpack_lines(files["strings.yaml"])
        self.use(
            Entry(
                str(item["string"]), str(item["tag"]), abs(int(item["agreed"])), abs(int(item["disagreed"]))
            )
            for item in items
        )
        self.confirmed = frozenset(str(item["string"]) for item in items if int(item.get("confirms", 0)))

    def use(self, entries: Iterable[Entry]) -> None:
        self.entries = {entry.string: entry for entry in entries}
        self.finder = Finder({entry.string for entry in self.entries.values() if entry.tag != NO_MENTION})

    def _line(self, entry: Entry) -> dict[str, object]:
        line = {
            "string": entry.string,
            "tag": entry.tag,
            "agreed": entry.agreed,
            "disagreed": entry.disagreed,
        }
        return {**line, "confirms": 1} if entry.string in self.confirmed else line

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
        trace = (*mention.trace, _step(self.name, entry))
        return replace(mention, type=type, level=level, confidence=entry.confidence, trace=trace)

    def _makes(self, fix: Fix) -> bool:
        entry = self.entries.get(fix.string)
        if entry is None or entry.tag != fix.tag or (fix.adds and len(fix.string) < 2):
            return False
        return self._suffices(entry, fix.level, adding=fix.adds)

    def _suffices(self, entry: Entry, level: str | None, *, adding: bool) -> bool:
        """One decision is enough for a name. A scheme lists the level of names first."""
        if entry.agreed - entry.disagreed >= self.options["common_word"]:
            return True
        is_name = level is None or level in self.setting.scheme.level_names[:1]
        return is_name and not (adding and self.setting.language.is_common_word(entry.string))


def _crosses(mention: Mention, start: int, end: int) -> bool:
    return mention.start < start < mention.end < end or start < mention.start < end < mention.end


@lru_cache(maxsize=4096)
def _step(stage: str, entry: Entry) -> Step:
    return Step(stage, _describe(entry, Wording()), entry.confidence, entry.id)


def _describe(entry: Entry, wording: Wording) -> str:
    book = phrases(wording.locale, "memory")
    tag = show_tag(entry.tag, wording, book["unlabelled"])
    phrase: str = book["withdraw" if entry.tag == NO_MENTION else "mark"]
    return phrase.format(string=entry.string, tag=tag)
