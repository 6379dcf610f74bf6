"""Each fast search against trying every possibility."""

from itertools import combinations, pairwise, product
from math import prod

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.special import softmax

from edt_engine.statistical.bell_tree import search
from edt_engine.statistical.history import history_features, train_history_tagger
from edt_engine.statistical.lattice import Chain, blocks, marginals, viterbi
from edt_engine.statistical.tagsets import Tagset
from edt_engine.statistical.weights import Weights

seeds = st.integers(0, 10**6)
some_lengths = st.lists(st.integers(0, 4), max_size=4).map(lambda lengths: np.array(lengths, np.intp))


def random_chain(random, count):
    """Some moves are forbidden, but staying in state 0 never is."""
    first, moves, last = (
        np.where(random.random(shape) < 0.3, -np.inf, random.normal(size=shape))
        for shape in (count, (count, count), count)
    )
    first[0] = moves[0, 0] = last[0] = 0.1
    return Chain(first, moves, last)


def chain_score(chain, path):
    return chain.first[path[0]] + sum(chain.moves[a, b] for a, b in pairwise(path)) + chain.last[path[-1]]


def check_against_every_path(score, count, lengths, best, probabilities):
    for end, length in zip(np.cumsum(lengths), lengths, strict=True):
        if not length:
            continue
        start = end - length
        odds = {path: np.exp(score(start, path)) for path in product(range(count), repeat=length)}
        assert odds[tuple(best[start:end])] == pytest.approx(max(odds.values()))
        expected = np.zeros((length, count))
        for path, weight in odds.items():
            expected[range(length), path] += weight / sum(odds.values())
        np.testing.assert_allclose(probabilities[start:end], expected, atol=1e-9)


@given(seeds, st.integers(1, 4), some_lengths)
def test_viterbi_and_marginals_agree_with_every_path(seed, count, lengths):
    random = np.random.default_rng(seed)
    chain, scores = random_chain(random, count), random.normal(size=(lengths.sum(), count))
    scores[:, 1:][random.random((len(scores), count - 1)) < 0.2] = -np.inf

    def score(start, path):
        return chain_score(chain, path) + sum(scores[start + i, state] for i, state in enumerate(path))

    found = viterbi(chain, scores, lengths), marginals(chain, scores, lengths)
    check_against_every_path(score, count, lengths, *found)


@given(some_lengths, st.integers(1, 6))
def test_blocks_hold_every_sequence_whole(lengths, size):
    owners = np.repeat(np.arange(len(lengths)), lengths)
    found = list(blocks(lengths, size))
    assert np.concatenate([part for _, part in found]).tolist() == lengths.tolist()
    assert np.concatenate([owners[block] for block, _ in found]).tolist() == owners.tolist()
    assert all(len(owners[block]) == part.sum() for block, part in found)


def test_marginals_survive_a_long_sequence_of_extreme_scores():
    chain = Chain(np.zeros(2), np.array([[0, -np.inf], [0, 0]]), np.zeros(2))
    found = marginals(chain, np.tile([[900.0, 0], [0, 900]], (1000, 1)), np.array([2000]))
    np.testing.assert_allclose(found.sum(axis=1), 1)


@given(seeds, st.integers(1, 3), some_lengths)
def test_two_tags_of_history_are_decoded_exactly(seed, count, lengths):
    random = np.random.default_rng(seed)

    def fit_at_random(features, tags):
        keys = np.unique(features).repeat(count)
        return Weights.from_entries(keys, np.arange(len(keys)) % count, random.normal(size=len(keys)), count)

    seen = random.integers(1, 5, (7, 2), dtype=np.uint64)
    tagger = train_history_tagger(seen, random.integers(count, size=7), np.array([3, 4]), fit_at_random)
    features, grammar = random.integers(1, 6, (lengths.sum(), 2), np.uint64), random_chain(random, count)

    def score(start, path):
        padded = np.array([-1, -1, *path])
        whole = np.hstack([features[start : start + len(path)], history_features(padded[:-2], padded[1:-1])])
        steps = softmax(tagger.weights.scores(whole), axis=1)[range(len(path)), path]
        return np.log(steps).sum() + chain_score(grammar, path)

    check_against_every_path(score, count, lengths, *tagger.decode(features, lengths, grammar))


def every_leaf(links, apart, entities=(), probability=1.0):
    """The probability of every partition in the Bell tree."""
    mention = sum(map(len, entities))
    if mention == len(links):
        yield probability
        return
    chances = {
        entity: max(p for other, p in links[mention] if other in entity)
        for entity in entities
        if not set(entity) & apart.get(mention, set())
    }
    starting = 1 - max(chances.values(), default=0)
    yield from every_leaf(links, apart, (*entities, (mention,)), probability * starting)
    for entity, chance in chances.items():
        grown = tuple((*other, mention) if other == entity else other for other in entities)
        yield from every_leaf(links, apart, grown, probability * chance)


def random_links(random, count):
    return [[(earlier, random.random()) for earlier in range(mention)] for mention in range(count)]


@given(seeds, st.integers(0, 6))
def test_a_wide_beam_finds_the_best_leaf_of_the_bell_tree(seed, count):
    random = np.random.default_rng(seed)
    links = random_links(random, count)
    apart = {k: {earlier for earlier in range(k) if random.random() < 0.3} for k in range(count)}
    found = prod(choice.probability for choice in search(links, 203, apart))
    assert found == pytest.approx(max(every_leaf(links, apart)))


@given(seeds, st.integers(0, 6))
def test_greedy_search_is_exact_while_nothing_is_kept_apart(seed, count):
    links = random_links(np.random.default_rng(seed), count)
    found = prod(choice.probability for choice in search(links, 1))
    assert found == pytest.approx(max(every_leaf(links, {})))


def test_the_beam_finds_a_likelier_partition_than_greedy_search_when_a_pair_is_refused():
    links, apart = [[], [(0, 0.45)], [(0, 0.0), (1, 0.5)]], {2: {0}}
    greedy, beam = (prod(c.probability for c in search(links, width, apart)) for width in (1, 8))
    assert (greedy, beam) == pytest.approx((0.55 * 0.5, 0.45))


@pytest.mark.parametrize("ends", [False, True])
def test_a_tagsets_grammar_allows_exactly_the_tags_that_spans_give(ends):
    tagset = Tagset(2, ends)
    spans = [(start, end, label) for start in range(3) for end in range(start + 1, 4) for label in range(2)]
    layouts = [
        list(chunks)
        for count in range(4)
        for chunks in combinations(spans, count)
        if all(one[1] <= other[0] for one, other in pairwise(chunks))
    ]
    allowed = {
        path for path in product(range(tagset.size), repeat=3) if chain_score(tagset.grammar, path) == 0
    }
    assert allowed == {tuple(tagset.tags(chunks, 3)) for chunks in layouts}
    assert all(tagset.chunks(tagset.tags(chunks, 3)) == chunks for chunks in layouts)
