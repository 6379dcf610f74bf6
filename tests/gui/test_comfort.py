"""The window on a laptop's screen, in either language, and how it keeps up with edits."""

import pytest
from PySide6.QtCore import QRect, Qt
from PySide6.QtWidgets import (
    QCheckBox,
    QListWidget,
    QMenu,
    QRadioButton,
    QTableWidget,
    QTableWidgetItem,
    QToolButton,
)

from edt_engine.document import Document, load_scheme
from edt_gui import theme
from edt_gui.features import PANELS
from edt_gui.textview.graphemes import JOINER, in_pieces
from tests.gui.test_exchange_dialogs import cells, drop

LAPTOP = (1366, 700)


@pytest.mark.parametrize("language", ["en", "zh"])
def test_every_panel_tab_and_type_fits_a_laptop(editor, language):
    editor.open("周岚说她来。", [("周岚", "PER", "a"), ("她", "PER", "a")])
    editor.use_scheme(load_scheme("ace2005"))
    editor.window.prefer("language", language)
    window, tabs = editor.window, editor.bench.tabs
    window.resize(*LAPTOP)
    for panel in PANELS:
        widget = editor.panel(panel.id)
        editor.wait()
        assert window.size().toTuple() == LAPTOP
        assert widget.minimumSizeHint().width() <= tabs.width(), panel.id
        assert widget.minimumSizeHint().height() <= tabs.height() - tabs.bar.height(), panel.id
    assert tabs.bar.sizeHint().width() <= tabs.width()
    assert editor.view.height() > LAPTOP[1] // 3
    for width in (LAPTOP[0], 1100):
        window.resize(width, LAPTOP[1])
        editor.settle()
        types = [b for b in window.toolbar.findChildren(QToolButton) if b.property("role") == "type"]
        assert sum(button.isVisible() for button in types) == len(editor.project.scheme.types)


def test_the_chain_picker_never_hides_its_mention(editor):
    names = "甲乙丙丁戊己庚辛壬癸子丑"
    editor.open("".join(f"{name}来了。" for name in names), dict.fromkeys(names, "PER"))
    editor.window.resize(*LAPTOP)
    for name in names[:8]:
        editor.click(name)
        editor.press("Space")
        caret = editor.view.caret_rect()
        card = editor.dialog().geometry()
        assert not card.intersects(QRect(editor.view.mapTo(editor.window, caret.topLeft()), caret.size()))
        assert editor.window.rect().contains(card)
        editor.press("Esc")


def test_the_tour_waits_for_a_document(editor):
    editor.window.preferences.set("toured", False)
    editor.reopen()
    assert not editor.bench.tour.isVisible()
    editor.open("周岚来了。")
    assert editor.bench.tour.isVisible()


@pytest.mark.parametrize(
    ("pieces", "drawn"),
    [
        (("إن فريق", "ها", " سيبني"), ("إن فريق~", "~ها", " سيبني")),
        (("بِ", "ليلى", "،"), ("بِ~", "~ليلى", "،")),
        (("وشكر", "ها", ""), ("وشكر", "ها", "")),
        (("见", "张三", "了"), ("见", "张三", "了")),
    ],
)
def test_arabic_letters_stay_joined_where_a_list_draws_a_clitic_apart(pieces, drawn):
    assert tuple(piece.replace(JOINER, "~") for piece in in_pieces(*pieces)) == drawn


def test_a_flood_of_one_warning_is_cut_short_and_hides_no_other(editor, tmp_path):
    editor.project.import_documents(Document(f"d{n}", "旧的。", "zh") for n in range(210))
    lines = [f'{{"id": "d{n}", "text": "新的。"}}' for n in range(210)]
    lines.append('{"text": "船", "mentions": [{"start": 0, "end": 1, "type": "VEH"}]}')
    (tmp_path / "many.jsonl").write_text("\n".join(lines), encoding="utf-8")
    (tmp_path / "a.txt").write_text("张三", encoding="utf-8")
    faulty = "".join(f"T{n}\tPER 5 7\t李{n}\n" for n in range(2, 1002))
    (tmp_path / "a.ann").write_text(f"T1\tPER 0 2\t张三\n{faulty}", encoding="utf-8")
    editor.window.prefer("language", "zh")
    drop(editor, tmp_path / "many.jsonl", tmp_path / "a.ann")
    report = [line[3] for line in cells(editor.dialog().report)]
    assert len(report) < 210
    assert "另有 800 条" in report
    editor.confirm()
    said = editor.message().splitlines()
    assert (len(said), said[-1]) == (5, "另有 207 条")
    assert "VEH" in said[0]


