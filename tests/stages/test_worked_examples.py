"""The examples of Zhou et al., with the rules that the paper prints."""

import pytest

from edt_engine.document import Mention, Scheme, Token
from edt_engine.languages import get_language
from edt_engine.stages import Draft, Link, Setting, Wording
from edt_engine.stages.catalogue import stage_class
from edt_engine.stages.chains.builder import build_chains
from edt_engine.stages.chains.pairs import candidate_pairs, string_match
from edt_engine.tbl import Rule

ZH = get_language("zh")


def draft_of(tagged):
    """From `word/POS` or `word/POS/TYPE/LEVEL`."""
    text, words, mentions = "", [], []
    for item in tagged.split():
        word, pos, *labels = item.split("/")
        words.append(Token(len(text), len(text + word), pos))
        if labels:
            mentions.append(Mention(*words[-1][:2], *labels, suggested=True))
        text += word
    return Draft(text, text, ZH, [(0, len(text))], words, words, mentions)


def stage_with(name, *rules):
    kind = stage_class(name)
    stage = kind(name, kind.defaults, Setting(ZH, Scheme("test")))
    stage.use(
        [Rule.from_data({"if": test, "from": old, "to": new}, kind.columns) for test, old, new in rules]
    )
    return stage


def words(draft):
    return [f"{draft.string(word)}/{word.pos}" for word in draft.words]


def test_an_inserted_boundary_makes_the_left_part_new():
    draft = draft_of("俄罗斯法院/nt")
    stage_with("word-rules", ({"left_pos": "nt", "right": "法院"}, "joined", "cut")).apply(draft)
    assert words(draft) == ["俄罗斯/new", "法院/nt"]
    assert len(draft.tokens) == 1


def test_a_removed_boundary_makes_the_joined_word_new():
    stage = stage_with("word-rules", ({"left_pos": "nr", "right_pos": "nr"}, "cut", "joined"))
    draft, cut_by_hand = draft_of("波/nr 普/nr"), draft_of("波/nr 普/nr")
    cut_by_hand.boundaries = {1: True}
    stage.apply(draft)
    stage.apply(cut_by_hand)
    assert words(draft) == ["波普/new"]
    assert words(cut_by_hand) == ["波/nr", "普/nr"]


def test_mr3_then_mr5():
    mr3 = ({"single": "no", "pos": "nt"}, "none", "ORG/NAM")
    mr5 = ({"pos": "new", "tag+1": "ORG/NAM"}, "none", "GPE/NAM")
    draft, stage = draft_of("俄罗斯/new 法院/nt"), stage_with("mention-rules", mr3, mr5)
    stage.apply(draft)
    first, second = stage.rules(Wording())
    found = {draft.string(m): (m.type, [step.rule for step in m.trace]) for m in draft.mentions}
    assert found == {"俄罗斯": ("GPE", [second.id]), "法院": ("ORG", [first.id])}
    assert (
        first.text
        == "If the word has several characters and the word is tagged nt, mark the word as ORG NAM."
    )
    assert (
        stage.rules(Wording("zh"))[0].text == "如果该词不止一个字，且该词的词性是 nt，则把该词标为 ORG NAM。"
    )


def test_cr1_then_cr2():
    cr1 = ({"first_level": "NAM", "second_level": "NAM", "match": "exact"}, "apart", "linked")
    types = {"first_type": "PER", "second_type": "PER"}
    cr2 = ({"first_level": "NOM", "second_level": "NAM", **types, "adjacent": "yes"}, "apart", "linked")

    def entities(*rules):
        draft = draft_of(
            "美国/ns/GPE/NAM 敦促/v 俄罗斯/ns/GPE/NAM 基于/p 人道/n 原因/n 释放/v "
            "美国/ns/GPE/NAM 商人/n/PER/NOM 波普/new/PER/NAM"
        )
        stage_with("link-rules", *rules).apply(draft)
        return [mention.entity for mention in build_chains(draft.mentions, draft.links)]

    assert entities(cr1) == ["e1", "e2", "e1", "e3", "e4"]
    assert entities(cr1, cr2) == ["e1", "e2", "e1", "e3", "e3"]


def test_fr2_drops_a_single_character_place_that_is_alone_in_its_chain():
    draft = draft_of("波普/new/PER/NAM 被/p 俄罗斯/ns/GPE/NAM 法院/n/ORG/NOM 以/p/GPE/NAM 间谍罪/n 判处/v")
    draft.mentions = build_chains(draft.mentions, [])
    stage_with("feedback-rules", ({"chained": "no", "single": "yes"}, "GPE/NAM", "none")).apply(draft)
    assert [draft.string(mention) for mention in draft.mentions] == ["波普", "俄罗斯", "法院"]


def test_rules_leave_alone_nested_mentions_and_those_inside_words():
    draft = draft_of("北京大学/nt 的/uj 学生/n")
    given = [Mention(0, 4, "ORG", "NAM", confidence=0.9), Mention(0, 2, "GPE", "NAM", confidence=0.6)]
    draft.mentions = given
    stage_with("mention-rules", ({"word": "学生"}, "none", "PER/NOM")).apply(draft)
    assert draft.mentions[:2] == given
    assert [draft.string(mention) for mention in draft.mentions[2:]] == ["学生"]


def test_string_match():
    pairs = [
        ("上海", "上海"),
        ("沪", "上海"),
        ("北大", "北京大学"),
        ("周", "周岚"),
        ("银行", "中国银行"),
        ("他", "她"),
    ]
    assert [string_match(*pair, ZH) for pair in pairs] == ["exact", "alias", "abbr", "left", "right", "other"]


def test_pairs_grow_in_step_with_the_mentions():
    strings = [f"张{number % 300}" for number in range(2000)]
    assert len(candidate_pairs(strings, ZH, 3)) < 10 * len(strings)


@pytest.mark.parametrize(("second", "entities"), [("谢卫东", 2), ("吴重阳", 1), ("吴", 1)])
def test_a_rule_about_nominals_does_not_join_two_people_with_unlike_names(second, entities):
    draft = draft_of(f"吴重阳/nr/PER/NAM 先生/n/PER/NOM 和/c {second}/nr/PER/NAM 先生/n/PER/NOM")
    keys = [mention.key for mention in draft.mentions]
    draft.links = [Link(*keys[:2], 0.9), Link(*keys[2:], 0.9)]
    stage = stage_with("link-rules", ({"first_level": "NOM", "second_level": "NOM"}, "apart", "linked"))
    stage.setting = Setting(ZH, Scheme("test").extended(["PER"], ["NAM", "NOM"]))
    stage.apply(draft)
    assert len({mention.entity for mention in build_chains(draft.mentions, draft.links)}) == entities
