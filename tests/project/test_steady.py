"""The sentence that is being edited keeps its links when new suggestions arrive."""

from dataclasses import replace

from edt_engine.project import edits
from edt_engine.project.overlay import Overlay
from edt_engine.project.steady import Steady


def chains_after(desk, sentence, clusters):
    """`clusters` gives the new model's cluster of each mention outside the sentence."""
    sheet = desk.sheet
    fresh = [replace(m, entity=clusters.get(sheet.text_of(m), "other")) for m in sheet.proposed.mentions]
    kept = Steady.of(sheet, sheet.block(sentence)).kept_in(replace(sheet.proposed, mentions=fresh))
    overlay = Overlay(sheet.decisions, kept.mentions, len(sheet.text), nested=False)
    return [
        [sheet.text[start:end] for start, end, _ in keys]
        for keys in sorted(map(sorted, overlay.chains.values()))
    ]


def test_a_link_does_not_follow_a_nearer_mention_that_has_left_its_chain(desk):
    desk.open("周岚来了。教授也来了。她走了。", [(words, "PER", "a") for words in ("周岚", "教授", "她")])
    desk.do(edits.AcceptSentence, 0)
    desk.do(edits.UnlinkMentions, [desk.key("教授")])
    assert desk.chains() == [["周岚", "她"], ["教授"]]
    assert chains_after(desk, 2, {"周岚": "x", "教授": "y"}) == desk.chains()


def test_two_clusters_of_one_chain_stay_one_chain(desk):
    rows = [("周岚", "a"), ("市长", "b"), ("她", "a"), ("自己", "b")]
    desk.open("周岚是市长。她说自己来了。", [(words, "PER", entity) for words, entity in rows])
    desk.do(edits.MergeEntities, desk.entity("市长"), desk.entity("周岚"))
    assert chains_after(desk, 1, {"周岚": "x", "市长": "x"}) == [["周岚", "市长", "她", "自己"]]
