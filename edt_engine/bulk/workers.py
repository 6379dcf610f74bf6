"""Where batches of documents are tagged: in this process, in others, or on a Dask cluster."""

import logging
import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
from contextlib import AbstractContextManager, contextmanager
from functools import partial
from typing import NamedTuple

from edt_engine.bulk.tagger import Tagged, Tagger
from edt_engine.document import Document
from edt_engine.errors import EdtError

Result = Callable[[], list[Tagged]]  # waits for a batch

_CONNECT_SECONDS = 20
_THREAD_LIMITS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS")
_tagger: Tagger  # of a worker process


class WorkerError(EdtError):
    """The workers failed, not the input. What they finished is worth keeping."""


class Workers(NamedTuple):
    submit: Callable[[Sequence[Document]], Result]
    capacity: Callable[[], int]  # how many batches may be under way, which bounds the memory
    batch_size: int  # in characters: large enough to outweigh the cost of sending


def start_workers(tagger: Tagger, jobs: int, cluster: str | None) -> AbstractContextManager[Workers]:
    if jobs < 0:
        raise EdtError(f"The number of jobs cannot be {jobs}. Give 1 or more, or 0 for one on each core.")
    if cluster:
        return _on_cluster(tagger, cluster)
    return _here(tagger) if jobs == 1 else _in_processes(tagger, jobs or os.cpu_count() or 1)


@contextmanager
def _here(tagger: Tagger) -> Iterator[Workers]:
    yield Workers(lambda documents: partial(tagger.tag_all, documents), lambda: 1, 1)


@contextmanager
def _in_processes(tagger: Tagger, jobs: int) -> Iterator[Workers]:
    # Each process has a core, so numpy in it should not take more. Workers inherit these when they start.
    unset = [name for name in _THREAD_LIMITS if name not in os.environ]
    os.environ.update(dict.fromkeys(unset, "1"))
    pool = ProcessPoolExecutor(jobs, multiprocessing.get_context("spawn"), _begin, (tagger,))
    try:
        yield Workers(lambda documents: pool.submit(_tag, documents).result, lambda: 4 * jobs, 10_000)
    except BrokenExecutor as error:
        raise WorkerError("A worker process was ended, perhaps for lack of memory.") from error
    finally:
        pool.shutdown(cancel_futures=True)
        for name in unset:
            del os.environ[name]


def _begin(tagger: Tagger) -> None:
    global _tagger
    _tagger = tagger
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is for the parent to handle
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    """A killed parent cannot tell its workers to stop, and they would wait for ever."""
    parent = multiprocessing.parent_process()
    assert parent is not None
    parent.join()
    os._exit(1)


def _tag(documents: Sequence[Document]) -> list[Tagged]:
    return _tagger.tag_all(documents)


@contextmanager
def _on_cluster(tagger: Tagger, address: str) -> Iterator[Workers]:
    try:
        import distributed
    except ImportError as error:
        raise EdtError('A cluster needs an extra. In the checkout, run: pip install ".[cluster]"') from error
    logging.getLogger("distributed").setLevel(logging.ERROR)
    try:
        client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise WorkerError(f"No Dask scheduler answers at {address}: {error}") from error
    with client:
        # A task, not scattered data: the scheduler can then make it again when a worker dies.
        shared = client.submit(Tagger, tagger.model, tagger.keep, pure=False)

        def submit(documents: Sequence[Document]) -> Result:
            result: Result = client.submit(Tagger.tag_all, shared, documents, pure=False).result
            return result

        try:
            yield Workers(submit, lambda: 4 * max(sum(client.nthreads().values()), 1), 50_000)
        except (
            distributed.KilledWorker,
            distributed.CancelledError,
            ModuleNotFoundError,
            ConnectionError,
        ) as error:
            raise WorkerError(
                f"The cluster failed: {error!r}. Has each worker this version installed?"
            ) from error
