"""Scores the default recipe on held-out text, and checks its confidences.

    EDT_DATA=FOLDER python benchmarks/accuracy.py [ROW ...]

A public corpus is trained on its .train from nothing and scored on its .dev. zh-edt is cross-validated:
document i is in fold i mod 3. The rows `en-starter` and `ar-starter` score the shipped models.
"""

import argparse
import re
import sys
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial
from itertools import accumulate
from pathlib import Path

import numpy as np

import edt_engine as edt
from edt_engine.document import as_gold
from edt_engine.pipeline import evaluate

sys.path.insert(0, str(Path(__file__).parents[1] / "scripts"))
from build_starters import CORPORA, as_arabic_starter_marks, corpus

Documents = Sequence[edt.Document]

BANDS = (0.5, 0.7, 0.9)
FOLDS = 3


def report(title: str, gold: Documents, output: Documents, **only: Sequence[str]) -> None:
    scores = edt.score(gold, output, only=("mentions", "conll", "work_left"), **only)
    found = scores.mentions
    chains = "" if scores.conll is None else f"  CoNLL {scores.conll:.1f}"
    mentions = f"P {found.p:.1f}  R {found.r:.1f}  F {found.f:.1f}"
    print(f"{title:<36} {mentions}{chains}  work left {scores.work_left:.1f}", flush=True)


def calibration(what: str, cases: Iterable[tuple[float, bool]]) -> None:
    """Mean confidence against the share that is right, in bands, and their mean gap."""
    confidence, right = np.array(list(cases)).T
    band = np.digitize(confidence, BANDS)
    rows = [
        (confidence[band == b].mean(), right[band == b].mean(), np.mean(band == b)) for b in np.unique(band)
    ]
    shown = ", ".join(f"{100 * said:.0f}/{100 * true:.0f}" for said, true, _ in rows)
    gap = sum(abs(said - true) * share for said, true, share in rows)
    print(f"  {what}, said/right: {shown}; mean gap {100 * gap:.1f}", flush=True)


def mention_cases(gold: Documents, output: Documents) -> Iterable[tuple[float, bool]]:
    for wanted, found in zip(gold, output, strict=True):
        right = {(m.span, m.type, m.level) for m in wanted.mentions}
        yield from (
            (m.confidence, (m.span, m.type, m.level) in right)
            for m in found.mentions
            if m.confidence is not None
        )


def link_cases(model: edt.Model, gold: Documents) -> Iterable[tuple[float, bool]]:
    for document in gold:
        entity = {mention.key: mention.entity for mention in document.mentions}
        bare = replace(document, mentions=[replace(mention, entity=None) for mention in document.mentions])
        for left, right, score, step in model.links(bare):
            if score >= 0.5:
                yield step.confidence, entity[left] == entity[right]


def rewritten(document: edt.Document, pieces: Sequence[str]) -> edt.Document:
    """The document with each character replaced by its piece, which may be empty or end in white space."""
    places = list(accumulate(map(len, pieces), initial=0))
    mentions = [replace(m, start=places[m.start], end=places[m.end - 1] + 1) for m in document.mentions]
    return edt.Document(document.id, "".join(pieces), document.language, mentions=mentions)


def traditional(document: edt.Document) -> edt.Document:
    import opencc

    return rewritten(document, opencc.OpenCC("s2tw").convert(document.text))


def wrapped(document: edt.Document) -> edt.Document:
    """In lines of 30 characters, with an empty line after each paragraph."""
    pieces, column = [], 0
    for character, following in zip(document.text, f"{document.text[1:]}\n", strict=True):
        column = 0 if character == "\n" else column + 1
        breaks = character == "\n" or (column % 30 == 0 and following != "\n")
        pieces.append(character + "\n" * breaks)
    return rewritten(document, pieces)


def untokenised(document: edt.Document) -> edt.Document:
    """As running text, without the spaces that tokenising put around punctuation."""
    spaces = r" (?=[,.;:!?)”]|n['’]t\b|['’](?:s|d|m|ll|re|ve)\b)|(?<=[(“]) "
    dropped = {match.start() for match in re.finditer(spaces, document.text)}
    text = document.text.replace("\n", " ")
    return rewritten(document, ["" if place in dropped else c for place, c in enumerate(text)])


def chinese_ace() -> None:
    documents = corpus("zh-edt")
    extra = [document for name in CORPORA["zh"][1:] for document in as_gold(corpus(name))]
    models = [
        edt.train([*(d for i, d in enumerate(as_gold(documents)) if i % FOLDS != fold), *extra])
        for fold in range(FOLDS)
    ]

    def annotated(gold: Documents, keep: str | None = None) -> Documents:
        return [models[i % FOLDS].annotate(document, keep=keep) for i, document in enumerate(gold)]

    output = annotated(documents)
    report("zh-edt, with the other three", documents, output)
    calibration("mentions", mention_cases(documents, output))
    report("  on gold mentions", documents, annotated(documents, "mentions"))
    calibration(
        "links", (c for f, model in enumerate(models) for c in link_cases(model, documents[f::FOLDS]))
    )
    for title, rewrite in (("  in traditional script", traditional), ("  hard-wrapped", wrapped)):
        gold = [rewrite(document) for document in documents]
        report(title, gold, annotated(gold))


def chinese_chains() -> None:
    scores = evaluate(corpus("zh-edt"), keep="mentions")
    print(
        f"{'zh-edt alone, on gold mentions':<36} CoNLL {scores.conll:.1f}  work left {scores.work_left:.1f}"
    )


def held_out(title: str, model: edt.Model, gold: Documents, **only: Sequence[str]) -> None:
    if any(model.has_seen(document.text) for document in gold if len(document.text) > 200):
        sys.exit(f"{title}: the model was trained on this text")
    output = [model.annotate(document) for document in gold]
    report(title, gold, output, **only)
    calibration("mentions", mention_cases(gold, output))
    if gold[0].has_chains:
        report("  on gold mentions", gold, [model.annotate(document, keep="mentions") for document in gold])
        calibration("links", link_cases(model, gold))
        raw = [untokenised(document) for document in gold]
        report("  untokenised", raw, [model.annotate(document) for document in raw])


def public(name: str) -> None:
    held_out(name, edt.train(corpus(f"{name}.train")), corpus(f"{name}.dev"))


def english_starter() -> None:
    held_out("en starter, en-litbank", edt.load_model(language="en"), corpus("en-litbank.dev"))


def arabic_starter() -> None:
    gold = [as_arabic_starter_marks(document) for document in corpus("ar-aqmar.dev")]
    held_out("ar starter, names of ar-aqmar", edt.load_model(language="ar"), gold, levels=("NAM",))


ROWS: dict[str, Callable[[], None]] = {
    "zh-edt": chinese_ace,
    "zh-edt-alone": chinese_chains,
    **{
        name: partial(public, name)
        for name in ("zh-weibo", "zh-wiki-names", "zh-resume", "ar-aqmar", "en-litbank")
    },
    "en-starter": english_starter,
    "ar-starter": arabic_starter,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("rows", nargs="*", metavar="ROW", help=", ".join(ROWS))
    rows = parser.parse_args().rows
    if unknown := set(rows) - ROWS.keys():
        parser.error(f"there is no row {min(unknown)}")
    for row in rows or ROWS:
        ROWS[row]()


if __name__ == "__main__":
    main()
