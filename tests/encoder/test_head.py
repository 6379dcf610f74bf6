import numpy as np
import pytest

from edt_engine.encoder.head import Head
from edt_engine.encoder.passages import passages
from edt_engine.languages import get_language

LENGTHS, INNER = np.array([4, 1, 3]), np.array([False, True, False])
RANDOM = np.random.default_rng(1)
VECTORS, WANTED = RANDOM.normal(size=(8, 5)), RANDOM.normal(size=(8, 3))


@pytest.fixture
def head():
    random = np.random.default_rng(2)
    return Head({k: random.normal(size=w.shape) for k, w in Head.untrained(VECTORS, 4, 3).weights.items()})


def test_the_gradient_is_what_nudging_each_weight_gives(head):
    def run():
        random = np.random.default_rng(3)
        return head.forward(
            VECTORS, LENGTHS, INNER, lambda values: 2.0 * random.integers(2, size=values.shape)
        )

    scores, backward = run()
    gradients = backward(WANTED)
    assert gradients.keys() == head.weights.keys() - {"mean", "gain"}
    for name, gradient in gradients.items():
        for place in np.ndindex(gradient.shape):
            head.weights[name][place] += 1e-6
            slope = ((run()[0] - scores) * WANTED).sum() / 1e-6
            head.weights[name][place] -= 1e-6
            assert slope == pytest.approx(gradient[place], abs=1e-3, rel=1e-3)


def test_a_sentence_scores_the_same_alone_as_among_others(head):
    together, _ = head.forward(VECTORS, LENGTHS, INNER)
    assert np.allclose(together[5:], head.forward(VECTORS[5:], LENGTHS[2:], INNER[2:])[0])


def test_passages_are_whole_sentences_at_their_offsets():
    text = "他说：“好。”\n" + "北京很大。" * 100 + "长" * 500 + "。完。"
    cut = list(passages(text, get_language("zh").sentences(text)))
    assert "".join(passage for _, passage in cut) == text.replace("“", '"').replace("”", '"')
    assert all(text[start + len(passage) - 1] == "。" for start, passage in cut[:3])
    assert [len(passage) <= 201 for _, passage in cut[:3]] == [True] * 3
