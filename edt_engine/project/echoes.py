"""A decided string's other occurrences follow at once, long before a model has learned it.

Echoes are never stored. They follow from the edit log and the stored suggestions alone, so undo takes them
back, and a document shows the same ones whenever and wherever it is opened.
"""

from bisect import bisect_left, bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from functools import cached_property, lru_cache

from edt_engine.document import Document, Mention, MentionKey, Scheme
from edt_engine.languages import Language, get_language
from edt_engine.stages import Draft, Setting
from edt_engine.stages.labels import NO_MENTION, labels_of, tag_of
from edt_engine.stages.mentions.memory import Entry, Memory
from edt_engine.store import DocumentRow, Store

Votes = Mapping[str, Mapping[str, int]]  # by string and tag


class DecidedStrings:
    """How one annotator decided each string, by the edits that are not undone."""

    def __init__(self, store: Store, annotator: str, language: Language) -> None:
        self._store = store
        self._annotator = annotator
        self._normalise = lru_cache(maxsize=None)(language.normalise)
        self._edits: list[tuple[int, Votes, Votes]] = []  # the undo stack: id, decisions, imported gold
        self.votes: dict[str, Counter[str]] = defaultdict(Counter)
        self._decided_at: dict[str, list[int]] = defaultdict(list)
        self.changed: list[str] = []  # it only grows, so each reader keeps its own place

    def catch_up(self) -> None:
        """An edit that stands has all those below it standing, so only the top of the stack is compared."""
        while True:
            top = self._edits[-1][0] if self._edits else 0
            standing = self._store.log.tallies(self._annotator, since=top)
            if not top or (standing and standing[0][0] == top):
                break
            self._count(*self._edits.pop(), sign=-1)
        for edit, tally in standing[bool(top) :]:
            self._edits.append((edit, tally.get("strings", {}), tally.get("known", {})))
            self._count(*self._edits[-1], sign=1)

    def decided_after(self, revision: int) -> set[str]:
        later = self._edits[bisect_right(self._edits, revision, key=lambda edit: edit[0]) :]
        return {self._normalise(string) for _, strings, _ in later for string in strings}

    def is_decided_after(self, string: str, revision: int) -> bool:
        return max(self._decided_at[string][-1:], default=0) > revision

    def entry(self, string: str, memory: Memory, off: frozenset[str]) -> Entry | None:
        """What the memory makes of the decisions about a string, unless that entry is switched `off`."""
        tags: Counter[str] = Counter()
        for tag, count in sorted(self.votes[string].items()):
            # The labels may have been renamed or dropped since.
            if tag == NO_MENTION:
                tags[tag] += count
            elif fitted := memory.setting.scheme.fit(Mention(0, 0, *labels_of(tag))):
                tags[tag_of(fitted.type, fitted.level)] += count
        entry = memory.entry(string, +tags) if +tags else None
        return None if entry and entry.id in off else entry

    def _count(self, edit: int, strings: Votes, known: Votes, *, sign: int) -> None:
        for spelling, tags in (*strings.items(), *known.items()):
            string = self._normalise(spelling)
            self.votes[string].update({tag: sign * count for tag, count in tags.items()})
            self.changed.append(string)
        for string in map(self._normalise, strings):
            if sign > 0:
                self._decided_at[string].append(edit)
            else:
                self._decided_at[string].pop()


def occurring(strings: set[str], text: str) -> Iterable[str]:
    if len(strings) > 100:
        pairs = {text[at : at + 2] for at in range(len(text))}.union(text)
        strings = {string for string in strings if string[:2] in pairs and string[-2:] in pairs}
    return (string for string in strings if string in text)


