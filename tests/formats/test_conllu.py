import subprocess
import sys
import tempfile
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from edt_engine import Document, InputError, Mention, Token
from edt_engine.document import EntityInfo
from edt_engine.formats import Feature, read, write

DECLARED = "# global.Entity = eid-etype-head-other\n"


def rows(*lines):
    """Lines of `ID FORM UPOS MISC` as the ten columns."""
    split = (line.split() for line in lines)
    return "".join(f"{id}\t{form}\t_\t{pos}\t_\t_\t_\t_\t_\t{misc}\n" for id, form, pos, misc in split) + "\n"


def words(document):
    return [(document.text_of(token), token.pos) for token in document.tokens]


def udapi_chains(path):
    from udapi.core.document import Document as Treebank

    treebank = Treebank()
    treebank.from_conllu_string(Path(path).read_text(encoding="utf-8"))
    return [[[word.form for word in m.words] for m in entity.mentions] for entity in treebank.coref_entities]


def test_a_plain_treebank_has_words_and_tags_but_says_nothing_of_mentions(save):
    text = rows("1 周岚 PROPN SpaceAfter=No", "2 来 VERB SpaceAfter=No") + rows(
        "1 Ana PROPN _", "2 left VERB _"
    )
    [document] = read(save("a.conllu", text))
    assert document.text == "周岚来Ana left"
    assert words(document) == [("周岚", "PROPN"), ("来", "VERB"), ("Ana", "PROPN"), ("left", "VERB")]
    assert document.sentences == ((0, 3), (3, 11))
    assert document.mentions is None


def test_sentences_end_where_the_numbers_start_again_whatever_the_blank_lines(save):
    text = rows("1 a X _") + rows("2 b X _", "1-2 cd _ _", "1 c X _", "2 d X _")
    assert read(save("a.conllu", text))[0].sentences == ((0, 3), (4, 6))


def test_chinese_stays_unspaced_where_a_parser_left_out_space_after(save):
    [document] = read(save("a.conllu", rows("1 周岚 PROPN _", "2 用 VERB _", "3 Mac X _", "4 OS X _")))
    assert document.text == "周岚用Mac OS"


def test_a_multiword_token_is_cut_into_its_words_where_they_can_be_seen(save, report):
    text = rows(
        *("1-2 بيته _ _", "1 بيت NOUN _", "2 ه PRON Entity=(e1-person-1)"),
        *("3-4 للبيت _ _", "3 ل ADP _", "4 البيت NOUN _"),
        *("5-6 du _ _", "5 de ADP _", "6 le DET _"),
    )
    [document] = read(save("a.conllu", DECLARED + text), report=report)
    assert document.text == "بيته للبيت du"
    assert words(document) == [("بيت", "NOUN"), ("ه", "PRON"), ("ل", "ADP"), ("لبيت", "NOUN"), ("du", "ADP")]
    assert [document.text_of(mention) for mention in document.mentions] == ["ه"]
    assert "line 8: not kept: the words of a contraction" in report.warnings()[0]


def test_heads_gaps_and_dropped_pronouns(save):
    text = rows(
        *("1 a X Entity=(e1[1/2]-person-3", "2 b X Entity=e1[1/2])", "3 c X _"),
        *("4 d X Entity=(e1[2/2]-person-3)", "4.1 _ _ Entity=(e1-person-1-level:PRO)", "5 e X _"),
    )
    [document] = read(save("a.conllu", DECLARED + text))
    assert document.mentions == (
        Mention(6, 7, "person", None, "e1", extent=(0, 7), fragments=((0, 3), (6, 7))),
        Mention(8, 8, "person", "PRO", "e1"),
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (rows("1 a X _", "2 b X Entity=(e1-person-1"), "line 3: .* never closes"),
        (rows("1 a X Entity=e1)"), "line 2: .* none is open"),
        (rows("1 a X Entity=e1"), "line 2: .* not a row of coreference brackets"),
        ("1\ta\t_\tX\n", "line 2: the line has 4 columns"),
        (rows("1 a X Entity=" + "(e1" * 300), "line 2: it is nested more than"),
    ],
)
def test_a_fault_is_named_by_its_line(save, text, message):
    with pytest.raises(InputError, match=message):
        read(save("a.conllu", DECLARED + text))


def test_all_that_corefud_has_no_field_for_comes_back(tmp_path):
    text = " 挪威总裁说\r\n她去北\n京\u3000Zoe\u0308。\n"
    original = Document(
        "新闻 1",
        text,
        "zh",
        [
            Token(*span)
            for span in [(1, 3), (3, 4), (4, 5), (5, 6), (8, 9), (9, 10), (10, 13), (14, 18), (18, 19)]
        ],
        [
            Mention(1, 3, "GPE", "NAM", "e1", attributes={"role": "a-b, c:(d)"}),
            Mention(3, 5, "PER", "NOM", "e2", extent=(1, 5), generic=True, comment="两行\n| x=1"),
            Mention(7, 7, "PER", "PRO", "e2"),
            Mention(10, 13, None, None, "e3"),
        ],
        [(1, 19)],
        {"e1": EntityInfo("挪威", "Q20", {"subtype": "State-or-Province"})},
    )
    assert not write(original, tmp_path / "a.conllu", "conllu")
    assert read(tmp_path / "a.conllu") == [original]


