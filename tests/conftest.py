import os
import secrets
from pathlib import Path

import pytest
from hypothesis import settings

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def data():
    """The folder of outside corpora and samples, which is not part of the repository."""
    folder = os.environ.get("EDT_DATA")
    if not folder or not Path(folder, "corpora").is_dir():
        pytest.skip("needs the outside corpora and samples: set EDT_DATA to their folder")
    return Path(folder)


def pytest_generate_tests(metafunc):
    if metafunc.definition.get_closest_marker("both_databases") and "location" in metafunc.fixturenames:
        metafunc.parametrize("location", ["sqlite", "postgres"], indirect=True)


@pytest.fixture
def location(request, tmp_path):
    """Where a project can be made."""
    if getattr(request, "param", "sqlite") == "sqlite":
        return tmp_path / "新闻 100%.edt"
    return request.getfixturevalue("empty_database")


@pytest.fixture
def empty_database():
    """The URL of a new PostgreSQL database."""
    server = os.environ.get("EDT_POSTGRES")
    if not server:
        pytest.skip("needs a PostgreSQL server: set EDT_POSTGRES to its URL, as .ci/run does")
    import psycopg

    name = f"edt_test_{secrets.token_hex(6)}"
    with psycopg.connect(server, autocommit=True) as connection:
        connection.execute(f"CREATE DATABASE {name}")
        yield f"{server.rpartition('/')[0]}/{name}"
        connection.execute(f"DROP DATABASE {name} WITH (FORCE)")
