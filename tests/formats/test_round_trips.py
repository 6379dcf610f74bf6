"""Every format gives back all that its export did not declare lost."""

import tempfile
from collections import Counter
from dataclasses import replace
from itertools import accumulate, pairwise
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from edt_engine.document import Document, EntityInfo, Layer, Mention, Review, SpanSet, Token
from edt_engine.formats import FORMATS, Feature, read, write

TWO_WAY = [f.name for f in FORMATS.values() if f.can_read and f.can_write and f.name not in ("jsonl", "csv")]
WORDS = {
    "zh": ["周岚", "北京", "大学", "她", "在", "会见", "𠮷田", "😀", "，", "。", "GDP", "2024"],
    "en": ["Ana", "left", "she", "Zoë", "New", "York", "😀", ",", "."],
    "ar": ["زار", "محمد", "القاهرة", "و", "هُوَ", "Google", "،", "."],
}
SYNTAX = ["#", "_", "|", "(1)", "[", "]", "a/b", "<b>", "&amp;", '"', "\\", "*", "-", "->", "O", "=1+1"]
TYPES = [None, "PER", "GPE", "ORG", "人物", "work of art", "Time-Implicit"]
LEVELS = [None, "NAM", "NOM", "PRO", "专名"]
NOTES = ["check", "两行\n注释", "<b>a&b</b> | x=(1), -2"]


@st.composite
def documents(draw, id):
    def maybe(strategy, otherwise=None):
        return draw(strategy) if draw(st.integers(0, 5)) == 5 else otherwise

    language = draw(st.sampled_from(sorted(WORDS)))
    usual_gap = "" if language == "zh" else " "
    text, tokens = maybe(st.sampled_from([" ", "\n"]), ""), []
    has_pos = draw(st.booleans())
    for _ in range(draw(st.integers(1, 12))):
        word = maybe(st.sampled_from(SYNTAX)) or draw(st.sampled_from(WORDS[language]))
        text += (
            maybe(st.sampled_from(["", " ", "\n", "\r\n", "\n\n", "\u3000", "\t"]), usual_gap)
            if tokens
            else ""
        )
        tokens.append(
            Token(len(text), len(text + word), draw(st.sampled_from(["n", "v", "ns"])) if has_pos else None)
        )
        text += word
    text += maybe(st.just("\n"), "")

    def span():
        first, last = sorted(draw(st.integers(0, len(tokens) - 1)) for _ in range(2))
        anywhere = maybe(st.lists(st.integers(0, len(text)), min_size=2, max_size=2))
        return tuple(sorted(anywhere)) if anywhere else (tokens[first].start, tokens[last].end)

    has_chains = draw(st.booleans())
    mentions = []
    for _ in range(draw(st.integers(0, 5))):
        start, end = span()
        inside = [token[:2] for token in tokens if start <= token.start and token.end <= end]
        fragments = maybe(st.just((inside[0], inside[-1])), ()) if len(inside) > 2 else ()
        start, end = (fragments[0][0], fragments[-1][1]) if fragments else (start, end)
        wider = span()
        mention = Mention(
            start,
            end,
            draw(st.sampled_from(TYPES)),
            draw(st.sampled_from(LEVELS)),
            draw(st.sampled_from(["e1", "e2", "a-b c"])) if has_chains else None,
            extent=None if fragments else maybe(st.just((min(start, wider[0]), max(end, wider[1])))),
            fragments=fragments,
            generic=maybe(st.booleans(), False),
            confidence=maybe(st.sampled_from([0.0, 0.75])),
            comment=maybe(st.sampled_from(NOTES)),
            attributes=maybe(
                st.sampled_from([{"role": "LOC"}, {"quoted": True}, {"n": 2, "a b": "c d"}]), {}
            ),
            suggested=maybe(st.booleans(), False),
        )
        mentions.append(mention)
    cuts = sorted({0, len(tokens), draw(st.integers(0, len(tokens)))})
    info = EntityInfo(maybe(st.just("周岚")), maybe(st.just("Q1")), maybe(st.just({"subtype": "Group"}), {}))
    return Document(
        id,
        text,
        language,
        tokens=tokens if draw(st.booleans()) else None,
        mentions=mentions if mentions or draw(st.booleans()) else None,
        sentences=maybe(st.just([(tokens[a].start, tokens[b - 1].end) for a, b in pairwise(cuts)])),
        entity_info={"e1": info} if any(m.entity == "e1" for m in mentions) and info != EntityInfo() else {},
        review=maybe(st.just(Review({Layer.MENTIONS: SpanSet([(0, 1)])}, frozenset({(0, 1)})))),
        extra=maybe(st.just({"source": {"page": 1}}), {}),
    )


