"""What the default recipe learns, from nothing and on top of a starter."""

import re
from dataclasses import replace
from itertools import product

import numpy as np
import pytest

import edt_engine as edt
from edt_engine.document import Layer, Mention, Review, SpanSet
from edt_engine.errors import EdtError
from edt_engine.languages import get_language
from edt_engine.stages import Draft
from edt_engine.stages.draft import LabelChances
from edt_engine.stages.mentions.base_hints import base_hints
from edt_engine.stages.mentions.span_features import evidence_in
from edt_engine.stages.mentions.units import Units


def marked(text, id="d", language="zh"):
    """A document from text such as `[张三/PER/NAM/e1]来了`. Brackets may nest."""
    plain, opened, mentions = "", [], []
    for piece in re.split(r"(\[|(?:/\w*)*\])", text):
        if piece == "[":
            opened.append(len(plain))
        elif piece.endswith("]"):
            mentions.append(
                Mention(opened.pop(), len(plain), *(p or None for p in piece[:-1].split("/")[1:]))
            )
        else:
            plain += piece
    return edt.Document(id, plain, language, mentions=mentions)


def found(model, text):
    document = model.annotate(text)
    return [(document.text_of(mention), mention.type) for mention in document.mentions]


DRUGS = ("阿司匹林", "布洛芬", "青霉素", "胰岛素", "吗啡", "红霉素")
PRESCRIPTIONS = [marked(f"患者每天服用[{drug}/DRUG]两次。病情已经好转。", drug) for drug in DRUGS]


@pytest.fixture(scope="module")
def starter():
    return edt.load_model(language="zh")


@pytest.fixture(scope="module")
def prescriptions():
    return edt.train(PRESCRIPTIONS)


def test_a_few_sentences_teach_a_type_of_ones_own(prescriptions):
    assert found(prescriptions, "老人每天服用地高辛两次。") == [("地高辛", "DRUG")]


def test_mentions_need_no_type():
    untyped = [replace(d, mentions=[replace(m, type=None) for m in d.mentions]) for d in PRESCRIPTIONS]
    assert found(edt.train(untyped), "老人每天服用地高辛两次。") == [("地高辛", None)]


def test_training_twice_gives_the_same_file_and_loading_it_the_same_output(prescriptions):
    data, text = prescriptions.to_bytes(), "老人每天服用地高辛两次。他不用吗啡。"
    assert edt.train(PRESCRIPTIONS).to_bytes() == data
    assert edt.Model.from_bytes(data).annotate(text) == prescriptions.annotate(text)


def test_without_chains_to_learn_from_equal_names_are_linked(prescriptions):
    document = prescriptions.annotate("他服用吗啡两次。她服用青霉素两次。我服用吗啡两次。")
    assert [[document.text_of(m) for m in e.mentions] for e in document.entities] == [
        ["吗啡"] * 2,
        ["青霉素"],
    ]


@pytest.mark.parametrize(
    "text", ["", " ", "[他/X]", "[/X]", "a[b/X]c", "[甲。乙/X]", "[ /X]", "没有。", "[[甲/X]/Y]乙"]
)
@pytest.mark.parametrize("language", ["zh", "en", "ar"])
def test_a_corpus_with_next_to_nothing_still_gives_a_model(text, language):
    model = edt.train([marked(text, language=language)], language=language)
    assert found(model, "") == []
    assert all(type in "XY" for _, type in found(model, "他 abc 甲。"))


def test_unreviewed_text_and_untouched_suggestions_teach_nothing():
    def half_reviewed(document, guesses):
        text = f"{document.text}患者每天服用温水两次。"
        review = Review(reviewed={Layer.MENTIONS: SpanSet([(0, len(document.text))])})
        guessed = [Mention(len(text) - 5, len(text) - 3, "FOOD", suggested=True)] * guesses
        return replace(document, text=text, mentions=[*document.mentions, *guessed], review=review)

    plain, guessed = (edt.train([half_reviewed(d, guesses) for d in PRESCRIPTIONS]) for guesses in (0, 1))
    assert guessed.to_bytes() == plain.to_bytes()
    assert found(plain, "患者每天服用温水两次。") == [("温水", "DRUG")]


def test_nested_mentions_are_learned():
    pairs = product(("his", "her", "their"), ("mother", "father", "friend", "doctor"))
    corpus = [marked(f"Then [[{a}/PER] {b}/PER] came in. It rained.", a + b, "en") for a, b in pairs]
    assert found(edt.train(corpus), "Then her sister came in.") == [("her sister", "PER"), ("her", "PER")]


