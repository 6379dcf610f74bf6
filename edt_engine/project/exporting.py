"""Writes a project's documents in an exchange format, and tells beforehand what would be lost."""

import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from edt_engine import formats
from edt_engine.document import Document
from edt_engine.progress import Progress, silent
from edt_engine.project.errors import EditError
from edt_engine.project.project import Project


@dataclass(frozen=True)
class Export:
    format: str = "jsonl"
    owner: str | None = None  # an annotator or a system; by default whoever has the project open
    finished_only: bool = False
    document: str | None = None  # this one only

    def names(self, project: Project) -> list[str]:
        names = project.names(self.owner, finished_only=self.finished_only)
        return [name for name in names if self.document in (None, name)]

    def write(self, project: Project, path: Path, progress: Progress = silent) -> formats.Losses:
        if path.resolve() == Path(project.location).resolve():
            raise EditError("That is the project's own file. Choose another name.")
        names = self.names(project)
        if not names:
            raise EditError("There are no such documents to export.")
        return formats.write(self._documents(project, names, progress), path, self.format)

    def losses(self, project: Project, progress: Progress = silent) -> formats.Losses:
        """Counted by really writing, so that they are the very ones of the export."""
        with tempfile.TemporaryDirectory() as folder:
            return self.write(project, Path(folder), progress)

    def _documents(self, project: Project, names: list[str], progress: Progress) -> Iterator[Document]:
        for number, name in enumerate(names):
            progress(number / len(names), "Exporting")
            yield project.document(name, self.owner)


def proposed_file(project: Project, suffix: str) -> Path:
    """Named after the project: beside its file, or at home if it is on a server."""
    location = Path(project.location)
    return (location if location.is_file() else Path.home() / location.name).with_suffix(suffix)
