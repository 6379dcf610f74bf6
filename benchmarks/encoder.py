"""Scores of the recipe `encoder`, or for comparison `default`, and the processor time that they take.

    EDT_DATA=FOLDER python benchmarks/encoder.py [PART]... [--recipe NAME]

The first run of a part also fills the cache, which takes minutes, and its times include that.
"""

import argparse
import os
import runpy
import tempfile
import time
from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial
from pathlib import Path
from unittest.mock import patch

import edt_engine as edt
from edt_engine.document import as_gold
from edt_engine.encoder.download import download
from edt_engine.pipeline.encoder_starter import encoder_starter
from edt_engine.scoring import Scores

OTHER_CORPORA = ("zh-edt-wiki-sentences", "zh-edt-traditional-sentences", "zh-written-news")
TAUGHT = 600  # sentences


@cache
def corpus(*names: str) -> list[edt.Document]:
    return edt.read([Path(os.environ["EDT_DATA"], "corpora", f"{name}.jsonl") for name in names])


def starter(documents: list[edt.Document], recipe: str) -> edt.Model:
    """As those that ship, it has no rules or remembered strings."""
    cascade = edt.train(documents, recipe).cascade
    parts = tuple(part for part in cascade.parts if part.line.stage not in ("mention-rules", "memory"))
    return edt.Model(replace(cascade, parts=parts))


@cache
def starter_without_zh_edt(recipe: str) -> edt.Model:
    return starter(corpus(*OTHER_CORPORA), recipe)


def scores_of(model: edt.Model, documents: list[edt.Document]) -> Scores:
    return edt.score(documents, [model.annotate(document) for document in documents])


def show(title: str, measure: Callable[[], Scores]) -> None:
    start = time.process_time()
    scores = measure()
    figures = {"mention F": scores.mentions.f, "CoNLL": scores.conll, "work left": scores.work_left}
    shown = "  ".join(f"{name} {value:.1f}" for name, value in figures.items() if value is not None)
    print(f"{title:52} {shown}  ({time.process_time() - start:.0f} s)", flush=True)


def folds(recipe: str) -> None:
    show(
        f"zh-edt by 3 folds, {recipe}",
        lambda: edt.evaluate(corpus("zh-edt"), recipe, also=corpus(*OTHER_CORPORA)),
    )


def dev(name: str, recipe: str) -> None:
    show(
        f"{name}.dev, {recipe}",
        lambda: scores_of(edt.train(corpus(f"{name}.train"), recipe), corpus(f"{name}.dev")),
    )


def starters(recipe: str) -> None:
    """The Arabic one is scored on names alone, marked as it marks them."""
    scripts = runpy.run_path(str(Path(__file__).parents[1] / "scripts" / "build_starters.py"))
    arabic = list(map(scripts["as_arabic_starter_marks"], corpus("ar-aqmar.dev")))

    def measure(code: str, gold: list[edt.Document]) -> Scores:
        model = encoder_starter(code) if recipe == "encoder" else edt.load_model(language=code)
        outputs = [model.annotate(document) for document in gold]
        if code == "ar":
            outputs = [
                replace(d, mentions=[m for m in d.mentions or () if m.level != "PRO"]) for d in outputs
            ]
        return edt.score(gold, outputs)

    show(f"the English starter on en-litbank.dev, {recipe}", partial(measure, "en", corpus("en-litbank.dev")))
    show(f"the Arabic starter on ar-aqmar.dev, {recipe}", partial(measure, "ar", arabic))


def corrections(recipe: str) -> None:
    """Every third document of zh-edt is scored, after a starter has learned from some of the others."""
    base, scored = starter_without_zh_edt(recipe), corpus("zh-edt")[::3]
    others = [document for document in corpus("zh-edt") if document not in scored]

    def measure(count: int) -> Scores:
        return scores_of(edt.train(others[:count], recipe, base=base), scored)

    for count in (0, 4, 16):
        show(f"after {count} documents, {recipe}", partial(measure, count))


def teacher(recipe: str) -> None:
    """The recipe labels open sentences that have no such labels, and `default` learns from those too."""
    scored, labelled = corpus("zh-edt"), as_gold(corpus(*OTHER_CORPORA))
    known = "".join("".join(document.text.split()) for document in (*scored, *labelled))
    lines = [line for document in corpus("zh-wiki-names.train") for line in document.text.splitlines()]
    fresh = [line for line in lines if "".join(line.split()) not in known][:TAUGHT]
    taught = []
    for start in range(0, len(fresh), 20):
        text = "\n".join(fresh[start : start + 20])
        found = starter_without_zh_edt(recipe).annotate(text).mentions or ()
        mentions = [edt.Mention(m.start, m.end, m.type, m.level) for m in found]
        taught.append(edt.Document(f"open-{start}", text, "zh", mentions=mentions))
    show("default on zh-edt", lambda: scores_of(starter_without_zh_edt("default"), scored))
    title = f"the same, with {sum(len(document.text) for document in taught):,} taught characters"
    show(title, lambda: scores_of(starter([*labelled, *as_gold(taught)], "default"), scored))


def speed(recipe: str) -> None:
    model = encoder_starter("zh") if recipe == "encoder" else edt.load_model()
    with tempfile.TemporaryDirectory() as folder, patch.dict(os.environ, EDT_CACHE=folder):
        model.annotate("先载入模型。")
        for title in ("new text", "the same text again"):
            start = time.process_time()
            size = sum(len(model.annotate(document.text).text) for document in corpus("zh-edt")[:2])
            print(f"{title:52} {size / (time.process_time() - start):,.0f} characters a second")
        stored = sum(path.stat().st_size for path in Path(folder).rglob("*.vectors"))
        print(f"{'the cache':52} {stored / size:,.0f} bytes a character")


PARTS: dict[str, Callable[[str], None]] = {
    "folds": folds,
    "weibo": partial(dev, "zh-weibo"),
    "starters": starters,
    "corrections": corrections,
    "teacher": teacher,
    "speed": speed,
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("parts", nargs="*", metavar="PART", help=", ".join(PARTS))
    parser.add_argument("--recipe", choices=("encoder", "default"), default="encoder")
    arguments = parser.parse_args()
    if not set(arguments.parts) <= PARTS.keys() or "EDT_DATA" not in os.environ:
        parser.error(f"set EDT_DATA, and choose among {', '.join(PARTS)}")
    download()
    for name in arguments.parts or PARTS:
        PARTS[name](arguments.recipe)