def test_a_menu_opens_with_just_the_actions_that_apply(editor):
    editor.open("周岚来了。", {"周岚": "PER"})
    menu = next(menu for menu in editor.window.findChildren(QMenu) if menu.title() == "Mention")
    delete = next(item for item in menu.actions() if item.text().startswith("Delete mention"))
    for key, enabled in (("Tab", True), ("Esc", False)):
        editor.press(key)
        menu.popup(editor.window.pos())
        assert delete.isEnabled() == enabled
        menu.close()


def test_an_edit_paints_only_its_row_anew_and_looks_as_if_all_were(editor):
    editor.open("周岚见了何满仓，" * 40, [("周岚", "PER", "a")] * 40)
    editor.press("Tab")
    for key in ("O", "]", "V", "U", "Del", "Ctrl+Z"):
        before = [row.picture[1] for row, _ in editor.view.viewport.rows]
        editor.press(key)
        shown = editor.view.grab().toImage()
        if key == "O":
            after = [row.picture[1] for row, _ in editor.view.viewport.rows]
            assert sum(old is not new for old, new in zip(before, after, strict=True)) == 1
        for row, _ in editor.view.viewport.rows:
            row.picture = None
        assert editor.view.grab().toImage() == shown


def test_names_without_chains_are_listed_and_a_first_link_folds_none_away(editor):
    names = "甲乙丙丁戊己庚辛壬癸子丑寅卯"
    editor.open("，".join(names), dict.fromkeys(names, "PER"))
    rows = editor.bench.entities.list
    assert len(rows.rows) == len(names)
    editor.press("Tab", "Space", "1")
    assert len([row for row in rows.rows if row]) == len(names) - 1


def test_a_folded_panel_stays_folded(editor):
    editor.open("周岚来了。")
    editor.press("Ctrl+B")
    height = editor.view.height()
    editor.reopen()
    assert editor.view.height() == height


def unticked_list(parent):
    widget = QListWidget(parent)
    widget.addItem("")
    widget.item(0).setCheckState(Qt.CheckState.Unchecked)
    return widget.viewport()


def unticked_table(parent):
    widget = QTableWidget(1, 1, parent, showGrid=False)
    widget.setItem(0, 0, QTableWidgetItem())
    widget.item(0, 0).setCheckState(Qt.CheckState.Unchecked)
    return widget.viewport()


@pytest.mark.parametrize("name", ["light", "dark"])
def test_every_kind_of_unticked_box_can_be_seen(editor, name):
    editor.window.prefer("theme", name)
    for make in (QCheckBox, QRadioButton, unticked_list, unticked_table):
        box = make(editor.window)
        whole = box if box.parent() is editor.window else box.parent()
        whole.resize(200, 30 if whole is box else 100)
        whole.show()
        image = box.grab().toImage()
        ground = image.pixelColor(image.width() - 1, image.height() - 1)
        pixels = (image.pixelColor(x, y) for x in range(16) for y in range(min(image.height(), 24)))
        assert max(theme.contrast(pixel, ground) for pixel in pixels) >= 3, make


def test_the_entity_that_a_drag_aims_at_does_not_scroll_away(editor):
    names = [chr(ord("一") + number) for number in range(40)]
    editor.open("".join(names) * 2, [(name, "PER", name) for name in names * 2])
    rows = editor.bench.entities.list
    target = editor.view.mapFromGlobal(rows.viewport().mapToGlobal(editor.row_point(rows, 0)))
    editor.drag(editor.label_point(editor.mention(names[-1])), target)
    assert editor.mention(names[-1]).entity == editor.mention(names[0]).entity


def test_an_explanation_that_begins_with_arabic_keeps_the_direction_of_the_interface(editor):
    editor.open("زار محمد", {"محمد": "PER"}, language="ar")
    editor.press("Tab")
    why = editor.panel("why")
    editor.qtbot.waitUntil(lambda: "محمد" in why.toPlainText())
    assert why.document().firstBlock().textDirection() == Qt.LayoutDirection.LeftToRight
