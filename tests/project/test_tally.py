from edt_engine.project import edits

TEXT = "林远舟在青岛会见了中国银行的代表。他很高兴。"
SUGGESTED = [("林远舟", "PER", "e1"), ("青岛", "GPE", "e2"), ("中国", "GPE", "e3"), ("他", "PER", "e4")]


def tally(desk):
    return desk.project.history(1)[0].tally


def test_each_kind_of_correction_is_counted(desk):
    desk.open(TEXT, SUGGESTED)
    desk.do(edits.RetypeMentions, [desk.key("青岛")], "LOC")
    assert tally(desk) == {
        "corrections": {"relabelled": 1},
        "types": {"GPE": {"LOC": 1}},
        "strings": {"青岛": {"LOC/NAM": 1}},
    }
    desk.do(edits.ResizeMention, desk.key("中国"), *desk.span("中国银行"))
    assert (tally(desk)["corrections"], list(tally(desk)["strings"])) == ({"resized": 1}, ["中国银行"])
    desk.do(edits.AddMention, *desk.span("代表"), "PER")
    assert (tally(desk)["corrections"], tally(desk)["types"]) == ({"added": 1}, {"": {"PER": 1}})
    desk.do(edits.LinkMention, desk.key("他"), desk.entity("林远舟"))
    assert (tally(desk)["corrections"], tally(desk)["accepted"]) == ({"links": 1}, 1)
    desk.do(edits.DeleteMentions, [desk.key("林远舟")])
    assert (tally(desk)["corrections"], tally(desk)["types"]) == ({"deleted": 1}, {"PER": {"": 1}})
    desk.do(edits.CutWord, desk.span("高兴")[0] + 1)
    assert tally(desk) == {"corrections": {"words": 1}}


def test_accepting_a_sentence_counts_its_characters_and_open_suggestions(desk):
    desk.open(TEXT, SUGGESTED)
    desk.do(edits.RetypeMentions, [desk.key("青岛")], "LOC")
    desk.do(edits.AcceptSentence, 0)
    counts = tally(desk)
    assert (counts["accepted"], counts["reviewed"], "corrections" in counts) == (2, TEXT.index("他"), False)
    desk.do(edits.ReopenSentence, 0)
    assert tally(desk) == {"reviewed": -TEXT.index("他")}
