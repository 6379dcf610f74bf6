from edt_engine.document import Document, Mention
from edt_engine.pipeline.hesitations import About
from edt_engine.project import edits
from edt_engine.project.doubts import doubtful_documents, doubts_in, project_doubts, queue
from edt_engine.project.slips import find_slips
from edt_engine.project.workload import workload
from edt_engine.shipped import resource


def test_doubts_come_greatest_first_and_go_when_they_are_decided(study):
    study.do(edits.ChooseBase("starter"))
    study.add("hard", resource("samples", "澜江市首艘电动渡轮起航.txt").read_text(encoding="utf-8"))
    study.add("easy", "中国很大。" + "今天天气很好。" * 30)
    found = project_doubts(study.project).values()
    doubts = queue(found)
    assert [d.chance for d in doubts] == sorted((d.chance for d in doubts), reverse=True)
    assert {About.MENTION, About.MISSED, About.LINK} <= {doubt.about for doubt in doubts}
    assert doubtful_documents(study.project, found)[0].first == doubts[0]

    sheet = study.project.sheet("hard")
    missed = next(doubt for doubt in doubts if doubt.about is About.MISSED)
    assert sheet.mention_on(*missed.hit.span) is None
    study.project.apply(edits.AddMention("hard", *missed.hit.span, "PER", "NOM"))
    assert missed.hit not in [doubt.hit for doubt in doubts_in(sheet)]
    for start, _ in sheet.sentences:
        study.project.apply(edits.AcceptSentence("hard", start))
    assert doubts_in(sheet) == []


def test_a_slip_is_found_by_a_model_that_did_not_learn_it(study):
    for number in range(9):
        text = f"第{number}天，公司发布产品。天气很好，公司增加产量。桌子上有苹果和报纸，记者很忙。"
        types = {"公司": "LOC" if number == 4 else "ORG"} | ({} if number == 7 else {"记者": "PER"})
        types |= {"苹果": "ORG"} if number == 8 else {}
        study.teach(f"day {number}", text, **types)
    slips = {
        (slip.hit.document, slip.hit.words, slip.decided, slip.expected) for slip in find_slips(study.project)
    }
    assert slips == {
        ("day 4", "公司", "LOC/NOM", "ORG/NOM"),
        ("day 7", "记者", "none", "PER/NOM"),
        ("day 8", "苹果", "ORG/NOM", "none"),
    }


def test_the_workload_counts_what_stands_of_the_edits(study):
    text = "甲方见了乙方和丙方。" + "天气很好。" * 38
    mentions = [Mention(0, 2, "PER", "NAM"), Mention(4, 6, "PER", "NAM"), Mention(7, 9, "ORG", "NAM")]
    project = study.project
    project.import_documents([Document("one", text, "zh", mentions=mentions)])
    project.import_documents([Document("two", text.replace("好", "坏"), "zh", mentions=mentions)])
    project.apply(edits.RetypeMentions("one", [(4, 6, 0)], "ORG"))
    project.apply(edits.DeleteMentions("one", [(7, 9, 0)]))
    project.apply(edits.FinishDocument("one"))
    project.apply(edits.FinishDocument("two"))
    project.apply(edits.RetypeMentions("two", [(0, 2, 0)], "GPE"))
    project.undo()
    work = workload(project)
    assert [(s.until, s.rate, round(s.accepted_share)) for s in work.stretches] == [
        (200, 10, 33),
        (400, 0, 100),
    ]
    assert work.confusion == {("PER", "PER"): 3, ("PER", "ORG"): 1, ("ORG", ""): 1, ("ORG", "ORG"): 1}
    assert [(s.type, s.precision, s.recall) for s in work.scores()] == [("PER", 75, 100), ("ORG", 50, 50)]
