"""People's Daily text: `word/tag`, with brackets around names of several words."""

import re
from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import NamedTuple

from edt_engine.document import Document, Mention, Token
from edt_engine.formats import limits
from edt_engine.formats.losses import Feature, Losses
from edt_engine.formats.report import shown
from edt_engine.formats.rows import UNSPACED, Rows, join_words
from edt_engine.formats.segmented import parted, rows_by_line, split_documents
from edt_engine.formats.source import Source
from edt_engine.formats.writable import trimmed_mentions, untangled

KEEPS = frozenset({Feature.IDS, Feature.TOKENS, Feature.POS, Feature.MENTIONS, Feature.TYPES, Feature.LEVELS})

_TYPES = {"nr": "PER", "ns": "LOC", "nt": "ORG", "nz": "MISC"}
_TAGS = {"PER": "nr", "GPE": "ns", "LOC": "ns", "FAC": "ns", "ORG": "nt"}  # by a type's first three letters
_NO_TAG = "_"
_TAG = r"(?:[A-Za-z][A-Za-z0-9$]{0,7}|[%_])"
_ENDING = re.compile(rf"/({_TAG})((?:\]/?{_TAG}){{0,{limits.NESTING}}})$")
_SECOND_TAG = re.compile(rf"(?<=[{UNSPACED}])/([a-z]{{1,2}})$")
_ARTICLE = r"\d{8}-\d\d-\d{3}"
_LINE_ID = re.compile(rf"\s*({_ARTICLE})-\d{{3,}}(?:/[mM])?(?!\S)")
_LONG_SURNAME = re.compile(
    "[欧歐]阳|歐陽|司[马馬徒空]|[诸諸]葛|上官|夏侯|皇甫|[东東]方|慕容|令狐|尉[迟遲]|公[孙孫]|端木|宇文"
)


class _Word(NamedTuple):
    opens: int
    text: str
    tag: str | None
    closes: list[str]


def looks_like(head: str) -> bool:
    items = [item for item in head.split()[:2000] if not _LINE_ID.match(item)]
    words = [_parse(item) for item in items]
    tagged = [w for w, item in zip(words, items, strict=True) if w.text != item and "//" not in item[:8]]
    # Paths have slashes too, but not so few and so short endings.
    short = sum(len(word.tag or "") <= 3 for word in tagged)
    return len(tagged) >= max(2, 0.8 * len(items) - 2, 0.6 * len(items)) and short >= 0.5 * len(tagged)


def read(source: Source) -> Iterator[Document]:
    parts = split_documents(source, has_ids=_LINE_ID.search(" ".join(source.head.split())) is not None)
    articles = [article for part in parts for article in _articles(part)]
    for number, (id, lines) in enumerate(articles, 1):
        paragraphs = [(line, words) for line, text in lines if (words := _words(text, line, source))]
        text, spans, _ = join_words([[word.text for word in words] for _, words in paragraphs])
        tokens: list[Token] = []
        mentions = []
        for line, words in paragraphs:
            here = spans[len(tokens) : len(tokens) + len(words)]
            tokens += (Token(*span, word.tag) for span, word in zip(here, words, strict=True))
            for (first, last), tag in _names(words, line, source).items():
                mentions.append(Mention(here[first][0], here[last][1], _TYPES[tag], "NAM"))
        if tokens:
            id = id or (source.stem if len(articles) == 1 else f"{source.stem}-{number}")
            # Text in another tag set says nothing about names.
            marks_names = mentions or any((token.pos or "").islower() for token in tokens)
            yield Document(id, text, tokens=tokens, mentions=mentions if marks_names else None)


def _articles(lines: list[tuple[int, str]]) -> Iterator[tuple[str | None, list[tuple[int, str]]]]:
    """A line without an id belongs to the article above it."""
    id = None
    marked = []
    for number, line in lines:
        if match := _LINE_ID.match(line):
            id, line = match[1], line[match.end() :]
        marked.append((id, number, line))
    for id, group in groupby(marked, key=lambda item: item[0]):
        yield id, [(number, line) for _, number, line in group]


def _parse(item: str) -> _Word:
    ending = _ENDING.search(item)
    if ending is None:
        return _Word(0, item, None, [])
    body = item[: ending.start()]
    text = body.lstrip("[") or body[:1]
    closes = [tag.lstrip("/").lower() for tag in ending[2].split("]")[1:]]
    return _Word(len(body) - len(text), text, None if ending[1] == _NO_TAG else ending[1], closes)


def _words(line: str, number: int, source: Source) -> list[_Word]:
    words = []
    for item in line.split():
        word = _parse(item)
        if word.text == item:
            source.repaired("a word has no tag, and was kept without one.", number)
        elif not word.text:
            source.skipped("{item} is a tag with no word.", number, item=shown(item))
            continue
        elif first := _SECOND_TAG.search(word.text):
            source.repaired("a word has two tags. The first was kept.", number)
            word = word._replace(text=word.text[: first.start()], tag=first[1])
        words.append(word)
    return words


