import re

import pytest

import edt_engine as edt
from edt_engine.document import Mention, load_scheme
from edt_engine.languages import get_language
from edt_engine.project import edits
from edt_engine.project.related import Related
from edt_engine.stages import Draft, Setting
from edt_engine.stages.chains.builder import build_chains
from edt_engine.stages.chains.name_resolver import NameResolver
from edt_engine.stages.feedback.name_corrections import NameCorrections, VotedCache
from edt_engine.stages.names import RELATED

ZH = get_language("zh")
SETTING = Setting(ZH, load_scheme("ace2003"))
KINDS = {"person": "PER", "organisation": "ORG", "place": "GPE"}
MARKED = re.compile(r"\[(.+?)/(\w+)(!?)\]")


def draft_of(marked):
    """[words/TYPE] is a doubtful name, [words/TYPE!] a sure one, and [words/type] a nominal."""
    text, mentions = MARKED.sub(r"\1", marked), []
    for match in MARKED.finditer(marked):
        start = len(MARKED.sub(r"\1", marked[: match.start()]))
        level, confidence = "NAM" if match[2].isupper() else "NOM", 0.99 if match[3] else 0.6
        mentions.append(Mention(start, start + len(match[1]), match[2].upper(), level, confidence=confidence))
    tokens = ZH.words(text)
    return Draft(text, text, ZH, ZH.sentences(text), tokens, tokens, mentions)


def names(draft):
    return [
        f"{draft.string(m)}/{m.type}"
        for m in sorted(draft.mentions, key=lambda m: m.order)
        if m.level == "NAM"
    ]


def corrected(marked, rule, related=()):
    options = {**NameCorrections.defaults, **KINDS, "rules": [rule], "prune": False}
    stage = NameCorrections("corrections", options, SETTING)
    stage.train([], lambda *_: None)
    draft = draft_of(marked)
    draft.cache[RELATED] = related
    stage.apply(draft)
    return names(draft)


@pytest.mark.parametrize(
    ("rule", "marked", "expected"),
    [
        ("1", "[中国艺术团/ORG!]来了。[中国艺术/ORG]团演出。", ["中国艺术团/ORG"] * 2),
        ("1", "[爱丁堡大学/ORG!]很大。他在爱丁堡[大学/ORG]。", ["爱丁堡大学/ORG"] * 2),
        ("1", "[巴勒斯坦/GPE!]说，巴[勒斯坦/PER]同意。", ["巴勒斯坦/GPE"] * 2),
        ("1", "他上了[大学/ORG]。", []),
        ("2", "[周岚/PER!]和[周岚/PER!]。[周岚再/ORG]审称。", ["周岚/PER"] * 3),
        ("2", "[周岚/PER!]来了。[周岚再/ORG]审称。", ["周岚/PER", "周岚再/ORG"]),
        (
            "3",
            "[克里姆林宫/ORG!]、[克里姆林宫/ORG!]、[克里姆林/PER]",
            ["克里姆林宫/ORG"] * 2 + ["克里姆林/ORG"],
        ),
        (
            "3",
            "[克里姆林宫/ORG!]、[克里姆林宫/ORG!]、[克里姆林/PER!]",
            ["克里姆林宫/ORG"] * 2 + ["克里姆林/PER"],
        ),
        (
            "4",
            "[斯里兰卡/GPE!]消息：[斯里兰卡/PER][总理/per][班达拉耐克/PER]",
            ["斯里兰卡/GPE"] * 2 + ["班达拉耐克/PER"],
        ),
        ("4", "[卡鲁纳/PER]总理[班达拉耐克/PER]", ["班达拉耐克/PER"]),
        ("5", "会议[中/GPE]，[英/GPE][法/GPE]一致。", ["英/GPE", "法/GPE"]),
        ("5", "[中国/GPE!]说，[中/GPE]方同意。", ["中国/GPE", "中/GPE"]),
    ],
)
def test_each_rule(rule, marked, expected):
    assert corrected(marked, rule) == expected


def test_related_documents_count_as_further_mentions():
    assert corrected("[克里姆林/PER]说。", "3") == ["克里姆林/PER"]
    assert corrected("[克里姆林/PER]说。", "3", related=[["克里姆林宫", "ORG", 2]]) == ["克里姆林/ORG"]


def test_the_voted_cache_outvotes_and_fills_in():
    draft = draft_of("[华盛顿/GPE]、[华盛顿/GPE]、[华盛顿/PER]和华盛顿")
    VotedCache("cache", {}, SETTING).apply(draft)
    assert names(draft) == ["华盛顿/GPE"] * 4


@pytest.mark.parametrize(
    ("marked", "chains"),
    [
        ("[北京大学/ORG]，[北大/ORG]，[清华大学/ORG]", [["北京大学", "北大"], ["清华大学"]]),
        ("[美国国防部/ORG]即[五角大楼/ORG]吗", [["美国国防部", "五角大楼"]]),
        (
            "[约翰·伯努利/PER]、[伯努利/PER]、[丹尼尔·伯努利/PER]",
            [["约翰·伯努利", "伯努利"], ["丹尼尔·伯努利"]],
        ),
        ("[周岚/PER]来了。[周/PER][先生/per]走了。", [["周岚", "周", "先生"]]),
        ("[澜江市/GPE]和[澜江/GPE]，[澜江/LOC]", [["澜江市", "澜江"], ["澜江"]]),
        ("[美国/GPE]说，[华盛顿/GPE]方面同意。他住在[华盛顿/GPE]。", [["美国", "华盛顿"], ["华盛顿"]]),
        ("[总统/per][拜登/PER]和[法国/GPE][政府/gpe]", [["总统", "拜登"], ["法国", "政府"]]),
        ("[青禾公司/ORG]成立了。该[公司/org]很大。", [["青禾公司", "公司"]]),
        ("[乘客/per]上船，[乘客/per]下船。", [["乘客", "乘客"]]),
    ],
)
def test_the_resolver(marked, chains):
    draft = draft_of(marked)
    NameResolver("resolver", {**KINDS, "pronouns": False}, SETTING).apply(draft)
    document = edt.Document("", draft.text, mentions=build_chains(draft.mentions, draft.links))
    assert [[document.text_of(m) for m in entity.mentions] for entity in document.entities] == chains


def test_a_project_gives_the_names_of_a_documents_topic_only(tmp_path):
    texts = {"a": "蓝湾一号电动渡轮从码头起航。", "b": "电动渡轮回到码头。", "c": "青岛的候鸟开始越冬。"}
    with edt.Project.create(tmp_path / "p.edt") as project:
        project.import_documents([edt.Document(id, text, "zh") for id, text in texts.items()])
        project.apply(edits.ChooseRecipe("hmm-coref"))
        project.apply(edits.AddMention("a", 0, 4, "ORG", "NAM"))
        project.retrain()
        sheet = project.sheet("b")
        carrying = Related(project.shelf, project.annotator).added_to(
            sheet.document(), sheet.row.id, project.model()
        )
        assert carrying.extra[RELATED] == [["蓝湾一号", "ORG", 1]]
        assert RELATED not in project.document("b").extra
