"""Coreference by rules on the strings of names, and on the nominals that stand close to them."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Any, ClassVar, NamedTuple

from edt_engine.document import Mention, Scheme, Step
from edt_engine.languages import Language, lexicon
from edt_engine.progress import Progress
from edt_engine.stages.draft import Draft, Link
from edt_engine.stages.examples import Example
from edt_engine.stages.files import Files
from edt_engine.stages.names import KIND_OPTIONS, NameLists, is_name
from edt_engine.stages.stage import Phase, Stage

NAME_AND_NAME, APPOSITION, NAME_AND_NOMINAL = 0.8, 0.5, 0.3

_COMPARED = 200  # of the longer names that hold a name's rarest character, so that time stays linear
_CLOSE = 200  # characters from a name to a nominal that points back at it
_REFERRING = ("方面", "方", "政府", "当局", "共和国", "自治政府", "government", "authorities")

Name = tuple[str, str | None]  # a string and its type


class Tie(NamedTuple):
    """Two mentions by their numbers, the earlier first."""

    left: int
    right: int
    weight: float
    reason: str


def relation(short: str, long: str, type: str | None, lists: NameLists, language: Language) -> str:
    """Why two different names of one type are one entity, or the empty string."""
    if language.are_aliases(short, long) or any(
        {short, long} <= set(line) for line in lexicon(language.code, "formal")
    ):
        return "another name for it"
    if long.endswith(f"的{short}"):
        return "the same name with a modifier"
    if type == lists.person:
        parts = long.replace("·", " ").split()
        if len(parts) > 1:
            return "a part of the name" if short in parts else ""
        if long.startswith(short) and lists.is_title(long[len(short) :]):
            return "the name with a title"
        return (
            "a part of the name"
            if long.startswith(short) or (len(short) > 1 and long.endswith(short))
            else ""
        )
    if len(short) > 1 and _head(short, type, lists) == _head(long, type, lists):
        return "the same head"
    if type == lists.place:
        return "an abbreviation" if len(short) == 1 and long.startswith(short) else ""
    letters = iter(long)
    if (
        len(short) > 1
        and not language.spaced
        and (short[0] == long[0] or short in long)
        and all(c in letters for c in short)
    ):
        return "an abbreviation"
    return "an abbreviation" if short.isupper() and short == "".join(filter(str.isupper, long)) else ""


def _head(name: str, type: str | None, lists: NameLists) -> str:
    return name.removesuffix(lists.ending(name, type)).strip() or name


def related_names(
    names: Iterable[Name], lists: NameLists, language: Language
) -> Iterator[tuple[Name, Name, str]]:
    """Each name with the one longer name that it stands for. The first that fits wins: chains never fuse."""
    distinct = list(dict.fromkeys(names))
    holding: dict[tuple[str | int, str | None], list[Name]] = defaultdict(list)
    formal = {word: -1 - n for n, line in enumerate(lexicon(language.code, "formal")) for word in line}

    def groups(string: str) -> list[int]:
        return [*language.alias_groups(string), *([formal[string]] if string in formal else [])]

    for string, type in distinct:
        clues: list[str | int] = [*dict.fromkeys(string), *groups(string)]
        for clue in clues:
            holding[clue, type].append((string, type))
    for name in distinct:
        string, type = name
        candidates = [other for group in groups(string) for other in holding[group, type]]
        candidates += min((holding[character, type] for character in string), key=len)[:_COMPARED]
        for other in candidates:
            if (len(other[0]), other[0]) > (len(string), string) and (
                why := relation(string, other[0], type, lists, language)
            ):
                yield name, other, why
                break


def resolve(draft: Draft, mentions: Sequence[Mention], scheme: Scheme, lists: NameLists) -> list[Tie]:
    """`mentions` are in reading order. Pronouns are left alone."""
    ties = []
    places: dict[Name, list[int]] = defaultdict(list)
    nominals: dict[Name, int] = {}
    for number, mention in enumerate(mentions):
        string = draft.string(mention)
        if is_name(mention, scheme):
            places[string, mention.type].append(number)
        elif string and not draft.language.is_pronoun(string):
            if tie := _to_name(draft, mentions, number, scheme, lists):
                ties.append(tie)
            elif (earlier := _same_nominal(draft, mention, nominals, lists)) is not None:
                ties.append(Tie(earlier, number, NAME_AND_NOMINAL, "the same description"))
            nominals[string, mention.type] = number
    for numbers in places.values():
        ties += [Tie(left, right, NAME_AND_NAME, "the same name") for left, right in pairwise(numbers)]
    for name, other, why in related_names(places, lists, draft.language):
        left, right = sorted((places[name][0], places[other][0]))
        ties.append(Tie(left, right, NAME_AND_NAME, why))
    for country, capital in lexicon(draft.language.code, "capitals"):
        for number in places.get((capital, lists.place), ()) if (country, lists.place) in places else ():
            if draft.normal.startswith(_REFERRING[:1], mentions[number].end):
                # It is the country only here, so it leaves the chain of the city.
                ties = [tie for tie in ties if number not in tie[:2] or tie.reason != "the same name"]
                left, right = sorted((places[country, lists.place][0], number))
                ties.append(Tie(left, right, NAME_AND_NAME, "a capital that stands for its country"))
    return ties


def _to_name(
    draft: Draft, mentions: Sequence[Mention], number: int, scheme: Scheme, lists: NameLists
) -> Tie | None:
    nominal = mentions[number]
    string = draft.string(nominal)
    for beside in (number + 1, number - 1):
        name = mentions[beside] if 0 <= beside < len(mentions) else None
        if name is None or name.type != nominal.type or not is_name(name, scheme):
            continue
        left, right = sorted((beside, number))
        between = draft.normal[mentions[left].end : mentions[right].start].strip()
        if beside < number and not between and name.type == lists.place and string.lower() in _REFERRING:
            return Tie(left, right, NAME_AND_NOMINAL, "a word that refers to the place before it")
        in_a_row = not between and (beside > number or lists.is_title(string))
        if (in_a_row and name.type != lists.place) or lists.word_class(between) == "copula":
            return Tie(left, right, APPOSITION, "an apposition")
    pointed = _is_pointed_at(draft, nominal, lists)
    for earlier in range(number - 1, -1, -1):
        name = mentions[earlier]
        if nominal.start - name.end > _CLOSE:
            break
        if name.type == nominal.type and is_name(name, scheme):
            if string.endswith(draft.string(name)):
                return Tie(earlier, number, NAME_AND_NOMINAL, "a description that ends in the name")
            if pointed and draft.string(name).endswith(string.lstrip("该此本")):
                return Tie(earlier, number, NAME_AND_NOMINAL, "the head of the name, with a determiner")
    return None


def _same_nominal(draft: Draft, nominal: Mention, earlier: dict[Name, int], lists: NameLists) -> int | None:
    """The same string, or the same but for a determiner."""
    string = draft.string(nominal)
    bare = next(
        (string[size:].strip() for size in range(1, 6) if lists.word_class(string[:size]) == "pointer"), ""
    )
    return earlier.get((string, nominal.type), earlier.get((bare, nominal.type)))


def _is_pointed_at(draft: Draft, nominal: Mention, lists: NameLists) -> bool:
    before = draft.normal[max(nominal.start - 6, 0) : nominal.start].rstrip()
    words = (before.rpartition(" ")[2], before[-1:], before[-2:-1], draft.string(nominal)[0])
    return any(word and lists.word_class(word) == "pointer" for word in words)


class NameResolver(Stage):
    """The paper resolves no pronouns. With `pronouns`, each goes to the last mention of its type."""

    phase = Phase.CHAINS
    defaults: ClassVar[Mapping[str, Any]] = {**KIND_OPTIONS, "pronouns": True}
    learns = False

    def train(self, examples: Sequence[Example], progress: Progress) -> None:
        """Its rules are fixed."""

    def apply(self, draft: Draft) -> None:
        mentions = draft.mentions
        ties = resolve(draft, mentions, self.setting.scheme, NameLists.of(draft.language.code, self.options))
        if self.options["pronouns"]:
            ties += self._pronoun_ties(draft)
        links = []
        for left, right, weight, reason in ties:
            score = 0.5 + weight / 2
            links.append(
                Link(
                    mentions[left].key,
                    mentions[right].key,
                    score,
                    Step(self.name, f"linked as {reason}", score),
                )
            )
        draft.links = [*draft.links, *links]

    def save(self) -> Files:
        return {}

    def load(self, files: Files) -> None:
        """There is nothing to load."""

    def _pronoun_ties(self, draft: Draft) -> Iterator[Tie]:
        last: dict[Name, int] = {}
        for number, mention in enumerate(draft.mentions):
            string = draft.string(mention).lower()
            if draft.language.is_pronoun(string) and not is_name(mention, self.setting.scheme):
                earlier = last.get((string, mention.type), last.get(("", mention.type)))
                if earlier is not None:
                    yield Tie(earlier, number, 0.1, "a pronoun after it")
                last[string, mention.type] = number
            elif is_name(mention, self.setting.scheme):
                last["", mention.type] = number
