"""A small network over the encoder's vectors: a projection, two convolutions, and scores for each unit.

It is written in numpy, so retraining from cached vectors does not wait for torch to load.
"""

from collections.abc import Callable, Mapping

import numpy as np
from numpy.typing import NDArray

Singles = NDArray[np.float32]
Weights = Mapping[str, Singles]

_CONVOLUTIONS = ("near", "far")
_NOISE = 1 << 22  # random numbers that dropout draws on


class Head:
    def __init__(self, weights: Weights) -> None:
        self.weights = weights

    @classmethod
    def untrained(cls, sample: Singles, hidden: int, outputs: int) -> "Head":
        """Its scores are all zero. `sample` has typical vectors, by which the inputs are standardised."""
        random, spread = np.random.default_rng(0), sample.std(axis=0)
        weights = {
            "mean": sample.mean(axis=0),
            "gain": 1 / np.maximum(spread, 0.5 * np.median(spread) + 1e-6),
            "input": random.normal(0, len(spread) ** -0.5, (len(spread), hidden)),
            "input_bias": np.zeros((2, hidden)),  # in a sentence, and inside a mention
            **{name: random.normal(0, (3 * hidden) ** -0.5, (3 * hidden, hidden)) for name in _CONVOLUTIONS},
            **{f"{name}_bias": np.zeros(hidden) for name in _CONVOLUTIONS},
            "output": np.zeros((hidden, outputs)),
        }
        return cls({name: array.astype(np.float32) for name, array in weights.items()})

    def to_arrays(self) -> dict[str, NDArray[np.generic]]:
        return {name: array.astype(np.float16) for name, array in self.weights.items()}

    @classmethod
    def from_arrays(cls, arrays: Mapping[str, NDArray[np.generic]]) -> "Head":
        head = cls({name: array.astype(np.float32) for name, array in arrays.items()})
        trial = np.zeros((1, head.inputs), np.float32)
        if not np.isfinite(head.forward(trial, np.ones(1, np.intp), np.zeros(1, bool))[0]).all():
            raise ValueError("the weights are not numbers")
        return head

    @property
    def inputs(self) -> int:
        return len(self.weights["mean"])

    @property
    def outputs(self) -> int:
        return int(self.weights["output"].shape[1])

    def forward(
        self,
        vectors: Singles,
        lengths: NDArray[np.intp],
        inner: NDArray[np.bool_],
        dropout: Callable[[Singles], Singles | float] = lambda values: 1.0,
    ) -> tuple[Singles, Callable[[Singles], Weights]]:
        """The scores of sequences laid end to end, and a function from their gradient to the weights'."""
        weights = self.weights
        joined = (np.diff(np.repeat(np.arange(len(lengths)), lengths)) == 0)[:, None]
        depth = np.repeat(inner, lengths).astype(np.intp)
        inputs = vectors - weights["mean"]
        inputs *= weights["gain"]
        inputs *= dropout(inputs)
        state = inputs @ weights["input"] + weights["input_bias"][depth]
        kept = dropout(state)
        state *= kept
        layers = []
        for name in _CONVOLUTIONS:
            window = np.hstack([np.zeros_like(state), state, np.zeros_like(state)])
            before, _, after = np.split(window, 3, axis=1)
            before[1:], after[:-1] = state[:-1] * joined, state[1:] * joined
            sums = window @ weights[name] + weights[f"{name}_bias"]
            gate = (sums > 0).astype(np.float32) * dropout(sums)
            state = state + sums * gate
            layers.append((name, window, gate))

        def backward(by_score: Singles) -> Weights:
            gradients = {"output": state.T @ by_score}
            by_state = by_score @ weights["output"].T
            for name, window, gate in reversed(layers):
                by_sum = by_state * gate
                gradients[name], gradients[f"{name}_bias"] = window.T @ by_sum, by_sum.sum(axis=0)
                before, own, after = np.split(by_sum @ weights[name].T, 3, axis=1)
                by_state += own
                by_state[:-1] += before[1:] * joined
                by_state[1:] += after[:-1] * joined
            by_state *= kept
            gradients["input"] = inputs.T @ by_state
            gradients["input_bias"] = np.stack([by_state[depth == level].sum(axis=0) for level in (0, 1)])
            return gradients

        return state @ weights["output"], backward


class Trainer:
    """Adam, with dropout. It changes the head's weights in place."""

    def __init__(self, head: Head, dropout: float) -> None:
        self._weights = head.weights
        self._means = {name: np.zeros_like(array) for name, array in head.weights.items()}
        self._squares = {name: np.zeros_like(array) for name, array in head.weights.items()}
        self._steps = 0
        self._random = np.random.default_rng(0)
        kept = self._random.random(_NOISE, np.float32) >= dropout
        self._noise: Singles = kept.astype(np.float32) / np.float32(1 - dropout)

    def dropout(self, values: Singles) -> Singles:
        """A random stretch of one pool is far cheaper than new draws."""
        if 2 * values.size > len(self._noise):
            self._noise = np.resize(self._noise, 2 * values.size)
        start = self._random.integers(len(self._noise) - values.size)
        mask: Singles = self._noise[start : start + values.size].reshape(values.shape)
        return mask

    def step(self, gradients: Weights, rate: float) -> None:
        self._steps += 1
        rate *= (1 - 0.98**self._steps) ** 0.5 / (1 - 0.9**self._steps)
        for name, gradient in gradients.items():
            weights, mean, square = self._weights[name], self._means[name], self._squares[name]
            mean += 0.1 * (gradient - mean)
            square += 0.02 * (gradient**2 - square)
            weights -= rate * mean / (np.sqrt(square) + 1e-6)
