"""Work in a Task cannot use the window's Project, so it opens its own."""

from collections.abc import Callable
from typing import TypeVar

from edt_engine.progress import Progress
from edt_engine.project import Project

T = TypeVar("T")


def in_project(project: Project, work: Callable[[Project, Progress], T]) -> Callable[[Progress], T]:
    def run(progress: Progress) -> T:
        with project.reopen() as own:
            return work(own, progress)

    return run
