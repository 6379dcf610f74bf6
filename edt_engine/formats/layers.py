"""Mentions in the layers of WebAnno and INCEpTION: what their TSV and UIMA files share."""

from collections import defaultdict, deque
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import NamedTuple

from edt_engine.document import Mention, Span
from edt_engine.formats.labels import join_label, split_label
from edt_engine.formats.links import entity_ids, means_identity
from edt_engine.formats.losses import Feature, Losses
from edt_engine.formats.report import shown
from edt_engine.formats.source import Source

_DKPRO = "de.tudarmstadt.ukp.dkpro.core.api."
TOKEN = _DKPRO + "segmentation.type.Token"
SENTENCE = _DKPRO + "segmentation.type.Sentence"
POS = _DKPRO + "lexmorph.type.pos.POS"
NAMED_ENTITY = _DKPRO + "ner.type.NamedEntity"
LINK = _DKPRO + "coref.type.CoreferenceLink"
CHAIN = _DKPRO + "coref.type.CoreferenceChain"

KEEPS = frozenset(
    {
        *(Feature.IDS, Feature.SENTENCES, Feature.TOKENS, Feature.POS, Feature.MENTIONS),
        *(Feature.TYPES, Feature.LEVELS, Feature.CHAINS),
    }
)

_BUILT_IN = ("de.tudarmstadt.", "org.dkpro.", "uima.")
_TYPE_FEATURES = ("value", "entity", "entitytype", "entity_type", "etype", "type", "label", "referencetype")
_LEVEL_FEATURES = ("level", "mentiontype", "mention_type")
_LEVELS = ("NAM", "NOM", "PRO")
_NOT_IDENTITY = ("bridg", "split", "part", "set", "subset", "member", "near")


@dataclass(eq=False)
class Annotation:
    layer: str
    span: Span
    features: dict[str, str] = field(default_factory=dict)
    line: int | None = None


class Relation(NamedTuple):
    layer: str
    label: str
    one: Annotation
    other: Annotation
    line: int | None


def short_name(layer: str) -> str:
    return layer.rpartition(".")[2]


def holds_mentions(layer: str) -> bool:
    """Named entities do, and so may any layer that a project has made for itself."""
    return layer.startswith(_DKPRO + "ner.") or not layer.startswith(_BUILT_IN)


def mentions_from(
    spans: Iterable[Annotation],
    chains: Sequence[Sequence[Annotation]],
    relations: Iterable[Relation],
    source: Source,
) -> list[Mention]:
    """A link of a chain and a span annotation on the same text are one mention."""
    mentions = {link: _mention(link) for chain in chains for link in chain}
    same = [pair for chain in chains for pair in pairwise(chain)]
    labelled = {span: _mention(span) for span in spans}
    partners = _partners(labelled, mentions)
    for span, mention in labelled.items():
        if link := partners.get(span):
            type, level = mention.type or mentions[link].type, mention.level or mentions[link].level
            mention = replace(mention, type=type, level=level)
        mentions[link or span] = mention
    for layer, label, one, other, line in relations:
        one, other = partners.get(one, one), partners.get(other, other)
        # A layer for coreference has many names for identity, and few for anything else.
        usual = means_identity(short_name(layer)) and not label.lower().startswith(_NOT_IDENTITY)
        if (usual or means_identity(label)) and one in mentions and other in mentions:
            same.append((one, other))
        else:
            name = label if label and holds_mentions(layer) else short_name(layer)
            source.not_kept("{name} relations.", line, name=shown(name))
    if not chains and not same:
        return list(mentions.values())
    ids = entity_ids(sorted(mentions, key=lambda each: mentions[each].order), same)
    return [replace(mention, entity=ids[annotation]) for annotation, mention in mentions.items()]


def _partners(
    spans: dict[Annotation, Mention], links: dict[Annotation, Mention]
) -> dict[Annotation, Annotation]:
    """The link on each span's text. Among several, one with its type comes first."""
    partners: dict[Annotation, Annotation] = {}
    for by_type in (True, False):
        taken = set(partners.values())
        free: dict[tuple[Span, object], deque[Annotation]] = defaultdict(deque)
        for link, mention in links.items():
            if link not in taken:
                free[link.span, by_type and mention.type].append(link)
        for span, mention in spans.items():
            if span not in partners and (alike := free[span.span, by_type and mention.type]):
                partners[span] = alike.popleft()
    return partners


def _mention(annotation: Annotation) -> Mention:
    features = {name: value.strip() for name, value in annotation.features.items() if value.strip()}
    names = {name.lower(): name for name in features}
    level = next((features.pop(names[name]) for name in _LEVEL_FEATURES if name in names), None)
    key = next((names[name] for name in _TYPE_FEATURES if name in names), None)
    if key is None and len(features) == 1 and not annotation.layer.startswith(_BUILT_IN):
        key = next(iter(features))
    type, own_level = _split(features.pop(key or "", ""))
    return Mention(*annotation.span, type, level or own_level, attributes=features)


def _split(label: str) -> tuple[str | None, str | None]:
    """INCEpTION's coreference layer is often labelled with levels alone."""
    return (None, label.upper()) if label.upper() in _LEVELS else split_label(label)


class Labels(NamedTuple):
    """What a mention has in the two built-in layers. None is no annotation; "" is one without a value."""

    named_entity: str | None
    link: str | None


def labels_of(mention: Mention, chained: bool, losses: Losses) -> Labels:
    """`chained` says whether the document has chains. Built-in layers need no setting up in a project."""
    label = join_label(mention, losses) if mention.type or mention.level else ""
    losses.add(Feature.SPELLING, label.upper() in _LEVELS)
    return Labels(mention.type, label) if chained else Labels(label, None)
