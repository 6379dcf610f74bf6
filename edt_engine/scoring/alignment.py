"""Pairs gold and system documents, and puts each pair's annotations on one text."""

import re
from bisect import bisect_left, bisect_right
from collections import defaultdict, deque
from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace

from edt_engine.document import Document, EntityInfo, Mention, Span, Token
from edt_engine.errors import InputError
from edt_engine.wording import Message

Move = Callable[[int, int], Span]
DocumentPair = tuple[Document, Document]


def align(
    gold: Sequence[Document], system: Sequence[Document], warnings: list[str], *, by_position: bool = True
) -> list[DocumentPair]:
    """Every gold document with the system's, which is blank if the system has none."""
    partners = _partners(gold, system)
    taken = set(partners.values())
    missing = [document for index, document in enumerate(gold) if index not in partners]
    surplus = [document for index, document in enumerate(system) if index not in taken]
    pairs = [(gold[index], system[partners[index]]) for index in sorted(partners)]
    if missing and surplus and "".join(map(_ink, missing)) == "".join(map(_ink, surplus)):
        if len(missing) + len(surplus) > 2:
            warnings.append(
                "The two sides cut the same text into different documents, so it was scored as one."
            )
        pairs.append((_joined(missing), _joined(surplus)))
    elif not pairs and len(missing) == len(surplus):
        pairs = list(zip(missing, surplus, strict=True))
    elif not pairs and missing and surplus:
        raise InputError(
            "no document has the same id or text on both sides. "
            "The gold has {missing}; the system has {surplus}. Are these the right files?",
            missing=_listed(missing),
            surplus=_listed(surplus),
        )
    else:
        if missing:
            warnings.append(f"The system lacks {_listed(missing)}, where everything counts as missed.")
            pairs += [(document, Document(document.id, document.text)) for document in missing]
        if surplus:
            warnings.append(f"The gold lacks {_listed(surplus)}, which did not count.")
    reworded = [one for one, other in pairs if one.text != other.text and _ink(one) != _ink(other)]
    aligned = [_on_one_text(one, other, by_position=by_position) for one, other in pairs]
    if reworded:
        warnings.append(
            f"The words differ in {_listed(reworded)}. Both sides have equally many tokens, "
            "so these were aligned by position."
        )
    return aligned


def respaced(document: Document, text: str) -> Document | None:
    """The document's words and mentions on `text`, unless that differs in more than white space."""
    if _ink(document) != "".join(text.split()):
        return None
    moved = _moved(document, _Ink(document.text).move_to(_Ink(text)), text)
    tokens = moved.tokens and [token for token in moved.tokens if token.start < token.end]
    return replace(moved, tokens=tokens, extra=document.extra)


def _on_one_text(gold: Document, system: Document, *, by_position: bool) -> DocumentPair:
    """Both documents with offsets into the gold's text."""
    if gold.text == system.text:
        return gold, system
    if _ink(gold) == _ink(system):
        ours, theirs = _Ink(gold.text), _Ink(system.text)
        # The gold moves too, so that white space at a span's edge goes from both sides.
        return _moved(gold, ours.move_to(ours), gold.text), _moved(system, theirs.move_to(ours), gold.text)
    if by_position and gold.tokens and system.tokens and len(gold.tokens) == len(system.tokens):
        return (
            _moved(gold, _by_token(gold.tokens, gold.tokens), gold.text),
            _moved(system, _by_token(system.tokens, gold.tokens), gold.text),
        )
    raise InputError(difference(gold, system, (Message("the gold"), Message("the system"))))


def _partners(gold: Sequence[Document], system: Sequence[Document]) -> dict[int, int]:
    """The text is better evidence than the id, which token formats make up from a file's name."""
    keys: tuple[Callable[[Document], Hashable], ...] = (lambda d: (d.id, d.text), _ink, lambda d: d.id)
    partners: dict[int, int] = {}
    for key in keys:
        taken = set(partners.values())
        waiting: dict[Hashable, deque[int]] = defaultdict(deque)
        for index, document in enumerate(system):
            if index not in taken:
                waiting[key(document)].append(index)
        for index, document in enumerate(gold):
            if index not in partners and (alike := waiting[key(document)]):
                partners[index] = alike.popleft()
    if len(gold) != len(system):
        # A file that was cut into documents may have given its own id to the first of them.
        whole = "".join(map(_ink, gold)) == "".join(map(_ink, system))
        return {g: s for g, s in partners.items() if not whole or _ink(gold[g]) == _ink(system[s])}
    return partners


def _ink(document: Document) -> str:
    return "".join(document.text.split())


