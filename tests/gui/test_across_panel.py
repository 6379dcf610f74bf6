"""The list of entities across documents, by mouse and keyboard."""

from threading import Event

import pytest
from PySide6.QtTest import QTest

from edt_engine.project.across import scanning
from tests.gui.editor import CTRL, PLAIN
from tests.project.test_across import FERRY, MATCH, add


class List:
    def __init__(self, editor):
        self.editor = editor
        self.panel = editor.panel("across")

    def wait(self):
        self.editor.qtbot.waitUntil(lambda: not self.panel.stale, timeout=30_000)
        self.editor.wait()
        self.editor.qtbot.waitUntil(lambda: not self.panel.stale, timeout=30_000)
        self.editor.wait()

    def rows(self):
        self.wait()
        model = self.panel.entities.rows
        return [tuple(model.index(n, column).data() for column in (0, 2, 3)) for n in range(len(model.rows))]

    def click(self, table, number, modifiers=PLAIN):
        self.wait()
        self.editor.click_at(
            table.visualRect(table.rows.index(number, 1)).center(), modifiers, table.viewport()
        )

    def push(self, name):
        button = self.panel.buttons[name]
        assert button.isVisible()
        assert button.isEnabled()
        self.editor.click_at(button.rect().center(), widget=button)


@pytest.fixture
def reports(editor):
    add(editor.project, "a", FERRY, ("PER", "闻知远", "他/PRO"), ("ORG", "青禾动力"))
    add(editor.project, "b", FERRY, ("ORG", "青禾动力"), ("PER", "闻知远"))
    add(editor.project, "c", MATCH, ("PER", "闻知远"), ("ORG", "<b>绿苗公司"))
    return editor


@pytest.fixture
def listed(reports):
    listed = List(reports)
    listed.wait()
    return listed


def test_a_click_or_a_key_goes_to_each_chain(editor, listed):
    assert listed.rows() == [("闻知远", "3", "Suggested"), ("青禾动力", "2", "Suggested")]
    listed.click(listed.panel.chains, 1)
    assert (editor.sheet.id, editor.selected()) == ("b", ["闻知远"])
    listed.click(listed.panel.entities, 0)
    editor.press("Down", "Return")
    assert (editor.sheet.id, editor.selected()) == ("a", ["青禾动力"])


def test_confirm_name_and_undo(editor, listed):
    listed.push("confirm")
    assert listed.rows()[0] == ("闻知远", "3", "Confirmed")
    add(editor.project, "d", MATCH, ("PER", "闻知远"))
    assert listed.rows()[0] == ("闻知远", "4", "1 to confirm")
    listed.push("rename")
    editor.type("Wen")
    editor.press("Return")
    assert listed.rows()[0] == ("Wen", "4", "1 to confirm")
    editor.press("Ctrl+Z", "Ctrl+Z", "Ctrl+Z")
    assert listed.rows()[0] == ("闻知远", "3", "Suggested")


def test_a_namesake_stays_split_off_after_reopening(editor, listed):
    listed.click(listed.panel.chains, 2)
    listed.push("split")
    editor.reopen()
    assert List(editor).rows() == [
        *(("闻知远", "2", "Suggested"), ("青禾动力", "2", "Suggested"), ("闻知远", "1", "Confirmed"))
    ]


def test_a_name_that_nothing_suggests_is_merged_by_hand(editor, listed):
    listed.panel.view.setFocus()
    editor.press("End")
    listed.click(listed.panel.entities, 1)
    listed.click(listed.panel.entities, 2, CTRL)
    listed.push("merge")
    assert listed.rows() == [("闻知远", "3", "Suggested"), ("青禾动力", "3", "Confirmed")]
    listed.panel.filter.setFocus()
    QTest.keyClicks(listed.panel.filter, "<B>")
    assert listed.rows() == [("青禾动力", "3", "Confirmed")]


def test_many_chains_are_confirmed_in_the_background_as_one_step(editor, listed):
    for number in range(20):
        add(editor.project, f"d{number}", MATCH, ("PER", "闻知远"))
    listed.wait()
    listed.push("confirm")
    assert listed.rows()[0] == ("闻知远", "23", "Confirmed")
    editor.press("Ctrl+Z")
    assert listed.rows()[0] == ("闻知远", "23", "Suggested")


def test_a_scan_is_cancelled_and_taken_up_again(reports, qtbot, monkeypatch):
    go_on, look_at = Event(), scanning.look_at
    monkeypatch.setattr(scanning, "look_at", lambda *row: go_on.wait(30) and look_at(*row))
    listed = List(reports)
    qtbot.waitUntil(listed.panel.bar.isVisible)
    listed.push("cancel")
    go_on.set()
    assert (listed.rows(), listed.panel.status.text()) == ([], "Cancelled")
    listed.push("scan")
    assert len(listed.rows()) == 2
