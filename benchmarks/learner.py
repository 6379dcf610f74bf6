"""The TBL learner against NLTK's BrillTaggerTrainer, and the time of retraining.

    EDT_DATA=FOLDER python benchmarks/learner.py [--large]

Both learners get the same words, POS tags and answers, the templates MT1-MT16 and a threshold of 2.
Times are CPU seconds; ours beside NLTK's are the median of three runs.
--large adds 1,000,000 characters, without NLTK.
"""

import argparse
import os
import statistics
import time
from collections.abc import Callable, Iterator
from pathlib import Path

from nltk.tag import BrillTaggerTrainer, DefaultTagger
from nltk.tbl import Feature, Template

import edt_engine as edt
from edt_engine import tbl
from edt_engine.document import as_gold
from edt_engine.languages import get_language
from edt_engine.pipeline.drafting import start_draft
from edt_engine.pipeline.unwrapping import Unwrapped
from edt_engine.plain_yaml import read_yaml
from edt_engine.shipped import resource
from edt_engine.stages.labels import NO_MENTION, tag_of
from edt_engine.stages.mentions.rules import MentionRules, Words

THRESHOLD = 2


def first_characters(documents: list[edt.Document], size: int) -> Iterator[edt.Document]:
    for document in documents:
        if size > 0:
            yield document
        size -= len(document.text)


def cpu_seconds(job: Callable[[], object], runs: int = 3) -> float:
    times = []
    for _ in range(runs):
        start = time.process_time()
        job()
        times.append(time.process_time() - start)
    return statistics.median(times)


def tagging_task(documents: list[edt.Document]) -> tuple[tbl.Table, list[str]]:
    chinese = get_language("zh")
    tables, answers = [], []
    for document in documents:
        words = Words(start_draft(Unwrapped(document, chinese), chinese))
        tags = {mention.span: tag_of(mention.type, mention.level) for mention in document.mentions or ()}
        tables.append(words.table)
        answers += [tags.get(word[:2], NO_MENTION) for word in words.words]
    return tbl.Table.joined(tables), answers


def nltk_learner(table: tbl.Table, answers: list[str], templates: list[tbl.Template]) -> Callable[[], int]:
    """NLTK has no way to say that a word is too short for a suffix, so such a word is its own suffix."""
    names = sorted({f.column for template in templates for f in template.features} - {tbl.TAG})
    columns = [
        [value or word for value, word in zip(table.column(name), table.column("word"), strict=True)]
        for name in names
    ]
    tokens = iter(zip(zip(*columns, strict=True), answers, strict=True))
    sentences = [[next(tokens) for _ in range(size)] for size in table.group_sizes]

    def feature(name: str, read: Callable[[list[tuple[tuple[str, ...], str]], int], str]) -> type:
        return type(name, (Feature,), {"extract_property": staticmethod(read)})

    classes = {name: feature(name, lambda words, i, n=n: words[i][0][n]) for n, name in enumerate(names)}
    classes[tbl.TAG] = feature(tbl.TAG, lambda words, i: words[i][1])
    theirs = [Template(*(classes[f.column]([f.offset]) for f in template.features)) for template in templates]
    trainer = BrillTaggerTrainer(DefaultTagger(NO_MENTION), theirs)
    return lambda: len(trainer.train(sentences, max_rules=100_000, min_score=THRESHOLD).rules())


def against_nltk(documents: list[edt.Document]) -> None:
    table, answers = tagging_task(documents)
    templates = tbl.parse_templates(read_yaml(resource("templates", "mentions.yaml")), MentionRules.columns)
    assert all(template.threshold == THRESHOLD for template in templates)
    truth = tbl.Truth([frozenset([answer]) for answer in answers])

    def ours() -> int:
        return len(list(tbl.learn(table, [NO_MENTION] * table.size, truth, templates)))

    theirs, their_rules = nltk_learner(table, answers, templates), []
    slow = cpu_seconds(lambda: their_rules.append(theirs()), runs=1)
    print(f"{sum(len(d.text) for d in documents):,} characters, {table.size:,} words")
    print(f"NLTK                    {slow:6.2f} s  {their_rules[0]} rules")
    fast = cpu_seconds(ours)
    print(f"learner                 {fast:6.2f} s  {ours()} rules  {slow / fast:.0f} times as fast")
    whole = cpu_seconds(lambda: edt.train(documents, "tbl-tag").to_bytes())
    print(f"train and save tbl-tag  {whole:6.2f} s  {slow / whole:.0f} times as fast")


def retraining(documents: list[edt.Document]) -> None:
    size = sum(len(document.text) for document in documents)
    for recipe in ("tbl-tag", "tbl-segtag", "tbl"):
        seconds = cpu_seconds(lambda recipe=recipe: edt.train(documents, recipe), runs=1)
        print(f"{recipe:<11} {size:>9,} characters {seconds:6.2f} s", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--large", action="store_true")
    options = parser.parse_args()
    corpora = Path(os.environ["EDT_DATA"], "corpora")
    names = ("zh-edt", "zh-written-news", "zh-edt-wiki-sentences")
    documents = list(first_characters(edt.read([corpora / f"{name}.jsonl" for name in names]), 100_000))
    against_nltk(documents)
    retraining(documents)
    if options.large:
        literature = as_gold(edt.read(corpora / "zh-literature" / "train"))
        retraining(list(first_characters(literature, 1_000_000)))


if __name__ == "__main__":
    main()
