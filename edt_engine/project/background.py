"""Runs the engine in another process, so that the window never waits for it and can stop it at any moment.

The process opens the project itself and writes in transactions, so ending it loses nothing.
"""

import multiprocessing
import time
import traceback
from collections.abc import Sequence
from contextlib import suppress
from typing import Any, Literal, NamedTuple, Protocol

from edt_engine.errors import EdtError
from edt_engine.project.errors import StaleError
from edt_engine.project.learning import Annotated
from edt_engine.project.project import Project
from edt_engine.wording import Message

Task = Literal["retrain", "learn", "annotate"]

_REPORT_SECONDS = 0.05


class JobError(EdtError):
    """The job ended without a result. `details` holds a traceback if the fault was the program's."""

    def __init__(self, message: str, details: str = "") -> None:
        super().__init__(message)
        self.details = details


class _Pipe(Protocol):
    def send(self, message: Any, /) -> None: ...
    def recv(self) -> Any: ...
    def poll(self) -> bool: ...


class _Order(NamedTuple):
    job: int
    task: Task | None  # None asks the job under way to annotate the documents in passing
    documents: list[str]


class Worker:
    """The process. It outlives its jobs, so each finds the models loaded and the base's output cached."""

    def __init__(self, project: Project) -> None:
        # Forking would copy the window's threads and its open database.
        context = multiprocessing.get_context("spawn")
        self.pipe, far_end = context.Pipe()
        arguments = (project.address, project.annotator, far_end)
        self.process = context.Process(target=_serve, args=arguments, daemon=True)
        self.process.start()
        far_end.close()
        self.jobs = 0

    @property
    def alive(self) -> bool:
        return not self.pipe.closed and self.process.is_alive()

    def send(self, order: _Order) -> None:
        with suppress(OSError):  # the next poll tells that it has ended
            self.pipe.send(order)

    def end(self) -> None:
        self.process.kill()
        self.process.join()
        self.pipe.close()


class Job:
    """Call `poll` now and then. After it gives a result, and also after `cancel`, refresh the project.

    "retrain" is `Project.retrain` and "learn" is `Project.learn`, with the documents in `first`. "annotate"
    does those, and then the ones that lack suggestions. A job takes the place of its worker's last one.
    Without a `worker` it has a process of its own.
    """

    def __init__(
        self, project: Project, task: Task, first: Sequence[str] = (), worker: Worker | None = None
    ) -> None:
        self.task = task
        self.share = 0.0
        self.step = "Starting"
        self.stored = 0  # how often it has stored suggestions that someone waits for
        self.worker = worker or Worker(project)
        self._alone = worker is None
        self.worker.jobs += 1
        self._number = self.worker.jobs
        self.worker.send(_Order(self._number, task, list(first)))

    def hurry(self, documents: Sequence[str]) -> None:
        """Have documents annotated now, without waiting for the job's end."""
        self.worker.send(_Order(self._number, None, list(documents)))

    def poll(self, timeout: float = 0.0) -> Annotated | None:
        """The result, or None while `share` and `step` tell how far it is. Raises JobError if it failed."""
        try:
            while self.worker.pipe.poll(timeout):
                number, kind, *values = self.worker.pipe.recv()
                if kind == "failed":
                    self.cancel()
                    raise JobError(*values)
                if kind == "stored":
                    self.stored += 1
                elif number == self._number and kind == "progress":
                    self.share, self.step = values
                elif number == self._number:
                    if self._alone:
                        self.cancel()
                    result: Annotated = values[0]
                    return result
        except (EOFError, OSError):
            self.cancel()
            raise JobError("The engine was stopped before it finished. Your annotations are safe.") from None
        return None

    def cancel(self) -> None:
        self.worker.end()


class _Superseded(BaseException):
    """Raised in a job by its `progress`. It is no Exception, so that no handler there swallows it."""

    def __init__(self, order: _Order) -> None:
        self.order = order


class _Run:
    """One job, in the worker."""

    def __init__(self, project: Project, pipe: _Pipe, order: _Order) -> None:
        self._project = project
        self._pipe = pipe
        self._job, self._task, self._open = order
        self._reported = 0.0

    def finish(self) -> None:
        if self._task is None:
            self._annotate_open()
            return
        if self._task == "retrain":
            result = self._project.retrain(self._progress, first=self._open)
        elif self._task == "learn":
            result = self._learn()
        else:
            result = self._annotate_open()
            rest = self._project.annotate(self._project.learner.neglected_documents(), self._progress)
            result = Annotated(result.documents + rest.documents, result.changed | rest.changed)
        self._pipe.send((self._job, "done", result))
        self._project.learner.retrainer.warm_up(lambda *_: self._listen())

    def _learn(self) -> Annotated:
        while True:
            # Whoever changed the base, the labels or the model meanwhile wins.
            with suppress(StaleError):
                return self._project.learn(self._progress, self._annotate_open)

    def _annotate_open(self) -> Annotated:
        self._project.refresh()
        result = self._project.annotate([name for name in self._open if self._project.learner.is_due(name)])
        self._pipe.send((self._job, "stored"))
        return result

    def _progress(self, share: float, step: str) -> None:
        if time.monotonic() - self._reported < _REPORT_SECONDS:
            return
        self._reported = time.monotonic()
        self._pipe.send((self._job, "progress", share, step))
        self._listen()

    def _listen(self) -> None:
        while self._pipe.poll():
            order = self._pipe.recv()
            if order.task is not None:
                raise _Superseded(order)
            self._open = order.documents
            self._annotate_open()


def _serve(address: str, annotator: str, pipe: _Pipe) -> None:
    try:
        with Project.open(address, annotator=annotator) as project:
            order = pipe.recv()
            while True:
                try:
                    _Run(project, pipe, order).finish()
                    order = pipe.recv()
                except _Superseded as newer:
                    order = newer.order
    except (EOFError, ConnectionError):
        pass  # whoever waited has gone
    except EdtError as error:
        pipe.send((0, "failed", error.message))
    except Exception as error:
        message = Message("The engine failed: {error}. Your annotations are safe.", error=repr(error))
        pipe.send((0, "failed", message, traceback.format_exc()))
