"""The spots and documents where the suggestions are likeliest to be wrong."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from heapq import merge
from itertools import islice
from math import prod
from typing import NamedTuple

from edt_engine.document import Layer, Span
from edt_engine.pipeline.hesitations import LEAST_CHANCE, About, Hesitation
from edt_engine.progress import Progress, silent
from edt_engine.project.project import Project
from edt_engine.project.search import Hit
from edt_engine.project.sheet import Sheet
from edt_engine.project.suggestions import HESITATIONS
from edt_engine.stages.labels import tag_of


class Doubt(NamedTuple):
    hit: Hit
    chance: float  # that anything is wrong at the spot
    about: About  # the likeliest fault
    tag: str = ""
    other: str = ""  # the words of the antecedent, or of the other reading


class DoubtfulDocument(NamedTuple):
    first: Doubt  # its greatest
    spots: int
    errors: float  # to be expected at those
    length: int

    @property
    def density(self) -> float:
        """Expected errors in 1,000 characters."""
        return 1000 * self.errors / self.length


def doubts_in(sheet: Sheet) -> list[Doubt]:
    """What nobody has decided yet, the greatest first."""
    spots: dict[Span, list[Hesitation]] = defaultdict(list)
    for hesitation in () if sheet.finished else _open(sheet):
        spots[hesitation.span].append(hesitation)
    doubts = []
    for span, found in sorted(spots.items()):
        about, _, _, tag, other = max(found, key=lambda hesitation: hesitation.chance)
        chance = round(1 - prod(1 - hesitation.chance for hesitation in found), 3)
        if chance >= LEAST_CHANCE:
            antecedent = sheet.text[slice(*other)] if other else ""
            doubts.append(Doubt(Hit.at(sheet.id, sheet.text, *span), chance, about, tag, antecedent))
    return sorted(doubts, key=lambda doubt: -doubt.chance)


def project_doubts(project: Project, progress: Progress = silent) -> dict[str, list[Doubt]]:
    """By document, for those that are not finished."""
    rows = [row for row in project.store.documents.listing(project.annotator) if not row.finished]
    doubts = {}
    for number, row in enumerate(rows):
        progress(number / len(rows), "Looking for doubts")
        if row.set_id is not None:
            doubts[row.name] = doubts_in(project.shelf.fresh_sheet(row.set_id))
    return doubts


def queue(doubts: Iterable[Sequence[Doubt]], most: int | None = None) -> list[Doubt]:
    """Those of several documents, the greatest first."""
    return list(islice(merge(*doubts, key=lambda doubt: -doubt.chance), most))


def doubtful_documents(project: Project, doubts: Iterable[Sequence[Doubt]]) -> list[DoubtfulDocument]:
    """First those in which a reader meets the most errors."""
    lengths = {info.id: info.length for info in project.listing()}
    documents = [
        DoubtfulDocument(found[0], len(found), sum(d.chance for d in found), length)
        for found in doubts
        if found and (length := lengths.get(found[0].hit.document))
    ]
    return sorted(documents, key=lambda document: -document.density)


def _open(sheet: Sheet) -> Iterator[Hesitation]:
    for m in sheet.mentions():
        if m.suggested and m.confidence is not None:
            yield Hesitation(About.MENTION, m.span, 1 - m.confidence, tag_of(m.type, m.level))
    for about, span, chance, tag, other in sheet.proposed.extra.get(HESITATIONS, ()):
        hesitation = Hesitation(About(about), (span[0], span[1]), chance, tag, other and (other[0], other[1]))
        if span[1] <= len(sheet.text) and _still_stands(sheet, hesitation):
            yield hesitation


def _still_stands(sheet: Sheet, hesitation: Hesitation) -> bool:
    start, end = span = hesitation.span
    if hesitation.about is About.MISSED:
        near = [m for m in sheet.mentions_touching(start, end) if m.start < end and start < m.end]
        taken = any(m.span == span for m in near) if sheet.scheme.nested else bool(near)
        read = sheet.decisions.reviewed(Layer.MENTIONS).overlaps(start, end)
        return not (taken or read or span in sheet.decisions.rejections)
    if hesitation.about is About.EDGES:
        return bool((suggestion := sheet.mention_on(start, end)) and suggestion.suggested)
    mention, antecedent = (
        sheet.mention_on(start, end),
        hesitation.other and sheet.mention_on(*hesitation.other),
    )
    if not mention or not antecedent or sheet.link_decided(mention.key):
        return False
    settled = sheet.decisions.reviewed(Layer.CHAINS).covers(start, end)
    refused = antecedent.key in sheet.decisions.refusals.get(mention.key, ())
    return not (settled or refused) and (mention.entity == antecedent.entity) == (
        hesitation.about is About.LINK
    )
