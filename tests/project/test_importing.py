from dataclasses import replace

import pytest

from edt_engine.document import Document, EntityInfo, Layer, Mention, Token
from edt_engine.errors import InputError
from edt_engine.project import ENGINE, edits

pytestmark = pytest.mark.both_databases

TEXT = "挪威总裁说她来"
MENTIONS = [
    Mention(0, 2, "GPE", "NAM", "e1", comment="=1+1", extra={"mine": 1}),
    Mention(2, 4, "PER", "NOM", "e2", extent=(0, 4), generic=True, attributes={"role": "x"}),
    Mention(5, 6, "PER", "PRO", "e2"),
]
TOKENS = [Token(0, 2, "ns"), Token(2, 5), Token(5, 7)]
DEMO = Document(
    "demo", TEXT, "zh", TOKENS, MENTIONS, None, {"e2": EntityInfo("总裁", "Q1")}, extra={"k": [1]}
)


def test_gold_comes_out_as_it_went_in(project):
    project.import_documents([DEMO], gold=True)
    out = project.document("demo")
    assert replace(out, review=None, sentences=None) == DEMO
    assert out.review.finished


def test_a_systems_output_is_shown_as_suggestions_and_kept_as_it_came(project):
    project.import_documents([DEMO], annotator="bert")
    assert all(mention.suggested for mention in project.document("demo").mentions)
    project.apply(edits.DeleteMentions("demo", [(0, 2, 0)]))
    project.retrain()
    assert [mention.span for mention in project.document("demo").mentions] == [(2, 4), (5, 6)]
    assert project.document("demo", "bert") == DEMO


@pytest.mark.parametrize("gold", [False, True])
def test_importing_twice_adds_nothing(project, gold):
    project.import_documents([DEMO, replace(DEMO, text=TEXT + "了")], gold=gold)
    report = project.import_documents([DEMO, replace(DEMO, text=TEXT + "了")], gold=gold)
    assert (report.added, report.extended, report.unchanged) == ([], [], ["demo", "demo-2"])
    assert len(project.history()) == 1


def test_gold_never_overwrites_a_persons_work(project):
    project.import_documents([Document("demo", TEXT)])
    project.apply(edits.AddMention("demo", 0, 4, "ORG"))
    report = project.import_documents([DEMO], gold=True)
    assert [mention.span for mention in project.document("demo").mentions] == [(0, 4)]
    assert "annotator (imported)" in report.warnings[0]
    assert project.document("demo", "annotator (imported)").mentions == tuple(MENTIONS)


def test_gold_for_a_known_text_is_one_step_of_undo(project):
    project.import_documents([Document("demo", TEXT)])
    before = project.document("demo")
    assert project.import_documents([DEMO], gold=True).extended == ["demo"]
    assert project.sheet("demo").finished
    project.undo()
    assert project.document("demo").review == before.review


def test_an_undone_import_can_be_made_again(project):
    project.import_documents([DEMO], gold=True)
    project.undo()
    assert project.import_documents([Document("demo", TEXT)]).added == ["demo"]
    assert project.document("demo").mentions is None


def test_suggested_mentions_stay_suggestions_in_gold(project):
    mentions = [MENTIONS[0], replace(MENTIONS[2], suggested=True)]
    project.import_documents([replace(DEMO, mentions=mentions)], gold=True)
    assert [mention.suggested for mention in project.document("demo").mentions] == [False, True]
    assert [len(lesson.mentions) for lesson in project.learner.lessons()] == [1]


def test_a_corpus_of_names_says_nothing_of_pronouns_or_chains(project):
    project.import_documents([Document("a", TEXT, mentions=[Mention(0, 2, "GPE", "NAM")])], gold=True)
    [lesson] = project.learner.lessons()
    assert not lesson.review.coverage.includes("PER", "PRO")
    assert set(lesson.review.reviewed) == {Layer.MENTIONS}
    assert not lesson.has_chains


def test_foreign_labels_are_mapped_or_added(project):
    mentions = [Mention(0, 2, "location"), Mention(2, 4, "职务"), Mention(5, 6, "X")]
    report = project.import_documents([Document("a", TEXT, mentions=mentions)], gold=True, types={"X": "PER"})
    assert [mention.type for mention in project.document("a").mentions] == ["LOC", "职务", "PER"]
    assert report.warnings == ["These types were added to the scheme: 职务."]


