"""A search that spares loading sheets finds exactly what the sheets show."""

import random
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from edt_engine.document import Document, Layer, Mention, Token
from edt_engine.languages import get_language
from edt_engine.project import ENGINE, GOLD, NOTHING, EditError, edits
from edt_engine.project.scheme_draft import SchemeDraft
from edt_engine.project.search import Query, State, scan, search
from edt_engine.project.search.matcher import Matcher
from edt_engine.project.search.sheets import spans_on_sheet
from edt_engine.project.search.spotter import Spotter
from edt_engine.store import TAUGHT, WORDS_FROM, WordMarks, pack

NAMES = ["蓝湾", "蓝湾一号", "青岛", "青島", "青岛港", "岛港", "闻知远", "他", "以", "中国", "中国银行", "Li"]
TYPES, LEVELS = ["PER", "GPE", "ORG", "Location", "WEA", None], ["NAM", "NAM", "NAM", "PRO", None]
LABELS = [{}, {"type": "GPE"}, {"type": "LOC"}, {"type": "PER", "level": "NAM"}, {"level": "PRO"}]
WORDS = [{"whole": True}, {"pos": "X"}, {"pos": "ns"}, {"pos": "X", "type": "GPE"}]
QUERIES = [
    Query(text, is_pattern=is_pattern, state=state, **options)
    for text, is_pattern in (("", False), ("岛", False), ("青岛", False), ("^蓝.", True), (r"国\b", True))
    for state in State
    for options in LABELS + WORDS
]


def made_up(rng, name):
    text = "".join(words + rng.choice(["，", "。", "", " ", "\n"]) for words in rng.choices(NAMES, k=9))
    return annotated(rng, Document(name, text, "zh"))


def annotated(rng, document):
    text = document.text
    spans = [(at, at + len(w)) for w in NAMES for at in range(len(text)) if text.startswith(w, at)]
    spans = [span for span in spans if rng.random() < 0.4]
    if rng.random() < 0.5:
        spans = [one for n, one in enumerate(spans) if all(one[1] <= a or b <= one[0] for a, b in spans[:n])]
    if rng.random() < 0.2:
        spans += [*spans[:1], (1, 1), (len(text), len(text))]
    mentions = [Mention(*span, rng.choice(TYPES), rng.choice(LEVELS)) for span in spans]
    cuts = [0, *(at for at in range(1, len(text)) if rng.random() < 0.5), len(text)]
    untidy = [Token(*span, rng.choice(["X", "Y", None])) for span in pairwise(cuts) if rng.random() < 0.9]
    tidy = [word._replace(pos=rng.choice("XY")) for word in get_language("zh").words(text)]
    return replace(document, mentions=mentions, tokens=rng.choice([tidy, untidy, None]))


def suggest(project, document, rng):
    output = annotated(rng, document)
    mentions = [replace(mention, suggested=rng.random() < 0.9) for mention in output.mentions]
    set_id = project.sheet(document.id).owner.id
    with project.store.writing() as revision:
        extra = {TAUGHT: rng.choice([0, 0, revision]), WORDS_FROM: rng.choice(["", "cutter"])}
        output = replace(output, mentions=mentions, extra=extra)
        if rng.random() < 0.1:
            output = replace(output, text=document.text + "改")
        project.store.outputs.put(set_id, pack(output, "made up"), revision)
    project.refresh()


def work_on(project, name, rng):
    sheet, words = project.sheet(name), rng.choice(NAMES)
    at, place = max(sheet.text.find(words), 0), rng.randrange(len(sheet.text) - 2)
    keys = [mention.key for mention in sheet.mentions()]
    keys = rng.sample(keys, min(len(keys), 1))
    choices = [
        edits.AddMention(name, at, at + len(words), rng.choice(TYPES[:3]), rng.choice(LEVELS)),
        edits.AddMention(name, place, place + 2, rng.choice(TYPES[:3]), "NAM"),
        edits.RetypeMentions(name, keys, rng.choice(TYPES[:3])),
        edits.DeleteMentions(name, keys),
        edits.AcceptSentence(name, place, rng.choice([[Layer.MENTIONS], [Layer.WORDS], list(Layer)])),
        edits.SetWord(name, place, place + 2, rng.choice(["X", None])),
        edits.MendText(name, place, place + rng.randrange(2), rng.choice(["", "青岛", "。"])),
        rng.choice([edits.FinishDocument(name), edits.SetSource([name], rng.choice([ENGINE, NOTHING]))]),
    ]
    with suppress(EditError):
        project.apply(rng.choices(choices, [3, 2, 3, 3, 2, 2, 1, 1])[0])
    if rng.random() < 0.1 and project.next_undo().title != "Import":
        project.undo()


def compare(project, annotator, queries):
    """The search comes first and on its own connection, so that no sheet is loaded or begun for it."""
    found = []
    for query in queries:
        with project.reopen(annotator) as fresh:
            found.append([(hit.document, hit.span) for hits in search(fresh, query) for hit in hits])
    with project.reopen(annotator) as fresh:
        sheets = [fresh.sheet(info.id) for info in fresh.listing()]
    for query, hits in zip(queries, found, strict=True):
        matcher = Matcher(query)
        assert hits == [(s.id, span) for s in sheets for span in spans_on_sheet(s, query, matcher)], query
    return sum(map(len, found))


