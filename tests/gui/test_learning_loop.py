"""The engine learns while the annotator works, and stays out of the way."""

import pytest
from PySide6.QtTest import QTest

from edt_engine.document import Document, Mention
from edt_engine.project import edits
from edt_engine.store import Change, Fact
from edt_gui import arrivals, engine
from tests.gui.editor import LEFT, PLAIN

TEXT = "记者昨天参观了白鹭洲。他很高兴。许多游客来到白鹭洲。"


@pytest.fixture
def working(editor):
    """An annotated document, with automatic retraining after the briefest pause."""
    editor.open(TEXT)
    editor.project.annotate()
    editor.workspace.engine._pause.setInterval(1)
    editor.workspace.preferences.set(engine.AUTOMATIC, True)
    editor.use_engine()
    return editor


def types(editor, words):
    return [m.type for m in editor.sheet.mentions() if editor.sheet.text_of(m) == words]


def mark(editor, words, key):
    editor.select(words)
    editor.press(key)


def running_job(editor):
    editor.qtbot.waitUntil(lambda: editor.workspace.engine.job is not None)
    return editor.workspace.engine.job


def test_a_fix_is_echoed_before_the_next_key_and_nothing_retrains_once_that_is_switched_off(working):
    working.run("retrain-automatically")
    mark(working, "白鹭洲", "O")
    assert types(working, "白鹭洲") == ["ORG", "ORG"]
    working.press("Ctrl+Z")
    assert "ORG" not in types(working, "白鹭洲")
    working.qtbot.wait(50)
    assert working.workspace.engine.job is None


def test_retraining_starts_by_itself_in_one_process_and_an_edit_made_meanwhile_wins(working):
    mark(working, "白鹭洲", "O")
    worker = running_job(working).worker
    working.click("白鹭洲", 1)
    working.press("F")
    before = working.workspace.selection, working.view.place
    working.qtbot.waitUntil(
        lambda: working.project.models.taught() >= working.project.next_undo().id, timeout=180_000
    )
    working.wait()
    assert types(working, "白鹭洲") == ["ORG", "FAC"]
    assert (working.workspace.selection, working.view.place) == before
    assert working.workspace.engine._worker is worker
    assert not working.project.is_outdated(working.sheet)


def test_a_killed_trainer_loses_nothing_and_the_window_says_so(working):
    mark(working, "白鹭洲", "O")
    running_job(working).worker.process.kill()
    working.wait()
    assert ("stopped before it finished" in working.status(), working.dialog()) == (True, None)
    working.press("Return")
    running_job(working).worker.process.kill()
    working.wait()
    assert "paused until you press Retrain" in working.message()
    working.reopen()
    assert [m.type for m in working.sheet.decisions.mentions.values() if m.start == 7] == ["ORG"]


def test_a_failing_trainer_is_reported(working):
    working.run("retrain-automatically")
    mark(working, "白鹭洲", "O")
    working.project.store.write([Change(Fact.SETTING, 0, "recipe", "default", "gone")])
    working.retrain()
    assert "gone" in working.message()
    assert types(working, "白鹭洲") == ["ORG", "ORG"]


@pytest.mark.parametrize("long_from", [5, arrivals._LONG])
def test_the_sentence_being_edited_gets_its_new_suggestions_only_when_it_is_left(working, long_from):
    working.run("retrain-automatically")
    working.project.shelf.long_from = long_from
    working.click("游客")
    before = working.sheet.mentions_of(2)
    gold = Document("gold", "白鹭洲很美。", "zh", mentions=[Mention(0, 3, "ORG", "NAM")])
    with working.project.reopen() as elsewhere:
        elsewhere.import_documents([gold], gold=True)
        elsewhere.retrain()
    working.workspace.refresh()
    working.wait()
    assert types(working, "白鹭洲")[0] == "ORG"
    assert [(m.key, m.type) for m in working.sheet.mentions_of(2)] == [(m.key, m.type) for m in before]
    working.click("高兴")
    working.qtbot.waitUntil(lambda: types(working, "白鹭洲") == ["ORG", "ORG"])


@pytest.mark.parametrize("long_from", [5, arrivals._LONG])
@pytest.mark.parametrize("aiming_with", ["picker", "mouse"])
def test_new_suggestions_wait_while_a_chain_is_being_aimed_at(working, long_from, aiming_with):
    working.run("retrain-automatically")
    working.project.shelf.long_from = long_from
    working.click("游客")
    if aiming_with == "picker":
        working.press("Space")
    else:
        QTest.mousePress(working.view, LEFT, PLAIN, working.word_point("游客"))
    before = list(working.sheet.mentions())
    gold = Document("gold", "白鹭洲很美。", "zh", mentions=[Mention(0, 3, "ORG", "NAM")])
    with working.project.reopen() as elsewhere:
        elsewhere.import_documents([gold], gold=True)
        elsewhere.retrain()
    working.workspace.refresh()
    working.workspace.engine.annotate_if_needed()
    working.wait()
    assert list(working.sheet.mentions()) == before
    if aiming_with == "picker":
        working.press("Esc")
    else:
        QTest.mouseRelease(working.view, LEFT, PLAIN, working.word_point("游客"))
    working.qtbot.waitUntil(lambda: types(working, "白鹭洲")[0] == "ORG")


def test_an_edit_that_brings_the_news_of_a_model_keeps_its_sentence_steady(working):
    working.run("retrain-automatically")
    working.click("游客")
    before = [(m.key, m.type) for m in working.sheet.mentions_of(2)]
    gold = Document("gold", "白鹭洲很美。", "zh", mentions=[Mention(0, 3, "ORG", "NAM")])
    with working.project.reopen() as elsewhere:
        elsewhere.import_documents([gold], gold=True)
        elsewhere.learn()
    working.press("V")
    working.wait()
    assert types(working, "白鹭洲")[0] == "ORG"
    assert [(m.key, m.type) for m in working.sheet.mentions_of(2)] == before


def test_entities_keep_their_numbers_through_retraining(working):
    working.run("retrain-automatically")
    number = working.sheet.number(working.mention("游客").entity)
    working.click("记者")
    working.press("Ctrl+A", "Del")
    working.retrain()
    assert working.sheet.number(working.mention("游客").entity) == number


@pytest.mark.parametrize("under_way", [False, True])
def test_a_restored_model_is_not_replaced_by_what_earlier_edits_called_for(working, under_way):
    mark(working, "白鹭洲", "O")
    working.wait()
    working.project.retrain()
    first = working.project.models.history()[-1].id
    working.project.apply(edits.AddMention("doc", 0, 2, "ORG"))
    working.project.retrain()
    working.workspace.engine._pause.setInterval(1 if under_way else 300)
    mark(working, "游客", "F")
    if under_way:
        working.qtbot.waitUntil(lambda: running_job(working).task == "learn")
    working.workspace.apply(edits.RestoreModel(first))
    working.qtbot.wait(400)
    working.wait()
    assert working.project.settings.model == first


def test_the_models_panel_shows_what_changed_and_restores_a_model(editor):
    editor.open(TEXT)
    for key in "OF":
        mark(editor, "白鹭洲", key)
        editor.project.retrain()
    panel = editor.panel("models")
    assert [line[0] for line in panel.details.toPlainText().splitlines() if "白鹭洲" in line] == ["+", "−"]
    assert not panel.restore.isEnabled()
    panel.table.setFocus()
    editor.press("Down", "Return")
    assert editor.project.settings.model == editor.project.models.history()[1].id
    assert editor.status() == "Model 1 is in use again."
