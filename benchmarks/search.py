"""How long does a search of 10,000 documents take, and how long does it hold up the window?

    EDT_DATA=FOLDER python benchmarks/search.py [--documents 10000] [--keep PROJECT]

The project holds the documents of zh-edt over and over, with their mentions as a system's output.
Each query runs through the concordance panel's own feed and table. It is timed in CPU seconds from the
request to the first 20 hits and to the last one; the pause is the longest turn of the event loop.
"""

import argparse
import os
import tempfile
import time
from dataclasses import replace
from pathlib import Path

from PySide6.QtWidgets import QApplication

import edt_engine as edt
from edt_engine.project.search import Query, search
from edt_gui.feed import Feed
from edt_gui.row_table import Column, RowModel, RowTable

SCREENFUL = 20
PATIENCE = 5.0  # seconds, after which a search is cut short
QUERIES = {
    "a string in no document": Query("澜江大学"),
    "a rare string": Query("伯努利"),
    "a common string": Query("中国"),
    "Latin letters, in any case": Query("james"),
    "a pattern": Query(r"\p{Han}{2}大学", is_pattern=True),
    "a rare string with a type": Query("伯努利", type="PER"),
    "a type alone": Query(type="FAC"),
}


def build(path: Path, size: int) -> None:
    corpus = edt.read(Path(os.environ["EDT_DATA"], "corpora", "zh-edt.jsonl"))
    with edt.Project.create(path, scheme="ace2003") as project:
        for first in range(0, size, 500):
            numbers = range(first, min(first + 500, size))
            project.import_documents(replace(corpus[n % len(corpus)], id=f"d{n}") for n in numbers)


def measure(application: QApplication, project: edt.Project, query: Query) -> str:
    table = RowTable("hits", RowModel([Column("", lambda hit: hit)]))
    table.show()
    application.processEvents()
    feed = Feed(table, table.rows.extend, lambda error: error and print(error))
    began, first, pause = time.process_time(), None, 0.0
    feed.start(search(project, query))
    while feed.running and time.process_time() - began < PATIENCE:
        before = time.process_time()
        application.processEvents()
        pause = max(pause, time.process_time() - before)
        if first is None and len(table.rows.rows) >= SCREENFUL:
            first = time.process_time() - began
    last = time.process_time() - began
    note = "  (cut short)" if feed.running else ""
    feed.stop()
    return f"{len(table.rows.rows):>8,} {first or last:>8.2f} s {last:>8.2f} s {pause * 1000:>6.0f} ms{note}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--documents", type=int, default=10_000)
    parser.add_argument("--keep", type=Path, help="a project to build once and use again")
    options = parser.parse_args()
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    application = QApplication([])
    with tempfile.TemporaryDirectory() as folder:
        path = options.keep or Path(folder, "search.edt")
        if not path.exists():
            build(path, options.documents)
        with edt.Project.open(path) as project:
            listing = project.listing()
            print(f"{len(listing):,} documents, {sum(info.length for info in listing):,} characters")
            print(f"{'':28}{'hits':>8} {'first 20':>10} {'all':>10} {'pause':>9}")
            for name, query in QUERIES.items():
                print(f"{name:28}{measure(application, project, query)}", flush=True)


if __name__ == "__main__":
    main()
