"""The compiled cascade against a matcher that tries everything."""

import random

import pytest

from edt_engine.document import Token
from edt_engine.grammar import Matcher, parse_grammar
from edt_engine.grammar import patterns as p
from edt_engine.grammar.automaton import Automaton
from edt_engine.plain_yaml import dump_yaml


def slowly(grammar, text, words):
    size, results = len(text), []
    tag_at = [word.pos for word in words for _ in range(word.start, word.end)]

    def is_edge(kind, at):
        spans = {p.SENTENCE: [(0, size)], p.WORD: [*words, *results]}[kind]
        return any(at in span[:2] for span in spans)

    def ends(pattern, at):
        match pattern:
            case p.Strings(strings):
                return {at + len(string) for string in strings if text.startswith(string, at)}
            case p.Character():
                return {at + 1} if at < size else set()
            case p.Edge(kind):
                return {at} if is_edge(kind, at) else set()
            case p.Part():
                later = range(at + 1, size + 1)
                return {end for end in later if not any(is_edge(p.WORD, i) for i in range(at + 1, end))}
            case p.Result(label):
                return {end for start, end, rule in results if start == at and rule.type == label}
            case p.Tagged(item, tag):
                whole = (end for end in ends(item, at) if is_edge(p.WORD, at) and is_edge(p.WORD, end))
                return {end for end in whole if set(tag_at[at:end]) <= {tag}}
            case p.Choice(items):
                return {end for item in items for end in ends(item, at)}
            case p.Series(items):
                reached = {at}
                for item in items:
                    reached = {end for start in reached for end in ends(item, start)}
                return reached
            case p.Repeat(item, least, most):
                found, reached = set(), {at}
                for count in range((least + size if most is None else most) + 1):
                    found |= reached if count >= least else set()
                    reached = {end for start in reached for end in ends(item, start)}
                return found

    def spans(rule, key):
        pairs = {(start, end) for start in range(size + 1) for end in ends(rule.patterns[key], start)}
        return {pair for pair in pairs if rule.inside_words or all(is_edge(p.WORD, at) for at in pair)}

    def suited(rule):
        found = spans(rule, "match")
        for key in rule.patterns.keys() - {"match"}:
            side = key.endswith("right")
            meets = {span[not side] for span in spans(rule, key)}
            found = {span for span in found if (span[side] in meets) != key.startswith("not")}
        return found

    for level in grammar.levels:
        found, reached = [], 0
        every = [
            (start, -end, n) for n, rule in enumerate(level) for start, end in suited(rule) if start < end
        ]
        for start, end, number in sorted(every):
            if start >= reached:
                found.append((start, reached := -end, level[number]))
        results = [r for r in results if not any(r[0] < end and start < r[1] for start, end, _ in found)]
        results += [match for match in found if match[2].label != "none"]
    return sorted(results, key=lambda match: match[0])


def random_pattern(rng, labels, depth=2):
    if not depth or rng.random() < 0.25:
        return rng.choice(["甲", "乙", "丙", "甲乙", "$some", "/n", "/v", "~", ".", "^", "$edge", *labels])
    one, other = (random_pattern(rng, labels, depth - 1) for _ in range(2))
    mark = rng.choice(["?", "*", "+", "{2}", "{1,2}", "{2,}", "/n"])
    return rng.choice([f"{one} {other}", f"({one} | {other})", f"({one}){mark}"])


def random_rule(rng, labels):
    contexts = [key for key in ("left", "right", "not_left", "not_right") if rng.random() < 0.2]
    rule = {key: random_pattern(rng, labels, 1) for key in contexts}
    return {**rule, "match": random_pattern(rng, labels), "inside_words": rng.choice(["yes", "no"])}


@pytest.mark.parametrize("seed", range(10))
def test_the_automaton_agrees_with_a_slow_matcher_on_random_grammars(seed):
    rng, matches = random.Random(seed), 0
    for _ in range(20):
        levels = [
            {label: [random_rule(rng, earlier) for _ in range(2)] for label in labels}
            for labels, earlier in (("AB", []), (["A", "none"], ["<A>", "<B>"]), ("C", ["<A>", "<B>"]))
        ]
        source = dump_yaml({"lists": {"some": "甲 甲丙 乙丙甲"}, "levels": levels[: rng.randint(1, 3)]})
        grammar = parse_grammar(source).checked("random")
        matcher = Matcher(grammar)
        for _ in range(3):
            text = "".join(rng.choices("甲乙丙", k=10))
            cuts = [0, *sorted(rng.sample(range(1, 10), 5)), 10]
            words = [Token(cuts[i], cuts[i + 1], rng.choice("nv")) for i in range(6)]
            found = matcher.find(text, [words])
            assert found == slowly(grammar, text, words), source
            matches += len(found)
    assert matches > 50


@pytest.mark.parametrize(
    "rule", ["甲* 乙", "甲 | 甲+ 乙", "((甲 | 甲甲)*)* 乙", "{match: 甲, right: 甲* 乙}"]
)
def test_the_steps_grow_linearly_where_plain_longest_match_is_quadratic(rule, monkeypatch):
    steps, step = [], Automaton.step
    monkeypatch.setattr(Automaton, "step", lambda *given: steps.append(1) or step(*given))
    for size in (200, 2000):
        steps.clear()
        grammar = parse_grammar(f"levels:\n- X: {rule}").checked("test")
        Matcher(grammar).find("甲" * size, [[Token(at, at + 1) for at in range(size)]])
        assert size <= len(steps) <= 4 * size
