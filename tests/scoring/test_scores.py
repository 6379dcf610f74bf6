import json
from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import linear_sum_assignment

from edt_engine import Document, EdtError, InputError, Mention, Token
from edt_engine.scoring import AceWeights, load_weights, score, work_left
from edt_engine.scoring.assignment import best_pairs

LETTERS = "abcdefghix"


def chains(written, id="d"):
    """`ab c` is two chains, and each letter a mention."""
    mentions = [
        Mention(LETTERS.index(letter), LETTERS.index(letter) + 1, "PER", "NAM", chain)
        for chain in written.split()
        for letter in chain
    ]
    return Document(id, LETTERS, mentions=mentions)


def test_work_left_in_the_worked_example():
    scores = score(chains("abc d"), chains("a bd x"))
    assert (scores.edits, scores.edits_from_blank) == (5, 6)
    assert work_left([chains("abc d")], [chains("a bd x")]) == pytest.approx(83.3, abs=0.05)


def test_blank_text_leaves_all_the_work():
    assert work_left(chains("abc d"), Document("d", LETTERS)) == 100


def test_counts_are_summed_over_documents_before_dividing():
    scores = score([chains("a b c", "1"), chains("d", "2")], [chains("a b c", "1"), chains("", "2")])
    assert (scores.mentions.r, scores.bcub.r, scores.ace05, scores.work_left) == (75, 75, 75, 25)


def test_a_score_whose_layer_the_gold_lacks_is_null():
    gold = Document("d", LETTERS, mentions=[Mention(0, 1), Mention(1, 2)])
    values = json.loads(json.dumps(score(gold, replace(chains("ab"), tokens=[Token(0, 1)])).to_json()))
    assert values["mentions"] == {"p": 100, "r": 100, "f": 100}  # the system's labels are no fault
    assert values["work_left"] == 0  # nor are its links
    nulls = "tokens pos muc bcub ceafm ceafe blanc lea conll ace05 ace08"
    assert [values[name] for name in nulls.split()] == [None] * 11


def test_words_and_their_tags():
    gold = Document("d", "南京市长江", tokens=[Token(0, 2, "ns"), Token(2, 3, "n"), Token(3, 5, "ns")])
    system = replace(gold, tokens=[Token(0, 2, "ns"), Token(2, 3, "v"), Token(3, 4, "a"), Token(4, 5, "n")])
    scores = score(gold, system)
    assert (scores.tokens.p, scores.pos.p, scores.mentions, scores.work_left) == (50, 25, None, None)


def test_by_type_and_level():
    gold = [Mention(0, 1, "PER", "NAM"), Mention(1, 2, "PER", "PRO"), Mention(2, 3, "ORG", "NAM")]
    system = [Mention(0, 1, "PER", "NAM"), Mention(1, 2, "PER", "NOM"), Mention(2, 3, "ORG", "NAM")]
    documents = [Document("d", LETTERS, mentions=mentions) for mentions in (gold, system)]
    scores = score(*documents)
    assert {type: prf.f for type, prf in scores.by_type.items()} == {"ORG": 100, "PER": 50}
    assert {level: prf.f for level, prf in scores.by_level.items()} == {"NAM": 100, "NOM": 0, "PRO": 0}
    assert (scores.spans.f, scores.edits) == (100, 1)
    assert score(*documents, levels=["NAM"]).work_left == 0
    with pytest.raises(EdtError, match="Its types: ORG, PER"):
        score(*documents, types=["per"])


def test_singletons_can_be_dropped_from_both_sides():
    assert score(chains("ab c"), chains("ab x")).conll < 100
    assert score(chains("ab c"), chains("ab x"), singletons=False).conll == 100


def test_heads_or_extents():
    gold = Document("d", "挪威总裁", mentions=[Mention(2, 4, extent=(0, 4))])
    system = replace(gold, mentions=[Mention(0, 4)])
    assert score(gold, system).mentions.f == 0
    assert "By extents, 1 more" in score(gold, system).warnings[0]
    assert score(gold, system, spans="extents").mentions.f == 100


