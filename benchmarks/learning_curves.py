"""How fast does the work left fall as an annotator corrects?

    EDT_DATA=FOLDER python benchmarks/learning_curves.py [NAME...] [--base MODEL] [--plot FOLDER]

Each curve is `edt simulate`, beside no learning and beside lookup, which marks every string that was marked
in an earlier document. The starter for zh-edt is built without it, unless --base gives one. `domains` takes
each genre of zh-edt as a new domain, and `topics` the Wikipedia sentences on one topic.
With --plot, each curve is also drawn to learning-NAME.svg.
"""

import argparse
import os
import re
import runpy
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cache
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

import edt_engine as edt
from edt_engine.project.simulation import Turn, simulate, turn_of, work_left_in

CORPORA = Path(os.environ.get("EDT_DATA", "."), "corpora")
DOMAIN = 11_000  # corrected characters in a new domain
# By words that they hold. The sentences of a topic are as near to a narrow domain as the corpora come.
TOPICS = {"places": "站|铁路|公路|位于|线|机场|隧道|桥|县|镇|村", "wars": "军|战|皇帝|王朝|国王|朝|帝"}


class Curve(NamedTuple):
    file: str
    characters: int
    stretch: tuple[int, int]  # on which the work left is reported
    step: int  # characters for each point
    every: int = 2_000  # characters between retrainings
    on_starter: bool = False


CURVES = {
    "zh-resume": Curve("zh-resume.train.jsonl", 30_000, (10_000, 30_000), 2_000),
    "zh-weibo": Curve("zh-weibo.train.jsonl", 40_000, (20_000, 40_000), 2_000),
    "zh-edt": Curve("zh-edt.jsonl", 52_000, (25_338, 52_000), 4_000, 1, on_starter=True),
}
NAMES = (*CURVES, "domains", "topics")
STYLES = {"EDT Workbench": ("#0b62c4", ""), "lookup": ("#c25400", "7 4"), "no learning": ("#666666", "2 4")}


def first(documents: Sequence[edt.Document], characters: int) -> list[edt.Document]:
    """Those that begin within so many characters."""
    taken = []
    for document in documents:
        if characters > 0:
            taken.append(document)
        characters -= len(document.text)
    return taken


def turns_of(
    documents: Sequence[edt.Document], annotate: Callable[[edt.Document], edt.Document]
) -> list[Turn]:
    turns, corrected = [], 0
    for document in documents:
        turns.append(turn_of(document, annotate(document), corrected))
        corrected += len(document.text)
    return turns


class Lookup:
    """The longest known string first, with its commonest label. Equal strings make a chain."""

    def __init__(self) -> None:
        self.labels: dict[str, Counter[tuple[str | None, str | None]]] = defaultdict(Counter)

    def annotate_then_learn(self, gold: edt.Document) -> edt.Document:
        output = replace(gold, mentions=list(self._found(gold.text)))
        for mention in gold.mentions or ():
            self.labels[gold.text_of(mention)][mention.type, mention.level] += 1
        return output

    def _found(self, text: str) -> Iterator[edt.Mention]:
        start, longest = 0, max(map(len, self.labels), default=0)
        while start < len(text):
            ends = range(min(start + longest, len(text)), start, -1)
            end = next((end for end in ends if text[start:end] in self.labels), None)
            if end:
                [(label, _)] = self.labels[text[start:end]].most_common(1)
                yield edt.Mention(start, end, *label, entity=text[start:end])
            start = end or start + 1


