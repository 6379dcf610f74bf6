"""Finding spans whose offsets no longer fit the text, by the words that the file quotes for them."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from edt_engine.document import Span
from edt_engine.formats.offsets import Counting
from edt_engine.formats.report import shown
from edt_engine.formats.source import Source
from edt_engine.wording import Message

_REACH = 5_000  # how far from its expected place a span is looked for


class Claim(NamedTuple):
    """What a file says of one span."""

    line: int
    name: str
    pieces: tuple[Span, ...]
    quote: str | None

    def shifted(self, shift: int) -> tuple[Span, ...]:
        return tuple((start + shift, end + shift) for start, end in self.pieces)


def place(
    claims: Sequence[Claim], text: str, text_name: str, source: Source
) -> list[tuple[Span, ...] | None]:
    """The true pieces of each claim. One with no certain place is None, and is reported as skipped."""
    if all(_fits(claim, text) for claim in claims):
        return [claim.pieces for claim in claims]
    claims = _recounted(claims, text, source)
    shifts = _shifts(claims, text)
    for claim, shift in zip(claims, shifts, strict=True):
        if shift is None:
            source.skipped(_mismatch(claim, text, text_name), claim.line)
        elif shift:
            source.repaired(
                "a span was moved back by {shift}, to the words that it quotes."
                if shift < 0
                else "a span was moved on by {shift}, to the words that it quotes.",
                claim.line,
                shift=abs(shift),
            )
        elif not _fits(claim, text):
            source.repaired(
                "a span was kept though it quotes other punctuation than the text has.", claim.line
            )
    return [None if shift is None else c.shifted(shift) for c, shift in zip(claims, shifts, strict=True)]


def _recounted(claims: Sequence[Claim], text: str, source: Source) -> Sequence[Claim]:
    """The claims under the way of counting that fits most of them."""
    best, how, fitting = claims, None, sum(_fits(claim, text) for claim in claims)
    for name, convert in _countings(text):
        other = [c._replace(pieces=tuple((convert(s), convert(e)) for s, e in c.pieces)) for c in claims]
        if (count := sum(_fits(claim, text) for claim in other)) > fitting:
            best, how, fitting = other, name, count
    # One span that fits by chance says nothing of how the others were counted.
    if how is None or fitting < 0.9 * len(claims):
        return claims
    source.repaired("the offsets count {how}, and were converted.", how=how)
    return best


def _countings(text: str) -> Iterator[tuple[Message, Callable[[int], int]]]:
    yield Message("CRLF as one character"), Counting(text, crlf_as_one=True).to_code_points
    yield Message("UTF-16 units"), Counting(text, utf16=True).to_code_points
    yield (
        Message("UTF-16 units, with CRLF as one"),
        Counting(text, utf16=True, crlf_as_one=True).to_code_points,
    )
    yield (
        Message("line ends as two characters"),
        Counting(text.replace("\n", "\r\n"), crlf_as_one=True).from_code_points,
    )


def _shifts(claims: Sequence[Claim], text: str) -> list[int | None]:
    """An edit to the text moves all spans after it alike, so a span may take the shift of its neighbour."""
    order = sorted(range(len(claims)), key=lambda index: claims[index].pieces)
    taken = {claim.pieces for claim in claims if _fits(claim, text)}
    shifts: list[int | None] = [None] * len(claims)
    last = before_last = 0
    for index in order:
        claim = claims[index]
        # A short quote can fit its old place by chance, so a shift that two spans share comes first.
        likely = (last, 0) if last == before_last else (0, last)
        shift = next((shift for shift in likely if _fits(claim, text, shift)), None)
        if shift is None and _differs_in_punctuation(claim, text, last):
            shift = last
        if shift is None:
            shift = _only_place(claim, text, last)
            if shift is not None and claim.shifted(shift) in taken:
                shift = None
        if shift is not None:
            shifts[index], before_last, last = shift, last, shift
    for index in reversed(order):
        if (shift := shifts[index]) is not None:
            last = shift
        elif _fits(claims[index], text, last):
            shifts[index] = last
    return shifts


def _covered(claim: Claim, text: str, shift: int = 0) -> str | None:
    words = []
    longest = len(claim.quote or "") + _REACH  # a mistyped end must not cost a copy of the whole text
    for start, end in claim.pieces:
        if not 0 <= start + shift <= end + shift <= len(text):
            return None
        words.append(text[start + shift : min(end, start + longest) + shift])
    return " ".join(words)


def _fits(claim: Claim, text: str, shift: int = 0) -> bool:
    covered = _covered(claim, text, shift)
    if covered is None or claim.quote is None:
        return covered is not None
    return covered == claim.quote or "".join(covered.split()) == "".join(claim.quote.split())


def _differs_in_punctuation(claim: Claim, text: str, shift: int) -> bool:
    covered, quote = _covered(claim, text, shift) or "", claim.quote or ""
    return (
        len(covered) == len(quote)
        and any(character.isalnum() for character in quote)
        and all(
            one == other or not (one.isalnum() or other.isalnum())
            for one, other in zip(covered, quote, strict=True)
        )
    )


def _only_place(claim: Claim, text: str, expected: int) -> int | None:
    start, end = claim.pieces[0]
    words = (claim.quote or "")[: end - start]
    low, high = max(0, start + expected - _REACH), max(0, end + expected + _REACH)
    found = text.find(words, low, high)
    if not words or found < 0 or text.find(words, found + 1, high) >= 0:
        return None
    return found - start if _fits(claim, text, found - start) else None


def _mismatch(claim: Claim, text: str, text_name: str) -> Message:
    covered = _covered(claim, text)
    if covered is None:
        start, end = claim.pieces[0][0], claim.pieces[-1][1]
        fault = Message(
            "{name} at {start}-{end} is no span of {file}, which has {count:,} characters",
            name=claim.name,
            start=start,
            end=end,
            file=text_name,
            count=len(text),
        )
    else:
        fault = Message(
            "{name} covers {quote} in the file but {found} in {file}",
            name=claim.name,
            quote=shown(claim.quote),
            found=shown(covered),
            file=text_name,
        )
    return Message("{fault}: the text differs. Was it edited after it was annotated?", fault=fault)
