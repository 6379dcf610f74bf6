"""A support vector machine with a cubic kernel. scikit-learn trains it; three arrays are all that is kept."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from edt_engine.statistical.keys import Floats

_GAMMA = 0.5


class Svm(NamedTuple):
    vectors: Floats
    weights: Floats
    bias: Floats  # of length one

    def decide(self, rows: Floats) -> Floats:
        """Above zero for the class True."""
        result: Floats = (_GAMMA * rows @ self.vectors.T + 1) ** 3 @ self.weights + self.bias[0]
        return result


def train_svm(rows: Floats, truths: NDArray[np.bool_], weight_of_true: float = 1.0) -> Svm:
    from sklearn.svm import SVC

    machine = SVC(kernel="poly", degree=3, gamma=_GAMMA, coef0=1, C=0.3, class_weight={True: weight_of_true})
    machine.fit(rows, truths)
    return Svm(machine.support_vectors_, machine.dual_coef_[0], machine.intercept_)
