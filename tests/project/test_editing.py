import itertools

import pytest

from edt_engine.document import Document, Layer, Mention
from edt_engine.project import EditError, edits, likely_chain, rank_chains

NEWS = "副市长林远舟会见了英格丽。她说，青岛很美。他表示欢迎。"
WRONGLY_LINKED = [
    ("副市长", "PER", "a"),
    ("林远舟", "PER", "a"),
    ("英格丽", "PER", "b"),
    ("她", "PER", "a"),
    ("青岛", "LOC", "c"),
    ("他", "PER", "a"),
]


@pytest.fixture
def news(desk):
    desk.open(NEWS, WRONGLY_LINKED)
    return desk


def test_linking_a_wrongly_chained_pronoun_moves_it_alone(news):
    news.do(edits.LinkMention, news.key("她"), news.entity("英格丽"))
    assert news.chains() == [["副市长", "林远舟", "他"], ["英格丽", "她"], ["青岛"]]
    assert news.mention("他").suggested, "nobody looked at it"


def test_linking_the_first_mention_of_a_chain_brings_the_chain(news):
    news.do(edits.LinkMention, news.key("副市长"), news.entity("英格丽"))
    assert news.chains() == [["副市长", "林远舟", "英格丽", "她", "他"], ["青岛"]]


@pytest.mark.parametrize("links", list(itertools.permutations(itertools.permutations("甲乙丙", 2), 2)))
def test_three_mentions_become_one_chain_in_any_order_and_direction(desk, links):
    desk.open("甲乙丙", [(word, "PER", None) for word in "甲乙丙"])
    for word, target in links:
        desk.do(edits.LinkMention, desk.key(word), desk.entity(target))
    named = {word for link in links for word in link}
    assert sorted(named, key="甲乙丙".index) in desk.chains()


def test_a_refused_chain_is_offered_last(news):
    news.do(edits.UnlinkMentions, [news.key("她")])
    ranked = rank_chains(news.sheet, news.mention("她"))
    assert [news.sheet.name(candidate.entity) for candidate in ranked] == ["英格丽", "青岛", "副市长"]
    assert [candidate.refused for candidate in ranked] == [False, False, True]


def test_a_title_is_offered_the_name_beside_it_before_a_place_that_ends_the_last_sentence(desk):
    rows = [("何满仓", "PER", "a"), ("青岛", "GPE", "b"), ("市长", "PER", "c"), ("周岚", "PER", "d")]
    desk.open("何满仓到了青岛。市长周岚来接。", rows)
    ranked = rank_chains(desk.sheet, desk.mention("市长"))
    assert [desk.sheet.name(candidate.entity) for candidate in ranked] == ["周岚", "何满仓", "青岛"]


def test_a_new_mention_is_offered_the_chain_of_its_full_name(desk):
    desk.open("北京大学和清华大学合作。北大说好。", [("北京大学", "ORG", "a"), ("清华大学", "ORG", "b")])
    desk.do(edits.AddMention, *desk.span("北大"), "ORG")
    assert likely_chain(desk.sheet, desk.mention("北大")).entity == desk.entity("北京大学")


@pytest.mark.parametrize(
    ("words", "level"), [("林远舟", "NAM"), ("副市长", "NOM"), ("她", "PRO"), ("青岛", "NAM")]
)
def test_the_level_of_a_new_mention_is_guessed(desk, words, level):
    desk.open(NEWS)
    desk.do(edits.AddMention, *desk.span(words), "PER")
    assert desk.mention(words).level == level


def test_a_mention_drawn_over_suggestions_takes_their_place(desk):
    desk.open("北京大学很大。", [("北京", "GPE", "a"), ("大学", "ORG", "b")])
    desk.do(edits.AddMention, 0, 4, "ORG")
    assert desk.labels() == {"北京大学": "ORG"}
    desk.project.undo()
    assert desk.labels() == {"北京": "GPE", "大学": "ORG"}


def test_white_space_at_the_edges_of_a_selection_is_trimmed(desk):
    desk.open("见\u3000张三 了")
    desk.do(edits.AddMention, 1, 5, "PER")
    assert desk.labels() == {"张三": "PER"}


