"""CoNLL, APF, WebAnno and UIMA files, saved otherwise or damaged."""

import random
import re

import pytest

from edt_engine import Document, InputError, Mention, Token
from edt_engine.document.records import from_record, to_record
from edt_engine.formats import read, write

NEWS = Document(
    "a",
    "挪威总裁周岚在北京会见了客人。\n她说，双方谈得很好。",
    "zh",
    [Token(0, 2, "ns"), Token(2, 4, "n")],
    [
        Mention(0, 2, "GPE", "NAM", "e1"),
        Mention(2, 4, "PER", "NOM", "e2", extent=(0, 4)),
        Mention(4, 14, "PER", "NAM", "e3", fragments=((4, 6), (12, 14))),
        Mention(16, 17, "PER", "PRO", "e2"),
        Mention(18, 18, "PER", "PRO", "e2"),
    ],
)
WRITTEN = {
    "a.conll": "conll2012",
    "a.conllu": "conllu",
    "a.apf.xml": "apf",
    "a.tsv": "webanno",
    "a.xmi": "uima",
    "a.json": "uima",
}
SAMPLES = ["corefud/ZA.conllu", "gum/GUM_news_iodine.conllu", "gum/GUM_news_iodine.tsv"]
SAMPLES += ["gum/GUM_news_iodine.conll", "inception/StackedChain.tsv", "inception/StackedChain.xmi"]
JUNK = [
    "",
    "0",
    "-1",
    "7",
    "9" * 30,
    "²",
    "_",
    "-",
    "*",
    "(",
    ")",
    "|",
    "[",
    "\\",
    "\t",
    "\n",
    " ",
    "𠮷",
    "null",
]


@pytest.mark.parametrize("name", WRITTEN)
@pytest.mark.parametrize(
    ("encoding", "newline"),
    [("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("utf-16-be", "\n"), ("gb18030", "\n")],
)
def test_other_encodings_and_line_ends_give_the_same_document(name, encoding, newline, tmp_path):
    write(NEWS, tmp_path / name, WRITTEN[name])
    clean = read(tmp_path / name)
    text = (tmp_path / name).read_bytes().decode()
    (tmp_path / name).write_bytes(text.replace("\n", newline).encode(encoding))
    assert read(tmp_path / name) == clean


def mutated(text, chance):
    pieces = re.findall(r"\w+|\W" if chance.random() < 0.8 else r".*\n?", text)
    for _ in range(chance.randint(1, 3)):
        place = chance.randrange(len(pieces))
        pieces[place] = chance.choice([chance.choice(JUNK), chance.choice(pieces), pieces[place] * 2])
    return "".join(pieces[: chance.randrange(len(pieces))] if chance.random() < 0.05 else pieces)


def check_mutations(path, rounds):
    """Each gives our own error, or documents that a project would take."""
    text = path.read_bytes().decode()
    chance = random.Random(0)
    readable = 0
    for _ in range(rounds):
        path.write_bytes(mutated(text, chance).encode())
        try:
            documents = read(path)
        except InputError as error:
            assert error.path
            continue
        readable += 1
        for document in documents:
            assert from_record(to_record(document)).text == document.text
    assert readable


@pytest.mark.parametrize("name", [*WRITTEN, "a.sgm"])
def test_our_files_when_damaged(name, tmp_path):
    write(NEWS, tmp_path / name, WRITTEN.get(name, "apf"))
    check_mutations(tmp_path / name, 60)


@pytest.mark.parametrize("name", SAMPLES)
def test_the_samples_when_damaged(name, data, save):
    blocks = (data / "samples" / name).read_text(encoding="utf-8").split("\n\n")
    path = save(name, "\n\n".join(blocks[:4]))
    check_mutations(path, 30)
