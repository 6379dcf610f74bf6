"""Turns a model's output into what is stored as a sheet's suggestions."""

from collections.abc import Sequence
from dataclasses import replace

from edt_engine.document import Document, Mention, MentionKey
from edt_engine.project.overlay import Overlay
from edt_engine.project.sheet import Sheet

# The key of an output's `extra` that tells where its model nearly chose otherwise.
HESITATIONS = "hesitations"


def renewed(sheet: Sheet, earlier: Sequence[Mention], output: Document) -> Document:
    """The new output, and beneath each decision the suggestion that it was made against.

    A model suggests nothing where a person has decided. Without the old suggestions there,
    undoing a decision would leave a hole where the mention had been.
    """
    fresh = {mention.key: mention for mention in output.mentions or ()}
    old = [mention for mention in earlier if mention.suggested]
    standing = Overlay(sheet.decisions, old, len(sheet.text), nested=sheet.scheme.nested).shown
    clusters = {m.entity: fresh[m.key].entity for m in reversed(old) if m.key in fresh and m.entity}
    for mention in old:
        if mention.key in sheet.decisions.mentions or mention.key not in standing:
            entity = fresh[mention.key].entity if mention.key in fresh else clusters.get(mention.entity or "")
            fresh[mention.key] = replace(mention, entity=entity)
    mentions = [
        m if m.suggested else Mention(m.start, m.end, entity=m.entity, stack=m.stack) for m in fresh.values()
    ]
    annotated = mentions or output.mentions is not None
    return Document("", sheet.text, tokens=output.tokens, mentions=mentions if annotated else None)


def count_changed(before: Document, after: Document) -> int:
    """How many suggestions came, went, or got another label or another antecedent."""
    old, new = ({m.key: m for m in document.mentions or () if m.suggested} for document in (before, after))
    staying = old.keys() & new.keys()
    gone_or_come = old.keys() ^ new.keys()
    was, now = _antecedents(before, gone_or_come), _antecedents(after, gone_or_come)
    return len(gone_or_come) + sum(
        (old[key].type, old[key].level, was[key]) != (new[key].type, new[key].level, now[key])
        for key in staying
    )


def _antecedents(document: Document, ignored: set[MentionKey]) -> dict[MentionKey, MentionKey | None]:
    antecedents: dict[MentionKey, MentionKey | None] = {}
    for entity in document.entities:
        keys = [mention.key for mention in entity.mentions if mention.key not in ignored]
        antecedents.update(zip(keys, [None, *keys], strict=False))
    return antecedents
