"""How the time and memory of scoring grow with the input. Run: python benchmarks/scoring.py

The documents are made up. Their system output misses and mistypes mentions, and puts others in wrong chains,
which ties most chains of a document into one assignment problem.
"""

import gc
import random
import sys
import time
import tracemalloc
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from edt_engine import Document, Mention, Token
from edt_engine.scoring import agreement, score

MOST_GROWTH = 12  # at ten times the input
ROUNDS = 3

Corpora = tuple[list[Document], list[Document]]


def made_up(documents: int, mentions: int) -> Corpora:
    chance = random.Random(0)
    gold, system = [], []
    for number in range(documents):
        text = "".join(chance.choice("周岚北京她在") for _ in range(4 * mentions))
        tokens = [Token(start, start + 2, "n") for start in range(0, len(text), 2)]
        wanted, given = [], []
        for index in range(mentions):
            # One entity runs through the whole text; the others come and go.
            entity = "hero" if chance.random() < 0.1 else str(index // 4 + chance.randrange(8))
            level = chance.choice(["NAM", "NOM", "PRO"])
            wanted.append(Mention(4 * index, 4 * index + 2, "PER", level, entity))
            errors = [{"type": "ORG"}, {"end": 4 * index + 3}, {"entity": chance.choice(wanted[-20:]).entity}]
            if chance.random() < 0.9:
                given.append(replace(wanted[-1], **chance.choice([*errors, {}, {}])))
        gold.append(Document(str(number), text, tokens=tokens, mentions=wanted))
        system.append(replace(gold[-1], mentions=given))
    return gold, system


def fresh(corpora: Corpora) -> Corpora:
    """Copies that have not yet cached their entities."""
    gold, system = ([replace(document) for document in side] for side in corpora)
    return gold, system


def seconds(job: Callable[..., object], corpora: Corpora) -> float:
    copies = fresh(corpora)
    gc.collect()
    start = time.process_time()
    job(*copies)
    return time.process_time() - start


def megabytes(job: Callable[..., object], corpora: Corpora) -> float:
    copies = fresh(corpora)
    tracemalloc.start()
    job(*copies)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 2**20


def main() -> int:
    jobs = {
        "all scores": score,
        "mentions, CoNLL, work left": partial(score, only=["mentions", "conll", "work_left"]),
        "agreement": lambda one, other: agreement({"one": one, "other": other}),
    }
    inputs = {
        "25 and 250 documents of 200 mentions": (made_up(25, 200), made_up(250, 200)),
        "one document of 5,000 and 50,000 mentions": (made_up(1, 5_000), made_up(1, 50_000)),
    }
    worst = 0.0
    for title, sizes in inputs.items():
        print(title)
        for name, job in jobs.items():
            # Ten small runs last as long as a large one, so other load on the machine touches both alike.
            small = large = 0.0
            for _ in range(ROUNDS):
                small += sum(seconds(job, sizes[0]) for _ in range(10)) / 10 / ROUNDS
                large += seconds(job, sizes[1]) / ROUNDS
            less, more = (megabytes(job, corpora) for corpora in sizes)
            worst = max(worst, large / small, more / less)
            print(
                f"  {name:28}{small:6.2f} s {large:6.2f} s  x{large / small:4.1f}"
                f"{less:8.1f} MB {more:6.1f} MB  x{more / less:4.1f}"
            )
    return int(worst > MOST_GROWTH)


if __name__ == "__main__":
    sys.exit(main())
