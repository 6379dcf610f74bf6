"""How long does a search of 10,000 documents take, and how long does it hold up the window?

    EDT_DATA=FOLDER python benchmarks/search.py [--documents N] [--keep PROJECT] [--holding KIND] [--finish N]

The project holds the documents of zh-edt over and over, with their mentions as a `system`'s output, as
`gold`, or as the `engine`'s suggestions, of which one name has been corrected since they were made.
--finish first accepts whole documents, so that each of their strings echoes in the engine's suggestions.
Each query runs through the concordance panel's own feed and table. It is timed in CPU seconds from the
request to the first 20 hits and to the last that the panel lists; the pause is the longest turn of the
event loop.
"""

import argparse
import os
import tempfile
import time
from dataclasses import replace
from pathlib import Path

from PySide6.QtWidgets import QApplication

import edt_engine as edt
from edt_engine.languages import get_language
from edt_engine.project import edits
from edt_engine.project.search import Query, State, search
from edt_engine.store import pack
from edt_gui.app import application as the_application
from edt_gui.feed import Feed
from edt_gui.panels.concordance import MOST_HITS
from edt_gui.row_table import Column, RowModel, RowTable

RUNS = 3  # of which the middle one is shown
SCREENFUL = 20
PATIENCE = 5.0  # seconds, after which a search is cut short
QUERIES = {
    "a string in no document": Query("澜江大学"),
    "a rare string": Query("伯努利"),
    "a common string": Query("中国"),
    "Latin letters, in any case": Query("james"),
    "a pattern": Query(r"\p{Han}{2}大学", is_pattern=True),
    "a rare string with a type": Query("伯努利", type="PER"),
    "the same with another type": Query("伯努利", type="ORG"),
    "a common string in mentions": Query("中国", state=State.MARKED),
    "a pattern in mentions": Query("大学$", is_pattern=True, state=State.MARKED),
    "a type alone": Query(type="FAC"),
    "a level alone": Query(level="PRO"),
    "a rare type and level": Query(type="FAC", level="PRO"),
    "suggested mentions": Query(state=State.SUGGESTED),
    "decided mentions": Query(state=State.DECIDED),
    "a string that is not marked": Query("中国", state=State.UNMARKED),
    "rejected spans": Query(state=State.REJECTED),
    "a rare string as whole words": Query("伯努利", whole=True),
    "a common one as whole words": Query("中国", whole=True),
    "a POS tag": Query(pos="ns"),
    "a rare POS tag": Query(pos="o"),
    "a POS tag with a string": Query("国", pos="nt"),
    "a POS tag with a type": Query(type="FAC", pos="nr"),
    "a POS tag that is not marked": Query(pos="nt", state=State.UNMARKED),
}


def build(path: Path, size: int, holding: str = "system") -> None:
    corpus = edt.read(Path(os.environ["EDT_DATA"], "corpora", "zh-edt.jsonl"))
    outputs = [pack(_suggested(document)) for document in corpus]
    with edt.Project.create(path, scheme="ace2003") as project:
        for first in range(0, size, 500):
            numbers = range(first, min(first + 500, size))
            documents = [replace(corpus[n % len(corpus)], id=f"d{n}") for n in numbers]
            if holding != "engine":
                project.import_documents(documents, gold=holding == "gold")
                continue
            project.import_documents(replace(document, mentions=None) for document in documents)
            with project.store.writing() as revision:
                for n in numbers:
                    owner = project.shelf.own_set(project.shelf.document_id(f"d{n}"), project.annotator)
                    project.store.outputs.put(owner.id, outputs[n % len(corpus)], revision)
        if holding == "engine":
            name = next(m for m in project.sheet("d0").mentions() if (m.type, m.level) == ("PER", "NAM"))
            project.apply(edits.RetypeMentions("d0", [name.key], "ORG"))


def _suggested(document: edt.Document) -> edt.Document:
    mentions = [replace(mention, suggested=True) for mention in document.mentions or ()]
    return replace(document, mentions=mentions, tokens=get_language("zh").words(document.text))


def measure(application: QApplication, project: edt.Project, query: Query) -> tuple[float, str]:
    table = RowTable("hits", RowModel([Column("", lambda hit: hit)]))
    table.show()
    application.processEvents()
    feed = Feed(table, table.rows.extend, lambda error: error and print(error))
    began, first, pause = time.process_time(), None, 0.0
    feed.start(search(project, query))
    while feed.running and len(table.rows.rows) < MOST_HITS and time.process_time() - began < PATIENCE:
        before = time.process_time()
        application.processEvents()
        pause = max(pause, time.process_time() - before)
        if first is None and len(table.rows.rows) >= SCREENFUL:
            first = time.process_time() - began
    last = time.process_time() - began
    full = len(table.rows.rows) >= MOST_HITS
    note = "  (the list is full)" if full else "  (cut short)" if feed.running else ""
    feed.stop()
    return (
        last,
        f"{len(table.rows.rows):>8,} {first or last:>8.2f} s {last:>8.2f} s {pause * 1000:>6.0f} ms{note}",
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--documents", type=int, default=10_000)
    parser.add_argument("--keep", type=Path, help="a project to build once and use again")
    parser.add_argument("--holding", choices=["system", "engine", "gold"], default="system")
    parser.add_argument("--finish", type=int, default=0, metavar="N")
    options = parser.parse_args()
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    application = the_application()
    with tempfile.TemporaryDirectory() as folder:
        path = options.keep or Path(folder, "search.edt")
        if not path.exists():
            build(path, options.documents, options.holding)
        with edt.Project.open(path) as project:
            for number in range(options.finish):
                project.apply(edits.FinishDocument(f"d{number + 1}"))
        with edt.Project.open(path) as project:
            listing = project.listing()
            print(f"{len(listing):,} documents, {sum(info.length for info in listing):,} characters")
            print(f"{'':30}{'hits':>8} {'first 20':>10} {'all':>10} {'pause':>9}")
            for name, query in QUERIES.items():
                runs = sorted(measure(application, project, query) for _ in range(RUNS))
                print(f"{name:30}{runs[RUNS // 2][1]}", flush=True)


if __name__ == "__main__":
    main()
