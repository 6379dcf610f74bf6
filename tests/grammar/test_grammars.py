"""Grammars as a linguist writes them, and the one for sports news."""

import pytest

from edt_engine.document import Document, Mention
from edt_engine.errors import InputError
from edt_engine.grammar import grammar_names, grammar_text, parse_grammar
from edt_engine.grammar.glossary import Glossary
from edt_engine.pipeline import Model, train
from edt_engine.project import Project, edits


def found(document):
    return {document.text_of(mention): mention.type for mention in document.mentions}


@pytest.fixture(scope="module")
def sports():
    return Model.from_bytes(train([], "chiners").to_bytes())


@pytest.mark.parametrize("name", grammar_names())
def test_the_ready_grammars_have_no_faults(name):
    grammar = parse_grammar(grammar_text(name))
    assert grammar.rules
    assert grammar.faults == []


@pytest.mark.parametrize(
    "text",
    [
        "5月3日，中国队主教练王建国在北京谈到世界杯足球赛。",
        "5月3日，中國隊主教練王建國在北京談到世界杯足球賽。",
    ],
)
def test_all_six_types_are_found_in_either_script(sports, text):
    assert [m.type for m in sports.annotate(text).mentions] == ["DT", "TN", "PI", "PN", "LN", "CT"]


@pytest.mark.parametrize(
    ("text", "type"),
    [
        ("上海战胜大连。", "TN"),  # valence, with both sides alike
        ("上海战胜洪水。", "LN"),
        ("上海队士气很高。如果上海出线，球迷会很高兴。", "TN"),  # the full name elsewhere
        ("如果上海出线，球迷会很高兴。", "LN"),
        ("上海与大连之战很精彩。", "TN"),  # a cue noun
        ("上海与大连都很热。", "LN"),
    ],
)
def test_a_team_without_its_keyword_is_told_from_a_place(sports, text, type):
    assert found(sports.annotate(text))["上海"] == type


def test_a_competition_needs_no_keyword(sports):
    assert found(sports.annotate("他没有参加欧洲杯。")) == {"欧洲杯": "CT"}


def test_every_fault_is_told_by_line_and_the_sound_rules_stay():
    rules = ["(甲", "$missing", "甲", "<Y>", "match: 乙\n    lft: 甲", "(甲{99}){99}"]
    source = "\n  - ".join(["levels:\n- X:", *rules])
    grammar = parse_grammar(source)
    assert [fault.line for fault in grammar.faults] == [3, 4, 6, 8, 9]
    assert [rule.line for rule in grammar.rules] == [5]


@pytest.mark.parametrize(
    ("source", "line"),
    [
        ("lists:\n  a: 甲\n b: 乙", 3),
        ("lists：\n  a：甲", 1),
        ("\n\nlevels: \x00", 3),
        ("[" * 5000, 1),
        ("levels: 甲", 1),
    ],
    ids=["indentation", "wide colon", "control character", "nesting", "no label"],
)
def test_broken_yaml_is_a_fault_too(source, line):
    assert parse_grammar(source).faults[0].line == line


def test_a_recipe_names_the_line_of_its_faulty_grammar(tmp_path):
    (tmp_path / "mine.yaml").write_text("levels:\n- X: (甲", encoding="gb18030")
    (tmp_path / "recipe.yaml").write_text("stages: [{stage: grammar, grammar: mine.yaml}]")
    with pytest.raises(InputError, match=r"mine\.yaml, line 2: A “\(” is never closed"):
        train([], tmp_path / "recipe.yaml")


@pytest.fixture
def project(tmp_path):
    with Project.create(tmp_path / "p.edt") as project:
        project.import_documents([Document("new", "他买了丙型药。", "zh")])
        yield project


DRUGS = "levels:\n- DRUG:\n    match: (甲|乙|丙|丁|戊) 型药\n    inside_words: yes"


def test_a_grammar_suggests_at_once_and_undo_takes_it_away(project):
    project.annotate()
    project.apply(edits.SetGrammar(DRUGS))
    assert project.is_outdated(project.sheet("new"))
    project.annotate()
    assert found(project.document("new"))["丙型药"] == "DRUG"
    project.undo()
    project.annotate()
    assert "丙型药" not in found(project.document("new"))


def test_a_grammar_as_a_stream_suggests_only_what_it_has_been_seen_to_mean(project):
    project.apply(edits.SetGrammar(DRUGS, "stream"))
    project.annotate()
    assert "丙型药" not in found(project.document("new"))
    mentions = [Mention(at, at + 3, "MEDICINE", "NAM") for at in (0, 5, 10, 15)]
    project.import_documents(
        [Document("old", "甲型药好，乙型药贵，丁型药少，戊型药多。", "zh", mentions=mentions)], gold=True
    )
    project.retrain()
    assert found(project.document("new"))["丙型药"] == "MEDICINE"


def test_a_glossary_gives_the_longest_term_first_and_tells_bad_lines():
    glossary = Glossary("点球：penalty\n球\tball: round\n越位\nart = 艺术")
    assert glossary.at("罚点球", 2) == [("点球", "penalty"), ("球", "ball: round")]
    assert glossary.at("a party", 4, whole_words=True) == []
    assert glossary.bad_lines == [3]