def test_segmented_text_keeps_its_words_and_gets_the_engines_mentions(project):
    project.import_documents([Document("a", TEXT, tokens=TOKENS)])
    project.annotate()
    shown = project.document("a")
    assert [token[:2] for token in shown.tokens] == [token[:2] for token in TOKENS]
    assert shown.tokens[0].pos == "ns"
    assert "挪威" in map(shown.text_of, shown.mentions)
    project.apply(edits.SetSource(["a"], ENGINE))
    project.annotate()
    assert len(project.document("a").tokens) > len(TOKENS)


@pytest.mark.parametrize(
    ("bad", "cause"),
    [
        (Document("b", "短", mentions=[Mention(0, 9)]), "outside the text"),
        (Document("b", "\ud800"), "cannot be stored"),
    ],
)
def test_a_bad_document_stops_the_whole_import(project, bad, cause):
    with pytest.raises(InputError, match=cause):
        project.import_documents([DEMO, bad])
    assert project.listing() == []


@pytest.mark.parametrize("gold", [False, True])
def test_an_empty_document_does_not_stop_the_others(project, gold):
    empty = Document("blank", " \n", mentions=[])
    report = project.import_documents([empty, DEMO], gold=gold)
    assert report.added == ["demo"]
    assert "blank" in report.warnings[0]
    with pytest.raises(InputError, match="no text"):
        project.import_documents([empty], gold=gold)


def test_an_id_is_kept_to_the_letter_but_a_name_is_tidied(project):
    project.import_documents([replace(DEMO, id="第一章\u3000序")], gold=True, annotator=" 王 ")
    assert [document.id for document in project.documents("王")] == ["第一章\u3000序"]


def test_text_between_gold_words_is_not_a_gold_word(project):
    project.import_documents([Document("a", TEXT, tokens=[Token(0, 2), Token(5, 6)])], gold=True)
    project.annotate()
    document = project.document("a")
    assert list(document.review.reviewed[Layer.WORDS]) == [(0, 2), (5, 6)]
    assert {"挪威", "总裁", "她"} <= set(map(document.text_of, document.tokens))


def test_given_sentences_keep_their_ends(project):
    project.import_documents([Document("a", TEXT, sentences=[(2, 5)])])
    assert project.document("a").sentences == ((0, 2), (2, 5), (5, 7))


def test_gold_words_can_be_followed_by_the_same_words_with_mentions(project):
    project.import_documents([Document("demo", TEXT, tokens=TOKENS)], gold=True)
    assert project.import_documents([DEMO], gold=True).warnings == []
    document = project.document("demo")
    assert (document.mentions, document.extra) == (DEMO.mentions, DEMO.extra)
    assert document.review.finished
    project.undo()
    assert (project.document("demo").mentions, project.document("demo").extra) == (None, {})


def test_an_entity_without_mentions_is_not_dropped_in_silence(project):
    report = project.import_documents([replace(DEMO, entity_info={"e9": EntityInfo("无")})], gold=True)
    assert "e9" in report.warnings[0]


@pytest.mark.parametrize("gold", [False, True])
def test_white_space_around_a_label_makes_no_other_label(project, gold):
    mentions = [Mention(0, 2, " PER ", "NAM\u3000"), Mention(3, 5, "SHIP ")]
    project.import_documents([Document("a", "周岚在蓝湾", "zh", mentions=mentions)], gold=gold)
    assert [(m.type, m.level) for m in project.document("a").mentions] == [("PER", "NAM"), ("SHIP", None)]
    assert project.scheme.type_names[-1] == "SHIP"


@pytest.mark.parametrize("gold", [False, True])
def test_a_text_that_comes_back_without_its_white_space_is_the_same_document(project, gold):
    project.import_documents([Document("demo", "  挪威总\n裁说 她来\n", "zh")])
    tokens = [*TOKENS, Token(7, 8)]
    tagged = Document("demo", TEXT + "\n", "zh", tokens, [*MENTIONS, Mention(5, 8), Mention(5, 7)])
    assert project.import_documents([tagged], gold=gold).extended == ["demo"]
    shown = project.document("demo")
    assert [shown.text_of(m) for m in shown.mentions] == ["挪威", "总\n裁", "她来", "她来", "她"]
    assert project.import_documents([tagged], gold=gold).unchanged == ["demo"]
    assert project.import_documents([Document("demo", TEXT, "zh")]).added == ["demo-2"]