corpora = st.one_of(
    st.sampled_from(["d1", "新闻 1", "../x"]).flatmap(lambda id: st.tuples(documents(id))),
    st.tuples(documents("d1"), documents("d2")),
)


def through(format, originals, /, **options):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "out" if FORMATS[format].per_document else f"out{FORMATS[format].suffixes[0]}")
        losses = write(originals, path, format)
        return read(path, **options), losses


@given(corpora)
def test_jsonl_keeps_everything(originals):
    copies, losses = through("jsonl", originals)
    assert copies == list(originals)
    assert not losses


@pytest.mark.parametrize("format", TWO_WAY)
@given(originals=corpora)
def test_a_format_keeps_all_that_it_does_not_declare_lost(format, originals):
    # A few random words are no natural text, and may pass for any format that has no marks of its own.
    copies, losses = (
        through(format, originals, format=format) if format == "text" else through(format, originals)
    )
    assert len(copies) == len(originals)
    for original, copy in zip(originals, copies, strict=True):
        check_text(original, copy, losses)
        check_words(original, copy, losses)
        if Feature.MENTIONS not in losses:
            check_mentions(original, copy, losses)


def lost(losses, *features):
    return sum(losses.counts[feature] for feature in features)


def placer(document, losses):
    """Offsets that stay the same where white space does not: the count of other characters before them."""
    if Feature.SPACING not in losses and Feature.EDGES not in losses:
        return lambda span: tuple(span[:2])
    counts = [0, *accumulate(not character.isspace() for character in document.text)]
    return lambda span: (counts[span[0]], counts[span[1]])


def check_text(original, copy, losses):
    assert Feature.IDS in losses or copy.id == original.id
    # The language is detected from the text, so in an even mix of scripts other spacing can tip it.
    assert lost(losses, Feature.LANGUAGE, Feature.SPACING) or copy.language == original.language
    assert Feature.REVIEW in losses or copy.review == original.review
    assert Feature.EXTRA in losses or original.extra.items() <= copy.extra.items()
    before, after = (
        "".join(d.text.split()) if Feature.SPACING in losses else d.text for d in (original, copy)
    )
    assert len(before) == len(after)
    assert sum(a != b for a, b in zip(before, after, strict=True)) <= lost(losses, Feature.CHARACTERS)


def check_words(original, copy, losses):
    old, new = placer(original, losses), placer(copy, losses)
    if original.tokens is not None and Feature.TOKENS not in losses:
        tags = {new(token): token.pos for token in copy.tokens}
        kept = [token for token in original.tokens if old(token) in tags]
        assert len(original.tokens) - len(kept) <= lost(losses, Feature.CUT_WORDS)
        assert sum(1 for token in kept if token.pos not in (None, tags[old(token)])) <= lost(
            losses, Feature.POS
        )
    if original.sentences and not lost(
        losses, Feature.SENTENCES, Feature.JOINED_SENTENCES, Feature.CUT_WORDS
    ):
        assert [new(span) for span in copy.sentences] == [old(span) for span in original.sentences]


