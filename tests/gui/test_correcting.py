"""What a person who corrects whole documents relies on, beyond each edit doing what it says."""

from dataclasses import replace

import pytest

from edt_engine.document import Mention
from tests.gui.editor import CTRL


def test_a_resized_mention_keeps_its_number(editor):
    editor.open("周岚去了青岛港。何满仓来了。", {"周岚": "PER", "青岛": "GPE", "何满仓": "PER"})
    editor.click("青岛")
    editor.press("]")
    assert ("青岛港", "GPE 2") in editor.drawn()


@pytest.mark.parametrize(
    ("text", "language", "head", "level", "keys", "label"),
    [
        ("他去了中国银行。", "zh", "银行", "NOM", "[[", ("中国银行", "ORG 1")),
        ("他去了中国银行。", "zh", "银行", "NOM", "[[{{", ("银行", "Org 1")),
        ("他们来了。", "zh", "他", "PRO", "]", ("他们", "org 1")),
        ("She met her aunt.", "en", "her", "PRO", "]]]]", ("her aunt", "Org 1")),
        ("He saw the Bank.", "en", "the Bank", "NOM", "{{{", ("Bank", "ORG 1")),
        # No guess makes this a name, so someone knew better.
        ("It is in the bank.", "en", "bank", "NAM", "[[[", ("the bank", "ORG 1")),
    ],
)
def test_the_level_follows_the_edges(editor, text, language, head, level, keys, label):
    start = text.index(head)
    editor.open(text, language=language, mentions=[Mention(start, start + len(head), "ORG", level)])
    editor.press("Tab", *keys)
    assert editor.drawn() == [label]


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        (["Ctrl+["], "the old house"),
        (["Ctrl+]", "Ctrl+]"], "old house next door"),
        (["Ctrl+{"], "house"),
        (["Ctrl+}"], "old"),
        (["Ctrl+}", "Ctrl+}"], "old"),
        (["]", "Ctrl+]"], "old house next"),
    ],
)
def test_an_edge_moves_by_a_word(editor, keys, words):
    editor.open("She saw the old house next door.", {"old house": "FAC"}, language="en")
    editor.press("Tab", *keys)
    assert editor.mentions() == {words: "FAC"}


def test_an_edge_passes_through_a_suggestion_that_is_to_be_nested(editor):
    editor.use_scheme(replace(editor.project.scheme, nested=True))
    editor.open("It was a room with a child.", {"a room": "FAC", "a child": "PER"}, language="en")
    editor.press("Tab", "Ctrl+]", "Ctrl+]")
    assert editor.mentions() == {"a room with a": "FAC"}
    editor.press("Ctrl+]")
    assert editor.mentions() == {"a room with a child": "FAC", "a child": "PER"}


def test_a_comment_is_saved_by_key(editor):
    editor.open("周岚来了。", {"周岚": "PER"})
    editor.press("Tab", "Alt+Return")
    editor.type("mayor?")
    editor.press("Ctrl+Return")
    assert (editor.mention("周岚").comment, editor.sheet.finished) == ("mayor?", False)


def test_a_type_key_between_a_word_and_its_comma_marks_the_word(editor):
    editor.open("他到了码头，……然后走了。")
    editor.put_caret(editor.span("，")[0])
    editor.press("F")
    editor.put_caret(editor.span("……")[0])
    editor.press("F")
    assert editor.mentions() == {"码头": "FAC"}


def test_cut_and_joined_words_are_offered_a_tag(editor):
    editor.open("会计工作很忙。他们工作。电动渡轮来了，电动渡轮走了。")
    editor.press("Ctrl+3")
    [working] = editor.sheet.tokens(*editor.span("工作", 1))
    editor.put_caret(editor.span("工作")[0])
    editor.press("/")
    editor.put_caret(editor.span("渡轮")[0])
    editor.press("/")
    assert ("电动渡轮", "n") in editor.drawn()
    assert editor.drawn().count(("工作", working.pos)) == 2

    editor.press("#")
    editor.type("nz")
    editor.press("Return")
    editor.put_caret(editor.span("渡轮", 1)[0])
    editor.press("/")
    assert editor.drawn().count(("电动渡轮", "nz")) == 2


def test_a_word_is_not_tagged_like_its_clitic(editor):
    editor.open("زار مدرستها اليوم.", language="ar")
    editor.press("Ctrl+3")
    assert ("ها", "PRON") in editor.drawn()
    editor.workspace.select_text(*editor.span("مدرستها"))
    editor.press("/")
    assert ("مدرستها", "") in editor.drawn()


def test_a_pronoun_is_in_small_letters_in_a_scheme_without_nominals(editor):
    scheme = editor.project.scheme
    editor.use_scheme(replace(scheme, levels=scheme.levels[::2]))
    editor.open("市长说他来了。")
    for words in ("市长", "他"):
        editor.select(words)
        editor.press("P")
    assert editor.drawn() == [("市长", "PER 1"), ("他", "per 2")]


