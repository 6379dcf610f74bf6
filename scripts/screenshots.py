"""Renews the pictures in docs/images/ from the real window. All their text is this project's own fiction.

xvfb-run -s "-screen 0 1400x900x24" python scripts/screenshots.py [NAME ...]
"""

import os
import re
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import cast

from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtTest import QTest

from edt_engine.document import Document, Mention
from edt_engine.project import Project
from edt_gui.app import application
from edt_gui.engine import AUTOMATIC
from edt_gui.panels.across import AcrossPanel
from edt_gui.sample import sample_project
from edt_gui.tasks import Task
from edt_gui.window import MainWindow
from edt_gui.workspace import Workspace

IMAGES = Path(__file__).parent.parent / "docs" / "images"
REPORT = "澜江市首艘电动渡轮起航"

# A mention is [words|TYPE LEVEL entity].
ENGLISH = """\
[[[Marta Quill|PER NAM q]'s brother|PER NOM b]'s widow|PER NOM w] kept \
[the inn at [the mouth of [the river Senn|LOC NAM s]|LOC NOM m]|FAC NOM i], and [she|PER PRO w] knew \
[every pilot in [Harwick|GPE NAM h]|PER NOM p].
When [Marta|PER NAM q] came home, [[her|PER PRO q] sister-in-law|PER NOM w] gave [her|PER PRO q] [the room \
above [[the inn|FAC NOM i]'s kitchen|FAC NOM k]|FAC NOM r].
"[I|PER PRO w] have told [the master of [the [Harwick|GPE NAM h] Ferry Company|ORG NAM c]|PER NOM x] about \
[you|PER PRO q]," [the widow|PER NOM w] said, "and [he|PER PRO x] wants [a clerk|PER NOM l]."
[Marta|PER NAM q] looked out at [the river|LOC NOM s] and thought of [[her|PER PRO q] brother|PER NOM b]."""
ARABIC = """\
زارت [المهندسة|PER NOM l] [ليلى منصور|PER NAM l] مقر شركة [Senn Marine|ORG NAM s] في \
[الإسكندرية|GPE NAM a] عام 2024.
وقالت إن [فريق[ها|PER PRO l]|ORG NOM t] سيبني عبّارة كهربائية (طولها 35 مترا) تعمل في [نهر النيل|LOC NAM n].
ورحّب [مدير [الشركة|ORG NOM s]|PER NOM k] [كريم حداد|PER NAM k] ب[ليلى|PER NAM l]، \
وشكر[ها|PER PRO l] على الزيارة.
ثم عادت [المهندسة|PER NOM l] إلى [القاهرة|GPE NAM c] مع [زملائ[ها|PER PRO l]|PER NOM z]."""
CORRECTED = """\
[挪威|GPE NAM n][北岸能源|ORG NAM b][总裁|PER NOM y][英格丽|PER NAM y]周二在[澜江|GPE NAM l]宣布，\
[公司|ORG NOM b]将新建一座[工厂|FAC NOM f]。
[她|PER PRO y]说，[该市|GPE NOM l]的[港口|FAC NOM h]靠近[白鹭洲|LOC NAM z]，便于以水路供货。
[副市长|PER NOM m][林远舟|PER NAM m]会见了[英格丽|PER NAM y]，并陪同[她|PER PRO y]参观[园区|FAC NOM p]。"""
OUTPUT = """\
[挪威|GPE NAM n]北岸[能源|ORG NAM b][总裁|PER NOM y][英格丽|PER NAM y]周二在[澜江|LOC NAM l]宣布，\
[公司|ORG NOM b]将新建一座[工厂|FAC NOM f]。
[她|PER PRO y]说，[该市|GPE NOM l]的港口靠近[白鹭洲|LOC NAM z]，便于[以|GPE NAM i]水路供货。
[副市长|PER NOM m][林远舟|PER NAM m]会见了[英格丽|PER NAM y]，并陪同[她|PER PRO m]参观[园区|FAC NOM p]。"""


