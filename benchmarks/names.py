"""Ji and Grishman's comparison: what each use of coreference adds to an HMM's names.

    EDT_DATA=FOLDER python benchmarks/names.py [PLOT.svg]

Names of zh-edt by three folds. Two rows put the corrections behind the default recipe's tagger.
"""

import os
import re
import sys
import tempfile
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

import edt_engine as edt
from edt_engine.pipeline.together import annotate_together, topics_of

KINDS = "person: PER, organisation: ORG, place: GPE"
HMM = f"word-rules, mention-rules, {{stage: hmm, {KINDS}}}"
SYSTEMS = {
    "HMM (`hmm`)": HMM,
    "with the voted cache": f"{HMM}, voted-cache",
    "with Rules 1 to 5": f"{HMM}, {{stage: name-corrections, {KINDS}, svm: no}}",
    "and the SVM": f"{HMM}, {{stage: name-corrections, {KINDS}}}",
    "across documents (`hmm-coref`)": f"{HMM}, {{stage: name-corrections, {KINDS}, across_documents: yes}}",
    "the tagger of `default`": "spans",
    "with Rules 1 to 5 and the SVM": f"spans, {{stage: name-corrections, {KINDS}}}",
}


def cross_validated(documents: list[edt.Document], stages: str) -> list[edt.Document]:
    output = list(documents)
    with tempfile.TemporaryDirectory() as scratch:
        recipe = Path(scratch, "names.yaml")
        recipe.write_text(f"folds: 2\nstages: [{stages}]", encoding="utf-8")
        for fold in range(3):
            model = edt.train([d for number, d in enumerate(documents) if number % 3 != fold], recipe)
            output[fold::3] = annotate_together(model, documents[fold::3])
    return output


def in_thirds(document: edt.Document) -> list[edt.Document]:
    """As three reports on one topic, cut at line ends."""
    text = document.text
    cuts = [0, *(text.index("\n", len(text) * n // 3) for n in (1, 2)), len(text)]
    parts = []
    for start, end in pairwise(cuts):
        inside = (m for m in document.mentions or () if start <= m.start < end)
        mentions = [replace(m, start=m.start - start, end=m.end - start) for m in inside]
        parts.append(replace(document, id=f"{document.id}-{start}", text=text[start:end], mentions=mentions))
    return parts


def compare_on_thirds(documents: list[edt.Document]) -> None:
    """The corpus has no two documents on one topic, so this makes some. Each fold keeps whole articles."""
    gold, alone, together = [], [], []
    for fold in range(3):
        model = edt.train([d for number, d in enumerate(documents) if number % 3 != fold], "hmm-coref")
        parts = [part for document in documents[fold::3] for part in in_thirds(document)]
        gold += parts
        alone += map(model.annotate, parts)
        together += annotate_together(model, parts)
    print_row("`hmm-coref` on thirds of articles, each alone", gold, alone)
    print_row("the same, clustered by topic", gold, together)


def print_row(title: str, gold: list[edt.Document], system: list[edt.Document]) -> None:
    print(f"| {title} | " + " | ".join(f"{n:.1f}" for n in names_score(gold, system)) + " |", flush=True)


def names_score(gold: list[edt.Document], system: list[edt.Document]) -> tuple[float, float, float]:
    found = edt.score(gold, system, levels=["NAM"], only=["mentions"]).mentions
    assert found is not None
    return found.p, found.r, found.f


def margin_of(mention: edt.Mention) -> float:
    """Names from the lists have none, and are always kept."""
    said = re.search(r"margin of ([\d.]+)", mention.trace[0].action) if mention.trace else None
    return float(said[1]) if said else float("inf")


def plot(gold: list[edt.Document], system: list[edt.Document], path: Path) -> None:
    points = []
    for least in range(13):
        kept = [replace(d, mentions=[m for m in d.mentions or () if margin_of(m) >= least]) for d in system]
        points.append((least, *names_score(gold, kept)[:2]))

    def place(least: float, value: float) -> tuple[float, float]:
        return 50 + least * 38, 250 - value * 2.3

    parts = ['<rect width="600" height="300" fill="white"/>']
    for value in range(0, 101, 20):
        y = place(0, value)[1]
        parts.append(f'<path d="M50 {y}H506" stroke="#ddd"/><text x="20" y="{y + 4}">{value}</text>')
    parts += [f'<text x="{place(least, 0)[0] - 4}" y="268">{least}</text>' for least in range(0, 13, 2)]
    parts.append('<text x="180" y="290">least margin of the names that are kept</text>')
    for column, title, colour in ((1, "precision", "#0072B2"), (2, "recall", "#D55E00")):
        line = [place(point[0], point[column]) for point in points]
        drawn = " ".join(f"{x:.0f},{y:.1f}" for x, y in line)
        parts.append(f'<polyline points="{drawn}" fill="none" stroke="{colour}" stroke-width="2.5"/>')
        parts.append(f'<text x="514" y="{line[-1][1] + 4:.0f}" fill="{colour}">{title}</text>')
    frame = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 600 300" style="font: 13px sans-serif">'
    path.write_text("\n".join([frame, *parts, "</svg>\n"]), encoding="utf-8")


def main() -> None:
    documents = edt.read(Path(os.environ["EDT_DATA"], "corpora", "zh-edt.jsonl"))
    folds = [topics_of((d.text, d.language) for d in documents[fold::3]) for fold in range(3)]
    print(
        "Documents that share a topic within their fold:", sum(len(t) for f in folds for t in f if len(t) > 1)
    )
    print("| names | P | R | F |\n|---|---|---|---|")
    for title, stages in SYSTEMS.items():
        output = cross_validated(documents, stages)
        print_row(title, documents, output)
        if stages == HMM and len(sys.argv) > 1:
            plot(documents, output, Path(sys.argv[1]))
    compare_on_thirds(documents)


if __name__ == "__main__":
    main()