def test_accepting_a_sentence_shows_all_of_the_next(editor):
    editor.open(("他们来到码头，" * 18 + "又走了。") * 8)
    for number in range(1, 8):
        editor.press("Return")
        start, end = editor.sheet.sentences[number]
        for offset in (start, end - 1):
            assert editor.view.rect().contains(editor.view.caret_rect(offset))


def test_a_sentence_taller_than_the_view_is_shown_from_its_start(editor):
    editor.open("好。" + "他们来到码头，" * 120 + "又走了。")
    editor.press("Return")
    assert editor.view.rect().contains(editor.view.caret_rect())


def test_the_text_stays_still_when_a_deleted_mention_moves_up_a_row(editor):
    editor.open("好。" * 20 + "市长" * 40 + "。" + "好。" * 20)
    start = editor.span("市长")[0]
    for at in range(start, start + 40, 2):
        editor.workspace.select_text(at, at + 2)
        editor.press("P")
    second_row = editor.view.viewport.flow.row_at(start).end
    editor.workspace.select_mentions(m.key for m in editor.sheet.mentions() if m.start <= second_row)
    before = editor.view.caret_rect(start).top()
    editor.press("Del")
    assert editor.view.viewport.flow.row_at(second_row).start == start
    assert editor.view.caret_rect(start).top() == before


def test_marking_and_linking_near_the_foot_of_the_view_scroll_nothing(editor):
    editor.open("市长来了。" * 30)
    view = editor.view
    last = max(at for at in range(0, 150, 5) if view.rect().contains(view.caret_rect(at)))
    editor.put_caret(last + 1)
    before = view.place
    editor.press("P", "Space")
    assert (editor.selected(), view.place) == (["市长"], before)


@pytest.fixture
def titles(editor):
    rows = [("周岚", "a"), ("市长", "b"), ("教授", "c"), ("专家", "c"), ("顾问", "c"), ("他", "c")]
    editor.open("周岚是市长，也是教授和专家。顾问来了。他走了。", [(w, "PER", entity) for w, entity in rows])
    return editor


def test_splitting_at_a_mention_decides_none_of_the_later_ones(titles):
    titles.click("专家")
    titles.press("Shift+U")
    assert titles.chains()[2:] == [["教授"], ["专家", "顾问", "他"]]
    assert [titles.sheet.text_of(m) for m in titles.sheet.mentions() if not m.suggested] == ["专家"]
    assert not titles.sheet.link_decided(titles.mention("他").key)


def test_merging_chains_leaves_their_suggestions_open(titles):
    titles.click("周岚")
    for words in ("市长", "专家"):
        titles.click(words, modifiers=CTRL)
    titles.press("Ctrl+J")
    assert len(titles.chains()) == 1
    assert all(mention.suggested for mention in titles.sheet.mentions())


def test_several_mentions_are_offered_chains_that_they_do_not_make_up_themselves(titles):
    titles.click("市长")
    titles.click("专家", modifiers=CTRL)
    titles.press("Space")
    offered = [titles.sheet.name(row.entity) for row in titles.dialog().list.rows]
    assert offered == ["周岚", "教授"]
    titles.press("2")
    # 专家 was in that chain already, but only by a suggestion.
    assert all(titles.sheet.link_decided(mention.key) for mention in titles.workspace.mentions)


@pytest.mark.parametrize(("level", "types"), [("PRO", ["PER", "PER"]), ("NOM", ["PER", "ORG"])])
def test_a_suggested_pronoun_takes_the_type_of_the_chain_that_it_joins(editor, level, types):
    editor.open("学员说我们来了。", mentions=[Mention(0, 2, "PER", "NOM"), Mention(3, 5, "ORG", level)])
    editor.click("我们")
    editor.press("Space", "1")
    assert (list(editor.mentions().values()), len(editor.chains())) == (types, 1)


def test_a_dropped_pronoun_is_offered_its_likely_chain(editor):
    editor.open("周岚来了。看了看就走了。", {"周岚": "PER"})
    editor.put_caret(5)
    editor.press("Alt+Z")
    editor.qtbot.waitUntil(lambda: "The same as “1 周岚”?" in editor.status())


def test_english_chains_are_ranked_by_their_words_and_not_by_letters(editor):
    rows = [
        ("An old man", "PER", "a"),
        ("he", "PER", "b"),
        ("the gentleman", "PER", "c"),
        ("the young man", "PER", "d"),
    ]
    editor.open("An old man came. Soon he met the gentleman and the young man.", rows, language="en")
    editor.click("the young man")
    editor.press("Space")
    assert editor.sheet.name(editor.dialog().list.rows[0].entity) == "An old man"


def test_a_remark_on_the_selection_goes_with_it(titles):
    titles.click("教授")
    titles.press("Alt+Down")
    assert titles.status() == "Mention 2 of 4 in this chain"
    titles.click("周岚")
    assert titles.status() == ""
