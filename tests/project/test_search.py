import pytest

from edt_engine.document import Document, Mention, Token
from edt_engine.project import EditError, StaleError, edits
from edt_engine.project.everywhere import Doubt, MakeWord, Mark, Reject, fix_all, preview, same_as
from edt_engine.project.scheme_draft import SchemeDraft
from edt_engine.project.search import Query, State, search


def hits(project, text="", **options):
    return [hit for found in search(project, Query(text, **options)) for hit in found]


def found(project, text="", **options):
    return [hit.words for hit in hits(project, text, **options)]


def spots(project, query, fix):
    return [spot for some in preview(project, query, fix) for spot in some]


@pytest.fixture
def news(desk):
    desk.open("Li met li. Lily 50%_a.", name="en")
    desk.open(
        "😀北京大学在北京。他去上海。", [("北京大学", "ORG", "a"), ("他", "PER", "b"), ("上海", "LOC", "c")]
    )
    desk.do(edits.AddMention, *desk.span("北京", 1), "GPE", "NAM")
    desk.do(edits.DeleteMentions, [desk.key("上海")])
    desk.do(edits.SetLevel, [desk.key("他")], "PRO")
    return desk.project


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        ("北京", {}, ["北京", "北京"]),
        ("li", {}, ["Li", "li", "Li"]),
        ("li", {"match_case": True}, ["li"]),
        ("li", {"whole": True}, ["Li", "li"]),
        ("%_", {}, ["%_"]),
        (".", {}, [".", "."]),
        ("[在去]..", {"is_pattern": True}, ["在北京", "去上海"]),
        ("x*", {"is_pattern": True}, []),
        ("^北京$", {"is_pattern": True, "state": State.MARKED}, ["北京"]),
        ("北京", {"type": "ORG"}, ["北京大学"]),
        ("北京", {"type": "ORG", "whole": True}, []),
        ("", {"type": "GPE"}, ["北京"]),
        ("", {"level": "PRO"}, ["他"]),
        ("", {"state": State.SUGGESTED}, ["北京大学"]),
        ("", {"state": State.DECIDED}, ["北京", "他"]),
        ("", {"state": State.REJECTED}, ["上海"]),
        ("[京海]", {"is_pattern": True, "state": State.UNMARKED}, ["海"]),
        ("", {"pos": "r"}, ["他"]),
        ("北京", {"document": "en"}, []),
        (" ", {}, []),
    ],
)
def test_what_a_query_finds(news, text, options, words):
    assert found(news, text, **options) == words


def test_hits_count_code_points_and_carry_their_context(news):
    [hit] = hits(news, "北京大学")
    assert (hit.document, hit.span, hit.before, hit.after) == ("doc", (1, 5), "😀", "在北京。他去上海。")


def test_a_string_is_found_across_a_hard_line_break(desk):
    desk.open("他在北\r\n京，New\nYork 也是。")
    assert found(desk.project, "北京") == ["北\r\n京"]
    assert found(desk.project, "New York") == ["New\nYork"]


def test_suggestions_are_found_under_a_type_that_was_renamed(news):
    draft = SchemeDraft(news)
    draft.merge("type", "ORG", "FAC")
    news.apply(draft.edit())
    assert found(news, type="FAC") == ["北京大学"]


def test_a_tag_is_found_whether_imported_or_given_by_hand(desk):
    desk.project.import_documents([Document("t", "甲乙", tokens=[Token(0, 1, "X"), Token(1, 2, "Y")])])
    desk.open("丙丁")
    desk.do(edits.TagWord, 0, 1, "X")
    assert found(desk.project, pos="X") == ["甲", "丙"]


def test_documents_that_nobody_has_worked_on_are_searched_without_loading_them(project, monkeypatch):
    project.import_documents(
        Document(f"d{n}", f"第{n}篇", mentions=[Mention(0, 1, "FAC" if n == 7 else "PER")]) for n in range(20)
    )
    loaded, load = [], project.shelf.fresh_sheet
    monkeypatch.setattr(project.shelf, "fresh_sheet", lambda id: loaded.append(id) or load(id))
    assert len(found(project, "篇")) == 20
    assert [hit.document for hit in hits(project, type="FAC")] == ["d7"]
    assert len(found(project, "[第篇]", is_pattern=True, state=State.UNMARKED)) == 20
    assert not loaded


