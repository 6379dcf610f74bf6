from edt_engine.project import edits
from edt_engine.project.reasons import Deed
from edt_engine.project.rule_effects import cases_of


def test_a_suggestion_names_the_rule_that_made_it(taught):
    [reason] = taught.why("公司")
    assert (reason.deed, reason.tag, reason.confidence) == (Deed.MARKED, "ORG/NOM", 0.75)
    assert reason.rule == taught.rule("公司")
    assert taught.why("码头") == []


def test_an_unmarked_word_tells_which_rule_withdrew_it(taught):
    for word in ("码头", "记者", "公司", "仓库"):
        taught.write(if_={"word": word}, to="none")
    found, withdrawn = (reason for reason in taught.why("公司") if reason.rule)
    assert withdrawn.deed is Deed.WITHDREW
    assert withdrawn.rule.text == "If the word is “公司”, the word is no mention."
    assert found.overruled

    taught.write(if_={"word": "仓库"}, to="FAC/NOM")
    for string in ("甲乙", "仓库", "丙丁"):
        taught.write(stage="string-rules", if_={"string": string}, to="none")
    assert [reason.rule.text for reason in taught.why("仓库")] == [
        "If the word is “仓库”, mark the word as FAC NOM.",
        "If the text is “仓库”, it is no mention.",
    ]


def test_links_and_their_undoing_are_explained(study):
    study.do(edits.ChooseBase("starter"))
    study.add("new", "林远舟来到北京。林远舟很高兴。")
    found, linked = study.why("林远舟", nth=1)
    assert (found.deed, found.inherited, linked.deed, linked.words) == (
        Deed.MARKED,
        True,
        Deed.LINKED,
        "林远舟",
    )
    assert 0.5 < linked.confidence <= 1

    line = study.write(stage="link-rules", if_={"second": "林远舟"}, to="apart")
    _, linked, unlinked = study.why("林远舟", nth=1)
    assert (linked.overruled, unlinked.deed, unlinked.rule.line) == (True, Deed.UNLINKED, line)
    assert [(case.hit.start, case.antecedent) for case in cases_of(study.project, line)] == [(8, "林远舟")]


def test_rules_that_leave_no_trace_are_explained_too(study):
    study.add("new", "这家公司在码头有仓库。")
    study.write(stage="boundary-rules", if_={"character": "无"}, to="starts")
    line = study.write(stage="boundary-rules", if_={"character": "头"}, to="starts")
    assert [(r.deed, r.words, r.rule.line) for r in study.why("头")] == [(Deed.CUT, "码|头", line)]
    line = study.write(stage="pos-repair", if_={"word": "仓库"}, to="nz")
    assert [(r.deed, r.tag, r.rule.line) for r in study.why("仓库")] == [(Deed.TAGGED, "nz", line)]


def test_offsets_hold_in_a_long_hard_wrapped_document(taught):
    filler = "天气很好而且时间不多所以大家都想早点回去休息一下再说\n"
    filler += "明天的事情还有很多需要慢慢处理才能够全部做完才行啊。\n"
    taught.add("long", filler * 500 + "这家公司很大。" + filler)
    [reason] = taught.why("公司", "long")
    assert reason.rule == taught.rule("公司")
    assert [case.hit.words for case in cases_of(taught.project, reason.rule.line)] == ["公司"] * 4
