"""Repeats the experiments of CHINERS: repair of words and POS, and names in sports news.

python benchmarks/sports.py [words] [pos] [sports] [time]
"""

import os
import sys
import tempfile
import time
from collections import Counter, defaultdict
from dataclasses import replace
from pathlib import Path

import edt_engine as edt
from edt_engine.document import Document, Token
from edt_engine.grammar import Matcher, grammar_text, parse_grammar
from edt_engine.languages import get_language
from edt_engine.pipeline import evaluate, train
from edt_engine.pipeline.recipe import load_recipe
from edt_engine.pipeline.repairs import count_repairs, repair_table
from edt_engine.plain_yaml import dump_yaml
from edt_engine.scoring import score

CHINESE = get_language("zh")
TYPES = ("PN", "DT", "LN", "TN", "CT", "PI")


def corpus(name: str) -> list[Document]:
    return edt.read(Path(os.environ["EDT_DATA"], "corpora", name))


def recipe(folder: str, stages: list[object]) -> Path:
    path = Path(folder, "variant.yaml")
    path.write_text(dump_yaml({"stages": stages}), encoding="utf-8")
    return path


def segmented(document: Document) -> Document:
    return replace(document, tokens=CHINESE.words(document.text))


def words() -> None:
    training, gold = corpus("zh-pku-words.train.jsonl"), corpus("zh-pku-words.dev.jsonl")
    print(f"rjieba: word F {score(gold, map(segmented, gold)).tokens.f:.1f}")
    started = time.process_time()
    model = train(training, "repair")
    seconds = time.process_time() - started
    print(f"repair: word F {score(gold, map(model.annotate, gold)).tokens.f:.1f}, trained in {seconds:.1f} s")
    print("\n".join(repair_table(count_repairs(model, gold))))


def pos() -> None:
    gold = corpus("zh-gsd-pos.conllu")
    mapped = list(gold)
    for fold in range(3):
        seen: dict[str | None, Counter[str | None]] = defaultdict(Counter)
        for document in (d for index, d in enumerate(gold) if index % 3 != fold):
            tags = {word[:2]: word.pos for word in document.tokens}
            for word in segmented(document).tokens:
                if word[:2] in tags:
                    seen[word.pos][tags[word[:2]]] += 1
        usual = {tag: counts.most_common(1)[0][0] for tag, counts in seen.items()}
        mapped[fold::3] = [
            replace(d, tokens=[Token(*w[:2], usual.get(w.pos, "NOUN")) for w in segmented(d).tokens])
            for d in gold[fold::3]
        ]
    for name, scores in (("rjieba, mapped", score(gold, mapped)), ("repair", evaluate(gold, "repair"))):
        print(f"{name}: word F {scores.tokens.f:.1f}, UPOS F {scores.pos.f:.1f}")


def sports() -> None:
    gold = corpus("zh-sports.jsonl")
    lines = load_recipe("chiners", "zh", has_base=False).lines
    print("| stages | " + " | ".join(TYPES) + " | P | R | F |")
    for name, left_out in (
        ("grammar", ("word-repair", "pos-repair", "match-rules", "memory")),
        ("repair, grammar", ("match-rules", "memory")),
        ("`chiners` without repair", ("word-repair", "pos-repair")),
        ("`chiners`", ()),
    ):
        stages = [{"stage": line.stage, **line.options} for line in lines if line.stage not in left_out]
        with tempfile.TemporaryDirectory() as folder:
            scores = evaluate(gold, recipe(folder, stages))
        figures = [
            *(scores.by_type[type].f for type in TYPES),
            scores.mentions.p,
            scores.mentions.r,
            scores.mentions.f,
        ]
        print(f"| {name} | " + " | ".join(f"{figure:.1f}" for figure in figures) + " |")
    print("mentions:", {type: scores.by_type[type].gold for type in TYPES})


def timing() -> None:
    """One endless sentence. `甲* 乙` over 甲甲甲… is quadratic for a plain longest match."""
    news = "".join(document.text for document in corpus("zh-pku-words.train.jsonl"))
    for name, grammar, text in (
        ("sports", grammar_text("sports"), news),
        ("甲* 乙", "levels: {X: 甲* 乙}", "甲" * 80_000),
    ):
        for size in (10_000, 20_000, 40_000, 80_000):
            tokens = CHINESE.words(text[:size]) if text is news else [Token(i, i + 1) for i in range(size)]
            matcher = Matcher(parse_grammar(grammar))
            started = time.process_time()
            matcher.find(text, [tokens])
            print(f"{name}, {size:,} characters: {(time.process_time() - started) / size * 1e6:.1f} µs each")


if __name__ == "__main__":
    experiments = {"words": words, "pos": pos, "sports": sports, "time": timing}
    for chosen in sys.argv[1:] or experiments:
        experiments[chosen]()
