"""A head that is not inside its extent."""

from collections.abc import Iterator, Sequence

from edt_engine.document import Document
from edt_engine.project.checks.finding import Finding, Place, words_of


def find(documents: Sequence[Document]) -> Iterator[Finding]:
    for document in documents:
        for mention in document.mentions or ():
            start, end = mention.extent or mention.span
            if mention.start < start or end < mention.end:
                yield Finding(
                    "The head “{words}” lies outside its extent “{extent}”.",
                    {
                        "words": words_of(document, mention),
                        "extent": " ".join(document.text[start:end].split()),
                    },
                    (Place.of(document, mention),),
                )
