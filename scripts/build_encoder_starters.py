"""Trains the starters of the recipe `encoder`, from the same open corpora as the ordinary starters.

python scripts/build_encoder_starters.py zh       into resources/models/encoder
"""

import argparse
import sys
from dataclasses import replace
from pathlib import Path

from build_starters import CORPORA, as_arabic_starter_marks, corpus, scheme_of

from edt_engine.cli.encoder import fetch
from edt_engine.document import as_gold
from edt_engine.errors import EdtError
from edt_engine.pipeline import Model, train

# The recipe's other stages are for a project's own corrections.
STAGES = ("encoder-spans", "arabic-pronouns", "encoder-antecedents")


def build(language: str) -> Model:
    corpora = [corpus(name) for name in CORPORA[language]]
    if language == "ar":
        corpora = [list(map(as_arabic_starter_marks, documents)) for documents in corpora]
    fetch()
    gold = [document for documents in corpora for document in as_gold(documents)]
    cascade = train(gold, "encoder", scheme=scheme_of(language), language=language).cascade
    return Model(replace(cascade, parts=tuple(part for part in cascade.parts if part.line.stage in STAGES)))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("languages", nargs="+", choices=CORPORA)
    for language in parser.parse_args().languages:
        path = Path(__file__).parents[1] / "resources" / "models" / "encoder" / f"{language}.edtm"
        build(language).save(path)
        print(f"{path}: {path.stat().st_size / 1e6:.1f} MB")


if __name__ == "__main__":
    try:
        main()
    except (EdtError, OSError) as error:
        sys.exit(str(error))
