"""Each learner against the objective that it is meant to minimise."""

from itertools import pairwise, product

import numpy as np
import pytest
from scipy.optimize import minimize
from scipy.special import logsumexp

from edt_engine.statistical.classifiers import train_binary_maxent, train_maxent, train_rrm
from edt_engine.statistical.crf import Crf, train_crf
from edt_engine.statistical.keys import joined, key_matrix, keys_of, shifted
from edt_engine.statistical.weights import Weights

KEYS = np.arange(1, 7, dtype=np.uint64)


@pytest.fixture
def examples():
    """Two features a position and three noisy labels; every feature is seen with every label."""
    random = np.random.default_rng(1)
    features = (random.integers(3, size=(240, 2)) + np.array([1, 4])).astype(np.uint64)
    labels = np.where(random.random(240) < 0.5, features[:, 0] % 3, random.integers(3, size=240))
    return features, labels.astype(np.intp)


def table_of(weights):
    return weights.scores(KEYS[:, None])


def test_the_crf_reaches_the_optimum_of_its_likelihood(examples):
    features, labels = examples
    paths = np.array(list(product(range(3), repeat=3)))

    def loss(flat):
        table, moves = flat[:18].reshape(6, 3), flat[18:].reshape(3, 3)
        scores = table[features - 1].sum(axis=1).reshape(-1, 3, 3)
        every = scores[:, range(3), paths].sum(axis=2) + sum(moves[a, b] for a, b in pairwise(paths.T))
        gold = every[range(80), labels.reshape(-1, 3) @ [9, 3, 1]]
        return (logsumexp(every, axis=1) - gold).sum() + 0.5 * flat @ flat

    crf = train_crf(features, labels, np.full(80, 3), 3, l2=0.5)
    found = np.append(table_of(crf.weights), crf.moves)
    np.testing.assert_allclose(found, minimize(loss, np.zeros(27)).x, atol=0.01)


def test_maxent_reaches_the_optimum_of_its_likelihood(examples):
    features, labels = examples

    def loss(flat):
        scores = flat.reshape(6, 3)[features - 1].sum(axis=1)
        return (logsumexp(scores, axis=1) - scores[range(240), labels]).sum() + 0.5 * flat @ flat

    found = table_of(train_maxent(features, labels, 3, l2=0.5))
    np.testing.assert_allclose(found.ravel(), minimize(loss, np.zeros(18)).x, atol=0.01)


def test_the_pair_model_reaches_the_optimum_of_its_likelihood(examples):
    features, answers = examples[0], (examples[1] == 0).astype(np.intp)

    def loss(weights):
        return (
            np.logaddexp(0, weights[features - 1].sum(axis=1) * (1 - 2 * answers)).sum() + weights @ weights
        )

    found = table_of(train_binary_maxent(features, answers, l2=1))
    np.testing.assert_allclose(found.ravel(), minimize(loss, np.zeros(6)).x, atol=0.01)


def test_rrm_comes_close_to_the_least_robust_risk(examples):
    features, labels = examples

    def risk(flat):
        margins = flat.reshape(6, 3)[features - 1].sum(axis=1) * np.where(np.eye(3)[labels], 1, -1)
        return np.where(margins < -1, -4 * margins, np.maximum(0, 1 - margins) ** 2).sum() + 2 * flat @ flat

    found = table_of(train_rrm(features, labels, 3, l2=2))
    assert risk(found.ravel()) == pytest.approx(minimize(risk, np.zeros(18)).fun, rel=0.01)


@pytest.mark.parametrize("train", [train_maxent, train_rrm])
def test_a_classifier_trains_on_a_single_example(train):
    scores = train(KEYS[None, :2], np.array([1]), 3).scores(KEYS[None, :2])
    assert scores[0, 1] == scores.max()


def test_training_reports_its_progress(examples):
    shares = []
    train_crf(*examples, np.full(80, 3), 3, iterations=4, progress=lambda share, step: shares.append(share))
    assert shares == [0.25, 0.5, 0.75, 1]


def test_sparse_scores_are_the_sums_of_a_dense_table():
    random = np.random.default_rng(2)
    table = random.normal(size=(50, 4)).astype(np.float32) * (random.random((50, 4)) < 0.3)
    table[0] = 0
    rows, labels = np.nonzero(table)
    weights = Weights.from_entries(rows.astype(np.uint64), labels, table[rows, labels], 4)
    features = random.integers(50, size=(5000, 3), dtype=np.uint64)
    np.testing.assert_allclose(weights.scores(features), table[features].sum(axis=1), atol=1e-5)


@pytest.mark.parametrize("name", ["keys", "sizes", "labels", "values", "moves"])
def test_arrays_that_do_not_fit_are_refused(examples, name):
    arrays = train_crf(*examples, np.full(80, 3), 3, iterations=2).to_arrays()
    with pytest.raises(ValueError, match="fit"):
        Crf.from_arrays(arrays | {name: arrays[name][1:]})


def test_a_window_stops_at_the_edge_of_its_sequence():
    column = keys_of("abcde")
    before = shifted(column, -1, np.array([2, 3]))
    assert before[[1, 3, 4]].tolist() == keys_of("acd").tolist()
    assert before[0] == before[2] not in column


def test_keys_tell_columns_and_orders_apart():
    one, other = keys_of(["a", ""]), keys_of(["b", ""])
    assert joined(one, other)[0] != joined(other, one)[0]
    matrix = key_matrix({"left": one, "right": one})
    assert matrix[0, 0] != matrix[0, 1]
    assert not matrix[1].any()
