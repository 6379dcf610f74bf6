from edt_engine.project import Project
from edt_gui.sample import sample_project


def test_undo_in_a_fresh_sample_takes_nothing_away(tmp_path, monkeypatch):
    monkeypatch.setenv("EDT_HOME", str(tmp_path))
    with Project.open(sample_project()) as project:
        before = project.listing()
        assert not project.undo()
        assert project.listing() == before != []
