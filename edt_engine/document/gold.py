"""Taking a corpus at its word."""

from collections.abc import Iterable
from dataclasses import replace

from edt_engine.document.document import Document
from edt_engine.document.review import Coverage, Layer, Review
from edt_engine.document.spans import SpanSet, trim


def as_gold(corpus: Iterable[Document]) -> list[Document]:
    """Mark plain documents as reviewed, in the layers and labels that the corpus has between them.

    A document that carries its own review keeps it, and suggestions stay suggestions.
    """
    documents = list(corpus)
    plain = [document for document in documents if document.review is None]
    decided = [mention for document in plain for mention in document.mentions or () if not mention.suggested]
    coverage = Coverage(
        frozenset(mention.type for mention in decided if mention.type),
        frozenset(mention.level for mention in decided if mention.level),
    )
    return [
        replace(document, review=_review(document, coverage)) if document.review is None else document
        for document in documents
    ]


def _review(document: Document, coverage: Coverage) -> Review:
    mentions = document.mentions or ()
    if any(mention.suggested for mention in mentions):
        # Nothing tells how far its reader got, so only the decided mentions count.
        linked = frozenset(m.key for m in mentions if not m.suggested and m.entity is not None)
        return Review(linked=linked)
    has = {
        Layer.WORDS: document.tokens is not None,
        Layer.POS: any(token.pos for token in document.tokens or ()),
        Layer.MENTIONS: document.mentions is not None,
        Layer.CHAINS: document.has_chains,
    }
    whole = SpanSet([(0, len(document.text))])
    worded = whole.difference(_wordless(document)) if has[Layer.WORDS] else whole
    reviewed = {layer: worded if layer in (Layer.WORDS, Layer.POS) else whole for layer in Layer}
    return Review(
        reviewed={layer: spans for layer, spans in reviewed.items() if has[layer]},
        coverage=coverage,
        finished=has[Layer.MENTIONS],
    )


def _wordless(document: Document) -> SpanSet:
    """The text that its tokens leave out, which would otherwise be taught as one long word."""
    text, tokens = document.text, document.tokens or ()
    ends, starts = [0, *(token.end for token in tokens)], [*(token.start for token in tokens), len(text)]
    return SpanSet(trim(text, *gap) for gap in zip(ends, starts, strict=True) if gap[0] < gap[1])