@pytest.fixture
def loaded(monkeypatch):
    """The documents whose sheets a search has asked for."""
    names, look_at = [], scan.look_at
    monkeypatch.setattr(scan, "look_at", lambda project, row: names.append(row.name) or look_at(project, row))
    return names


@pytest.mark.both_databases
@pytest.mark.parametrize("seed", range(4))
def test_any_query_finds_what_the_sheets_show(project, loaded, seed):
    rng = random.Random(seed)
    documents = [made_up(rng, f"d{number}") for number in range(30)]
    project.import_documents(documents[:6], annotator="a: system")
    project.import_documents(documents[6:8], gold=True)
    project.import_documents((replace(d, mentions=None) for d in documents[8:14]), annotator="cutter")
    project.import_documents(replace(d, mentions=None, tokens=None) for d in documents[14:])
    for document in documents[10:28]:
        suggest(project, replace(document, text=project.sheet(document.id).text), rng)
        for _ in range(1 + seed):
            work_on(project, f"d{rng.randrange(0, 22, 2)}", rng)
    draft = SchemeDraft(project)
    if seed % 2:
        draft.merge("type", "ORG", "GPE")
    draft.scheme = replace(draft.scheme, nested=seed >= 2)
    project.apply(draft.edit())
    queries = rng.sample(list(filter(None, QUERIES)), 100)
    assert compare(project, project.annotator, queries) > 300
    assert compare(project, "newcomer", queries[:30]) > 0
    compare(project, GOLD, queries[:30])
    assert len(loaded) < len(queries)


@pytest.mark.parametrize("count", [3, 40])
@pytest.mark.parametrize("spans", [None, 2, 300])
def test_every_occurrence_of_many_strings_is_spotted(count, spans):
    rng = random.Random(count)
    text = "".join(rng.choices("青岛港湾𠀀\0a", k=2000))
    strings = {text[at : at + rng.randint(1, 5)] for at in rng.sample(range(1990), count)}
    near = spans and [(at, at + 3) for at in rng.sample(range(1997), spans)]
    places = {(at, at + len(s), s) for s in strings for at in range(len(text)) if text.startswith(s, at)}
    wanted = {p for p in places if near is None or any(start < p[1] and p[0] < end for start, end in near)}
    assert set(Spotter(strings).places(text, near)) == wanted


def test_an_echo_is_found_in_a_document_that_was_never_opened(desk, loaded):
    desk.project.import_documents([Document("other", "他喜欢藍灣一號。", "zh")])
    desk.open("蓝湾一号很好。")
    desk.do(edits.AddMention, 0, 4, "FAC", "NAM")
    with desk.project.reopen() as fresh:
        found = [hit.words for hits in search(fresh, Query(type="FAC")) for hit in hits]
    assert (found, loaded) == (["藍灣一號", "蓝湾一号"], [])


def test_more_labels_and_tags_than_an_outline_can_number(project, loaded):
    tokens = [Token(at, at + 1, f"T{at}") for at in range(300)]
    mentions = [Mention(at, at + 1, f"T{at % 20}", f"L{at // 20}") for at in range(300)]
    project.import_documents([Document("many", "字" * 300, "zh", tokens, mentions)])
    assert compare(project, project.annotator, [Query(pos="T299"), Query(type="T19", level="L14")]) == 2
    assert loaded == ["many", "many"]


@pytest.mark.both_databases
def test_the_words_of_a_mended_text_are_those_that_it_would_be_cut_into(project):
    rng = random.Random(0)
    project.import_documents([Document("doc", "他在青岛。中国银行 很大！\n\n她说：好。好。", "zh")])
    for _ in range(40):
        start = rng.randrange(len(project.sheet("doc").text))
        project.apply(
            edits.MendText("doc", start, start + rng.randrange(2), rng.choice(["好。", " ", "银行", ""]))
        )
        if rng.random() < 0.3:
            project.undo()
        [[row]] = project.store.survey.sets(project.annotator, heads=False, words=True)
        assert WordMarks(row.plain_words).tokens() == project.sheet("doc").tokens()


PIECES = [
    "a",
    "b",
    "ab",
    ".",
    "[^a]",
    "+",
    "*",
    "?",
    "|",
    "^",
    "$",
    r"\b",
    r"\$",
    "(?:a|ab)",
    "(?>ab|a)",
    "(?!b)",
]


@given(st.lists(st.lists(st.sampled_from(PIECES), min_size=1, max_size=4), min_size=20, max_size=20))
def test_every_stretch_that_fits_a_pattern_overlaps_one_of_its_regions(patterns):
    text = "aab abb\nba$b"
    stretches = [(start, end) for end in range(len(text) + 1) for start in range(end + 1)]
    for pieces in patterns:
        with suppress(EditError):
            matcher = Matcher(Query("".join(pieces), is_pattern=True))
            if (regions := matcher.regions(text)) is not None:
                fitting = (span for span in stretches if matcher.fits(text[slice(*span)]))
                assert all(any(start < b and a < end for a, b in regions) for start, end in fitting), pieces
