"""The patterns of a grammar, and how they are written.

A pattern reads characters, so a list's entry matches however the segmenter has cut it.
"""

import re
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from functools import cached_property

from edt_engine.errors import EdtError

# What a gap between two characters can be the edge of.
WORD, RESULT, SENTENCE = 1, 2, 4

_LARGEST = 5_000  # elements in a pattern, with its repeats and named parts written out
_DEEPEST = 60
_NAME = r"[^\s()|?*+{}<>/$]+"
_PIECE = re.compile(
    rf"(?P<space>\s*)(?:/(?P<tag>[^\s()|?*+{{}}]+)|\$(?P<name>{_NAME})|<(?P<label>[^<>]+)>"
    r"|(?P<times>\{\s*[0-9]{1,4}\s*(?:,\s*[0-9]{0,4}\s*)?\})"
    r"|(?P<text>(?:\\\S|[^\s\\()|?*+{}<>/$~.^])+)|(?P<sign>\S))"
)
_REPEATS = {"?": (0, 1), "*": (0, None), "+": (1, None)}


class Fault(EdtError):
    """A mistake in a grammar. Its `line` is 0 until the reader of the YAML has placed it."""

    def __init__(self, template: str, line: int = 0, **values: object) -> None:
        super().__init__(template, **values)
        self.line = line


@dataclass(frozen=True)
class Strings:
    """Any one of these, which hold no white space."""

    strings: frozenset[str]

    @cached_property
    def beginnings(self) -> frozenset[str]:
        return frozenset(string[:end] for string in self.strings for end in range(1, len(string)))

    @cached_property
    def backwards(self) -> "Strings":
        return Strings(frozenset(string[::-1] for string in self.strings))


@dataclass(frozen=True)
class Character:
    """One that passes the test, lies in a result with the label, and does not follow such an edge."""

    test: Callable[[str], object] | None = None
    label: str | None = None
    not_after: int = 0


@dataclass(frozen=True)
class Edge:
    of: int


@dataclass(frozen=True)
class Part:
    """A word, or a piece of one."""


@dataclass(frozen=True)
class Result:
    """What an earlier level found."""

    label: str


@dataclass(frozen=True)
class Tagged:
    """The item as whole words, which all have the tag."""

    item: "Pattern"
    tag: str


@dataclass(frozen=True)
class Series:
    items: tuple["Pattern", ...]


@dataclass(frozen=True)
class Choice:
    items: tuple["Pattern", ...]


@dataclass(frozen=True)
class Repeat:
    item: "Pattern"
    least: int
    most: int | None


Pattern = Strings | Character | Edge | Part | Result | Tagged | Series | Choice | Repeat

BUILT_IN: Mapping[str, Pattern] = {
    "digit": Character(str.isdecimal),
    "letter": Character(re.compile("[A-Za-z\u00c0-\u024f]").match),
    "capital": Character(str.isupper),
    "han": Character(re.compile("[\u3400-\u9fff\uf900-\ufaff\U00020000-\U0003ffff]").match),
    "edge": Edge(WORD),
}
_SIGNS: Mapping[str, Pattern] = {"~": Part(), ".": Character(), "^": Edge(SENTENCE)}


@dataclass
class PatternReader:
    """`names` are the lists and patterns so far, and `labels` those of the earlier levels."""

    normalise: Callable[[str], str]
    names: dict[str, Pattern] = field(default_factory=lambda: dict(BUILT_IN))
    labels: Collection[str] | None = None  # None allows any
    _pieces: list[re.Match[str]] = field(default_factory=list)  # those left, the next one last

    def read(self, text: str) -> Pattern:
        self._pieces = list(_PIECE.finditer(text.rstrip()))[::-1]
        pattern = self._choice(0)
        if self._pieces:
            raise Fault("A “)” has no “(” before it.")
        self._check_size(pattern)
        return pattern

    def _takes(self, sign: str) -> bool:
        return bool(self._pieces and self._pieces[-1]["sign"] == sign and self._pieces.pop())

    def _choice(self, depth: int) -> Pattern:
        if depth > _DEEPEST:
            raise Fault("This pattern is too large. Write it as several rules.")
        items = [self._series(depth)]
        while self._takes("|"):
            items.append(self._series(depth))
        return items[0] if len(items) == 1 else Choice(tuple(items))

    def _series(self, depth: int) -> Pattern:
        items = []
        while self._pieces and self._pieces[-1]["sign"] not in ("|", ")"):
            items.append(self._qualified(self._element(depth)))
        if not items:
            raise Fault("A pattern, or one side of a “|”, is empty.")
        return items[0] if len(items) == 1 else Series(tuple(items))

    def _element(self, depth: int) -> Pattern:
        if self._takes("("):
            inner = self._choice(depth + 1)
            if not self._takes(")"):
                raise Fault("A “(” is never closed.")
            return inner
        piece = self._pieces.pop()
        if piece["text"]:
            return Strings(frozenset([self.normalise(re.sub(r"\\(.)", r"\1", piece["text"]))]))
        if piece["tag"]:
            return Tagged(Part(), piece["tag"])
        if name := piece["name"]:
            if name not in self.names:
                raise Fault("There is no list or earlier pattern called “{name}”.", name=name)
            return self.names[name]
        if label := piece["label"]:
            if self.labels is not None and label not in self.labels:
                raise Fault("No earlier level finds “{name}”.", name=label)
            return Result(label)
        if piece["sign"] not in _SIGNS:
            raise Fault("“{sign}” cannot stand here. To match it, put \\ before it.", sign=piece[0].strip())
        return _SIGNS[piece["sign"]]

    def _qualified(self, item: Pattern) -> Pattern:
        while self._pieces:
            piece = self._pieces[-1]
            if piece["tag"] and not piece["space"]:
                item = Tagged(item, piece["tag"])
            elif piece["sign"] in _REPEATS:
                item = Repeat(item, *_REPEATS[piece["sign"]])
            elif piece["times"]:
                counts = [int(count) if count.strip() else None for count in piece["times"][1:-1].split(",")]
                least, most = counts[0] or 0, counts[-1]
                if most is not None and most < least:
                    raise Fault("In “{sign}”, the smaller number comes first.", sign=piece["times"])
                item = Repeat(item, least, most)
            else:
                break
            self._pieces.pop()
        return item

    @staticmethod
    def _check_size(pattern: Pattern) -> None:
        size, waiting = 0, [(pattern, 1, 0)]
        while waiting:
            item, copies, depth = waiting.pop()
            size += copies
            if size > _LARGEST or depth > _DEEPEST:
                raise Fault("This pattern is too large. Write it as several rules.")
            if isinstance(item, Series | Choice):
                waiting += [(inner, copies, depth + 1) for inner in item.items]
            elif isinstance(item, Repeat):
                waiting.append((item.item, copies * (item.most or item.least + 1), depth + 1))
            elif isinstance(item, Tagged):
                waiting.append((item.item, copies, depth + 1))
