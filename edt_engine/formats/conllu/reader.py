"""From CoNLL-U lines to documents with words and sentences."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import accumulate, pairwise

from edt_engine.document import Document, EntityInfo, Span, Token
from edt_engine.formats.conllu.entities import Node, read_mentions
from edt_engine.formats.conllu.escapes import unescape_text
from edt_engine.formats.report import shown
from edt_engine.formats.rows import UNSPACED
from edt_engine.formats.source import Source
from edt_engine.wording import Message

_ID = re.compile(r"([0-9]{1,9})(?:([-.])([0-9]{1,9}))?")
_UNSPACED = re.compile(f"[{UNSPACED}]")
_SPACE = re.compile(r"\s*")
_DEFAULT_FIELDS = "eid-etype-head-other"


@dataclass(slots=True)
class _Written:
    """What is written without a break: a word, or a multiword token with its words."""

    form: str
    misc: dict[str, str]
    words: list[Node]
    line: int


@dataclass
class _Sentence:
    comments: dict[str, str] = field(default_factory=dict)
    nodes: list[Node] = field(default_factory=list)  # words and empty nodes
    written: list[_Written] = field(default_factory=list)
    last_word: int = 0
    multiword_end: int = 0


def read(source: Source) -> Iterator[Document]:
    declared: str | None = None  # a declaration holds for the rest of the file
    for number, (sentences, alone) in enumerate(_documents(source), 1):
        declared = next(
            (s.comments["global.entity"] for s in sentences if "global.entity" in s.comments), declared
        )
        comments = sentences[0].comments
        text, tokens, spans = _lay_out(sentences, source)
        nodes = [node for sentence in sentences for node in sentence.nodes]
        unannotated = comments.get("unannotated", "").split()
        mentions = None
        entities: dict[str, EntityInfo] = {}
        if any("Entity" in node.misc for node in nodes) or (declared and "mentions" not in unannotated):
            fields = (declared or _DEFAULT_FIELDS).split("-")
            mentions, entities = read_mentions(nodes, fields, source, chains="chains" not in unannotated)
        id = comments.get("newdoc id") or (source.stem if alone else f"{source.stem}-{number}")
        id = unescape_text(comments.get("exact_id", "")) or id
        yield Document(id, text, comments.get("language") or None, tokens, mentions, spans, entities)


def _documents(source: Source) -> Iterator[tuple[list[_Sentence], bool]]:
    """The sentences of each document, and whether it is the file's only one."""
    sentences: list[_Sentence] = []
    alone = True
    for sentence in _sentences(source):
        if sentences and _starts_document(sentence.comments, sentences[0].comments.get("newdoc id")):
            alone = False
            yield sentences, alone
            sentences = []
        sentences.append(sentence)
    if sentences:
        yield sentences, alone


def _starts_document(comments: dict[str, str], current_id: str | None) -> bool:
    """Some treebanks repeat a document's id above each of its sentences."""
    repeated = comments.get("newdoc id", "") == current_id and "global.entity" not in comments
    return ("newdoc id" in comments or "newdoc" in comments) and not repeated


def _sentences(source: Source) -> Iterator[_Sentence]:
    sentence = _Sentence()
    has_trees = started = False
    for number, line in source.lines():
        line = line.strip(" \t")
        columns = line.split("\t") if line.count("\t") >= 9 else line.split()
        is_row = bool(columns) and not line.startswith("#")
        # The numbers tell where a sentence ends even if a blank line is missing, or is one too many.
        restarts = is_row and _restarts(columns[0], sentence.last_word)
        if sentence.written and (line.startswith("#") or restarts):
            yield sentence
            sentence = _Sentence()
        if line.startswith("#"):
            key, _, value = line[1:].partition("=")
            sentence.comments[" ".join(key.lower().split())] = value.strip()
        elif is_row and not started and not columns[0][:1].isdigit():
            source.skipped("a line above the first word is not CoNLL-U.", number)
        elif is_row:
            started = True
            _add_row(sentence, columns, number, source)
            if not has_trees and columns[7] not in ("_", "root", "dep"):
                has_trees = True
                source.not_kept("dependency trees, lemmas and features.", number)
    if sentence.written:
        yield sentence


def _restarts(id: str, last_word: int) -> bool:
    match = _ID.fullmatch(id)
    return match is not None and int(match[1]) + (match[2] == ".") <= last_word


