import re
from xml.etree import ElementTree

import pytest

from edt_engine import Document, InputError, Mention
from edt_engine.document import EntityInfo
from edt_engine.formats import Feature, read, write

SGM = "<DOC>\n<DOCID> N1 </DOCID>\n<TEXT>\nA&amp;B的总裁周岚\n说她来。\n</TEXT>\n</DOC>\n"


def apf(body, uri="n.sgm"):
    start = f'<?xml version="1.0"?>\n<source_file URI="{uri}">\n<document DOCID="N1">'
    return f"{start}\n{body}\n</document>\n</source_file>"


def entity(*quotes):
    """One entity, with a mention on each line, for each start and text."""
    mentions = (
        f'<entity_mention ID="M{start}" TYPE="NAM"><head>'
        f'<charseq START="{start}" END="{start + len(text) - 1}">{text}</charseq></head></entity_mention>'
        for start, text in quotes
    )
    return '<entity ID="E" TYPE="PER" SUBTYPE="Individual" CLASS="SPC">' + "\n".join(mentions) + "</entity>"


def test_offsets_skip_tags_and_count_an_escaped_ampersand_in_full(awkward, chains):
    for path in (awkward / "wrapped.apf.xml", awkward / "wrapped.sgm"):
        [document] = read(path)
        assert (document.id, document.text) == ("WRAPPED", "A&B公司的周岚到了北\n京。她很忙。")
        assert chains(document) == [["周岚", "她"], ["北\n京"]]


def test_the_layout_of_2003(save):
    save("n.sgm", SGM, "gb18030")
    body = """<entity ID="1"><entity_type GENERIC="TRUE">PERSON</entity_type>
      <entity_mention ID="1-1" TYPE="NOMINAL" REFERENCE="INTENDED" ROLE="ORG">
        <extent><charseq><!-- string = "A&B" --><start>7</start><end>16</end></charseq></extent>
        <head><charspan><start> 15 </start><end>17</end></charspan></head>
      </entity_mention></entity>"""
    [document] = read(save("n.apf.xml", apf(body)))
    attributes = {"role": "ORG", "metonymy": "true"}
    assert document.mentions == (
        Mention(4, 6, "PER", "NOM", "1", (0, 6), generic=True, attributes=attributes),
    )


def test_the_layout_of_2004_may_lack_heads_and_its_relations_are_reported(save, report, labelled):
    save("n.sgm", SGM)
    body = """<entity ID="1" TYPE="PER" CLASS="SPC"><entity_mention ID="1-1" TYPE="PRE">
      <extent><charseq START="15" END="16">总裁</charseq></extent></entity_mention></entity>
      <relation ID="R1"/>
      <event ID="V1"/>"""
    [document] = read(save("n.apf.xml", apf(body)), report=report)
    assert labelled(document) == [("总裁", "PER", "PRE")]
    assert [(note.line, note.message) for note in report.notes] == [(6, "relations."), (7, "events.")]


@pytest.mark.parametrize(
    ("sgm", "starts"),
    [
        (SGM, (13, 17)),  # &amp; as one character
        (SGM.replace("\n", "\r\n"), (17, 21)),
        (SGM.replace("\n", "\r\n"), (20, 25)),
        (SGM.replace("总", "𠮷"), (18, 22)),  # UTF-16
        (SGM, (17, 23)),  # one is simply wrong
    ],
)
def test_other_ways_to_count_are_found_from_the_quoted_text(save, chains, sgm, starts):
    save("n.sgm", sgm)
    [document] = read(save("n.apf.xml", apf(entity(*zip(starts, ["周岚", "她"], strict=True)))))
    assert chains(document) == [["周岚", "她"]]


def test_one_mention_that_is_not_in_the_text_is_skipped_by_line(save, report, chains):
    save("n.sgm", SGM)
    [document] = read(save("n.apf.xml", apf(entity((17, "周岚"), (21, "他")))), report=report)
    assert chains(document) == [["周岚"]]
    assert 'line 5: skipped: the head at 21 is "他" in the file, but "她" in' in report.warnings()[0]


def test_another_text_is_an_error(save):
    save("n.sgm", SGM)
    with pytest.raises(InputError, match=r"line 4: .* Was the text edited"):
        read(save("n.apf.xml", apf(entity((17, "李梅"), (21, "他")))))


