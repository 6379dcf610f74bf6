"""Eight processes edit one project at once, and no edit may be lost.

    python benchmarks/writers.py [EDITS_EACH] [URL_OF_AN_EMPTY_DATABASE]

They work in pairs on one sheet, so edits on stale data are refused and made again.
"""

import multiprocessing
import sys
import tempfile
import time
from pathlib import Path

from edt_engine import Document, Project
from edt_engine.project import StaleError, edits, safety

PROCESSES = 8


def write(address: str, number: int, count: int) -> int:
    """Gives how many edits were refused as stale."""
    refused = 0
    with Project.open(address, annotator=f"annotator {number // 2}") as project:
        for start in range(number % 2, 2 * count, 2):
            while True:
                try:
                    project.apply(edits.AddMention("doc", start, start + 1, "PER", "NAM"))
                    break
                except StaleError:
                    refused += 1
    return refused


def run(location: str, count: int) -> int:
    with Project.create(location, scheme="ace2003") as project:
        project.import_documents([Document("doc", "甲乙" * count, "zh")])
    with multiprocessing.get_context("spawn").Pool(PROCESSES) as pool:
        refused = sum(pool.starmap(write, [(location, number, count) for number in range(PROCESSES)]))
    for pair in range(PROCESSES // 2):
        with Project.open(location, annotator=f"annotator {pair}") as project:
            assert [m.start for m in project.sheet("doc").mentions()] == list(range(2 * count))
            assert len(project.history()) == 2 * count
            assert pair or safety.find_faults(project) == []
    return refused


if __name__ == "__main__":
    each = int(sys.argv[1]) if len(sys.argv) > 1 else 1000
    with tempfile.TemporaryDirectory() as scratch:
        began = time.perf_counter()
        stale = run(sys.argv[2] if len(sys.argv) > 2 else str(Path(scratch, "p.edt")), each)
    seconds = time.perf_counter() - began
    print(f"{PROCESSES * each} edits in {seconds:.0f} s, none lost; {stale} were refused as stale and redone")
