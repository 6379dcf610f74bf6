"""Repeat the comparisons of Mao et al. (2008) and Florian et al. (2004), and print them as Markdown tables.

    EDT_DATA=FOLDER python benchmarks/papers.py [names] [words] [groups] [search]

All four take about 12 minutes on one core.
"""

import argparse
import os
import tempfile
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import edt_engine as edt
from edt_engine.pipeline import with_stream
from edt_engine.pipeline.model import Keep
from edt_engine.plain_yaml import dump_yaml
from edt_engine.stages.mentions.classifier import GROUPS

Documents = list[edt.Document]
Line = Mapping[str, Any] | str  # of a recipe
Rows = Iterator[Sequence[str]]  # of a table, the heading first

NOVELS = 20  # of LitBank's 80, to keep the run short


def split(name: str) -> tuple[Documents, Documents]:
    """Training and test documents. Of a corpus without a dev split, every third document is the test."""
    corpora = Path(os.environ["EDT_DATA"], "corpora")
    if (corpora / f"{name}.dev.jsonl").is_file():
        training = edt.read(corpora / f"{name}.train.jsonl")
        return training[: NOVELS if name == "en-litbank" else None], edt.read(corpora / f"{name}.dev.jsonl")
    documents = edt.read(next(corpora.glob(f"{name}.*")))
    return [document for index, document in enumerate(documents) if index % 3], documents[::3]


def train(documents: Documents, *stages: Line, folds: int = 2) -> edt.Model:
    with tempfile.TemporaryDirectory() as folder:
        recipe = Path(folder, "recipe.yaml")
        recipe.write_text(dump_yaml({"folds": folds, "stages": list(stages)}), encoding="utf-8")
        return edt.train(documents, recipe)


def annotated(model: edt.Model, documents: Documents, keep: Keep = None) -> Documents:
    return [model.annotate(document, keep=keep) for document in documents]


def prf(model: edt.Model, test: Documents, layer: str) -> list[str]:
    found = getattr(edt.score(test, annotated(model, test), only=(layer,)), layer)
    return [f"{value:.1f}" for value in (found.p, found.r, found.f)]


def with_held_out_stream(
    training: Documents, test: Documents, name: str, stage: Line
) -> tuple[Documents, Documents]:
    """What a recipe's `stream` line does, done once for all the variants that read it."""
    output = [
        document
        for fold in (0, 1)
        for document in annotated(train(training[1 - fold :: 2], stage), training[fold::2])
    ]
    tagged = annotated(train(training, stage), test)
    return with_stream(training, name, output), with_stream(test, name, tagged)


def names() -> Rows:
    """Local features against 0/1 and non-local ones: mentions of zh-wiki-names"""
    yield "features", "P", "R", "F"
    training, test = with_held_out_stream(*split("zh-wiki-names"), "first", "crf")
    binary = {"stage": "crf", "binary": True, "streams": False}
    training, test = with_held_out_stream(training, test, "0/1", binary)
    variants = [(False, "none"), (True, "none"), (False, "NF1"), (False, "NF2"), (False, "NF3")]
    for zero_one, non_local in [*variants, (True, "NF3")]:
        stage = {"stage": "crf", "streams": zero_one, "non_local": non_local, "first_pass": "first"}
        title = "local" + " + 0/1" * zero_one + f" + {non_local}" * (non_local != "none")
        yield title, *prf(train(training, stage), test, "mentions")


def words() -> Rows:
    """Words with and without consistency checking and TBL, and POS"""
    yield "corpus", "features", "stages", "P", "R", "F"
    training, test = split("zh-pku-words")
    for base_words, features in ((False, "the paper's"), (True, "with rjieba's words")):
        segmenter = {"stage": "crf-words", "base_words": base_words}
        rules = [] if base_words else ["boundary-rules"]
        cascade = train(training, segmenter, "word-consistency", *rules, folds=3).cascade
        for count, title in enumerate(
            ("CRF", "+ consistency", "+ consistency + TBL")[: len(cascade.parts)], 1
        ):
            model = edt.Model(replace(cascade, parts=cascade.parts[:count]))
            yield "zh-pku-words", features, title, *prf(model, test, "tokens")
    training, test = split("zh-gsd-pos")
    model = edt.train(training, "crf-words")
    for layer, title in (("tokens", "words"), ("pos", "words and POS")):
        yield "zh-gsd-pos", "with rjieba's words", title, *prf(model, test, layer)


def groups() -> Rows:
    """RRM against MaxEnt, with each group of features added in turn: mention F"""
    yield "corpus", "features", "RRM", "MaxEnt"
    for corpus in ("zh-edt", "ar-aqmar", "en-litbank"):
        training, test = split(corpus)
        # Only Chinese has a second corpus to train another tagger on. Its labels are other ones.
        if has_stream := corpus == "zh-edt":
            other = train(split("zh-wiki-names")[0], "rrm")
            training, test = (with_stream(part, "names", annotated(other, part)) for part in (training, test))
        for count, group in enumerate(GROUPS if has_stream else GROUPS[:-1], 1):
            stages = ({"stage": stage, "features": list(GROUPS[:count])} for stage in ("rrm", "maxent"))
            scores = (prf(train(training, stage), test, "mentions")[-1] for stage in stages)
            yield corpus, "+ " * (count > 1) + group, *scores


def search() -> Rows:
    """Greedy against beam search: CoNLL on gold mentions"""
    yield "corpus", "veto", "greedy", "beam of 8"
    for corpus in ("zh-edt", "en-litbank"):
        training, test = split(corpus)
        model = train(training, "bell-tree")
        linker = model.cascade.parts[0].stage
        for veto in (0.0, 0.01):
            scores = []
            for beam in (1, 8):
                linker.options = {**linker.options, "veto": veto, "beam": beam}
                scores.append(edt.score(test, annotated(model, test, "mentions"), only=("conll",)).conll)
            yield corpus, f"below {veto}" if veto else "none", *(f"{score:.1f}" for score in scores)


def main() -> None:
    tables: dict[str, Callable[[], Rows]] = {
        table.__name__: table for table in (names, words, groups, search)
    }
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("tables", nargs="*", metavar="TABLE", help=", ".join(tables))
    chosen = parser.parse_args().tables or list(tables)
    if not tables.keys() >= set(chosen):
        parser.error(f"the tables are: {', '.join(tables)}")
    if not Path(os.environ.get("EDT_DATA", ""), "corpora").is_dir():
        parser.error("set EDT_DATA to the folder that holds corpora/")
    for name in chosen:
        started = time.process_time()
        print(f"### {tables[name].__doc__}\n")
        for number, row in enumerate(tables[name]()):
            print(f"| {' | '.join(row)} |", flush=True)
            if number == 0:
                print("|" + "---|" * len(row))
        print(f"\n{time.process_time() - started:.0f} s of CPU time\n", flush=True)


if __name__ == "__main__":
    main()
