from dataclasses import replace

import pytest

from edt_engine.document import Document, Mention, load_scheme
from edt_engine.project import EditError, Project, edits
from edt_engine.project.scheme_draft import SchemeDraft


def rename(draft, name, new):
    [label] = [label for label in draft.scheme.types if label.name == name]
    draft.update("type", name, replace(label, name=new))


def test_data_suggestions_rules_and_undo_all_follow_a_rename_and_a_merge(tmp_path):
    with Project.create(tmp_path / "p.edt", scheme="ace2003") as project:
        project.apply(edits.ChooseBase(None))
        project.apply(edits.ChooseRecipe("tbl"))
        marked = [Mention(0, 2, "GPE", "NAM"), Mention(3, 5, "LOC", "NAM")]
        texts = [f"青岛在黄海{end}。" for end in ("边", "边呢", "边啊")]
        project.import_documents([Document(t, t, mentions=marked) for t in texts], gold=True)
        project.import_documents([Document("new", "青岛在黄海边吗？")])
        project.import_documents([Document("theirs", "青岛在黄海。", mentions=marked)], annotator="rival")
        project.retrain()

        def state():
            types = {tuple(m.type for m in document.mentions) for document in project.documents()}
            words = " ".join(rule.text for rule in project.rules())
            return types, {name for name in ("GPE", "LOC", "PLACE") if name in words}

        assert state() == ({("GPE", "LOC")}, {"GPE", "LOC"})
        draft = SchemeDraft(project)
        draft.merge("type", "LOC", "GPE")
        rename(draft, "GPE", "PLACE")
        project.apply(draft.edit())
        assert state() == ({("PLACE", "PLACE")}, {"PLACE"})
        project.annotate()
        assert state() == ({("PLACE", "PLACE")}, {"PLACE"})
        assert project.scheme.type_map["LOCATION"] == "PLACE"
        project.undo()
        project.annotate()
        assert state() == ({("GPE", "LOC")}, {"GPE", "LOC"})


def test_a_label_renamed_and_renamed_back_is_no_change(project):
    draft = SchemeDraft(project)
    rename(draft, "PER", "X")
    rename(draft, "X", "PER")
    assert not project.apply(draft.edit())


def test_swapping_two_names_is_refused_rather_than_mislabelling_the_data(project):
    draft = SchemeDraft(project)
    for old, new in (("PER", "X"), ("ORG", "PER"), ("X", "ORG")):
        rename(draft, old, new)
    with pytest.raises(EditError, match="Apply one change"):
        draft.edit()


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"name": "ORG"}, "merge"),
        ({"name": " "}, "needs a name"),
        ({"key": "o"}, "key O"),
        ({"key": "U"}, "U"),
    ],
)
def test_a_clashing_name_or_key_leaves_the_draft_as_it_was(project, change, cause):
    draft = SchemeDraft(project)
    with pytest.raises(EditError, match=cause):
        draft.update("type", "PER", replace(draft.scheme.types[0], **change))
    assert draft.scheme == project.scheme


def test_another_scheme_tells_which_labels_in_use_it_drops_or_has_no_place_for(project):
    mentions = [Mention(0, 1, "GPE", "NAM"), Mention(1, 2, "WEA", "NAM"), Mention(2, 3, "PER", "PRO")]
    project.import_documents([Document("doc", "甲乙丙", mentions=mentions)], gold=True)
    draft = SchemeDraft(project)
    draft.scheme = load_scheme("names")
    assert (draft.orphans("type"), draft.deleted("level")) == (["WEA"], ["PRO"])
    draft.merge("type", "WEA", "ORG")
    project.apply(draft.edit())
    assert [m.type for m in project.document("doc").mentions] == ["LOC", "ORG"]
