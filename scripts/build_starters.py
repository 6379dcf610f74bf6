"""Trains the starter models from the open corpora in $EDT_DATA/corpora.

python scripts/build_starters.py                                  all three, into resources/models
python scripts/build_starters.py zh --without zh-edt -o scratch   for experiments on zh-edt
"""

import argparse
import os
import sys
from collections.abc import Collection
from dataclasses import replace
from pathlib import Path

from edt_engine.document import Document, Label, Scheme, as_gold, load_scheme
from edt_engine.errors import EdtError
from edt_engine.formats import read
from edt_engine.languages import get_language
from edt_engine.languages.ar_clitics import PARTICLES
from edt_engine.pipeline import Model, train

# Only corpora whose licences let a model be shared under CC BY-SA 4.0. The model cards credit them.
CORPORA = {
    "zh": ("zh-edt", "zh-edt-wiki-sentences", "zh-edt-traditional-sentences", "zh-written-news"),
    "en": ("en-litbank.train",),
    "ar": ("ar-aqmar.train",),
}


def corpus(name: str) -> list[Document]:
    folder = os.environ.get("EDT_DATA")
    if not folder:
        raise EdtError("Set EDT_DATA to the folder that holds `corpora`.")
    return read(Path(folder, "corpora", f"{name}.jsonl"))


def scheme_of(language: str) -> Scheme:
    if language != "ar":
        return load_scheme({"zh": "ace2003", "en": "litbank"}[language])
    names = load_scheme("names")
    return replace(
        names,
        name="Names and pronouns",
        levels=(*names.levels, Label("PRO", "pronoun")),
        level_map={"NAME": "NAM", "PROP": "NAM", "PRONOUN": "PRO", "PRON": "PRO"},
    )


def as_arabic_starter_marks(document: Document) -> Document:
    """AQMAR's names without the particles attached to them, and without MIS, which differs by article."""
    words = get_language("ar").words(document.text)
    particles = {word.start: word.end for word in words if word.pos in PARTICLES.values()}
    mentions = []
    for mention in document.mentions or ():
        start = mention.start
        while particles.get(start, mention.end) < mention.end and document.text[particles[start]].isalpha():
            start = particles[start]
        if mention.type != "MIS":
            mentions.append(replace(mention, start=start))
    return replace(document, mentions=mentions)


def build(language: str, without: Collection[str] = ()) -> Model:
    documents = []
    for name in CORPORA[language]:
        if name not in without:
            found = corpus(name)
            documents += as_gold(map(as_arabic_starter_marks, found) if language == "ar" else found)
    if not documents:
        raise EdtError(f"No corpus is left for {language}.")
    cascade = train(documents, "default", scheme=scheme_of(language), language=language).cascade
    # Rules and remembered strings are for a project's own corrections. Here they would only cost time.
    parts = tuple(
        part for part in cascade.parts if part.line.stage not in ("mention-rules", "match-rules", "memory")
    )
    return Model(replace(cascade, parts=parts))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("languages", nargs="*", metavar="LANGUAGE", help=", ".join(CORPORA))
    names = [name for names in CORPORA.values() for name in names]
    parser.add_argument("--without", action="append", default=[], choices=names, metavar="CORPUS")
    parser.add_argument("-o", "--output", type=Path, metavar="FOLDER")
    arguments = parser.parse_args()
    if unknown := set(arguments.languages) - CORPORA.keys():
        parser.error(f"there is no starter for {min(unknown)}")
    if arguments.without and not arguments.output:
        parser.error("--without needs -o, so that it does not replace a shipped starter")
    folder = arguments.output or Path(__file__).parents[1] / "resources" / "models"
    folder.mkdir(parents=True, exist_ok=True)
    for language in arguments.languages or CORPORA:
        path = folder / f"{language}.edtm"
        build(language, arguments.without).save(path)
        print(f"{path}: {path.stat().st_size / 1e6:.1f} MB")


if __name__ == "__main__":
    try:
        main()
    except (EdtError, OSError) as error:
        sys.exit(str(error))
