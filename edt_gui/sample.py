"""The sample project, made from the shipped reports on first use."""

from pathlib import Path

from edt_engine.errors import unwritable
from edt_engine.project import Project
from edt_engine.shipped import resource
from edt_gui.preferences import user_folder


def sample_project() -> Path:
    path = user_folder() / "sample.edt"
    if not path.exists():
        from edt_engine import formats

        try:
            path.parent.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise unwritable(error, path.parent) from error
        documents = formats.read(sorted(resource("samples").glob("*.txt")), language="zh")
        with Project.create(path) as project:
            project.import_documents(documents)
            project.store.log.clear()  # or a newcomer's first Ctrl+Z would empty the sample
    return path
