"""A grammar's YAML: word lists, named patterns, and levels of rules. Every fault is kept with its line."""

import re
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

import yaml

from edt_engine.errors import InputError
from edt_engine.grammar.patterns import Fault, Pattern, PatternReader, Strings
from edt_engine.plain_yaml import read_text
from edt_engine.shipped import resource
from edt_engine.wording import Message, foreign

NOTHING = "none"  # the label of a rule that only keeps others from matching
CONTEXTS = ("left", "right", "not_left", "not_right")
LONGEST = 1_000_000  # characters
_LONGEST_ENTRY = 200
_MOST_RULES = 1_000
_SEPARATOR = re.compile(r"[\s,，、]+")


@dataclass(frozen=True, eq=False)
class GrammarRule:
    label: str  # a type, or TYPE/LEVEL
    line: int
    written: dict[str, str]  # its keys, as the linguist gave them
    patterns: dict[str, Pattern]  # under `match` and the CONTEXTS that it has
    inside_words: bool = False
    elsewhere: str | None = None  # the label of a longer result that must hold the same text

    @property
    def type(self) -> str:
        return self.label.partition("/")[0]

    @property
    def level(self) -> str | None:
        return self.label.partition("/")[2] or None


@dataclass
class Grammar:
    """With faults, it holds the rules that are sound."""

    levels: list[list[GrammarRule]] = field(default_factory=list)
    faults: list[Fault] = field(default_factory=list)

    @property
    def rules(self) -> list[GrammarRule]:
        """Those that make mentions."""
        return [rule for level in self.levels for rule in level if rule.label != NOTHING]

    def checked(self, source: str) -> "Grammar":
        if self.faults:
            first, *others = self.faults
            cause = first.message
            for fault in others[:10]:
                cause = Message(
                    "{above}\n{below}",
                    above=cause,
                    below=InputError(fault.message, source, fault.line).message,
                )
            raise InputError(cause, source, first.line)
        return self


def grammar_names() -> list[str]:
    return sorted(path.stem for path in resource("grammars").glob("*.yaml"))


def grammar_text(name: str, folder: Path | None = None) -> str:
    """Of a ready grammar, or of a file."""
    path = resource("grammars", f"{name}.yaml") if name in grammar_names() else (folder or Path()) / name
    if not path.is_file():
        ready = ", ".join(grammar_names())
        raise InputError("there is no such grammar. Give a YAML file, or one of: {ready}.", name, ready=ready)
    return read_text(path)


def parse_grammar(text: str, normalise: Callable[[str], str] = str) -> Grammar:
    """`normalise` makes the grammar's strings like the text that it will read."""
    reader = _Reader(normalise)
    with reader.noting(None):
        if (root := _composed(text)) is not None:
            reader.read(root)
    reader.grammar.faults.sort(key=lambda fault: fault.line)
    return reader.grammar


def _composed(text: str) -> yaml.Node | None:
    if len(text) > LONGEST:
        raise Fault("A grammar has at most {count} characters.", 1, count=f"{LONGEST:,}")
    try:
        root: yaml.Node | None = yaml.compose(text, yaml.BaseLoader)
    except yaml.MarkedYAMLError as error:
        # An open quote or a key without its colon is only noticed further down.
        opened = error.context_mark if "scanning" in (error.context or "") else None
        mark = opened or error.problem_mark
        line = mark.line + 1 if mark else 1
        raise Fault(
            "This is not valid YAML ({problem}). Check the indentation, and that “: ” follows each key.",
            line,
            problem=foreign(error.problem),
        ) from error
    except (yaml.YAMLError, RecursionError) as error:
        raise Fault(
            "This is not YAML text.", text.count("\n", 0, getattr(error, "position", 0)) + 1
        ) from error
    return root