def marked_up(name: str, source: str, language: str) -> Document:
    text, starts, mentions = "", [], []
    for piece in re.split(r"(\[|\|[^]]*\])", source):
        if piece == "[":
            starts.append(len(text))
        elif piece.startswith("|"):
            mentions.append(Mention(starts.pop(), len(text), *piece[1:-1].split()))
        else:
            text += piece
    return Document(name, text, language, mentions=mentions)


def wait(window: MainWindow) -> None:
    """Until the panels have their answers. QTest.qWait would keep their threads from running."""
    loop = QEventLoop()
    while True:
        QTimer.singleShot(600, loop.quit)
        loop.exec()
        if not any(task.running for task in window.findChildren(Task)):
            return


def at_work(window: MainWindow, words: str, accepted: int) -> Workspace:
    """Accept the first sentences of the open document, and select the mention that begins with the words."""
    assert window.bench is not None
    workspace = window.bench.workspace
    workspace.select_text(0)
    for _ in range(0 if workspace.open_sheet.is_reviewed(0) else accepted):
        QTest.keyClick(window.bench.text, Qt.Key.Key_Return)
    mention = workspace.open_sheet.next_mention(workspace.open_sheet.text.index(words))
    workspace.select_mentions([mention.key] if mention else [])
    return workspace


def sample(window: MainWindow) -> Workspace:
    window.open_sample()
    assert window.bench is not None
    window.bench.workspace.go_to(REPORT)
    window.commands.trigger("mode-mentions")
    return at_work(window, "她说", 3)


def own_text(window: MainWindow, document: Document, words: str) -> None:
    path = sample_project().with_name(f"{document.language}.edt")
    with Project.create(path, language=document.language or "", scheme="ace2003") as project:
        project.import_documents([document], annotator="example")
    window.open_project(str(path))
    window.commands.trigger("toggle-panels")
    at_work(window, words, 2)


def dark(window: MainWindow) -> None:
    window.prefer("theme", "dark")
    sample(window)
    window.commands.trigger("mode-chains")


def chinese(window: MainWindow) -> None:
    window.prefer("language", "zh")
    sample(window)
    window.commands.trigger("link")


def words(window: MainWindow) -> None:
    sample(window)
    window.commands.trigger("mode-words")


def comparison(window: MainWindow) -> None:
    path = sample_project().with_name("comparison.edt")
    with Project.create(path, scheme="ace2003") as project:
        project.import_documents([marked_up("电池厂落户澜江", CORRECTED, "zh")], gold=True)
        project.import_documents([marked_up("电池厂落户澜江", OUTPUT, "zh")], annotator="example")
    window.open_project(str(path))
    window.commands.trigger("next-difference")


def across(window: MainWindow) -> None:
    panel = cast(AcrossPanel, sample(window).show_panel("across"))
    wait(window)
    panel.buttons["confirm"].click()


PICTURES: dict[str, Callable[[MainWindow], object]] = {
    "window": sample,
    "nested-english": lambda window: own_text(window, marked_up("The inn", ENGLISH, "en"), "she knew"),
    "arabic": lambda window: own_text(window, marked_up("زيارة", ARABIC, "ar"), "ليلى"),
    "comparison": comparison,
    "dark": dark,
    "chinese-interface": chinese,
    "words": words,
    "across": across,
}


def main() -> None:
    IMAGES.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as folder:
        os.environ["EDT_HOME"] = folder
        application()
        with Project.open(sample_project()) as project:
            project.annotate()
        for name in sys.argv[1:] or PICTURES:
            window = MainWindow()
            window.preferences.set("toured", True)
            window.preferences.set("folded", False)
            window.preferences.set(AUTOMATIC, False)
            window.prefer("theme", "light")
            window.prefer("language", "en")
            window.resize(1366, 768)
            window.show()
            window.activateWindow()
            QTest.qWaitForWindowExposed(window)
            PICTURES[name](window)
            wait(window)
            window.grab().save(str(IMAGES / f"{name}.png"))
            window.close()


if __name__ == "__main__":
    main()
