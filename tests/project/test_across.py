"""Chains of different documents are suggested, confirmed, split and named as one entity."""

import csv
import json

import pytest

import edt_engine as edt
from edt_engine.document import Document, Mention
from edt_engine.project import EditError, across, edits

FERRY = "电动渡轮从码头起航，乘客称赞电池安静，船长介绍航线班次。"
MATCH = "足球联赛决赛结束，前锋射门得分，教练表扬守门员和后卫。"
OPERA = "歌剧首演座无虚席，乐团指挥谢幕，观众鼓掌欣赏舞台灯光。"


def add(project, name, topic, *chains, language="zh"):
    """A chain is its type and its mentions' words, with a level after a slash unless it is NAM."""
    text, mentions = "", []
    for number, (type, *all_words) in enumerate(chains):
        for words, _, level in (words.partition("/") for words in all_words):
            mentions.append(Mention(len(text), len(text) + len(words), type, level or "NAM", f"e{number}"))
            text += f"{words}, "
    project.import_documents([Document(name, text + topic, language, mentions=mentions)])


def scan(project):
    return across.Scanner().scan(project)


def shared(project):
    """The documents of each entity, where a confirmed chain has a tick."""
    groups = (group for group in scan(project) if group.documents > 1 or group.id)
    return sorted(" ".join(c.document + "✓" * bool(c.global_id) for c in group.chains) for group in groups)


def group_in(project, document):
    return next(group for group in scan(project) if document in [chain.document for chain in group.chains])


def split_off(project, *documents):
    group = group_in(project, documents[0])
    project.apply(across.split(group, [chain for chain in group.chains if chain.document in documents]))


@pytest.fixture
def namesakes(project):
    for name, topic in zip("abcd", (FERRY, FERRY, MATCH, MATCH), strict=True):
        add(project, name, topic, ("PER", "经理/NOM", "闻知远", "他/PRO"))
    return project


@pytest.mark.parametrize(
    ("type", "one", "other", "in_a_topic", "across_topics"),
    [
        ("PER", "闻知远", "聞知遠", True, True),
        ("PER", "闻知远", "闻知\n远", True, True),
        ("GPE", "上海", "上海市", True, True),
        ("ORG", "澜江大学", "澜大", True, False),
        ("ORG", "市政府", "市政府", True, False),
        ("PER", "周岚", "周岚", True, True),
        ("PER", "王伟", "王伟", True, False),
        ("PER", "克林顿", "克林顿", True, False),
        ("PER", "克林顿", "比尔·克林顿", False, False),
        ("PER", "王", "王伟", False, False),
        ("PER", "欧阳", "欧阳", False, False),
        ("PER", "王先生", "王先生", False, False),
        ("PER", "老王", "老王", False, False),
        ("PER", "他", "他", False, False),
        ("PER", "船长/NOM", "船长/NOM", False, False),
        ("ORG", "澜江大学", "青禾大学", False, False),
    ],
)
def test_which_names_are_suggested_as_one(project, type, one, other, in_a_topic, across_topics):
    add(project, "a", FERRY, (type, one))
    add(project, "far", MATCH, (type, other))
    assert shared(project) == (["a far"] if across_topics else [])
    project.apply(edits.RemoveDocuments(["far"]))
    add(project, "near", FERRY, (type, other))
    assert shared(project) == (["a near"] if in_a_topic else [])


def test_an_english_surname_joins_nothing_and_a_full_name_does(project):
    topic = "The electric ferry left the harbour with sixty passengers."
    for name, words in zip(
        "abcde", ("Marta Quill", "Marta Quill", "Quill", "Mrs. Quill", "Mrs. Quill"), strict=True
    ):
        add(project, name, topic, ("PER", words), language="en")
    assert shared(project) == ["a b"]


def test_types_stay_apart_and_one_wrong_link_fuses_nothing(project):
    add(project, "a", FERRY, ("GPE", "挪威", "挪威", "德国"))
    add(project, "b", MATCH, ("GPE", "挪威"))
    add(project, "c", OPERA, ("GPE", "德国"), ("ORG", "挪威"))
    assert shared(project) == ["a b"]


@pytest.mark.both_databases
def test_confirming_is_one_step_that_accepts_no_mention(namesakes):
    before = list(namesakes.documents())
    namesakes.apply(across.confirm(scan(namesakes)))
    assert shared(namesakes) == ["a✓ b✓ c✓ d✓"]
    document = namesakes.document("a")
    assert all(mention.suggested for mention in document.mentions)
    assert [document.text[start:end] for start, end, _ in document.review.linked] == ["闻知远"]
    namesakes.undo()
    assert list(namesakes.documents()) == before


def test_a_split_is_not_suggested_again_and_confirms_nothing_else(namesakes):
    split_off(namesakes, "c", "d")
    assert shared(namesakes) == ["a b", "c✓ d✓"]
    namesakes.undo()
    assert shared(namesakes) == ["a b c d"]


def test_splitting_off_every_chain_leaves_each_alone(namesakes):
    split_off(namesakes, *"abcd")
    assert shared(namesakes) == ["a✓", "b✓", "c✓", "d✓"]


