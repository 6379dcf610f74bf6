import pytest
from PySide6.QtCore import QMimeData, Qt, QUrl

from edt_engine import formats, load_model
from edt_engine.project import SetKind, edits
from edt_gui.actions.exchange import take_in


def drop(editor, *paths):
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(str(path)) for path in paths])
    take_in(editor.workspace, data)
    editor.wait()


def cells(table):
    model = table.model()
    return [[model.index(r, c).data() for c in range(model.columnCount())] for r in range(model.rowCount())]


@pytest.fixture
def folder(tmp_path):
    folder = tmp_path / "语料"
    folder.mkdir()
    (folder / "a.txt").write_text("张三在<b>北京</b>。", encoding="utf-8")
    annotations = "T1\tHuman 0 2\t张三\nT2\tCity 6 8\t北京\nR1\tLives Arg1:T1 Arg2:T2\n"
    (folder / "a.ann").write_text(annotations, encoding="utf-8")
    (folder / "bad.jsonl").write_text('{"text": 3}\n', encoding="utf-8")
    return folder


def test_a_clean_text_file_needs_no_dialog(editor, tmp_path):
    (tmp_path / "新闻.txt").write_bytes("今天上午，张三在北京会见了记者。".encode("gbk"))
    drop(editor, tmp_path / "新闻.txt")
    assert (editor.sheet.id, editor.sheet.text[:4]) == ("新闻", "今天上午")
    drop(editor, tmp_path / "新闻.txt")
    assert editor.status() == "Imported 0 new documents · 1 was there already"


def test_a_folder_is_previewed_mapped_and_imported_despite_a_bad_file(editor, folder, qtbot):
    drop(editor, folder)
    dialog = editor.dialog()
    assert [line[:3] for line in cells(dialog.report)] == [
        *(["skipped", "bad.jsonl", "1"], ["not kept", "a.ann", "3"], ["read", "a.ann", ""])
    ]
    qtbot.keyClick(dialog.labels.choices["type", "Human"], Qt.Key_Down)
    mapped = dialog.labels.choices["type", "Human"].value
    assert dialog.text.toPlainText() == f"张三 {mapped} 在<b>北京 City </b>。"
    dialog.gold.click()
    qtbot.keyClicks(dialog.owner, "Ann")
    qtbot.keyClick(dialog.owner, Qt.Key_Return)
    editor.wait()
    assert "City" in editor.message()
    assert editor.project.owners()["Ann"] == SetKind.ANNOTATOR
    assert [(m.type, m.suggested) for m in editor.project.document("a", "Ann").mentions] == [
        *((mapped, False), ("City", False))
    ]


def test_another_encoding_can_be_chosen(editor, tmp_path):
    (tmp_path / "old.txt").write_bytes("Le café de José, à Genève.".encode("cp1252"))
    editor.choose_files([tmp_path / "old.txt"])
    editor.run("import")
    editor.wait()
    dialog = editor.dialog()
    assert "Windows-1252" in dialog.encoding.currentText()
    dialog.encoding.setFocus()
    editor.press("Down")
    editor.wait()
    assert not dialog.buttons.go.isEnabled()
    editor.press("End")
    editor.wait()
    assert dialog.text.toPlainText() == (tmp_path / "old.txt").read_text("cp1256")
    editor.press("Esc")
    assert editor.project.listing() == []


def test_an_unclear_table_column_is_asked_for(editor, tmp_path, qtbot):
    (tmp_path / "t.csv").write_text("one,two\n张三在北京工作。,李四在上海工作。\n", encoding="utf-8")
    drop(editor, tmp_path / "t.csv")
    dialog = editor.dialog()
    assert dialog.column.isVisible()
    qtbot.keyClicks(dialog.column, "two")
    qtbot.waitUntil(dialog.buttons.go.isEnabled)
    qtbot.keyClick(dialog.column, Qt.Key_Return)
    editor.wait()
    assert editor.sheet.text == "李四在上海工作。"


def test_export_counts_its_losses_first_and_writes_finished_documents_only(editor, tmp_path):
    editor.open("李四来了。", [("李四", "PER", "a")], name="open")
    editor.open("北京大学很大。", [("北京大学", "ORG", "a")], name="done")
    editor.workspace.apply(edits.AcceptMentions("done", [(0, 4, 0)]))
    editor.workspace.apply(edits.AddMention("done", 0, 2, "GPE"))
    editor.workspace.apply(edits.FinishDocument("done"))
    editor.press("Ctrl+E")
    dialog = editor.dialog()
    dialog.format.choose("bio")
    dialog.scope.setFocus()
    editor.press("Down")
    editor.wait()
    assert ["nested mentions", "1"] in cells(dialog.losses)
    editor.choose_files([tmp_path / "out.bio"])
    editor.press("Return")
    editor.wait()
    assert [document.text for document in formats.read(tmp_path / "out.bio")] == ["北京大学很大。"]


def test_a_saved_model_becomes_a_base_with_another_recipe(editor, tmp_path):
    editor.open("张三来了。")
    editor.choose_files([tmp_path / "ours"])
    editor.run("save-model")
    editor.wait()
    assert load_model(tmp_path / "ours.edtm").language == "zh"
    editor.run("choose-model")
    dialog = editor.dialog()
    editor.choose_files([tmp_path / "ours.edtm"])
    dialog.choose_file()
    editor.wait()
    dialog.recipe.choose("tbl")
    dialog.retrain.setChecked(False)
    editor.press("Return")
    assert (editor.project.settings.recipe, editor.project.models.base_name()) == ("tbl", "ours.edtm")
