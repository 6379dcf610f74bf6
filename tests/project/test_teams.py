import shutil
from dataclasses import replace

import pytest

from edt_engine import Document, Project, cli
from edt_engine.project import GOLD, edits
from edt_engine.project.errors import EditError
from edt_engine.project.merging import MergeCopy
from edt_engine.project.team import AssignDocuments, agreement_in, overview

TEXT = "副市长林远舟昨天在青岛会见了英格丽，她说这里的港口很美。"


def mark(project, words, type="PER", document="a"):
    start = project.sheet(document).text.index(words)
    project.apply(edits.AddMention(document, start, start + len(words), type))


def marked(project, owner=None, document="a"):
    shown = project.document(document, owner)
    return [shown.text_of(mention) for mention in shown.mentions or () if not mention.suggested]


@pytest.fixture
def lead(project):
    project.import_documents([Document("a", TEXT, "zh"), Document("b", TEXT + "好。", "zh")])
    return project


@pytest.fixture
def copy(lead, tmp_path):
    lead.copy_to(tmp_path / "wang.edt")
    with Project.open(tmp_path / "wang.edt", annotator="王") as copy:
        yield copy


def merge(project, copy, **options):
    edit = MergeCopy(copy, "wang", **options)
    project.apply(edit)
    return edit.report


@pytest.mark.both_databases
def test_a_document_given_to_two_is_blind_until_they_finish(lead):
    lead.apply(AssignDocuments(["a"], ["周", "王"]))
    with lead.reopen("周") as zhou, lead.reopen("王") as wang:
        mark(zhou, "林远舟")
        zhou.apply(edits.FinishDocument("a"))
        assert [row.assigned for row in wang.listing()] == [True, False]
        assert (list(wang.owners("a")), wang.learner.lessons()) == (["王"], [])
        wang.apply(edits.FinishDocument("a"))
        assert "周" in wang.owners("a")
        assert len(wang.learner.lessons()) == 1
    assert [share.finished for share in overview(lead)["a"].values()] == [True, True]


def test_agreement_counts_what_both_reviewed_and_the_gold_trains_and_exports(lead, capsys):
    for name, strings in (("周", ["林远舟", "她"]), ("王", ["林远舟", "英格丽"]), (GOLD, ["英格丽"])):
        with lead.reopen(name) as person:
            for words in strings:
                mark(person, words)
            person.apply(edits.FinishDocument("a"))
            mark(person, strings[-1], document="b")
    found = agreement_in(lead)
    assert (found.annotators, found.overall.mentions.f) == (("周", "王"), 50)
    assert cli.main(["agreement", lead.location], None) == 0
    assert "50.0" in capsys.readouterr().out
    [exported] = lead.documents(finished_only=True)
    for document in (exported, lead.learner.lessons()[0]):
        assert [document.text_of(mention) for mention in document.mentions] == ["英格丽"]


@pytest.mark.both_databases
def test_a_colleagues_work_is_merged_again_and_again(lead, copy):
    mark(lead, "青岛", "GPE")
    mark(copy, "林远舟")
    copy.import_documents([Document("c", "新的一篇。", "zh")])
    assert merge(lead, copy).added == ["c"]
    mark(copy, "她")
    copy.apply(edits.FinishDocument("a"))
    assert merge(lead, copy).updated == [("a", "王")]
    assert lead.document("a", "王") == copy.document("a")
    assert marked(lead) == ["青岛"]
    steps = len(lead.history())
    assert merge(lead, copy).updated == []
    assert len(lead.history()) == steps
    lead.undo()
    assert marked(lead, "王") == ["林远舟"]


def test_an_older_copy_takes_nothing_back(lead, copy, tmp_path):
    mark(copy, "林远舟")
    copy.copy_to(tmp_path / "old.edt")
    mark(copy, "她")
    merge(lead, copy)
    with Project.open(tmp_path / "old.edt") as old:
        assert merge(lead, old).updated == []
    assert marked(lead, "王") == ["林远舟", "她"]


def test_merging_back_leaves_the_colleagues_newer_work_alone(lead, copy):
    mark(copy, "林远舟")
    merge(lead, copy)
    mark(lead, "青岛", "GPE")
    mark(copy, "她")
    assert merge(copy, lead).updated == [("a", "annotator")]
    assert marked(copy) == ["林远舟", "她"]


def test_work_of_both_sides_under_one_name_is_kept_apart(lead, location, tmp_path):
    mark(lead, "副市长")
    lead.close()
    with Project.open(shutil.copy(location, tmp_path / "wang.edt")) as copy, Project.open(location) as ours:
        mark(ours, "青岛", "GPE")
        mark(copy, "她")
        mark(copy, "英格丽", document="b")
        assert "annotator (wang)" in merge(ours, copy).warnings[0]
        assert (marked(ours), marked(ours, "annotator (wang)")) == (["副市长", "青岛"], ["副市长", "她"])
        assert marked(ours, document="b") == ["英格丽"]
        mark(copy, "林远舟")
        assert merge(ours, copy).updated == [("a", "annotator (wang)")]


def test_work_follows_a_document_that_was_renamed_mended_or_relabelled(lead, copy):
    lead.apply(edits.MendText("a", 0, 0, "常务"))
    lead.apply(edits.RenameDocument("b", "乙"))
    renamed = replace(lead.scheme, types=(replace(lead.scheme.types[0], name="人"), *lead.scheme.types[1:]))
    lead.apply(edits.ChangeScheme(renamed, {"PER": "人"}))
    mark(copy, "英格丽")
    mark(copy, "她", document="b")
    assert merge(lead, copy).added == []
    assert (marked(lead, "王"), marked(lead, "王", "乙")) == (["英格丽"], ["她"])
    assert lead.document("a", "王").mentions[0].type == "人"


