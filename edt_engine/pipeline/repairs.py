"""A model's repair rules and their repairs, counted by kind."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from edt_engine.document import Document
from edt_engine.pipeline.model import Model
from edt_engine.stages.words.pos_repair import POS
from edt_engine.stages.words.repair import CONCAT, SLIDE, SPLIT, Repair
from edt_engine.tbl import Rule


class RepairCount(NamedTuple):
    kind: str
    # Rules, by the neighbours whose POS they test.
    both_sides: int
    one_side: int
    no_context: int
    # Cases in the training text.
    fixed: int
    broke: int
    words: int  # that they made or retagged in the given documents


def count_repairs(model: Model | None, documents: Iterable[Document] = ()) -> list[RepairCount]:
    """For concat, split, slide and POS, in the model and its base."""
    rules: dict[str, list[tuple[Rule, int]]] = {kind: [] for kind in (CONCAT, SPLIT, SLIDE, POS)}
    kinds: dict[str | None, str] = {}
    layer = model
    while layer:
        for stage in (stage for _, stage in layer.cascade.parts if isinstance(stage, Repair)):
            for number, rule in enumerate(stage.applier.rules):
                kinds[stage.step(number).rule] = kind = stage.kind_of(rule)
                rules.setdefault(kind, []).append((rule, stage.context_of(rule)))
        layer = layer.base
    words: Counter[str | None] = Counter()
    for document in documents if kinds else ():
        for steps in model.word_steps(document).values() if model else ():
            words.update({kinds.get(step.rule) for step in steps})
    counts = []
    for kind, found in rules.items():
        sides = Counter(context for _, context in found)
        fixed, broke = sum(rule.fixed for rule, _ in found), sum(rule.broke for rule, _ in found)
        counts.append(RepairCount(kind, sides[2], sides[1], sides[0], fixed, broke, words[kind]))
    return counts


def repair_table(counts: Sequence[RepairCount]) -> list[str]:
    head: tuple[str, ...] = (
        "kind",
        "both sides",
        "one side",
        "no context",
        "fixed",
        "broke",
        "words changed",
    )
    if not any(count.words for count in counts):
        head = head[:-1]
    return [
        f"{kind:<7}"
        + "".join(f"{cell:>{len(title) + 3}}" for cell, title in zip(cells, head[1:], strict=False))
        for kind, *cells in (head, *counts)
    ]