class _Reader:
    def __init__(self, normalise: Callable[[str], str]) -> None:
        self.grammar = Grammar()
        self.patterns = PatternReader(normalise)
        self.count = 0

    @contextmanager
    def noting(self, node: yaml.Node | None) -> Iterator[None]:
        """Note a fault, and go on with what follows."""
        try:
            yield
        except Fault as fault:
            fault.line = fault.line or (_line(node) if node else 1)
            self.grammar.faults.append(fault)

    def read(self, root: yaml.Node) -> None:
        sections = _keyed(root, ("lists", "patterns", "levels"))
        for section, read in (("lists", self._list), ("patterns", self._pattern)):
            with self.noting(root):
                for key, value in _pairs(sections[section]) if section in sections else ():
                    with self.noting(key):
                        self._define(_text(key), value, read)
        labels: set[str] = set()
        self.patterns.labels = labels
        for level in _items(sections["levels"]) if "levels" in sections else ():
            with self.noting(level):
                self.grammar.levels.append(list(self._level(level)))
                labels.update(_text(key).partition("/")[0] for key, _ in _pairs(level))

    def _define(self, name: str, node: yaml.Node, read: Callable[[yaml.Node], Pattern]) -> None:
        if name in self.patterns.names:
            raise Fault("The name “{name}” is taken.", name=name)
        try:
            self.patterns.names[name] = read(node)
        finally:
            # So that its users are not reported as well.
            self.patterns.names.setdefault(name, Strings(frozenset()))

    def _list(self, node: yaml.Node) -> Pattern:
        entries = (
            _SEPARATOR.split(node.value) if isinstance(node, yaml.ScalarNode) else map(_text, _items(node))
        )
        strings = self.patterns.normalise("\n".join("".join(entry.split()) for entry in entries)).split()
        if any(len(string) > _LONGEST_ENTRY for string in strings):
            raise Fault(
                "An entry has at most {count} characters. Put spaces between entries.", count=_LONGEST_ENTRY
            )
        return Strings(frozenset(strings))

    def _pattern(self, node: yaml.Node) -> Pattern:
        try:
            return self.patterns.read(_text(node))
        except Fault as fault:
            fault.line = _line(node)
            raise

    def _level(self, level: yaml.Node) -> Iterator[GrammarRule]:
        for key, rules in _pairs(level):
            label = _text(key)
            if not label.partition("/")[0] or label in ("match", *CONTEXTS):
                raise Fault("A label is needed here, as in “- ORG: /ns 大学”.", _line(key))
            for node in _items(rules) or [rules]:
                self.count += 1
                if self.count > _MOST_RULES:
                    raise Fault("A grammar has at most {count} rules.", _line(node), count=_MOST_RULES)
                with self.noting(node):
                    yield self._rule(label, node)

    def _rule(self, label: str, node: yaml.Node) -> GrammarRule:
        keys = ("match", *CONTEXTS, "inside_words", "elsewhere")
        parts = _keyed(node, keys) if isinstance(node, yaml.MappingNode) else {"match": node}
        if "match" not in parts:
            raise Fault("This rule has no “match”.")
        written = {key: " ".join(_text(part).split()) for key, part in parts.items()}
        patterns = {key: self._pattern(parts[key]) for key in ("match", *CONTEXTS) if key in parts}
        inside = written.get("inside_words", "no").lower()
        if inside not in ("yes", "no", "true", "false"):
            raise Fault("“inside_words” is yes or no.", _line(parts["inside_words"]))
        elsewhere = written.get("elsewhere")
        if elsewhere is not None and elsewhere not in (self.patterns.labels or ()):
            raise Fault("No earlier level finds “{name}”.", _line(parts["elsewhere"]), name=elsewhere)
        return GrammarRule(label, _line(node), written, patterns, inside in ("yes", "true"), elsewhere)


def _line(node: yaml.Node) -> int:
    return int(node.start_mark.line) + 1


def _text(node: yaml.Node) -> str:
    if not isinstance(node, yaml.ScalarNode):
        raise Fault(
            "Plain text is needed here. Put it in quotes if it holds “: ” or begins with a bracket.",
            _line(node),
        )
    return str(node.value).strip()


def _items(node: yaml.Node) -> list[yaml.Node]:
    """One item may stand for a list of one."""
    return list(node.value) if isinstance(node, yaml.SequenceNode) else [node] if node.value else []


def _pairs(node: yaml.Node) -> list[tuple[yaml.Node, yaml.Node]]:
    if node.value and not isinstance(node, yaml.MappingNode):
        raise Fault("“name: value” is needed here, with a plain colon and a space.", _line(node))
    return list(node.value)


def _keyed(node: yaml.Node, known: Collection[str]) -> dict[str, yaml.Node]:
    found: dict[str, yaml.Node] = {}
    for key, value in _pairs(node):
        name = _text(key)
        if name not in known:
            raise Fault("“{name}” is not one of: {known}.", _line(key), name=name, known=", ".join(known))
        if name in found:
            raise Fault("“{name}” is given twice.", _line(key), name=name)
        found[name] = value
    return found