class _Ink:
    """Converts between offsets and counts of the characters that are not white space."""

    def __init__(self, text: str) -> None:
        self._starts = [0]  # where each run of such characters starts, after an empty first run
        self._before = [0]  # how many come before each run, and last, how many there are
        total = 0
        for run in re.finditer(r"\S+", text):
            self._starts.append(run.start())
            self._before.append(total)
            total += run.end() - run.start()
        self._before.append(total)

    def count(self, offset: int) -> int:
        run = bisect_right(self._starts, offset) - 1
        return min(self._before[run] + offset - self._starts[run], self._before[run + 1])

    def offset(self, count: int) -> int:
        """Where the character with `count` others before it stands."""
        run = min(bisect_right(self._before, count), len(self._starts)) - 1
        return self._starts[run] + count - self._before[run]

    def move_to(self, target: "_Ink") -> Move:
        def move(start: int, end: int) -> Span:
            first, last = self.count(start), self.count(end)
            end = target.offset(last - 1) + 1 if last else 0
            return (target.offset(first) if first < last else end), end

        return move


def _by_token(source: Sequence[Token], target: Sequence[Token]) -> Move:
    starts, ends = [token.start for token in source], [token.end for token in source]

    def move(start: int, end: int) -> Span:
        first, last = bisect_right(ends, start), bisect_left(starts, end) - 1
        end = target[last].end if last >= 0 else 0
        return (target[first].start if first <= last else end), end

    return move


def _moved(document: Document, move: Move, text: str) -> Document:
    tokens = document.tokens and [Token(*move(t.start, t.end), t.pos) for t in document.tokens]
    mentions = document.mentions and [_moved_mention(mention, move) for mention in document.mentions]
    return Document(document.id, text, document.language, tokens, mentions, entity_info=document.entity_info)


def _moved_mention(mention: Mention, move: Move) -> Mention:
    start, end = move(mention.start, mention.end)
    extent = mention.extent and move(*mention.extent)
    return replace(
        mention,
        start=start,
        end=end,
        extent=extent,
        fragments=tuple(move(*span) for span in mention.fragments),
    )


def _joined(documents: Sequence[Document]) -> Document:
    tokens: list[Token] = []
    mentions: list[Mention] = []
    entities: dict[str, EntityInfo] = {}
    offset = 0
    for number, document in enumerate(documents):
        shifted = _moved(document, _shift(offset), "")
        tokens += shifted.tokens or ()
        mentions += (replace(m, entity=m.entity and f"{number} {m.entity}") for m in shifted.mentions or ())
        entities.update({f"{number} {id}": info for id, info in document.entity_info.items()})
        offset += len(document.text) + 1
    return Document(
        documents[0].id,
        "\n".join(document.text for document in documents),
        tokens=tokens if any(document.tokens is not None for document in documents) else None,
        mentions=mentions if any(document.mentions is not None for document in documents) else None,
        entity_info=entities,
    )


def _shift(by: int) -> Move:
    return lambda start, end: (start + by, end + by)


def difference(one: Document, other: Document, sides: tuple[str, str]) -> Message:
    """Where two texts first differ, in words. White space counts only if nothing else differs."""
    ink, other_ink = _ink(one), _ink(other)
    if ink == other_ink:
        here = there = _alike_until(one.text, other.text)
    else:
        same = _alike_until(ink, other_ink)
        here, there = _Ink(one.text).offset(same), _Ink(other.text).offset(same)
    names = Message("{one} and {other}", one=repr(one.id), other=repr(other.id))
    return Message(
        "the texts of {name} differ at character {offset} (line {line} of the text): {one} has "
        "{text} and {other} has {other_text}. Both sides must annotate the same text.",
        name=repr(one.id) if one.id == other.id else names,
        offset=here,
        line=one.text.count("\n", 0, here) + 1,
        one=sides[0],
        text=_around(one.text, here),
        other=sides[1],
        other_text=_around(other.text, there),
    )


def _alike_until(one: str, other: str) -> int:
    shorter = min(len(one), len(other))
    return next((index for index in range(shorter) if one[index] != other[index]), shorter)


def _around(text: str, offset: int) -> str:
    near = re.sub(r"\s+", " ", f"{text[max(0, offset - 15) : offset]}►{text[offset : offset + 15]}")
    return f'"{near}"' if text[offset:] else Message('"{text}(the end)"', text=near)


def _listed(documents: Sequence[Document]) -> Message:
    names = ", ".join(repr(document.id) for document in documents[:5]) + ", ..." * (len(documents) > 5)
    return Message("the document {names}|{n} documents ({names})", n=len(documents), names=names)
