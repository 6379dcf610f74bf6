import sys
import zipfile

import cassis
import pytest

from edt_engine import Document, EdtError, InputError, Mention, Token
from edt_engine.formats import Feature, read, write

DKPRO = "de.tudarmstadt.ukp.dkpro.core.api."
NEWS = Document(
    "news",
    "𠮷田说\r\n她在北京",
    "zh",
    [Token(0, 2, "nr"), Token(2, 3, "v"), Token(5, 6, "r"), Token(6, 7), Token(7, 9, "ns")],
    [Mention(0, 2, "PER", "NAM", "e1"), Mention(5, 6, "PER", "PRO", "e1"), Mention(7, 9, "GPE", None, "e2")],
    [(0, 9)],
)


def xmi(elements):
    return (
        '<xmi:XMI xmlns:xmi="http://www.omg.org/XMI" xmlns:cas="http:///uima/cas.ecore"\n'
        f' xmlns:own="http:///webanno/custom.ecore">\n{elements}\n'
        '<cas:Sofa xmi:id="1" sofaNum="1" sofaID="_InitialView" sofaString="😀Ana left, she"/></xmi:XMI>'
    )


@pytest.mark.parametrize("name", ["news.xmi", "news.json"])
def test_cassis_reads_our_files_and_so_do_we(tmp_path, name):
    assert not write(NEWS, tmp_path / name, "uima")
    load = cassis.load_cas_from_xmi if name.endswith("xmi") else cassis.load_cas_from_json
    with (tmp_path / name).open("rb") as file:
        cas = load(file, typesystem=cassis.load_dkpro_core_typesystem())
    firsts = sorted(
        (chain.first for chain in cas.select(DKPRO + "coref.type.CoreferenceChain")), key=lambda a: a.begin
    )
    assert cas.sofa_string == NEWS.text
    assert [link.get_covered_text() for link in (firsts[0], firsts[0].next, firsts[1])] == [
        "𠮷田",
        "她",
        "北京",
    ]
    assert [entity.value for entity in cas.select(DKPRO + "ner.type.NamedEntity")] == ["PER", "PER", "GPE"]
    assert read(tmp_path / name) == [NEWS]


def test_a_folder_has_the_type_system_that_its_files_need(tmp_path):
    write([NEWS, Document("other", "Ana left.")], tmp_path / "out", "uima")
    types = cassis.load_typesystem(tmp_path / "out/TypeSystem.xml")
    assert cassis.load_cas_from_xmi(tmp_path / "out/news.xmi", typesystem=types).sofa_string == NEWS.text
    assert [document.id for document in read(tmp_path / "out")] == ["news", "other"]


def test_characters_that_xml_forbids_become_spaces(tmp_path):
    losses = write(Document("a", "甲\x0c乙\0"), tmp_path / "a.xmi", "uima")
    assert losses.counts[Feature.CHARACTERS] == 2
    assert read(tmp_path / "a.xmi")[0].text == "甲 乙 "


def test_the_layers_of_a_project_need_no_type_system(save, report, labelled, chains):
    text = xmi(
        '<own:Thing xmi:id="2" sofa="1" begin="2" end="5" type="PER" level="NAM"><tags>a</tags></own:Thing>'
        '<own:Thing xmi:id="3" sofa="1" begin="12" end="15" type="PER"/>'
        '<own:Coref xmi:id="4" sofa="1" begin="2" end="5" Governor="3" Dependent="2"/>'
        '<own:Rel xmi:id="5" sofa="1" begin="2" end="5" Governor="3" Dependent="2" label="knows"/>'
    )
    [document] = read(save("a.xmi", text), report=report)
    assert labelled(document) == [("Ana", "PER", "NAM"), ("she", "PER", None)]
    assert chains(document) == [["Ana", "she"]]
    assert [note.message for note in report.notes] == ['"knows" relations.']


def test_a_chain_that_runs_in_a_circle_ends(save, report, chains):
    text = xmi(
        '<own:ALink xmi:id="2" sofa="1" begin="2" end="5" next="3"/>'
        '<own:ALink xmi:id="3" sofa="1" begin="12" end="15" next="2"/>'
        '<own:AChain xmi:id="4" sofa="1" first="2"/>'
    )
    assert chains(read(save("a.xmi", text), report=report)[0]) == [["Ana", "she"]]
    assert "repaired: a chain led to a link" in report.warnings()[0]


def test_a_long_chain_does_not_exhaust_the_stack(tmp_path):
    mentions = [Mention(2 * n, 2 * n + 1, entity="e1") for n in range(1500)]
    for name in ("a.xmi", "a.json"):
        write(Document("a", "她。" * 1500, mentions=mentions), tmp_path / name, "uima")
        assert read(tmp_path / name)[0].mentions == tuple(mentions)


def test_a_zip_is_read_and_a_bad_member_does_not_stop_it(tmp_path, report):
    write(NEWS, tmp_path / "news.xmi", "uima")
    with zipfile.ZipFile(tmp_path / "export.zip", "w") as archive:
        archive.writestr("bad.xmi", xmi("<own:Thing"))
        archive.write(tmp_path / "news.xmi", "annotation/news.xmi")
        archive.writestr("TypeSystem.xml", "<typeSystemDescription/>")
    assert read(tmp_path / "export.zip", report=report) == [NEWS]
    assert "bad.xmi, line 4: skipped" in report.warnings()[0]


def test_a_damaged_cas_gives_our_own_error(save):
    with pytest.raises(InputError, match="not a sound UIMA CAS"):
        read(save("a.json", '{"%TYPES": {}, "%FEATURE_STRUCTURES": [{"%ID": 1, "%TYPE": "no.Such"}]}'))


def test_without_the_extra_the_message_gives_the_command(save, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "cassis", None)
    for attempt in (lambda: read(save("a.xmi", xmi(""))), lambda: write(NEWS, tmp_path / "b.xmi", "uima")):
        with pytest.raises(EdtError, match=r'pip install "\.\[uima\]"'):
            attempt()
    assert not (tmp_path / "b.xmi").exists()


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("SimpleChain", [["This", "is", "a"]]),
        ("MultiTokenChain", [["This is", "a test"]]),
        ("StackedChain", [["This", "is", "a"], ["This", "is", "a"]]),
    ],
)
def test_inception_gives_the_same_chains_as_tsv_and_as_xmi(data, chains, name, expected):
    for suffix in (".tsv", ".xmi"):
        assert chains(read(data / "samples/inception" / (name + suffix))[0]) == expected
