"""Kinds of fault that users of other annotation tools reported."""

from itertools import permutations

import pytest
from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QContextMenuEvent, QHelpEvent, QTextDocument
from PySide6.QtWidgets import QApplication, QLabel, QToolTip

from edt_engine.document import Mention, Token
from tests.gui.editor import CTRL

FIREFIGHTER = "\U0001f468\U0001f3fb\u200d\U0001f692"
PAIRS = "甲来了，乙走了。甲说，乙笑了。"


@pytest.mark.parametrize("cut", [1, 3, 4])
def test_a_selection_never_snaps_to_a_word(editor, cut):
    editor.open("周岚再审称", tokens=[Token(0, cut), Token(cut, 5)])
    editor.select("周岚")
    editor.press("P")
    assert editor.mentions() == {"周岚": "PER"}


def test_words_are_recut_under_a_mention_and_undone(editor):
    editor.open("南京市长江大桥", {"南京市长江大桥": "FAC"}, tokens=[Token(0, 2), Token(2, 4), Token(4, 7)])
    editor.press("Right", "Right", "Alt+Right", "Right", "/", "Right", "/")
    assert (editor.words(), editor.mentions()) == ("南京市/长江/大桥", {"南京市长江大桥": "FAC"})
    editor.press("Ctrl+Z", "Ctrl+Z", "Ctrl+Z")
    assert editor.words() == "南京/市长/江大桥"


def test_touching_mentions_are_two_boxes(editor):
    editor.open("中国北京", {"中国": "GPE", "北京": "GPE"})
    (one, _), (other, _) = (editor.boxes(editor.mention(words))[0] for words in ("中国", "北京"))
    assert one.rect.right() < other.rect.left()


@pytest.mark.parametrize("before", ["😀𠮷田在", FIREFIGHTER, "甲\r\n乙\r\n", "e\u0301", "🇳🇴🇨🇳"])
def test_what_comes_before_never_shifts_a_mention(editor, before):
    editor.open(f"{before}北京工作")
    editor.select("北京")
    editor.press("G", "Esc")
    editor.click("京")
    assert editor.workspace.mention.span == (len(before), len(before) + 2)
    [(box, _)] = editor.boxes(editor.workspace.mention)
    pieces = editor.view.viewport.flow.row_at(len(before)).pieces
    assert "".join(p.text for p in pieces if box.rect.left() < p.x < box.rect.right()) == "北京"


def test_the_caret_never_splits_an_emoji(editor):
    editor.open(f"{FIREFIGHTER}张三")
    editor.press("Right")
    assert editor.workspace.selection.caret == 4
    for x in range(editor.point(0).x(), editor.point(4).x(), 2):
        point = editor.point(0)
        point.setX(x)
        editor.click_at(point)
        assert editor.workspace.selection.caret in (0, 4)


@pytest.mark.parametrize(
    ("text", "name", "language"),
    [("张三在北京工作" * 7200, "张三", "zh"), ("زار محمد " * 3000, "محمد", "ar")],
    ids=["zh", "ar"],
)
def test_only_what_is_on_screen_is_laid_out_and_an_edit_shows_at_once(editor, text, name, language):
    editor.open(text, [(name, "PER", None)] * 3000, language=language)
    editor.press("Ctrl+End", "Shift+Tab", "O")
    assert "ORG 3000" in [label for _, label in editor.drawn()]
    assert len(editor.drawn()) < 100


def test_the_input_method_takes_no_key_from_the_text(editor):
    editor.open("周岚来了", {"周岚": "ORG"})
    assert not editor.view.testAttribute(Qt.WidgetAttribute.WA_InputMethodEnabled)
    editor.click("周岚")
    editor.press_foreign("ح", scan_code=33, virtual_key=ord("P"))
    assert editor.mentions() == {"周岚": "PER"}


def test_chains_are_filtered_with_an_input_method_whose_enter_picks_nothing(editor):
    editor.open("周岚见了何满仓。她笑了。", {"周岚": "PER", "何满仓": "PER", "她": "PER"})
    editor.click("她")
    editor.press("Space")
    picker = editor.dialog()
    assert picker.window() is editor.window
    assert picker.filter.testAttribute(Qt.WidgetAttribute.WA_InputMethodEnabled)
    editor.compose("zhou")
    editor.press("Return")
    assert len(editor.chains()) == 3
    editor.compose("", commit="周")
    editor.press("Return")
    assert editor.chains() == [["周岚", "她"], ["何满仓"]]


@pytest.mark.parametrize("keys", [["Del", "Tab", "Del"], ["Shift+Del"], ["Ctrl+A", "Backspace"]])
def test_what_is_deleted_stays_gone(editor, keys):
    editor.open("周岚说她来。", [("周岚", "PER", "a"), ("她", "PER", "a")])
    editor.click("周岚")
    editor.press(*keys)
    editor.reopen()
    assert (editor.mentions(), editor.drawn(), editor.bench.entities.list.rows) == ({}, [], [])


