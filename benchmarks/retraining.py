"""How soon does a correction take effect?

    EDT_DATA=FOLDER python benchmarks/retraining.py [--characters 100000]

A project on the starter holds that much reviewed text: the ACE-style corpora, which have chains, and then
zh-literature. Times are of the processor, as the engine's warm process spends them after one more fix.
"""

import argparse
import os
import resource
import tempfile
import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import islice
from pathlib import Path
from statistics import median

import edt_engine as edt
from edt_engine.progress import silent
from edt_engine.project import edits

CORPORA = Path(os.environ.get("EDT_DATA", "."), "corpora")


def seconds(work: Callable[[], object]) -> float:
    started = time.process_time()
    work()
    return time.process_time() - started


def reviewed_text(characters: int) -> Iterator[edt.Document]:
    for name in ("zh-edt.jsonl", "zh-written-news.jsonl", "zh-edt-wiki-sentences.jsonl", "zh-literature"):
        for document in edt.read(CORPORA / name):
            if characters <= 0:
                return
            characters -= len(document.text)
            yield replace(document, id=f"{name} {document.id}")


def long_document(characters: int) -> edt.Document:
    texts = (document.text for document in reviewed_text(characters))
    return edt.Document("open", "\n".join(texts)[:characters], "zh")


def fixes(project: edt.Project) -> Iterator[edits.Edit]:
    """Retype the open document's names, the commonest first, since those have the most echoes."""
    sheet = project.sheet("open")
    names = {sheet.text_of(m): m for m in sheet.mentions() if m.level == "NAM" and m.end - m.start > 1}
    for name in sorted(names, key=sheet.text.count, reverse=True):
        yield edits.AddMention("open", *names[name].span, "FAC", "NAM")


def at_once(folder: str) -> None:
    with edt.Project.create(Path(folder, "echo.edt")) as project:
        project.import_documents([long_document(130_000)])
        project.annotate()
        sheet = project.sheet("open")
        project.editor.echoes_at_once = False
        stored, echoed, reached = [], [], []
        for fix in islice(fixes(project), 30):
            before = sum(mention.type == "FAC" for mention in sheet.mentions())
            stored.append(seconds(lambda: project.apply(fix)))  # noqa: B023
            echoed.append(seconds(project.editor.echo))
            reached.append(sum(mention.type == "FAC" for mention in sheet.mentions()) - before - 1)
        print(
            f"A fix in a document of {len(sheet.overlay.shown):,} mentions, with up to {max(reached)} echoes"
        )
        for title, times in (("stored", stored), ("echoed", echoed)):
            print(f"  {title}: median {median(times) * 1000:.1f} ms, longest {max(times) * 1000:.1f} ms")


def retraining(folder: str, characters: int) -> None:
    with edt.Project.create(Path(folder, "retrain.edt")) as project:
        project.import_documents(reviewed_text(min(characters, 100_000)), gold=True)
        project.import_documents([edt.Document("open", long_document(3000).text + "。", "zh")])
        project.annotate()
        print(f"{characters:,} reviewed characters")
        whole = seconds(lambda: project.learner.train(silent))
        print(f"  every stage, on at most 100,000 of them: {whole:.1f} s", flush=True)
        project.refresh()
        project.import_documents(reviewed_text(characters), gold=True)

        def renew_rules() -> None:
            project.learner.train(silent, rules_only=True)
            project.annotate(["open"])

        for number, fix in enumerate(islice(fixes(project), 3), 1):
            project.apply(fix)
            project.apply(edits.AcceptSentence("open", 100 * number))
            taken = seconds(renew_rules)
            own = sum(not rule.inherited for rule in project.rules())
            print(
                f"  rules, guard and open document, round {number}: {taken:.2f} s, {own:,} rules", flush=True
            )
    print(f"  peak memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6:.2f} GB")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--characters", type=int, default=100_000)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        retraining(folder, options.characters)
        at_once(folder)


if __name__ == "__main__":
    main()
