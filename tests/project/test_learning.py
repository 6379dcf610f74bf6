import time
from types import SimpleNamespace

import pytest

from edt_engine.document import Document
from edt_engine.project import ENGINE, NOTHING, Job, JobError, edits
from edt_engine.wording import translate

FIRST = "据报道，蓝湾一号昨天在青岛发布了新产品。他说这很重要。"
SECOND = "记者在北京看到，蓝湾一号的产品很受欢迎。"


@pytest.fixture
def two(desk):
    desk.open(FIRST)
    desk.project.import_documents([Document("second", SECOND)])
    desk.project.annotate()
    return desk


def labels(project, name):
    document = project.document(name)
    return {document.text_of(mention): mention.type for mention in document.mentions or ()}


def test_one_fix_of_a_name_is_learned_for_other_documents(two):
    assert labels(two.project, "second").get("蓝湾一号") != "ORG"
    two.do(edits.AddMention, *two.span("蓝湾一号"), "ORG", "NAM")
    result = two.project.retrain()
    assert labels(two.project, "second")["蓝湾一号"] == "ORG"
    assert any("蓝湾一号" in rule.text for rule in two.project.rules() if rule.id in result.new_rules)


def test_a_rejected_mention_stays_away_after_retraining_and_undo_brings_it_back(two):
    two.do(edits.DeleteMentions, [two.key("青岛")])
    two.project.retrain()
    assert "青岛" not in two.labels()
    two.reopen()
    two.project.undo()
    assert two.labels()["青岛"] == "GPE"


def test_retraining_never_changes_a_decision(two):
    two.do(edits.RetypeMentions, [two.key("青岛")], "FAC")
    two.do(edits.LinkMention, two.key("他"), two.entity("青岛"))
    two.do(edits.CutWord, two.span("产品")[0] + 1)
    before = two.project.store.documents.decisions(two.sheet.owner.id)
    two.project.retrain()
    assert two.sheet.decisions == before
    assert two.labels()["青岛"] == "FAC"
    assert two.entity("他") == two.entity("青岛")
    assert "产/品" in two.words()


def test_untouched_suggestions_are_never_training_data(two):
    assert two.project.retrain().taught_by == 0
    two.do(edits.AcceptMentions, [two.key("青岛")])
    [lesson] = two.project.learner.lessons()
    assert [lesson.text_of(mention) for mention in lesson.mentions] == ["青岛"]


def test_suggestions_can_be_switched_off_for_a_document_or_for_all(two):
    two.do(edits.AcceptMentions, [two.key("青岛")])
    two.project.apply(edits.SetSource(["doc"], NOTHING))
    assert list(two.labels()) == ["青岛"]
    assert labels(two.project, "second")
    two.project.apply(edits.SetSource(["doc"], ENGINE))
    two.project.apply(edits.ShowSuggestions(False))
    assert (list(two.labels()), labels(two.project, "second")) == (["青岛"], {})


def test_an_earlier_model_can_be_restored(two):
    two.do(edits.AddMention, *two.span("蓝湾一号"), "ORG", "NAM")
    two.project.retrain()
    two.do(edits.RetypeMentions, [two.key("蓝湾一号")], "FAC")
    two.project.retrain()
    assert labels(two.project, "second")["蓝湾一号"] == "FAC"
    two.project.apply(edits.RestoreModel(two.project.models.history()[-1].id))
    two.project.annotate(outdated_only=True)
    assert labels(two.project, "second")["蓝湾一号"] == "ORG"


def test_the_model_history_is_thinned_with_age(two):
    two.do(edits.AcceptMentions, [two.key("青岛")])
    two.project.retrain()
    model = two.project.model()
    for _ in range(99):
        two.project.models.store_trained(model, {})
    numbers = [row.summary["number"] for row in two.project.models.history()]
    assert numbers[:4] == [100, 99, 98, 97]
    assert len(numbers) < 16
    assert any(10 < number < 70 for number in numbers)


def finish(job):
    deadline = time.monotonic() + 120
    while (result := job.poll(0.05)) is None:
        assert time.monotonic() < deadline
    return result


@pytest.mark.both_databases
def test_an_edit_made_while_another_process_retrains_wins(two):
    two.do(edits.AddMention, *two.span("蓝湾一号"), "ORG", "NAM")
    job = Job(two.project, "retrain")
    start = SECOND.index("蓝湾一号")
    two.project.apply(edits.AddMention("second", start, start + 2, "LOC"))
    assert finish(job).taught_by >= 1
    assert two.project.refresh().settings
    assert labels(two.project, "second")["蓝湾"] == "LOC"
    assert "蓝湾一号" not in labels(two.project, "second")


def test_a_fault_in_the_trainers_process_can_still_be_translated(tmp_path):
    gone = SimpleNamespace(address=str(tmp_path / "gone.edt"), annotator="me")
    with pytest.raises(JobError) as raised:
        finish(Job(gone, "retrain"))
    chinese = {"there is no such project. `edt new` makes one.": "没有这个项目。"}
    assert translate(chinese, raised.value.message).endswith("没有这个项目。")


def test_a_killed_trainer_is_reported_and_loses_nothing(two):
    two.do(edits.AddMention, *two.span("蓝湾一号"), "ORG", "NAM")
    before = two.sheet.decisions
    job = Job(two.project, "retrain")
    job.worker.process.kill()
    with pytest.raises(JobError, match="stopped"):
        finish(job)
    two.reopen()
    assert two.sheet.decisions == before


def test_one_join_of_words_is_learned_for_other_documents(two):
    two.do(edits.SetWord, *two.span("蓝湾一号"))
    two.project.retrain()
    second = two.project.document("second")
    assert {"蓝湾一号", "记者"} <= {second.text_of(token) for token in second.tokens}
