"""Learn the Arabic clitic model from the open corpora in EDT_DATA, and print its cross-validated accuracy.

The cuts come from UD Arabic PUD. The text of AQMAR's training split only adds to the list of known words.
"""

import gzip
import json
import os
import sys
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np
from scipy.optimize import minimize
from sklearn.feature_extraction import DictVectorizer

from edt_engine.atomic import replacing
from edt_engine.languages.ar import WORD, letters
from edt_engine.languages.ar_clitics import MODEL, CliticModel, Cut, features, possible_cuts
from edt_engine.shipped import resource
from edt_engine.statistical.keys import Floats

CREDIT = (
    "Learned from UD Arabic PUD (Universal Dependencies; CC BY-SA 3.0) and the text of AQMAR "
    "(Mohit, Schneider, Bhowmick, Oflazer and Smith; CC BY-SA 3.0). This model is under CC BY-SA 4.0."
)
FOLDS = 5
L2 = 0.3

Word = tuple[str, ...]  # its tokens in the treebank


def treebank_sentences(path: Path) -> Iterator[list[Word]]:
    """The Arabic words of each sentence."""
    for block in path.read_text(encoding="utf-8").strip().split("\n\n"):
        words: list[Word] = []
        attached = False
        for row in (line.split("\t") for line in block.splitlines() if not line.startswith("#")):
            match = WORD.fullmatch(row[1])
            is_arabic = bool(match and match["arabic"])
            if is_arabic:
                words.append((*(words.pop() if attached else ()), letters(row[1])))
            attached = is_arabic and "SpaceAfter=No" in row[9]
        yield words


def tokens_of(cut: Cut) -> Word:
    return tuple(filter(None, (*cut.prefix, cut.stem, cut.pronoun)))


def learn(words: Iterable[Word], other_words: set[str]) -> CliticModel:
    votes: dict[str, Counter[Cut]] = defaultdict(Counter)
    for word in words:
        # Of ل+ه, the stem is the preposition; so the cut with a pronoun is tried first.
        cuts = sorted(possible_cuts("".join(word)), key=lambda cut: not cut.pronoun)
        if gold := next((cut for cut in cuts if tokens_of(cut) == word), None):
            votes["".join(word)][gold] += 1
    best = {word: counts.most_common(1)[0][0] for word, counts in votes.items()}
    vocabulary = frozenset(other_words | best.keys())
    ambiguous = {word: cut for word, cut in best.items() if len(list(possible_cuts(word))) > 1}
    known = {word: (len(cut.prefix), len(cut.pronoun)) for word, cut in ambiguous.items()}
    return CliticModel(fit(ambiguous, vocabulary), known, vocabulary)


def fit(gold: dict[str, Cut], vocabulary: frozenset[str]) -> dict[str, float]:
    """Maximise the likelihood of each word's cut among its possible ones.

    Each word counts once, however common it is, because the weights serve words never seen.
    """
    rows, owners, right = [], [], []
    for number, (word, answer) in enumerate(gold.items()):
        for cut in possible_cuts(word):
            rows.append(Counter(features(cut, vocabulary)))
            owners.append(number)
            right.append(cut == answer)
    vectoriser = DictVectorizer()
    matrix, owner, target = vectoriser.fit_transform(rows), np.array(owners), np.array(right)

    def loss(weights: Floats) -> tuple[float, Floats]:
        odds = np.exp(matrix @ weights)
        chances = odds / np.bincount(owner, odds)[owner]
        value = -np.log(chances[target]).sum() + L2 * weights @ weights
        return value, matrix.T @ (chances - target) + 2 * L2 * weights

    found = minimize(loss, np.zeros(matrix.shape[1]), jac=True, method="L-BFGS-B").x.round(2).tolist()
    return {name: weight for name, weight in zip(vectoriser.feature_names_, found, strict=True) if weight}


def report(sentences: list[list[Word]], other_words: set[str]) -> None:
    counts: Counter[str] = Counter()
    for fold in range(FOLDS):
        training = [word for n, words in enumerate(sentences) if n % FOLDS != fold for word in words]
        model, seen = learn(training, other_words), {"".join(word) for word in training}
        for word in (word for words in sentences[fold::FOLDS] for word in words):
            cut = model.cut("".join(word))
            is_right, is_new = tokens_of(cut) == word, "".join(word) not in seen
            counts.update(words=1, right=is_right, whole=len(word) == 1)
            counts.update(new=is_new, new_right=is_new and is_right)
            pronoun = len(word) > 1 and any(
                other.pronoun and tokens_of(other) == word for other in possible_cuts("".join(word))
            )
            counts.update(pronouns=pronoun, found=bool(cut.pronoun))
            counts.update(found_right=pronoun and cut.pronoun == word[-1])
    print(f"{counts['words']} words of held-out sentences, {FOLDS} folds")
    for title, part, total in (
        ("cut exactly right", "right", "words"),
        ("right if nothing is cut", "whole", "words"),
        ("right among words not seen in training", "new_right", "new"),
        ("precision of attached pronouns", "found_right", "found"),
        ("recall of attached pronouns", "found_right", "pronouns"),
    ):
        print(f"{100 * counts[part] / counts[total]:5.1f}  {title}")


def main() -> None:
    corpora = Path(os.environ.get("EDT_DATA", ""), "corpora")
    if not corpora.is_dir():
        sys.exit("Set EDT_DATA to the folder that holds corpora/.")
    sentences = list(treebank_sentences(corpora / "ar-pud-clitics.conllu"))
    lines = (corpora / "ar-aqmar.train.jsonl").read_text(encoding="utf-8").splitlines()
    matches = (match for line in lines for match in WORD.finditer(json.loads(line)["text"]))
    other_words = {letters(match[0]) for match in matches if match["arabic"]}
    report(sentences, other_words)
    model = learn((word for words in sentences for word in words), other_words)
    data = {**vars(model), "vocabulary": sorted(model.vocabulary), "credit": CREDIT}
    with replacing(resource(*MODEL)) as file:
        file.write(gzip.compress(json.dumps(data, ensure_ascii=False, sort_keys=True).encode(), mtime=0))


if __name__ == "__main__":
    main()
