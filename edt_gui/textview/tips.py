"""What a tooltip says of the text under the pointer."""

from PySide6.QtCore import QPointF

from edt_engine.grammar.glossary import Glossary
from edt_gui import plain
from edt_gui.textview.labels import described
from edt_gui.textview.viewport import Hit, Viewport
from edt_gui.translation import tr


def tip_at(viewport: Viewport, point: QPointF, glossary: Glossary) -> str:
    hit, sheet = viewport.hit(point), viewport.flow.sheet
    if hit.in_gutter:
        return tr("Click to accept or reopen this sentence")
    mention = next((sheet.mention(box.part.key) for box in hit.boxes if box.part.key), None)
    terms = _terms_at(viewport, hit, point, glossary)
    if mention is None:
        return "\n".join(terms)
    entity = mention.entity or ""
    size = tr("{n} mention|{n} mentions", n=sheet.chain_size(entity))
    chain = f"{sheet.number(entity)} {plain.isolated(plain.one_line(sheet.name(entity)))} · {size}"
    return "\n".join(filter(None, (described(sheet.scheme, mention), chain, mention.comment, *terms)))


def _terms_at(viewport: Viewport, hit: Hit, point: QPointF, glossary: Glossary) -> list[str]:
    """A hit is the gap nearest to the point, so the character is on either side."""
    flow = viewport.flow
    for at in (hit.offset - 1, hit.offset) if glossary.entries else ():
        if at >= 0 and any(left <= point.x() < right for left, right in hit.row.stretches(at, at + 1)):
            found = glossary.at(flow.sheet.text, at, whole_words=flow.face.spaced)
            return [f"{plain.isolated(term)}: {meaning}" for term, meaning in found]
    return []
