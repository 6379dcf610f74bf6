"""Annotates documents of one topic as if they were one, for models that correct names by coreference."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace

from edt_engine.document import Document, Scheme
from edt_engine.languages import detect_language, get_language
from edt_engine.pipeline.model import Keep, Model
from edt_engine.stages.names import RELATED, is_name
from edt_engine.statistical.topics import cluster


def reads_related(model: Model) -> bool:
    return any(part.line.options.get("across_documents") for part in model.cascade.parts)


def topics_of(texts: Iterable[tuple[str, str | None]]) -> list[list[int]]:
    """Takes texts with their languages, and gives the numbers of those in each topic."""
    return cluster([topic_words(text, code) for text, code in texts])


def topic_words(text: str, code: str | None) -> list[str]:
    language = get_language(code or detect_language(text))
    normal = language.normalise(text).lower()
    shortest = 4 if language.spaced else 2  # shorter words are mostly grammar
    words = (normal[start:end] for start, end, _ in language.words(text) if end - start >= shortest)
    return [word for word in words if word.isalpha()]


def with_related(document: Document, related: Iterable[Document], scheme: Scheme) -> Document:
    """The document, carrying the names that were found in others of its topic."""
    names = Counter(
        (get_language(other.language or "zh").normalise(other.text_of(mention)), mention.type)
        for other in related
        for mention in other.mentions or ()
        if is_name(mention, scheme)
    )
    return replace(document, extra={**document.extra, RELATED: [[*name, n] for name, n in names.items()]})


def annotate_together(
    model: Model, documents: Sequence[Document], *, keep: Keep = None, unlabelled: Sequence[Document] = ()
) -> list[Document]:
    """`unlabelled` documents enlarge the topics. Like all others, they give only what the model finds."""
    alone = [model.annotate(document, keep=keep) for document in documents]
    if keep == "mentions" or not reads_related(model):
        return alone
    everything = [*documents, *unlabelled]
    together = list(alone)
    for topic in topics_of((document.text, document.language) for document in everything):
        if len(topic) > 1 and topic[0] < len(documents):
            found = {n: alone[n] if n < len(alone) else model.annotate(everything[n]) for n in topic}
            for number in (n for n in topic if n < len(documents)):
                others = (document for n, document in found.items() if n != number)
                again = model.annotate(with_related(documents[number], others, model.scheme), keep=keep)
                together[number] = replace(again, extra=alone[number].extra)
    return together
