import os
import shutil
import sqlite3
import subprocess
import sys
import tempfile
from contextlib import closing
from datetime import datetime, timedelta
from pathlib import Path

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext

from benchmarks import kills
from edt_engine import Document, Project
from edt_engine.project import DamagedError, StoreError, edits, safety
from edt_engine.store import backups, database, places, tables

TEXT = "她在青岛工作。" * 300
posix_only = pytest.mark.skipif(sys.platform == "win32", reason="Windows does not allow this to happen")


@pytest.fixture
def project(location):
    with Project.create(location) as project:
        project.import_documents([Document(name, TEXT, "zh") for name in "abc"])
        project.apply(edits.AddMention("a", 2, 4, "GPE"))
        yield project


def decided(project):
    return [mention.span for mention in project.document("a").mentions if not mention.suggested]


@pytest.mark.both_databases
def test_the_migrations_build_the_schema_that_the_code_expects(project):
    with project.store._database.reading() as connection:
        assert compare_metadata(MigrationContext.configure(connection), tables.metadata) == []


def test_a_closed_project_is_one_file_that_can_be_copied(project, location, tmp_path):
    project.close()
    assert list(tmp_path.iterdir()) == [location]
    with Project.open(shutil.copy(location, tmp_path / "copy.edt")) as copy:
        assert decided(copy) == [(2, 4)]


def test_kills_at_random_moments_lose_nothing(tmp_path):
    assert kills.run(8, tmp_path).total() == 8


def test_on_a_full_disk_the_view_shows_only_what_was_stored(project):
    sheet = project.sheet("a")
    raw = project.store._database._connection.connection
    raw.execute("PRAGMA max_page_count = 1")
    with pytest.raises(StoreError, match="disk is full"):
        project.apply(edits.FinishDocument("a", edits.WORD_LAYERS))
    assert sheet.document() == project.document("a")
    assert not sheet.decisions.word_boundaries
    raw.execute("PRAGMA max_page_count = 100000")
    project.apply(edits.AddMention("a", 0, 1, "PER"))
    assert decided(project) == [(0, 1), (2, 4)]


@posix_only
def test_a_write_that_the_system_refuses_is_reported_and_loses_nothing(project, location, tmp_path):
    project.close()
    (tmp_path / "big.txt").write_text(TEXT * 100, encoding="utf-8")
    limited = (
        "import resource, sys; from edt_gui.launcher import main;"
        "resource.setrlimit(resource.RLIMIT_FSIZE, (400_000, 400_000)); sys.exit(main())"
    )
    command = [sys.executable, "-B", "-c", limited, "import", location, tmp_path / "big.txt"]
    done = subprocess.run(command, capture_output=True, encoding="utf-8")
    assert (done.returncode, "disk is full" in done.stderr, "Traceback" in done.stderr) == (1, True, False)
    with Project.open(location) as reopened:
        assert (len(reopened.listing()), safety.find_faults(reopened)) == (3, [])


