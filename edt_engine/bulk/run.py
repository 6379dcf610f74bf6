"""Streams documents through the workers and out, in order."""

import json
import sys
import zlib
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from dataclasses import dataclass, field, replace
from itertools import chain
from os import PathLike
from pathlib import Path

from edt_engine.atomic import check_replaceable, replacing
from edt_engine.bulk.journal import Journal
from edt_engine.bulk.tagger import Tagged, Tagger
from edt_engine.bulk.workers import Result, Workers, start_workers
from edt_engine.document import Document
from edt_engine.document.records import from_record, to_record
from edt_engine.errors import EdtError, unwritable
from edt_engine.formats import write
from edt_engine.formats.table import format_to_write
from edt_engine.pipeline import Model
from edt_engine.pipeline.model import Keep


@dataclass
class TagReport:
    tagged: int = 0
    resumed: int = 0  # of those, the ones that an interrupted run had done
    skipped: int = 0
    losses: list[str] = field(default_factory=list)  # what the format could not hold


def tag(
    documents: Iterable[Document],
    output: str | PathLike[str] | None = None,
    *,
    model: Model | None = None,
    keep: Keep = None,
    format: str | None = None,
    jobs: int = 1,
    cluster: str | None = None,
    on_skip: Callable[[str], object] = lambda fault: None,
    on_progress: Callable[[TagReport], object] = lambda report: None,
) -> TagReport:
    """Annotate and write, in constant memory. The bytes are the same however many workers there are.

    A document that cannot be tagged is told to `on_skip`. If a run to a file or folder is interrupted,
    the same call goes on from where it stopped.
    """
    format = format_to_write(format, output).name
    run = _Run(Tagger(model, keep), on_skip, on_progress)
    bare = (_bare(document, keep) for document in documents)
    path = None if output is None or str(output) == "-" else Path(output).absolute()
    if path is None or (path.exists() and not (path.is_file() or path.is_dir())):
        with start_workers(run.tagger, jobs, cluster) as workers:
            run.write(run.lines(bare, workers, None), output, format)
        return run.report

    check_replaceable(path)
    try:
        with closing(Journal(path, run.tagger.fingerprint)) as journal:
            try:
                with start_workers(run.tagger, jobs, cluster) as workers:
                    deque(run.lines(bare, workers, journal), maxlen=0)
                run.write(journal.lines(), output, format)
            except BaseException:
                if run.report.tagged == 0 and not journal.has_past:
                    journal.remove()
                raise
            journal.remove()
    except OSError as error:
        raise unwritable(error, output or path) from error
    return run.report


@dataclass
class _Run:
    tagger: Tagger
    on_skip: Callable[[str], object]
    on_progress: Callable[[TagReport], object]
    report: TagReport = field(default_factory=TagReport)

    def lines(
        self, documents: Iterator[Document], workers: Workers, journal: Journal | None
    ) -> Iterator[bytes]:
        fault = ""
        for tagged in self._results(documents, workers, journal):
            if tagged.fault:
                fault = fault or tagged.fault
                self.report.skipped += 1
                self.on_skip(tagged.fault)
            else:
                self.report.tagged += 1
                yield tagged.line
            self.on_progress(self.report)
        if fault and not self.report.tagged:
            raise EdtError(f"No document could be tagged. {fault}")

    def write(self, lines: Iterator[bytes], output: str | PathLike[str] | None, format: str) -> None:
        to_folder = output is not None and (Path(output).is_dir() or str(output).endswith(("/", "\\")))
        if format != "jsonl" or to_folder:
            self.report.losses = write(
                (from_record(json.loads(line)) for line in lines), output, format
            ).lines()
        elif output is None or str(output) == "-":
            sys.stdout.flush()
            sys.stdout.buffer.writelines(lines)
            sys.stdout.flush()
        else:
            with replacing(output) as file:
                file.writelines(lines)

    def _results(
        self, documents: Iterator[Document], workers: Workers, journal: Journal | None
    ) -> Iterator[Tagged]:
        for document in documents if journal else ():
            assert journal is not None
            if (tagged := journal.replay(_checksum(document))) is None:
                documents = chain([document], documents)
                break
            self.report.resumed += not tagged.fault
            yield tagged
        for batch, results in _in_order(_batches(documents, workers.batch_size), workers):
            if journal:
                for document, tagged in zip(batch, results, strict=True):
                    journal.append(_checksum(document), tagged)
                journal.flush()
            yield from results


def _in_order(
    batches: Iterator[list[Document]], workers: Workers
) -> Iterator[tuple[list[Document], list[Tagged]]]:
    waiting: deque[tuple[list[Document], Result]] = deque()
    for batch in batches:
        waiting.append((batch, workers.submit(batch)))
        while len(waiting) >= workers.capacity():
            first, result = waiting.popleft()
            yield first, result()
    for batch, result in waiting:
        yield batch, result()


def _batches(documents: Iterator[Document], size: int) -> Iterator[list[Document]]:
    batch: list[Document] = []
    filled = 0
    for document in documents:
        batch.append(document)
        filled += len(document.text) + 100  # a tiny document has a cost too
        if filled >= size:
            yield batch
            batch, filled = [], 0
    if batch:
        yield batch


def _bare(document: Document, keep: Keep) -> Document:
    """Without what the model would ignore, which would only be sent to a worker for nothing."""
    return document if keep else replace(document, tokens=None, mentions=None, entity_info={}, review=None)


def _checksum(document: Document) -> int:
    return zlib.crc32(json.dumps(to_record(document)).encode())
