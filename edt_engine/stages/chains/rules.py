"""Link rules (Zhou et al., section 5): link and unlink pairs of mentions. Chains are what links connect."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from typing import ClassVar

from edt_engine.document import Layer, MentionKey, Scheme
from edt_engine.stages.chains.builder import Chains
from edt_engine.stages.chains.pairs import candidate_pairs, string_match
from edt_engine.stages.draft import CONFIDENT, LINK_THRESHOLD, Draft, Link
from edt_engine.stages.examples import Gold
from edt_engine.stages.lesson import Lesson
from edt_engine.stages.names import is_name
from edt_engine.stages.rule_stage import CAUTIOUS, NO, YES, RuleStage, rule_options
from edt_engine.stages.stage import Input, Phase
from edt_engine.tbl import Column, Table, Truth

LINKED, APART = "linked", "apart"
_RIGHT = {True: frozenset([LINKED]), False: frozenset([APART]), None: None}
_UNLABELLED = "-"


class Pairs:
    """The earlier stages' links, and the candidates that those leave in different chains."""

    def __init__(self, draft: Draft, window: int) -> None:
        self.draft = draft
        self.keys = keys = [mention.key for mention in draft.mentions]
        self.strings = [draft.string(mention) for mention in draft.mentions]
        self.pairs = candidate_pairs(self.strings, draft.language, window)
        self.links: dict[tuple[int, int], Link] = {}
        if strong := [link for link in draft.links if link.score >= LINK_THRESHOLD]:
            chains = Chains({}, ())
            for link in strong:
                chains.join(link.left, link.right)
            roots, index = [chains.root(key) for key in keys], {key: i for i, key in enumerate(keys)}
            self.links = {(index[link.left], index[link.right]): link for link in strong}
            self.pairs = [*self.links, *(pair for pair in self.pairs if roots[pair[0]] != roots[pair[1]])]
        self.tags = [LINKED] * len(self.links) + [APART] * (len(self.pairs) - len(self.links))
        self.table = Table([len(self.pairs)], self._column)

    def _column(self, name: str) -> Column:
        mentions, strings, pairs = self.draft.mentions, self.strings, self.pairs
        match name:
            case "match":
                return [string_match(strings[a], strings[b], self.draft.language) for a, b in pairs]
            case "similar":
                from rapidfuzz.distance.Levenshtein import distance

                return [YES if distance(strings[a], strings[b]) <= 1 else NO for a, b in pairs]
            case "adjacent":
                starts, ends = [w.start for w in self.draft.words], [w.end for w in self.draft.words]
                first = [bisect_left(starts, mention.start) for mention in mentions]
                after = [bisect_right(ends, mention.end) for mention in mentions]
                return [YES if 0 <= first[b] - after[a] <= 1 else NO for a, b in pairs]
            case "between":
                gaps = (self.draft.normal[mentions[a].end : mentions[b].start][:3] for a, b in pairs)
                return [gap if len(gap) < 3 else None for gap in gaps]
            case "same_type":
                return [YES if mentions[a].type == mentions[b].type else NO for a, b in pairs]
            case "nearest":
                last: dict[str | None, int] = {}
                before = []
                for index, mention in enumerate(mentions):
                    before.append(last.get(mention.type))
                    last[mention.type] = index
                return [YES if before[b] == a else NO for a, b in pairs]
            case "doubtful":
                scores = (self.links[pair].score if pair in self.links else None for pair in pairs)
                return [None if score is None else YES if score < CONFIDENT else NO for score in scores]
        side, _, field = name.partition("_")
        values = [getattr(mention, field) or _UNLABELLED for mention in mentions] if field else strings
        return [values[a] for a, _ in pairs] if side == "first" else [values[b] for _, b in pairs]