def truncate(data):
    return data[: len(data) // 2]


def overwrite_pages(data):
    return data[:8192] + b"\xff" * 40960 + data[8192 + 40960 :]


def overwrite_header(data):
    return bytes(100) + data[100:]


@pytest.mark.parametrize("damage", [truncate, overwrite_pages, overwrite_header, lambda data: b""])
def test_a_damaged_file_is_named_left_alone_and_restored(project, location, damage):
    sound = safety.back_up(location)
    project.close()
    spoilt_backup = sound.with_name("2999-01-01-000000.edt")
    spoilt_backup.write_bytes(overwrite_pages(sound.read_bytes()))
    location.write_bytes(spoilt := damage(location.read_bytes()))
    with pytest.raises(DamagedError, match="damaged") as caught:
        Project.open(location)
    assert caught.value.backup == sound
    with Project.open(safety.restore(location)) as restored:
        assert decided(restored) == [(2, 4)]
    assert location.read_bytes() == spoilt


def test_the_check_finds_damage_that_sqlite_cannot_see(project, location):
    project.annotate()
    assert safety.find_faults(project) == []
    with closing(sqlite3.connect(location)) as connection, connection:
        connection.execute("UPDATE outputs SET data = x'00ff' WHERE set_id = 2")
    assert safety.find_faults(project) == ["b, annotator: cannot be read."]
    with pytest.raises(DamagedError):
        project.sheet("b")
    with pytest.raises(DamagedError):
        project.apply(edits.AddMention("a", 0, 1, "PER"))


def test_a_new_project_does_not_inherit_the_backups_of_a_deleted_one(project, location, tmp_path):
    name = safety.back_up(location).name
    project.close()
    location.unlink()
    Project.create(location).close()
    assert safety.list_backups(location) == []
    assert len(list(tmp_path.glob(f"*-until-*.backups/{name}"))) == 1


def test_a_migration_is_backed_up_first(project, location, tmp_path):
    project.close()
    with kills.next_format(tmp_path), Project.open(location) as migrated:
        assert decided(migrated) == [(2, 4)]
    [backup] = safety.list_backups(location)
    with Project.open(safety.restore(location, backup.path)) as old:
        assert (backup.label, decided(old)) == ("format-1", [(2, 4)])


@pytest.mark.both_databases
def test_a_migration_that_fails_midway_changes_nothing(project, location, tmp_path):
    project.close()
    failing = kills.NEXT_FORMAT + "        op.execute('DELETE FROM mentions'); raise ValueError('halfway')"
    with kills.next_format(tmp_path, failing), pytest.raises(StoreError, match=r"unchanged \(halfway\)"):
        Project.open(location)
    with Project.open(location) as reopened, reopened.store._database.reading() as connection:
        assert decided(reopened) == [(2, 4)]
        assert compare_metadata(MigrationContext.configure(connection), tables.metadata) == []


@pytest.mark.both_databases
def test_a_project_of_a_newer_version_is_refused_by_name(project, location, tmp_path):
    project.close()
    with kills.next_format(tmp_path):
        Project.open(location).close()
    with pytest.raises(StoreError, match="format next, from a newer EDT Workbench"):
        Project.open(location)


def test_a_locked_file_is_named_as_such(project, location, monkeypatch):
    monkeypatch.setattr(database, "LOCK_WAIT_SECONDS", 0.05)
    with project.reopen() as waiting, closing(sqlite3.connect(location, isolation_level=None)) as other:
        sheet = waiting.sheet("a")
        other.execute("BEGIN IMMEDIATE")
        with pytest.raises(StoreError, match="locked"):
            waiting.apply(edits.AddMention("a", 0, 1, "PER"))
        assert sheet.mention_on(0, 1) is None


@posix_only
def test_no_edit_is_acknowledged_into_a_vanished_folder(project, tmp_path):
    sheet = project.sheet("a")
    shutil.rmtree(tmp_path)
    with pytest.raises(StoreError, match="moved or deleted"):
        project.apply(edits.AddMention("a", 0, 1, "PER"))
    assert sheet.mention_on(0, 1) is None


@posix_only
def test_a_read_only_folder_is_named_as_such(project, location):
    project.close()
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(shutil.copy(location, folder))
        copy.chmod(0o444)
        copy.parent.chmod(0o555)
        user = os.geteuid()
        os.seteuid(user or 65534)  # nothing is read-only to root
        try:
            with pytest.raises(StoreError, match=r"read-only|writable"):
                Project.open(copy)
            with pytest.raises(StoreError, match="cannot be written"):
                Project.create(copy.with_name("new.edt"), scheme="names")
        finally:
            os.seteuid(user)


@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's locks")
def test_reading_the_open_file_does_not_let_another_process_take_its_log_away(project, location):
    location.read_bytes()
    subprocess.run([sys.executable, "-m", "edt_gui", "export", location], check=True, capture_output=True)
    project.apply(edits.AddMention("a", 0, 1, "PER"))
    done = subprocess.run(
        [sys.executable, "-m", "edt_gui", "export", location], check=True, capture_output=True
    )
    assert b'"PER"' in done.stdout


def test_backups_are_made_when_there_is_new_work_and_thinned_with_age(project, location):
    first = safety.back_up_if_due(location)
    assert safety.back_up_if_due(location) is None
    for hours in range(1, 24 * 200, 29):
        shutil.copy(first, first.with_name(f"{datetime.now() - timedelta(hours=hours):%Y-%m-%d-%H%M%S}.edt"))
    first.rename(migration := first.with_name("2001-01-01-000000-format-0.edt"))
    assert safety.back_up_if_due(location) is None, "nothing has changed"
    project.apply(edits.AddMention("a", 0, 1, "PER"))
    newest = safety.back_up_if_due(location)
    kept = safety.list_backups(location)
    assert (kept[0].path, kept[-1].path) == (newest, migration)
    assert len(kept) <= backups.KEPT_NEWEST + backups.KEPT_DAYS + backups.KEPT_MONTHS
    assert kept[-2].time < datetime.now() - timedelta(days=28)


@pytest.mark.parametrize(
    ("folder", "risk"),
    [
        ("OneDrive - 某大学", "synced"),
        ("我的坚果云", "synced"),
        ("Dropbox", "synced"),
        ("dropbox-corpus", None),
    ],
)
def test_synced_folders_are_warned_of(tmp_path, folder, risk):
    assert places.risk_of(tmp_path / folder / "news" / "a.edt") == risk


def test_network_mounts_are_told_from_local_ones():
    mounts = (
        "/dev/sda / ext4 rw 0 0\n//lab/x /mnt/our\\040lab cifs rw 0 0\ntmpfs /mnt/our\\040lab/t tmpfs rw 0 0"
    )
    paths = ["/home/a.edt", "/mnt/our lab/x/a.edt", "/mnt/our lab/t/a.edt"]
    assert [places.is_network_mount(Path(path), mounts) for path in paths] == [False, True, False]
