"""The pairs of mentions that link rules look at. Their number grows in step with the mentions'."""

from collections.abc import Hashable, Sequence
from functools import lru_cache

from edt_engine.languages import Language

# How many different strings with the same first or last character a mention is compared with.
_LOOK_ALIKES = 12


@lru_cache(maxsize=2**16)
def string_match(one: str, other: str, language: Language) -> str:
    """The paper's STRM: exact, alias, abbr, left, right or other."""
    if one == other:
        return "exact"
    if language.are_aliases(one, other):
        return "alias"
    short, long = (one, other) if len(one) <= len(other) else (other, one)
    if not short:
        return "other"
    if long.startswith(short):
        return "left"
    if long.endswith(short):
        return "right"
    return "abbr" if _abbreviates(short, long, language) else "other"


def _abbreviates(short: str, long: str, language: Language) -> bool:
    """北大 for 北京大学, or UN for United Nations. A mere prefix or suffix is told apart before."""
    if language.spaced:
        return len(short) > 1 and short.replace(".", "") == "".join(
            w[0] for w in long.split() if w[0].isupper()
        )
    rest = iter(long)
    return len(short) > 1 and short[0] == long[0] and all(character in rest for character in short)


def candidate_pairs(strings: Sequence[str], language: Language, window: int) -> list[tuple[int, int]]:
    """Each mention with the few before it, and with the latest of each string that matches its own."""
    pairs = []
    alike: dict[Hashable, dict[str, int]] = {}  # strings that share something, the latest last
    latest: dict[str, int] = {}
    for right, string in enumerate(strings):
        lefts = set(range(max(0, right - window), right))
        if string in latest:
            lefts.add(latest[string])
        latest[string] = right
        for key in (("first", string[:1]), ("last", string[-1:]), *language.alias_groups(string)):
            others = alike.setdefault(key, {})
            others.pop(string, None)
            for other, left in others.items():
                if string_match(other, string, language) != "other":
                    lefts.add(left)
            others[string] = right
            if len(others) > _LOOK_ALIKES:
                del others[next(iter(others))]
        pairs += [(left, right) for left in sorted(lefts)]
    return pairs
