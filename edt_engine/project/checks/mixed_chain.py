"""A chain whose mentions have different types."""

from collections import Counter
from collections.abc import Iterator, Sequence

from edt_engine.document import Document
from edt_engine.project.checks.finding import Finding, Place, tally, words_of


def find(documents: Sequence[Document]) -> Iterator[Finding]:
    for document in documents:
        for entity in document.entities:
            counts = Counter(mention.type for mention in entity.mentions if mention.type)
            if len(counts) > 1:
                usual = entity.type
                odd_first = sorted(entity.mentions, key=lambda mention: mention.type in (usual, None))
                yield Finding(
                    "The chain of “{words}” mixes types: {labels}.",
                    {"words": words_of(document, entity.mentions[0]), "labels": tally(counts)},
                    tuple(Place.of(document, mention) for mention in odd_first),
                )
