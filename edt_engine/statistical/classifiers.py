"""Maximum entropy and robust risk minimisation: two ways to fit one linear classifier for each label."""

import numpy as np

from edt_engine.progress import Progress, silent
from edt_engine.statistical.crf import train_crf
from edt_engine.statistical.keys import Floats, Integers, Keys
from edt_engine.statistical.weights import Weights, numbered

# Smaller weights are most of an RRM model's size, and next to none of its decisions.
_NEGLIGIBLE = 0.002


def train_maxent(
    features: Keys,
    labels: Integers,
    label_count: int,
    *,
    l2: float = 0.1,
    iterations: int = 100,
    min_count: int = 1,
    progress: Progress = silent,
) -> Weights:
    """Multinomial logistic regression, which is a CRF whose sequences have one position each."""
    lengths = np.ones(len(labels), np.intp)
    return train_crf(
        features,
        labels,
        lengths,
        label_count,
        l2=l2,
        iterations=iterations,
        min_count=min_count,
        progress=progress,
    ).weights


def train_rrm(
    features: Keys,
    labels: Integers,
    label_count: int,
    *,
    l2: float = 5.0,
    iterations: int = 15,
    min_count: int = 1,
    progress: Progress = silent,
) -> Weights:
    """For each label against the rest, minimise Σ loss(margin) + l2·|w|², by stochastic gradient descent.

    The robust loss is nothing above 1, (1 - margin)² down to -1, and linear below, so that a wrongly
    labelled example cannot pull harder and harder. scikit-learn calls it the modified Huber loss.
    """
    from scipy.sparse import csr_matrix
    from sklearn.linear_model import SGDClassifier

    keys, numbers = numbered(features, min_count)
    present = numbers >= 0
    offsets = np.append(0, np.cumsum(present.sum(axis=1))).astype(np.int32)
    # Two more examples without features change no weight, and give every classifier both of its classes.
    offsets = np.append(offsets, [offsets[-1]] * 2)
    matrix = csr_matrix(
        (np.ones(present.sum(), np.float32), numbers[present].astype(np.int32), offsets),
        shape=(len(labels) + 2, max(len(keys), 1)),
    )
    rows, values = [], []
    for label in range(label_count):
        progress(label / label_count, "Fitting weights")
        classifier = SGDClassifier(
            loss="modified_huber",
            alpha=2 * l2 / matrix.shape[0],
            fit_intercept=False,
            learning_rate="constant",
            eta0=min(0.2 / features.shape[1], 0.05 * matrix.shape[0] / l2),
            average=matrix.shape[0] * (iterations // 3),
            max_iter=iterations,
            tol=None,
            random_state=0,
        )
        weights = classifier.fit(matrix, np.append(labels == label, [False, True])).coef_[0]
        rows.append(np.flatnonzero(np.abs(weights) > _NEGLIGIBLE))
        values.append(weights[rows[-1]])
    owners = np.repeat(np.arange(label_count), [len(kept) for kept in rows])
    return Weights.from_entries(keys[np.concatenate(rows)], owners, np.concatenate(values), label_count)


def softmax(scores: Floats) -> Floats:
    odds = np.exp(scores - scores.max(axis=-1, keepdims=True))
    result: Floats = odds / odds.sum(axis=-1, keepdims=True)
    return result
