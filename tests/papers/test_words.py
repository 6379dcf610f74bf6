from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from edt_engine import Model, train
from edt_engine.document import Document, Layer, Review, SpanSet, Token
from edt_engine.languages import get_language
from edt_engine.stages import Draft


def cut(line, language="zh"):
    """A document of `word/TAG word/TAG`, in which `_` is a space."""
    text, tokens = "", []
    for item in line.split():
        word, _, tag = item.partition("/")
        if word != "_":
            tokens.append(Token(len(text), len(text) + len(word), tag or None))
        text += word.replace("_", " ")
    return Document(text, text, language, tokens)


def words(model, text):
    return " ".join(text[start:end] for start, end, _ in model.annotate(text).tokens)


NAMES = [
    cut(f"{name[0]}/XING {name[1:]}/MING 来/V 了/U 。/W") for name in ("王小明", "李大力", "张文华", "刘建国")
]


@pytest.fixture(scope="module")
def segmenter():
    return train(NAMES * 100, "crf-words")


def test_the_corpus_teaches_its_own_cuts_and_tags(segmenter):
    new = cut("陈/XING 志强/MING 来/V 了/U 。/W")
    assert segmenter.annotate(new.text).tokens == new.tokens
    assert Model.from_bytes(segmenter.to_bytes()).annotate(new.text).tokens == new.tokens
    assert train(NAMES * 100, "crf-words").to_bytes() == segmenter.to_bytes()


@given(st.text(st.sampled_from([*"王小明来了。 \n1a", "\u0301", "\u200d", "🚒"])))
def test_every_character_but_white_space_is_in_one_word(segmenter, text):
    assert "".join(words(segmenter, text).split()) == "".join(text.split())


def test_a_joined_emoji_stays_whole(segmenter):
    assert "👨🏻\u200d🚒" in words(segmenter, "王👨🏻\u200d🚒来了。")


@pytest.mark.parametrize(
    ("language", "line"), [("en", "a/D _ well/R -/H known/V _ man/N"), ("ar", "في/P _ ال/D بيت/N")]
)
def test_a_language_with_spaces_learns_its_cuts_too(language, line):
    gold = cut(line, language)
    assert train([gold] * 200, "crf-words").annotate(gold.text).tokens == gold.tokens


def test_a_few_words_do_not_undo_the_dictionary():
    assert words(train(NAMES[:1], "crf-words"), "我们研究中国历史。") == "我们 研究 中国 历史 。"


def test_words_that_nobody_reviewed_teach_nothing():
    review = Review(dict.fromkeys((Layer.WORDS, Layer.POS), SpanSet([(0, 4)])))

    def learned(rest):
        model = train([replace(cut(f"你/R 好/A 啊/Y 。/W {rest}"), review=review)] * 2, "crf-words")
        return [part.stage.save() for part in model.cascade.parts]

    assert learned("我们/R 走/V") == learned("我/A 们走/B")


def test_a_string_is_cut_as_the_training_data_nearly_always_cuts_it(recipe):
    corpus = [cut("中国历史 很 长")] * 2 + [cut("我 们 走"), cut("我们 走")]
    model = Model.from_bytes(train(corpus, recipe("word-consistency")).to_bytes())
    assert words(model, "我们研究中国历史。") == "我们 研究 中国历史 。"


def test_a_new_string_is_cut_as_the_document_nearly_always_cuts_it(recipe):
    model = train([cut("你好")] * 2, recipe("word-consistency"))
    document = cut("甲乙 ， 甲乙 ， 甲乙 ， 甲 乙 ， 丙 丁 ， 丙丁")
    draft = Draft(document.text, document.text, get_language("zh"), [], document.tokens, document.tokens)
    model.cascade.parts[0].stage.apply(draft)
    assert draft.tokens == list(cut("甲乙 ， 甲乙 ， 甲乙 ， 甲乙 ， 丙 丁 ， 丙丁").tokens)


def test_boundary_rules_mend_a_recurring_error_and_read_as_prose(recipe):
    model = Model.from_bytes(train([cut("研究 中国历史 。")] * 3, recipe("boundary-rules")).to_bytes())
    assert words(model, "我们喜欢中国历史") == "我们 喜欢 中国历史"
    assert [rule.text for rule in model.rules()] == [
        "If the previous character is “国” and the character is “历”, join the character to the word before."
    ]
    assert "并入前一个词" in model.rules("zh")[0].text
