import pytest

from edt_engine import Document, InputError, Mention
from edt_engine.formats import Feature, read, write

ONTONOTES = """#begin document (bc/demo); part 000
bc/demo 0 0 Ana    NNP  (TOP(S(NP*  -     -  - A (PERSON* (ARG0* (4
bc/demo 0 1 Ruiz   NNP  *)          -     -  - A *)       *)     4)
bc/demo 0 2 -LRB-  -LRB- *          -     -  - A *        *      -
bc/demo 0 3 Oslo   NNP  *           -     -  - A (GPE)    *      -
bc/demo 0 4 left   VBD  (VP*)       leave 01 - A *        (V*)   -
bc/demo 0 5 /.     .    *))         -     -  - A *        *      -

bc/demo 0 0 Her    PRP$ (TOP(NP*    -     -  - A *        (7|(4)
bc/demo 0 1 editor NN   *))         -     -  - A *        7)

#end document
#begin document (bc/demo); part 001
bc/demo 1 0 She    PRP  *           -     -  - A *        (4)
#end document
"""


def test_ontonotes_gives_words_chains_and_the_types_of_names(save, report, chains):
    first, second = read(save("a.v4_gold_conll", ONTONOTES), report=report)
    assert (first.id, second.id) == ("bc/demo", "bc/demo_part1")
    assert first.text == "Ana Ruiz ( Oslo left .\nHer editor"
    assert chains(first) == [["Ana Ruiz", "Her"], ["Her editor"]]
    assert [entity.type for entity in first.entities] == ["PERSON", None]
    assert first.tokens[0].pos == "NNP"
    assert "line 5: not kept: a named entity that is in no chain." in report.warnings()[1]


def test_headers_are_written_as_they_were_read_because_the_official_scorer_compares_them(save, tmp_path):
    write(read(save("a.conll", ONTONOTES)), tmp_path / "b.conll", "conll2012")
    written = (tmp_path / "b.conll").read_text(encoding="utf-8").splitlines()
    assert [line for line in written if line[:1] == "#"] == [
        s for s in ONTONOTES.splitlines() if s[:1] == "#"
    ]
    assert written[1] == "bc/demo\t0\t0\tAna\tNNP\t*\t-\t-\t-\t-\t(PERSON*\t(0"


def test_an_arabic_word_is_cut_from_its_analysis(save):
    text = "#begin document (a); part 000\na 0 0 زارَ#zAr#zAr#zAr+a PV -\na 0 1 -هُ#h#h#hu PRON (1)\n"
    assert read(save("a.conll", text))[0].text == "زارَ هُ"


def test_unspaced_chinese_keeps_its_text_and_spans(tmp_path):
    mentions = (
        Mention(0, 2, "PER", "NAM", "0"),
        Mention(3, 4, "GPE", "NAM", "1"),
        Mention(4, 5, "GPE", None, "1"),
    )
    assert not write(Document("d", "张三在北京工作。", mentions=mentions), tmp_path / "a.conll", "conll2012")
    [copy] = read(tmp_path / "a.conll")
    assert (copy.text, copy.mentions) == ("张三在北京工作。", mentions)


def test_an_export_counts_heads_and_the_mentions_that_brackets_cannot_hold(tmp_path, chains):
    mentions = [
        Mention(0, 2, entity="a", extent=(0, 4)),
        Mention(2, 6, entity="a"),
        Mention(2, 6, entity="b"),
        Mention(2, 6, entity="c"),
        Mention(7, 7, entity="a"),
    ]
    losses = write(Document("d", "挪威总裁周岚说来", mentions=mentions), tmp_path / "a.conll", "conll2012")
    assert losses.counts == {Feature.HEADS: 1, Feature.CROSSING: 1, Feature.SAME_SPAN: 1, Feature.EMPTY: 1}
    assert chains(read(tmp_path / "a.conll")[0]) == [["挪威总裁"], ["总裁周岚"]]


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        (["-", "(1", "-"], "line 3: .* never closes"),
        (["(1)", "1)"], "line 3: .* none is open"),
        (["-", "B-PER"], 'line 3: "B-PER" is not a row of coreference brackets'),
    ],
)
def test_a_fault_is_named_by_its_line(save, cells, message):
    text = "#begin document (a); part 000\n" + "".join(f"a\t0\t0\tword\t{cell}\n" for cell in cells)
    with pytest.raises(InputError, match=message):
        read(save("a.conll", text))


@pytest.mark.parametrize(("folder", "mentions", "entities"), [("gum", 312, 149), ("litbank", 311, 199)])
def test_samples_have_their_stated_mentions(data, folder, mentions, entities):
    [document] = read((data / "samples" / folder).glob("*.conll"))
    assert (len(document.mentions), len(document.entities)) == (mentions, entities)
