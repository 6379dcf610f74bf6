import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from edt_engine.document import Document, Mention
from edt_engine.pipeline.rulebook import Line
from edt_engine.project import edits
from edt_engine.shipped import resource
from edt_engine.tbl import ANY, WRITTEN, Feature, Rule

OLD = "公司发布产品。记者提出问题。天气很好，公司增加产量。时间不多，记者离开。桌子上有苹果和报纸。"


@pytest.fixture
def taught(editor):
    """Two learned rules make every suggestion."""
    spots = [
        (at, type)
        for at in range(len(OLD))
        for words, type in (("公司", "ORG"), ("记者", "PER"))
        if OLD.startswith(words, at)
    ]
    project = editor.project
    project.apply(edits.Batch([edits.ChooseBase(None), edits.ChooseRecipe("tbl-tag")]))
    project.import_documents(
        [Document("old", OLD, "zh", mentions=[Mention(at, at + 2, type, "NOM") for at, type in spots])],
        gold=True,
    )
    editor.open("记者说，这家公司在码头有仓库。", name="new")
    project.retrain()
    return editor


def marks(editor):
    editor.project.annotate(outdated_only=True)
    return editor.mentions()


def until(editor, condition):
    editor.qtbot.waitUntil(lambda: bool(condition()), timeout=60_000)


def told(editor, words):
    why = editor.panel("why")
    until(editor, lambda: words in why.toPlainText())
    return why.toPlainText()


def follow(editor, words):
    why = editor.panel("why")
    cursor = why.document().find(words)
    cursor.setPosition(cursor.selectionStart() + 1)
    editor.click_at(why.cursorRect(cursor).center() + QPoint(1, 0), widget=why.viewport())


def push(editor, button):
    QTest.mouseClick(button, Qt.MouseButton.LeftButton)
    editor.wait()


def test_why_names_the_rule_and_leads_to_its_cases_and_its_switch(taught):
    taught.click("公司")
    assert "(0.75; fixed 2, broke 0)" in told(taught, "from your corrections: If the word is “公司”")
    follow(taught, "Show cases")
    rules = taught.panel("rules")
    until(taught, lambda: rules.cases.status.text() == "3 cases: 2 right, 0 wrong, 1 not reviewed")
    taught.wait()
    assert "公司" in rules.table.current.text

    told(taught, "Switch off")
    taught.use_engine()
    follow(taught, "Switch off")
    until(taught, lambda: taught.mentions() == {"记者": "PER"})
    taught.wait()
    taught.press("Ctrl+Z")
    until(taught, lambda: "公司" in taught.mentions())


def test_why_speaks_of_unmarked_and_rejected_words(taught):
    taught.select("码头")
    assert "“码头”: not marked" in told(taught, "No model or rule saw a sign")
    taught.click("记者")
    taught.press("Del")
    taught.select("记者")
    assert "You rejected this mention." in told(taught, "If the word is “记者”")


def test_why_speaks_of_the_mention_around_a_bare_caret(taught):
    taught.click("公司")
    taught.press("Right")
    assert taught.selected() == []
    assert told(taught, "from your corrections").startswith("“公司”: organisation")


def test_why_names_the_later_mention_that_brings_a_name_into_a_chain(editor):
    editor.open("记者到了码头。周岚先生来了。")
    for first, second in (("记者", "先生"), ("周岚", "先生")):
        rule = Rule(((Feature("first"), first), (Feature("second"), second)), ANY, "linked", template=WRITTEN)
        editor.project.apply(edits.WriteRule(Line("link-rules", rule)))
    editor.project.annotate()
    editor.click("周岚")
    assert "starts a chain" not in told(editor, "joins the chain through a later mention, “先生”")


def test_saving_what_was_not_changed_closes_the_dialog(taught):
    taught.run("templates")
    taught.dialog().accept()
    assert taught.dialog() is None