def test_links_that_no_string_rule_gives_are_learned():
    names = ("张伟", "李娜", "王刚", "刘洋", "陈静", "杨帆", "赵磊")
    story = "[{}/PER/NAM/a]起诉了[{}/PER/NAM/b]。[原告/PER/NOM/a]没有出庭。"
    corpus = [marked(story.format(a, b), a + b) for a, b in product(names, names) if a != b]
    document = edt.train(corpus).annotate(marked(story.format("周强", "孙丽")), keep="mentions")
    assert [[document.text_of(m) for m in e.mentions] for e in document.entities] == [
        ["周强", "原告"],
        ["孙丽"],
    ]


def test_with_little_text_the_starter_passes_through(starter):
    text = "法国总统马克龙昨天抵达北京。他说，法国欢迎中国企业。"
    model = edt.train([marked("[李四/PER/NAM/a]到了[天津/GPE/NAM/b]。[他/PER/PRO/a]很高兴。")], base=starter)
    assert model.annotate(text) == starter.annotate(text)


@pytest.fixture(scope="module")
def universities(starter):
    """A project that marks only names, and calls a university a facility."""
    places = ("北京", "南京", "武汉", "浙江", "四川", "山东", "吉林", "兰州", "厦门", "湖南")
    people = ("张伟", "李娜", "王刚", "刘洋", "陈静", "杨帆")
    corpus = [
        marked(
            "".join(f"[{who}/PER/NAM]毕业于[{place}大学/FAC/NAM]，他的老师很高兴。" for who in people), place
        )
        for place in places
    ]
    return edt.train(corpus, base=starter)


def test_a_project_overturns_the_starter_also_for_names_that_it_never_saw(starter, universities):
    text = "周强毕业于云南大学。"
    assert ("云南大学", "ORG") in found(starter, text)
    assert found(universities, text) == [("周强", "PER"), ("云南大学", "FAC")]
    steps = [step.action.split(",")[0] for step in universities.annotate(text).mentions[1].trace]
    assert steps[1:] == ["relabelled"]


def test_a_corpus_of_names_leaves_the_starters_pronouns_and_nominals_alone(universities):
    assert found(universities, "周强毕业于云南大学，他的老师很高兴。")[2:] == [("他", "PER"), ("老师", "PER")]


@pytest.mark.parametrize("option", ["epochs: 0", "dropout: 1", "rate: -1", "inertia: 0", "threshold: 2"])
def test_an_option_out_of_range_is_refused_by_name(option, tmp_path):
    recipe = tmp_path / "mine.yaml"
    recipe.write_text(f"stages: [{{stage: spans, {option}}}]", encoding="utf-8")
    with pytest.raises(EdtError, match=option.split(":")[0]):
        edt.train(PRESCRIPTIONS, recipe)


@pytest.mark.parametrize(
    ("text", "handles"),
    [
        ("好看//@爱吃鱼的猫:谢谢@Lily_在路上 的礼物", "爱吃鱼的猫Lily_在路上"),
        ("请寄li@example.org，或找ok@小林，或 ok @kim", "小林kim"),
        ("@ 小林说@", ""),
    ],
)
def test_a_users_name_after_an_at_sign_is_evidence_and_a_mail_address_is_not(text, handles):
    language = get_language("zh")
    words = language.words(text)
    evidence = evidence_in(Draft(text, language.normalise(text), language, [(0, len(text))], words, words))
    units, inside = evidence.units, evidence.in_handle > 0
    assert (
        "".join(text[a:b] for a, b in zip(units.starts[inside], units.ends[inside], strict=True)) == handles
    )


def test_a_layer_on_top_starts_from_every_label_that_the_base_weighed():
    language, text = get_language("zh"), "长江大桥通车"
    words = language.words(text)
    base = [Mention(0, 4, "LOC", "NAM", confidence=0.5), Mention(4, 6, "ORG", "NAM", confidence=0.9)]
    draft = Draft(text, text, language, [(0, 6)], words, words, base, streams={"base": base})
    labels = [("LOC", "NAM"), ("FAC", "NAM"), ("ORG", "NAM")]
    # A rule of the base has retyped the second span since it was weighed.
    chances = np.array([[0.5, 0.375, 0], [0.75, 0.125, 0]])
    draft.label_chances = LabelChances(labels, np.array([[0, 4], [4, 6]]), chances)
    hints = base_hints(Units([draft], language), [draft], labels[::-1], edt.load_scheme("ace2003"))
    assert hints.probabilities.tolist() == [[0, 0.375, 0.5], [0.9, 0, 0]]