def test_a_file_can_mix_documents_with_and_without_mentions_and_chains(tmp_path):
    layers = [[Mention(0, 2, "PER", entity="e1")], None, [], [Mention(0, 2, "PER")]]
    write(
        [Document(f"d{n}", "周岚来", mentions=m) for n, m in enumerate(layers)],
        tmp_path / "a.conllu",
        "conllu",
    )
    assert [document.mentions for document in read(tmp_path / "a.conllu")] == [
        layer if layer is None else tuple(layer) for layer in layers
    ]


def test_two_mentions_with_one_extent_both_stay_though_one_loses_it(tmp_path):
    mentions = [Mention(0, 2, entity="a", extent=(0, 4)), Mention(2, 4, entity="b", extent=(0, 4))]
    losses = write(Document("d", "总裁周岚", mentions=mentions), tmp_path / "a.conllu", "conllu")
    assert losses.counts == {Feature.EXTENTS: 1}
    assert [m.span for m in read(tmp_path / "a.conllu")[0].mentions] == [(0, 2), (2, 4)]


@st.composite
def tangled(draw):
    """Mentions that nest, cross, touch, have gaps or no text, over awkward characters."""
    text = (
        "".join(draw(st.lists(st.sampled_from([*"周岚𠮷。 #_|\u0301\u0338=هُa", "\r\n"]), max_size=14))) + "来"
    )
    mentions = []
    for _ in range(draw(st.integers(0, 6))):
        a, b, c, d = sorted(draw(st.integers(0, len(text))) for _ in range(4))
        gapped = ((a, b), (c, d))
        shapes = [((b, c), None, ()), ((b, c), (a, d), ()), ((a, d), None, gapped), ((c, d), (a, d), gapped)]
        head, extent, fragments = draw(st.sampled_from(shapes))
        type, entity = draw(st.sampled_from([None, "PER", "a-b (c)"])), draw(st.sampled_from("xyz"))
        mentions.append(Mention(*head, type, "NAM", entity, extent, fragments))
    return Document("d", text, mentions=mentions)


@settings(max_examples=4)
@given(st.lists(tangled(), min_size=60, max_size=60))
def test_the_ud_validator_and_udapi_accept_what_we_write(documents):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "a.conllu")
        losses = write(documents, path, "conllu")
        validator = Path(sys.executable).with_name("udvalidate")
        run = subprocess.run(
            [validator, "--lang", "zh", "--level", "2", "--coref", path], capture_output=True
        )
        assert run.returncode == 0, run.stderr.decode()
        copies, theirs = read(path), udapi_chains(path)
    assert [copy.text for copy in copies] == [document.text for document in documents]
    ours = [len(entity.mentions) for copy in copies for entity in copy.entities]
    assert sorted(ours) == sorted(map(len, theirs))
    dropped = sum(losses.counts[each] for each in (Feature.SAME_SPAN, Feature.CROSSING, Feature.EMPTY))
    assert sum(ours) == sum(len(document.mentions) for document in documents) - dropped


@given(tangled())
def test_heads_extents_and_gaps_come_back_unless_they_were_counted_as_lost(document):
    def places(document):
        return sorted((m.span, m.extent or m.span, m.fragments, m.type or "") for m in document.mentions)

    with tempfile.TemporaryDirectory() as folder:
        losses = write(document, Path(folder, "a.conllu"), "conllu")
        [copy] = read(Path(folder, "a.conllu"))
    changed = [place for place in places(document) if place not in places(copy)]
    assert len(changed) <= losses.counts.total()


@pytest.mark.parametrize("name", ["corefud/NCMA", "corefud/OLMA", "corefud/ZA", "gum/GUM_news_iodine"])
def test_samples_have_the_chains_that_udapi_reads(data, name):
    path = data / "samples" / f"{name}.conllu"
    [document] = read(path)
    assert sorted(len(entity.mentions) for entity in document.entities) == sorted(
        map(len, udapi_chains(path))
    )


def test_gum_has_its_stated_mentions_and_its_bridging_is_reported(data, report):
    [document] = read(data / "samples/gum/GUM_news_iodine.conllu", report=report)
    assert (len(document.mentions), len(document.entities)) == (312, 149)
    assert any("(20 times): bridging links" in line for line in report.warnings())


@pytest.mark.parametrize("name", ["ar-pud-clitics", "zh-gsd-pos"])
def test_treebanks_give_every_word_tag_and_sentence(data, name):
    path = data / "corpora" / f"{name}.conllu"
    lines = path.read_text(encoding="utf-8").splitlines()
    documents = read(path)
    columns = [line.split("\t") for line in lines if line[:1].isdigit()]
    assert [word for document in documents for word in words(document)] == [(c[1], c[3]) for c in columns]
    sentences = [d.text[start:end] for d in documents for start, end in d.sentences]
    assert sentences == [line.removeprefix("# text = ") for line in lines if line.startswith("# text = ")]
    assert len(documents) == len({line for line in lines if line.startswith("# newdoc")})
