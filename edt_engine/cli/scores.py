"""Scores as a table for people."""

from typing import TYPE_CHECKING

from edt_engine.cli.console import put, put_json, table, warn

if TYPE_CHECKING:
    from edt_engine.scoring import PRF, Scores

_TRIPLES = {
    "tokens": "Words",
    "pos": "Words with POS",
    "mentions": "Mentions",
    "spans": "Mentions, any label",
    "muc": "MUC",
    "bcub": "B-cubed",
    "ceafm": "CEAF-m",
    "ceafe": "CEAF-e",
    "blanc": "BLANC",
    "lea": "LEA",
}
_NUMBERS = {"conll": "CoNLL", "ace05": "ACE 2005 value", "ace08": "ACE 2008 value", "work_left": "Work left"}


def print_scores(scores: "Scores", as_json: bool, output: str | None) -> None:
    warn(scores.warnings)
    if as_json:
        put_json(scores.to_json(), output)
        return
    rows = [["", "P", "R", "F"]]
    for name, title in _TRIPLES.items():
        if triple := getattr(scores, name):
            rows.append(_row(title, triple))
            if name == "mentions":
                rows += [
                    _row(f"  {label}", prf)
                    for by in (scores.by_type, scores.by_level)
                    for label, prf in by.items()
                ]
    for name, title in _NUMBERS.items():
        if (value := getattr(scores, name)) is not None:
            rows.append([title, "", "", f"{value:.1f}"])
    put(table(rows), output)


def _row(title: str, triple: "PRF") -> list[str]:
    return [title, *(f"{value:.1f}" for value in (triple.p, triple.r, triple.f))]
