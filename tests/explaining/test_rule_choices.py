from dataclasses import replace
from pathlib import Path

import pytest

from edt_engine.document import Label
from edt_engine.errors import InputError
from edt_engine.pipeline import load_model
from edt_engine.pipeline.rulebook import rule_stages
from edt_engine.project import EditError, Project, edits
from edt_engine.project.model_choice import save_model
from edt_engine.project.rule_effects import Verdict, cases_of, preview
from edt_engine.project.rule_form import RuleForm
from edt_engine.project.rule_list import (
    Wordings,
    export_rules,
    list_rules,
    move,
    recipe_templates,
    rules_from_file,
)


def test_a_rule_switched_off_stays_off(taught):
    taught.project.apply(edits.SwitchOffRule(taught.rule("公司").line))
    assert taught.project.is_outdated(taught.project.sheet("new"))
    taught.do()
    assert taught.marks() == {"记者": "PER"}

    taught.teach("more", "公司很大，报纸很多。公司很新，苹果很甜。", 公司="ORG")
    taught.retrain()
    taught.reopen()
    taught.retrain()
    assert taught.marks() == {"记者": "PER"}
    assert (taught.rule("公司").off, taught.rule("公司").line.rule.fixed) == (True, 4)

    taught.do(edits.SwitchOnRule(taught.rule("公司").line))
    assert taught.marks() == {"记者": "PER", "公司": "ORG"}


def test_a_choice_is_undone_like_any_edit(taught):
    taught.do(edits.SwitchOffRule(taught.rule("公司").line))
    assert taught.project.undo().title == "Switch off rule"
    taught.do()
    assert "公司" in taught.marks()


def test_choices_follow_a_type_that_is_renamed(taught):
    taught.do(edits.SwitchOffRule(taught.rule("公司").line))
    taught.write(if_={"word": "仓库"}, to="ORG/NOM")
    scheme = taught.project.scheme
    types = tuple(Label("FIRM") if label.name == "ORG" else label for label in scheme.types)
    taught.do(edits.ChangeScheme(replace(scheme, types=types, type_map={}), {"ORG": "FIRM"}))
    assert taught.marks() == {"记者": "PER", "仓库": "FIRM"}
    taught.retrain()
    assert taught.marks() == {"记者": "PER", "仓库": "FIRM"}


def test_a_pinned_rule_acts_after_its_evidence_has_gone(taught):
    taught.do(edits.PinRule(taught.rule("公司").line), edits.RemoveDocuments(["old"]))
    taught.retrain()
    taught.reopen()
    assert taught.marks() == {"公司": "ORG"}
    taught.do(edits.ReleaseRule(taught.rule("公司").line))
    assert taught.marks() == {}


def test_an_edited_rule_takes_the_turn_of_its_original(taught):
    first = list_rules(taught.project)[0]
    [(_, word)] = first.line.rule.conditions
    taught.write(first.line, if_={"word": word}, to="FAC/NOM")
    taught.retrain()
    assert taught.marks()[word] == "FAC"
    assert [(row.off, row.kept) for row in list_rules(taught.project)[:3]] == [
        (True, False),
        (False, True),
        (False, False),
    ]


def test_an_order_outlives_retraining_and_reopening(taught):
    taught.write(if_={"word": "公司"}, to="FAC/NOM")
    assert taught.marks()["公司"] == "FAC"
    taught.write(if_={"word": "公司"}, to="LOC/NOM")
    assert taught.marks()["公司"] == "LOC"
    rows = list_rules(taught.project)
    assert move(rows, taught.rule("LOC"), 1) is None
    taught.do(move(rows, taught.rule("LOC"), -1))
    assert taught.marks()["公司"] == "FAC"
    taught.reopen()
    taught.retrain()
    assert taught.marks()["公司"] == "FAC"


def test_written_rules_act_in_a_project_that_has_learned_nothing(study):
    study.add("new", "他去了藍灣一號和青禾站，看见总裁林远。")
    study.do(edits.SetWordLists({"places": ["蓝湾一号", "青禾站"], "titles": ["總裁"]}))
    study.write(stage="string-rules", in_={"string": "places"}, to="FAC/NAM")
    study.write(in_={"word-1": "titles"}, to="PER/NAM")
    assert study.marks() == {"藍灣一號": "FAC", "青禾站": "FAC", "林远": "PER"}
    study.do(edits.SetWordLists({"places": ["青禾站"], "titles": []}))
    assert study.marks() == {"青禾站": "FAC"}
    with pytest.raises(EditError, match="needs the word list “titles”"):
        study.do(edits.SetWordLists({"places": []}))


def test_choices_travel_with_a_saved_model(taught, tmp_path):
    taught.do(edits.SwitchOffRule(taught.rule("公司").line), edits.SetWordLists({"places": ["码头", "no"]}))
    taught.write(in_={"word": "places"}, to="FAC/NOM")
    taught.write(stage="string-rules", if_={"string": "仓库"}, to="LOC/NOM")
    output = load_model(save_model(taught.project, tmp_path / "mine")).annotate(
        taught.project.sheet("new").text
    )
    assert {output.text_of(m): m.type for m in output.mentions} == {
        "记者": "PER",
        "码头": "FAC",
        "仓库": "LOC",
    }


