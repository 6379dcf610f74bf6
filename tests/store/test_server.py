import pytest

from edt_engine import Document, Project, cli
from edt_engine.project import PasswordError, StoreError, edits, safety


def test_a_project_is_copied_to_a_server_and_back_whole(tmp_path, empty_database):
    with Project.create(tmp_path / "a.edt") as project:
        project.import_documents([Document(name, "蓝湾一号在青岛。😀", "zh") for name in "ab"])
        project.apply(edits.AddMention("a", 0, 4, "ORG"))
        project.retrain()
        documents, rules = list(project.documents()), project.rules()
        project.copy_to(empty_database)
        with pytest.raises(StoreError, match="not empty"):
            project.copy_to(empty_database)
    with Project.open(empty_database) as served:
        assert list(served.documents()) == documents
        assert served.import_documents([Document("c", "新的。")]).added == ["c"]
        assert sum(map(len, served.store.survey.texts("青岛"))) == 2
        served.copy_to(tmp_path / "b.edt")
    with Project.open(tmp_path / "b.edt") as back:
        assert [back.undo().title, back.rules(), list(back.documents())] == ["Import", rules, documents]
        assert safety.find_faults(back) == []


def test_the_password_is_never_shown(empty_database, capsys):
    password = empty_database.partition("@")[0].rpartition(":")[2]
    wrong = safety.with_password(empty_database, "hunter2")
    for arguments in (["annotate", empty_database], ["new", empty_database], ["tag", wrong], ["new", wrong]):
        cli.main(arguments, None)
    said = "".join(capsys.readouterr())
    assert "holds no project" in said
    assert "Made postgresql://" in said
    assert password not in said
    assert "hunter2" not in said
    with pytest.raises(PasswordError):
        Project.open(wrong)


def test_a_lost_connection_is_reported_and_made_again(empty_database):
    import psycopg

    with Project.create(empty_database) as project:
        project.import_documents([Document("a", "她在青岛。", "zh")])
        sheet = project.sheet("a")
        with psycopg.connect(empty_database, autocommit=True) as other:
            other.execute(
                "SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity "
                "WHERE datname = current_database() AND pid <> pg_backend_pid()"
            )
        with pytest.raises(StoreError, match="server cannot be used"):
            project.apply(edits.AddMention("a", 2, 4, "GPE"))
        assert list(sheet.mentions()) == []
        assert project.apply(edits.AddMention("a", 2, 4, "GPE"))


@pytest.mark.parametrize(
    ("url", "shown"),
    [
        ("postgresql://ann:s3cret@lab:5432/news", "postgresql://ann@lab:5432/news"),
        ("postgresql://ann:s3@c/r:et@lab/news", "postgresql://ann@lab/news"),
        ("postgresql://lab/news?password=s3cret&sslmode=require", "postgresql://lab/news?sslmode=require"),
        ("postgresql://lab:5432/news?user=ann&password=s3cret", "postgresql://lab:5432/news?user=ann"),
    ],
)
def test_a_url_is_shown_without_its_password(url, shown):
    assert safety.without_password(url) == shown


def test_another_kind_of_url_is_refused_before_any_connection():
    with pytest.raises(StoreError, match="must look like postgresql://") as caught:
        Project.open("mysql://ann:s3cret@127.0.0.1/news")
    assert "s3cret" not in str(caught.value)
