"""A decided string reaches its other occurrences at once."""

import random

import pytest

from edt_engine.document import Document, Mention
from edt_engine.project import EditError, edits
from edt_engine.store import pack
from tests.project.test_any_sequence_of_edits import random_edit

TEXT = "蓝湾一号在青岛发布了产品。青岛的记者以为蓝湾一号很好。他以为青岛喜欢蓝湾一号的产品。"


def suggest(desk, name, mentions):
    """As if a model had made exactly these suggestions."""
    sheet = desk.project.sheet(name)
    with desk.project.store.writing() as revision:
        output = pack(Document("", sheet.text, tokens=sheet.tokens(), mentions=mentions), "made up")
        desk.project.store.outputs.put(sheet.owner.id, output, revision)
    desk.project.refresh()


@pytest.fixture
def doc(desk):
    desk.open(TEXT)
    spans = [(desk.span("青岛", nth), "e1") for nth in range(3)] + [
        (desk.span("以", n), None) for n in (0, 1)
    ]
    suggest(desk, "doc", [Mention(*span, "GPE", "NAM", entity, suggested=True) for span, entity in spans])
    return desk


def types(desk, words, name="doc"):
    document = desk.project.sheet(name).document()
    return [mention.type for mention in document.mentions or () if document.text_of(mention) == words]


@pytest.mark.both_databases
def test_a_new_name_is_suggested_elsewhere_in_one_chain_and_undo_takes_that_back(doc):
    before = doc.sheet.document()
    doc.do(edits.AddMention, *doc.span("蓝湾一号", 1), "ORG", "NAM")
    assert types(doc, "蓝湾一号") == ["ORG"] * 3
    assert [m.suggested for m in doc.sheet.chain(doc.entity("蓝湾一号"))] == [True, False, True]
    assert "蓝湾一号" in doc.mention("蓝湾一号").trace[-1].action
    doc.project.undo()
    assert doc.sheet.document() == before
    doc.project.redo()
    assert types(doc, "蓝湾一号") == ["ORG"] * 3


def test_retyping_and_rejecting_reach_the_other_occurrences(doc):
    doc.do(edits.RetypeMentions, [doc.key("青岛")], "LOC")
    doc.do(edits.DeleteMentions, [doc.key("以")])
    assert (types(doc, "青岛"), types(doc, "以")) == (["LOC"] * 3, [])


def test_echoes_follow_the_chain_that_their_string_is_linked_to(doc):
    doc.do(edits.AddMention, *doc.span("蓝湾一号"), "GPE", "NAM")
    doc.do(edits.LinkMention, doc.key("蓝湾一号"), doc.entity("青岛"))
    assert doc.entity("蓝湾一号", 2) == doc.entity("青岛", 2)


def test_a_string_that_was_decided_both_ways_is_left_to_the_model(doc):
    doc.do(edits.AcceptMentions, [doc.key("青岛")])
    doc.do(edits.DeleteMentions, [doc.key("青岛", 1)])
    assert doc.mention("青岛", 2).suggested


def test_imported_gold_outweighs_one_rejection(doc):
    gold = Document("gold", "青岛很美。", "zh", mentions=[Mention(0, 2, "GPE", "NAM")])
    doc.project.import_documents([gold], gold=True)
    doc.do(edits.DeleteMentions, [doc.key("青岛")])
    assert types(doc, "青岛") == ["GPE"] * 2


@pytest.mark.parametrize("words", ["的", "产品"])
def test_single_characters_and_common_words_are_not_sprayed(doc, words):
    doc.do(edits.AddMention, *doc.span(words), "ORG", "NAM")
    assert types(doc, words) == ["ORG"]


def test_a_fix_reaches_documents_opened_later_but_no_system_under_review_and_no_colleague(doc):
    doc.do(edits.AddMention, *doc.span("蓝湾一号"), "ORG", "NAM")
    theirs = Document("theirs", "蓝湾一号在北京。", "zh", mentions=[Mention(5, 7, "GPE", "NAM")])
    doc.project.import_documents([Document("later", "我们参观了蓝湾一号。"), theirs])
    doc.reopen()
    assert (types(doc, "蓝湾一号", "later"), types(doc, "蓝湾一号", "theirs")) == (["ORG"], [])
    with doc.project.reopen("王") as colleague:
        assert not colleague.document("later").mentions
    doc.project.annotate()
    assert types(doc, "蓝湾一号", "later") == ["ORG"]


def test_nothing_is_echoed_with_suggestions_off(doc):
    doc.project.apply(edits.ShowSuggestions(False))
    doc.do(edits.AddMention, *doc.span("蓝湾一号"), "ORG", "NAM")
    assert types(doc, "蓝湾一号") == ["ORG"]


def test_echoes_are_never_training_data(doc):
    doc.do(edits.AddMention, *doc.span("蓝湾一号"), "ORG", "NAM")
    [lesson] = doc.project.learner.lessons()
    assert [mention.span for mention in lesson.mentions] == [doc.span("蓝湾一号")]


def test_the_sentence_being_edited_waits_for_its_new_suggestions(doc):
    shelf = doc.project.shelf
    shelf.steady = doc.sheet, doc.span("记者")[0]
    before = [(m.key, m.type, doc.sheet.number(m.entity)) for m in doc.sheet.mentions_of(1)]
    spans = [doc.span("蓝湾一号", nth) for nth in range(3)]
    suggest(doc, "doc", [Mention(*span, "ORG", "NAM", "e1", suggested=True) for span in spans])
    assert [(m.key, m.type, doc.sheet.number(m.entity)) for m in doc.sheet.mentions_of(1)] == before
    assert (types(doc, "蓝湾一号"), shelf.has_left(doc.sheet)) == (["ORG"] * 2, False)
    shelf.steady = doc.sheet, 0
    assert shelf.has_left(doc.sheet)
    doc.project.editor.renew(shelf.renewal(doc.sheet, keeping=False))
    assert doc.sheet.document() == doc.project.document("doc")


@pytest.mark.parametrize("seed", range(6))
def test_echoes_worked_out_edit_by_edit_are_those_of_a_fresh_view_and_undo_exactly(doc, seed):
    rng, sheet = random.Random(seed), doc.sheet
    states = [sheet.document()]
    for _ in range(30):
        edit = random_edit(rng, sheet)
        words = rng.choice(["蓝湾一号", "蓝湾", "青岛", "产品"])
        if rng.random() < 0.3 and (at := sheet.text.find(words, rng.randrange(30))) >= 0:
            edit = edits.AddMention("doc", at, at + len(words), rng.choice(["ORG", "ORG", "LOC"]), "NAM")
        try:
            if doc.project.apply(edit):
                states.append(sheet.document())
        except EditError:
            continue
        assert sheet.document() == doc.project.document("doc"), edit
    for state in reversed(states[:-1]):
        doc.project.undo()
        assert sheet.document() == state
