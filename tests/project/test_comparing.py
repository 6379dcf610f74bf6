from itertools import count

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from edt_engine import formats
from edt_engine.document import Document, Mention
from edt_engine.project import GOLD, EditError, Project, edits
from edt_engine.project.comparison import Comparison, Kind, Side
from edt_engine.project.taking import TakeAgreed, TakeSide, side_held
from edt_engine.project.versions import EngineVersion, FileVersion, OwnerVersion, score_versions

TEXT = "甲乙丙丁戊己。庚辛壬癸子丑。"
NAMES = count()


def version(*mentions, id="doc"):
    """Each mention is (words, type, entity)."""
    spans = [(TEXT.index(words), TEXT.index(words) + len(words), *rest) for words, *rest in mentions]
    return Document(id, TEXT, "zh", mentions=[Mention(a, b, type, "NAM", e) for a, b, type, e in spans])


def content(document):
    return {frozenset((m.key, m.type, m.level) for m in entity.mentions) for entity in document.entities}


def kinds(first, second):
    return [(d.kind, TEXT[d.span[0] : d.span[1]]) for d in Comparison(first, second).differences]


def test_each_kind_of_difference_is_listed_once_in_reading_order():
    first = version(
        *[("甲", "PER", "a"), ("乙丙", "ORG", "b"), ("丁", "GPE", "c"), ("戊", "PER", "d")],
        *[("庚", "PER", "a"), ("辛", "PER", "e"), ("壬", "PER", "f")],
    )
    second = version(
        *[("甲", "PER", "1"), ("乙", "ORG", "2"), ("丁", "LOC", "3"), ("己", "PER", "4")],
        *[("庚", "PER", "5"), ("辛", "PER", "6"), ("壬", "PER", "6")],
    )
    assert kinds(first, second) == [
        *[(Kind.BOUNDARY, "乙丙"), (Kind.TYPE, "丁"), (Kind.MISSING, "戊"), (Kind.SPURIOUS, "己")],
        *[(Kind.SPLIT, "庚"), (Kind.MERGED, "壬")],
    ]


def test_a_layer_that_one_side_lacks_is_not_compared():
    chained = version(("甲", "PER", "a"), ("庚", "PER", "a"))
    assert kinds(chained, version(("甲", None, None), ("庚", None, None))) == []


@st.composite
def versions(draw):
    heads = st.tuples(st.integers(0, 9), st.sampled_from([1, 1, 1, 2, 3, 0]))
    labels = st.tuples(
        st.sampled_from(["PER", "ORG"]), st.sampled_from(["NAM", "NOM"]), st.sampled_from("abc")
    )
    drawn = draw(st.lists(st.tuples(heads, labels), min_size=1, max_size=8))
    return [Mention(start, start + length, *label) for (start, length), label in drawn]


@settings(max_examples=60, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    versions(),
    versions(),
    st.sampled_from(Side),
    st.sampled_from(["suggested", "decided", "blank"]),
    st.booleans(),
    st.randoms(use_true_random=False),
)
def test_taking_one_side_of_every_difference_makes_the_sheet_equal_to_that_side(
    project, first, second, side, start, live, random
):
    name = f"d{next(NAMES)}"
    documents = [Document(name, TEXT, "zh", mentions=mentions) for mentions in (first, second)]
    begun = Document(name, TEXT, "zh") if start == "blank" else documents[side.other]
    project.import_documents([begun], gold=start == "decided")
    sheet, comparison = project.sheet(name), Comparison(*documents)
    if start == "blank":
        project.apply(TakeAgreed(name, comparison))
    if live:
        # The sheet is itself the other side, so the list changes with every step.
        for _ in range(40):
            documents[side.other] = sheet.document()
            comparison = Comparison(*documents)
            if comparison.differences:
                project.apply(TakeSide(name, comparison, [random.choice(comparison.differences)], side))
    else:
        for difference in random.sample(comparison.differences, len(comparison.differences)):
            project.apply(TakeSide(name, comparison, [difference], side))
        assert all(side_held(sheet, comparison, d) is side for d in comparison.differences)
    assert content(sheet.document()) == content(documents[side])
    assert content(project.document(name)) == content(documents[side])


