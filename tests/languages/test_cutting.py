import pytest
import regex
from hypothesis import given
from hypothesis import strategies as st

from edt_engine.languages import detect_language, get_language
from edt_engine.languages.language import LONGEST_SENTENCE

WRAPPED = "周岚在北京会见了挪\n威客人。她说，双方\n谈得很好。\n"


def sentences(text, code="zh"):
    return [text[start:end] for start, end in get_language(code).sentences(text)]


def words(text, code="zh"):
    return [text[start:end] for start, end, _ in get_language(code).words(text)]


@pytest.mark.parametrize(
    "expected",
    [
        ["他说：“我不去。”", "大家都笑了。"],
        ["“你去吗？”她问。", "没有人回答！"],
        ['他说:"走吧。"', '"好。"'],
        ["她读了《谁动了我的奶酪？》这本书。", "很好看。"],
        ["“加油！”的喊声不断。"],
        ["增长了3.5%，见www.example.org。", "真的吗?", "真的."],
        ["他买了苹果、梨……等水果。"],
    ],
)
def test_sentences_end_after_their_quotes_and_not_inside_titles(expected):
    assert sentences("".join(expected)) == expected


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_a_word_and_a_sentence_run_across_a_hard_wrap(line_end):
    text = WRAPPED.replace("\n", line_end)
    assert len(sentences(text)) == 2
    assert f"挪{line_end}威" in words(text)


def test_one_wrapped_line_is_believed_only_when_it_cuts_a_word():
    assert sentences("甲乙公司的周岚到了北\n京。她很忙。") == ["甲乙公司的周岚到了北\n京。", "她很忙。"]
    assert sentences("周岚在北京会见挪威客人\n她很忙。") == ["周岚在北京会见挪威客人", "她很忙。"]


def test_the_title_of_wrapped_text_stands_alone():
    assert sentences("会见客人\n" + WRAPPED)[:2] == ["会见客人", "周岚在北京会见了挪\n威客人。"]


def test_posts_and_list_items_are_a_sentence_each():
    lines = [
        "今天天气真不错啊哈哈",
        "历任公司副总经理、总工程师，",
        "困",
        "明天去上海看看老同学，顺便逛一逛外滩。",
    ]
    assert sentences("\n".join(lines)) == lines


def test_a_paragraph_without_stops_is_cut_into_pieces():
    text = "北京欢迎你" * 10_000
    pieces = sentences(text)
    assert "".join(pieces) == text
    assert max(map(len, pieces)) <= LONGEST_SENTENCE


def test_traditional_text_is_cut_like_simplified_and_stays_as_written():
    assert words("臺灣總統訪問美國") == ["臺灣", "總統", "訪問", "美國"]
    assert get_language("zh").is_pronoun("他們")


def test_other_languages_are_cut_at_spaces_and_punctuation():
    assert sentences("J. Weber kam. Er zahlte 3.50 Euro.", "de") == ["J. Weber kam.", "Er zahlte 3.50 Euro."]
    assert words("Er zahlte 3.50, oder?", "de") == ["Er", "zahlte", "3.50", ",", "oder", "?"]


PIECES = [
    *'北京他。！“”"《》.a1 \n\u3000\x00\ud800臺𠮷',
    "\r\n",
    "👨🏻\u200d🚒",
    "🇳🇴",
    "e\u0301",
    "‼\ufe0f",
    "!\u20e3",
]


@pytest.mark.parametrize("code", ["zh", "de"])
@given(st.lists(st.sampled_from(PIECES), max_size=40).map("".join))
def test_words_hold_all_but_white_space_and_split_no_cluster(code, text):
    language = get_language(code)
    tokens = language.words(text)
    edges = {0, *(match.end() for match in regex.finditer(r"\X", text))}
    assert "".join("".join(text[start:end] for start, end, _ in tokens).split()) == "".join(text.split())
    assert all(start in edges and end in edges and text[start:end].strip() for start, end, _ in tokens)
    assert len(language.normalise(text)) == len(text)


@pytest.mark.parametrize("code", ["zh-TW", "zh_CN", "cmn", "ZH"])
def test_codes_for_chinese(code):
    assert get_language(code) is get_language("zh")


@pytest.mark.parametrize(
    ("text", "code"),
    [("他在Microsoft Research工作", "zh"), ("She lives in 北京 now.", "en"), ("زار محمد Google", "ar")],
)
def test_the_language_is_told_by_its_script(text, code):
    assert detect_language(text) == code
