from pathlib import Path

import pytest

from edt_engine import formats, train
from edt_engine.document import Document, Mention
from edt_engine.project import EditError, edits
from edt_engine.project.exporting import Export
from edt_engine.project.history import retrace
from edt_engine.project.import_preview import ReadOptions, import_with_progress, preview_import
from edt_engine.project.importing import ImportDocuments
from edt_engine.project.model_choice import base_from_file


def test_a_preview_tells_what_the_scheme_makes_of_foreign_labels(project, tmp_path):
    mentions = [Mention(0, 1, "person"), Mention(1, 2, "WEA"), Mention(2, 3, "WEA"), Mention(3, 4, "ORG")]
    formats.write(
        [Document("a", "甲乙丙丁", mentions=mentions), Document("blank", " ")], tmp_path / "a.jsonl"
    )
    preview = preview_import([tmp_path / "a.jsonl"], ReadOptions())
    assert preview.foreign_labels(project.scheme, "type") == {"WEA": "WEA", "person": "PER"}
    assert [document.id for document in preview.documents] == ["a"]
    assert not preview.is_plain


def test_an_import_that_is_cancelled_at_its_last_document_leaves_nothing(project):
    documents = [Document(f"d{n}", f"第{n}篇。") for n in range(3)]

    def cancel(share, step):
        if project.store.documents.all_sets()[1:]:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        import_with_progress(project, ImportDocuments(documents), cancel)
    assert project.listing() == []


@pytest.mark.parametrize("format", [name for name, format in formats.FORMATS.items() if format.can_write])
def test_the_losses_told_beforehand_are_those_of_the_export(desk, tmp_path, format):
    for name in "ab":
        desk.open(f"张三说他来{name}。", [("张三", "PER", "e"), ("他", "PER", "e")], name=name)
    export = Export(format)
    assert export.losses(desk.project).counts == export.write(desk.project, tmp_path / "out").counts


def test_of_a_system_the_documents_that_were_finished_are_exported(desk):
    for name in "ab":
        desk.open(f"张三{name}", [("张三", "PER", "e")], name=name)
    desk.do(edits.FinishDocument)
    assert Export(owner="system", finished_only=True).names(desk.project) == ["b"]
    with pytest.raises(EditError, match="own file"):
        Export().write(desk.project, Path(desk.project.location))


def test_a_base_of_another_language_is_refused(tmp_path):
    train([Document("a", "Ann ran.", "en", mentions=[Mention(0, 3, "PER")])], "tbl-tag").save(
        tmp_path / "en.edtm"
    )
    with pytest.raises(EditError, match="“en”"):
        base_from_file(tmp_path / "en.edtm", "zh")


def test_the_history_is_retraced_to_a_step_in_both_directions(desk):
    desk.open("甲乙丙")
    for start in range(3):
        desk.do(edits.AddMention, start, start + 1, "PER")
    assert retrace(desk.project, desk.project.history()[1]) == 2
    assert list(desk.labels()) == ["甲"]
    assert retrace(desk.project, desk.project.history()[1]) == 1
    assert list(desk.labels()) == ["甲", "乙"]


def test_a_label_that_the_scheme_maps_can_be_added_to_it_instead(project):
    document = Document("a", "甲", mentions=[Mention(0, 1, "Person")])
    project.import_documents([document], types={"Person": "Person"})
    assert [m.type for m in project.document("a").mentions] == ["Person"]


def test_one_name_is_not_taken_for_a_list_of_its_characters(project):
    project.import_documents([Document(name, "他在青岛。", "zh") for name in ("a", "b", "ab")])
    assert project.annotate("ab").documents == 1
