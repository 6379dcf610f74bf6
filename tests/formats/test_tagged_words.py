"""BIO columns, PKU text and segmented text."""

import pytest

from edt_engine.document import Document, Mention, Token
from edt_engine.formats import Feature, NoteKind, read, write


def words(document):
    return [document.text_of(token) for token in document.tokens]


@pytest.mark.parametrize(
    "tags",
    [
        "B-PER I-PER O B-GPE I-GPE B-GPE",
        "B-PER E-PER O B-GPE E-GPE S-GPE",
        "B-PER L-PER O B-GPE L-GPE U-GPE",
        "I-PER I-PER O I-GPE I-GPE B-GPE",
        "b-per i-per o B_GPE M_gpe s-gpe",
    ],
)
@pytest.mark.parametrize("delimiter", [" ", "\t", "   ", ",", ";"])
def test_every_tagging_scheme_gives_the_same_mentions(tags, delimiter, save, labelled):
    rows = (
        f"{character}{delimiter}{tag}\r\n"
        for character, tag in zip("周岚在中国京", tags.split(), strict=True)
    )
    (document,) = read(save("a.txt", "".join(rows)))
    assert (document.text, document.tokens) == ("周岚在中国京", None)
    assert labelled(document) == [("周岚", "PER", None), ("中国", "GPE", None), ("京", "GPE", None)]


def test_conll_2003_columns(save, labelled):
    document = "-DOCSTART- -X- -X- O\n\nAna NNP B-NP B-PER\nleft VBD B-VP O\n# SYM O O\n\n"
    first, second = read(save("eng.train", document * 2))
    assert (first.id, second.id, first.text) == ("eng-1", "eng-2", "Ana left #")
    assert [token.pos for token in first.tokens] == ["NNP", "VBD", "SYM"]
    assert labelled(first) == [("Ana", "PER", None)]


def test_a_text_comment_gives_the_exact_spacing(save):
    content = "# newdoc id = d\n# text = Ana's here.\n1\tAna\tB-PER\n2\t's\tO\n3\there\tO\n4\t.\tO\n"
    (document,) = read(save("a.iob2", content))
    assert (document.id, document.text, words(document)) == ("d", "Ana's here.", ["Ana", "'s", "here", "."])


def test_a_second_column_of_tags_holds_inner_mentions(save, labelled):
    (document,) = read(save("a.tsv", "北京\tB-ORG\tB-GPE.NAM\n大学\tI-ORG\tO\n"))
    assert labelled(document) == [("北京大学", "ORG", None), ("北京", "GPE", "NAM")]


def test_a_header_a_space_and_a_row_without_a_tag(save, report):
    content = "My corpus\nword tag\n" + "周 B-PER\n岚 I-PER\n  O\n来\n了 O\n" + "啊 O\n" * 5
    assert read(save("a.txt", content), report=report)[0].text == "周岚 来了啊啊啊啊啊"
    assert [(n.kind, n.line) for n in report.notes] == [("skipped", 1), ("skipped", 2), ("repaired", 6)]


def test_bmes_without_types_is_word_segmentation(save):
    (document,) = read(save("a.txt", "周 B\n小 M\n岚 E\n来 S\n"))
    assert (words(document), document.mentions) == (["周小岚", "来"], None)


@pytest.mark.parametrize("format", ["bio", "pku"])
def test_touching_mentions_and_unspaced_text_survive(format, tmp_path, labelled):
    mentions = [
        Mention(0, 1, "PER", "NAM"),
        Mention(1, 3, "PER", "NAM"),
        Mention(4, 6, "LOC", "NAM"),
        Mention(6, 8, "LOC", "NAM"),
    ]
    tokens = [Token(0, 3), Token(3, 4), Token(4, 8), Token(8, 11), Token(12, 16), Token(16, 17)]
    original = Document("a", "张李四在中国北京New York。", tokens=tokens, mentions=mentions)
    losses = write([original], tmp_path / "out", format)
    (copy,) = read(tmp_path / "out")
    assert (copy.text, labelled(copy)) == (original.text, labelled(original))
    assert losses.counts[Feature.CUT_WORDS] == 2


