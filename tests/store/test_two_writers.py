from dataclasses import replace

import pytest

from benchmarks import writers
from edt_engine import Document, Project
from edt_engine.project import EditError, StaleError, edits

pytestmark = pytest.mark.both_databases


@pytest.fixture
def one(location):
    with Project.create(location) as project:
        project.import_documents([Document(name, "她在青岛工作。", "zh") for name in "ab"])
        yield project


@pytest.fixture
def two(one):
    with one.reopen() as project:
        yield project


@pytest.fixture
def colleague(one):
    with one.reopen("周") as project:
        yield project


def spans(sheet):
    return [mention.span for mention in sheet.mentions()]


def test_each_sees_the_others_changes(one, two):
    sheet, heard = one.sheet("a"), []
    one.subscribe(heard.append)
    assert not one.refresh()
    two.apply(edits.AddMention("a", 2, 4, "GPE"))
    assert one.refresh().touches(sheet)
    assert (spans(sheet), len(heard)) == ([(2, 4)], 1)


def test_an_edit_on_stale_data_is_refused_and_the_view_refreshed(one, two):
    sheet = one.sheet("a")
    two.apply(edits.AddMention("a", 2, 4, "GPE"))
    with pytest.raises(StaleError):
        one.apply(edits.AddMention("a", 0, 1, "PER"))
    assert spans(sheet) == [(2, 4)]
    one.apply(edits.AddMention("a", 0, 1, "PER"))
    assert spans(sheet) == [(0, 1), (2, 4)]


def test_work_elsewhere_and_new_suggestions_are_no_obstacle(one, two):
    sheet = one.sheet("a")
    two.apply(edits.AddMention("b", 2, 4, "GPE"))
    two.annotate()
    one.apply(edits.AddMention("a", 2, 3, "LOC"))
    assert spans(sheet) == [(0, 1), (2, 3)]


def test_an_edit_is_stale_after_the_text_or_the_scheme_changed(one, colleague):
    one.sheet("a")
    colleague.apply(edits.MendText("a", 0, 0, "昨天"))
    with pytest.raises(StaleError):
        one.apply(edits.AddMention("a", 2, 4, "GPE"))
    colleague.apply(edits.ChangeScheme(replace(one.scheme, types=one.scheme.types[:2]), {"GPE": "ORG"}))
    with pytest.raises(StaleError):
        one.apply(edits.AddMention("a", 4, 6, "GPE"))


def test_undo_takes_back_only_ones_own_work(one, colleague):
    one.apply(edits.AddMention("a", 2, 4, "GPE"))
    colleague.apply(edits.AddMention("a", 0, 1, "PER"))
    one.undo()
    assert (spans(one.sheet("a")), spans(colleague.sheet("a"))) == ([], [(0, 1)])


@pytest.mark.parametrize("edit", [None, edits.MendText("a", 0, 0, "昨天")])
def test_undo_never_pulls_a_text_from_under_a_colleague(one, colleague, edit):
    if edit:
        one.apply(edit)
    colleague.apply(edits.AddMention("a", 2, 4, "GPE"))
    with pytest.raises(EditError, match="built on it"):
        one.undo()
    assert spans(colleague.sheet("a")) == [(2, 4)]


def test_eight_processes_lose_no_edit(location):
    writers.run(str(location), 15)
