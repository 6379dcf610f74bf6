"""How soon does a correction take effect?

    EDT_DATA=FOLDER python benchmarks/retraining.py [--characters 100000] [--only rules|echoes|window]

A project on the starter holds that much reviewed text: the ACE-style corpora, which have chains, and then
zh-literature. Times are of the processor, as the engine's warm process spends them after one more fix.
Without a display, set QT_QPA_PLATFORM=offscreen.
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
        documents = list(reviewed_text(characters))
        # New labels would call for training every stage again, so the scheme has them all from the start.
        types = dict.fromkeys(m.type for document in documents for m in document.mentions or () if m.type)
        nested = any(document.has_nesting for document in documents)
        project.apply(edits.ChangeScheme(replace(project.scheme.making_room(types, ()), nested=nested)))
        project.import_documents(reviewed_text(min(characters, 100_000)), gold=True)
        project.import_documents([edt.Document("open", long_document(3000).text + "。", "zh")])
        project.annotate()
        print(f"{characters:,} reviewed characters")
        whole = seconds(lambda: project.learner.train(silent))
        print(f"  every stage, on at most 100,000 of them: {whole:.1f} s", flush=True)
        project.refresh()
        project.import_documents(documents, gold=True)
        del documents
        warming = seconds(lambda: project.learner.retrainer.warm_up(silent))
        print(f"  filling the caches, which the engine does while idle: {warming:.1f} s", flush=True)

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


def stalls(folder: str, characters: int) -> None:
    """The longest turn of the window's event loop, from a fix until the retrained suggestions are shown."""
    from PySide6.QtWidgets import QApplication

    from edt_gui.app import application
    from edt_gui.window import MainWindow

    os.environ["EDT_HOME"] = folder
    path = Path(folder, f"window-{characters}.edt")
    with edt.Project.create(path) as project:
        project.import_documents([long_document(characters)])
        project.import_documents(reviewed_text(6_000), gold=True)
        project.annotate()
    application()
    window = MainWindow()
    window.show()
    window.open_project(str(path))
    assert window.bench is not None
    workspace = window.bench.workspace
    workspace.go_to("open")
    QApplication.processEvents()
    turns = []
    for fix in islice(fixes(workspace.project), 2):
        workspace.apply(fix)
        project, edited = workspace.project, workspace.project.store.revision()
        while project.models.taught() < edited or project.is_outdated(workspace.open_sheet):
            clock, processor = time.perf_counter(), time.process_time()
            # The sleep is timed too, since another thread may keep the loop from waking.
            time.sleep(0.002)
            QApplication.processEvents()
            turns.append((time.perf_counter() - clock, time.process_time() - processor))
    window.close()
    on_clock, of_processor = (1000 * max(column) for column in zip(*turns, strict=True))
    print(
        f"The window with {characters:,} characters open, during two retrainings: longest stall "
        f"{on_clock:.0f} ms, or {of_processor:.0f} ms of the processor"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--characters", type=int, default=100_000)
    parser.add_argument("--only", choices=("rules", "echoes", "window"))
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        if options.only in (None, "rules"):
            retraining(folder, options.characters)
        if options.only in (None, "echoes"):
            at_once(folder)
        if options.only in (None, "window"):
            stalls(folder, 3_000)
            stalls(folder, 100_000)


if __name__ == "__main__":
    main()