def _add_row(sentence: _Sentence, columns: list[str], line: int, source: Source) -> None:
    id = _ID.fullmatch(columns[0].strip())
    if not id:
        raise source.error(
            "a line must start with a word's number, not {found}. Mend it.", line, found=shown(columns[0])
        )
    if len(columns) != 10:
        cause = Message(
            "the line has {count} columns, but CoNLL-U has 10, with tabs between them. Mend it.",
            count=len(columns),
        )
        raise source.error(cause, line)
    form = columns[1].strip() or "_"
    misc = {key: value for item in columns[9].strip().split("|") for key, _, value in [item.partition("=")]}
    if id[2] == "-":
        sentence.written.append(_Written(form, misc, [], line))
        sentence.multiword_end = int(id[3])
        return
    node = Node(line, form, columns[3].strip(), columns[4].strip(), misc, empty=id[2] == ".")
    sentence.nodes.append(node)
    if not node.empty:
        sentence.last_word = int(id[1])
        if sentence.written and sentence.last_word <= sentence.multiword_end:
            sentence.written[-1].words.append(node)
        else:
            sentence.written.append(_Written(form, misc, [node], line))


def _lay_out(sentences: Sequence[_Sentence], source: Source) -> tuple[str, list[Token], list[Span]]:
    """Build the text, and give every node its place in it."""
    universal = any(n.upos not in ("_", "X") for sentence in sentences for n in sentence.nodes if not n.empty)
    parts = [unescape_text(sentences[0].written[0].misc.get("SpacesBefore", ""))]
    offset = len(parts[0])
    tokens: list[Token] = []
    spans: list[Span] = []
    for index, sentence in enumerate(sentences):
        following = sentences[index + 1] if index + 1 < len(sentences) else None
        start = end = offset
        for written, gap in zip(sentence.written, _gaps(sentence, following), strict=True):
            surface = unescape_text(written.misc.get("Surface", "")) or written.form
            end = offset + len(surface)
            cuts = _word_spans(surface, [word.form for word in written.words])
            if len(cuts) < len(written.words):
                source.not_kept("the words of a contraction, which stays one word.", written.line)
            for number, word in enumerate(written.words):
                first, last = cuts[min(number, len(cuts) - 1)]
                word.span = offset + first, offset + last
                if number < len(cuts):
                    tag = word.upos if universal else word.xpos
                    tokens.append(Token(*word.span, None if tag in ("", "_") else tag))
            parts += surface, gap
            offset = end + len(gap)
        spans.append((start, end))
        place = end
        for node in reversed(sentence.nodes):
            if node.empty:  # a dropped word stands before the next one
                node.span = place, place
            place = node.span[0]
    for node in (node for sentence in sentences for node in sentence.nodes if node.empty):
        if re.fullmatch(r"-?[0-9]{1,9}", shift := node.misc.get("Shift", "")):
            place = min(max(node.span[0] + int(shift), 0), offset)
            node.span = place, place
    return "".join(parts), tokens, spans


def _gaps(sentence: _Sentence, following: _Sentence | None) -> list[str]:
    """The white space after each token: as MISC says, else as `# text` has it, else as the script needs."""
    forms = [written.form for written in sentence.written]
    gaps = _gaps_in(sentence.comments.get("text", ""), forms)
    if gaps is None:
        gaps = ["" if _UNSPACED.search(a[-1] + b[0]) else " " for a, b in pairwise(forms)]
    new_paragraph = following is not None and not {"newpar", "newpar id"}.isdisjoint(following.comments)
    gaps.append("\n\n" if new_paragraph else " " if following else "")
    for index, written in enumerate(sentence.written):
        if "SpacesAfter" in written.misc:
            gaps[index] = unescape_text(written.misc["SpacesAfter"])
        elif written.misc.get("SpaceAfter", "").lower() == "no" and gaps[index] != "\n\n":
            gaps[index] = ""
    return gaps


def _gaps_in(text: str, forms: Sequence[str]) -> list[str] | None:
    gaps = []
    offset = 0
    for form in forms:
        if not text.startswith(form, offset):
            return None
        space = _SPACE.match(text, offset + len(form))
        gaps.append(space[0] if space else "")
        offset += len(form) + len(gaps[-1])
    return gaps[:-1]


def _word_spans(surface: str, forms: Sequence[str]) -> list[Span]:
    """Cut a multiword token into its words. One of them may be spelt otherwise, as in Arabic ل + ال.

    Where more are, as in French du for de le, the token stays whole.
    """
    if len(forms) > 1:
        starts = list(accumulate(map(len, forms), initial=0))
        shift = len(surface) - starts[-1]
        unlike = (i for i, form in enumerate(forms) if not surface.startswith(form, starts[i]))
        odd = next(unlike, len(forms) - 1)
        edges = starts[: odd + 1] + [start + shift for start in starts[odd + 1 :]]
        if edges[odd] < edges[odd + 1] and surface.endswith("".join(forms[odd + 1 :])):
            return list(pairwise(edges))
    return [(0, len(surface))]
