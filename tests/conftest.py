import os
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
