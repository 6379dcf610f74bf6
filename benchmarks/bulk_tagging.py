"""How `edt tag` scales with cores and with the size of its input.

    python benchmarks/bulk_tagging.py [DOCUMENTS]

Runs the real command on copies of the sample reports. Needs two idle cores and a POSIX system.
"""

import filecmp
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from edt_engine.shipped import resource

SAMPLES = [path.read_text(encoding="utf-8") for path in sorted(resource("samples").glob("*.txt"))]


def write_corpus(path: Path, count: int) -> int:
    """Gives its characters."""
    texts = [f"第{number}篇。{SAMPLES[number % len(SAMPLES)]}" for number in range(count)]
    lines = (json.dumps({"id": f"d{number}", "text": text}) + "\n" for number, text in enumerate(texts))
    path.write_text("".join(lines), encoding="utf-8")
    return sum(map(len, texts))


def tag(source: Path, target: Path, jobs: int) -> tuple[float, float]:
    """Seconds, and the peak megabytes of the main process."""
    began = time.perf_counter()
    command = [sys.executable, "-m", "edt_gui", "tag", source, "-o", target, "--jobs", str(jobs)]
    _, status, usage = os.wait4(subprocess.Popen(command).pid, 0)
    assert status == 0
    return time.perf_counter() - began, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)


def main(count: int) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        small, large, one, two = (Path(scratch, f"{name}.jsonl") for name in ("small", "large", "one", "two"))
        write_corpus(small, count // 10)
        characters = write_corpus(large, count)
        _, small_memory = tag(small, one, 1)
        one_job, large_memory = tag(large, one, 1)
        two_jobs, _ = tag(large, two, 2)
        assert filecmp.cmp(one, two, shallow=False), "the outputs differ"
        growth = one.stat().st_size / characters
    print(f"{count:,} documents, {characters:,} characters; {growth:.0f} bytes of output for each character")
    print(f"one job:  {one_job:.1f} s, {characters / one_job:,.0f} characters a second")
    print(f"two jobs: {two_jobs:.1f} s, {one_job / two_jobs:.2f} times as fast, the same bytes")
    print(
        f"memory:   {large_memory:.0f} MB, {large_memory / small_memory:.2f} times that for a tenth of them"
    )


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 8000)
