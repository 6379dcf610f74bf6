"""The values that the CoNLL and NIST scorers print."""

import json
from dataclasses import replace
from pathlib import Path

import pytest

from edt_engine.formats import read, write
from edt_engine.scoring import AceWeights, score

ACE = Path(__file__).parent.parent / "data" / "ace"
ACE_CASES = json.loads((ACE / "expected.json").read_text(encoding="utf-8"))["cases"]


@pytest.mark.parametrize("name", ACE_CASES)
def test_the_ace_value_is_what_nist_prints(name):
    case = ACE_CASES[name]
    gold, system = read(ACE / case["ref"]), read(ACE / case["sys"])
    scores = score(gold, system)
    original = AceWeights(levels={"NAM": 1, "NOM": 0.2, "PRO": 0.04})
    values = {
        "ace05": scores.ace05,
        "ace07": scores.ace07,
        "ace08": scores.ace08,
        "ace05_mention_weighted": score(gold, system, weights=AceWeights(weighting="mention")).ace05,
        "ace07_original_weights": score(gold, system, weights=original).ace07,
    }
    # With no system entity the scripts print nothing, and the formula gives 0.
    assert values == pytest.approx(
        {run: value or 0 for run, value in case["value_percent"].items()}, abs=0.0051
    )


@pytest.mark.parametrize("format", ["jsonl", "conllu", "apf"])
def test_the_value_is_the_same_with_the_system_in_another_format(format, tmp_path):
    case = ACE_CASES["05_wrong_type"]
    write(read(ACE / case["sys"]), tmp_path / "system", format)
    scores = score(read(ACE / case["ref"]), read(tmp_path / "system"))
    assert scores.ace05 == pytest.approx(case["value_percent"]["ace05"], abs=0.0051)


def test_coreference_scores_are_what_the_conll_scorer_prints(data):
    folder = data / "scorer-cases" / "conll"
    cases = json.loads((folder / "expected.json").read_text(encoding="utf-8"))["cases"]
    assert len(cases) == 36
    for name, case in cases.items():
        scores = score(read(folder / case["key"]), read(folder / case["response"])).to_json()
        for metric in ("mentions", "muc", "bcub", "ceafm", "ceafe", "blanc"):
            expected = {key[0]: 100 * case[metric][key] for key in ("recall", "precision", "f1")}
            assert scores[metric] == pytest.approx(expected, abs=1e-7), (name, metric)


def test_linking_equal_strings_gives_the_baseline_of_the_corpus(data):
    gold = read(data / "corpora" / "zh-edt.jsonl")
    system = [
        replace(d, mentions=[replace(m, entity=m.type + d.text_of(m)) for m in d.mentions]) for d in gold
    ]
    scores = score(gold, system)
    assert [scores.conll, scores.ace05, scores.work_left] == pytest.approx([71.4, 82.1, 18.6], abs=0.05)


def test_one_document_in_three_formats_agrees_with_itself(data):
    conllu, *others = (
        read(data / f"samples/gum/GUM_news_iodine.{end}") for end in ("conllu", "conll", "tsv")
    )
    for other in others:
        scores = score(conllu, other)
        assert (scores.tokens.f, scores.mentions.f, scores.conll, scores.work_left) == (100, 100, 100, 0)
