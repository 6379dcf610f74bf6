import random

import pytest

from edt_engine.document import Mention, Token, load_scheme
from edt_engine.project import edits
from edt_gui.panels.entity_lists import SINGLES
from tests.gui.editor import SHIFT
from tests.project.test_any_sequence_of_edits import random_edit, system_output


@pytest.fixture
def story(editor):
    rows = [("周岚", "PER", "a"), ("何满仓", "PER", "b"), ("她", "PER", "b"), ("青岛", "GPE", "c")]
    editor.open("市长周岚见了何满仓。她要去青岛港。", rows)
    editor.click("她")
    return editor


@pytest.mark.parametrize(
    ("keys", "chains"),
    [
        (["Del"], "周岚|何满仓|青岛"),
        (["U"], "周岚|何满仓|她|青岛"),
        (["Space", "1"], "周岚 她|何满仓|青岛"),
        (["Space", "2"], "周岚|何满仓|她 青岛"),
        (["Space", "Space"], "周岚 她|何满仓|青岛"),
        (["]"], "周岚|何满仓 她要|青岛"),
        (["["], "周岚|何满仓 。她|青岛"),
        (["]", "}"], "周岚|何满仓 她|青岛"),
        (["]", "{"], "周岚|何满仓 要|青岛"),
        (["Space", "Tab", "1"], "周岚 何满仓 她|青岛"),
        (["Space", "Shift+Del", "1"], "周岚|何满仓|她 青岛"),
        (["Alt+Up", "Shift+Tab", ";", "Tab", "Tab", "Tab", ";"], "周岚 青岛|何满仓 她"),
    ],
)
def test_a_correction_takes_few_keys(story, keys, chains):
    story.press(*keys)
    assert "|".join(map(" ".join, story.chains())) == chains


def test_type_and_level_take_one_key_each_and_show_in_the_label(story):
    story.press("O", "V")
    assert ("她", "Org 2") in story.drawn()


def test_a_mention_is_dragged_onto_an_entity_and_by_its_edge(story):
    entities = story.bench.entities.list
    target = story.row_point(entities, entities.rows.index(story.mention("周岚").entity))
    story.drag(story.word_point("她"), story.view.mapFromGlobal(entities.viewport().mapToGlobal(target)))
    story.click("青岛")
    [(box, y)] = story.boxes(story.mention("青岛"))
    edge = box.rect.center().toPoint()
    edge.setX(round(box.rect.right()))
    edge.setY(edge.y() + y)
    story.drag(edge, story.point(story.span("港")[1]))
    assert story.chains() == [["周岚", "她"], ["何满仓"], ["青岛港"]]


def test_entities_are_merged_by_dragging_and_filtered(story):
    panel = story.bench.entities
    assert story.listed(panel.chain) == ["市长周岚见了[何满仓]。", "[她]要去青岛港。"]
    story.drag(story.row_point(panel.list, 0), story.row_point(panel.list, 1), panel.list.viewport())
    story.click_row(panel.chain, 0)
    story.click_row(panel.chain, 2, SHIFT)
    assert story.selected() == ["周岚", "何满仓", "她"]
    story.press("Ctrl+L")
    story.type("青")
    story.press("Return")
    assert story.selected() == ["青岛"]


def test_a_new_mention_is_offered_its_chain(editor):
    editor.open("周岚来了。周岚走了。", {"周岚": "PER"})
    editor.select("周岚", 1)
    editor.press("P")
    editor.qtbot.waitUntil(lambda: "The same as “1 周岚”" in editor.status())
    editor.press("=")
    assert editor.chains() == [["周岚", "周岚"]]


def test_every_shape_of_mention_has_a_label_of_its_own_that_selects_it(editor):
    spans = [(0, 4), (0, 2), (0, 2), (3, 6), (6, 7), (8, 8), (8, 8), (14, 14)]
    mentions = [Mention(*span, "PER") for span in spans]
    mentions.append(Mention(9, 13, "PER", fragments=((9, 10), (12, 13))))
    editor.open("北京大学生会说，中和美国走了", mentions=mentions)
    labels = [box.label_rect for box in editor.view.viewport.rows[0][0].boxes]
    assert len(labels) == 10
    assert not any(one.intersects(other) for n, one in enumerate(labels) for other in labels[:n])
    for mention in editor.sheet.mentions():
        editor.click_at(editor.label_point(mention))
        assert editor.workspace.mention == mention