@pytest.mark.both_databases
def test_a_merge_that_was_undone_can_be_made_again(lead, copy):
    mark(copy, "林远舟")
    merge(lead, copy)
    mark(copy, "她")
    merge(lead, copy)
    lead.undo()
    lead.redo()
    assert merge(lead, copy).updated == []
    lead.undo()
    assert merge(lead, copy).updated == [("a", "王")]
    assert marked(lead, "王") == ["林远舟", "她"]


def test_work_done_after_a_merge_outlives_undoing_and_repeating_it(lead, copy):
    mark(copy, "林远舟")
    merge(lead, copy)
    with lead.reopen("王") as wang:
        mark(wang, "英格丽")
    lead.undo()
    merge(lead, copy)
    assert (marked(lead, "王"), marked(lead, "王 (wang)")) == (["英格丽"], ["林远舟"])


def test_undo_puts_no_mention_on_other_words_after_a_colleague_mended_the_text(lead):
    mark(lead, "林远舟")
    lead.undo()
    with lead.reopen("王") as wang:
        wang.apply(edits.MendText("a", 6, 8, "在前天"))
    lead.redo()
    assert marked(lead) == ["林远舟"]
    with lead.reopen("王") as wang:
        lead.undo()
        wang.apply(edits.MendText("a", 0, 0, "常务"))
    with pytest.raises(EditError, match="built on it"):
        lead.redo()
    assert marked(lead) == []


@pytest.mark.parametrize("goes_on", [False, True])
def test_redo_puts_no_mention_on_other_words_after_a_colleague_undid_an_earlier_mend(lead, goes_on):
    with lead.reopen("王") as wang:
        wang.apply(edits.MendText("a", 0, 0, "常务"))
        lead.refresh()
        mark(lead, "林远舟")
        lead.undo()
        wang.undo()
        if goes_on:  # which drops the mend from the log
            mark(wang, "港口", document="b")
        with pytest.raises(EditError, match="built on it"):
            lead.redo()
        assert marked(lead) == []
        if not goes_on:
            wang.redo()
            lead.redo()
            assert marked(lead) == ["林远舟"]
            lead.undo()


def test_a_mend_is_not_redone_under_an_earlier_edit_that_a_colleague_redid(lead):
    mark(lead, "林远舟")
    lead.undo()
    with lead.reopen("王") as wang:
        wang.apply(edits.MendText("a", 0, 0, "常务"))
        wang.undo()
        lead.redo()
        with pytest.raises(EditError, match="built on it"):
            wang.redo()
    assert marked(lead) == ["林远舟"]


def test_redo_brings_back_no_label_that_a_colleague_took_away_by_undo(lead):
    with lead.reopen("王") as wang:
        wang.apply(edits.ChangeScheme(wang.scheme.extended(["SHIP"], [])))
        lead.refresh()
        mark(lead, "港口", "SHIP")
        lead.undo()
        wang.undo()
    with pytest.raises(EditError, match="built on it"):
        lead.redo()


def test_of_a_system_those_documents_are_finished_that_the_annotator_finished(lead):
    lead.import_documents([replace(d, mentions=[]) for d in lead.documents()], annotator="theirs")
    lead.apply(edits.FinishDocument("b"))
    assert [document.id for document in lead.documents("theirs", finished_only=True)] == ["b"]


def test_undo_leaves_no_label_outside_the_scheme(lead):
    lead.apply(edits.ChangeScheme(lead.scheme.extended(["SHIP"], [])))
    with lead.reopen("王") as wang:
        mark(wang, "港口", "SHIP")
        with pytest.raises(EditError, match="built on it"):
            lead.undo()
        mark(lead, "青岛", "GPE")
        lead.undo()
        others = tuple(type for type in wang.scheme.types if type.name != "GPE")
        wang.apply(edits.ChangeScheme(replace(wang.scheme, types=others), {"GPE": "LOC"}))
    with pytest.raises(EditError, match="built on it"):
        lead.redo()


def test_merged_suggestions_follow_decisions_whatever_the_copys_clock_said(lead, copy):
    for _ in range(4):  # the copy's clock runs ahead
        mark(copy, "青岛", "GPE")
        copy.undo()
    mark(copy, "她", document="b")
    copy.apply(edits.AcceptSentence("b", 0))
    copy.retrain()
    assert copy.store.outputs.get(copy.sheet("b").owner.id).taught > 10
    mark(copy, "她")
    merge(lead, copy)
    with lead.reopen("王") as wang:
        wang.import_documents([Document("c", "英格丽来了。", "zh")])
        wang.apply(edits.AddMention("c", 0, 3, "FAC", "NAM"))
        at = TEXT.index("英格丽")
        assert wang.sheet("a").mention_on(at, at + 3).type == "FAC"
        wang.apply(edits.MendText("a", len(TEXT) - 2, len(TEXT) - 1, "大"))
    with lead.reopen("王") as wang:
        assert wang.sheet("a").mention_on(at, at + 3).type == "FAC"


def test_an_export_of_finished_documents_names_those_who_have_some(lead, capsys):
    with lead.reopen("周") as zhou:
        zhou.apply(edits.FinishDocument("a"))
    assert cli.main(["export", lead.location, "--reviewed"], None) == 0
    assert "name one who has: 周." in capsys.readouterr().err
