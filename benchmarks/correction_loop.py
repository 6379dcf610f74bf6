"""Does retraining a project on corrections cut the work left on its other documents?

    EDT_DATA=FOLDER python benchmarks/correction_loop.py [--recipe NAME] [--base MODEL] [--seeds 5]

The starter is trained without zh-edt, unless --base gives one. Every third document of zh-edt is imported
as text and scored. The other 16 are imported as gold, or as text in which 20 random errors are fixed.
"""

import argparse
import os
import random
import tempfile
from collections.abc import Callable
from pathlib import Path

import edt_engine as edt
from edt_engine.project import edits

OTHER_CORPORA = ("zh-edt-wiki-sentences", "zh-edt-traditional-sentences", "zh-written-news")
FIXES = 20

Teacher = Callable[[edt.Project], object]


def as_text(documents: list[edt.Document]) -> list[edt.Document]:
    return [edt.Document(document.id, document.text, document.language) for document in documents]


def errors(project: edt.Project, gold: edt.Document) -> list[edits.Edit]:
    """The edit that mends each missing, mislabelled or spurious mention."""
    shown = {mention.span: mention for mention in project.document(gold.id).mentions or ()}
    fixes: list[edits.Edit] = []
    for mention in gold.mentions or ():
        found = shown.pop(mention.span, None)
        if found is None or (found.type, found.level) != (mention.type, mention.level):
            fixes.append(edits.AddMention(gold.id, *mention.span, mention.type, mention.level))
    return fixes + [edits.DeleteMentions(gold.id, [mention.key]) for mention in shown.values()]


def scattered_fixes(documents: list[edt.Document], seed: int) -> Teacher:
    def teach(project: edt.Project) -> None:
        project.import_documents(as_text(documents))
        project.annotate()
        fixes = [fix for document in documents for fix in errors(project, document)]
        # Deletions first: adding a mention withdraws the suggestions under it.
        for fix in sorted(
            random.Random(seed).sample(fixes, FIXES), key=lambda f: type(f) is edits.AddMention
        ):
            project.apply(fix)

    return teach


def measure(title: str, base: edt.Model, recipe: str, scored: list[edt.Document], teach: Teacher) -> None:
    with tempfile.TemporaryDirectory() as folder, edt.Project.create(Path(folder, "loop.edt")) as project:

        def work_left() -> float | None:
            output = [project.document(document.id) for document in scored]
            return edt.score(scored, output, only=("work_left",)).work_left

        project.apply(edits.ChooseBase(base))
        project.apply(edits.ChooseRecipe(recipe))
        project.import_documents(as_text(scored))
        project.annotate()
        before = work_left()
        teach(project)
        project.retrain()
        print(f"{title:<30} work left {before:.1f} -> {work_left():.1f}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--recipe", default="default")
    parser.add_argument("--base", help="a model that was not trained on zh-edt")
    parser.add_argument("--seeds", type=int, default=5)
    options = parser.parse_args()
    corpora = Path(os.environ["EDT_DATA"], "corpora")
    documents = edt.read(corpora / "zh-edt.jsonl")
    if options.base:
        base = edt.load_model(options.base)
    else:
        others = edt.read([corpora / f"{name}.jsonl" for name in OTHER_CORPORA])
        base = edt.train(others, options.recipe, scheme=edt.load_scheme("ace2003"))
    if any(base.has_seen(document.text) for document in documents):
        parser.error("the base was trained on zh-edt")

    scored, taught = documents[::3], [document for i, document in enumerate(documents) if i % 3]
    measure(
        "16 gold documents", base, options.recipe, scored, lambda p: p.import_documents(taught, gold=True)
    )
    for seed in range(options.seeds):
        measure(
            f"{FIXES} scattered fixes, seed {seed}",
            base,
            options.recipe,
            scored,
            scattered_fixes(taught, seed),
        )


if __name__ == "__main__":
    main()
