"""A chain that has nothing but pronouns, and so probably lacks its antecedent."""

from collections.abc import Iterator, Sequence

from edt_engine.document import Document
from edt_engine.project.checks.finding import Finding, Place, is_pronoun, words_of


def find(documents: Sequence[Document]) -> Iterator[Finding]:
    for document in documents:
        if document.review and not document.review.finished:
            continue  # the name may be still to come
        for entity in document.entities:
            # Without an id nobody has linked it yet, and a generic "you" needs no antecedent.
            if entity.id and all(is_pronoun(document, m) and not m.generic for m in entity.mentions):
                yield Finding(
                    "The chain of “{words}” has only pronouns.",
                    {"words": words_of(document, entity.mentions[0])},
                    tuple(Place.of(document, mention) for mention in entity.mentions),
                )
