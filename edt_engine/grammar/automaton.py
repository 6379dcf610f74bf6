"""Several patterns as one deterministic automaton.

Thompson's construction gives a network, and the subset construction makes that deterministic. A state is
made when the text first reaches it, so a grammar whose whole table would be vast still costs little.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from edt_engine.grammar.patterns import (
    RESULT,
    WORD,
    Character,
    Choice,
    Edge,
    Part,
    Pattern,
    Repeat,
    Result,
    Series,
    Strings,
    Tagged,
)

# The edges in the gap before a character, the character, its word's tag and its result's label.
Symbol = tuple[int, str, str | None, str | None]
# A node of the network, and what has been read of the strings that it waits for.
Item = tuple[int, str]

_MOST_MOVES = 100_000  # kept in the table; beyond that it is begun again


@dataclass(eq=False, slots=True)
class State:
    items: frozenset[Item]
    moves: dict[Symbol, "State"] = field(default_factory=dict)
    # By the edges in the next gap: the items that can read on, and the patterns that end here.
    outlook: dict[int, tuple[list[Item], frozenset[int]]] = field(default_factory=dict)


class Automaton:
    def __init__(
        self, patterns: Sequence[Pattern], *, backwards: bool = False, anywhere: bool = False
    ) -> None:
        """`backwards` reads from right to left. With `anywhere`, a match may begin at every character."""
        self._backwards = backwards
        self._skips: list[list[tuple[int, int]]] = []  # for each node: the edges needed, and where to
        self._reads: dict[int, tuple[Strings | Character, frozenset[str], int]] = {}
        self._ends = {self._node(): number for number in range(len(patterns))}
        self._entries = [
            self._build(p, end, frozenset()) for p, end in zip(patterns, self._ends, strict=True)
        ]
        self._always = [(entry, "") for entry in self._entries if anywhere]
        self._states: dict[frozenset[Item], State] = {}
        self._moves = 0

    def start(self, patterns: Iterable[int]) -> State:
        """The state in which these patterns may begin."""
        return self._state((self._entries[number], "") for number in patterns)

    def step(self, state: State, symbol: Symbol) -> State:
        """The state has no items once no pattern can match."""
        return state.moves.get(symbol) or self._move(state, symbol)

    def ended(self, state: State, edges: int) -> frozenset[int]:
        """The patterns that match up to here, where the gap has these edges."""
        return (state.outlook.get(edges) or self._look(state, edges))[1]

    def tidy(self) -> None:
        """Bound the memory. Between sentences only, since a search relies on equal states being one."""
        if self._moves > _MOST_MOVES:
            self._states, self._moves = {}, 0

    def _state(self, items: Iterable[Item]) -> State:
        key = frozenset(items)
        return self._states.get(key) or self._states.setdefault(key, State(key))

    def _move(self, state: State, symbol: Symbol) -> State:
        edges, character, tag, label = symbol
        items = list(self._always)
        for node, read in (state.outlook.get(edges) or self._look(state, edges))[0]:
            wanted, tags, target = self._reads[node]
            if tags and tags != {tag}:
                continue
            if isinstance(wanted, Strings):
                read += character
                if read in wanted.strings:
                    items.append((target, ""))
                if read in wanted.beginnings:
                    items.append((node, read))
            elif (
                not edges & wanted.not_after
                and wanted.label in (None, label)
                and (wanted.test is None or wanted.test(character))
            ):
                items.append((target, ""))
        self._moves += 1
        return state.moves.setdefault(symbol, self._state(items))

    def _look(self, state: State, edges: int) -> tuple[list[Item], frozenset[int]]:
        reached, waiting = set(state.items), [node for node, _ in state.items]
        while waiting:
            for needed, target in self._skips[waiting.pop()]:
                if needed & edges == needed and (target, "") not in reached:
                    reached.add((target, ""))
                    waiting.append(target)
        ended = frozenset(self._ends[node] for node, _ in reached if node in self._ends)
        return state.outlook.setdefault(edges, ([item for item in reached if item[0] in self._reads], ended))

    def _node(self, *targets: int, needs: int = 0) -> int:
        self._skips.append([(needs, target) for target in targets])
        return len(self._skips) - 1

    def _build(self, pattern: Pattern, then: int, tags: frozenset[str]) -> int:
        """The node from which the pattern leads to `then`, through characters that have all the tags."""
        match pattern:
            case Strings() | Character():
                node = self._node()
                turned = pattern.backwards if self._backwards and isinstance(pattern, Strings) else pattern
                self._reads[node] = turned, tags, then
                return node
            case Edge(of):
                return self._node(then, needs=of)
            case Part():
                return self._run(None, WORD, then, tags)
            case Result(label):
                return self._node(
                    self._run(label, RESULT, self._node(then, needs=RESULT), tags), needs=RESULT
                )
            case Tagged(item, tag):
                return self._node(self._build(item, self._node(then, needs=WORD), tags | {tag}), needs=WORD)
            case Series(items):
                for item in items if self._backwards else reversed(items):
                    then = self._build(item, then, tags)
                return then
            case Choice(items):
                return self._node(*(self._build(item, then, tags) for item in items))
            case Repeat(item, least, most):
                node = self._node(then)
                if most is None:
                    self._skips[node].append((0, self._build(item, node, tags)))
                for _ in range(least, most or 0):
                    node = self._node(then, self._build(item, node, tags))
                for _ in range(least):
                    node = self._build(item, node, tags)
                return node

    def _run(self, label: str | None, edge: int, then: int, tags: frozenset[str]) -> int:
        """One character or more, with no such edge between them."""
        rest = self._build(Repeat(Character(label=label, not_after=edge), 0, None), then, tags)
        return self._build(Character(label=label), rest, tags)
