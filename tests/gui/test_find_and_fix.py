import pytest
from PySide6.QtCore import Qt

from edt_engine.document import Document
from edt_engine.project import edits


@pytest.fixture
def three(editor):
    editor.open(
        "青岛很美，青岛啤酒有名。", [("青岛", "ORG", "a"), ("青岛啤酒", "ORG", "b")], name="<b>乙</b>"
    )
    editor.open("我爱青岛。", name="丙")
    editor.open("他到青岛，又离开青岛。", [("青岛", "ORG", "a"), ("青岛", "ORG", "a")], name="甲")
    return editor


def searched(editor, qtbot):
    panel = editor.workspace.show_panel("concordance")
    qtbot.waitUntil(lambda: not panel.stale and not panel.feed.running)
    return panel


def previewed(editor, qtbot):
    dialog = editor.dialog()
    qtbot.waitUntil(lambda: not dialog.feed.running)
    return dialog


def decided(editor):
    return [
        (d.id, m.start, m.type)
        for d in editor.project.documents()
        for m in d.mentions or ()
        if not m.suggested
    ]


def test_the_selected_words_are_found_and_each_hit_leads_to_its_spot(three, qtbot):
    three.click("青岛")
    three.press("Ctrl+F")
    panel = searched(three, qtbot)
    assert panel.count.text() == "5 hits in 3 documents"
    assert [mark[:2] for mark in three.workspace.marks()] == [(2, 4), (8, 10)]
    three.press("F3", "F3")
    assert (three.sheet.id, three.workspace.selection.span) == ("<b>乙</b>", (5, 7))
    model = panel.table.model()
    assert model.index(1, 2).data().startswith("青岛啤酒 ORG")
    assert "&lt;b&gt;" in model.index(1, 0).data(Qt.ToolTipRole)
    three.workspace.show_panel("why")
    assert not list(three.workspace.marks())


def test_a_faulty_pattern_is_explained_in_place(three, qtbot):
    three.press("Ctrl+F")
    three.workspace.show_panel("concordance").pattern.setChecked(True)
    three.type("(a")
    assert "not a valid pattern" in searched(three, qtbot).count.text()


def test_one_correction_is_repeated_everywhere_in_one_step(three, qtbot):
    three.click("青岛")
    three.press("G", "Ctrl+D")
    dialog = previewed(three, qtbot)
    assert [dialog.spots.is_ticked(spot) for spot in dialog.spots.rows] == [True, False, True, True]
    three.press("Down", "Down", "Space", "Return")
    assert decided(three) == [("<b>乙</b>", 0, "GPE"), ("甲", 2, "GPE"), ("甲", 8, "GPE")]
    assert three.status() == "Fixed 2 spots in 2 documents"
    three.workspace.undo()
    assert decided(three) == [("甲", 2, "GPE")]


def test_a_rejection_is_repeated_straight_after_it(three, qtbot):
    three.click("青岛")
    three.press("Del", "Ctrl+D")
    previewed(three, qtbot)
    three.press("Return")
    assert [d.text_of(m) for d in three.project.documents() for m in d.mentions or () if m.type == "ORG"] == [
        "青岛啤酒"
    ]


def test_the_history_leads_to_an_edit_and_goes_back_and_forth(three, qtbot):
    for edit in (edits.AddMention("丙", 2, 4, "GPE"), edits.AddMention("甲", 0, 1, "PER")):
        three.workspace.apply(edit)
    three.press("Ctrl+H", "Down")
    assert (three.sheet.id, three.workspace.mention.span) == ("丙", (2, 4))
    panel = three.workspace.show_panel("history")
    qtbot.mouseClick(panel.retrace, Qt.LeftButton)
    assert decided(three) == []
    panel.table.step(-1)
    assert panel.retrace.text() == "Redo up to here"
    qtbot.mouseClick(panel.retrace, Qt.LeftButton)
    assert len(decided(three)) == 2


def test_a_finding_leads_to_the_odd_mention_and_goes_when_it_is_mended(three, qtbot):
    for edit in [("甲", 2, 4, "GPE"), ("甲", 8, 10, "GPE"), ("丙", 2, 4, "LOC")]:
        three.workspace.apply(edits.AddMention(*edit, "NAM"))
    three.press("F7")
    panel = three.workspace.show_panel("checks")
    qtbot.waitUntil(lambda: panel.status.text() == "1 finding")
    three.press("Down", "Return")
    assert (three.sheet.id, three.workspace.mention.type) == ("丙", "LOC")
    three.press("G")
    qtbot.waitUntil(lambda: panel.status.text() == "Nothing inconsistent was found.")


def test_a_fix_in_many_documents_is_stored_in_the_background_as_one_step(three, qtbot):
    three.project.import_documents(Document(f"d{n}", f"青岛，第{n}篇。") for n in range(25))
    three.click("青岛")
    three.press("G", "Ctrl+D")
    ticked = previewed(three, qtbot).spots.ticked()
    three.press("Return")
    three.wait()
    assert len(decided(three)) == len(ticked) + 1 == 29
    assert three.sheet.mention_on(8, 10).type == "GPE"
    three.workspace.undo()
    assert len(decided(three)) == 1
