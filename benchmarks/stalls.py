"""Does the window stay responsive while the engine learns?

    EDT_DATA=FOLDER xvfb-run -s "-screen 0 1400x900x24" python benchmarks/stalls.py

A name is retyped in a document with the starter's suggestions. Every turn of the event loop is timed, from
that key until the retrained suggestions are shown and the panels have followed.
"""

import os
import tempfile
import time
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

import edt_engine as edt
from edt_engine.project import Sheet
from edt_gui.app import application
from edt_gui.window import MainWindow

CORPORA = Path(os.environ.get("EDT_DATA", "."), "corpora")
FIXES, AFTERMATH_SECONDS = 3, 2.0


def make_project(path: Path, characters: int) -> None:
    documents = edt.read([CORPORA / "zh-edt.jsonl", CORPORA / "zh-written-news.jsonl"])
    text = "\n".join(document.text for document in documents[3:])
    text = (text * (characters // len(text) + 1))[:characters]
    with edt.Project.create(path) as project:
        project.import_documents([edt.Document("open", text, "zh")])
        project.import_documents(documents[:3], gold=True)
        project.annotate()


def commonest_names(sheet: Sheet) -> Iterator[edt.Mention]:
    """Those have the most echoes."""
    names = {sheet.text_of(m): m for m in sheet.mentions() if m.level == "NAM" and m.end - m.start > 1}
    return (names[name] for name in sorted(names, key=sheet.text.count, reverse=True))


def turn() -> float:
    started = time.perf_counter()
    time.sleep(0.001)  # timed too, since another thread may keep the loop from waking
    QApplication.processEvents()
    return time.perf_counter() - started


def measure(path: Path, characters: int) -> None:
    window = MainWindow()
    window.preferences.set("toured", True)
    window.resize(1366, 768)
    window.show()
    window.open_project(str(path))
    assert window.bench is not None
    workspace = window.bench.workspace
    workspace.go_to("open")
    project, sheet = workspace.project, workspace.open_sheet
    fixes, turns = [], []
    for mention in islice(commonest_names(sheet), FIXES):
        workspace.go_to("open", mention.span)
        QTest.qWait(500)
        started = time.perf_counter()
        QTest.keyClick(window.bench.text, Qt.Key.Key_F)
        QApplication.processEvents()
        QApplication.processEvents()
        fixes.append(time.perf_counter() - started)
        edited = project.store.revision()
        shown = None
        while shown is None or time.monotonic() < shown + AFTERMATH_SECONDS:
            turns.append(turn())
            if shown is None and project.models.taught() >= edited and not project.is_outdated(sheet):
                shown = time.monotonic()
    print(
        f"{characters:>7,} characters, {len(sheet.overlay.shown):,} mentions: "
        f"a fix and its echoes are painted in at most {1000 * max(fixes):.0f} ms (target 100), "
        f"and the longest stall is {1000 * max(turns):.0f} ms (target 50)",
        flush=True,
    )
    window.close()


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        os.environ["EDT_HOME"] = folder
        application()
        for characters in (3_000, 100_000):
            path = Path(folder, f"{characters}.edt")
            make_project(path, characters)
            measure(path, characters)


if __name__ == "__main__":
    main()