def test_extent_fragments_generic_comment_and_subtype_are_edited(story):
    story.select("市长周岚")
    story.press("Alt+X", "*")
    story.select("见")
    story.press("Right", "Shift+Right", "Alt+A", "Alt+Return")
    story.type("sure")
    story.dialog().subtype.setFocus()
    story.type("Individual")
    story.press("Return")
    mention = story.mention("周岚")
    assert (mention.extent, mention.fragments) == ((0, 4), ((2, 4), (5, 6)))
    assert (mention.generic, mention.comment) == (True, "sure")
    assert story.sheet.info(mention.entity).attributes == {"subtype": "Individual"}


def test_mentions_survive_edits_of_words_sentences_and_text(editor):
    editor.open("咋天周岚来了", {"周岚": "PER"}, tokens=[Token(0, 2), Token(2, 4), Token(4, 6)])
    editor.press("Ctrl+3", "Tab", "Tab", "#")
    editor.type("nr")
    editor.press("Return")
    assert ("周岚", "nr") in editor.drawn()
    editor.press("Right", "Ctrl+/", "Ctrl+Home", "Ctrl+M")
    editor.type("前些天")
    editor.press("Return")
    assert (editor.sheet.text, editor.sheet.sentences) == ("前些天周岚来了", [(0, 5), (5, 7)])
    assert editor.mentions() == {"周岚": "PER"}


def test_a_scheme_without_types_has_a_key_and_dropped_pronouns(editor):
    editor.use_scheme(load_scheme("coreference"))
    editor.open("Ann left", language="en")
    editor.press("'", "End", "Alt+Z")
    assert editor.drawn() == [("Ann", "1"), ("", "2")]


def test_paging_reaches_both_ends_and_the_caret_stays_in_sight(editor):
    editor.open("An unbroken paragraph " * 300 + "x" * 900, language="en")
    for key, end in (("PgDown", len(editor.sheet.text)), ("PgUp", 0)):
        for _ in range(25):
            editor.press(key)
            assert not editor.view.caret_rect().isEmpty()
        assert editor.workspace.selection.caret == end


def test_a_change_above_never_moves_the_row_of_the_caret(editor):
    editor.open("张三在北京工作。" * 80)
    editor.put_caret(322)
    before = editor.workspace.selection, editor.view.caret_rect().y()
    editor.project.apply(edits.Batch([edits.AddMention("doc", 312, 312 + n, "PER") for n in (1, 2, 3)]))
    assert (editor.workspace.selection, editor.view.caret_rect().y()) == before


@pytest.mark.parametrize("seed", range(3))
def test_the_views_agree_with_the_store_through_any_edits_undone_and_redone(editor, seed):
    def check():
        editor.settle()
        stored, panel = editor.project.document("doc"), editor.bench.entities
        start, end = editor.view.viewport.span
        keys = {box.part.key for row, _ in editor.view.viewport.rows for box in row.boxes}
        assert {m.key for m in stored.mentions if start <= m.start < end} <= keys
        assert keys <= {m.key for m in stored.mentions}
        listed = [
            (editor.sheet.chain_size(e), panel.summary(e).name) for e in panel.list.rows if e != SINGLES
        ]
        fresh = editor.project.shelf.fresh_sheet(editor.sheet.owner.id)
        assert sorted(listed) == sorted((fresh.chain_size(e), fresh.name(e)) for e in fresh.entity_ids())
        assert list(editor.bench.documents.list.rows) == editor.project.listing()
        chain = editor.workspace.mention and fresh.chain(editor.workspace.mention.entity)
        assert list(panel.chain.rows) == [m.key for m in chain or ()]
        return stored

    rng = random.Random(seed)
    editor.project.import_documents([system_output(rng)])
    editor.bench.entities.toggle_singles()
    states = [check()]
    for _ in range(30):
        if editor.workspace.apply(random_edit(rng, editor.sheet)):
            states.append(check())
    for state in reversed(states[:-1]):
        editor.press("Ctrl+Z")
        assert check() == state
    editor.reopen()
    editor.bench.entities.toggle_singles()
    for state in states[1:]:
        editor.press("Ctrl+Y")
        assert check() == state


@pytest.mark.parametrize("sentences", [None, [(0, 3799)]])
def test_words_cut_for_one_screen_are_those_of_the_whole_text(editor, sentences):
    editor.open("市长周岚见了何满仓。 她要去青岛港。\n" * 200, sentences=sentences)
    spans = [(start, start + 25) for start in range(0, 3500, 97)]
    near = [editor.sheet.tokens(*span) for span in spans]
    assert near == [editor.sheet.words.between(*span) for span in spans]
