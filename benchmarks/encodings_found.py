"""How often is a very short file without a byte-order mark read right?

    EDT_DATA=FOLDER python benchmarks/encodings_found.py [--seed 1]

The texts are runs of whole words from the development corpora, of 2 to 5 characters. A misreading is silent
if nothing is said of the encoding. The decoder's weights were set on the texts of seed 0.
"""

import argparse
import json
import os
import random
from collections import Counter
from pathlib import Path

from edt_engine.errors import InputError
from edt_engine.formats.decoding import decode
from edt_engine.languages import get_language

TEXTS = 1000
UNICODE = ("utf-8", "utf-16-le", "utf-16-be")
CORPORA = {
    "zh-pku-words.dev": ("zh", "gb18030"),
    "zh-weibo.dev": ("zh", "gb18030"),
    "zh-edt-traditional-sentences": ("zh", "cp950"),
    "en-litbank.dev": ("en", "cp1252"),
    "ar-aqmar.dev": ("ar", "cp1256"),
}
OUTCOMES = ("right", "right, warned", "refused", "wrong, warned", "wrong, silent")


def short_texts(corpus: str, language: str, seed: int) -> list[str]:
    path = Path(os.environ["EDT_DATA"], "corpora", f"{corpus}.jsonl")
    text = "\n".join(json.loads(line)["text"] for line in path.read_bytes().splitlines())[:30_000]
    words = get_language(language).words(text)
    runs = {text[word.start : last.end] for n, word in enumerate(words) for last in words[n : n + 3]}
    short = sorted(run for run in runs if 2 <= len(run) <= 5 and "\n" not in run)
    return random.Random(seed).sample(short, min(TEXTS, len(short)))


def outcome(text: str, encoding: str) -> str:
    try:
        decoded = decode(text.encode(encoding))
    except InputError:
        return "refused"
    if decoded.text == text:
        return "right, warned" if decoded.doubt else "right"
    return "wrong, warned" if decoded.doubt else "wrong, silent"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=1)
    seed = parser.parse_args().seed
    print(f"{'':40}", *(f"{name:>14}" for name in OUTCOMES))
    for corpus, (language, legacy) in CORPORA.items():
        texts = short_texts(corpus, language, seed)
        for encoding in (*UNICODE, legacy):
            writable = (text for text in texts if text.encode(encoding, "ignore").decode(encoding) == text)
            counts = Counter(outcome(text, encoding) for text in writable)
            print(f"{corpus:30}{encoding:10}", *(f"{counts[name]:14}" for name in OUTCOMES))


if __name__ == "__main__":
    main()
