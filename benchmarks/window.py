"""Times the real window: opening a long document, an edit, a scroll step, and opening a large project.

    xvfb-run -s "-screen 0 1400x900x24" python benchmarks/window.py

Each figure runs from the key or wheel event until everything is stored and painted. The CPU time is given
beside the time on the clock, which other programs on the machine lengthen.
"""

import os
import random
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QWidget

from edt_engine.document import Document, Mention
from edt_engine.project import Project
from edt_engine.shipped import resource
from edt_gui.app import application
from edt_gui.window import MainWindow

CHARACTERS, MENTIONS, DOCUMENTS, STEPS = 100_000, 10_000, 10_000, 200
TYPES = ("PER", "ORG", "GPE", "LOC", "FAC")


def long_document(name: str, *, one_paragraph: bool, one_sentence: bool = False) -> Document:
    """The samples over and over. A system's mentions are imported with it, and no words."""
    text = "\n".join(path.read_text("utf-8") for path in sorted(resource("samples").glob("*.txt")))
    text = "".join(text.split()) if one_paragraph else text
    text = (text * (CHARACTERS // len(text) + 1))[:CHARACTERS]
    rng = random.Random(0)
    starts = rng.sample([at for at in range(0, CHARACTERS - 3, 3) if text[at : at + 2].isalpha()], MENTIONS)
    entities = (int(2000 * rng.random() ** 3) for _ in starts)
    mentions = [
        Mention(at, at + 2, TYPES[e % 5], "NAM", f"e{e}") for at, e in zip(starts, entities, strict=True)
    ]
    return Document(
        name, text, "zh", mentions=mentions, sentences=[(0, CHARACTERS)] if one_sentence else None
    )


def timed(step: Callable[[], object]) -> tuple[float, float]:
    clock, cpu = time.perf_counter(), time.process_time()
    step()
    QApplication.processEvents()
    return time.perf_counter() - clock, time.process_time() - cpu


def report(what: str, times: list[tuple[float, float]], target: int) -> None:
    clock, cpu = (1000 * sorted(column)[int(len(times) * 0.95)] for column in zip(*times, strict=True))
    print(f"{what:<52}{clock:8.1f} ms {cpu:8.1f} ms CPU   target {target}", flush=True)


def turn_wheel(view: QWidget) -> None:
    still = (Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier, Qt.ScrollPhase.NoScrollPhase, False)
    QApplication.sendEvent(view, QWheelEvent(QPointF(99, 99), QPointF(), QPoint(), QPoint(0, -120), *still))


def measure_document(window: MainWindow, name: str) -> None:
    assert window.bench is not None
    workspace, view = window.bench.workspace, window.bench.text
    report(f"{name}: open", [timed(partial(workspace.go_to, name))], 500)
    workspace.select_text(CHARACTERS // 2)
    keys = (Qt.Key.Key_O, Qt.Key.Key_V, Qt.Key.Key_U, Qt.Key.Key_BracketRight, Qt.Key.Key_Delete)
    edits = []
    for step in range(STEPS):
        timed(partial(QTest.keyClick, view, Qt.Key.Key_Tab))
        before = workspace.project.store.revision()
        taken = timed(partial(QTest.keyClick, view, keys[step % len(keys)]))
        if workspace.project.store.revision() != before:
            edits.append(taken)
    report(f"{name}: edit, 95th percentile of {len(edits)}", edits, 16)
    steps = [timed(partial(turn_wheel, view)) for _ in range(STEPS)]
    report(f"{name}: scroll step, 95th percentile of {STEPS}", steps, 16)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        os.environ["EDT_HOME"] = folder
        long, many = Path(folder, "long.edt"), Path(folder, "many.edt")
        short = partial(Document, language="zh", mentions=[Mention(0, 2, "PER")])
        with Project.create(long, scheme="ace2003") as project:
            documents = [long_document("paragraphs", one_paragraph=False)]
            documents.append(long_document("one paragraph", one_paragraph=True))
            documents.append(long_document("one sentence", one_paragraph=True, one_sentence=True))
            project.import_documents([short("short", "周岚来了。"), *documents])
        application()
        window = MainWindow()
        window.preferences.set("toured", True)
        window.resize(1366, 768)
        window.show()
        QTest.qWaitForWindowExposed(window)
        timed(partial(window.open_project, str(long)))
        for document in documents:
            measure_document(window, document.id)
        window.close_project()
        with Project.create(many, scheme="ace2003") as project:
            project.import_documents(short(f"report-{n}", f"周岚来了{n}次。") for n in range(DOCUMENTS))
        report(f"{DOCUMENTS:,} documents: open", [timed(partial(window.open_project, str(many)))], 1000)
        window.close()


if __name__ == "__main__":
    main()