def _name_tag(tag: str | None) -> str | None:
    """Later tag sets have kinds of each name, such as nrf and ntc."""
    return kind if (kind := (tag or "")[:2].lower()) in _TYPES else None


def _names(words: list[_Word], line: int, source: Source) -> dict[tuple[int, int], str]:
    """The tag of each name, by its first and last word."""
    names: dict[tuple[int, int], str] = {}
    opened: list[int] = []
    for index, word in enumerate(words):
        limits.check_nesting(len(opened) + word.opens, source.name, line)
        opened += [index] * word.opens
        for tag in word.closes:
            if not opened:
                source.skipped("a bracket is closed but was never opened.", line)
            elif kind := _name_tag(tag):
                names[opened.pop(), index] = kind
            else:
                opened.pop()
                source.not_kept("a bracketed phrase of the kind {tag}, which is no name.", line, tag=tag)
    if opened:
        source.skipped("a bracket is opened but not closed on its line.", line)
    in_person = {i for (first, last), tag in names.items() if tag == "nr" for i in range(first, last + 1)}
    for index, word in enumerate(words):
        kind = _name_tag(word.tag)
        if kind == "nr" and index not in in_person:
            whole = index + 1 not in in_person and _is_surname_before(words[index : index + 2])
            in_person.add(index + whole)
            names.setdefault((index, index + whole), kind)
        elif kind and kind != "nr":
            names.setdefault((index, index), kind)
    return names


def _is_surname_before(pair: list[_Word]) -> bool:
    """Surname and given name are two words. Joining every run of nr would fuse the people in a list."""
    if len(pair) < 2 or _name_tag(pair[1].tag) != "nr" or pair[0].closes or pair[1].opens:
        return False
    return (len(pair[0].text) == 1 or bool(_LONG_SURNAME.fullmatch(pair[0].text))) and len(pair[1].text) <= 2


def write(documents: Iterable[Document], losses: Losses) -> Iterator[str]:
    return parted(_lines(document, losses) for document in documents)


def _lines(document: Document, losses: Losses) -> list[str]:
    mentions = trimmed_mentions(document, losses)
    names = [m for m in mentions if (m.level or "NAM").upper() in ("NAM", "NAME", "PROP")]
    losses.add(Feature.NOT_NAMES, len(mentions) - len(names))
    names = untangled(names, losses, depth=limits.NESTING)
    rows = rows_by_line(document, [name.span for name in names], losses)
    items = _items(rows, names, document.mentions is not None, losses)
    lines = ["  ".join(items[line.start : line.stop]) for line in rows.sentences]
    if re.fullmatch(_ARTICLE, document.id):
        return [f"{document.id}-{number:03}/m  {line}" for number, line in enumerate(lines, 1)]
    losses.add(Feature.IDS)
    return lines


def _items(rows: Rows, names: list[Mention], has_mentions: bool, losses: Losses) -> list[str]:
    places: dict[tuple[int, int], str] = {}
    for name in names:
        first, end = rows.locate(name.span) or (0, 1)
        places[first, end - 1] = kind = _TAGS.get((name.type or "")[:3].upper(), "nz")
        losses.add(Feature.TYPES, name.type not in (None, _TYPES[kind]))
        losses.add(Feature.LEVELS, name.level not in (None, "NAM"))
    in_person = {
        i for (first, last), k in places.items() if k == "nr" and first < last for i in range(first, last + 1)
    }
    tags = []
    for index, row in enumerate(rows.rows):
        tag = row.pos if row.pos and re.fullmatch(_TAG, row.pos) else places.get((index, index), _NO_TAG)
        # A tag such as ns would bring back a name that a person has taken away.
        stated = (None, places.get((index, index)), "nr" if index in in_person else None)
        tags.append("n" if has_mentions and _name_tag(tag) not in stated else tag)
        losses.add(Feature.POS, row.pos not in (None, tags[-1]))
    items = [_item(row.word, tag, losses) for row, tag in zip(rows.rows, tags, strict=True)]
    for (first, last), kind in reversed(places.items()):
        beside = tags[max(first - 1, 0) : first] + tags[first + 1 : first + 2]
        could_fuse = kind == "nr" and (first in in_person or "nr" in map(_name_tag, beside))
        if first < last or _name_tag(tags[first]) != kind or could_fuse:
            items[first] = f"[{items[first]}"
            items[last] += f"]{kind}"
    return items


def _item(word: str, tag: str, losses: Losses) -> str:
    if _parse(f"{word}/{tag}").text != word or _SECOND_TAG.search(word):
        losses.add(Feature.CHARACTERS, word.count("[") + word.count("/"))
        word = word.replace("[", "［").replace("/", "／")
    return f"{word}/{tag}"
