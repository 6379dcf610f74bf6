"""Maximum entropy and robust risk minimisation: two ways to fit one linear classifier for each label."""

import warnings
from typing import Any

import numpy as np

from edt_engine.progress import Progress, silent
from edt_engine.statistical.crf import check_options, train_crf
from edt_engine.statistical.keys import Integers, Keys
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
    progress: Progress = silent,
) -> Weights:
    """Multinomial logistic regression, which is a CRF whose sequences have one position each."""
    lengths = np.ones(len(labels), np.intp)
    crf = train_crf(features, labels, lengths, label_count, l2=l2, iterations=iterations, progress=progress)
    return crf.weights


def train_binary_maxent(features: Keys, answers: Integers, *, l2: float = 1.0) -> Weights:
    """Logistic regression: one score, the log-odds of a yes. Far quicker than `train_maxent`."""
    from sklearn.exceptions import ConvergenceWarning
    from sklearn.linear_model import LogisticRegression

    keys, matrix = _sparse(features)
    classifier = LogisticRegression(C=1 / (2 * max(l2, 1e-6)), fit_intercept=False, max_iter=150, tol=1e-5)
    with warnings.catch_warnings(action="ignore", category=ConvergenceWarning):
        weights = classifier.fit(matrix.astype(np.float64), np.append(answers, [0, 1])).coef_[0]
    return Weights.from_entries(keys, np.zeros(len(keys), np.intp), weights[: len(keys)], 1)


def train_rrm(
    features: Keys,
    labels: Integers,
    label_count: int,
    *,
    l2: float = 5.0,
    iterations: int = 15,
    progress: Progress = silent,
) -> Weights:
    """For each label against the rest, minimise Σ loss(margin) + l2·|w|², by stochastic gradient descent.

    The robust loss is nothing above 1, (1 - margin)² down to -1, and linear below, so that a wrongly
    labelled example cannot pull harder and harder. scikit-learn calls it the modified Huber loss.
    """
    from sklearn.linear_model import SGDClassifier

    check_options(l2, iterations)
    keys, matrix = _sparse(features)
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


def _sparse(features: Keys) -> tuple[Keys, Any]:
    """The examples as a matrix, and two more without features.

    Those change no weight, and give each classifier both of its classes, which scikit-learn insists on.
    """
    from scipy.sparse import csr_matrix

    keys, numbers = numbered(features)
    present = numbers >= 0
    offsets = np.cumsum([0, *present.sum(axis=1).tolist(), 0, 0], dtype=np.int32)
    entries = np.ones(offsets[-1], np.float32), numbers[present].astype(np.int32), offsets
    return keys, csr_matrix(entries, shape=(len(features) + 2, max(len(keys), 1)))
