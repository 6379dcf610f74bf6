"""How long does it take to list the entities across the documents of a large project?

    EDT_DATA=FOLDER python benchmarks/across.py [--documents 2000] [--keep PROJECT]

The project is that of benchmarks/search.py. Times are CPU seconds.
"""

import argparse
import gc
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from search import build

import edt_engine as edt
from edt_engine.project import across


@contextmanager
def timed(step: str) -> Iterator[None]:
    began = time.process_time()
    yield
    print(f"{step:50}{time.process_time() - began:6.2f} s", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--documents", type=int, default=2000)
    parser.add_argument("--keep", type=Path, help="a project to build once and use again")
    options = parser.parse_args()
    gc.set_threshold(50_000, 20, 100)  # as the application does
    with tempfile.TemporaryDirectory() as folder:
        path = options.keep or Path(folder, "across.edt")
        if not path.exists():
            build(path, options.documents)
        with edt.Project.open(path) as project:
            scanner = across.Scanner()
            with timed("the first scan"):
                groups = scanner.scan(project)
            print(
                f"{len(project.listing()):,} documents, {sum(len(g.chains) for g in groups):,} named chains"
            )
            group = groups[-1]
            with timed("confirming a chain"):
                project.apply(across.confirm([group]))
            with timed("the scan after that"):
                scanner.scan(project)
            project.undo()


if __name__ == "__main__":
    main()
