import json
from dataclasses import replace
from itertools import combinations, pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st
from nltk.metrics.agreement import AnnotationTask

from edt_engine import Document, EdtError, Mention, Token
from edt_engine.document import Layer, Review, SpanSet
from edt_engine.scoring import agreement, score

TEXT = "甲乙丙丁戊己庚辛"
NAMES = ("an", "bo", "cy")


@st.composite
def annotated(draw):
    """Words, and mentions of one character in chains, reviewed as far as a random place."""
    cuts = sorted({0, len(TEXT)} | draw(st.sets(st.integers(1, len(TEXT) - 1))))
    labels = st.tuples(st.sampled_from(["PER", "ORG", "PER", None]), st.sampled_from("xyz"))
    drawn = enumerate(draw(labels) for _ in TEXT)
    mentions = [Mention(n, n + 1, type, "NAM", chain) for n, (type, chain) in drawn if type]
    reviewed = SpanSet([(0, draw(st.integers(4, len(TEXT))))])
    review = Review(dict.fromkeys(Layer, reviewed))
    return Document("d", TEXT, None, [Token(*span) for span in pairwise(cuts)], mentions, review=review)


def judged(document, layer, type):
    """Every item that an annotator judged, with its label, listed the slow way."""
    [(_, end)] = document.review.reviewed[layer]
    mentions = {m.start: m for m in document.mentions if m.end <= end and type in (None, m.type)}
    if layer == Layer.WORDS:
        return {n: any(token.start == n for token in document.tokens) for n in range(1, end)}
    if layer == Layer.MENTIONS:
        return {n: mentions[n].type if n in mentions else "none" for n in range(end)}
    return {(a.start, b.start): a.entity == b.entity for a, b in combinations(mentions.values(), 2)}


def check_against_nltk(measures, labels):
    shared = [
        item for item in set().union(*labels.values()) if sum(item in own for own in labels.values()) > 1
    ]
    data = [(name, str(item), own[item]) for name, own in labels.items() for item in shared if item in own]
    if len({label for _, _, label in data}) < 2:
        assert measures is None or (measures.kappa, measures.alpha) == (None, None)
        return
    task = AnnotationTask(data)
    assert measures.items == len(shared)
    assert measures.alpha == pytest.approx(task.alpha())
    if len(labels) == 2:
        assert measures.kappa == pytest.approx(task.kappa())


@given(st.tuples(annotated(), annotated(), annotated()))
def test_kappa_and_alpha_are_those_of_nltk(documents):
    by_name = dict(zip(NAMES, documents, strict=True))
    result = agreement({name: [document] for name, document in by_name.items()})
    for names, figures in [(NAMES, result.overall), *result.pairs.items()]:
        cases = [(layer, None, figures) for layer in (Layer.WORDS, Layer.MENTIONS, Layer.CHAINS)]
        cases += [(k, type, f) for type, f in figures.by_type.items() for k in (Layer.MENTIONS, Layer.CHAINS)]
        for layer, type, holder in cases:
            labels = {name: judged(by_name[name], layer, type) for name in names}
            check_against_nltk(getattr(holder, layer.value), labels)


@given(annotated(), annotated())
def test_plain_documents_count_whole_and_agree_as_they_score(one, other):
    one, other = (replace(document, review=None) for document in (one, other))
    figures = agreement({"an": [one], "bo": [other]}).pairs["an", "bo"]
    scores = score(one, other)
    assert figures.words.f == pytest.approx(scores.tokens.f)
    if one.mentions and other.mentions:
        assert (figures.mentions.f, figures.chains.conll) == pytest.approx((scores.mentions.f, scores.conll))


def test_only_what_both_have_reviewed_in_a_layer_counts():
    first = [Mention(0, 1, "PER", entity="a"), Mention(2, 3, "PER", entity="a")]
    whole = Document("d", TEXT, tokens=[Token(0, 8)], mentions=[*first, Mention(6, 7, "ORG", entity="a")])
    half = Document(
        "d",
        TEXT,
        tokens=[Token(0, 2)],
        mentions=[*first, Mention(1, 2, "GPE", suggested=True), Mention(5, 6, "GPE")],
        review=Review(dict.fromkeys([Layer.MENTIONS, Layer.CHAINS], SpanSet([(0, 4)]))),
    )
    result = agreement({"bo": [whole, replace(whole, id="alone")], "an": [half], "cy": []})
    values = json.loads(json.dumps(result.to_json()))
    assert (values["documents"], values["words"], list(values["by_type"])) == (1, None, ["PER"])
    assert values["mentions"] == {"f": 100, "kappa": 1, "alpha": 1, "items": 4, "conll": None}
    assert (values["chains"]["f"], values["chains"]["conll"]) == (100, 100)
    assert [pair["annotators"] for pair in values["pairs"]] == [["an", "bo"]]


def test_one_mention_and_two_that_touch_are_a_disagreement():
    one = Document("d", "中国北京好", mentions=[Mention(0, 4, "GPE")])
    two = replace(one, mentions=[Mention(0, 2, "GPE"), Mention(2, 4, "GPE")])
    mentions = agreement({"an": [one], "bo": [two]}).overall.mentions
    # Four characters of five agree, and chance would give (1*2 + 3*2 + 1*1) / 25.
    assert (mentions.f, mentions.kappa) == (0, pytest.approx((4 / 5 - 9 / 25) / (1 - 9 / 25)))


def test_it_takes_two_annotators_and_one_text():
    with pytest.raises(EdtError, match="needs two annotators"):
        agreement({"an": [Document("d", TEXT)]})
    with pytest.raises(EdtError, match='an has "甲►乙" and bo has "甲►丙"'):
        agreement({"an": [Document("d", "甲乙")], "bo": [Document("d", "甲丙")]})
