"""Repair of words and POS. Sentences are written as `word/tag word/tag`."""

from itertools import accumulate

import pytest

from edt_engine.document import Document, Token
from edt_engine.pipeline import Model, train, with_stream
from edt_engine.pipeline.repairs import count_repairs
from edt_engine.project import Project, edits


def written(line, name="doc"):
    pairs = [word.split("/") for word in line.split()]
    starts = accumulate((len(word) for word, _ in pairs), initial=0)
    tokens = [Token(start, start + len(word), tag) for (word, tag), start in zip(pairs, starts, strict=False)]
    return Document(name, "".join(word for word, _ in pairs), "zh", tokens=tokens)


def over(theirs, right=None):
    return with_stream([written(right or theirs)], "words", [written(theirs)])[0]


def words(document):
    return [document.text_of(token) for token in document.tokens]


def tags(document):
    return {document.text_of(token): token.pos for token in document.tokens}


@pytest.mark.parametrize(
    ("kind", "wrong", "right"),
    [
        ("concat", "国/n 足/n 抵/v 沪/n", "国足/j 抵/v 沪/n"),  # the paper's example
        ("split", "大连胜/nr 了/u", "大连/ns 胜/v 了/u"),
        ("slide", "中国/ns 队长/n 传/v", "中国/ns 队/n 长传/v"),
        ("pos", "抵/v 沪/n", "抵/v 沪/j"),  # the paper's too
    ],
)
def test_each_kind_of_repair_is_learned_applied_and_counted(kind, wrong, right):
    model = Model.from_bytes(train([over(wrong, right)], "repair").to_bytes())
    other = over(f"昨天/t {wrong}")
    assert model.annotate(other).tokens == written(f"昨天/t {right}").tokens
    counts = {count.kind: count for count in count_repairs(model, [other])}
    assert counts[kind].fixed == 1 <= counts[kind].words
    assert "如果" in model.rules("zh")[0].text


def test_a_rule_with_context_overrules_one_without():
    joined = [over(f"{word} 才/d 能/v", f"{word} 才能/n") for word in ("他/r", "的/u", "有/v")]
    model = train([*joined, over("这样/c 才/d 能/v")], "repair")
    assert words(model.annotate(over("大/a 才/d 能/v"))) == ["大", "才能"]
    assert words(model.annotate(over("因此/c 才/d 能/v"))) == ["因此", "才", "能"]


def test_a_rule_tests_both_sides_where_one_is_not_enough():
    same = [over("他/r 才/d 能/v 来/v"), over("这样/c 才/d 能/v 好/a")] * 2
    model = train([*same, over("他/r 才/d 能/v 好/a", "他/r 才能/n 好/a")], "repair")
    assert count_repairs(model)[0].both_sides == 1


@pytest.fixture
def project(tmp_path):
    with Project.create(tmp_path / "p.edt") as project:
        yield project


def test_one_join_carries_over_but_one_fix_of_an_everyday_word_does_not(project):
    texts = {"one": "人工智能公司在中国。", "two": "他在中国的人工智能公司。"}
    project.import_documents([Document(name, text, "zh") for name, text in texts.items()])
    project.annotate()
    before = tags(project.document("two"))
    for edit in (edits.JoinWords("one", 4), edits.CutWord("one", 8), edits.TagWord("one", 6, 7, "v")):
        project.apply(edit)
    project.retrain()
    after = tags(project.document("two"))
    assert after.keys() ^ before.keys() == {"人工智能", "公司", "人工智能公司"}
    assert after["在"] == before["在"] != "v"


def test_a_names_tag_carries_over_from_one_fix(project):
    project.import_documents([Document("one", "北京很大。", "zh"), Document("two", "他去北京。", "zh")])
    project.annotate()
    project.apply(edits.TagWord("one", 0, 2, "PROPN"))
    project.retrain()
    assert tags(project.document("two"))["北京"] == "PROPN"


def test_a_project_repairs_another_systems_words(project):
    project.import_documents(
        [written("国/n 足/n 抵/v 沪/n", "one"), written("他/r 看/v 国/n 足/n", "two")], annotator="seg"
    )
    project.apply(edits.SetSource(["one", "two"], "words:seg"))
    project.annotate()
    assert words(project.document("two")) == ["他", "看", "国", "足"]
    project.apply(edits.JoinWords("one", 1))
    project.retrain()
    assert words(project.document("two")) == ["他", "看", "国足"]


def test_without_word_decisions_no_table_is_made(project, monkeypatch):
    project.import_documents([Document("one", "北京很大。", "zh")])
    project.apply(edits.AddMention("one", 0, 2, "ORG"))
    for builder in ("repair.Runs", "pos_repair._table"):
        monkeypatch.setattr(f"edt_engine.stages.words.{builder}", None)
    assert project.retrain().taught_by == 1