def check_mentions(original, copy, losses):
    def described(document):
        place = placer(document, losses)
        for m in document.mentions or ():
            extent = m.extent or m.span
            values = {
                Feature.EXTENTS: place(extent),
                Feature.FRAGMENTS: tuple(map(place, m.fragments)),
                Feature.TYPES: None if Feature.SPELLING in losses else m.type,
                Feature.LEVELS: None if Feature.SPELLING in losses else m.level,
                Feature.GENERIC: m.generic,
                Feature.CONFIDENCE: m.confidence,
                Feature.COMMENTS: None if Feature.CHARACTERS in losses else m.comment,
                Feature.ATTRIBUTES: dict(m.attributes),
                Feature.SUGGESTED: m.suggested,
            }
            kept = {feature: value for feature, value in values.items() if feature not in losses}
            yield place(extent if Feature.HEADS in losses else m.span), kept, m

    def fits(old, new):
        # A format may demand a label where there was none, but must not change one.
        required = (Feature.TYPES, Feature.LEVELS)
        return all(new[key] == value or (value is None and key in required) for key, value in old.items())

    olds, news = list(described(original)), list(described(copy))
    if original.mentions is None:
        assert not news or losses.format == "pku"  # whose POS tags are its names
        return
    spans_left = Counter(span for span, _, _ in olds)
    spans_left.subtract(span for span, _, _ in news)
    if Feature.HEADS in losses:  # in some mentions, perhaps not in all
        spans_left.update(placer(original, losses)(m.span) for m in original.mentions)
    assert min(spans_left.values(), default=0) >= 0, "a mention was invented"
    dropped = lost(
        losses, Feature.NESTED, Feature.CROSSING, Feature.SAME_SPAN, Feature.EMPTY, Feature.NOT_NAMES
    )
    assert len(olds) - len(news) <= dropped
    for span, new, _ in news:
        rivals = [old for old_span, old, m in olds if span in (old_span, placer(original, losses)(m.span))]
        assert any(fits(old, new) for old in rivals)

    if original.has_chains and not lost(losses, Feature.CHAINS, Feature.HEADS):
        counts = Counter(span for span, _, _ in olds)
        pairs = [(a, b) for s, _, a in olds for t, _, b in news if s == t and counts[s] == 1]
        for (old, new), (other_old, other_new) in ((a, b) for a in pairs for b in pairs if a is not b):
            assert (old.entity == other_old.entity) == (
                new.entity is not None and new.entity == other_new.entity
            )
        for old, new in pairs:
            before, after = (
                d.entity_info.get(m.entity, EntityInfo()) for d, m in ((original, old), (copy, new))
            )
            assert Feature.ENTITY_NAMES in losses or before.name in (None, after.name)
            assert Feature.GLOBAL_IDS in losses or before.global_id == after.global_id
            assert (
                Feature.ENTITY_ATTRIBUTES in losses or before.attributes.items() <= after.attributes.items()
            )
        assert copy.has_chains or not news or Feature.LONE_CHAINS in losses


NEWS = Document(
    "news",
    "挪威总裁周岚说她明天到北京。",
    "zh",
    tokens=[Token(*span) for span in pairwise([0, 2, 4, 6, 7, 8, 10, 11, 13, 14])],
    mentions=[
        Mention(4, 6, "PER", "NAM", "e1"),
        Mention(7, 8, "PER", "PRO", "e1"),
        Mention(11, 13, "LOC", "NAM", "e2"),
    ],
)


@pytest.mark.parametrize("format", TWO_WAY)
@pytest.mark.parametrize("name", ["out", "out.txt", "own suffix"])
@pytest.mark.parametrize("count", [1, 3])
def test_what_is_written_to_a_path_reads_back_from_it(format, name, count, tmp_path, report):
    path = tmp_path / (f"out{FORMATS[format].suffixes[0]}" if name == "own suffix" else name)
    losses = write([replace(NEWS, id=f"news{number}") for number in range(count)], path, format)
    copies = read(path, report=report)
    assert {file.format for file in report.files} == {format}
    assert not report.failed
    assert [copy.text.strip() for copy in copies] == [NEWS.text] * count
    if Feature.MENTIONS not in losses:
        assert all({"周岚", "北京"} <= {copy.text_of(m) for m in copy.mentions} for copy in copies)