@pytest.mark.parametrize("pattern", ["(", "[a", "(?P<", "\\", "(a|aa)+$", "((a{999}){999}){999}", "(?au)x"])
def test_a_faulty_or_endless_pattern_is_refused(desk, pattern):
    desk.open("a" * 80 + "!")
    with pytest.raises(EditError, match="pattern"):
        found(desk.project, pattern, is_pattern=True)


def test_one_string_wrong_thirty_times_is_one_step_and_one_undo(desk):
    for number in range(10):
        desk.open("青岛好。" * 3 + str(number), [("青岛", "ORG", None)] * 3, name=f"d{number}")
    project = desk.project
    desk.do(edits.RetypeMentions, [desk.key("青岛")], "GPE")
    before = list(project.documents())
    query, fix = same_as(desk.sheet, *desk.span("青岛"))
    offered = spots(project, query, fix)
    assert [spot.doubt for spot in offered] == [None] * 29
    project.apply(fix_all([spot.hit for spot in offered], fix))
    assert len(found(project, type="GPE", state=State.DECIDED)) == 30
    assert (project.next_undo().title, project.next_undo().detail) == ("Fix all", "青岛 ×29")
    project.undo()
    assert list(project.documents()) == before


def test_spots_that_contradict_a_decision_or_lie_inside_something_start_unticked(desk):
    desk.open(
        "中国好。中国强。中国大。中国银行开门。中国画好看。中国美。中国远。", [("中国银行", "ORG", None)]
    )
    desk.do(edits.AddMention, *desk.span("中国", 1), "LOC")
    desk.do(edits.AddMention, *desk.span("中国", 2), "GPE")
    desk.do(edits.DeleteMentions, [desk.key("中国", 2)])
    desk.do(edits.SetWord, *desk.span("中国画"))
    desk.do(edits.AcceptSentence, desk.span("中国", 5)[0])
    desk.do(edits.AddMention, *desk.span("中国", 6), "GPE")
    assert [spot.doubt for spot in spots(desk.project, Query("中国"), Mark("GPE"))] == [
        *(None, Doubt.DECIDED, Doubt.REJECTED, Doubt.IN_MENTION, Doubt.IN_WORD, Doubt.REVIEWED)
    ]


def test_a_rejection_is_repeated_where_the_string_is_suggested(desk):
    desk.open("以此为例，以后以色列以及以前。", [("以", "GPE", None)] * 3)
    desk.do(edits.DeleteMentions, [desk.key("以")])
    desk.do(edits.AcceptMentions, [desk.key("以", 2)])
    query, fix = same_as(desk.sheet, *desk.span("以"))
    offered = spots(desk.project, query, fix)
    assert (fix, [spot.doubt for spot in offered]) == (Reject(), [None, Doubt.DECIDED])
    desk.project.apply(fix_all([offered[0].hit], fix))
    assert [m.span for m in desk.sheet.mentions()] == [desk.span("以", 2)]


def test_a_mention_that_was_too_short_grows_and_keeps_its_chain(desk):
    desk.open("北京大学说，该校扩招。", [("北京", "GPE", "a"), ("该校", "ORG", "a")])
    [spot] = spots(desk.project, Query("北京大学"), Mark("ORG"))
    desk.project.apply(fix_all([spot.hit], Mark("ORG")))
    assert desk.chains() == [["北京大学", "该校"]]
    assert desk.labels()["北京大学"] == "ORG"


def test_a_word_is_made_everywhere(desk):
    desk.open("澜江，澜江。")
    desk.do(edits.SetWord, 0, 1)
    offered = spots(desk.project, Query("澜江"), MakeWord("地名"))
    assert [spot.doubt for spot in offered] == [Doubt.DECIDED, None]
    desk.project.apply(fix_all([spot.hit for spot in offered], MakeWord("地名")))
    assert found(desk.project, pos="地名") == ["澜江", "澜江"]


def test_a_preview_of_a_text_that_was_mended_since_changes_nothing(desk):
    desk.open("他到青岛。")
    [spot] = spots(desk.project, Query("青岛"), Mark("GPE"))
    desk.do(edits.MendText, 0, 1, "他们")
    with pytest.raises(StaleError):
        desk.project.apply(fix_all([spot.hit], Mark("GPE")))
    assert not desk.labels()