def test_the_text_file_is_found_by_its_uri_but_only_in_the_same_folder(save, chains):
    save("text.sgm", SGM)
    annotations = apf(entity((17, "周岚")), uri="../text.sgm")
    assert chains(read(save("system.apf.xml", annotations))[0]) == [["周岚"]]
    with pytest.raises(InputError, match=r'"text\.sgm" is not beside it'):
        read(save("deeper/system.apf.xml", annotations))


def test_a_mention_outside_the_text_element_keeps_its_words(save, chains):
    save("n.sgm", SGM)
    assert chains(read(save("n.apf.xml", apf(entity((2, "N1"), (17, "周岚")))))[0]) == [["N1", "周岚"]]


@pytest.mark.parametrize("start", [17, 42])
def test_one_file_may_hold_several_texts(save, chains, start):
    path = save(
        "n.sgm", "<DOC>\n<DOCID> N0 </DOCID>\n<TEXT>\n这是放在前面的另外一篇新闻稿。\n</TEXT>\n</DOC>\n" + SGM
    )
    assert [(d.id, d.text[:3], d.mentions) for d in read(path)] == [
        ("N0", "这是放", None),
        ("N1", "A&B", None),
    ]
    [document] = read(save("n.apf.xml", apf(entity((start, "周岚")))))
    assert (document.text[:3], chains(document)) == ("A&B", [["周岚"]])


NEWS = Document(
    "2024 news",
    "\n<A&B>的总裁𠮷田\r\n说她来。 ",
    "zh",
    mentions=[
        Mention(2, 5, "ORG", "NAM", "D-E1", attributes={"role": "ORG", "metonymy": "true"}),
        Mention(7, 9, "PER", "NOM", "D-E2", extent=(1, 9)),
        Mention(14, 15, "PER", None, "D-E2"),
    ],
    entity_info={"D-E1": EntityInfo('A&"B"', "Q1", {"subtype": "Commercial", "class": "SPC"})},
)


def test_an_export_has_all_that_the_nist_scorers_demand(tmp_path):
    write(NEWS, tmp_path / "out", "apf")
    written = (tmp_path / "out/2024 news.apf.xml").read_bytes().decode()
    plain = re.sub("<[^>]*>", "", (tmp_path / "out/2024 news.sgm").read_bytes().decode())
    root = ElementTree.fromstring(written)
    assert "='" not in written
    labels = [(e.get("TYPE"), e.get("SUBTYPE"), e.get("CLASS")) for e in root.iter("entity")]
    assert labels == [("ORG", "Commercial", "SPC"), ("PER", "Individual", "SPC")]
    mentions = list(root.iter("entity_mention"))
    assert [m.get("TYPE") for m in mentions] == ["NAM", "NOM", "NAM"]
    assert all([child.tag for child in mention] == ["extent", "head"] for mention in mentions)
    ids = [element.get("ID") for element in [*root.iter("entity"), *mentions]]
    assert len(set(ids)) == 5
    assert all(re.fullmatch(r"[A-Za-z][\w.-]*", id) for id in ids)
    heads = [plain[int(c.get("START")) : int(c.get("END")) + 1] for c in root.iterfind(".//head/charseq")]
    assert heads == ["A&amp;B", "总裁", "她"]


def test_what_an_export_had_to_fill_in_does_not_come_back_as_annotation(tmp_path):
    losses = write(NEWS, tmp_path / "out", "apf")
    [copy] = read(tmp_path / "out")
    assert not losses.counts
    assert "filled in" in losses.notes[0]
    assert (copy.id, copy.text) == (NEWS.id, NEWS.text)
    assert [(m.span, m.extent, m.level, m.attributes) for m in copy.mentions] == [
        (m.span, m.extent, m.level, m.attributes) for m in NEWS.mentions
    ]
    assert [entity.info for entity in copy.entities] == [entity.info for entity in NEWS.entities]


def test_the_kind_of_source_is_written_back_because_the_scorers_compare_it(awkward, tmp_path):
    assert not write(read(awkward / "wrapped.apf.xml"), tmp_path / "out", "apf")
    assert ElementTree.parse(tmp_path / "out/WRAPPED.apf.xml").getroot().get("SOURCE") == "newswire"


def test_an_entity_has_one_type_and_a_foreign_one_is_warned_of(tmp_path):
    mentions = [Mention(n, n + 1, type, "NAM", "e") for n, type in enumerate(["TEAM", "TEAM", "GPE"])]
    losses = write(Document("d", "甲乙丙", mentions=mentions), tmp_path / "out", "apf")
    assert losses.counts == {Feature.TYPES: 1}
    assert '"TEAM" is no ACE type' in losses.notes[0]
