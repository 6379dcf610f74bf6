"""One string labelled two ways, anywhere in the project. Pronouns take the type of what they stand for."""

from collections import Counter
from collections.abc import Iterator, Sequence

from edt_engine.document import Document, Mention
from edt_engine.project.checks.finding import Finding, Place, is_pronoun, tally, words_of


def find(documents: Sequence[Document]) -> Iterator[Finding]:
    uses: dict[str, list[tuple[Document, Mention]]] = {}
    for document in documents:
        for mention in document.mentions or ():
            if not is_pronoun(document, mention):
                uses.setdefault(words_of(document, mention), []).append((document, mention))
    for words, found in uses.items():
        # A mention that lacks a type or a level contradicts none.
        if len({m.type for _, m in found} - {None}) > 1 or len({m.level for _, m in found} - {None}) > 1:
            counts = Counter(_label(mention) for _, mention in found)
            rarest_first = sorted(found, key=lambda use: counts[_label(use[1])])
            yield Finding(
                "“{words}” is labelled in different ways: {labels}.",
                {"words": words, "labels": tally(counts)},
                tuple(Place.of(*use) for use in rarest_first),
            )


def _label(mention: Mention) -> str:
    return " ".join(filter(None, (mention.type, mention.level))) or "∅"
