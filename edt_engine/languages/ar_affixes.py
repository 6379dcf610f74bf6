"""Joins back the particles that a corpus treats as part of their word (Florian et al. 2004, section 2.4).

Attached pronouns always stay apart, so that they can be mentions even where a corpus marks names only.
"""

from collections import Counter
from collections.abc import Collection, Iterable, Sequence

from edt_engine.document import Document, SpanSet, Token
from edt_engine.languages.ar import letters
from edt_engine.languages.ar_clitics import PARTICLES


def affixes_to_merge(documents: Iterable[Document], threshold: float = 0.1) -> list[str]:
    """The particles that are a mention less than `threshold` times as often as they are part of one.

    The documents need tokens and mentions. A particle that stands just before a mention counts with
    those that are one, because joining it back would make that mention impossible to find.
    """
    needed: Counter[str] = Counter()
    inside: Counter[str] = Counter()
    for document in documents:
        tokens, mentions = document.tokens or (), document.mentions or ()
        edges = {edge for mention in mentions for edge in mention.span}
        covered = SpanSet(mention.span for mention in mentions)
        for index, token in enumerate(tokens):
            if particle := _particle(document.text, tokens, index):
                if token.end in edges:
                    needed[particle] += 1
                elif covered.covers(token.start, token.end):
                    inside[particle] += 1
    return sorted(particle for particle, count in inside.items() if needed[particle] < threshold * count)


def remerge(text: str, tokens: Sequence[Token], affixes: Collection[str]) -> list[Token]:
    """The tokens, with each of `affixes` joined to what it is attached to, unless that is a pronoun."""
    merged: list[Token] = []
    for index, token in enumerate(tokens):
        if index and token.pos != "PRON" and _particle(text, tokens, index - 1) in affixes:
            token = token._replace(start=merged.pop().start)
        merged.append(token)
    return merged


def _particle(text: str, tokens: Sequence[Token], index: int) -> str:
    """The token's letter if it is a particle attached to the next token, or else nothing."""
    start, end, pos = tokens[index]
    attached = index + 1 < len(tokens) and tokens[index + 1].start == end and text[end].isalpha()
    letter = letters(text[start:end]) if attached and pos != "PRON" else ""
    return letter if letter in PARTICLES else ""
