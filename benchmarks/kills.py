"""Kills a process at seeded random moments while it edits, imports, retrains and migrates a project.

    python benchmarks/kills.py [KILLS]

After each kill the project must be sound, and in the state after the last step that the process acknowledged,
or else after the next one: anything between the two is a half-made step.
"""

import multiprocessing
import random
import shutil
import sqlite3
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from multiprocessing.connection import Connection
from pathlib import Path

from edt_engine import Document, Mention, Project
from edt_engine.project import edits, safety
from edt_engine.store import upgrade

SENTENCE = "蓝湾一号昨天在青岛发布了新产品，他说这很重要。"
# Stands for a later format: it changes the schema and then many rows, so that it can be caught halfway.
NEXT_FORMAT = """
import sqlalchemy as sa
from alembic import op

revision, down_revision = "next", {newest!r}

def upgrade():
    op.add_column("mentions", sa.Column("moved", sa.Integer))
    for number in range(1, 1501):
        op.execute(f"UPDATE mentions SET moved = {{number}}")
"""


def editing(path: Path) -> Iterator[None]:
    with Project.open(path) as project:
        for number in range(40):
            start = number * len(SENTENCE)
            adding = [edits.AddMention(name, start, start + 4, "ORG") for name in ("a", "b")]
            for edit in (edits.Batch(adding), edits.AcceptSentence("a", start)):
                project.apply(edit)
                yield
            if number % 5 == 0:
                project.undo()
                yield


def importing(path: Path) -> Iterator[None]:
    mentions = [Mention(n * len(SENTENCE), n * len(SENTENCE) + 4, "ORG", "NAM", "e") for n in range(20)]
    with Project.open(path) as project:
        for batch in range(10):
            documents = [Document(f"{batch}-{n}", SENTENCE * 20, "zh", mentions=mentions) for n in range(4)]
            project.import_documents(documents, gold=batch % 2 == 0)
            yield


def retraining(path: Path) -> Iterator[None]:
    with Project.open(path) as project:
        for type in ("ORG", "FAC"):
            project.apply(edits.AddMention("a", 0, 4, type))
            yield
            project.retrain()
            yield


def migrating(path: Path) -> Iterator[None]:
    with next_format(path.parent):
        Project.open(path).close()
    yield


ACTIVITIES: list[Callable[[Path], Iterator[None]]] = [editing, importing, retraining, migrating]


@contextmanager
def next_format(folder: Path, script: str = NEXT_FORMAT) -> Iterator[None]:
    """Make the program believe, for a while, that there is one more format."""
    today = upgrade.MIGRATIONS, upgrade.NEWEST_FORMAT
    migrations = Path(shutil.copytree(upgrade.MIGRATIONS, folder / "migrations", dirs_exist_ok=True))
    (migrations / "versions" / "next.py").write_text(script.format(newest=today[1]), encoding="utf-8")
    upgrade.MIGRATIONS, upgrade.NEWEST_FORMAT = migrations, "next"
    try:
        yield
    finally:
        upgrade.MIGRATIONS, upgrade.NEWEST_FORMAT = today


def state_of(path: Path) -> list[object]:
    """All that people decided, with the schema and the log. Suggestions and models may be of either age."""
    queries = [
        "SELECT version_num FROM alembic_version",
        "SELECT name, removed, text FROM documents",
        "SELECT document_id, name, source, finished, removed, progress FROM annotation_sets",
        "SELECT title, undone FROM edits ORDER BY id",
        *(f"SELECT * FROM {table}" for table in ("mentions", "memberships", "rejections", "reviews")),
    ]
    with closing(sqlite3.connect(path)) as connection:
        return [connection.execute(query).fetchall() for query in queries]


def act(activity: Callable[[Path], Iterator[None]], path: Path, pipe: Connection, rehearsing: bool) -> None:
    pipe.send(None)
    for _ in activity(path):
        pipe.send(state_of(path) if rehearsing else None)


def run_until(
    activity: Callable[[Path], Iterator[None]], path: Path, seconds: float | None, rehearsing: bool = False
) -> tuple[list[object], float]:
    """What the process acknowledged before it was killed or done, and how long it ran."""
    method = "forkserver" if sys.platform != "win32" else "spawn"
    context = multiprocessing.get_context(method)
    context.set_forkserver_preload(["edt_engine.project", "alembic.command"])
    near, far = context.Pipe(duplex=False)
    process = context.Process(target=act, args=(activity, path, far, rehearsing))  # type: ignore[attr-defined]
    process.start()
    far.close()
    near.recv()
    began = time.perf_counter()
    if seconds is not None:
        process.join(seconds)
        process.kill()
    acknowledged = []
    try:
        while True:
            acknowledged.append(near.recv())
    except EOFError:
        process.join()
    return acknowledged, time.perf_counter() - began


def run(kills: int, folder: Path, seed: int = 1) -> Counter[str]:
    """Raises an AssertionError at the first loss. Counts the kills that struck before the work was done."""
    template = folder / "template.edt"
    with Project.create(template) as project:
        project.import_documents([Document(name, SENTENCE * 40, "zh") for name in ("a", "b")])
        project.annotate()
        project.apply(edits.FinishDocument("b"))

    def fresh_copy() -> Path:
        return Path(shutil.copy(template, Path(tempfile.mkdtemp(dir=folder), "p.edt")))

    rng = random.Random(seed)
    struck: Counter[str] = Counter()
    for activity in ACTIVITIES:
        states = [state_of(template), *run_until(activity, fresh_copy(), None, rehearsing=True)[0]]
        duration = run_until(activity, fresh_copy(), None)[1]
        while struck[activity.__name__] < kills // len(ACTIVITIES):
            path = fresh_copy()
            done = len(run_until(activity, path, rng.uniform(0, duration))[0])
            assert state_of(path) in states[done : done + 2], f"{activity.__name__}: step {done} is not whole"
            with next_format(path.parent), Project.open(path) as project:
                assert safety.find_faults(project) == []
            struck[activity.__name__] += done < len(states) - 1
            shutil.rmtree(path.parent)
    return struck


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        counts = run(int(sys.argv[1]) if len(sys.argv) > 1 else 200, Path(scratch))
    print(f"{counts.total()} kills, nothing lost or half made: {dict(counts)}")
