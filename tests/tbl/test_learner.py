from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from edt_engine.errors import InputError
from edt_engine.tbl import EDGE, Applier, Feature, Rule, Table, Template, Truth, learn, parse_templates

FEATURES = [
    Feature(*f) for f in [*product(("word", "pos"), (-1, 0, 2)), ("tag", -1), ("tag", 1), ("tag", -2)]
]
TAGS = ["A", "B", "C"]


def read(columns, groups, tags, feature, position):
    other = position + feature.offset
    if not 0 <= other < len(tags) or groups[other] != groups[position]:
        return EDGE
    return {**columns, "tag": tags}[feature.column][other]


def slow_learn(columns, groups, tags, truth, templates):
    """Tries every rule on every position, from scratch at each step."""
    tags, rules = list(tags), []
    names = sorted({*tags, *(tag for right in truth.right if right for tag in right)})

    def rank(feature, value):
        order = [*names, EDGE] if feature.column == "tag" else [EDGE, *columns[feature.column]]
        return feature.column == "tag", order.index(value)

    while True:
        options = []
        for number, template in enumerate(templates):
            cases = [
                (tuple((f, read(columns, groups, tags, f, i)) for f in template.features), tag)
                for i, tag in enumerate(tags)
            ]
            for conditions, old in set(cases):
                if any(value is None for _, value in conditions):
                    continue
                places = [i for i, case in enumerate(cases) if case == (conditions, old)]
                counted = [truth.right[i] or () for i in places if template.specific or i not in truth.lone]
                rule = max(
                    (
                        Rule(
                            conditions,
                            old,
                            new,
                            fixed=sum(new in right and old not in right for right in counted),
                            broke=sum(old in right and new not in right for right in counted),
                        )
                        for new in names
                    ),
                    key=lambda rule: rule.gain,
                )
                if rule.gain >= template.threshold and rule.confidence >= template.confidence:
                    values = sorted((rank(*condition) for condition in conditions), key=lambda pair: pair[0])
                    options.append(((-rule.gain, number, values, old), rule, places))
        if not options:
            return rules, tags
        _, rule, places = min(options, key=lambda option: option[0])
        rules.append(rule)
        for place in places:
            tags[place] = rule.new


@pytest.mark.parametrize("masked", [False, True])
@settings(max_examples=120)
@given(data=st.data())
def test_the_learner_and_the_applier_agree_with_a_slow_learner(masked, data):
    sizes = data.draw(st.lists(st.integers(0, 12), min_size=2, max_size=5))
    groups = [group for group, size in enumerate(sizes) for _ in range(size)]

    def column(values):
        return data.draw(st.lists(values, min_size=len(groups), max_size=len(groups)))

    columns = {"word": column(st.sampled_from("wxyz")), "pos": column(st.sampled_from(["n", "v", None]))}
    tags = column(st.sampled_from(TAGS[:2]))
    truth = Truth(column(st.sampled_from([frozenset(tag) for tag in TAGS])))
    if masked:
        right = column(st.none() | st.frozensets(st.sampled_from(TAGS), min_size=1, max_size=2))
        truth = Truth(right, [i for i, lone in enumerate(column(st.booleans())) if lone])
    features = st.lists(st.sampled_from(FEATURES), min_size=1, max_size=3, unique=True).map(tuple)
    template = st.builds(
        Template, st.just("T"), features, st.booleans(), st.integers(1, 2), st.sampled_from([0, 0.7])
    )
    templates = data.draw(st.lists(template, min_size=1, max_size=4))
    table = Table(sizes, columns.__getitem__)

    rules = list(learn(table, tags, truth, templates))
    expected, final_tags = slow_learn(columns, groups, tags, truth, templates)
    assert [(r, r.fixed, r.broke) for r in rules] == [(r, r.fixed, r.broke) for r in expected]
    Applier(rules).apply(table, tags)
    assert tags == final_tags


def test_the_applier_records_which_rule_changed_what():
    rules = [Rule(((Feature("word"), "x"),), "A", "B"), Rule(((Feature("tag", -1), "B"),), "B", "C")]
    tags = ["A"] * 3
    assert Applier(rules).apply(Table([3], lambda _: "xxy"), tags) == {0: [0], 1: [0, 1]}
    assert tags == ["B", "C", "A"]


def test_a_rule_keeps_its_id_when_its_counts_change():
    conditions = ((Feature("word"), "x"),)
    assert (
        Rule(conditions, "A", "B", 2, 0).id
        == Rule(conditions, "A", "B", 9, 1).id
        != Rule(conditions, "A", "C").id
    )


@pytest.mark.parametrize("features", [["colour"], ["tag"], [], "word", [["word"]]])
def test_a_faulty_template_is_named(features):
    with pytest.raises(InputError, match="MINE"):
        parse_templates({"MINE": features}, ["word"])
