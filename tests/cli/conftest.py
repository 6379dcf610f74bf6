from typing import NamedTuple

import pytest

from edt_engine import cli


class Result(NamedTuple):
    code: int
    out: str
    err: str


@pytest.fixture
def windows():
    """What the command asked to open."""
    return []


@pytest.fixture
def edt(capsys, tmp_path, monkeypatch, windows):
    """Runs the real command in a scratch folder, and demands the exit code `expect`."""
    monkeypatch.chdir(tmp_path)

    def window(project, **options):
        windows.append((project, options))
        return 0

    def run(*arguments, expect=0):
        result = Result(cli.main([str(argument) for argument in arguments], window), *capsys.readouterr())
        assert result.code == expect, result.err
        return result

    return run
