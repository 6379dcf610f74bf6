"""How the time and memory of reading grow with the input. Run: python benchmarks/reading.py [FORMAT...]

Each format is read with no option, so detection is included. The input is made up, and grows tenfold in two
ways: more documents, and one longer document.
"""

import csv
import gc
import random
import sys
import tempfile
import time
import tracemalloc
import zipfile
from pathlib import Path
from statistics import median

import openpyxl

from edt_engine import Document, Mention, Token
from edt_engine.formats import FORMATS, read, write

MOST_GROWTH = 12  # at ten times the input
ROUNDS = 7
# Documents, and sentences in each.
SHAPES = {"more documents": ((10, 30), (100, 30)), "a longer document": ((1, 300), (1, 3000))}
WORDS = [
    ("周岚", "PER"),
    ("说", None),
    ("她", "PER"),
    ("明天", None),
    ("到", None),
    ("北京", "GPE"),
    ("。", None),
]


def made_up(number: int, sentences: int) -> Document:
    chance = random.Random(number)
    tokens, mentions = [], []
    offset = 0
    for sentence in range(sentences):
        for word, type in WORDS:
            tokens.append(Token(offset, offset + len(word), "n"))
            if type:
                # One entity runs through the whole text; the others come and go.
                entity = "hero" if chance.random() < 0.1 else str(sentence // 3)
                mentions.append(Mention(offset, offset + len(word), type, "NAM", f"{type}{entity}"))
            offset += len(word)
        offset += 1
    text = ("".join(word for word, _ in WORDS) + "\n") * sentences
    return Document(f"d{number}", text, "zh", tokens, mentions)


def save(documents: list[Document], format: str, folder: Path) -> None:
    folder.mkdir()
    if format == "docx":
        for document in documents:
            body = "".join(f"<p><r><t>{line}</t></r></p>" for line in document.text.splitlines())
            with zipfile.ZipFile(folder / f"{document.id}.docx", "w", zipfile.ZIP_DEFLATED) as archive:
                archive.writestr("word/document.xml", f"<document>{body}</document>")
    elif format == "xlsx":
        book = openpyxl.Workbook()
        for row in [["text"], *([document.text] for document in documents)]:
            book.worksheets[0].append(row)
        book.save(folder / "all.xlsx")
    elif format == "csv":
        with (folder / "all.csv").open("w", encoding="gb18030", newline="") as file:
            csv.writer(file).writerows([["text"], *([document.text] for document in documents)])
    else:
        write(documents, folder, format)


def seconds(folder: Path, times: int) -> float:
    gc.collect()
    start = time.process_time()
    kept = [read(folder) for _ in range(times)]
    return (time.process_time() - start) / len(kept)


def peak_bytes(folder: Path) -> int:
    gc.collect()
    tracemalloc.start()
    read(folder)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def measure(format: str, shape: str) -> bool:
    with tempfile.TemporaryDirectory() as scratch:
        small, large = Path(scratch, "small"), Path(scratch, "large")
        for folder, (count, sentences) in zip((small, large), SHAPES[shape], strict=True):
            save([made_up(number, sentences) for number in range(count)], format, folder)
        characters = sum(len(document.text) for document in read(large))
        # Ten small reads take as long as one large one, so a busy machine slows both alike.
        pairs = [(seconds(small, 10), seconds(large, 1)) for _ in range(ROUNDS)]
        growth = median(long / short for short, long in pairs)
        memory = peak_bytes(large) / peak_bytes(small)
    speed = characters / median(long for _, long in pairs)
    print(f"{format:12} {shape:18} time ×{growth:4.1f}  memory ×{memory:4.1f}  {speed:12,.0f} characters/s")
    return max(growth, memory) <= MOST_GROWTH


if __name__ == "__main__":
    formats = sys.argv[1:] or [format.name for format in FORMATS.values() if format.can_read]
    results = [measure(format, shape) for format in formats for shape in SHAPES]
    sys.exit(0 if all(results) else f"Some grew more than {MOST_GROWTH} times.")
