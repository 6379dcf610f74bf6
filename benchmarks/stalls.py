"""Does the window stay responsive while the engine learns?

    EDT_DATA=FOLDER xvfb-run -s "-screen 0 1400x900x24" python benchmarks/stalls.py

A name is retyped in a document with the starter's suggestions. Every turn of the event loop is timed, from
selecting it until the retrained suggestions are shown and the panels have followed. The CPU time of all the
window's threads is given beside the time on the clock, which other programs on the machine lengthen.
"""

import os
import tempfile
import time
from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QWidget

import edt_engine as edt
from edt_engine.project import Sheet
from edt_gui.app import application
from edt_gui.window import MainWindow

CORPORA = Path(os.environ.get("EDT_DATA", "."), "corpora")
FIXES, READING_SECONDS, AFTERMATH_SECONDS = 3, 0.5, 2.0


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


def timed(step: Callable[[], object]) -> tuple[float, float]:
    clock, cpu = time.perf_counter(), time.process_time()
    step()
    return time.perf_counter() - clock, time.process_time() - cpu


def turn() -> None:
    time.sleep(0.001)  # timed too, since another thread may keep the loop from waking
    QApplication.processEvents()


def idle(seconds: float) -> Iterator[tuple[float, float]]:
    """Not QTest.qWait, which would keep the window's other threads from running."""
    until = time.monotonic() + seconds
    while time.monotonic() < until:
        yield timed(turn)


def fix(view: QWidget) -> None:
    QTest.keyClick(view, Qt.Key.Key_F)
    QApplication.processEvents()  # paints the edit, and works out its echoes
    QApplication.processEvents()  # paints those


def report(what: str, times: list[tuple[float, float]], target: int) -> None:
    clock, cpu = (1000 * max(column) for column in zip(*times, strict=True))
    print(f"  {what:<44}{clock:6.0f} ms {cpu:6.0f} ms CPU   target {target}", flush=True)


def measure(path: Path, characters: int) -> None:
    window = MainWindow()
    window.preferences.set("toured", True)
    window.resize(1366, 768)
    window.show()
    window.open_project(str(path))
    assert window.bench is not None
    workspace = window.bench.workspace
    workspace.go_to("open")
    QTest.qWaitForWindowExposed(window)
    QApplication.processEvents()  # opening is timed by window.py
    project, sheet = workspace.project, workspace.open_sheet
    fixes, turns = [], []
    for mention in islice(commonest_names(sheet), FIXES):
        workspace.go_to("open", mention.span)
        turns += idle(READING_SECONDS)
        fixes.append(timed(partial(fix, window.bench.text)))
        edited = project.store.revision()
        while project.models.taught() < edited or project.is_outdated(sheet):
            turns += idle(0.1)
        turns += idle(AFTERMATH_SECONDS)
    print(f"{characters:,} characters, {len(sheet.overlay.shown):,} mentions")
    report(f"a fix and its echoes, the slowest of {FIXES}", fixes, 100)
    report(f"the longest stall, of {len(turns):,} turns", turns, 50)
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