class Echoes:
    """Runs the memory stage over one document's suggestions, with the strings that their model has not met.

    Only the sentences that hold a changed string are worked out again.
    """

    def __init__(
        self,
        strings: DecidedStrings,
        row: DocumentRow,
        proposed: Document,
        scheme: Scheme,
        taught: int,
        off: frozenset[str],
    ) -> None:
        """`off` holds the ids of the entries that are switched off."""
        self._off = off
        self.strings = strings
        self._row = row
        self._proposed = proposed
        self._taught = taught
        self._language = get_language(row.language)
        self._memory = Memory("memory", Memory.defaults, Setting(self._language, scheme))
        self._read: int | None = None  # how far into `strings.changed`
        self._entries: dict[str, Entry] = {}
        self._made: dict[int, dict[MentionKey, Mention]] = {}  # by sentence, where it differs from `proposed`

    def catch_up(self, *, wanted: bool) -> dict[MentionKey, Mention | None]:
        """What is now proposed in place of what was. None is for an echo that has gone."""
        strings = self.strings
        if not wanted:
            changed = set(self._entries)
        elif self._read is None:
            changed = strings.decided_after(self._taught)
        else:
            changed = set(strings.changed[self._read :])
        self._read = len(strings.changed) if wanted else None
        sentences: set[int] = set()
        for string in occurring(changed, self._normal) if changed else ():
            entry = self._entry(string) if wanted else None
            if entry != self._entries.get(string):
                sentences.update(self._sentences_with(string))
                if entry is None:
                    del self._entries[string]
                else:
                    self._entries[string] = entry
        if sentences:
            self._memory.use(self._entries.values())
        changes: dict[MentionKey, Mention | None] = {}
        for sentence in sentences:
            old, new = self._made.get(sentence, {}), self._revised(sentence)
            self._made[sentence] = new
            changes.update({key: self._originals.get(key) for key in old.keys() - new.keys()})
            changes.update({key: mention for key, mention in new.items() if old.get(key) != mention})
        return changes

    def prepare(self) -> None:
        _ = self._draft, self._originals, self._clusters

    def _entry(self, string: str) -> Entry | None:
        if not self.strings.is_decided_after(string, self._taught):
            return None
        return self.strings.entry(string, self._memory, self._off)

    def _sentences_with(self, string: str) -> Iterator[int]:
        at = -1
        while (at := self._normal.find(string, at + 1)) >= 0:
            yield max(bisect_right(self._row.sentences, at, key=lambda span: span[0]) - 1, 0)

    def _revised(self, sentence: int) -> dict[MentionKey, Mention]:
        start, end = self._row.sentences[sentence]
        mentions = self._proposed.mentions or ()
        first, last = (bisect_left(mentions, at, key=lambda mention: mention.start) for at in (start, end))
        before = [mention for mention in mentions[first:last] if mention.suggested]
        # One that is withdrawn still tells the chain of a decided mention in its place.
        revised = {
            mention.key: mention for mention in self._memory.revised(before, self._draft, (start, end))
        }
        made = {m.key: replace(m, suggested=False) for m in before if m.key not in revised}
        for key, mention in revised.items():
            if mention is not self._originals.get(key):
                made[key] = replace(mention, entity=self._cluster(mention))
        return made

    def _cluster(self, mention: Mention) -> str | None:
        """An added mention joins the chain of its string."""
        if original := self._originals.get(mention.key):
            return original.entity
        string = self._draft.string(mention)
        if string not in self._clusters:
            self._clusters[string] = f"s{self._normal.find(string)}_{len(string)}"
        return self._clusters[string]

    @cached_property
    def _normal(self) -> str:
        return self._language.normalise(self._row.text)

    @cached_property
    def _draft(self) -> Draft:
        sentences = [(start, end) for start, end in self._row.sentences]
        tokens = self._proposed.tokens or self._language.words(self._row.text, sentences)
        return Draft(self._row.text, self._normal, self._language, sentences, tokens, tokens)

    @cached_property
    def _originals(self) -> dict[MentionKey, Mention]:
        return {mention.key: mention for mention in self._proposed.mentions or ()}

    @cached_property
    def _clusters(self) -> dict[str, str]:
        mentions = reversed(self._proposed.mentions or ())
        return {self._normal[m.start : m.end]: m.entity for m in mentions if m.entity}