def test_a_remembered_string_can_be_switched_off_before_and_after_it_is_learned(study):
    study.do(edits.ChooseBase("starter"), edits.ChooseRecipe("default"))
    study.add("new", "他们说起慢慢变好。后来又说起慢慢变好。")
    study.project.apply(edits.AddMention("new", 4, 8, "ORG", "NAM"))

    def is_echoed():
        return study.project.sheet("new").mention_on(14, 18) is not None

    assert is_echoed()
    reason = next(reason for reason in study.why("慢慢变好", nth=1) if reason.rule)
    assert [hit.span for hit in reason.taught_by] == [(4, 8)]
    study.project.apply(edits.SwitchOffRule(reason.rule.line))
    assert not is_echoed()
    study.retrain()
    assert not is_echoed()
    study.do(edits.SwitchOnRule(reason.rule.line))
    assert is_echoed()


def test_templates_decide_what_the_next_training_learns(taught):
    assert recipe_templates(taught.project)["mention-rules"]["MT2"] == ["word"]
    taught.do(edits.SetTemplates({"mention-rules": {"LAST": ["suffix1"]}}))
    taught.reopen()
    taught.retrain()
    rules = [row.line.rule for row in list_rules(taught.project) if row.line.stage == "mention-rules"]
    assert {rule.template for rule in rules} == {"LAST"}


def test_cases_show_what_a_rule_fixed_broke_and_suggests(taught):
    taught.teach("other", "这个公司字样不算。")
    cases = [
        (c.hit.document, c.hit.words, c.verdict) for c in cases_of(taught.project, taught.rule("公司").line)
    ]
    assert cases == [
        *[("old", "公司", Verdict.FIXED)] * 2,
        ("other", "公司", Verdict.BROKE),
        ("new", "公司", Verdict.OPEN),
    ]


def test_a_preview_tells_the_effect_and_changes_nothing(taught):
    book = taught.project.settings.rulebook.switched(taught.rule("记者").line, on=False)
    cases = [(case.hit.words, case.change.new, case.verdict) for case in preview(taught.project, book)]
    assert cases == [*[("记者", "none", Verdict.BROKE)] * 2, ("记者", "none", Verdict.OPEN)]
    assert "记者" in taught.marks()


def test_exported_rules_work_in_another_project(taught, tmp_path):
    taught.do(edits.SwitchOffRule(taught.rule("记者").line), edits.SetWordLists({"places": ["码头"]}))
    taught.write(in_={"word": "places"}, to="FAC/NOM")
    path = tmp_path / "规则.yaml"
    assert export_rules(taught.project, path) == 2
    path.write_text(path.read_text(encoding="utf-8"), encoding="gb18030")
    text = taught.project.sheet("new").text
    taught.project.close()
    taught.project = Project.create(tmp_path / "other.edt", scheme="ace2003")
    taught.do(edits.ChooseBase(None), rules_from_file(path))
    taught.add("new", text)
    assert taught.marks() == {"公司": "ORG", "码头": "FAC"}
    assert taught.rule("记者").off


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("just words", "only these sections"),
        ("- {if: {colour: red}, to: PER/NAM}", "in rule 1 of `rules`, 'colour' is not a feature"),
        ("- {if: {word: 甲}}", "needs `to`"),
        ("- {if: [word], to: none}", "map features to text"),
        ("- {if: {word: 甲}, to: PER}", "TYPE/LEVEL"),
        ("- {to: PER/NAM}", "needs a condition"),
        ("- {stage: spans, if: {word: 甲}, to: none}", "not a stage with rules"),
        ("- {stage: link-rules, if: {first: 甲}, to: yes}", "linked, apart"),
        ("lists: {a: b}", "list of words"),
        ("templates: {link-rules: {T: [word]}}", "in the template T"),
    ],
)
def test_a_faulty_file_of_rules_is_refused_with_its_cause(tmp_path, text, cause):
    path = tmp_path / "rules.yaml"
    path.write_text(text, encoding="utf-8")
    with pytest.raises(InputError, match=f"rules.yaml.*{cause}"):
        rules_from_file(path)


def test_the_file_in_the_manual_works(study, tmp_path):
    manual = (Path(__file__).parents[2] / "docs" / "explaining.md").read_text(encoding="utf-8")
    path = tmp_path / "rules.yaml"
    path.write_text(manual.split("```")[1].removeprefix("yaml"), encoding="utf-8")
    study.add("new", "市长林远登上蓝湾一号。")
    study.do(rules_from_file(path))
    assert study.marks() == {"林远": "PER", "蓝湾一号": "FAC"}


def test_a_rule_cannot_give_a_type_that_the_scheme_lacks(study):
    with pytest.raises(EditError, match="no label “SHIP”"):
        study.write(if_={"word": "船"}, to="SHIP/NOM")


@pytest.mark.parametrize("locale", ["en", "zh"])
def test_a_rule_of_every_stage_can_be_written_and_read(study, locale):
    study.add("new", "记者说，这家公司在码头有仓库。")
    for stage in rule_stages():
        form = RuleForm(study.project, stage, locale)
        assert all(form.questions(offset) for _, offset in form.places())
        [(_, tag), *_] = form.values("tag") or [("", "concat")]
        line = study.write(stage=stage, if_={str(form.first_feature()): "码头"}, to=tag)
        assert "码头" in Wordings(study.project, locale).says(line)
    assert {row.line.stage for row in list_rules(study.project, locale)} == set(rule_stages())
