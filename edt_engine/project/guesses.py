"""Quick guesses that save the annotator a key: the level of a new mention, and the chain that it may join."""

from math import log
from typing import NamedTuple

from edt_engine.document import Mention
from edt_engine.languages import get_language
from edt_engine.project.sheet import Sheet

_NAME_TAGS = ("nr", "ns", "nt", "nz", "eng", "j", "PROPN", "NNP")
# A Chinese compound of this many characters is nearly always a name.
_LONG_COMPOUND = 5
# Plurals, and words for people by what they do.
_NOMINAL_ENDINGS = ("们", "者", "员", "人", "长", "师", "户", "民", "官")
_FUNCTION_WORD = 3  # letters; sharing a word no longer than this says nothing
_LIKELY = 5.0


class Candidate(NamedTuple):
    entity: str
    score: float
    nearest: Mention  # its mention that is closest, an earlier one if there is any
    refused: bool


def guess_level(sheet: Sheet, start: int, end: int) -> str | None:
    """As the same words were decided elsewhere in the document, or else by their look."""
    words = sheet.text[start:end]
    if not get_language(sheet.language).is_pronoun(words):
        for mention in sheet.decisions.mentions.values():
            alike = mention.end - mention.start == len(words) and sheet.text_of(mention) == words
            if alike and mention.level and mention.start != start:
                return mention.level
    return _level_by_look(sheet, start, end)


def level_after_resizing(sheet: Sheet, mention: Mention, start: int, end: int) -> str | None:
    """银行 becomes a name as 中国银行. A level that no guess would give is someone's choice, and stays."""
    guessed = mention.level == _level_by_look(sheet, *mention.span)
    return guess_level(sheet, start, end) if guessed else mention.level


def _level_by_look(sheet: Sheet, start: int, end: int) -> str | None:
    """A scheme's levels go from names to pronouns."""
    levels = sheet.scheme.level_names
    if len(levels) < 2:
        return levels[0] if levels else None
    words = sheet.text[start:end]
    language = get_language(sheet.language)
    if start == end or language.is_pronoun(words):
        return levels[-1]
    if levels[1] == "PRO":
        return levels[0]  # the scheme has no nominals
    if language.spaced:
        # A script without capitals gives no sign, and names are what people mark most.
        first, last = (words.split()[place][0] for place in (0, -1))
        return levels[first.islower() or last.islower()]
    if language.normalise(words).endswith(_NOMINAL_ENDINGS):
        return levels[1]
    tokens = sheet.tokens(start, end)
    if not tokens or (tokens[0].start, tokens[-1].end) != (start, end):
        tokens = language.words(words)  # the tag of a longer word says nothing of its parts
    tags = [token.pos or "" for token in tokens]
    common = len(tags) < 2 or tags[-1].startswith(("n", "NOUN"))
    is_name = any(tag.startswith(_NAME_TAGS) for tag in tags) or len(words) >= _LONG_COMPOUND
    return levels[0] if is_name or not common else levels[1]


def rank_chains(sheet: Sheet, mention: Mention, *others: Mention) -> list[Candidate]:
    """The chains that mentions may join, the likeliest for the first one first and the refused ones last."""
    moving = {each.key for each in (mention, *others)}
    homes = {each.entity for each in (mention, *others)}
    language = get_language(sheet.language)
    text = language.normalise(sheet.text)
    own = text[mention.start : mention.end].lower()
    is_pronoun = not own or language.is_pronoun(own)
    refusals = sheet.decisions.refusals
    refused = refusals.get(mention.key, frozenset()) | {k for k, v in refusals.items() if mention.key in v}
    sentence = sheet.sentence_at(mention.start)
    compare = _likeness_of_words if language.spaced else _likeness
    likeness: dict[str, float] = {}
    candidates = []
    for entity, keys in sheet.overlay.chains.items():
        if entity in homes and (len(homes) == 1 or not (keys := keys - moving)):
            continue
        nearest = sheet.overlay.shown[
            min(keys, key=lambda k: (k[0] > mention.start, abs(mention.start - k[0]), k))
        ]
        strings = {text[start:end].lower() for start, end, _ in keys}
        for other in strings - likeness.keys():
            likeness[other] = 1.0 if language.are_aliases(own, other) else compare(own, other)
        alike = max(likeness[other] for other in strings)
        gap = abs(sentence - sheet.sentence_at(nearest.start))
        score = (
            3.0 * (nearest.type == mention.type)
            + 0.6 * log(len(keys))
            - 2.0 * (nearest.type != mention.type) * (1 - alike)
            - 2.0 * (nearest.start > mention.start)
        )
        if is_pronoun:
            score += (
                1.5 * (alike == 1.0) - 1.0 * log(1 + gap) - 0.2 * log(1 + abs(mention.start - nearest.start))
            )
        else:
            # A title stands right before its name, or right after it.
            beside = any(0 <= mention.start - end <= 1 or start == mention.end for start, end, _ in keys)
            beside &= nearest.type == mention.type
            score += 5.0 * alike - 0.5 * log(1 + gap) + 3.0 * beside
        candidates.append(Candidate(entity, score, nearest, not refused.isdisjoint(keys)))
    return sorted(candidates, key=lambda found: (found.refused, -found.score, found.nearest.order))


def likely_chain(sheet: Sheet, mention: Mention) -> Candidate | None:
    """The chain to offer a new mention, if one stands out."""
    best = next(iter(rank_chains(sheet, mention)), None)
    pronoun = mention.start == mention.end or get_language(sheet.language).is_pronoun(sheet.text_of(mention))
    if best is None or best.refused or best.nearest.type != mention.type:
        return None
    return best if pronoun or best.score >= _LIKELY else None


def _likeness_of_words(one: str, other: str) -> float:
    """Where spaces part the words, "he" is no part of "the house", and "the old house" is much like it."""
    first, second = one.split(), other.split()
    if first == second or not first or not second:
        return float(first == second)
    if first[-1] == second[-1] or set(first) <= set(second) or set(second) <= set(first):
        return 0.7
    return 0.4 * any(len(word) > _FUNCTION_WORD for word in set(first) & set(second))


def _likeness(one: str, other: str) -> float:
    if one == other:
        return 1.0
    short, long = sorted((one, other), key=len)
    if not short:
        return 0.0
    if short in long:
        return 0.7
    letters = iter(long)
    # An abbreviation keeps some characters of the full name, in order.
    return 0.5 if long[0] == short[0] and all(letter in letters for letter in short) else 0.0