def test_rules_are_searched_pinned_moved_and_switched_off_for_good(taught):
    rules = taught.panel("rules")
    taught.wait()
    first, second = (rule.text for rule in rules.table.rows.rows[:2])
    push(taught, rules.later)
    push(taught, rules.pin)
    rules.search.setFocus()
    taught.type("公司")
    assert all("公司" in rule.text for rule in rules.table.rows.rows)
    push(taught, rules.switch)

    taught.reopen()
    taught.project.retrain()
    taught.workspace.go_to("new")
    rules = taught.panel("rules")
    taught.wait()
    assert [(rule.text, rule.kept) for rule in rules.table.rows.rows[:2]] == [(second, False), (first, True)]
    assert marks(taught) == {"记者": "PER"}


def test_a_rule_is_written_in_the_form_with_a_list_and_a_preview(taught):
    taught.run("word-lists")
    taught.type("码头")
    taught.press("Return")
    taught.type("仓库")
    taught.dialog().accept()
    assert taught.project.settings.rulebook.lists == {"my words": ["码头", "仓库"]}

    taught.run("write-rule")
    form = taught.dialog()
    assert not form.buttons.go.isEnabled()
    form.stage.choose("mention-rules")
    [condition] = form.conditions
    condition.question.setCurrentText("is one of the list “…”")
    form.new.setCurrentText("FAC NOM")
    assert form.sentence.text() == "If the word is one of the list “my words”, mark the word as FAC NOM."
    until(taught, lambda: form.cases.status.text() == "2 cases: 0 right, 0 wrong, 2 not reviewed")
    assert "码头" not in marks(taught)
    push(taught, form.buttons.go)
    assert marks(taught) == {"记者": "PER", "公司": "ORG", "码头": "FAC", "仓库": "FAC"}

    push(taught, taught.panel("rules").edit)
    form = taught.dialog()
    form.new.setCurrentText("LOC NOM")
    push(taught, form.buttons.go)
    assert marks(taught)["码头"] == "LOC"
    assert len(taught.project.settings.rulebook.kept) == 1


def test_the_form_starts_from_the_selected_mention(taught):
    taught.click("公司")
    taught.run("write-rule")
    assert (
        taught.dialog().sentence.text()
        == "If the text is “公司”, mark it as ORG NOM, but not inside a longer word."
    )
    taught.press("Esc")


def test_a_faulty_template_keeps_its_dialog_open(taught):
    taught.run("templates")
    dialog = taught.dialog()
    dialog.text.setPlainText("word，colour")
    dialog.accept()
    assert "'colour' is not a feature" in dialog.problem.text()
    dialog.text.setPlainText("我的：word，pos-1")
    dialog.accept()
    assert taught.project.settings.rulebook.templates == {"mention-rules": {"我的": ["word", "pos-1"]}}


def test_rules_go_to_a_file_and_come_back_pinned(taught):
    path = taught.folder / "规则.yaml"
    taught.choose_files([path])
    taught.run("export-rules")
    taught.wait()
    assert "If the word is “公司”" in path.read_text(encoding="utf-8")
    taught.run("import-rules")
    assert len(taught.project.settings.rulebook.kept) >= 2
    path.write_text("- {if: {word: 甲}}", encoding="utf-8")
    taught.run("import-rules")
    assert "rule 1" in taught.message()


def test_next_doubt_walks_the_queue_and_progress_plots_the_work(editor):
    editor.open(resource("samples", "澜江市首艘电动渡轮起航.txt").read_text(encoding="utf-8"))
    editor.project.annotate()
    editor.press("F4")
    editor.wait()
    first, second = (doubt.hit.span for doubt in editor.panel("doubts").spots.rows.rows[:2])

    def place():
        return editor.workspace.mention.span if editor.workspace.mention else editor.workspace.selection.span

    assert place() == first
    editor.press("F4")
    assert place() == second
    editor.press("Shift+F4")
    assert place() == first

    editor.press("L", "Return")
    until(editor, lambda: first not in [doubt.hit.span for doubt in editor.panel("doubts").spots.rows.rows])
    progress = editor.panel("progress")
    editor.wait()
    [stretch] = progress.workload.stretches
    assert progress.rate.listDataItems()[0].getData()[1].tolist() == [1000 / stretch.characters]