@pytest.mark.parametrize("in_list", [False, True])
def test_what_is_deleted_from_a_context_menu_stays_gone(editor, in_list):
    editor.open("周岚来了。", {"周岚": "PER"})
    editor.click("周岚")
    rows = editor.bench.entities.list
    widget = rows.viewport() if in_list else editor.view
    point = editor.row_point(rows, 0) if in_list else editor.word_point("周岚")
    event = QContextMenuEvent(QContextMenuEvent.Reason.Mouse, point, widget.mapToGlobal(point))
    QApplication.sendEvent(widget, event)
    menu = QApplication.activePopupWidget()
    delete = next(item for item in menu.actions() if item.text().startswith("Delete"))
    editor.click_at(menu.actionGeometry(delete).center(), widget=menu)
    editor.reopen()
    assert (editor.mentions(), editor.drawn(), editor.bench.entities.list.rows) == ({}, [], [])


def test_fused_chains_are_split_in_one_step(editor):
    editor.open(PAIRS, [("甲", "PER", "a"), ("乙", "PER", "b")] * 2)
    editor.click("甲")
    editor.click("乙", modifiers=CTRL)
    editor.press("Ctrl+J")
    editor.reopen()
    assert editor.chains() == [["甲", "乙", "甲", "乙"]]
    editor.click("乙")
    editor.click("乙", 1, CTRL)
    editor.press("Shift+U")
    assert editor.chains() == [["甲", "甲"], ["乙", "乙"]]


def test_the_order_of_linking_does_not_matter(editor):
    editor.open("甲和乙和丙", dict.fromkeys("甲乙丙", "PER"))
    for a, b, c in permutations("甲乙丙"):
        for first in ((a, b), (b, a)):
            for second in ((b, c), (c, b)):
                for pair in (first, second):
                    editor.drag(*(editor.label_point(editor.mention(words)) for words in pair))
                assert editor.chains() == [["甲", "乙", "丙"]]
                editor.press("Ctrl+Z", "Ctrl+Z")


def test_three_deleted_chains_come_back_with_one_undo(editor):
    editor.open("甲乙丙，甲乙丙。", [(name, "PER", name) for name in "甲乙丙甲乙丙"])
    entities = editor.bench.entities.list
    before = editor.chains(), editor.drawn(), editor.listed(entities)
    for number in range(3):
        editor.click_row(entities, number, CTRL)
    editor.press("Shift+Del")
    assert editor.drawn() == []
    editor.press("Ctrl+Z")
    assert (editor.chains(), editor.drawn(), editor.listed(entities)) == before


@pytest.mark.parametrize(("outer", "inner"), [("北京大学", "北京"), ("他的父亲", "他")])
def test_nested_mentions_with_one_start_are_both_drawn_and_selectable(editor, outer, inner):
    editor.open(f"{outer}很好。")
    for words in (outer, inner):
        editor.select(words)
        editor.press("O")
    editor.reopen()
    assert [words for words, _ in editor.drawn()] == [outer, inner]
    for words in (inner, outer):
        editor.click_at(editor.word_point(inner))
        assert editor.selected() == [words]


@pytest.mark.parametrize("space", [" ", "\u3000", "\u00a0"])
def test_white_space_at_an_edge_is_trimmed(editor, space):
    editor.open(f"见{space}张三{space}了")
    editor.select(f"{space}张三{space}")
    editor.press("P")
    assert editor.mentions() == {"张三": "PER"}


@pytest.mark.parametrize("labelled", [{}, {"محمد": "PER", "Google": "ORG"}, {"محمد Google": "ORG"}])
def test_labels_never_reorder_arabic(editor, labelled):
    editor.open("زار محمد Google Maps في 2024", labelled, language="ar")
    pieces = editor.view.viewport.rows[0][0].pieces
    assert [p.text for p in pieces if p.text] == ["2024", "في", "Google", "Maps", "محمد", "زار"]
    editor.select("زار")
    editor.press("P")
    assert editor.mentions() == {"زار": "PER", **labelled}


@pytest.mark.parametrize("name", ["<b>x</b>", "a&b", "=1+1", "../x", "{n}|%1"])
def test_names_are_never_read_as_markup(editor, name):
    editor.open("周岚说她来。", [("周岚", "PER", "a"), ("她", "PER", "a")], name=name)
    editor.click("周岚")
    editor.press("F2")
    editor.type(name)
    editor.press("Return")
    editor.qtbot.waitUntil(lambda: name in editor.panel("why").toPlainText())
    for rows in (editor.bench.entities.list, editor.bench.documents.list):
        tip = QTextDocument()
        tip.setHtml(rows.index_of(0).data(Qt.ItemDataRole.ToolTipRole))
        assert name in tip.toPlainText()
    editor.press("Ctrl+Return")
    showing = [label for label in editor.window.findChildren(QLabel) if name in label.text()]
    assert {label.textFormat() for label in showing} == {Qt.TextFormat.PlainText}


@pytest.mark.parametrize("comment", ["<b>x</b>", "a&amp;b", "<img src=x>"])
def test_a_comment_is_shown_as_typed_in_its_tooltip(editor, comment):
    editor.open("周岚来了。", mentions=[Mention(0, 2, "PER", "NAM", comment=comment)])
    point = editor.word_point("周岚")
    QApplication.sendEvent(
        editor.view, QHelpEvent(QEvent.Type.ToolTip, point, editor.view.mapToGlobal(point))
    )
    tip = QTextDocument()
    tip.setHtml(QToolTip.text())
    QToolTip.hideText()
    assert tip.toPlainText().endswith(comment)
