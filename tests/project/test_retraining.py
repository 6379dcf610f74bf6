"""The guard, retraining from caches, and the simulated annotator."""

import json
import random

import pytest

from edt_engine.document import Document, Mention
from edt_engine.errors import EdtError
from edt_engine.pipeline import train
from edt_engine.pipeline.cascade import Cascade
from edt_engine.progress import silent
from edt_engine.project import StaleError, edits, lessons, retraining
from edt_engine.project.simulation import Correct, simulate, work_left_in
from edt_engine.stages.mentions.rules import MentionRules
from edt_engine.stages.mentions.spans import SpanTagger
from edt_engine.store import Change, Fact

PEOPLE = ["林远舟", "苏晚晴", "顾长风", "沈知秋", "陆星河"]
PLACES = ["青岛", "南京", "成都", "昆明"]


def report(number, wrong=False):
    """Some 250 characters of gold. A `wrong` one has its marks on other words."""
    rng, text, mentions = random.Random(number), "", []
    for _ in range(12):
        person, place = rng.choice(PEOPLE), rng.choice(PLACES)
        at = len(text)
        text += f"{person}昨天在{place}参加了第{rng.randrange(1000, 9999)}次会议。"
        if wrong:
            mentions.append(Mention(at + 3, at + 5, rng.choice(["ORG", "FAC"]), "NAM", f"x{at}"))
        else:
            mentions += [
                Mention(at, at + 3, "PER", "NAM", person),
                Mention(at + 6, at + 8, "GPE", "NAM", place),
            ]
    return Document(f"r{number}", text, "zh", mentions=mentions)


def spans_stage(project):
    return next(part.stage for part in project.model().cascade.parts if part.line.stage == "spans")


@pytest.fixture
def taught(project):
    project.import_documents(map(report, range(10)), gold=True)
    project.import_documents([Document("open", "林远舟说，蓝湾一号在南京。蓝湾一号很大。")])
    project.retrain()
    return project


def test_a_clearly_worse_model_is_not_adopted_but_can_be_chosen(taught):
    good = taught.settings.model
    assert taught.models.history()[0].summary["marks"]["work_left"] < 10
    taught.import_documents(map(report, range(10, 14)), gold=True)
    taught.apply(edits.ChooseRecipe("crf-words"))  # it learns no mentions
    new, current = taught.retrain().turned_down
    assert new > current
    assert taught.settings.model == good
    assert taught.learn().taught_by == 0
    worse = taught.models.history()[0]
    assert (worse.summary["adopted"], worse.summary["marks"]["work_left"]) == (False, new)
    taught.apply(edits.RestoreModel(worse.id))
    assert taught.settings.model == worse.id


def test_the_guard_scores_on_text_that_the_trial_model_did_not_learn_from(project, monkeypatch):
    corpora = []
    monkeypatch.setattr(retraining, "train", lambda d, *a, **k: corpora.append(d) or train(d, *a, **k))
    project.apply(edits.ChooseRecipe("tbl-tag"))
    project.import_documents(map(report, range(10)), gold=True)
    project.retrain()
    trial, final = (sum(len(lesson.mentions) for lesson in corpus) for corpus in corpora)
    scored = project.models.history()[0].summary["marks"]["characters"]
    assert final == 240
    assert final - trial == 2 * scored // 20 > 0  # two mentions in a sentence of 20 characters


def test_renewing_the_rules_learns_a_fix_without_running_the_base_on_old_text(taught, monkeypatch):
    monkeypatch.setattr(retraining, "_LITTLE", 0)
    weights = spans_stage(taught)
    detected, detect = [], Cascade.detect_below
    monkeypatch.setattr(Cascade, "detect_below", lambda c, d: detected.append(d.text) or detect(c, d))
    taught.apply(edits.AddMention("open", 5, 9, "FAC", "NAM"))
    result = taught.learn()
    assert any("蓝湾一号" in rule.text for rule in taught.rules() if rule.id in result.new_rules)
    assert spans_stage(taught) is weights
    assert report(0).text not in detected
    summary = taught.models.history()[0].summary
    assert (summary["whole"], summary["came"]["count"]) == (False, len(result.new_rules))
    assert summary["marks"]["characters"] == summary["marks_before"]["characters"]
    assert taught.learn().taught_by == 0


