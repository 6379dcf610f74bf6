import pytest

from edt_engine import Document, InputError, Mention, Token
from edt_engine.formats import read, write

START = "#FORMAT=WebAnno TSV 3.3\n"
NAMES = START + "#T_SP=de.tudarmstadt.ukp.dkpro.core.api.ner.type.NamedEntity|identifier|value\n\n\n"


def tsv(text):
    return text.replace("→", "\t")


def test_offsets_are_utf16_and_a_mention_may_be_part_of_a_token(save, labelled):
    text = NAMES + "#Text=𠮷田在北京大学\n1-1→0-3→𠮷田→*→PER→\n1-2→3-4→在→_→_→\n"
    text += "1-3→4-8→北京大学→Q1[1]→ORG[1]→\n1-3.1→4-6→北京→*[2]→GPE[2]→\n"
    [document] = read(save("a.tsv", tsv(text)))
    assert labelled(document) == [("𠮷田", "PER", None), ("北京大学", "ORG", None), ("北京", "GPE", None)]
    assert document.mentions[1].attributes == {"identifier": "Q1"}
    assert len(document.tokens) == 3
    assert not document.has_chains


@pytest.mark.parametrize("order", [1, -1])
def test_the_two_columns_of_a_chain_come_in_either_order(save, labelled, chains, order):
    lines = [
        ("#T_CH=webanno.custom.Link|", "|", "referenceType", "referenceRelation"),
        ("\n\n#Text=李梅说她\n1-1→0-2→李梅→", "→", "nam[1]", "*->1-1"),
        ("1-2→2-3→说→", "→", "_", "_"),
        ("1-3→3-4→她→", "→", "PRO[1]", "*->1-2"),
    ]
    text = START + "".join(f"{start}{between.join(cells[::order])}\n" for start, between, *cells in lines)
    [document] = read(save("a.tsv", tsv(text)))
    assert chains(document) == [["李梅", "她"]]
    assert labelled(document) == [("李梅", None, "NAM"), ("她", None, "PRO")]


def test_relations_make_chains_only_if_they_mean_identity(save, report, chains):
    text = (
        START
        + "#T_SP=webanno.custom.Thing|kind\n#T_RL=webanno.custom.Link|label|BT_webanno.custom.Thing\n\n\n"
    )
    text += "#Text=Ana Oslo she\n1-1→0-3→Ana→PER→coref→1-3\n"
    text += "1-2→4-8→Oslo→GPE→lives\\_in→1-1\n1-3→9-12→she→PER→_→_\n"
    [document] = read(save("a.tsv", tsv(text)), report=report)
    assert chains(document) == [["Ana", "she"], ["Oslo"]]
    assert 'line 8: not kept: "lives_in" relations.' in report.warnings()[0]


def test_a_file_that_went_through_a_spreadsheet(save, labelled):
    text = (
        NAMES + '"#Text=""周岚"""→→\n1-1→0-1→""""→_→_\n→→→→\n"1-2"→"1-3"→"周岚"→"*"→"PER"\n1-3→3-4→""""→_→_\n'
    )
    [document] = read(save("a.tsv", tsv(text)))
    assert (document.text, labelled(document)) == ('"周岚"', [("周岚", "PER", None)])


def test_a_file_that_was_cut_short_says_so(save, report):
    read(save("a.tsv", tsv(NAMES + "#Text=周岚来\n1-1→0-2→周岚→_→_\n")), report=report)
    assert "line 6: skipped: the last words of a sentence have no rows" in report.warnings()[0]


def test_old_versions_spell_the_text_as_java_does(save):
    text = "#FORMAT=WebAnno TSV 3.1\n\n\n#Text=\\uD842\\uDFB7\\u7530\n1-1→0-3→𠮷田\n"
    assert read(save("a.tsv", tsv(text)))[0].text == "𠮷田"


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("1-1→0-2→李梅→_→_", 'line 6: the token is "李梅", but #Text has "周岚"'),
        ("1-1→0-2→周岚→_", "line 6: the line has 4 columns, but the header calls for 5"),
        ("1-1→周岚→_→_", "line 6: .* does not start with a token's number and offsets"),
        ("1-1→99999999999-99999999999→周岚→_→_", "line 6: a document has .* the limit is"),
    ],
)
def test_a_fault_is_named_by_its_line(save, rows, message):
    with pytest.raises(InputError, match=message):
        read(save("a.tsv", tsv(f"{NAMES}#Text=周岚\n{rows}\n")))


def test_an_export_uses_the_built_in_layers(tmp_path):
    tokens = [Token(0, 2), Token(2, 3), Token(3, 4)]
    mentions = [Mention(0, 2, "PER", "NAM", "a"), Mention(3, 4, "PER", "PRO", "a")]
    assert not write(Document("a", "𠮷田|她", None, tokens, mentions), tmp_path / "a.tsv", "webanno")
    assert (tmp_path / "a.tsv").read_text(encoding="utf-8") == tsv(
        START + "#T_SP=de.tudarmstadt.ukp.dkpro.core.api.ner.type.NamedEntity|value\n"
        "#T_CH=de.tudarmstadt.ukp.dkpro.core.api.coref.type.CoreferenceLink|referenceRelation|referenceType\n"
        "\n\n#Text=𠮷田|她\n"
        "1-1→0-3→𠮷田→PER[1]→*->1-1→PER.NAM[1]→\n"
        "1-2→3-4→\\|→_→_→_→\n"
        "1-3→4-5→她→PER[2]→*->1-2→PER.PRO[1]→\n"
    )


def test_gum_has_the_same_chains_as_in_conll_without_its_bridging(data, report, chains):
    [document] = read(data / "samples/gum/GUM_news_iodine.tsv", report=report)
    assert chains(document) == chains(read(data / "samples/gum/GUM_news_iodine.conll")[0])
    assert sum("bridge" in note.message for note in report.notes) == 20


def test_a_long_inception_export_has_every_link_and_name(data):
    [document] = read(data / "samples/inception/coref.tsv")
    # 651 different places in chains, and 16 names that are on no link's text.
    assert len(document.mentions) == 667
    assert "Frau Grubach" in [document.text_of(mention) for mention in document.entities[0].mentions]
