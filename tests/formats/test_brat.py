import bioc.brat
import pytest

from edt_engine.document import Document, Mention
from edt_engine.errors import InputError
from edt_engine.formats import NoteKind, read, write


@pytest.fixture
def load(save, report):
    def load(text, *lines):
        save("a.txt", text)
        return read(save("a.ann", "".join(f"{line}\n" for line in lines)), report=report)[0]

    return load


def notes(report):
    return [(note.kind, note.line) for note in report.notes]


def test_equivalences_and_coreference_relations_make_chains(load, chains, report):
    document = load(
        "周岚说她和自己在北京",
        *("T1\tPER 0 2\t周岚", "T2\tPER 3 4\t她", "T3\tPER 5 7\t自己", "T4\tGPE 8 10\t北京"),
        *(
            "*\tCoref T1 T2",
            "R1\tAnaphora Arg1:T3 Arg2:T2\t",
            "R2\tLocated Arg1:T1 Arg2:T4",
            "N1\tRef T4 Wiki:1\t北京",
        ),
    )
    assert chains(document) == [["周岚", "她", "自己"], ["北京"]]
    assert notes(report) == [(NoteKind.NOT_KEPT, 7), (NoteKind.NOT_KEPT, 8)]


def test_attributes_notes_and_levels(load):
    first, second = load(
        "周岚说她来",
        *("T1\tPER 0 2\t周岚", "T2\tPerson-Pronoun 3 4\t她"),
        *("A1\tLevel T1 NAM", "M2\tQuoted T1", "A3\tRole T1 agent", "#1\tAnnotatorNotes T1\tcheck this"),
    ).mentions
    assert first == Mention(
        0, 2, "PER", "NAM", comment="check this", attributes={"Quoted": True, "Role": "agent"}
    )
    assert second == Mention(3, 4, "Person", "Pronoun")


def test_fragments_that_only_white_space_parts_are_one_span(load):
    first, second = load("李\n梅说她来", "T1\tPER 0 1;2 3\t李 梅", "T2\tX 3 4;5 6\t说 来").mentions
    assert (first.span, first.fragments) == ((0, 3), ())
    assert (second.span, second.fragments) == ((3, 6), ((3, 4), (5, 6)))


def test_spans_follow_an_edit_of_the_text(load, report):
    lines = ["T1\tPER 0 1\t她", "T2\tPER 2 4\t周岚", "T3\tPER 5 6\t她", "T4\tPER 7 8\t她"]
    document = load("据悉，她和周岚说她和她来", *lines)
    assert [mention.start for mention in document.mentions] == [3, 5, 8, 10]
    assert notes(report) == [(NoteKind.REPAIRED, line) for line in (1, 2, 3, 4)]


def test_a_span_with_two_possible_places_is_skipped_and_listed(load, labelled, report):
    document = load("周岚说她和她来", "T1\tPER 0 2\t周岚", "T2\tPER 4 5\t她", "stray", "*\tCoref T1 T2")
    assert labelled(document) == [("周岚", "PER", None)]
    assert sorted(notes(report)) == [(NoteKind.SKIPPED, line) for line in (2, 3, 4)]


def test_a_deleted_mention_does_not_move_onto_its_namesake(load):
    assert len(load("周岚说他来", "T1\tPER 0 2\t周岚", "T2\tPER 3 5\t周岚").mentions) == 1


def test_a_quote_that_runs_over_a_line_is_joined_up(load, labelled):
    assert labelled(load("一\n只碟子", "T1\tThing 0 5\t一", "只碟子")) == [("一\n只碟子", "Thing", None)]


def test_offsets_from_before_line_ends_were_converted(load, labelled):
    assert labelled(load("她\n她\n她", "T1\tPER 6 7\t她")) == [("她", "PER", None)]


def test_a_missing_text_is_named(save):
    with pytest.raises(InputError, match=r"a\.txt, is missing"):
        read(save("a.ann", "T1\tPER 0 2\t周岚\n"))


def test_an_empty_ann_file_means_not_annotated(load):
    assert load("周岚来了").mentions is None


def test_bioc_reads_our_files(tmp_path):
    mentions = [
        Mention(1, 4, "PER", "NAM", "e1", comment="check\tthis"),
        Mention(5, 6, "PER", "PRO", "e1", generic=True),
        Mention(4, 7, "an act", entity="e2", fragments=((4, 5), (6, 7))),
    ]
    write([Document("a", "😀李\n梅说她来", mentions=mentions)], tmp_path / "out", "brat")
    text, annotations = ((tmp_path / "out" / name).read_text("utf-8") for name in ("a.txt", "a.ann"))
    theirs = bioc.brat.loads(text, annotations)
    assert [
        (e.type, [text[span.begin : span.end] for span in sorted(e.locations)]) for e in theirs.entities
    ] == [
        ("PER", ["李", "梅"]),
        ("an_act", ["说", "来"]),
        ("PER", ["她"]),
    ]
    assert [relation.argids for relation in theirs.equiv_relations] == [{"T1", "T3"}]
    assert [(a.type, a.refid) for a in theirs.attributes] == [
        ("Level", "T1"),
        ("Level", "T3"),
        ("Generic", "T3"),
    ]
    assert [(note.refid, note.text) for note in theirs.notes] == [("T1", "check this")]
    assert "Level\tArg:<ENTITY>, Value:NAM|PRO" in (tmp_path / "out" / "annotation.conf").read_text("utf-8")