class LinkRules(RuleStage):
    phase = Phase.CHAINS
    kind = "links"
    columns = (
        *("first", "second", "first_type", "second_type", "first_level", "second_level"),
        *("match", "similar", "adjacent", "between", "same_type", "nearest", "doubtful"),
    )
    naming = ("first", "second")
    tags = (LINKED, APART)
    labelled: ClassVar = {f"{side}_{kind}": kind for side in naming for kind in ("type", "level")}
    # `window` is how many mentions before each are candidates whatever their strings.
    defaults = rule_options("links", held_out=True, window=3)
    cautious = CAUTIOUS | {"general_threshold": 8, "held_out": False, "templates": ["links", "more-links"]}

    @property
    def input(self) -> Input:
        return Input.HELD_OUT if self.options["held_out"] else Input.DECIDED

    def learns_from(self, gold: Gold) -> bool:
        return bool(gold.entities or gold.review.refused)

    def lesson(self, draft: Draft, gold: Gold) -> Lesson:
        pairs = Pairs(draft, self.options["window"])
        return Lesson(pairs.table, pairs.tags, _truth(pairs, gold))

    def apply(self, draft: Draft) -> None:
        if not self.applier.rules:
            return
        pairs = Pairs(draft, self.options["window"])
        tags = list(pairs.tags)
        changed, guessed = {}, []
        for position, numbers in self.applier.apply(pairs.table, tags).items():
            if tags[position] != pairs.tags[position]:
                left, right = (pairs.keys[index] for index in pairs.pairs[position])
                step = self.step(numbers[-1])
                sureness = (step.confidence or 0) * (1 if tags[position] == LINKED else -1)
                changed[left, right] = Link(left, right, LINK_THRESHOLD + sureness / 2, step)
                if tags[position] == LINKED and not self.applier.rules[numbers[-1]].is_written:
                    guessed.append(changed[left, right])
        links = [*(link for link in draft.links if link[:2] not in changed), *changed.values()]
        draft.links = _keeping_names_apart(draft, links, guessed, self.setting.scheme) if guessed else links


def _keeping_names_apart(draft: Draft, links: list[Link], guessed: list[Link], scheme: Scheme) -> list[Link]:
    """Without the `guessed` links that would make one chain of two whose names are unlike.

    A rule sees one pair, so it cannot know that this 先生 is 吴重阳 and that one 谢卫东. A rule that links
    the two names themselves has seen them.
    """
    named = {mention.key: draft.string(mention) for mention in draft.mentions if is_name(mention, scheme)}
    blind = {link[:2]: link for link in guessed if not (link.left in named and link.right in named)}
    chains = Chains({}, ())
    for link in links:
        if link.score >= LINK_THRESHOLD and link[:2] not in blind:
            chains.join(link.left, link.right)
    names: dict[MentionKey, set[str]] = defaultdict(set)  # by root
    for key, string in named.items():
        names[chains.root(key)].add(string)
    refused = set()
    # The surest first, and of those the nearest.
    for left, right, _, _ in sorted(blind.values(), key=lambda k: (-k.score, k.right[0] - k.left[0])):
        ours, theirs = names[chains.root(left)], names[chains.root(right)]
        matches = (string_match(one, other, draft.language) for one in ours for other in theirs)
        if ours and theirs and all(match == "other" for match in matches):
            refused.add((left, right))
        elif chains.join(left, right):
            names[chains.root(left)] = ours | theirs
    weak = [link for link in draft.links if link[:2] in refused]  # they still rank the chains to join
    return [*(link for link in links if link[:2] not in refused), *weak]


def _truth(pairs: Pairs, gold: Gold) -> Truth:
    """A pair with a false mention is masked: that is a fault of the mention stages."""
    keys = pairs.keys
    right = [_RIGHT[gold.same_entity(keys[a], keys[b])] for a, b in pairs.pairs]
    reviewed = [gold.review.covers(Layer.CHAINS, start, end) for start, end, _ in keys]
    return Truth(right, [i for i, (a, b) in enumerate(pairs.pairs) if not (reviewed[a] and reviewed[b])])
