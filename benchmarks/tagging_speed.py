"""How fast the Chinese starter cuts words, finds mentions and links them.

    EDT_DATA=FOLDER python benchmarks/tagging_speed.py [--model MODEL]

The peer is jieba.posseg, which only cuts and tags words. Times are CPU seconds. In that comparison each
program reads each document once, so no cache has met the text before.
"""

import argparse
import gc
import logging
import os
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path

import edt_engine as edt

CORPORA = ("zh-edt", "zh-pku-words.dev", "zh-wiki-names.dev")
SENTENCE = "挪威总裁说她来北京访问。"
COMMAND = "import sys; from edt_gui.launcher import main; sys.exit(main())"


def seconds(work: Callable[[str], object], text: str) -> float:
    start = time.process_time()
    work(text)
    return time.process_time() - start


def against_jieba(model: edt.Model, texts: list[str]) -> None:
    import jieba.posseg

    jieba.setLogLevel(logging.ERROR)
    programs = {"edt": model.annotate, "jieba.posseg": jieba.posseg.lcut}
    for work in programs.values():
        work(SENTENCE)
    # Turn about, so that a busy machine slows both alike.
    times = [[seconds(work, text) for work in programs.values()] for text in texts]
    size = sum(map(len, texts))
    ours, theirs = (size / sum(column) for column in zip(*times, strict=True))
    print(f"{size:,} characters in {len(texts)} documents")
    print(
        f"edt {ours:,.0f} a second, jieba.posseg {theirs:,.0f}: ratio {ours / theirs:.2f} (target 1 or more)"
    )


def growth(model: edt.Model, texts: list[str]) -> None:
    text = "\n".join(texts)[:100_000]
    size = len(text) // 10
    tenths = [text[start : start + size] for start in range(0, 10 * size, size)]
    # The best of three, so that both are timed with warm caches.
    short = min(sum(seconds(model.annotate, tenth) for tenth in tenths) for _ in range(3)) / 10
    long = min(seconds(model.annotate, text) for _ in range(3))
    print(
        f"{size:,} characters {short:.2f} s, ten times as many {long:.2f} s: {long / short:.1f} (target 12)"
    )


def one_sentence(path: str | None) -> None:
    """Runs first: a child's peak memory starts from its parent's."""
    command = [sys.executable, "-c", COMMAND, "tag", "-", *(["--model", path] if path else [])]
    before, start = os.times(), time.perf_counter()
    subprocess.run(command, input=SENTENCE.encode(), capture_output=True, check=True)
    elapsed, after = time.perf_counter() - start, os.times()
    print(f"edt tag on one sentence: {elapsed:.2f} s (target 1.5)", end="")
    if sys.platform != "win32":
        import resource

        busy = after.children_user + after.children_system - before.children_user - before.children_system
        peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / (
            1e6 if sys.platform == "darwin" else 1e3
        )
        print(f", {busy:.2f} s of CPU, {peak:.0f} MB (target 400)", end="")
    print()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--model")
    path = parser.parse_args().model
    one_sentence(path)
    folder = Path(os.environ["EDT_DATA"], "corpora")
    texts = [document.text for name in CORPORA for document in edt.read(folder / f"{name}.jsonl")]
    model = edt.load_model(path, language="zh")
    against_jieba(model, texts)
    # Or the garbage collector would walk the peer's dictionaries, which no user has loaded.
    gc.freeze()
    growth(model, texts)


if __name__ == "__main__":
    main()
