"""The array routines of the default recipe, against slow and obvious ones."""

from itertools import combinations, pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from edt_engine.stages.mentions.span_decoding import apart
from edt_engine.stages.mentions.span_model import Candidates, Regions, Spans, chance_of_none
from edt_engine.statistical.feature_table import FeatureTable, Index, Learner, code_matrix, frequent
from edt_engine.statistical.ranker import Choices, Lesson, probabilities, train_ranker
from edt_engine.statistical.semi_markov import SpanLattice


@st.composite
def lattices(draw):
    lengths = draw(st.lists(st.integers(1, 4), min_size=1, max_size=3))
    edges = np.cumsum([0, *lengths]).tolist()
    possible = [span for first, last in pairwise(edges) for span in combinations(range(first, last + 1), 2)]
    spans = draw(st.lists(st.sampled_from(possible), unique=True, max_size=8))
    scores = draw(st.lists(st.floats(-6, 6), min_size=len(spans), max_size=len(spans)))
    return lengths, spans, scores


def columns(spans):
    return np.array(spans, np.intp).reshape(-1, 2).T


@given(lattices())
def test_marginals_equal_those_from_listing_every_choice(case):
    lengths, spans, scores = case
    sums, total = np.zeros(len(spans)), 0
    for size in range(len(spans) + 1):
        for chosen in combinations(range(len(spans)), size):
            if all(one[1] <= other[0] for one, other in pairwise(sorted(spans[i] for i in chosen))):
                weight = np.exp(sum(scores[i] for i in chosen))
                total += weight
                sums[list(chosen)] += weight
    lattice = SpanLattice(np.array(lengths), *columns(spans))
    assert lattice.marginals(np.array(scores)) == pytest.approx(sums / total)


@given(lattices())
def test_weights_can_be_had_back_from_the_marginals(case):
    lengths, spans, scores = case
    scores = np.array(scores) / 12 - 1  # no span is so sure that the floor on its absence would act
    marginals = SpanLattice(np.array(lengths), *columns(spans)).marginals(scores)
    free = chance_of_none(Spans(*columns(spans)), marginals, sum(lengths))
    assert marginals / free == pytest.approx(np.exp(scores))


def test_a_long_sentence_of_sure_mentions_does_not_overflow():
    starts = np.arange(1000)
    assert SpanLattice(np.array([1000]), starts, starts + 1).marginals(np.full(1000, 30.0)) == pytest.approx(
        1
    )


@given(lattices())
def test_a_span_sums_its_first_unit_its_last_and_all_of_them(case):
    lengths, spans, _ = case
    starts, ends = columns(spans)
    edges = np.cumsum([0, *lengths])
    regions = Regions(edges[:-1], edges[1:], np.zeros(len(lengths), bool))
    candidates = Candidates(regions, np.searchsorted(edges, starts, "right") - 1, Spans(starts, ends))
    units = np.random.default_rng(0).normal(size=(edges[-1], 3)).astype(np.float32)
    expected = [units[start, 0] + units[end - 1, 1] + units[start:end, 2].sum() for start, end in spans]
    assert candidates.factor_sums(units)[:, 0] == pytest.approx(expected, abs=1e-5)


@pytest.mark.parametrize(("nested", "expected"), [(False, [0, 3]), (True, [0, 2, 3])])
def test_a_better_span_shuts_out_those_that_cross_it(nested, expected):
    spans = Spans(*columns([(0, 3), (2, 5), (0, 1), (3, 4), (6, 7)]))
    assert apart(spans, np.array([0.9, 0.8, 0.7, 0.6, 0.1]), 0.5, nested=nested).tolist() == expected


# Multiples of a large power of two all want the same slot.
codes = st.one_of(st.integers(1, 2**32 - 1), st.integers(1, 60).map(lambda n: n << 20))


@given(st.lists(codes, unique=True, max_size=40), st.lists(codes, max_size=20))
def test_the_index_answers_as_a_dict_does(known, others):
    numbers = {code: number for number, code in enumerate(known, 1)}
    found = Index(np.array(known, np.uint32)).find(np.array([*others, *known, 0], np.uint32))
    assert found.tolist() == [numbers.get(code, 0) for code in [*others, *known, 0]]


def test_a_table_sums_the_rows_that_it_knows_before_and_after_saving():
    random = np.random.default_rng(0)
    cases = code_matrix([(random.integers(50, size=40_000),), (random.integers(9000, size=40_000),)])
    known = frequent([cases], 5)
    values, counts = np.unique(cases, return_counts=True)
    assert known.tolist() == values[counts >= 5].tolist()
    steps = random.integers(-127, 128, (len(known), 2)).astype(np.int8)
    rows = dict(zip(known.tolist(), steps[:, 1].tolist(), strict=True))
    expected = [(rows.get(one, 0) + rows.get(other, 0)) / 2 for one, other in cases.T.tolist()]
    table = FeatureTable(known, steps, 0.5)
    for copy in (table, FeatureTable.from_arrays(table.to_arrays("t"), "t")):
        assert copy.sums(cases)[:, 1].tolist() == expected


def test_the_ranker_learns_what_no_single_feature_tells():
    """An item takes the one before it if they have the same colour, which only the hidden layer can see."""

    def lesson(seed):
        colour, later = np.random.default_rng(seed).integers(2, size=40), np.arange(1, 40)
        pairs = code_matrix([(np.zeros(39, int),)])
        right = colour[:-1] == colour[1:]
        choices = Choices(code_matrix([(colour,)] * 4), pairs, later - 1, later, np.zeros(39))
        return Lesson(choices, right, np.append(True, ~right))

    lessons = [lesson(seed) for seed in range(20)]
    ranker = train_ranker(lessons, hidden=16, epochs=20, rate=0.3, inertia=0.1, progress=lambda *_: None)
    choices, right, _ = lesson(99)
    assert ((probabilities(ranker.scores(choices), choices.later) > 0.5) == right).all()


def test_a_rare_feature_is_hidden_more_often_than_a_common_one_and_then_learns_nothing():
    learner = Learner(np.array([7, 9], np.uint32), 1, dropout=0, inertia=1, rarity=1)
    both = learner.batch(np.array([[7, 9]], np.uint32))
    for _ in range(8):
        learner.batch(np.array([[9]], np.uint32))
    shown = []
    for _ in range(1000):
        learner.weights[:] = 1
        sums, teach = both.forward()
        teach(np.ones((2, 1), np.float32), 0.1)
        assert np.array_equal(learner.weights < 1, sums > 0)
        shown.append(sums[:, 0])
    assert np.mean(shown, axis=0) == pytest.approx([1 / 2, 9 / 10], abs=0.05)
