"""What a search looks for, and what it finds."""

from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property
from typing import NamedTuple

from edt_engine.document import Span

CONTEXT = 40  # characters on each side of a hit


class State(StrEnum):
    ANY = "any"
    MARKED = "marked"  # suggested or decided
    SUGGESTED = "suggested"
    DECIDED = "decided"
    REJECTED = "rejected"
    UNMARKED = "unmarked"


@dataclass(frozen=True)
class Query:
    """With a type, a level or a state, it finds the mentions that hold `text`; with a POS tag, the words."""

    text: str = ""
    is_pattern: bool = False
    match_case: bool = False
    whole: bool = False  # whole words, or the whole of a mention
    type: str | None = None
    level: str | None = None
    pos: str | None = None
    state: State = State.ANY
    document: str | None = None  # look in this one only

    @cached_property
    def wants_mentions(self) -> bool:
        return bool(self.type or self.level) or self.state in (State.MARKED, State.SUGGESTED, State.DECIDED)

    @cached_property
    def finds_strings(self) -> bool:
        """Whether the hits are the matches of `text` themselves, rather than what holds one."""
        return not (self.wants_mentions or self.pos or self.state == State.REJECTED)

    def __bool__(self) -> bool:
        return bool(self.text.strip() or self.pos or self.wants_mentions) or self.state == State.REJECTED


class Hit(NamedTuple):
    """A spot in a document. Its context is cut only when asked for, as few hits are ever looked at."""

    document: str
    start: int
    end: int
    text: str  # the whole document's

    @classmethod
    def at(cls, document: str, text: str, start: int, end: int) -> "Hit":
        return cls(document, start, end, text)

    @property
    def before(self) -> str:
        return self.text[max(self.start - CONTEXT, 0) : self.start]

    @property
    def words(self) -> str:
        return self.text[self.start : self.end]

    @property
    def after(self) -> str:
        return self.text[self.end : self.end + CONTEXT]

    @property
    def span(self) -> Span:
        return self.start, self.end