def test_mentions_on_one_span_match_in_any_order():
    mentions = [Mention(0, 1, entity="1"), Mention(0, 1, entity="2"), Mention(1, 2, entity="1")]
    scores = score(Document("d", "ab", mentions=mentions), Document("d", "ab", mentions=mentions[::-1]))
    assert (scores.conll, scores.work_left) == (100, 0)


def test_only_the_scores_asked_for_are_computed():
    scores = score(chains("abc d"), chains("a bd x"), only=["conll"])
    assert scores.conll == score(chains("abc d"), chains("a bd x")).conll
    assert (scores.ace05, scores.mentions, scores.lea) == (None, None, None)


partitions = st.dictionaries(st.sampled_from(LETTERS), st.integers(0, 4), min_size=1).map(
    lambda chain_of: [{m for m in chain_of if chain_of[m] == n} for n in set(chain_of.values())]
)


@given(partitions, partitions)
def test_lea_is_what_listing_every_link_gives(gold, system):
    def links(chain):
        return set(combinations(sorted(chain), 2)) or {tuple(chain) * 2}

    def resolved(ours, theirs):
        found = set().union(*map(links, theirs))
        return 100 * sum(len(c) * len(links(c) & found) / len(links(c)) for c in ours) / sum(map(len, ours))

    lea = score(*(chains(" ".join(map("".join, side))) for side in (gold, system))).lea
    assert (lea.r, lea.p) == pytest.approx((resolved(gold, system), resolved(system, gold)))


cells = st.tuples(st.integers(0, 6), st.integers(0, 6))


@given(st.lists(st.dictionaries(cells, st.integers(-2, 4) | st.floats(-1, 4), max_size=40), max_size=5))
def test_the_sparse_assignment_is_as_good_as_the_dense_one(problems):
    for gains in problems:
        matrix = np.zeros((7, 7))
        for cell, gain in gains.items():
            matrix[cell] = max(gain, 0)
        pairs = best_pairs(gains)
        assert len({row for row, _ in pairs}) == len({column for _, column in pairs}) == len(pairs)
        best = matrix[linear_sum_assignment(matrix, maximize=True)].sum()
        assert sum(gains[pair] for pair in pairs) == pytest.approx(best)


def person(**changes):
    return Document("d", LETTERS, mentions=[replace(Mention(0, 2, "PER", "NAM", "e"), **changes)])


@pytest.mark.parametrize(
    ("changes", "value"),
    [
        ({"type": "ORG"}, 100 * 0.5 * 0.9 * 0.9),
        ({"attributes": {"role": "ORG"}}, 90),
        ({"attributes": {"metonymy": "true"}}, 90),
        ({"generic": True}, 0),
        ({"end": 1}, 100),
    ],
)
def test_what_each_error_costs_in_the_ace_value(changes, value):
    assert score(person(), person(**changes)).ace05 == pytest.approx(value, abs=1e-5)


def test_weights_come_from_a_yaml_file(tmp_path):
    path = tmp_path / "weights.yaml"
    path.write_text("wrong_type: 1\nlevels: {PRO: 0.2}\n", encoding="utf-8")
    assert load_weights(path) == AceWeights(wrong_type=1, levels={"NAM": 1, "NOM": 0.5, "PRO": 0.2})
    assert score(person(), person(type="ORG"), weights=path).ace05 == pytest.approx(81)


@pytest.mark.parametrize(
    "text", ["wrong_tipe: 1", "false_alarm: -1", "types: {PER: nan}", "levels: 1", "- a", "least_overlap: 30"]
)
def test_a_faulty_weight_is_refused(tmp_path, text):
    (tmp_path / "weights.yaml").write_text(text, encoding="utf-8")
    with pytest.raises(InputError, match=r"weights\.yaml: "):
        load_weights(tmp_path / "weights.yaml")
