from pathlib import Path

import pytest

from edt_engine.formats import Report


@pytest.fixture(scope="session")
def awkward():
    return Path(__file__).parent.parent / "data" / "awkward"


@pytest.fixture
def save(tmp_path):
    """Save text or bytes under a name, exactly as given, and return the path."""

    def save(name, content, encoding="utf-8"):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode(encoding))
        return path

    return save


@pytest.fixture
def report():
    return Report()


@pytest.fixture(scope="session")
def chains():
    """A document's chains, as the words of their mentions."""
    return lambda document: [[document.text_of(m) for m in entity.mentions] for entity in document.entities]


@pytest.fixture(scope="session")
def labelled():
    """A document's mentions, as words, type and level."""
    return lambda document: [(document.text_of(m), m.type, m.level) for m in document.mentions]
