"""What an export could not hold."""

from collections import Counter
from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from enum import StrEnum

from edt_engine.document import Document, Mention
from edt_engine.formats.report import counted
from edt_engine.languages import detect_language
from edt_engine.wording import Message


class Feature(StrEnum):
    """Something that a format may be unable to hold, in the words that follow a count."""

    # Counted for every format that does not list them in its KEEPS.
    IDS = "document ids"
    LANGUAGE = "document languages"
    SENTENCES = "sentence boundaries"
    TOKENS = "word boundaries"
    POS = "POS tags"
    MENTIONS = "mentions"
    TYPES = "mention types"
    LEVELS = "mention levels"
    CHAINS = "chains"
    EXTENTS = "extents (the heads are written)"
    FRAGMENTS = "gaps in discontinuous mentions"
    GENERIC = "generic flags"
    CONFIDENCE = "confidences"
    COMMENTS = "comments"
    ATTRIBUTES = "mention attributes"
    SUGGESTED = "marks that tell suggestions from decisions"
    ENTITY_NAMES = "entity names"
    GLOBAL_IDS = "project-wide entity ids"
    ENTITY_ATTRIBUTES = "entity attributes"
    REVIEW = "review records"
    EXTRA = "extra JSONL keys"
    # Counted by a format where it meets them.
    HEADS = "heads (the extents are written)"
    NESTED = "nested mentions"
    CROSSING = "crossing mentions"
    SAME_SPAN = "mentions with the same span as another"
    EMPTY = "mentions with no text"
    LONE_CHAINS = "chains of one mention in documents with no longer chain"
    NOT_NAMES = "mentions that are not names"
    EDGES = "white space at the edges of mentions"
    CUT_WORDS = "whole words (cut at a mention's edge or at white space)"
    JOINED_SENTENCES = "sentence boundaries inside mentions"
    SPACING = "exact white space of documents"
    CHARACTERS = "characters that it does not allow (replaced)"
    SPELLING = "exact spellings of labels"
    EMPTY_DOCUMENTS = "documents with no text"


@dataclass
class Losses:
    format: str = "the format"
    counts: Counter[Feature] = field(default_factory=Counter)
    without_words: int = 0  # documents that had to be cut into words for the export
    notes: list[Message] = field(default_factory=list)  # whatever else the user should know of the export

    def add(self, feature: Feature, count: int = 1) -> None:
        if count:
            self.counts[feature] += count

    def note(self, template: str, /, **values: object) -> None:
        """Each thing is said once."""
        if (note := Message(template, **values)) not in self.notes:
            self.notes.append(note)

    def add_unkept(self, document: Document, keeps: Collection[Feature]) -> None:
        """Count all that the document has and `keeps` lacks."""
        for feature, count in _OF_DOCUMENT.items():
            if feature not in keeps:
                self.add(feature, count(document))
        # Where the mentions go, it needs no saying that their types go too.
        if Feature.MENTIONS in keeps:
            for feature, has in _OF_MENTION.items():
                if feature not in keeps:
                    self.add(feature, sum(1 for mention in document.mentions or () if has(mention)))

    def lines(self) -> list[str]:
        lost = [
            f"{self.format} cannot hold {kind}: {self.counts[kind]:,}" for kind in Feature if kind in self
        ]
        cut = f"The words of {counted(self.without_words, 'document')} that had none were cut by the engine."
        return lost + [cut] * bool(self.without_words) + self.notes

    def __contains__(self, feature: Feature) -> bool:
        return feature in self.counts

    def __bool__(self) -> bool:
        return bool(self.counts)


_OF_DOCUMENT: dict[Feature, Callable[[Document], int]] = {
    Feature.IDS: lambda d: 1,
    Feature.LANGUAGE: lambda d: d.language is not None and d.language != detect_language(d.text),
    Feature.SENTENCES: lambda d: len(d.sentences or ()),
    Feature.TOKENS: lambda d: len(d.tokens or ()),
    Feature.POS: lambda d: sum(1 for token in d.tokens or () if token.pos),
    Feature.MENTIONS: lambda d: len(d.mentions or ()),
    Feature.CHAINS: lambda d: len({mention.entity for mention in d.mentions or ()} - {None}),
    Feature.ENTITY_NAMES: lambda d: sum(1 for info in d.entity_info.values() if info.name),
    Feature.GLOBAL_IDS: lambda d: sum(1 for info in d.entity_info.values() if info.global_id),
    Feature.ENTITY_ATTRIBUTES: lambda d: sum(len(info.attributes) for info in d.entity_info.values()),
    Feature.REVIEW: lambda d: d.review is not None,
    Feature.EXTRA: lambda d: (
        len(d.extra)
        + sum(len(mention.extra) for mention in d.mentions or ())
        + sum(len(info.extra) for info in d.entity_info.values())
    ),
}
_OF_MENTION: dict[Feature, Callable[[Mention], object]] = {
    Feature.TYPES: lambda m: m.type,
    Feature.LEVELS: lambda m: m.level,
    Feature.EXTENTS: lambda m: m.extent not in (None, m.span),
    Feature.FRAGMENTS: lambda m: m.fragments,
    Feature.GENERIC: lambda m: m.generic,
    Feature.CONFIDENCE: lambda m: m.confidence is not None,
    Feature.COMMENTS: lambda m: m.comment,
    Feature.ATTRIBUTES: lambda m: m.attributes,
    Feature.SUGGESTED: lambda m: m.suggested,
}
