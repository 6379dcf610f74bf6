"""A search that spares loading sheets finds exactly what the sheets show."""

import random
from contextlib import suppress
from dataclasses import replace

import pytest

from edt_engine.document import Document, Mention, Token
from edt_engine.project import EditError, edits
from edt_engine.project.scheme_draft import SchemeDraft
from edt_engine.project.search import Matcher, Query, State, search, spans_on_sheet
from edt_engine.store import TAUGHT, pack

NAMES = ["蓝湾", "蓝湾一号", "青岛", "青島", "青岛港", "闻知远", "他", "以"]
TYPES, LEVELS = ["PER", "GPE", "ORG", "Location", "WEA", None], ["NAM", "NAM", "PRO", None]
QUERIES = [
    Query(text, is_pattern=text.startswith("^"), state=state, **labels)
    for text in ("", "青岛", "^蓝.")
    for state in State
    for labels in (
        *({}, {"type": "GPE"}, {"type": "LOC"}, {"type": "PER", "level": "NAM"}, {"level": "PRO"}),
        *({"whole": True}, {"pos": "X"}),
    )
]


def made_up(rng, name):
    text, mentions = "", []
    for words in rng.choices(NAMES, k=4):
        if rng.random() < 0.6:
            span = len(text), len(text) + len(words)
            mentions.append(Mention(*span, rng.choice(TYPES), rng.choice(LEVELS)))
        text += words + rng.choice("，。")
    tokens = [Token(at, at + 1, rng.choice("XYYYYYYYYY")) for at in range(len(text))]
    return Document(name, text, "zh", tokens=rng.choice([tokens, None]), mentions=mentions)


def suggest(project, document, rng):
    mentions = [replace(mention, suggested=rng.random() < 0.9) for mention in document.mentions]
    set_id = project.sheet(document.id).owner.id
    with project.store.writing() as revision:
        output = replace(document, mentions=mentions, extra={TAUGHT: rng.choice([0, revision])})
        if rng.random() < 0.1:
            output = replace(output, text=document.text + "改")
        project.store.outputs.put(set_id, pack(output, "made up"), revision)
    project.refresh()


def work_on(project, name, rng):
    sheet, words = project.sheet(name), rng.choice(NAMES)
    at = max(sheet.text.find(words), 0)
    keys = [mention.key for mention in sheet.mentions()][:1]
    choices = [
        edits.AddMention(name, at, at + len(words), rng.choice(TYPES[:3]), rng.choice(LEVELS)),
        edits.RetypeMentions(name, keys, rng.choice(TYPES[:3])),
        edits.DeleteMentions(name, keys),
        edits.AcceptSentence(name, 0),
        edits.TagWord(name, 0, 1, "X"),
    ]
    with suppress(EditError):
        project.apply(rng.choice(choices))


def compare(project):
    """On another connection, where no sheet is loaded yet. Gives the number of hits."""
    sheets = [project.sheet(info.id) for info in project.listing()]
    total = 0
    with project.reopen() as fresh:
        for query in filter(None, QUERIES):
            matcher = Matcher(query)
            slow = [(s.id, span) for s in sheets for span in spans_on_sheet(s, query, matcher)]
            assert [(hit.document, hit.span) for hits in search(fresh, query) for hit in hits] == slow, query
            total += len(slow)
    return total


@pytest.mark.both_databases
@pytest.mark.parametrize("seed", range(2))
def test_any_query_finds_what_the_sheets_show(project, seed):
    rng = random.Random(seed)
    documents = [made_up(rng, f"d{number}") for number in range(16)]
    project.import_documents(documents[:3], annotator="a: system")
    project.import_documents(documents[3:5], gold=True)
    project.import_documents(replace(document, mentions=None) for document in documents[5:])
    for document in documents[5:]:
        suggest(project, document, rng)
        work_on(project, f"d{rng.choice([0, 3, 5, 6, 7])}", rng)
    if seed == 1:
        draft = SchemeDraft(project)
        draft.merge("type", "ORG", "GPE")
        project.apply(draft.edit())
    assert compare(project) > 100


def test_an_echo_is_found_in_a_document_that_was_never_opened(desk):
    desk.project.import_documents([Document("other", "他喜欢藍灣一號。", "zh")])
    desk.open("蓝湾一号很好。")
    desk.do(edits.AddMention, 0, 4, "FAC", "NAM")
    with desk.project.reopen() as fresh:
        assert [hit.words for hits in search(fresh, Query(type="FAC")) for hit in hits] == [
            "藍灣一號",
            "蓝湾一号",
        ]
