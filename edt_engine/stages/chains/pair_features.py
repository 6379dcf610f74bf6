"""The pairs of mentions that the MaxEnt linker weighs, and their features (Florian et al. 2004, 3.2)."""

from collections import Counter, defaultdict

import numpy as np

from edt_engine.languages import lexicon, word_list
from edt_engine.stages import Draft
from edt_engine.stages.chains.builder import build_chains
from edt_engine.stages.positions import Columns, Positions
from edt_engine.stages.word_classes import plain
from edt_engine.statistical.keys import Integers, Keys, joined, keys_of

_DISTANCES = (1, 2, 3, 4, 5, 7, 10, 15, 25, 50, 100, 300)
_COMPARED = 60  # characters of a mention, which bounds the cost of an edit distance


def candidates(draft: Draft, window: int) -> tuple[Integers, Integers]:
    """Earlier and later mention of each pair, by the later. Their number grows linearly with the text.

    A mention meets the `window` before it and, however far back, the latest few that are no pronouns and
    have its type, or that share its string, an end of it or an alias.
    """
    numbers = {mention.key: number for number, mention in enumerate(draft.mentions)}
    linked = defaultdict(list)
    for link in draft.links:
        linked[numbers[link.right]].append(numbers[link.left])
    latest: dict[object, list[int]] = defaultdict(list)
    pairs: list[tuple[int, int]] = []
    for right, mention in enumerate(draft.mentions):
        string = draft.string(mention)
        parts = string.lower().split() if draft.language.spaced else [string[:2], string[-2:]]
        wanted: list[object] = [
            ("string", string.lower()),
            *(("part", part) for part in {*parts[:1], *parts[-1:]}),
        ]
        wanted += [("alias", group) for group in draft.language.alias_groups(string)]
        lefts = {*range(max(0, right - window), right), *linked[right]}
        lefts.update(latest["type", mention.type][-(window // 3) :], *(latest[key][-2:] for key in wanted))
        pairs += [(left, right) for left in sorted(lefts) if left < right]
        for key in wanted:
            latest[key].append(right)
        if not draft.language.is_pronoun(string):
            latest["type", mention.type].append(right)
    table = np.array(pairs, np.intp).reshape(-1, 2)
    return table[:, 0], table[:, 1]


class PairFeatures:
    """What is known of each mention of a draft, from which any pair's features follow."""

    def __init__(self, draft: Draft) -> None:
        language, mentions = draft.language, draft.mentions
        self.draft = draft
        self.strings = [" ".join(map(plain, draft.string(m)[:_COMPARED].split())) for m in mentions]
        self.parts = [string.split() if language.spaced else list(string) for string in self.strings]
        self.initials = [
            "".join(part[0] for part in parts if part not in ("of", "the", "and")) for parts in self.parts
        ]
        self.aliases = [set(language.alias_groups(draft.string(mention))) for mention in mentions]
        self.pronoun = np.array([language.is_pronoun(string) for string in self.strings], bool)
        self.string = keys_of(self.strings)
        self.first, self.last = (
            keys_of(parts[at] if parts else "" for parts in self.parts) for at in (0, -1)
        )
        self.type = keys_of(mention.type or "" for mention in mentions)
        self.level = joined(keys_of(mention.level or "" for mention in mentions), self.pronoun)
        self.generic = np.array([mention.generic for mention in mentions], bool)
        # A pronoun stands for itself; any other mention for its level.
        self.kind = np.where(self.pronoun, self.string, self.level)
        # Pronouns on one line of the lexicon agree. Chinese spells gender and number out.
        groups = {
            word: line[0] for line in lexicon(language.code, "pronouns") for word in line if language.spaced
        }
        self.agreement = np.where(self.pronoun, keys_of(groups.get(s, s) for s in self.strings), self.level)
        self.role = keys_of(
            " ".join(
                role for role in ("possessives", "reflexives") if string in word_list(language.code, role)
            )
            for string in self.strings
        )
        counts = Counter(self.strings)
        self.count = np.digitize([counts[string] for string in self.strings], (2, 3, 5, 10))
        self.starts, self.ends = np.array([mention.span for mention in mentions], np.intp).reshape(-1, 2).T
        self.sentence = np.searchsorted([start for start, _ in draft.sentences], self.starts, "right")
        words = Positions(draft, draft.words, draft.sentences)
        self.first_word = np.searchsorted(words.ends, self.starts, "right")
        self.next_word = np.searchsorted(words.starts, self.ends)
        # The 0 at the end stands both before the first word and after the last.
        self.words = np.append(words.keys, np.uint64(0))
        self.tags = np.append(keys_of(word.pos or "" for word in words.units), np.uint64(0))
        self.base_entity = keys_of(mention.entity or "" for mention in build_chains(mentions, draft.links))

    def columns(self, left: Integers, right: Integers) -> Columns:
        def both(column: Keys | Integers) -> Keys:
            return joined(column[left], column[right])

        levels, kinds = both(self.level), both(self.kind)
        match, edits = self._string_match(left, right)
        same_type = self.type[left] == self.type[right]
        gap = self.first_word[right] - self.next_word[left]
        words = np.digitize(gap, (0, *_DISTANCES))
        sentences = np.digitize(self.sentence[right] - self.sentence[left], _DISTANCES)
        mentions = np.digitize(right - left, _DISTANCES)
        before, after = self.words[self.first_word - 1], self.words[self.next_word]
        # Without a parser, apposition shows in the word or two between neighbours.
        between = joined(after[left], before[right], gap, levels, same_type)
        columns = {
            "levels": levels,
            "types": joined(both(self.type), levels),
            "genericity": both(self.generic.astype(np.intp)),
            "string match": joined(match, levels, same_type),
            "string match and type": joined(match, self.type[right], self.level[right]),
            "string match and distance": joined(match, sentences, levels),
            "string match and spelling": joined(match, self.string[right]),
            "edit distance": joined(edits, levels, same_type),
            "distance in words": joined(words, levels, same_type),
            "distance in sentences": joined(sentences, kinds),
            "distance in mentions": joined(mentions, self.level[left], self.kind[right], same_type),
            "agreement": both(self.agreement),
            "agreement and distance": joined(both(self.agreement), mentions),
            "possessive or reflexive": joined(both(self.role), words, levels),
            "mention counts": joined(both(self.count), levels),
            "spellings": both(self.string),
            "last words": both(self.last),
            "first word of the earlier": joined(self.first[left], self.agreement[right]),
            "last word of the earlier": joined(self.last[left], self.agreement[right]),
            "first word of the later": joined(self.first[right], self.agreement[left]),
            "last word of the later": joined(self.last[right], self.agreement[left]),
            "POS": both(self.tags[self.next_word - 1]),
            "words between": np.where((gap >= 0) & (gap <= 2), between, np.uint64(0)),
        }
        for side, index in (("earlier", left), ("later", right)):
            columns[f"word before the {side}"] = joined(before[index], levels)
            columns[f"word after the {side}"] = joined(after[index], levels)
            around = self.tags[self.first_word - 1][index], self.tags[self.next_word][index]
            columns[f"POS around the {side}"] = joined(*around, levels)
        below = joined(self.chained_below(left, right), levels)
        columns["the base model's chains"] = below if self.draft.links else np.zeros_like(below)
        return columns

    def chained_below(self, left: Integers, right: Integers) -> Integers:
        """Whether the links of the base and of earlier stages put each pair in one chain."""
        return np.where(self.base_entity[left] == self.base_entity[right], 1, 0)

    def _string_match(self, left: Integers, right: Integers) -> tuple[Keys, Integers]:
        from rapidfuzz.distance import Levenshtein

        match, edits = (self.string[left] == self.string[right]).astype(np.intp), np.zeros(len(left))
        for row in np.flatnonzero(~(self.pronoun[left] | self.pronoun[right]) & (match == 0)).tolist():
            one, other = int(left[row]), int(right[row])
            edits[row] = Levenshtein.normalized_distance(self.strings[one], self.strings[other])
            match[row] = self._relation(one, other, edits[row] < 1)
        ends = self.first[left] == self.first[right], self.last[left] == self.last[right]
        return joined(match, *ends), np.ceil(edits * 6).astype(np.intp)

    def _relation(self, one: int, other: int, alike: bool) -> int:
        """A number above 1 for each of: alias, acronym, part of the other, abbreviation; or 0."""
        if self.aliases[one] & self.aliases[other]:
            return 2
        short, long = sorted((one, other), key=lambda index: len(self.strings[index]))
        if not alike or not self.parts[short]:
            return 0
        if len(self.parts[long]) > 1 and self.strings[short].replace(".", "") == self.initials[long]:
            return 3
        if f" {' '.join(self.parts[short])} " in f" {' '.join(self.parts[long])} ":
            return 4 + (short == one)
        rest = iter(self.parts[long])
        return 6 if all(part in rest for part in self.parts[short]) else 0