def test_a_new_document_is_suggested_for_the_namesake_of_its_topic(namesakes):
    split_off(namesakes, "c", "d")
    namesakes.apply(across.confirm([group_in(namesakes, "a")]))
    add(namesakes, "e", MATCH, ("PER", "闻知远"))
    add(namesakes, "f", FERRY, ("PER", "闻知远"))
    assert shared(namesakes) == ["a✓ b✓ f", "c✓ d✓ e"]


def test_an_id_outlasts_renaming_and_newcomers_take_the_name(namesakes):
    namesakes.apply(across.confirm(scan(namesakes)))
    id = group_in(namesakes, "a").id
    add(namesakes, "e", OPERA, ("PER", "闻知远"))
    namesakes.apply(across.rename(group_in(namesakes, "a"), " 闻总 "))
    assert shared(namesakes) == ["a✓ b✓ c✓ d✓ e"]
    namesakes.apply(across.confirm(scan(namesakes)))
    infos = [info for document in namesakes.documents() for info in document.entity_info.values()]
    assert [(info.global_id, info.name) for info in infos] == [(id, "闻总")] * 5


def test_a_merger_keeps_an_id_and_what_was_split_from_either(namesakes):
    for name in "xyz":
        add(namesakes, name, OPERA, ("PER", "顾长风"))
    namesakes.apply(across.confirm([group_in(namesakes, "x")]))
    id = group_in(namesakes, "x").id
    split_off(namesakes, "d")
    groups = scan(namesakes)
    namesakes.apply(across.merge([group for group in groups if group.id], groups))
    assert shared(namesakes) == ["a b c", "d✓ x✓ y✓ z✓"]
    assert group_in(namesakes, "d").id == id


def test_a_chain_that_is_unconfirmed_is_a_suggestion_again(namesakes):
    namesakes.apply(across.rename(group_in(namesakes, "a"), "闻总"))
    group = group_in(namesakes, "a")
    namesakes.apply(across.unconfirm(group, group.chains[:1]))
    assert shared(namesakes) == ["a b✓ c✓ d✓"]
    assert not namesakes.document("a").entity_info


def test_exports_carry_the_confirmed_ids_only_and_bring_a_split_back(namesakes, tmp_path):
    split_off(namesakes, "c", "d")
    id = group_in(namesakes, "c").id
    for format in ("jsonl", "csv"):
        edt.write(namesakes.documents(), tmp_path / f"out.{format}", format)
    records = map(json.loads, (tmp_path / "out.jsonl").read_text(encoding="utf-8").splitlines())
    assert [info.get("global") for r in records for info in r["entities"].values()] == [None, None, id, id]
    rows = csv.DictReader((tmp_path / "out.csv").read_text(encoding="utf-8-sig").splitlines())
    assert [row["global id"] for row in rows] == [""] * 6 + [id] * 6
    with edt.Project.create(tmp_path / "other.edt", scheme="ace2003") as other:
        other.import_documents(edt.read(tmp_path / "out.jsonl"), gold=True)
        assert shared(other) == ["a b", "c✓ d✓"]


def test_a_list_that_is_out_of_date_changes_nothing_and_loses_no_name(namesakes):
    groups, sheet = scan(namesakes), namesakes.sheet("d")
    namesakes.apply(edits.DescribeEntity("a", "e0", name="老闻"))
    namesakes.apply(edits.DeleteEntities("d", sheet.entity_ids()))
    with pytest.raises(EditError, match="“d” has changed"):
        namesakes.apply(across.confirm(groups))
    assert shared(namesakes) == ["a b c"]
    namesakes.undo()
    namesakes.apply(across.confirm(groups))
    assert group_in(namesakes, "d").name == "老闻"


def test_a_second_scan_reads_only_what_has_changed_echoes_included(namesakes, monkeypatch):
    namesakes.import_documents([Document(name, f"蓝湾一号到了{name}。", "zh") for name in "xy"])
    scanner, read = across.Scanner(), []
    scanner.scan(namesakes)
    look_at = across.scanning.look_at
    monkeypatch.setattr(across.scanning, "look_at", lambda p, row: read.append(row.name) or look_at(p, row))
    namesakes.apply(edits.AddMention("x", 0, 4, "FAC", "NAM"))
    assert [(g.name, g.documents) for g in scanner.scan(namesakes)] == [("闻知远", 4), ("蓝湾一号", 2)]
    assert read == ["x", "y"]
    namesakes.undo()
    assert [group.name for group in scanner.scan(namesakes)] == ["闻知远"]


def test_an_empty_project_has_no_entities(project):
    assert scan(project) == []


def test_ids_and_splits_outlast_retraining(project):
    project.import_documents(
        Document(name, f"市长林远舟昨天访问了学校。他说，{name}很好。", "zh") for name in "abc"
    )
    project.annotate()
    group = next(group for group in scan(project) if group.name == "林远舟")
    project.apply(across.split(group, group.chains[:1]))
    project.apply(edits.AcceptSentence("b", 0))
    project.retrain()
    assert shared(project) == ["a✓", "b c"]
