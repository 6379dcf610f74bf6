"""The working document that stages read and write."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import Any, NamedTuple, TypeVar, cast

from numpy.typing import NDArray

from edt_engine.document import Mention, MentionKey, Span, Step, Token
from edt_engine.languages import Language

# Links with at least this score are merged into chains. Weaker ones only rank candidates.
LINK_THRESHOLD = 0.5
# Below this, a mention or a link is doubtful.
CONFIDENT = 0.7
# The stream of spans that were weighed and left out. A model on top starts from these too.
NEAR_MISSES = "near misses"

T = TypeVar("T")


class Link(NamedTuple):
    """Two mentions that may be one entity, the earlier first. The score goes from 0 to 1."""

    left: MentionKey
    right: MentionKey
    score: float
    step: Step | None = None  # joins the right mention's trace if the link is used


@dataclass(frozen=True, eq=False)
class LabelChances:
    """The chance of every label, not only the best, for each span that was suggested or nearly so."""

    labels: Sequence[tuple[str | None, str | None]]  # type and level
    spans: NDArray[Any]  # spans × start and end
    chances: NDArray[Any]  # spans × labels


@dataclass
class Draft:
    """A stage replaces a layer with a new list; it never changes a list, which copies may share.

    A word that was hard-wrapped in the document is whole here: the pipeline maps the offsets.
    """

    text: str
    normal: str  # the text as features see it, offset for offset
    language: Language
    sentences: Sequence[Span]
    tokens: Sequence[Token]  # the linguistic words, which the user sees
    words: Sequence[Token]  # working words: the tokens, until a mention stage recuts them
    mentions: Sequence[Mention] = ()  # in reading order, with distinct keys; they may nest
    links: Sequence[Link] = ()
    streams: Mapping[str, Sequence[Mention]] = field(default_factory=dict)  # other taggers' output
    label_chances: LabelChances | None = None  # for a model on top to start from
    boundaries: Mapping[int, bool] = field(default_factory=dict)  # cuts and joins that a person made
    word_steps: Mapping[Span, tuple[Step, ...]] = field(default_factory=dict)  # the repairs of tokens
    cache: dict[str, Any] = field(default_factory=dict)  # shared by copies: see `kept`

    def copy(self) -> "Draft":
        return replace(self)

    @property
    def layers(self) -> tuple[object, ...]:
        """What stages read, short of the links. Traces do not count when two are compared."""
        return self.text, self.sentences, self.tokens, self.words, self.mentions, self.streams

    def kept(self, name: str, inputs: object, make: Callable[[], T]) -> T:
        """What `make` gives, worked out once for all copies that ask with equal `inputs`."""
        if name not in self.cache or self.cache[name][0] != inputs:
            self.cache[name] = inputs, make()
        return cast(T, self.cache[name][1])

    def string(self, item: Mention | Token) -> str:
        """The normalised text of a word or mention."""
        return self.normal[item.start : item.end]

    def by_sentence(self, words: Sequence[Token]) -> list[Sequence[Token]]:
        """The words of each sentence."""
        if not self.sentences:
            return []
        cuts = [bisect_left(words, (start,)) for start, _ in self.sentences[1:]]
        return [words[first:last] for first, last in pairwise([0, *cuts, len(words)])]


def with_tags(tokens: Iterable[Token], tagged: Sequence[Token]) -> list[Token]:
    """Each token with the POS of the tagged word that holds its last character."""
    starts = [token.start for token in tagged]
    return [
        Token(start, end, tagged[index].pos if (index := bisect_right(starts, end - 1) - 1) >= 0 else None)
        for start, end, _ in tokens
    ]
