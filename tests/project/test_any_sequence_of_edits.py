"""Seeded random sequences of edits, held against what must be true after every step."""

import random

import pytest

from edt_engine.document import Document, Layer, Mention
from edt_engine.project import EditError, Project, edits

TEXT = "挪威总裁英格丽周二在青岛宣布。她说，该市的港口靠近黄海。\n"
TEXT += "副市长林远舟 会见了英格丽，并陪同她参观园区。他表示欢迎😀。"
TYPES = ["PER", "ORG", "GPE"]
# A decided member leaves its refusals or its followers behind; undoing a typo moves a break past the end.
RARE_SEQUENCES = (22, 122, 140, 171, 187)


def system_output(rng):
    starts = sorted(rng.sample([n for n, c in enumerate(TEXT[:-3]) if not c.isspace()], 18))
    mentions = [
        Mention(
            start,
            start + 1 + (not TEXT[start + 1].isspace()),
            rng.choice(TYPES),
            "NAM",
            f"e{rng.randrange(4)}",
        )
        for start in starts
    ]
    twin = Mention(*mentions[3].span, "PER", "NOM", "e9")
    return Document("doc", TEXT, "zh", mentions=[*mentions, twin, Mention(14, 14, "PER", "PRO", "e1")])


def random_edit(rng, sheet):
    mentions = list(sheet.mentions()) or [Mention(0, 1, entity="gone")]
    mention, other = rng.choice(mentions), rng.choice(mentions)
    some = [m.key for m in rng.sample(mentions, min(len(mentions), rng.randint(1, 3)))]
    at = rng.randrange(len(sheet.text))
    end = min(at + rng.randint(0, 3), len(sheet.text))
    layers = rng.choice([edits.MENTION_LAYERS, edits.MENTION_LAYERS, edits.WORD_LAYERS])
    common = [
        edits.AddMention("doc", at, end, rng.choice(TYPES)),
        edits.AcceptMentions("doc", some),
        edits.RetypeMentions("doc", some, rng.choice(TYPES)),
        edits.ResizeMention("doc", mention.key, mention.start, mention.end + rng.choice([-1, 1, 2])),
        edits.DeleteMentions("doc", some[:1]),
        edits.DescribeMention.of(
            "doc", mention, comment="<b>", extent=(max(mention.start - 1, 0), mention.end)
        ),
        edits.LinkMention("doc", mention.key, other.entity),
        edits.MoveMentions("doc", some, other.entity),
        edits.MergeEntities("doc", mention.entity, other.entity, [m.entity for m in mentions[: at % 2]]),
        edits.SplitEntity("doc", some),
        edits.SplitEntityAt("doc", mention.key),
        edits.UnlinkMentions("doc", some),
        edits.RefuseLink("doc", mention.key, other.entity),
        edits.DescribeEntity("doc", mention.entity, name="甲"),
        edits.CutWord("doc", at),
        edits.JoinWords("doc", at),
        edits.TagWord("doc", at, end, "n"),
        edits.CutSentence("doc", at),
        edits.JoinSentences("doc", at),
        edits.AcceptSentence("doc", at, layers),
        edits.ReopenSentence("doc", at, layers),
        edits.MendText("doc", at, end, rng.choice(["", "错", "错字字"])),
    ]
    rare = [edits.FinishDocument("doc"), edits.DeleteEntities("doc", [mention.entity])]
    return rng.choice(common * 4 + rare)


def partition(sheet):
    return {frozenset(m.key for m in sheet.chain(entity)) for entity in sheet.entity_ids()}


def regrouped(before, groups):
    """The chains after each group has been taken out of them and made a chain."""
    taken = frozenset().union(*groups)
    return ({chain - taken for chain in before} | set(map(frozenset, groups))) - {frozenset()}


def expected_chains(edit, sheet):
    """What the chains must be after the edit, where that is simple to say."""
    before = partition(sheet)

    def chain(entity):
        return {m.key for m in sheet.chain(entity)}

    match edit:
        case edits.MergeEntities():
            return regrouped(before, [set().union(*map(chain, (edit.source, edit.target, *edit.others)))])
        case edits.MoveMentions():
            return regrouped(before, [chain(edit.target) | set(edit.mentions)])
        case edits.SplitEntity():
            return regrouped(before, [edit.mentions])
        case edits.SplitEntityAt() if mention := sheet.mention(edit.mention):
            return regrouped(
                before, [[m.key for m in sheet.chain(mention.entity) if m.order >= mention.order]]
            )
        case edits.UnlinkMentions():
            return regrouped(before, [[key] for key in edit.mentions])
        case edits.LinkMention() if mention := sheet.mention(edit.mention):
            coming = chain(mention.entity) if edits.brings_its_chain(sheet, mention) else {mention.key}
            return regrouped(before, [chain(edit.target) | coming])
        case (
            edits.AcceptSentence() | edits.FinishDocument() | edits.AcceptMentions() | edits.DescribeEntity()
        ):
            return before
        case edits.DeleteMentions():
            return {chain - set(edit.mentions) for chain in before} - {frozenset()}
    return None


@pytest.mark.both_databases
@pytest.mark.parametrize("seed", [*range(12), *RARE_SEQUENCES])
def test_edits_do_what_they_say_and_undo_and_redo_exactly(project, seed):
    rng = random.Random(seed)
    project.import_documents([system_output(rng)])
    sheet = project.sheet("doc")
    states = [sheet.document()]
    for _ in range(40):
        edit = random_edit(rng, sheet)
        chains, before = expected_chains(edit, sheet), set(sheet.overlay.shown)
        try:
            changed = project.apply(edit)
        except EditError:
            changed = False
        else:
            # A suggestion that a deleted mention was hiding comes back.
            back = sheet.overlay.shown.keys() - before if isinstance(edit, edits.DeleteMentions) else set()
            assert chains is None or {c - back for c in partition(sheet)} - {frozenset()} == chains, edit
        shown = sheet.document()
        assert shown == project.document("doc"), f"the live view differs from the store after {edit}"
        if changed:
            states.append(shown)
        assert shown == states[-1]

    for state in reversed(states[:-1]):
        project.undo()
        assert sheet.document() == state
    assert not sheet.decisions
    project.close()

    with project.reopen() as reopened:
        sheet = reopened.sheet("doc")
        for state in states[1:]:
            reopened.redo()
            assert sheet.document() == state
        assert reopened.next_redo() is None


@pytest.mark.parametrize("seed", range(8))
def test_an_exported_document_imports_as_gold_to_the_same(project, tmp_path, seed):
    rng = random.Random(seed)
    project.import_documents([system_output(rng)])
    sheet = project.sheet("doc")
    for _ in range(25):
        try:
            project.apply(random_edit(rng, sheet))
        except EditError:
            continue
    with Project.create(tmp_path / "copy.edt", scheme="ace2003") as copy:
        copy.import_documents([sheet.document()], gold=True)
        twin = copy.sheet("doc")
        assert partition(twin) == partition(sheet)
        assert twin.decisions.mentions == sheet.decisions.mentions
        assert twin.decisions.rejections == sheet.decisions.rejections
        assert (twin.tokens(), twin.sentences) == (sheet.tokens(), sheet.sentences)
        assert twin.decisions.reviewed(Layer.MENTIONS) == sheet.decisions.reviewed(Layer.MENTIONS)