def test_an_adjudicator_builds_the_gold_from_two_annotators(project):
    ann = version(("甲", "PER", "a"), ("丁", "GPE", "b"), ("庚", "PER", "a"))
    bob = version(("甲", "PER", "a"), ("丁", "LOC", "b"), ("子", "FAC", "c"), ("庚", "PER", "a"))
    project.import_documents([ann], gold=True, annotator="Ann")
    project.import_documents([bob], gold=True, annotator="Bob")
    with Project.open(project.location, annotator=GOLD) as gold:
        sheet = gold.sheet("doc")
        comparison = Comparison(*(OwnerVersion(name).of(gold, sheet) for name in ("Ann", "Bob")))
        retyped, extra = comparison.differences
        assert side_held(sheet, comparison, retyped) is None
        gold.apply(TakeAgreed("doc", comparison))
        gold.apply(TakeSide("doc", comparison, [retyped], Side.SECOND))
        gold.apply(TakeSide("doc", comparison, [extra], Side.FIRST))
        wanted = version(("甲", "PER", "a"), ("丁", "LOC", "b"), ("庚", "PER", "a"))
        assert content(sheet.document()) == content(wanted)
    assert content(project.document("doc", "Ann")) == content(ann)


def test_a_label_that_the_scheme_lacks_is_not_taken(project):
    project.import_documents([version(("甲", "PER", "a"))])
    comparison = Comparison(version(("甲", "WEA", "a")), project.document("doc"))
    with pytest.raises(EditError, match="WEA"):
        project.apply(TakeSide("doc", comparison, comparison.differences, Side.FIRST))


def test_a_system_is_scored_on_the_reviewed_text_only(project):
    output = [("甲", "PER", "a"), ("丁", "GPE", "b"), ("庚", "PER", "c"), ("辛", "PER", "d")]
    project.import_documents([version(*output), version(*output, id="untouched")], annotator="rival")
    sides = OwnerVersion(project.annotator), OwnerVersion("rival")
    assert score_versions(project, *sides).scores is None
    project.apply(edits.RetypeMentions("doc", [(3, 4, 0)], "LOC"))
    project.apply(edits.AcceptSentence("doc", 0))
    verdict = score_versions(project, *sides)
    assert (verdict.documents, verdict.scores.mentions.f) == (1, 50)
    project.apply(edits.FinishDocument("doc"))
    assert score_versions(project, *sides, ["doc"]).scores.mentions.f == 75
    assert score_versions(project, *sides, ["untouched"]).scores is None


def test_a_gold_file_is_matched_by_its_text_whatever_its_id_and_spacing(project, tmp_path):
    project.import_documents([version(), Document("other", "别的文章。")])
    spaced = Document("x", " ".join(TEXT), mentions=[Mention(2, 5, "PERSON")])
    formats.write([spaced], tmp_path / "gold.jsonl")
    file = FileVersion.read([tmp_path / "gold.jsonl"])
    assert [(m.span, m.type) for m in file.of(project, project.sheet("doc")).mentions] == [((1, 3), "PER")]
    assert file.of(project, project.sheet("other")) is None


def test_the_engine_side_ignores_decisions(desk):
    desk.open("中国总理访问北京。")
    before = EngineVersion().of(desk.project, desk.sheet)
    desk.do(edits.AddMention, *desk.span("访问"), "FAC")
    assert before.mentions
    assert EngineVersion().of(desk.project, desk.sheet) == before


def test_edges_from_a_side_without_labels_keep_the_labels_and_the_chain(project):
    project.import_documents([version(("甲", "PER", "a"), ("庚", "PER", "a"))])
    bare = Document("doc", TEXT, mentions=[Mention(0, 2), Mention(7, 8)])
    comparison = Comparison(bare, project.document("doc"))
    project.apply(TakeSide("doc", comparison, comparison.differences, Side.FIRST))
    assert content(project.document("doc")) == content(version(("甲乙", "PER", "a"), ("庚", "PER", "a")))
