"""Groups documents by topic."""

from collections import Counter
from collections.abc import Iterable, Sequence
from math import log

import numpy as np

SIMILAR = 0.15  # the cosine from which two documents share a topic
LARGEST = 30  # documents in a cluster, so that a chain of look-alikes does not swallow a corpus
_NEIGHBOURS = 5
_TERMS_KEPT = 100
_BLOCK = 500


def cluster(documents: Sequence[Iterable[str]]) -> list[list[int]]:
    """Takes the words of each document, and gives the numbers of those in each cluster.

    The most similar pairs are joined first, by TF-IDF.
    """
    counts = [Counter(words) for words in documents]
    groups = {number: [number] for number in range(len(counts))}
    for _, one, other in sorted(_similar_pairs(counts), reverse=True):
        if groups[one] is not groups[other] and len(groups[one]) + len(groups[other]) <= LARGEST:
            joined = sorted(groups[one] + groups[other])
            groups.update(dict.fromkeys(joined, joined))
    return [group for number, group in groups.items() if group[0] == number]


def _similar_pairs(counts: Sequence[Counter[str]]) -> Iterable[tuple[float, int, int]]:
    from scipy import sparse

    spread = Counter(word for words in counts for word in words)
    columns = {word: column for column, word in enumerate(spread)}
    rows, places, values = [], [], []
    for row, words in enumerate(counts):
        # Smoothed, since in a project of two documents every shared word is in all of them.
        weights = {w: (1 + log(n)) * log(1 + (len(counts) + 10) / spread[w]) for w, n in words.items()}
        kept = sorted(weights, key=weights.__getitem__, reverse=True)[:_TERMS_KEPT]
        length = sum(weights[word] ** 2 for word in kept) ** 0.5
        rows += [row] * len(kept)
        places += [columns[word] for word in kept]
        values += [weights[word] / length for word in kept]
    matrix = sparse.csr_array((values, (rows, places)), shape=(len(counts), len(columns) + 1))
    for first in range(0, len(counts), _BLOCK):
        for row, cosines in enumerate((matrix[first : first + _BLOCK] @ matrix.T).toarray(), first):
            near = np.flatnonzero(cosines >= SIMILAR)
            for other in near[np.argsort(-cosines[near], kind="stable")[: _NEIGHBOURS + 1]]:
                if other != row:
                    yield float(cosines[other]), row, int(other)
