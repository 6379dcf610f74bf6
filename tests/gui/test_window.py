import json

import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QTimer, QUrl
from PySide6.QtGui import QColor, QDropEvent
from PySide6.QtWidgets import QApplication

from edt_engine.document.scheme import PALETTE
from edt_gui import theme
from edt_gui.actions.keymap import user_keymap_path
from edt_gui.crashes import log_path, reporting_to
from scripts import key_table
from tests.gui.editor import LEFT, PLAIN


def test_the_whole_job(editor):
    texts = {"a": "记者昨天参观了白鹭洲。他很高兴。", "b": "许多游客来到白鹭洲。"}
    for name, text in texts.items():
        (editor.folder / f"{name}.txt").write_text(text, encoding="utf-8")
    editor.use_engine()
    editor.import_files(sorted(editor.folder.glob("*.txt")))
    editor.click_row(editor.bench.documents.list, 1)
    editor.wait()
    assert editor.mentions()
    assert editor.mentions().get("白鹭洲") != "ORG"

    editor.press("Ctrl+PgUp")
    editor.select("白鹭洲")
    editor.press("O", "Return")
    before = editor.workspace.selection, editor.view.place
    editor.retrain()
    assert editor.status().startswith("Retrained")
    assert (editor.workspace.selection, editor.view.place) == before
    rules = editor.panel("rules").table.rows
    editor.qtbot.waitUntil(lambda: any("白鹭洲" in rule.text for rule in rules.rows), timeout=30_000)
    editor.press("Ctrl+PgDown")
    assert editor.mentions()["白鹭洲"] == "ORG"

    editor.choose_files([editor.folder / "out.jsonl"])
    editor.press("Ctrl+E")
    editor.confirm()
    [exported] = editor.folder.glob("*.jsonl")
    assert [json.loads(line)["id"] for line in exported.read_text("utf-8").splitlines()] == ["a", "b"]

    editor.reopen()
    assert editor.sheet.id == "b"
    editor.press("Ctrl+Z", "Ctrl+Z")
    assert editor.sheet.id == "a"
    assert not editor.sheet.decisions


def test_retraining_is_cancelled(editor):
    editor.open("周岚来了。", {"周岚": "PER"})
    editor.press("Return", "Ctrl+R")
    editor.click_at(editor.window.status.cancel.rect().center(), widget=editor.window.status.cancel)
    assert (editor.workspace.engine.job, editor.project.settings.model) == (None, None)


def test_documents_are_pasted_dropped_renamed_removed_and_finished(editor):
    QApplication.clipboard().setText("周岚来了。")
    editor.press("Ctrl+V")
    editor.confirm()
    editor.press("Shift+F2")
    editor.type("first")
    editor.press("Return")
    (editor.folder / "second.txt").write_text("她走了，没有回来。", encoding="utf-8")
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(editor.folder / "second.txt")])
    editor.window.dropEvent(QDropEvent(QPointF(), Qt.DropAction.CopyAction, data, LEFT, PLAIN))
    editor.confirm()
    editor.run("remove-document")
    assert editor.sheet.id == "first"
    editor.press("Ctrl+Z", "Ctrl+PgUp", "Ctrl+Return")
    assert [(r.id, r.finished) for r in editor.bench.documents.list.rows] == [
        ("first", True),
        ("second", False),
    ]
    assert editor.sheet.id == "second"


@pytest.mark.parametrize("content", [b"", b"plain words", bytes(range(256))])
def test_a_file_that_is_no_project_is_refused_and_left_alone(editor, content):
    path = editor.folder / "other.edt"
    path.write_bytes(content)
    editor.choose_files([path])
    editor.press("Ctrl+O")
    assert "other.edt" in editor.message()
    assert (path.read_bytes(), editor.project.location) == (content, str(editor.path))


def test_the_welcome_page_makes_a_project_but_never_over_another(editor):
    editor.press("Ctrl+W", "Ctrl+N")
    dialog = editor.dialog()
    dialog.path.setText(str(editor.path))
    dialog.scheme.setCurrentIndex(1)
    dialog.suggestions.setChecked(False)
    editor.press("Return")
    assert editor.path.name in dialog.problem.text()
    dialog.path.setText(str(editor.folder / "new"))
    editor.press("Return")
    assert not editor.project.settings.suggestions
    editor.press("Ctrl+W")
    editor.click_row(editor.window.centralWidget().recent, 1)
    assert editor.project.location == str(editor.path)


def test_an_unexpected_exception_is_shown_and_logged(editor):
    with reporting_to(editor.window):
        QTimer.singleShot(0, lambda: 1 / 0)
        assert "edits are saved" in editor.message()
    assert "ZeroDivisionError" in log_path().read_text("utf-8")


def test_keys_can_be_changed_and_a_bad_keymap_is_named(editor):
    editor.open("周岚来了。", {"周岚": "PER"})
    user_keymap_path().parent.mkdir(exist_ok=True)
    user_keymap_path().write_text("delete-mention: Banana")
    editor.reopen()
    assert "Banana" in editor.message()
    user_keymap_path().write_text("delete-mention: U")
    editor.reopen()
    editor.press("Tab", "U")
    assert editor.mentions() == {}


def test_no_key_has_two_actions(editor):
    keys = [key.toString() for keys in editor.window.commands.keys.values() for key in keys]
    assert sorted(keys) == sorted(set(keys))


def test_the_palette_switches_theme_and_language_and_the_window_fits_a_laptop(editor):
    editor.open("周岚来了。")
    for command in ("dark", "language-zh"):
        editor.press("F1")
        editor.type(command)
        editor.press("Return")
    assert theme.theme_of(editor.view).dark
    assert editor.window.menuBar().actions()[0].text() == "文件"
    assert editor.window.minimumSizeHint().width() < 1000


def test_labels_can_be_read_in_both_themes():
    for each in (theme.LIGHT, theme.DARK):
        assert min(theme.contrast(each.ink(colour), QColor(each.paper)) for colour in PALETTE) >= 4.5


def test_the_manual_lists_the_keys_as_they_are(app):
    assert key_table.PAGE.read_text("utf-8") == key_table.page(), "run scripts/key_table.py"
