"""How soon does a correction take effect?

    EDT_DATA=FOLDER python benchmarks/retraining.py [--characters 100000] [--only rules|echoes] [--keep FILE]

A project on the starter holds that much reviewed text of zh-literature, which the starter has not seen:
each document annotated by the engine, corrected and finished. The corpus has no chains, so its mentions of
one string and type are chained. Times are of the processor. Each peak of memory is of a process of its own.
--keep leaves the trained project in that file, and starts from it if it is there.
"""

import argparse
import multiprocessing
import os
import shutil
import sys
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
from edt_engine.project.simulation import Correct

CORPORA = Path(os.environ.get("EDT_DATA", "."), "corpora")


def seconds(work: Callable[[], object]) -> float:
    started = time.process_time()
    work()
    return time.process_time() - started


def peak_gigabytes() -> float:
    if sys.platform == "win32":
        import psutil

        return psutil.Process().memory_info().peak_wset / 1e9
    import resource

    return (
        resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e9
    )


def reviewed_text(characters: int) -> Iterator[edt.Document]:
    for document in edt.read(CORPORA / "zh-literature"):
        if characters <= 0:
            return
        characters -= len(document.text)
        yield document


def chained(document: edt.Document) -> edt.Document:
    mentions = [replace(m, entity=f"{m.type} {document.text_of(m)}") for m in document.mentions or ()]
    return replace(document, mentions=mentions)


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


def build(path: Path, characters: int) -> None:
    with edt.Project.create(path) as project:
        documents = [chained(project.scheme.map_document(d)) for d in reviewed_text(characters)]
        types = dict.fromkeys(m.type for document in documents for m in document.mentions or () if m.type)
        nested = any(document.has_nesting for document in documents)
        project.apply(edits.ChangeScheme(replace(project.scheme.making_room(types, ()), nested=nested)))
        project.import_documents(edt.Document(d.id, d.text, "zh", sentences=d.sentences) for d in documents)
        project.import_documents([edt.Document("open", long_document(3000).text + "。", "zh")])
        project.annotate()
        for document in documents:
            project.apply(Correct(document.id, document))


def train_whole(path: Path) -> None:
    with edt.Project.open(path) as project:
        taken = seconds(lambda: project.learner.train(silent))
    print(f"  every stage and its twin, from cold: {taken:.0f} s, peak {peak_gigabytes():.2f} GB")


def renew_rules(path: Path) -> None:
    with edt.Project.open(path) as project:
        project.annotate(["open"])
        warming = seconds(lambda: project.learner.retrainer.warm_up(silent))
        print(f"  filling the caches, which the engine does while idle: {warming:.1f} s", flush=True)

        def renew() -> None:
            project.learner.retrainer.due(silent)
            project.learner.train(silent, rules_only=True)
            project.annotate(["open"])

        for number, fix in enumerate(islice(fixes(project), 5), 1):
            project.apply(fix)
            project.apply(edits.AcceptSentence("open", 100 * number))
            taken = seconds(renew)
            assert not project.models.history()[0].summary["whole"], "the kept project is of another recipe"
            print(f"  rules, guard and open document: {taken:.2f} s", flush=True)
    print(f"  peak: {peak_gigabytes():.2f} GB")


def apart(work: Callable[..., None], *arguments: object) -> None:
    process = multiprocessing.get_context("spawn").Process(target=work, args=arguments)
    process.start()
    process.join()
    if process.exitcode:
        sys.exit(f"{work.__name__} ended with {process.exitcode}")


def retraining(folder: str, characters: int, kept: Path | None) -> None:
    path = Path(folder, "retrain.edt")
    print(f"{characters:,} reviewed characters", flush=True)
    if kept and kept.exists():
        shutil.copy(kept, path)
    else:
        apart(build, path, characters)
        apart(train_whole, path)
        if kept:
            shutil.copy(path, kept)
    apart(renew_rules, path)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--characters", type=int, default=100_000)
    parser.add_argument("--only", choices=("rules", "echoes"))
    parser.add_argument("--keep", type=Path)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        if options.only != "echoes":
            retraining(folder, options.characters, options.keep)
        if options.only != "rules":
            at_once(folder)


if __name__ == "__main__":
    main()
