import pytest
from PySide6.QtCore import Qt

from edt_engine.document import load_scheme
from edt_engine.project import edits


@pytest.fixture
def dialog(editor):
    editor.open("张三到青岛看黄海。", [("张三", "PER", "a"), ("青岛", "GPE", "b"), ("黄海", "LOC", "c")])
    editor.workspace.apply(edits.AcceptMentions("doc", [(0, 2, 0), (3, 5, 0)]))
    editor.run("scheme")
    return editor.dialog()


def fill(qtbot, field, text):
    field.setFocus()
    field.selectAll()
    qtbot.keyClicks(field, text)


def choose(page, name):
    page.list.setCurrentItem(page.list.findItems(name, Qt.MatchStartsWith)[0])


def test_a_renamed_type_and_its_new_key_work_at_once(editor, dialog, qtbot):
    choose(dialog.types, "PER")
    fill(qtbot, dialog.types.name, "<b>HUM")
    fill(qtbot, dialog.types.key, "h")
    editor.press("Return")
    assert editor.mentions()["张三"] == "<b>HUM"
    editor.click("黄海")
    editor.press("H")
    assert editor.mentions()["黄海"] == "<b>HUM"
    editor.press("Ctrl+Z", "Ctrl+Z")
    assert editor.mentions() == {"张三": "PER", "青岛": "GPE", "黄海": "LOC"}


def test_a_merged_type_takes_its_suggestions_along(editor, dialog):
    choose(dialog.types, "LOC")
    dialog.types.remove()
    fate = editor.dialog()
    fate.fate.choose("GPE")
    fate.accept()
    dialog.accept()
    assert editor.mentions()["黄海"] == "GPE"


def test_a_taken_key_or_faulty_yaml_is_explained_and_nothing_is_lost(editor, dialog, qtbot):
    before = editor.project.scheme
    choose(dialog.types, "PER")
    fill(qtbot, dialog.types.key, "o")
    editor.press("Return")
    assert "both have the key O" in dialog.complaint.text()
    fill(qtbot, dialog.types.key, "q")
    dialog.tabs.setCurrentWidget(dialog.yaml)
    assert "key: Q" in dialog.yaml.toPlainText()
    dialog.yaml.appendPlainText("types: [")
    dialog.tabs.setCurrentWidget(dialog.levels)
    assert dialog.tabs.currentWidget() is dialog.yaml
    assert "line" in dialog.complaint.text()
    editor.press("Esc")
    assert editor.project.scheme == before


def test_a_scheme_is_saved_and_one_that_lacks_a_used_type_asks_for_its_fate(editor, dialog, tmp_path):
    editor.choose_files([tmp_path / "ours.yaml"])
    dialog.save_file()
    assert load_scheme(tmp_path / "ours.yaml") == editor.project.scheme
    (tmp_path / "体系.yaml").write_bytes("types: [PER, 地点]\nlevels: [NAM, NOM, PRO]".encode("gbk"))
    editor.choose_files([tmp_path / "体系.yaml"])
    dialog.load_file()
    dialog.accept()
    fate = editor.dialog()
    fate.fate.choose("地点")
    fate.accept()
    assert editor.mentions() == {"张三": "PER", "青岛": "地点"}


def test_a_ready_scheme_maps_the_types_that_it_knows(editor, dialog):
    next(action for action in dialog.ready.menu().actions() if action.text() == "Names only").trigger()
    dialog.tabs.setCurrentWidget(dialog.maps)
    dialog.accept()
    assert editor.mentions()["青岛"] == "LOC"


def test_a_ready_schemes_wording_is_shown_in_chinese_and_stays_translatable(editor):
    editor.window.prefer("language", "zh")
    before = editor.project.scheme
    editor.run("scheme")
    assert editor.dialog().types.title.text() == "人物"
    editor.press("Return")
    assert editor.dialog() is None
    assert editor.project.scheme.types == before.types