def test_small_fixes_call_for_no_whole_training_once_the_last_has_left_the_history(taught, monkeypatch):
    monkeypatch.setattr(retraining, "_LITTLE", 1)
    for number in range(6):
        taught.apply(edits.RetypeMentions(f"r{number}", [(0, 3, 0)], "ORG"))
        taught.learn()
    assert not any(row.summary["whole"] for row in taught.models.history())
    taught.import_documents([report(10)], gold=True)
    assert taught.learner.retrainer.due(silent) == [True, False]


def test_a_recipe_that_has_gained_a_stage_is_trained_whole(project, tmp_path, monkeypatch):
    monkeypatch.setattr(retraining, "_LITTLE", 0)
    recipe = tmp_path / "own.yaml"
    project.store.write([Change(Fact.SETTING, 0, "recipe", "default", str(recipe))])
    project.apply(edits.ChooseBase(None))
    project.import_documents(map(report, range(10)), gold=True)
    for number, stages in enumerate(("[mention-rules]", "[mention-rules, memory]")):
        recipe.write_text(f"stages: {stages}", encoding="utf-8")
        project.apply(edits.RetypeMentions(f"r{number}", [(0, 3, 0)], "ORG"))
        project.learn()
    assert [row.summary["whole"] for row in project.models.history()] == [True, True]


def test_a_warm_trainer_makes_the_same_model_as_a_cold_one(taught):
    taught.apply(edits.AddMention("open", 5, 9, "FAC", "NAM"))
    taught.apply(edits.RetypeMentions("r0", [(0, 3, 0)], "ORG"))
    taught.apply(edits.CutWord("r1", 4))
    with taught.reopen() as cold:
        fresh = cold.learner.retrainer.candidate(silent).model
    assert taught.learner.retrainer.candidate(silent).model.to_bytes(False) == fresh.to_bytes(False)


def test_renewed_rules_are_those_that_a_cold_trainer_learns(taught):
    taught.learner.retrainer.warm_up(silent)
    # A string that every report leaves unmarked, so the memory must look through them again.
    taught.import_documents([Document("more", "会议在青岛。会议很长。")])
    for edit in (edits.AddMention("more", 0, 2, "GPE", "NAM"), edits.CutWord("r1", 4)):
        taught.apply(edit)
        with taught.reopen() as cold:
            fresh = cold.learner.retrainer.candidate(silent, rules_only=True)
        warm = taught.learner.retrainer.candidate(silent, rules_only=True)
        assert warm.model.to_bytes(False) == fresh.model.to_bytes(False)
        assert warm.summary == fresh.summary
        assert any("“会议” is no mention" in rule.text for rule in warm.model.rules())


def test_a_whole_training_that_is_broken_off_leaves_the_caches_full(taught, monkeypatch):
    def impatient(share, step):
        if share > 0.95:
            raise KeyboardInterrupt

    taught.learner.retrainer.warm_up(silent)
    with pytest.raises(KeyboardInterrupt):
        taught.learner.train(impatient)
    read, lesson = [], MentionRules.lesson
    monkeypatch.setattr(MentionRules, "lesson", lambda s, d, g: read.append(d.text) or lesson(s, d, g))
    taught.apply(edits.AddMention("open", 5, 9, "GPE", "NAM"))
    taught.learner.train(silent, rules_only=True)
    assert read == [taught.sheet("open").text]


