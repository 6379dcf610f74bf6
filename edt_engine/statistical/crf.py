"""A linear-chain conditional random field: trained by CRFsuite, decoded here.

CRFsuite trusts the model files that it opens, so a model that users share holds plain arrays instead.
"""

import struct
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from edt_engine.errors import EdtError, InputError
from edt_engine.progress import Progress, silent
from edt_engine.statistical.keys import Arrays, Floats, Integers, Keys
from edt_engine.statistical.lattice import Chain, marginals, viterbi
from edt_engine.statistical.weights import Weights, numbered

_FEATURE = np.dtype([("is_move", "<u4"), ("source", "<u4"), ("label", "<u4"), ("weight", "<f8")])


@dataclass(frozen=True, eq=False)
class Crf:
    weights: Weights
    moves: Floats

    def decode(
        self, features: Keys, lengths: Integers, grammar: Chain | None = None, bias: Floats | None = None
    ) -> tuple[Integers, Floats]:
        """The best labels, and every label's probability at every position.

        `grammar` forbids sequences of labels. `bias`, positions × labels, is added to the scores.
        """
        free = np.zeros(len(self.moves))
        chain = Chain(free, self.moves, free)
        if grammar is not None:
            chain += grammar
        scores = self.weights.scores(features)
        if bias is not None:
            scores += bias
        return viterbi(chain, scores, lengths), marginals(chain, scores, lengths)

    def to_arrays(self) -> Arrays:
        return {**self.weights.to_arrays(), "moves": self.moves}

    @classmethod
    def from_arrays(cls, arrays: Arrays) -> "Crf":
        weights, moves = Weights.from_arrays(arrays), arrays["moves"].astype(np.float64)
        if moves.shape != (weights.label_count,) * 2 or not np.isfinite(moves).all():
            raise ValueError("the transitions do not fit the labels")
        return cls(weights, moves)


def train_crf(
    features: Keys,
    labels: Integers,
    lengths: Integers,
    label_count: int,
    *,
    l2: float = 0.1,
    iterations: int = 100,
    progress: Progress = silent,
) -> Crf:
    """Minimise -log likelihood + l2·|w|² by L-BFGS. `features` is positions × features.

    A feature gets a weight for the labels that it was seen with.
    """
    import pycrfsuite

    check_options(l2, iterations)

    class Trainer(pycrfsuite.Trainer):  # type: ignore[misc]
        def message(self, message: str) -> None:
            if message.startswith("***** Iteration #"):
                progress(int(message.split("#")[1].split()[0]) / iterations, "Fitting weights")

    keys, numbers = numbered(features)
    trainer = Trainer("lbfgs")
    trainer.set_params({"c2": l2, "max_iterations": iterations, "feature.possible_transitions": True})
    names = [str(number) for number in range(len(keys))]
    for end, length in zip(np.cumsum(lengths).tolist(), lengths.tolist(), strict=True):
        items = [[names[n] for n in row if n >= 0] for row in numbers[end - length : end].tolist()]
        trainer.append(items, [str(label) for label in labels[end - length : end].tolist()])
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "model")
        # CRFsuite calls fopen, which on Windows reads the name in the local code page and not as UTF-8.
        trainer.train(str(path).encode("mbcs", "replace") if sys.platform == "win32" else bytes(path))
        if not path.is_file():
            raise EdtError(
                "Training cannot write in {folder}. Set TEMP to a folder with a plain name.", folder=folder
            )
        return _from_crfsuite(path.read_bytes(), keys, label_count)


def check_options(l2: float, iterations: int) -> None:
    if l2 <= 0 or iterations <= 0:
        raise InputError("`l2` and `iterations` must be above 0. Correct the recipe.")


def _from_crfsuite(model: bytes, keys: Keys, label_count: int) -> Crf:
    """Read the file that training has just written. CRFsuite's own dump is slow and rounds the weights."""
    features_at, labels_at, attributes_at = struct.unpack_from("<3I", model, 28)
    (count,) = struct.unpack_from("<I", model, features_at + 8)
    table = np.frombuffer(model, _FEATURE, count, features_at + 12)
    labels, attributes = _names(model, labels_at), _names(model, attributes_at)
    moving, fixed = table[table["is_move"] == 1], table[table["is_move"] == 0]
    moves = np.zeros((label_count, label_count))
    moves[labels[moving["source"]], labels[moving["label"]]] = moving["weight"]
    entries = keys[attributes[fixed["source"]]], labels[fixed["label"]], fixed["weight"]
    return Crf(Weights.from_entries(*entries, label_count), moves)


def _names(model: bytes, start: int) -> Integers:
    """A string table of the file, in the order of its ids. Our names are all numbers."""
    count, offsets_at = struct.unpack_from("<2I", model, start + 16)
    offsets = np.frombuffer(model, "<u4", count, start + offsets_at).astype(np.intp) + start + 8
    return np.array([int(model[at : model.index(0, at)]) for at in offsets.tolist()], np.intp)
