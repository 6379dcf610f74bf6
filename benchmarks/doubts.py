"""Does reviewing in the order of Doubts find errors sooner than reading does? Are planted slips found?

    EDT_DATA=FOLDER python benchmarks/doubts.py --base MODEL [--corpus zh-edt] [--slips]

The base must not have seen the corpus: `scripts/build_starters.py zh --without zh-edt -o FOLDER` builds one.

The errors are all wrong, mislabelled and missed mentions, also those of which the model saw no sign, and
then wrong links too. The spots are every suggestion and every doubted gap. A visit to a spot finds the errors
that overlap it. The reader visits as many spots, and also finds every missed mention between them.
"""

import argparse
import os
import random
import tempfile
from dataclasses import replace
from pathlib import Path

import edt_engine as edt
from edt_engine.project import edits
from edt_engine.project.doubts import project_doubts, queue
from edt_engine.project.slips import find_slips

SHARE = 0.1
PLANTED = 60

Place = tuple[str, int, int]


def mention_errors(gold: edt.Document, output: edt.Document) -> list[Place]:
    right, found = ({m.span: (m.type, m.level) for m in d.mentions or ()} for d in (gold, output))
    return [(gold.id, *span) for span in right.keys() | found.keys() if right.get(span) != found.get(span)]


def link_errors(gold: edt.Document, output: edt.Document) -> list[Place]:
    """The true mentions that follow one of another entity in their chain, or wrongly follow none."""
    entities = {m.span: m.entity or m.span for m in gold.mentions or ()}
    latest: dict[object, object] = {}  # the gold entity of each suggested chain's last mention
    met, errors = set(), []
    for mention in output.mentions or ():
        if entity := entities.get(mention.span):
            chain = mention.entity or mention.span
            if latest.get(chain) != (entity if entity in met else None):
                errors.append((gold.id, *mention.span))
            latest[chain] = entity
            met.add(entity)
    return errors


def compare_orders(project: edt.Project, golds: list[edt.Document]) -> None:
    project.import_documents([edt.Document(gold.id, gold.text, gold.language) for gold in golds])
    project.annotate()
    outputs = [project.document(gold.id) for gold in golds]
    doubted = [doubt.hit[:3] for doubt in queue(project_doubts(project).values())]
    spots = {*doubted, *((output.id, *m.span) for output in outputs for m in output.mentions or ())}
    visits = round(SHARE * len(spots))
    of_mentions = [error for pair in zip(golds, outputs, strict=True) for error in mention_errors(*pair)]
    of_links = [error for pair in zip(golds, outputs, strict=True) for error in link_errors(*pair)]
    print(f"{len(spots)} spots, of which {visits} are visited")
    for title, errors in (("mentions", of_mentions), ("mentions and links", [*of_mentions, *of_links])):
        visited = doubted[:visits]
        by_doubt = sum(
            any(d == name and a < end and start < b for d, a, b in visited) for name, start, end in errors
        )
        # A tenth is only two or three documents, so the reader starts from each in turn.
        names = [gold.id for gold in golds]
        read = [found_by_reading(names[n:] + names[:n], spots, errors, visits) for n in range(len(names))]
        mean = sum(read) / len(read)
        print(
            f"errors of {title}: {len(errors)}; Doubts finds {by_doubt}; reading finds {read[0]} "
            f"from the first document ({by_doubt / read[0]:.2f} times), "
            f"{mean:.0f} on average ({by_doubt / mean:.2f} times)"
        )


def found_by_reading(names: list[str], spots: set[Place], errors: list[Place], visits: int) -> int:
    last = sorted((names.index(name), end) for name, _, end in spots)[visits - 1]
    return sum((names.index(name), start) < last for name, start, _ in errors)


def plant_slips(project: edt.Project, golds: list[edt.Document]) -> None:
    """Half of the slips are a wrong type, and half a mention left out."""
    chance = random.Random(0)
    planted = chance.sample([(gold.id, m.span) for gold in golds for m in gold.mentions or ()], PLANTED)
    retyped, dropped = planted[::2], planted[1::2]

    def slipped(name: str, mention: edt.Mention) -> edt.Mention:
        others = [type for type in project.scheme.type_names if type != mention.type]
        return replace(mention, type=chance.choice(others)) if (name, mention.span) in retyped else mention

    project.import_documents(
        [
            replace(d, mentions=[slipped(d.id, m) for m in d.mentions or () if (d.id, m.span) not in dropped])
            for d in golds
        ],
        gold=True,
    )
    listed = [(slip.hit.document, slip.hit.span) in planted for slip in find_slips(project)]
    total = sum(len(gold.mentions or ()) for gold in golds)
    print(
        f"{PLANTED} slips among {total} mentions: {sum(listed)} are among the {len(listed)} listed, ", end=""
    )
    print(f"and {sum(listed[:50])} among the first 50")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--base", required=True)
    parser.add_argument("--corpus", default="zh-edt")
    parser.add_argument("--slips", action="store_true", help="plant slips in the gold, and look for them")
    options = parser.parse_args()
    golds = edt.read(Path(os.environ["EDT_DATA"], "corpora", f"{options.corpus}.jsonl"))
    base = edt.load_model(options.base)
    if any(base.has_seen(gold.text) for gold in golds):
        parser.error(f"the base was trained on {options.corpus}")
    with (
        tempfile.TemporaryDirectory() as folder,
        edt.Project.create(Path(folder, "doubts.edt"), language=base.language, scheme=base.scheme) as project,
    ):
        project.apply(edits.ChooseBase(base))
        (plant_slips if options.slips else compare_orders)(project, golds)


if __name__ == "__main__":
    main()
