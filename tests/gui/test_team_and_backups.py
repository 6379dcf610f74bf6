import shutil

import pytest
from PySide6.QtWidgets import QMessageBox

from edt_engine import Document, Project
from edt_engine.project import GOLD, edits, safety
from edt_engine.store import server, sqlite_file
from edt_gui.translation import catalogue

TEXT = "林远舟在青岛会见了英格丽，她说这里很美。"


def annotate(project, name, mentions, link=None):
    with project.reopen(name) as person:
        for words, type in mentions.items():
            person.apply(
                edits.AddMention("doc", TEXT.index(words), TEXT.index(words) + len(words), type, "NAM")
            )
        if link:
            one, other = (person.sheet("doc").mention_on(TEXT.index(w), TEXT.index(w) + len(w)) for w in link)
            person.apply(edits.LinkMention("doc", one.key, other.entity))
        person.apply(edits.FinishDocument("doc"))


def go_ahead(editor):
    box = editor.dialog()
    [button] = [b for b in box.buttons() if box.buttonRole(b) == QMessageBox.ButtonRole.AcceptRole]
    editor.click_at(button.rect().center(), widget=button)
    editor.wait()


def test_a_name_is_remembered_and_has_its_own_annotations(editor):
    editor.open(TEXT)
    editor.select("青岛")
    editor.press("G")
    editor.run("work-as")
    editor.press("Ctrl+A")
    editor.type("Zhou")
    editor.press("Return")
    assert (editor.project.annotator, editor.mentions()) == ("Zhou", {})
    editor.reopen()
    assert "Zhou" in editor.window.windowTitle()


def test_assigning_agreeing_and_adjudicating(editor):
    editor.open(TEXT)
    editor.run("assign")
    editor.type("周，王")
    editor.press("Return")
    shared = {"林远舟": "PER", "英格丽": "PER", "她": "PER"}
    annotate(editor.project, "周", shared | {"青岛": "GPE"}, link=("她", "英格丽"))
    editor.run("adjudicate")
    assert "must finish" in editor.status()
    annotate(editor.project, "王", shared | {"青岛": "LOC"}, link=("她", "英格丽"))
    editor.workspace.refresh()
    panel = editor.panel("team")
    assert [panel.table.rows.index(0, column).data() for column in (1, 2)] == ["周 ✓ · 王 ✓", "ready"]

    editor.run("agreement")
    editor.wait()
    assert [editor.dialog().table.rows.index(0, column).data() for column in (0, 1)] == ["Mentions", "75.0"]
    editor.press("Esc")

    editor.run("adjudicate")
    editor.settle()
    assert (editor.project.annotator, editor.chains()) == (GOLD, [["林远舟"], ["英格丽", "她"]])
    comparison = editor.panel("comparison")
    assert len(comparison.table.rows.rows) == 1
    comparison.step(1)
    editor.click_at(comparison.takers[0].rect().center(), widget=comparison.takers[0])
    editor.run("finish-document")
    editor.reopen()
    assert editor.project.annotator == "annotator"
    [exported] = editor.project.documents()
    assert [mention.type for mention in exported.mentions] == ["PER", "GPE", "PER", "PER"]


def test_a_copy_is_merged_from_the_window(editor, tmp_path):
    editor.open(TEXT)
    editor.project.copy_to(tmp_path / "wang.edt")
    with Project.open(tmp_path / "wang.edt") as copy:
        annotate(copy, "annotator", {"青岛": "GPE"})
    editor.choose_files([tmp_path / "wang.edt"])
    editor.run("merge")
    assert "new work: 1" in editor.message()
    assert editor.mentions() == {"青岛": "GPE"}


def test_another_windows_edit_shows_by_itself(editor, qtbot):
    editor.open(TEXT)
    with editor.project.reopen() as other:
        other.apply(edits.AddMention("doc", 4, 6, "GPE"))
    qtbot.waitUntil(lambda: [words for words, _ in editor.drawn()] == ["青岛"], timeout=20_000)


def test_a_backup_is_made_unasked_and_restored_beside_the_project(editor):
    editor.open(TEXT)
    editor.bench.safekeeper.back_up_if_due()
    editor.wait()
    editor.select("青岛")
    editor.press("G")
    editor.run("restore")
    editor.press("Return")
    editor.wait()
    assert editor.project.location.endswith("-restored.edt")
    assert (editor.sheet.text, editor.mentions()) == (TEXT, {})
    with Project.open(editor.path) as original:
        assert len(original.document("doc").mentions) == 1


def test_a_damaged_project_offers_its_backup(editor):
    editor.open(TEXT)
    editor.run("back-up")
    editor.wait()
    editor.run("close-project")
    editor.path.write_bytes(spoilt := editor.path.read_bytes()[:20_000])
    editor.window.open_project(str(editor.path))
    assert "is damaged" in editor.dialog().text()
    go_ahead(editor)
    assert (editor.sheet.text, editor.path.read_bytes()) == (TEXT, spoilt)


def test_an_edit_that_cannot_be_stored_is_not_shown(editor):
    editor.open(TEXT * 400)
    editor.project.store._database._connection.connection.execute("PRAGMA max_page_count = 1")
    editor.run("mode-words")
    editor.run("finish-document")
    assert "disk is full" in editor.message()
    assert not editor.sheet.decisions


def test_a_synced_folder_is_warned_of(editor, tmp_path):
    editor.run("close-project")
    (tmp_path / "OneDrive").mkdir()
    editor.window.open_project(shutil.copy(editor.path, tmp_path / "OneDrive"))
    assert "synchronised" in editor.message()


def test_a_servers_password_is_asked_for_and_never_kept(editor, empty_database, tmp_path):
    with Project.create(empty_database) as project:
        project.import_documents([Document("doc", TEXT)])
    password = empty_database.partition("@")[0].rpartition(":")[2]
    editor.window.open_project(safety.without_password(empty_database))
    editor.type(password)
    editor.press("Return")
    assert editor.sheet.text == TEXT
    assert editor.window.recent_projects()[0] == editor.project.location
    title = editor.window.windowTitle()
    editor.run("close-project")
    editor.window.preferences._file.sync()
    kept = "".join(path.read_text(encoding="utf-8") for path in (tmp_path / "home").glob("*.*"))
    assert "postgresql://" in kept
    assert password not in title + kept


@pytest.mark.parametrize("wordings", [sqlite_file._CAUSES, server._CAUSES, safety.PLACE_WARNINGS])
def test_failures_of_the_store_have_their_chinese(wordings):
    assert set(wordings.values()) <= catalogue("zh").keys()
