"""The shipped starters, on text that they were not trained on."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import edt_engine as edt
from edt_engine.document import Mention
from edt_engine.shipped import resource

REPORT = "法国总统马克龙昨天抵达北京。他在清华大学对学生说，法国欢迎中国企业。马克龙随后前往上海。"


def labels(document):
    return {document.text_of(m): (m.type, m.level) for m in document.mentions}


def chains(document):
    return [[document.text_of(m) for m in entity.mentions] for entity in document.entities]


def annotate(language, text):
    return edt.load_model(language=language).annotate(text)


def test_chinese_gets_names_nominals_pronouns_and_chains():
    document = annotate("zh", REPORT)
    assert labels(document).items() >= {
        ("法国", ("GPE", "NAM")),
        ("总统", ("PER", "NOM")),
        ("马克龙", ("PER", "NAM")),
        ("他", ("PER", "PRO")),
        ("企业", ("ORG", "NOM")),
    }
    assert ["总统", "马克龙", "他", "马克龙"] in chains(document)
    assert ["法国", "法国"] in chains(document)


def test_every_suggestion_says_how_sure_it_is_and_why():
    document = annotate("zh", REPORT)
    for mention in document.mentions:
        assert 0 < mention.confidence <= 1
        assert mention.trace[0].action.startswith("found mainly by")
    assert document.mentions[-2].trace[-1].action == "linked to the same words"


def test_traditional_script_gets_the_same_annotations():
    text = "法國總統馬克龍昨天抵達北京。他在清華大學對學生說，法國歡迎中國企業。馬克龍隨後前往上海。"
    assert annotate("zh", text).mentions == annotate("zh", REPORT).mentions


def test_a_name_is_found_across_a_wrapped_line():
    text = "\r\n".join(REPORT[start : start + 19] for start in range(0, len(REPORT), 19))
    assert labels(annotate("zh", text))["清华大\r\n学"] == ("ORG", "NAM")


def test_raw_english_gets_nested_mentions():
    document = annotate("en", "Mrs. Harlow didn’t wait. She told her brother, and he drove to London.")
    assert labels(document).items() >= {
        ("Mrs. Harlow", ("PER", "NAM")),
        ("her brother", ("PER", "NOM")),
        ("her", ("PER", "PRO")),
        ("London", ("GPE", "NAM")),
    }
    assert ["Mrs. Harlow", "She", "her"] in chains(document)
    assert ["her brother", "he"] in chains(document)


def test_arabic_names_leave_their_particles_and_an_attached_pronoun_joins_a_chain():
    document = annotate("ar", "وصل محمد إلى مصر وفرنسا. وقال إن زيارته ناجحة.")
    assert labels(document).items() >= {("مصر", ("LOC", "NAM")), ("فرنسا", ("LOC", "NAM"))}
    assert ["محمد", "ه"] in chains(document)


def test_a_dropped_pronoun_and_a_mention_inside_a_word_get_chains():
    text = "张三用iPhone。来了。"
    given = [Mention(0, 2, "PER", "NAM"), Mention(4, 6), Mention(10, 10, "PER", "PRO"), Mention(13, 13)]
    document = edt.load_model(language="zh").annotate(
        edt.Document("d", text, mentions=given), keep="mentions"
    )
    assert [m.span for m in document.mentions if m.entity] == [m.span for m in given]


PIECES = [*'他北京。“”"《 \n\r\t\0\ud800😀1Aـَ\u200d.', "Mr. ", "her", "في", "وبه", "张三说"]


@pytest.mark.parametrize("language", ["zh", "en", "ar"])
@settings(max_examples=40)
@given(st.lists(st.sampled_from(PIECES), max_size=12).map("".join))
def test_any_text_gives_mentions_that_lie_in_it(language, text):
    for mention in annotate(language, text).mentions:
        assert 0 <= mention.start < mention.end <= len(text)
        assert text[mention.start : mention.end] == text[mention.start : mention.end].strip()


def test_a_long_document_is_read_like_its_parts():
    one, many = annotate("zh", REPORT), annotate("zh", f"{REPORT}\n" * 200)
    assert [many.text_of(m) for m in many.mentions] == [one.text_of(m) for m in one.mentions] * 200


def test_the_starters_are_small_and_each_has_a_card():
    files = sorted(resource("models").glob("*.edtm"))
    assert [file.stem for file in files] == ["ar", "en", "zh"]
    assert sum(file.stat().st_size for file in files) < 10e6
    assert all("CC BY-SA 4.0" in file.with_suffix(".md").read_text(encoding="utf-8") for file in files)