def test_a_resized_mention_keeps_its_chain(news):
    news.do(edits.ResizeMention, news.key("副市长"), *news.span("市长"))
    assert news.chains()[0] == ["市长", "林远舟", "她", "他"]


def test_words_can_be_recut_under_a_mention(desk):
    desk.open("南京市长江大桥", [("南京市", "GPE", "a")])
    for words in ("南京", "市长", "江大桥"):
        desk.do(edits.SetWord, *desk.span(words))
    desk.do(edits.SlideBoundary, 2, 3)
    desk.do(edits.SlideBoundary, 4, 5)
    assert (desk.words(), desk.labels()) == ("南京市/长江/大桥", {"南京市": "GPE"})
    desk.project.undo()
    desk.project.undo()
    assert desk.words() == "南京/市长/江大桥"


def test_accepting_a_sentence_settles_its_mentions_but_not_its_words(news):
    news.do(edits.AcceptSentence, NEWS.index("她"))
    assert [news.sheet.text_of(m) for m in news.sheet.mentions() if not m.suggested] == ["她", "青岛"]
    assert [news.sheet.is_reviewed(n) for n in range(3)] == [False, True, False]
    assert not news.sheet.is_reviewed(1, Layer.WORDS)
    assert news.project.listing()[0].progress == pytest.approx(len("她说，青岛很美。") / len(NEWS))


def test_a_settled_link_holds_when_the_suggestions_change(news):
    news.do(edits.AcceptSentence, NEWS.index("她"))
    apart = [Mention(*news.span(words), "PER", "NAM", words) for words in ("林远舟", "她")]
    news.project.import_documents([Document("doc", NEWS, mentions=apart)], annotator="other")
    assert ["林远舟", "她"] in news.chains()


def test_mending_a_typo_carries_every_set_along(news):
    news.do(edits.RetypeMentions, [news.key("青岛")], "GPE")
    with news.project.reopen("周") as colleague:
        colleague.apply(edits.AddMention("doc", *news.span("欢迎"), "ORG"))
    news.project.refresh()
    news.do(edits.MendText, *news.span("林远舟"), "林小远舟")
    assert news.chains()[0] == ["副市长", "林小远舟", "她", "他"]
    assert news.labels()["青岛"] == "GPE"
    for owner, words in (("周", "欢迎"), ("system", "他")):
        theirs = news.project.document("doc", owner)
        assert theirs.text_of(theirs.mentions[-1]) == words


def test_mending_never_takes_a_decided_mention_away(news):
    news.do(edits.AcceptMentions, [news.key("青岛")])
    with pytest.raises(EditError, match="青岛"):
        news.do(edits.MendText, *news.span("青岛"), "")
    assert news.sheet.text == NEWS


def test_a_batch_that_fails_halfway_changes_nothing(news):
    before = news.sheet.document()
    steps = [edits.DeleteMentions("doc", [news.key("她")]), edits.AddMention("doc", 0, 1, "NO SUCH TYPE")]
    with pytest.raises(EditError, match="NO SUCH TYPE"):
        news.project.apply(edits.Batch(steps))
    assert news.sheet.document() == before == news.project.document("doc")


def test_an_edit_that_changes_nothing_is_no_step_of_undo(news):
    news.do(edits.AcceptMentions, [news.key("她")])
    assert not news.do(edits.AcceptMentions, [news.key("她")])
    assert [entry.title for entry in news.project.history()] == ["Accept mention", "Import"]


def test_a_new_edit_ends_the_chance_to_redo(news):
    news.do(edits.DeleteMentions, [news.key("她")])
    news.project.undo()
    news.do(edits.AcceptMentions, [news.key("他")])
    assert not news.project.redo()
    assert "她" in news.labels()


def test_a_removed_document_comes_back_with_its_work(news):
    news.do(edits.RetypeMentions, [news.key("青岛")], "GPE")
    news.do(edits.RenameDocument, "../港口")
    news.project.apply(edits.RemoveDocuments(["../港口"]))
    assert news.project.listing() == []
    news.project.undo()
    news.project.undo()
    news.reopen()
    assert news.labels()["青岛"] == "GPE"