def test_the_history_lists_no_string_that_only_confirms_the_starter(project):
    project.import_documents([Document("doc", "记者昨天从北京飞到上海。蓝湾一号很大。")])
    project.annotate()
    project.apply(edits.AddMention("doc", 12, 16, "FAC", "NAM"))
    project.apply(edits.FinishDocument("doc"))
    assert len(project.learn().new_rules) == 1
    assert any("北京" in rule.text for rule in project.rules() if not rule.inherited)
    [came] = project.models.history()[0].summary["came"]["en"]
    assert "蓝湾一号" in came
    with project.reopen() as later:
        later.apply(edits.RetypeMentions("doc", [(5, 7, 0)], "ORG"))
        later.learn()
        summary = later.models.history()[0].summary
    assert (summary["came"]["count"], summary["went"]["count"]) == (1, 0)
    assert "“北京” is ORG" in summary["came"]["en"][0]


def test_in_a_large_project_the_span_model_learns_from_a_sample_with_the_latest_fixes(taught, monkeypatch):
    monkeypatch.setattr(lessons, "_SAMPLE", 900)
    monkeypatch.setattr(lessons, "_LATEST", 400)
    read, learn = [], SpanTagger.train
    monkeypatch.setattr(SpanTagger, "train", lambda s, e, p: read.append(e) or learn(s, e, p))
    for name in ("r3", "r7"):
        taught.apply(edits.RetypeMentions(name, [(0, 3, 0)], "ORG"))
    taught.retrain(guarded=False)
    twin, final = ({example.gold.document.id for example in examples} for examples in read)
    assert twin == final > {"r3", "r7"}
    assert len(final) == 4  # of 240 characters each
    remembered = (rule for rule in taught.rules() if rule.stage == "memory" and not rule.inherited)
    assert sum(rule.fixed + rule.broke for rule in remembered) == 240


def test_choosing_a_model_during_training_wins(desk):
    desk.open("蓝湾一号在青岛。")
    desk.do(edits.AddMention, 0, 4, "ORG", "NAM")
    desk.project.retrain()
    first = desk.project.settings.model
    desk.project.retrain()
    with desk.project.reopen() as window, pytest.raises(StaleError):
        desk.project.retrain(lambda *_: window.apply(edits.RestoreModel(first)))
    desk.project.refresh()
    assert desk.project.settings.model == first


def test_the_simulated_annotator_arrives_at_the_gold(project):
    gold = report(1)
    project.import_documents([Document("doc", gold.text)])
    project.annotate()
    project.apply(Correct("doc", report(1, wrong=True)))
    project.undo()
    project.apply(Correct("doc", gold))
    chains = [{(m.span, m.type) for m in e.mentions} for e in project.document("doc").entities]
    assert chains == [{(m.span, m.type) for m in e.mentions} for e in gold.entities]


def test_a_simulation_scores_each_document_before_it_learns_from_it():
    documents = [report(number) for number in range(4)]
    turns = list(simulate(documents, "tbl", every=400))
    assert [turn.corrected_before for turn in turns] == [0, 240, 480, 720]
    assert turns[0].work_left == 100
    assert work_left_in(turns[2:]) < 20
    with pytest.raises(EdtError, match="was trained on r0"):
        list(simulate(documents, base=train(documents, "tbl-tag")))
    with pytest.raises(EdtError, match="needs gold"):
        list(simulate([Document("plain", "青岛")]))


def test_the_simulate_command_prints_the_work_left_per_document(tmp_path, capsys):
    from edt_engine import write
    from edt_engine.cli import main

    write([report(0), report(1)], tmp_path / "gold.jsonl")
    assert main(["simulate", str(tmp_path / "gold.jsonl"), "--base", "starter", "--json"], None) == 0
    assert [row["id"] for row in json.loads(capsys.readouterr().out)["documents"]] == ["r0", "r1"]
    assert main(["simulate", str(tmp_path / "gold.jsonl"), "--recipe", "tbl-tag"], None) == 0
    assert capsys.readouterr().out.splitlines()[1].split()[::4] == ["r0", "100.0"]
