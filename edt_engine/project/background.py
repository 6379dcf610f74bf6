"""Runs the engine in another process, so that the window never waits for it and can stop it at any moment.

The process opens the project itself and writes in transactions, so ending it loses nothing.
"""

import multiprocessing
import traceback
from collections.abc import Sequence
from multiprocessing.connection import Connection
from typing import Literal

from edt_engine.errors import EdtError
from edt_engine.project.learning import Annotated
from edt_engine.project.project import Project

Task = Literal["retrain", "annotate"]


class JobError(EdtError):
    """The job ended without a result. `details` holds a traceback if the fault was the program's."""

    def __init__(self, message: str, details: str = "") -> None:
        super().__init__(message)
        self.details = details


class Job:
    """Call `poll` now and then. After it gives a result, and also after `cancel`, refresh the project.

    "annotate" does the documents whose suggestions are out of date. Both tasks do those in `first` first.
    """

    def __init__(self, project: Project, task: Task, first: Sequence[str] = ()) -> None:
        self.task = task
        self.share = 0.0
        self.step = "Starting"
        # Forking would copy the window's threads and its open database.
        context = multiprocessing.get_context("spawn")
        self._pipe, far_end = context.Pipe(duplex=False)
        arguments = (project.address, project.annotator, task, list(first), far_end)
        self._process = context.Process(target=_work, args=arguments, daemon=True)
        self._process.start()
        far_end.close()

    def poll(self, timeout: float = 0.0) -> Annotated | None:
        """The result, or None while `share` and `step` tell how far it is. Raises JobError if it failed."""
        try:
            while self._pipe.poll(timeout):
                kind, *values = self._pipe.recv()
                if kind == "progress":
                    self.share, self.step = values
                    continue
                self._end(grace=2.0)
                if kind == "failed":
                    raise JobError(*values)
                result: Annotated = values[0]
                return result
        except (EOFError, OSError):
            self._end()
            raise JobError("The engine was stopped before it finished. Your annotations are safe.") from None
        return None

    def cancel(self) -> None:
        self._end()

    def _end(self, grace: float = 0.0) -> None:
        self._process.join(grace)
        self._process.kill()
        self._process.join()
        self._pipe.close()


def _work(location: str, annotator: str, task: Task, first: list[str], pipe: Connection) -> None:
    def progress(share: float, step: str) -> None:
        pipe.send(("progress", share, step))

    try:
        with Project.open(location, annotator=annotator) as project:
            if task == "retrain":
                result = project.retrain(progress, first=first)
            else:
                result = project.annotate(progress=progress, outdated_only=True, first=first)
        pipe.send(("done", result))
    except BrokenPipeError:
        pass  # whoever waited has gone
    except EdtError as error:
        pipe.send(("failed", str(error)))
    except Exception as error:
        pipe.send(
            ("failed", f"The engine failed: {error!r}. Your annotations are safe.", traceback.format_exc())
        )
