"""Writing a grammar and a glossary in the window."""

from PySide6.QtCore import QPointF

from edt_engine.project import edits


def write(editor, text):
    panel = editor.panel("grammar")
    panel.page.value.setFocus()
    editor.compose("", commit=text)
    panel.catch_up()
    editor.wait()
    return panel


def marked(editor):
    return [(editor.sheet.text[mark.start : mark.end], mark.label) for mark in editor.workspace.marks()]


def test_matches_show_as_one_types_and_faults_by_line(editor):
    editor.open("上海申花队赢了。")
    panel = write(editor, "levels:\n- TN: 上海 (申花")
    assert [(found.line, found.what) for found in panel.found.rows.rows] == [(2, "A “(” is never closed.")]
    panel.use.choose("stage")
    panel.apply.click()
    assert editor.status() == "Mend line 2 of the grammar first."
    write(editor, ") 队")
    assert marked(editor) == [("上海申花队", "TN")]
    panel.apply.click()
    editor.project.annotate()
    assert editor.mentions()["上海申花队"] == "TN"
    editor.workspace.undo()
    assert panel.grammar.toPlainText() == ""


def test_what_was_typed_outlives_the_window(editor):
    editor.open("上海队赢了。")
    write(editor, "levels:\n- TN: (上海")
    editor.reopen()
    assert editor.panel("grammar").grammar.toPlainText() == "levels:\n- TN: (上海"


def test_the_glossary_shows_over_its_terms_only(editor):
    editor.open("他罚进点球了。")
    panel = editor.panel("grammar")
    panel.page.choose(panel.glossary)
    write(editor, "点球：penalty kick").apply.click()
    tips = [editor.view.tip_at(QPointF(editor.word_point(letter))) for letter in "进点球了"]
    assert tips == ["", "点球: penalty kick", "点球: penalty kick", ""]


def test_a_repair_is_explained_and_counted(editor):
    editor.open("人工智能公司很多。", name="one")
    editor.open("他在人工智能公司。", name="two")
    editor.project.annotate()
    editor.project.apply(edits.JoinWords("one", 4))
    editor.project.retrain()
    why = editor.panel("why")
    editor.workspace.select_text(2, 8)
    editor.qtbot.waitUntil(lambda: "join it into one word" in why.toPlainText(), timeout=30_000)
    editor.run("count-repairs")
    assert "0 with one, 1 with neither" in editor.message()