def test_a_word_wrapped_over_two_lines_is_one_row(tmp_path):
    write(
        [Document("a", "挪\n威客人", tokens=[Token(0, 3), Token(3, 5)], sentences=[(0, 5)])],
        tmp_path / "a.bio",
        "bio",
    )
    assert (tmp_path / "a.bio").read_text("utf-8") == "-DOCSTART-\t(a)\tO\n\n挪威\tO\n客人\tO\n\n"


def test_pku_names(save, labelled):
    line = "王/nr 小梅/nr 欧阳/nrf 兰/nrg 布朗/nr 李/nr 明/nr [/w [[青川/ns 大学/n]/nt 医院/n]nt ]/w"
    assert [(name, type) for name, type, _ in labelled(read(save("a.txt", line))[0])] == [
        *((name, "PER") for name in ("王小梅", "欧阳兰", "布朗", "李明")),
        *(("青川大学医院", "ORG"), ("青川大学", "ORG"), ("青川", "LOC")),
    ]


def test_pku_articles_and_the_oddities_of_the_1998_data(save, report):
    lines = [
        "19980101-01-001-001/m  三/m  个/q/m  /m  ５/m/%",
        "",
        "19980101-01-001-002/m  1/2/m",
        "19980101-01-002-001/m  好/a",
    ]
    first, second = read(save("199801.txt", "\r\n".join(lines), "gbk"), report=report)
    assert (first.id, second.id) == ("19980101-01-001", "19980101-01-002")
    assert list(zip(words(first), (t.pos for t in first.tokens), strict=True)) == [
        *(("三", "m"), ("个", "q"), ("５", "m"), ("1/2", "m"))
    ]
    assert [note.kind for note in report.notes] == [NoteKind.REPAIRED, NoteKind.SKIPPED, NoteKind.REPAIRED]


def test_pku_does_not_bring_back_a_name_that_was_taken_away(tmp_path):
    document = Document("a", "以间谍罪", tokens=[Token(0, 1, "ns"), Token(1, 4, "n")], mentions=[])
    write([document], tmp_path / "a.pku", "pku")
    assert read(tmp_path / "a.pku")[0].mentions == ()


@pytest.mark.parametrize("space", [" ", "  ", "\u3000", "\t"])
def test_segmented_chinese_loses_its_spaces(space, save):
    (document,) = read(save("a.txt", "周岚 在 New York 工作 。 \r\n\r\n她 很 忙\r\n".replace(" ", space)))
    assert document.text == "周岚在New York工作。\n她很忙"
    assert words(document) == ["周岚", "在", "New", "York", "工作", "。", "她", "很", "忙"]


@pytest.mark.parametrize(
    ("format", "sentence"),
    [("bio", "她 B-PER\n来 O\n\n"), ("pku", "她/r 来/v\n"), ("segmented", "她 来 。\n")],
)
def test_a_long_corpus_that_marks_no_documents_is_cut_into_parts(format, sentence, save, tmp_path):
    parts = read(save("a.txt", sentence * 120))
    assert [(part.id, part.text.count("她")) for part in parts] == [("a-1", 50), ("a-2", 50), ("a-3", 20)]
    write([Document("long", "她来了。\n" * 120)], tmp_path / "out", format)
    assert len(read(tmp_path / "out")) == 1


@pytest.mark.parametrize("delimiter", ["\t", ","])
def test_bio_columns_as_a_spreadsheet_quotes_them(delimiter, save, labelled):
    content = '"-DOCSTART-","(d)","O"\n"Ana","B-PER"\n"""","O"\n'.replace(",", delimiter)
    (document,) = read(save("a.csv", content))
    assert (document.id, document.text, labelled(document)) == ("d", 'Ana "', [("Ana", "PER", None)])