def points(turns: Sequence[Turn], step: int) -> dict[int, float]:
    """By the characters that were corrected before each stretch."""
    stretches = groupby(turns, key=lambda turn: turn.corrected_before // step * step)
    return {start: left for start, group in stretches if (left := work_left_in(list(group))) is not None}


def plot(title: str, lines: dict[str, dict[int, float]], curve: Curve) -> str:
    top = max(100, 20 * int(max(max(line.values()) for line in lines.values()) // 20 + 1))

    def x(characters: float) -> str:
        return f"{55 + 570 * characters / curve.characters:.0f}"

    def y(work_left: float) -> str:
        return f"{270 - 225 * work_left / top:.0f}"

    parts = [
        '<svg xmlns="http://www.w3.org/2000/svg" width="660" height="315" font-family="sans-serif" '
        'font-size="12"><rect width="660" height="315" fill="white"/>',
        f'<text x="15" y="22" font-weight="bold">Work left on {title}</text>',
        '<text x="340" y="307" text-anchor="middle">characters corrected</text>',
    ]
    for value in range(0, top + 1, 20):
        parts.append(f'<path d="M55 {y(value)}H625" stroke="#e2e2e2"/>')
        parts.append(f'<text x="47" y="{y(value)}" dy="4" text-anchor="end">{value}</text>')
    for value in range(0, curve.characters + 1, 10_000):
        parts.append(f'<text x="{x(value)}" y="288" text-anchor="middle">{value:,}</text>')
    for number, (name, line) in enumerate(lines.items()):
        style = 'fill="none" stroke-width="2" stroke="{}" stroke-dasharray="{}"'.format(*STYLES[name])
        path = " ".join(f"{x(start + curve.step / 2)},{y(left)}" for start, left in line.items())
        at = (300, 440, 530)[number]
        parts.append(f'<polyline points="{path}" {style}/><path d="M{at} 18h24" {style}/>')
        parts.append(f'<text x="{at + 30}" y="22">{name}</text>')
    return "\n".join([*parts, "</svg>\n"])


def measure(name: str, curve: Curve, base: edt.Model | None, recipe: str, folder: Path | None) -> None:
    documents = first(edt.read(CORPORA / curve.file), curve.characters)
    systems = {
        "EDT Workbench": list(simulate(documents, recipe, base=base, every=curve.every)),
        "lookup": turns_of(documents, Lookup().annotate_then_learn),
        "no learning": turns_of(documents, base.annotate if base else lambda d: replace(d, mentions=[])),
    }
    lines = {system: points(turns, curve.step) for system, turns in systems.items()}
    start, end = curve.stretch
    print(f"{name}: work left from {start:,} to {end:,} characters, then for each {curve.step:,}")
    for system, turns in systems.items():
        left = work_left_in([turn for turn in turns if start <= turn.corrected_before < end])
        print(f"  {system:<14}{left:6.1f} |", *(f"{point:3.0f}" for point in lines[system].values()))
    above = [at for at, left in lines["EDT Workbench"].items() if at >= 2000 and left > lines["lookup"][at]]
    print(f"  above lookup after 2,000 characters: {above or 'never'}", flush=True)
    if folder:
        title = f"{name}, from {'a starter built without it' if base else 'nothing'}"
        (folder / f"learning-{name}.svg").write_text(plot(title, lines, curve), encoding="utf-8")


def gain(name: str, documents: Sequence[edt.Document], most: int, base: edt.Model, recipe: str) -> None:
    taught = first(documents, most)
    rest, size = documents[len(taught) :], sum(len(document.text) for document in taught)
    before = work_left_in(turns_of(rest, base.annotate))
    after = work_left_in(list(simulate(documents, recipe, base=base, every=size))[len(taught) :])
    scored = sum(len(document.text) for document in rest)
    print(f"  {name:<20} {size:,} corrected, {scored:,} scored: {before:.1f} -> {after:.1f}", flush=True)


def sentences_of(document: edt.Document) -> Iterator[edt.Document]:
    for line in re.finditer(".+", document.text):
        start, end = line.span()
        inside = (m for m in document.mentions or () if start <= m.start < end)
        mentions = [replace(m, start=m.start - start, end=m.end - start) for m in inside]
        yield edt.Document(f"{document.id} {start}", line[0], "zh", mentions=mentions)


def topics(base: edt.Model, recipe: str) -> None:
    print("A topic: work left on two fifths of its sentences, before and after the others are corrected")
    sentences = [s for d in edt.read(CORPORA / "zh-edt-wiki-sentences.jsonl") for s in sentences_of(d)]
    for topic, words in TOPICS.items():
        found = [sentence for sentence in sentences if re.search(words, sentence.text)]
        most = sum(len(sentence.text) for sentence in found) * 3 // 5
        gain(topic, found, most, base, recipe)
        gain(f"{topic}, from the end", found[::-1], most, base, recipe)


def domains(base: edt.Model, recipe: str) -> None:
    print(f"A new domain: work left on the rest of it, before and after some {DOMAIN:,} corrected characters")
    for genre, group in groupby(edt.read(CORPORA / "zh-edt.jsonl"), key=lambda d: d.id.split("_")[0]):
        gain(genre, list(group), DOMAIN - 1000, base, recipe)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(NAMES))
    parser.add_argument("--recipe", default="default")
    parser.add_argument("--base", help="a model that was not trained on zh-edt")
    parser.add_argument("--every", type=int, metavar="CHARACTERS", help="between retrainings")
    parser.add_argument("--plot", type=Path, metavar="FOLDER")
    options = parser.parse_args()
    if unknown := set(options.names) - set(NAMES):
        parser.error(f"there is no curve {min(unknown)}")

    @cache
    def starter(without: str = "zh-edt") -> edt.Model:
        if options.base and without == "zh-edt":
            return edt.load_model(options.base)
        build = runpy.run_path(str(Path(__file__).parents[1] / "scripts" / "build_starters.py"))["build"]
        model: edt.Model = build("zh", [without])
        return model

    for name in options.names or NAMES:
        if name == "domains":
            domains(starter(), options.recipe)
        elif name == "topics":
            topics(starter("zh-edt-wiki-sentences"), options.recipe)
        else:
            curve = CURVES[name]._replace(every=options.every) if options.every else CURVES[name]
            measure(name, curve, starter() if curve.on_starter else None, options.recipe, options.plot)


if __name__ == "__main__":
    main()
