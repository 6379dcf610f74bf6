import pytest
from PySide6.QtCore import Qt

from edt_engine import formats
from edt_engine.document import Document, Mention
from edt_engine.project import NOTHING, edits
from edt_engine.project.comparison import Side
from edt_engine.project.versions import EngineVersion, OwnerVersion

TEXT = "张三在北京大学工作，他喜欢青岛。"
GOLD = [Mention(0, 2, "PER", "NAM", "a"), Mention(3, 7, "ORG", "NAM", "b")]
GOLD += [Mention(10, 11, "PER", "PRO", "a"), Mention(13, 15, "GPE", "NAM", "c")]
OUTPUT = [Mention(0, 2, "PER", "NAM", "1"), Mention(3, 5, "GPE", "NAM", "2")]
OUTPUT += [Mention(7, 9, "FAC", "NOM", "3"), Mention(10, 11, "PER", "PRO", "4")]


@pytest.fixture
def panel(editor):
    editor.project.import_documents([Document("doc", TEXT, mentions=OUTPUT)], annotator="rival")
    editor.project.import_documents([Document("doc", TEXT, mentions=GOLD)], gold=True, annotator="Ann")
    editor.workspace.go_to("doc")
    editor.workspace.focus_text()
    editor.press("Ctrl+K")
    return editor.workspace.show_panel("comparison")


def marks(editor):
    return [(TEXT[start:end], label) for start, end, label in editor.workspace.marks()]


def test_differences_are_marked_and_one_key_each_takes_a_side(editor, panel, qtbot):
    panel.sides.pick(Side.SECOND, OwnerVersion("Ann"))
    panel.sides.swap()
    assert marks(editor) == [
        ("北京大学", "boundary"),
        ("工作", "spurious"),
        ("他", "split"),
        ("青岛", "missing"),
    ]
    qtbot.waitUntil(lambda: panel.scores.figures[0].text() == "50.0")
    editor.press("F8", ",", ",", ",", ",")
    qtbot.waitUntil(lambda: panel.scores.figures[0].text() == "100.0")
    assert editor.mentions() == {"张三": "PER", "北京大学": "ORG", "他": "PER", "青岛": "GPE"}
    assert ["张三", "他"] in editor.chains()
    assert (marks(editor), panel.note.text()) == ([], "The two sides agree.")


def test_keeping_ones_own_side_is_ticked(editor, panel):
    panel.sides.pick(Side.SECOND, OwnerVersion("Ann"))
    editor.press("F8", ",")
    cells = [panel.table.model().index(row, 1).data() for row in (0, 1)]
    assert cells == ["✓ 北京 GPE NAM", "工作 FAC NOM"]
    assert editor.selected() == ["工作"]


def test_two_other_versions_stay_listed_with_a_tick_on_the_side_that_was_taken(editor, panel):
    panel.sides.pick(Side.FIRST, OwnerVersion("Ann"))
    panel.table.setFocus()
    editor.press("Down", "Up", ",", ".")
    panel.catch_up()
    cells = [[panel.table.model().index(row, side).data() for side in (1, 2)] for row in (0, 1)]
    assert cells == [["✓ 北京大学 ORG NAM", "北京 GPE NAM"], ["—", "✓ 工作 FAC NOM"]]


def test_no_key_takes_a_side_once_the_comparison_is_out_of_sight(editor, panel):
    panel.sides.pick(Side.FIRST, OwnerVersion("Ann"))
    editor.press("F8")
    editor.workspace.show_panel("why")
    editor.press(",")
    assert editor.project.next_undo().title == "Import"


def test_a_gold_file_and_the_engine_can_be_sides(editor, panel, qtbot, tmp_path):
    formats.write([Document("x", TEXT, mentions=GOLD)], tmp_path / "gold.jsonl")
    editor.choose_files([tmp_path / "gold.jsonl"])
    qtbot.keyClick(panel.sides.choices[0], Qt.Key_End)
    qtbot.waitUntil(lambda: len(marks(editor)) == 4)
    assert panel.sides.name(Side.FIRST) == "File: gold.jsonl"
    panel.sides.pick(Side.SECOND, EngineVersion())
    qtbot.waitUntil(lambda: panel.comparison is not None)
    assert panel.comparison.documents[1].mentions[0].trace


def test_the_engines_side_stays_while_it_learns_from_what_is_taken(editor, panel, qtbot):
    panel.sides.pick(Side.SECOND, EngineVersion())
    qtbot.waitUntil(lambda: panel.comparison is not None, timeout=60_000)
    engines = panel.comparison.documents[1]
    editor.press("F8", ",")
    with editor.project.reopen() as elsewhere:
        elsewhere.retrain()
    editor.workspace.refresh()
    panel.catch_up()
    assert panel.comparison.documents[1] is engines


def test_a_system_is_scored_against_the_corrected_text(editor, panel, qtbot):
    editor.workspace.apply(edits.DeleteMentions("doc", [(7, 9, 0)]))
    editor.workspace.apply(edits.FinishDocument("doc"))
    editor.run("score")
    dialog = editor.dialog()
    qtbot.waitUntil(lambda: bool(dialog.table.rows.rows))
    assert dialog.table.rows.rows[0] == ("Mentions", "75.0", "100.0", "85.7")
    editor.press("Esc")


def test_the_source_of_suggestions_is_chosen(editor, panel):
    editor.run("source")
    editor.press("End", "Return")
    assert (editor.sheet.source, editor.mentions()) == (NOTHING, {})
