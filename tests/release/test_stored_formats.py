"""Projects and models of every released format open whole. Their files are never made anew."""

import json
import shutil
from pathlib import Path

import pytest

import edt_engine as edt
from edt_engine.document.records import to_record
from edt_engine.project import edits, safety

FORMATS = sorted(Path(__file__).parent.glob("format-*"))
MODELS = sorted(Path(__file__).parent.glob("format-*/*.edtm"))


def expected(folder):
    return json.loads((folder / "expected.json").read_text(encoding="utf-8"))


def shown(project):
    return {
        owner: [to_record(document) for document in project.documents(owner)] for owner in project.owners()
    }


def annotations(document):
    words = [list(token) for token in document.tokens]
    return [
        words,
        [[[m.start, m.end, m.type, m.level] for m in entity.mentions] for entity in document.entities],
    ]


@pytest.fixture(params=FORMATS, ids=lambda folder: folder.name)
def old(request, tmp_path):
    with edt.Project.open(shutil.copy(request.param / "project.edt", tmp_path)) as project:
        yield project, expected(request.param)


def test_the_newest_formats_have_their_files():
    from edt_engine.store.upgrade import NEWEST_FORMAT

    assert f"format-{NEWEST_FORMAT}" in [folder.name for folder in FORMATS]
    assert {path.stem for path in MODELS} >= set(edt.pipeline.recipe_names()) - {"encoder"}


def test_an_old_project_shows_what_it_showed(old):
    project, then = old
    assert shown(project) == then["shown"]
    assert [rule.text for rule in project.rules() if not rule.inherited] == then["rules"]
    assert safety.find_faults(project) == []


def test_its_whole_history_can_be_undone_and_redone(old):
    project, then = old
    with project.reopen("周") as colleague:
        assert colleague.undo().title == "Finish document"
    titles = []
    while (entry := project.next_undo()) and entry.title != "Import":
        titles.append(project.undo().title)
    assert titles == then["undone"]
    assert not project.sheet("港口").decisions
    while project.next_redo():
        project.redo()
    assert (
        project.document("港口").review
        == edt.document.records.from_record(then["shown"]["annotator"][0]).review
    )


def test_it_can_be_worked_on(old):
    project, _ = old
    project.apply(edits.AddMention("港口", 0, 2, "LOC"))
    assert project.retrain().taught_by >= 1


@pytest.mark.parametrize("path", MODELS, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_an_old_model_annotates_as_it_did(path):
    then = expected(path.parent)
    assert annotations(edt.load_model(path).annotate(then["text"])) == then["models"][path.stem]
