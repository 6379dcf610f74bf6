from edt_engine.document import Document, Mention
from edt_engine.project import edits
from edt_engine.project.checks import check_project


def messages(project, **options):
    return [str(finding) for finding in check_project(project, **options)]


def test_one_string_labelled_two_ways_leads_to_the_rarer_label(project):
    project.import_documents(
        [
            Document(id, "青岛和他们", mentions=[Mention(0, 2, type, "NAM"), Mention(3, 5, other, "PRO")])
            for id, type, other in (("a", "GPE", "PER"), ("b", "GPE", "ORG"), ("c", "ORG", "ORG"))
        ],
        gold=True,
    )
    assert messages(project) == ["c, 0-2: “青岛” is labelled in different ways: GPE NAM ×2, ORG NAM ×1."]
    assert messages(project, documents=["a", "b"]) == []


def test_a_chain_of_mixed_types_counts_once_its_links_are_decided(desk):
    desk.open("张三见了老张和该厂。", [("张三", "PER", "a"), ("老张", "PER", "a"), ("该厂", "ORG", "a")])
    desk.do(edits.AcceptMentions, [m.key for m in desk.sheet.mentions()])
    wanted = ["doc, 7-9: The chain of “张三” mixes types: PER ×2, ORG ×1."]
    assert messages(desk.project) == []
    assert messages(desk.project, suggestions=True) == wanted
    desk.do(edits.FinishDocument)
    assert messages(desk.project) == wanted


def test_a_chain_of_pronouns_only_is_found_until_it_has_an_antecedent(desk):
    desk.open("张三来了。他说他累。", [("张三", "PER", "a"), ("他", "PER", "b"), ("他", "PER", "b")])
    desk.do(edits.FinishDocument)
    assert messages(desk.project) == ["doc, 5-6: The chain of “他” has only pronouns."]
    desk.do(edits.MergeEntities, desk.entity("他"), desk.entity("张三"))
    assert messages(desk.project) == []


def test_a_pronoun_is_not_blamed_for_an_antecedent_that_is_still_a_suggestion(desk):
    desk.open("他来了。张三说累。", [("他", "PER", "a"), ("张三", "PER", "a")])
    desk.do(edits.AcceptSentence, 0)
    assert messages(desk.project) == []


def test_a_head_outside_its_extent(project):
    mentions = [Mention(2, 4, "PER", extent=(0, 3)), Mention(0, 2, "GPE", extent=(0, 2))]
    project.import_documents([Document("doc", "挪威总裁", mentions=mentions)], gold=True)
    assert messages(project) == ["doc, 2-4: The head “总裁” lies outside its extent “挪威总”."]
